package singular

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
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
// 1 - x/Point, and a constant. If there is a cut, for k >= 0 the coefficient of t^k is at most
// Size / Reach^(k/Cycle), and the cut ends well within |1 - x/Point| < Reach.
//
// A Local serves one goroutine.
type Local struct {
	Point        *number.Number
	Cycle, First int
	Reach, Size  ball.Mag

	mirror      *Local // if the point is in the lower half-plane, that at its conjugate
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
	return an.curve.rim(ctx, an.locals(ctx), an.beyond), nil
}

// Poles returns the least polynomial by which the branch must be multiplied to lose its dominant poles.
func (an *Analysis) Poles() *poly.Poly {
	orders := map[*poly.Poly]int{}
	for _, s := range an.dominant {
		if s.cycle > 1 {
			return poly.Int(1)
		}
		orders[s.minimal] = max(orders[s.minimal], -s.index)
	}
	product := poly.Int(1)
	for minimal, order := range orders {
		product = product.Mul(minimal.Pow(order))
	}
	return product
}

// RimPastPoles returns a rim beyond the dominant singularities of cleared, the branch times the weight.
// It has a local series at each root of the weight inside too. Its bounds are for the
// branch, but the coefficients of each local series, and their First, are those of cleared.
func (an *Analysis) RimPastPoles(ctx context.Context, cleared *Analysis, weight *poly.Poly) (_ *Rim, err error) {
	defer abort.Catch(&err)
	locals := cleared.locals(ctx)
	var beyond []site
	for _, s := range an.curve.sites {
		_, order := without(weight, s.minimal)
		if abort.Must(s.point.CmpAbs(ctx, locals[0].Point)) > 0 {
			beyond = append(beyond, s)
		} else if order > 0 && !slices.ContainsFunc(locals, func(l *Local) bool { return abort.Must(l.Point.Equal(ctx, s.point)) }) {
			locals = append(locals, cleared.curve.local(singularity{site: cleared.curve.siteAt(ctx, s.point), cycle: 1, prec: cleared.curve.firstPrec}))
		}
	}
	return an.curve.rim(ctx, locals, beyond), nil
}

func (an *Analysis) locals(ctx context.Context) (locals []*Local) {
	for _, s := range an.dominant {
		l := an.curve.local(s)
		if n := len(locals); n > 0 && !s.point.IsReal() && abort.Must(s.point.Equal(ctx, locals[n-1].Point.Conj())) {
			l.mirror = locals[n-1]
		}
		locals = append(locals, l)
	}
	return locals
}

// rim bounds every sheet, near each point that has a cut and on a circle between the first point and the sites beyond.
func (c *curve) rim(ctx context.Context, locals []*Local, beyond []site) *Rim {
	rim := &Rim{Locals: locals}
	c.walk(ctx, c.siteAt(ctx, locals[0].Point), 128, func(w *walker) bool {
		modulus := w.centre.Upper()
		width := modulus
		for _, l := range locals {
			if l.Cycle > 1 {
				c.boundNear(ctx, l)
				width = width.Min(l.Reach.Mul(modulus))
			}
		}
		for _, s := range beyond {
			if s.disc.Lower().Less(modulus.Shift(2)) {
				width = width.Min(abort.Must(s.point.Enclose(ctx, w.prec)).Lower().Gap(modulus))
			}
		}
		if !modulus.Shift(-narrowestRim).Less(width) {
			abort.Undecided("another candidate for a singularity is too close to the circle of convergence")
		}
		var radius ball.Mag
		radius, rim.Size = w.boundOn(ball.Ball{}, modulus.Add(width.Times(0.75)))
		rim.Radius, _ = radius.Ball(64).Interval()
		return rim.Size.Finite()
	})
	return rim
}

// narrowestRim keeps the width of a rim far above the rounding of a magnitude, in bits.
const narrowestRim = 40

func (c *curve) local(s singularity) *Local {
	if s.near == nil {
		s.near = &expansions{curve: c, site: s.site, from: s.prec}
	}
	return &Local{Point: s.point, Cycle: s.cycle, First: s.index, curve: c, singularity: s, exact: map[int]*number.Number{}}
}

func (c *curve) boundNear(ctx context.Context, l *Local) {
	c.walk(ctx, c.siteAt(ctx, l.Point), l.singularity.prec, func(w *walker) bool {
		var r ball.Mag
		r, l.Size = w.bound(w.centre, w.freeRadius(w.centre, w.target).Min(w.centre.Lower()))
		l.Reach = r.Ball(64).Quo(w.centre.Abs()).Lower()
		return !l.Reach.IsZero() && l.Size.Finite()
	})
}

// Coefficient returns that of t^k, known by enclosures.
func (l *Local) Coefficient(k int) *number.Number {
	if l.mirror != nil {
		return l.mirror.Coefficient(k).Conj()
	}
	// Each order costs about 12 bits, and neighbours share one precision.
	extra := 96 * ((k - min(l.First, 0)) / l.Cycle / 8)
	enclose := l.singularity.near.coefficient(k)
	return number.Enclosed(func(ctx context.Context, prec int) (ball.Ball, error) { return enclose(ctx, prec+extra) }, l.Point.IsReal())
}

// Exact returns the coefficient of t^k as an algebraic number.
func (l *Local) Exact(ctx context.Context, k int) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	if l.mirror != nil {
		return abort.Must(l.mirror.Exact(ctx, k)).Conj(), nil
	}
	if k < l.First && (k < 0 || k%l.Cycle != 0) {
		return number.Int(0), nil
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
