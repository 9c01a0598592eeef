package number

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
)

// An origin says how a number known by enclosures was made. Two that were made
// alike from equal numbers are equal, which no enclosure could show.
type origin struct {
	function string
	args     []*Number
}

// The functions whose two arguments may be swapped.
const (
	sumOrigin     = "+"
	productOrigin = "*"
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
