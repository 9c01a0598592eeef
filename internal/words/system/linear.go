package system

import (
	"context"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// arithmetic keeps the first error of a chain of operations; the results after
// it are meaningless. A nil operand is zero.
type arithmetic struct {
	ctx context.Context
	err error
}

func (c *arithmetic) apply(op func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error), a, b *poly.Frac) *poly.Frac {
	if c.err != nil {
		return a
	}
	result, err := op(a, c.ctx, b)
	if err == nil && result.Num().Len()+result.Den().Len() > limit.Degree.Of(c.ctx) {
		err = tooLarge("lead to rational functions with too many terms")
	}
	if err == nil {
		err = c.ctx.Err()
	}
	if c.err = err; err != nil {
		return a
	}
	return result
}

func (c *arithmetic) add(a, b *poly.Frac) *poly.Frac {
	if a == nil {
		return b
	}
	return c.apply((*poly.Frac).Add, a, b)
}

func (c *arithmetic) mul(a, b *poly.Frac) *poly.Frac { return c.apply((*poly.Frac).Mul, a, b) }

// A form is a sum of multiples of unsolved unknowns, and of the constant.
type form map[int]*poly.Frac

const constant = -1

// linearForm puts the known values into the right side of an equation, no term
// of which has two unsolved unknowns.
func (s *solver) linearForm(c *arithmetic, unknown int) form {
	f := form{constant: poly.Int(0).Frac()}
	for _, t := range s.System[unknown] {
		open, product := constant, monomial(t.Coeff, t.Var).Frac()
		for _, u := range t.Unknowns {
			if s.values[u] == nil {
				open = u
			} else {
				product = c.mul(product, s.values[u])
			}
		}
		f[open] = c.add(f[open], product)
	}
	return f
}

// solveLinear eliminates one unknown after another. From X = aX + rest it takes
// X = rest/(1 - a); in a proper system the series a has no constant term.
func (s *solver) solveLinear(ctx context.Context, members []int) error {
	c := &arithmetic{ctx: ctx}
	forms := map[int]form{}
	for _, u := range members {
		forms[u] = s.linearForm(c, u)
	}
	var order []int
	for len(members) > 0 && c.err == nil {
		pivot := sparsest(forms, members)
		members, order = without(members, pivot), append(order, pivot)
		solved := forms[pivot]
		if own := solved[pivot]; own != nil {
			delete(solved, pivot)
			divisor := c.add(poly.Int(1).Frac(), own.Neg())
			for _, v := range solved.unknowns() {
				solved[v] = c.apply((*poly.Frac).Quo, solved[v], divisor)
			}
		}
		for _, u := range members {
			if factor := forms[u][pivot]; factor != nil {
				delete(forms[u], pivot)
				for _, v := range solved.unknowns() {
					forms[u][v] = c.add(forms[u][v], c.mul(factor, solved[v]))
				}
			}
		}
	}
	if c.err != nil {
		return c.err
	}
	for _, u := range slices.Backward(order) {
		s.values[u] = forms[u][constant]
		for _, v := range forms[u].unknowns()[1:] {
			s.values[u] = c.add(s.values[u], c.mul(forms[u][v], s.values[v]))
		}
	}
	return c.err
}

// unknowns lists the keys in order, so the constant first.
func (f form) unknowns() []int { return slices.Sorted(maps.Keys(f)) }

// sparsest is the member whose elimination takes the fewest products (Markowitz's rule).
func sparsest(forms map[int]form, members []int) int {
	users := map[int]int{}
	for _, u := range members {
		for v := range forms[u] {
			if v != u {
				users[v]++
			}
		}
	}
	return slices.MinFunc(members, func(u, v int) int { return users[u]*len(forms[u]) - users[v]*len(forms[v]) })
}
