package singular

import (
	"context"
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// A walker continues the branch towards a target, at one precision. The series
// must be known to converge for |x| < |target|. A method that returns false
// needs a higher precision.
type walker struct {
	*curve
	ctx     context.Context
	prec    int
	balls   []ball.Poly // the columns
	nums    []ball.Poly // the numerators of the ratios
	centred []ball.Poly // the same in powers of x - centre
	target  site
	centre  ball.Ball // the target
	gap     ball.Ball // an exact positive number; the walker is at centre * (1 - gap)
	at      *germ     // nil at the origin, which may be a singular point of the curve
	shrinks ball.Ball // the factor by which a step shrinks the gap
}

// walk runs an attempt at ever higher precision until it succeeds.
func (c *curve) walk(ctx context.Context, target site, prec int, attempt func(*walker) bool) {
	for ; ; prec = ball.Next(prec) {
		abort.If(limit.Precision.Check(ctx, float64(prec), "following the branch"))
		w := &walker{curve: c, ctx: ctx, prec: prec, target: target, gap: ball.Int(1, prec)}
		w.centre = abort.Must(target.point.Enclose(ctx, prec)).Round(prec)
		// The steps differ with the precision, so that no attempt is repeated at a
		// point where the branch happens to be a multiple root.
		w.shrinks = ball.FromComplex(complex(0.6+0.00371*float64(bits.Len(uint(prec))), 0), 0, prec).Mid()
		for _, column := range c.columns {
			w.balls = append(w.balls, ball.FromInts(column, prec))
		}
		for _, r := range c.ratios {
			p := ball.FromInts(r.num, prec)
			w.nums, w.centred = append(w.nums, p), append(w.centred, w.recentre(p))
		}
		if attempt(w) {
			return
		}
	}
}

// recentre returns p in powers of x - centre. At a high degree that takes long
// enough to need polling.
func (w *walker) recentre(p ball.Poly) ball.Poly {
	moved := slices.Clone(p)
	for rest := moved; len(rest) > 1; _, rest = rest.Divide(w.centre) {
		abort.Poll(w.ctx)
	}
	return moved
}

// offset encloses the vector from x to a site.
func (w *walker) offset(x ball.Ball, s site) ball.Ball {
	if rough := s.disc.Sub(x.Round(ball.Fast)); rough.Accurate(8) {
		return rough
	}
	return abort.Must(s.point.Enclose(w.ctx, w.prec)).Sub(x)
}

// freeRadius bounds from below the distance from x to every site but one.
func (w *walker) freeRadius(x ball.Ball, except site) ball.Mag {
	radius := w.centre.Upper().Shift(4) // no larger disc is of use
	for _, s := range w.sites {
		if s.point != except.point {
			radius = radius.Min(w.offset(x, s).Lower())
		}
	}
	return radius
}

// bound returns a radius r below reach and a bound on every root y of P on the
// circle of that radius around x. By Fujiwara, |y| <= 2 max |a(d-k) / a(d)|^(1/k);
// the denominators are bounded from below through their roots.
func (w *walker) bound(x ball.Ball, reach ball.Mag) (r, size ball.Mag) {
	var radii []ball.Mag
	for _, fraction := range []float64{0.95, 0.91, 0.87, 0.83, 0.79} {
		radii = append(radii, reach.Times(fraction*(1.04-0.1*real(w.shrinks.Complex()))))
	}
	return w.boundOn(x, radii...)
}

// boundOn is bound for the first of the radii, unless a later one keeps much further from the poles.
func (w *walker) boundOn(x ball.Ball, radii ...ball.Mag) (r, size ball.Mag) {
	var poles []site
	var offsets []ball.Ball
	for _, s := range w.sites {
		if s.inLead > 0 {
			poles, offsets = append(poles, s), append(offsets, w.offset(x, s))
		}
	}
	one := ball.NewMag(1, 0)
	// inverse bounds the reciprocal of a product of powers of x - pole on a circle.
	inverse := func(radius ball.Mag, power func(site) int) ball.Mag {
		product := one
		for i, offset := range offsets {
			distance := offset.Lower().Gap(radius).Max(radius.Gap(offset.Upper()))
			product = product.Mul(one.Quo(distance).Pow(power(poles[i])))
		}
		return product
	}
	var least ball.Mag
	for i, try := range radii {
		if product := inverse(try, func(s site) int { return s.inLead }); i == 0 || product.Shift(2).Less(least) {
			r, least = try, product
		}
	}
	// The numerators are bounded by their expansions at 0 and at the target.
	outer, inner := x.Upper().Add(r), x.Sub(w.centre).Upper().Add(r)
	for j, ratio := range w.ratios {
		if num := w.nums[j].Bound(outer).Min(w.centred[j].Bound(inner)); !num.IsZero() {
			num = num.Quo(ball.FromInt(ratio.lead, 64).Lower())
			size = size.Max(num.Mul(inverse(r, func(s site) int { return ratio.powers[s.minimal] })).Root(w.degree() - j))
		}
	}
	return r, size.Shift(1)
}

// step continues the branch to x from the present point, around which it is
// analytic within the distance reach.
//
// By Cauchy's estimate the kth Taylor coefficient is at most size / r^k, which
// bounds the tail. Terms are added until the enclosure holds only one root of
// P(x, .); Newton's method then restores the full accuracy.
func (w *walker) step(x ball.Ball, reach ball.Mag) bool {
	var from ball.Ball
	coefficient := func(k int) ball.Ball { return ball.FromRat(w.term(w.ctx, k), w.prec) }
	drift := func(ball.Mag) ball.Mag { return ball.Mag{} }
	if w.at != nil {
		from, coefficient, drift = w.at.x, w.at.coefficient, w.at.drift
	}
	r, size := w.bound(from, reach)
	u := x.Sub(from)
	ratio := u.Upper().Quo(r)
	if !size.Finite() || !ratio.Less(ball.NewMag(0.8, 0)) {
		return false
	}
	next := newGerm(w.balls, x)
	var sum ball.Ball
	power, tried := ball.Int(1, w.prec), size.Shift(8)
	for k := 0; ; k++ {
		abort.Poll(w.ctx)
		sum, power = sum.Add(coefficient(k).Mul(power)), power.Mul(u)
		tail := size.Mul(ratio.Geometric(k + 1))
		if !tail.Shift(3).Less(tried) {
			continue
		}
		tried = tail
		partial := sum.Widen(drift(u.Upper()))
		if y, ok := next.fibre.Tighten(partial.Widen(tail)); ok {
			next.y, w.at = y, next
			return true
		}
		if !partial.Rad().Less(tail) || tail.Less(size.Shift(-2*w.prec)) {
			return false
		}
	}
}

// point returns centre * (1 - gap).
func (w *walker) point(gap ball.Ball) ball.Ball { return w.centre.Sub(w.centre.Mul(gap)) }

// distance bounds the distance to the target from above.
func (w *walker) distance() ball.Mag { return w.centre.Mul(w.gap).Upper() }

// advance takes one step along the ray to the target. Candidates on the way need
// no detour, because the series converges beyond them.
func (w *walker) advance() bool {
	reach := w.centre.Mul(w.gap).Lower()
	w.gap = w.gap.Mul(w.shrinks).Mid()
	return w.step(w.point(w.gap), reach)
}

// circle goes round the target, n steps a turn, until the branch returns to its
// first value, and returns the values on the way. No other site may be within
// twice the distance to the target.
func (w *walker) circle(n int) (values []ball.Ball, ok bool) {
	start, turn := w.at, ball.Turn(n, w.prec)
	reach := w.centre.Mul(w.gap).Lower()
	for range w.degree() {
		for j := 1; j <= n; j++ {
			values = append(values, w.at.y)
			if !w.step(w.point(w.gap.Mul(turn.Pow(j%n))), reach) {
				return nil, false
			}
		}
		if w.at.y.Overlaps(start.y) {
			return values, start.fibre.Injective(start.y.Hull(w.at.y))
		}
	}
	return nil, false
}
