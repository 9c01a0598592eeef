package dfinite

import (
	"context"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// index is the variable of an indicial polynomial. No other can be spelt so.
const index = "#"

// A local is the form of an equation at the origin. Its left side takes x^n to
// x^(n+shift) times the indicial polynomial, the sum of lowest[k]*n(n-1)...(n-k+1),
// and to higher powers. So a solution's coefficient of x^n follows from the earlier
// ones, unless n is a root.
type local struct {
	shift  int
	lowest []*newton.Series
	roots  []int // the natural ones, ascending
}

// reach is the number of coefficients that single out a solution.
func (l local) reach() int { return past(l.roots) }

func past(roots []int) int {
	if len(roots) == 0 {
		return 0
	}
	return roots[len(roots)-1] + 1
}

// atOrigin needs coefficients that are power series, not all zero.
func (e Equation) atOrigin(ctx context.Context) local {
	l := local{shift: math.MaxInt}
	for k, c := range e.Coeffs {
		l.lowest = append(l.lowest, integer(0))
		if isZero(ctx, c) {
			continue
		}
		order, first := firstAlong(ctx, c, e.Var)
		if order-k < l.shift {
			l.shift, l.lowest = order-k, slices.Repeat([]*newton.Series{integer(0)}, k+1)
		}
		if order-k == l.shift {
			l.lowest[k] = first
		}
	}
	// The roots are among those of the part of least degree in the parameters.
	leading, least := make([]*poly.Frac, len(l.lowest)), math.MaxInt
	for k, c := range l.lowest {
		if blank(c) {
			continue
		}
		lead := abort.Must(c.Leading(ctx))
		degree := lead.Num().Order() - lead.Den().Order()
		if degree < least {
			least = degree
			clear(leading)
		}
		if degree == least {
			leading[k] = lead
		}
	}
	indicial := poly.Int(0)
	for k, c := range abort.Must(ore.NewVector(ctx, leading)).Num {
		indicial = indicial.Add(c.Mul(falling(poly.Var(index), k)))
	}
	l.roots = slices.DeleteFunc(naturalRoots(ctx, indicial), func(n int) bool {
		value := integer(0)
		for k, c := range l.lowest {
			value = add(ctx, value, mul(ctx, c, fallingAt(n, k)))
		}
		return !isZero(ctx, value)
	})
	return l
}

func naturalRoots(ctx context.Context, p *poly.Poly) []int {
	return slices.DeleteFunc(abort.Must(ore.IntegerRoots(ctx, p, index)), func(n int) bool { return n < 0 })
}
