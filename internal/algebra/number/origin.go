package number

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
)

// An origin says how a number known by enclosures was made. Two that were made
// alike from equal numbers are equal, which no enclosure could show.
type origin struct {
	function string
	args     []*Number
}

const (
	sumOrigin     = "+" // the two arguments of these may be swapped
	productOrigin = "*"
	scaledOrigin  = "scaled" // an exact number times one that is not scaled
)

// madeBy returns a, marked as the value of the function unless it is algebraic or exact.
func (a *Number) madeBy(function string, args ...*Number) *Number {
	if a.isExact() || a.pending != nil {
		return a
	}
	marked := *a
	marked.origin = &origin{function, args}
	return &marked
}

// Function returns the value at a of a function that is real on the real axis, and
// is known by enclosures. Two functions with the same name must be the same.
func Function(name string, a *Number, f func(context.Context, ball.Ball) (ball.Ball, error)) *Number {
	return Enclosed(func(ctx context.Context, prec int) (ball.Ball, error) {
		z, err := a.Enclose(ctx, prec)
		if err != nil {
			return z, err
		}
		return f(ctx, z.Round(prec))
	}, a.real).madeBy("function "+name, a)
}

// argumentOf returns the number that the function made a from, or nil.
func (a *Number) argumentOf(function string) *Number {
	if a.origin == nil || a.origin.function != function {
		return nil
	}
	return a.origin.args[0]
}

// split writes a as an exact number times the rest.
func (a *Number) split() (exact, rest *Number) {
	switch {
	case a.isExact():
		return a, Int(1)
	case a.argumentOf(scaledOrigin) != nil:
		return a.origin.args[0], a.origin.args[1]
	}
	return Int(1), a
}

func (a *Number) isOne() bool {
	r, ok := a.Rational()
	return ok && r.Cmp(big.NewRat(1, 1)) == 0
}

// scaled undoes split, for a rest that is not exact.
func scaled(exact, rest *Number) *Number {
	if exact.isOne() {
		return rest
	}
	return derived(exact, rest, exact.real && rest.real, ball.Ball.Mul).madeBy(scaledOrigin, exact, rest)
}

// gathered multiplies the exact factors apart from the others, so that the order
// in which they were brought in does not matter.
func gathered(ctx context.Context, a, b *Number) *Number {
	c, x := a.split()
	d, rest := b.split()
	switch u, v := x.argumentOf("exp"), rest.argumentOf("exp"); {
	case u != nil && v != nil:
		rest = u.add(ctx, v).exp(ctx)
	case rest.isOne():
		rest = x
	case !x.isOne():
		rest = x.times(ctx, rest)
	}
	if c = c.mul(ctx, d).settle(ctx); !c.isExact() || rest.isExact() {
		return c.times(ctx, rest)
	}
	return scaled(c, rest)
}

// sameOrigin reports whether a and b are equal by construction.
func sameOrigin(ctx context.Context, a, b *Number) bool {
	if a.origin == nil || b.origin == nil {
		return a == b
	}
	seen := map[[2]*Number]bool{} // a number may be used many times over
	var same func(a, b *Number) bool
	same = func(a, b *Number) bool {
		if a.origin == nil || b.origin == nil || a == b {
			a, b = settleIfClose(ctx, a, b)
			return a == b || a.isExact() && b.isExact() && a.equal(ctx, b)
		}
		result, known := seen[[2]*Number{a, b}]
		if f, x, y := a.origin.function, a.origin.args, b.origin.args; !known && f == b.origin.function {
			result = slices.EqualFunc(x, y, same) || (f == sumOrigin || f == productOrigin) && same(x[0], y[1]) && same(x[1], y[0])
			seen[[2]*Number{a, b}] = result
		}
		return result
	}
	return same(a, b)
}
