package singular

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// An expansion encloses the Puiseux series of the branch at a point a:
//
//	y = sum of c(k) t^k over k >= lowest, where t = (1 - x/a)^(1/cycle)
//
// and t is positive on the way from the origin. It is read from the values at
// equally spaced points of a circle |t| = tau. Their discrete Fourier transform
// gives the sum of c(k) tau^k over a residue class of k, and Cauchy's estimate on
// a larger circle, |c(k)| tau^k <= size * ratio^k, bounds all but its first term.
type expansion struct {
	cycle, lowest int
	values        []ball.Ball
	unity         []ball.Ball // the powers of exp(-2 pi i / len(values))
	tau, ratio    ball.Ball
	size          ball.Mag
}

// leastDepth is the least number of halvings from the circle of Cauchy's estimate
// to the circle of values.
const leastDepth = 4

// expand walks up to the target and round it. Unless accurate is set, it goes no
// closer than is needed to tell the kind of point.
func (w *walker) expand(accurate bool) (*expansion, bool) {
	reach := w.freeRadius(w.centre, w.target).Min(w.centre.Lower())
	// The argument principle in leadingIndex needs a disc free of the zeros of the
	// branch (for a pole) and of its meetings with other sheets.
	avoid := w.crossings
	if w.target.inLead > 0 {
		avoid = append(slices.Clip(avoid), w.coeffs[0])
	}
	for _, p := range avoid {
		reach = w.rootFree(p, reach)
	}
	r, size := w.bound(w.centre, reach)
	if r.IsZero() || !size.Finite() {
		return nil, false
	}
	// The error falls as (distance / r)^n, so both share the work of reaching the precision.
	n, depth := max(16, min(w.prec/12, int(3*math.Sqrt(float64(w.prec))))), leastDepth
	if accurate {
		depth = max(depth, w.prec/n)
	}
	for near := r.Shift(-depth); near.Less(w.distance()); {
		if !w.advance() {
			return nil, false
		}
	}
	n += w.target.inLead
	values, ok := w.circle(n)
	if !ok {
		return nil, false
	}
	e := &expansion{cycle: len(values) / n, values: values, size: size}
	// The leading coefficient times y is bounded, which limits the order of a pole.
	e.lowest = -e.cycle * w.target.inLead
	e.tau = w.gap.Root(e.cycle)
	e.ratio = w.centre.Abs().Mul(w.gap).Quo(r.Ball(w.prec)).Root(e.cycle)
	turn := ball.Turn(len(values), w.prec).Conj()
	for j := range values {
		e.unity = append(e.unity, turn.Pow(j))
	}
	return e, true
}

// rootFree shrinks a radius until p has no root that near the target, other than
// the target itself. It returns 0 if the precision is too low.
func (w *walker) rootFree(p *poly.Poly, radius ball.Mag) ball.Mag {
	p, _ = without(p, w.target.minimal)
	coeffs, _ := p.Ints()
	moved := w.recentre(ball.FromInts(coeffs, w.prec))
	value, taylor := moved[0], moved[1:]
	if value.HasZero() || !taylor.Bound(radius).Finite() {
		return ball.Mag{}
	}
	for !taylor.Bound(radius).Mul(radius).Less(value.Lower()) {
		radius = radius.Shift(-1)
	}
	return radius
}

// cauchy bounds |c(k)| tau^k.
func (e *expansion) cauchy(k int) ball.Mag { return e.size.Mul(e.ratio.Pow(k).Upper()) }

// scaled encloses c(k) tau^k, for lowest <= k < lowest + len(values).
func (e *expansion) scaled(k int) ball.Ball {
	n := len(e.values)
	if k >= e.lowest+n {
		return ball.Whole()
	}
	var sum ball.Ball
	for j, value := range e.values {
		sum = sum.Add(value.Mul(e.unity[(j*k%n+n)%n]))
	}
	aliases := e.cauchy(k).Mul(e.ratio.Upper().Pow(n).Geometric(1))
	return sum.Quo(ball.Int(int64(n), ball.Fast)).Widen(aliases)
}

// leadingIndex returns the least k with c(k) not zero, among all k or only those
// that give fractional powers.
//
// Enclosures cannot show that the coefficients before it vanish, but counting
// zeros can. If one term outweighs all others on a small circle, its index is the
// number of zeros less the number of poles inside, and the only one is at t = 0:
// for all k, since the branch has no zero nearby; for the fractional ones, since
// they are, with the weights 1 - exp(2 pi i k / cycle), the difference between
// two sheets, which do not meet nearby.
func (e *expansion) leadingIndex(ctx context.Context, fractional bool) (index int, ok bool) {
	n := len(e.values)
	terms := make([]ball.Ball, n)
	for i := range terms {
		abort.Poll(ctx)
		if k := e.lowest + i; !fractional {
			terms[i] = e.scaled(k)
		} else if k%e.cycle != 0 {
			terms[i] = e.scaled(k).Mul(e.unity[0].Sub(e.unity[i%e.cycle*(n/e.cycle)].Conj()))
		}
	}
	first := slices.IndexFunc(terms, func(t ball.Ball) bool { return !t.HasZero() })
	tail := e.cauchy(e.lowest + n).Mul(e.ratio.Upper().Geometric(0)).Shift(1)
	// Each round halves the circle, which favours the earlier terms.
	for halvings := 0; first >= 0 && tail.Finite(); halvings++ {
		var before ball.Mag
		after := tail.Shift(-halvings * (n - first))
		for i, t := range terms {
			if size := t.Upper().Shift(-halvings * (i - first)); i < first {
				before = before.Add(size)
			} else if i > first {
				after = after.Add(size)
			}
		}
		main := terms[first].Lower()
		if before.Add(after).Less(main) {
			return e.lowest + first, true
		}
		if !before.Less(main) || !after.Finite() {
			break
		}
	}
	return 0, false
}

// expansions holds the expansions at one site, by precision.
type expansions struct {
	curve  *curve
	site   site
	from   int // a precision below which there is no use in trying
	byPrec sync.Map
}

// coefficient encloses c(k).
func (all *expansions) coefficient(k int) number.Enclosure {
	return func(ctx context.Context, prec int) (_ ball.Ball, err error) {
		defer abort.Catch(&err)
		e := all.at(ctx, prec)
		return e.scaled(k).Mul(e.tau.Pow(-k)), nil
	}
}

func (all *expansions) at(ctx context.Context, prec int) (e *expansion) {
	if prec > ball.Fast {
		prec = max(prec+32, all.from)
	}
	if known, ok := all.byPrec.Load(prec); ok {
		return known.(*expansion)
	}
	all.curve.walk(ctx, all.site, max(prec, all.from), func(w *walker) (ok bool) {
		e, ok = w.expand(true)
		return ok
	})
	all.byPrec.Store(prec, e)
	return e
}
