package number

import (
	"context"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// deferCutoff is the degree above which the exact modulus and parts of a complex
// number are put off. Their degree may be the square of that, while most are only
// compared or printed, which enclosures do.
const deferCutoff = 4

// A pending is the exact form of a real algebraic number that is so far known by
// enclosures.
type pending struct {
	compute func(ctx context.Context) *Number
	degree  int // the limit when the number was made
	done    atomic.Pointer[Number]
	failed  atomic.Int64 // a degree limit under which the form was not found
}

// deferring attaches a way to find the exact form to a fresh real number known by
// enclosures. If its square looks rational the form is found at once, so that
// [Number.Rational] and [Number.ClosedForm] see it.
func deferring(ctx context.Context, a *Number, compute func(ctx context.Context) *Number) *Number {
	a.pending = &pending{compute: compute, degree: limit.Degree.Of(ctx)}
	z := a.enclose(ctx, guessPrec)
	if z.Finite() {
		_, simple := guessRational(z)
		if _, square := guessRational(z.Mul(z)); !simple && !square {
			return a
		}
	}
	return a.settle(ctx)
}

// projected returns the modulus or a part of a, which is not real if it is exact.
func (a *Number) projected(ctx context.Context, onBall func(ball.Ball) ball.Ball,
	onExact func(algebraic, context.Context) algebraic) *Number {
	result := mapped(a, true, onBall)
	if !a.isExact() {
		return result
	}
	compute := func(ctx context.Context) *Number { return newExact(ctx, onExact(a.exact, ctx), a.piHalves) }
	if a.piHalves != 0 || a.exact.field.degree() <= deferCutoff {
		return compute(ctx)
	}
	return deferring(ctx, result, compute)
}

// combined returns a sum or product, given how it acts on balls and on exact
// numbers. It is pending if the operands are real algebraic numbers whose exact
// result is costly, and otherwise as exact as they allow.
func combined(ctx context.Context, a, b *Number, onBalls func(x, y ball.Ball) ball.Ball,
	onExact func(ctx context.Context, a, b *Number) *Number) *Number {
	canWait := a.real && b.real && a.piHalves == 0 && b.piHalves == 0
	if a.isExact() && b.isExact() && (!canWait || !unrelated(ctx, a.exact, b.exact)) {
		return onExact(ctx, a, b)
	}
	result := derived(a, b, a.real && b.real, onBalls)
	if !a.isExact() && a.pending == nil || !b.isExact() && b.pending == nil {
		return result
	}
	compute := func(ctx context.Context) *Number {
		x, y := a.settle(ctx), b.settle(ctx)
		if x.isExact() && y.isExact() {
			return onExact(ctx, x, y)
		}
		return derived(x, y, a.real && b.real, onBalls)
	}
	if !canWait {
		return compute(ctx)
	}
	return deferring(ctx, result, compute)
}

// unrelated reports whether arithmetic on a and b needs a large resultant.
func unrelated(ctx context.Context, a, b algebraic) bool {
	if a.field == nil || b.field == nil || a.field.degree()*b.field.degree() <= joinCutoff {
		return false
	}
	_, _, _, shared := common(ctx, a, b, joinCutoff)
	return !shared
}

// Exact returns a with any work on its exact form done. Where that is over the
// limits, the result is known by enclosures only.
func (a *Number) Exact(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.settle(ctx), nil
}

// settle returns a number equal to a that is not pending.
func (a *Number) settle(ctx context.Context) *Number {
	p := a.pending
	if p == nil {
		return a
	}
	if exact := p.done.Load(); exact != nil {
		return exact
	}
	// Remembering a failure keeps a number that is used many times from being tried as often.
	if degree := min(p.degree, limit.Degree.Of(ctx)); int64(degree) > p.failed.Load() {
		exact, err := p.try(limit.Degree.With(ctx, degree))
		if abort.Poll(ctx); !limit.IsUndecided(err) {
			if abort.If(err); exact.isExact() {
				p.done.Store(exact)
				return exact
			}
		}
		p.failed.Store(int64(degree))
	}
	return &Number{enclosed: a.enclosed, known: a.known, real: true}
}

func (p *pending) try(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return p.compute(ctx), nil
}

// settleIfClose settles two numbers unless enclosures tell them apart.
func settleIfClose(ctx context.Context, a, b *Number) (x, y *Number) {
	if a == b || a.pending == nil && b.pending == nil {
		return a, b
	}
	for _, prec := range []int{guessPrec, 5 * guessPrec} {
		if !a.enclose(ctx, prec).Overlaps(b.enclose(ctx, prec)) {
			return a, b
		}
	}
	return a.settle(ctx), b.settle(ctx)
}
