package checker

import (
	"errors"
	"slices"
)

func listFunctions() []Function {
	return []Function{
		{Usage: "len(list)", Meaning: "The number of items of a list or set, or of letters of a word.", run: length},
		{Usage: "sum(list)", Meaning: "The sum, as in sum(k^2 for k in 1..n).",
			run: unary(asList, func(c *call, items []value) (value, error) { return fold(c.ctx, items, 0, add) })},
		{Usage: "product(list)", Meaning: "The product.",
			run: unary(asList, func(c *call, items []value) (value, error) { return fold(c.ctx, items, 1, multiply) })},
		{Usage: "min(a, ...)", Meaning: "The least of some real numbers, or of one list.", run: extreme(-1)},
		{Usage: "max(a, ...)", Meaning: "The greatest.", run: extreme(1)},
		{Usage: "if(condition, a, b)", Meaning: "a if the condition holds, or else b. Only that one is worked out.", lazy: true, bounded: true, run: choose},
		{Usage: "matrix(rows)", Meaning: "A square matrix of rationals, which can be multiplied, negated and raised to a power.",
			run: unary(each(each(asRat)), newMatrix)},
	}
}

func length(c *call) (value, error) {
	if w, ok := c.args[0].(word); ok {
		return fromInt(w.word.Len()), nil
	}
	items := arg(c, 0, asList)
	return fromInt(len(items)), c.err
}

func extreme(direction int) func(*call) (value, error) {
	return func(c *call) (value, error) {
		items := slices.Concat(rest(c, 0, each(asValue))...)
		if len(items) == 0 {
			return nil, errors.New("the list is empty")
		}
		best := items[0]
		for _, item := range items[1:] {
			if sign, err := c.sign(item, best); err != nil {
				return nil, err
			} else if sign == direction {
				best = item
			}
		}
		return best, nil
	}
}

func choose(c *call) (value, error) {
	holds, err := c.condition(c.node.Args[0], c.in)
	if err != nil {
		return nil, err
	}
	if holds {
		return c.eval(c.node.Args[1], c.in)
	}
	return c.eval(c.node.Args[2], c.in)
}
