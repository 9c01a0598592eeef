package singular

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// A Rim holds what Cauchy's integral needs to bound the coefficients. The branch
// is analytic in the closed disc of the Radius, but for a straight cut outwards
// from each dominant singularity, and is at most Size on its circle.
type Rim struct {
	Radius *big.Rat
	Size   ball.Mag
	Locals []*Local
}

// A Local is the series of the branch at a dominant singularity, in
// t = (1 - x/Point)^(1/Cycle). Before t^First it has only whole, positive powers of
// 1 - x/Point, and a constant. For k >= 0 the coefficient of t^k is at most
// Size / Reach^(k/Cycle), and the cut ends well within |1 - x/Point| < Reach.
//
// A Local serves one goroutine.
type Local struct {
	Point        *number.Number
	Cycle, First int
	Reach, Size  ball.Mag
	Mirror       *Local // if the point is in the lower half-plane, that at its conjugate

	curve       *curve
	singularity singularity
	descent     *descent
	exact       map[int]*number.Number
}

// Rim returns a circle a little beyond the dominant singularities, and the series at each.
func (an *Analysis) Rim(ctx context.Context) (_ *Rim, err error) {
	defer abort.Catch(&err)
	if an.Radius == nil {
		return nil, ErrPolynomial
	}
	rim := &Rim{}
	for _, s := range an.dominant {
		if n := len(rim.Locals); n > 0 && !s.point.IsReal() && abort.Must(s.point.Equal(ctx, rim.Locals[n-1].Point.Conj())) {
			twin := rim.Locals[n-1]
			rim.Locals = append(rim.Locals, &Local{
				Point: s.point, Cycle: twin.Cycle, First: twin.First, Reach: twin.Reach, Size: twin.Size, Mirror: twin,
			})
			continue
		}
		rim.Locals = append(rim.Locals, an.curve.local(ctx, s))
	}
	an.curve.walk(ctx, an.dominant[0].site, 128, func(w *walker) bool {
		modulus := w.centre.Upper()
		width := modulus
		for _, l := range rim.Locals {
			width = width.Min(l.Reach.Mul(modulus))
		}
		for _, s := range an.beyond {
			if s.disc.Lower().Less(modulus.Shift(2)) {
				width = width.Min(abort.Must(s.point.Enclose(ctx, w.prec)).Lower().Gap(modulus))
			}
		}
		if !modulus.Shift(-narrowestRim).Less(width) {
			abort.If(limit.Undecided("another candidate for a singularity is too close to the circle of convergence"))
		}
		var radius ball.Mag
		radius, rim.Size = w.boundOn(ball.Ball{}, modulus.Add(width.Times(0.75)))
		rim.Radius, _ = radius.Ball(64).Mid().Interval()
		return rim.Size.Finite()
	})
	return rim, nil
}

// narrowestRim keeps the width of a rim far above the rounding of a magnitude, in bits.
const narrowestRim = 40

func (c *curve) local(ctx context.Context, s singularity) *Local {
	if s.near == nil {
		s.near = &expansions{curve: c, site: s.site, from: s.prec}
	}
	l := &Local{Point: s.point, Cycle: s.cycle, First: s.index, curve: c, singularity: s, exact: map[int]*number.Number{}}
	c.walk(ctx, s.site, s.prec, func(w *walker) bool {
		var r ball.Mag
		r, l.Size = w.bound(w.centre, w.freeRadius(w.centre, w.target).Min(w.centre.Lower()))
		l.Reach = r.Ball(64).Quo(w.centre.Abs()).Lower()
		return !l.Reach.IsZero() && l.Size.Finite()
	})
	return l
}

// Coefficient returns that of t^k, known by enclosures.
func (l *Local) Coefficient(k int) *number.Number {
	if l.Mirror != nil {
		return l.Mirror.Coefficient(k).Conj()
	}
	// Each order costs about 12 bits, and neighbours share one precision.
	extra := 96 * ((k - min(l.First, 0)) / l.Cycle / 8)
	enclose := l.singularity.near.coefficient(k)
	return number.Enclosed(func(ctx context.Context, prec int) (ball.Ball, error) { return enclose(ctx, prec+extra) }, l.Point.IsReal())
}

// Exact returns the coefficient of t^k, for k >= First, as an algebraic number.
func (l *Local) Exact(ctx context.Context, k int) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	if l.Mirror != nil {
		return abort.Must(l.Mirror.Exact(ctx, k)).Conj(), nil
	}
	d := l.descent
	l.descent = nil // a failure leaves it half done
	if d == nil {
		d = l.curve.newDescent(ctx, l.singularity)
		clear(l.exact)
	}
	for l.exact[k] == nil {
		if known := l.exact[d.k]; known != nil {
			d.pass(ctx, known)
		}
		l.exact[d.k] = d.coefficient(ctx)
	}
	l.descent = d
	return l.exact[k], nil
}
