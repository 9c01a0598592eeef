package builtin

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/value"
)

func listFunctions() []Function {
	return []Function{
		{Usage: "len(list)", Meaning: "The number of items of a list or set, or of letters of a word.", Timing: After, run: length},
		{Usage: "set(list)", Meaning: "The set of its items.", Result: Selected, Timing: Steers,
			run: unary(value.AsItems, func(c *call, items []value.Value) (value.Value, error) { return value.NewSet(c.ctx, items) })},
		{Usage: "sum(list)", Meaning: "The sum, as in sum(k^2 for k in 1..n).", Timing: After, run: sum},
		{Usage: "product(list)", Meaning: "The product.", Timing: After, run: product},
		{Usage: "min(a, ...)", Meaning: "The least of some real numbers, or of one list.", Timing: Steers, run: extreme(-1)},
		{Usage: "max(a, ...)", Meaning: "The greatest.", Timing: Steers, run: extreme(1)},
		{Usage: "if(condition, a, b)", Meaning: "a if the condition holds, or else b. Only that one is worked out.",
			Lazy: true, Result: Selected, Timing: Steers, run: choose},
		{Usage: "matrix(rows)", Meaning: "A square matrix, which can be added, multiplied and raised to a power. A number beside it stands for that multiple of the identity.",
			Timing: After, run: unary(value.AsMatrix, func(_ *call, m value.Matrix) (value.Value, error) { return m, nil })},
		{Usage: "det(M)", Meaning: "The determinant of a matrix, or of the list of its rows.",
			Timing: After, run: unary(value.AsMatrix, func(c *call, m value.Matrix) (value.Value, error) { return m.Det(c.ctx) })},
	}
}

func length(c *call) (value.Value, error) {
	if w, ok := c.args[0].(value.Word); ok {
		return value.FromInt(w.Word.Len()), nil
	}
	if f, ok := value.Plain(c.args[0]).(value.Family); ok && !slices.ContainsFunc(f.Binders, func(b value.Binder) bool { return b.Infinite }) {
		// Each item counts as item^0, so that it must have a value.
		item := f.Body
		f.Body = func(bound []value.Value) value.Clause {
			return value.Clause{Value: func(ctx context.Context) (value.Value, error) {
				v, err := item(bound).Value(ctx)
				if err != nil {
					return nil, err
				}
				return value.Power(ctx, v, new(big.Rat))
			}}
		}
		return value.Wrap(value.FromTerm)(familyTerm(c.ctx, f.Loop, nil, false))
	}
	items := arg(c, 0, value.AsItems)
	return value.FromInt(len(items)), c.err
}

func sum(c *call) (value.Value, error) {
	if f, ok := value.Plain(c.args[0]).(value.Family); ok {
		return sumFamily(c, f)
	}
	return unary(value.AsItems, func(c *call, items []value.Value) (value.Value, error) { return value.Sum(c.ctx, items) })(c)
}

func product(c *call) (value.Value, error) {
	if f, ok := value.Plain(c.args[0]).(value.Family); ok && f.Binders[0].Infinite {
		return infiniteProduct(c.ctx, f.Loop)
	} else if ok {
		return value.Wrap(value.FromTerm)(familyTerm(c.ctx, f.Loop, nil, true))
	}
	return unary(value.AsItems, func(c *call, items []value.Value) (value.Value, error) { return value.Product(c.ctx, items) })(c)
}

func extreme(direction int) func(*call) (value.Value, error) {
	return func(c *call) (value.Value, error) {
		items := slices.Concat(rest(c, 0, value.Each(value.AsValue))...)
		if len(items) == 0 {
			return nil, errors.New("the list is empty")
		}
		best := items[0]
		for _, item := range items[1:] {
			if sign, err := value.Cmp(c.ctx, item, best); err != nil {
				return nil, err
			} else if sign == direction {
				best = item
			}
		}
		return best, nil
	}
}

func choose(c *call) (value.Value, error) {
	holds, err := prove.Condition(c.ctx, c.Argument(0))
	if errors.Is(err, value.ErrSymbolic) {
		return symbolicChoice(c)
	} else if err != nil {
		return nil, err
	}
	if holds {
		return c.Argument(1).Value(c.ctx)
	}
	return c.Argument(2).Value(c.ctx)
}
