package asymptotic

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A profile expands one sequence at an argument that rises, and is an integer on the class.
type profile func(w *work, z line) *expansion

// An Analyzer finds the singularities of an algebraic series in at most one variable.
type Analyzer func(context.Context, *newton.Series) (*singular.Analysis, error)

type analyzerKey struct{}

// WithAnalyzer returns a context in which singularities are asked of a, which may remember them.
func WithAnalyzer(ctx context.Context, a Analyzer) context.Context {
	return context.WithValue(ctx, analyzerKey{}, a)
}

func (q *question) analyze(s *newton.Series) *singular.Analysis {
	if a, ok := q.ctx.Value(analyzerKey{}).(Analyzer); ok {
		return abort.Must(a(q.ctx, s))
	}
	return abort.Must(singular.AnalyzeSeries(q.ctx, s))
}

// seriesProfile is that of the coefficients of a D-finite series in the variable x.
func (q *question) seriesProfile(s *newton.Series, x string) profile {
	if s.Exact() {
		return q.algebraicProfile(s, x)
	}
	if p, ok := q.byStructure(s, x); ok {
		return p
	}
	a := q.derive(abort.Must(abort.Must(sequence.NewCoefficients(q.ctx, "the series", s, x)).At(q.ctx, term.Var(q.index)))).minimal()
	a.converges = func(at *big.Rat) bool {
		_, err := dfinite.Sum(q.ctx, s, number.Rat(at))
		return err == nil
	}
	return a.find()
}

// byStructure takes off the algebraic terms of a sum, and an integral from an algebraic series. That keeps
// the constants exact, and the singularities of other sheets out of the recurrence.
func (q *question) byStructure(s *newton.Series, x string) (profile, bool) {
	if derivative, err := s.Diff(q.ctx, x); err == nil && derivative.Exact() {
		p := q.algebraicProfile(derivative, x)
		return func(w *work, z line) *expansion { return w.product(p(w, z.plus(rat(-1, 1))), w.reciprocal(w.line(z))) }, true
	}
	num := s.Formula().Num()
	for _, g := range s.Generators() {
		if !g.Root.Exact() {
			num = num.Coeff(g.Symbol, 0)
		}
	}
	algebraic := newton.Written(abort.Must(poly.NewFrac(q.ctx, num, s.Formula().Den())), s)
	if len(algebraic.Generators()) == 0 || !algebraic.Exact() || algebraic.CheckPowerSeries(q.ctx) != nil {
		return nil, false
	}
	first, second := q.algebraicProfile(algebraic, x), q.seriesProfile(abort.Must(s.Sub(q.ctx, algebraic)), x)
	return func(w *work, z line) *expansion { return w.sum(first(w, z), second(w, z)) }, true
}

// algebraicProfile is that of the coefficients of an algebraic series in the variable x.
func (q *question) algebraicProfile(s *newton.Series, x string) profile {
	if f, ok := s.Frac(); ok {
		return q.rationalProfile(f, x)
	}
	an, x := q.analyze(s), append(s.Vars(), "x")[0]
	if f, ok := an.Rational(q.ctx); ok {
		return q.rationalProfile(f, x)
	}
	near := newRim(abort.Must(an.Rim(q.ctx)), poly.Int(1), x)
	far := sync.OnceValues(func() (*rim, error) { return abort.Try(func() *rim { return q.rimPastPoles(s, an, x) }) })
	return func(w *work, z line) *expansion {
		// Poles give only finitely many orders, so further ones come from the singularities behind them.
		if w.order > firstOrder && an.Poles().Has(x) {
			if r, err := far(); err == nil {
				return r.expand(w, z)
			}
		}
		return near.expand(w, z)
	}
}

func (q *question) rimPastPoles(s *newton.Series, an *singular.Analysis, x string) *rim {
	weight, cleared := poly.Int(1), an
	for cleared.Poles().Has(x) {
		weight = weight.Mul(cleared.Poles())
		cleared = q.analyze(abort.Must(s.Mul(q.ctx, newton.FromPoly(weight))))
	}
	return newRim(abort.Must(an.RimPastPoles(q.ctx, cleared, weight)), weight, x)
}

// A rim has the local series of an algebraic series times a weight, which clears its poles.
type rim struct {
	*singular.Rim
	weight *poly.Poly
	x      string
	coeffs map[localTerm]constant
}

func newRim(r *singular.Rim, weight *poly.Poly, x string) *rim {
	return &rim{r, weight, x, map[localTerm]constant{}}
}

// singularTerms returns the coefficients of the series itself, without the weight, at the powers
// t^k below the last power of 1 - x/a that are not whole powers of it.
func (r *rim) singularTerms(w *work, l *singular.Local, last int) map[int]constant {
	order, terms := 0, map[int]constant{}
	for p := r.weight; abort.Must(number.Eval(w.ctx, p.Frac(), map[string]*number.Number{r.x: l.Point})).IsZero(); p = p.Diff(r.x) {
		order++
	}
	lowest := min(l.First, 0)
	var inverse []constant
	for _, c := range laurentSeries(w.ctx, poly.Int(1), r.weight, r.x, l.Point, order, max(0, last+order-lowest/l.Cycle+1)) {
		inverse = append(inverse, w.fromNumber(c))
	}
	for k := lowest; k < (last+order)*l.Cycle; k++ {
		for j, c := range inverse {
			at := k + (j-order)*l.Cycle
			if len(c) > 0 && at < last*l.Cycle && (at < 0 || at%l.Cycle != 0) && (k >= l.First || k%l.Cycle == 0) {
				terms[at] = w.add(terms[at], w.mul(c, r.coefficient(w, localTerm{l, k})))
			}
		}
	}
	return terms
}

type localTerm struct {
	*singular.Local
	k int
}

// eagerDegree bounds the work on a coefficient that is found exactly before anything depends on that.
const eagerDegree = 16

func (r *rim) coefficient(w *work, t localTerm) constant {
	c, ok := r.coeffs[t]
	if ok {
		return c
	}
	if t.Point.Structure().Degree <= coefficientDegree {
		if exact, err := t.Exact(limit.Degree.With(w.ctx, eagerDegree), t.k); err == nil {
			c, ok = w.fromNumber(exact), true
		}
	}
	if !ok {
		c = w.opaque(t.Coefficient(t.k), func(ctx context.Context) (*number.Number, error) { return t.Exact(ctx, t.k) })
	}
	r.coeffs[t] = c
	return c
}

// expand takes off the series the terms c (1 - x/a)^s, for s below some whole S >= 0, at each dominant
// singularity a. Their coefficients are known. That of what remains is Cauchy's integral over the circle of the
// rim, where it is bounded, and along both sides of each cut, across which only the tail of the local series jumps.
func (r *rim) expand(w *work, z line) *expansion {
	last := math.MaxInt
	for _, l := range r.Locals {
		if l.Cycle > 1 {
			last = min(last, max(l.First/l.Cycle+w.order, 0))
		}
	}
	if last == math.MaxInt {
		last = 0
	}
	w.require(z, rat(last+1, 1))
	radius, onCircle := ball.FromRat(r.Radius, basePrec), r.Size
	var summands []*expansion
	for _, l := range r.Locals {
		width := radius.Quo(abort.Must(l.Point.Enclose(w.ctx, basePrec)).Abs()).Sub(ball.Int(1, basePrec))
		var local []*expansion
		terms := r.singularTerms(w, l, last)
		for _, k := range slices.Sorted(maps.Keys(terms)) {
			c, s := terms[k], rat(k, l.Cycle)
			local = append(local, w.multiple(w.mul(c, w.inverse(w.gamma(negative(s)))), w.transfer(z, s)))
			largest := raise(width, s).Upper().Max(raise(width.Add(ball.Int(2, basePrec)), s).Upper())
			onCircle = onCircle.Add(c.enclose(w.ctx, roughPrec).Upper().Mul(largest))
		}
		if l.Cycle > 1 {
			// The tail at x = a(1 + u) is at most jump/2 * u^S, and the integral of u^S (1 + u)^(-z-1) is a beta function.
			reach := l.Reach.Ball(roughPrec)
			jump := l.Size.Mul(reach.Pow(-last).Upper()).Mul(width.Quo(reach).Root(l.Cycle).Upper().Geometric(0)).Shift(1)
			overTwoPi := sizeOf(over(factorial(last), rat(6, 1)))
			local = append(local, w.atMost(fixed(jump.Mul(overTwoPi)), w.transfer(z, rat(last, 1))))
		}
		summands = append(summands, w.product(w.geometric(w.inverse(w.fromNumber(l.Point)), z), w.sum(local...)))
	}
	return w.sum(append(summands, w.atMost(fixed(onCircle), w.geometric(fromRat(new(big.Rat).Inv(r.Radius)), z)))...)
}

// transfer returns Gamma(z - s)/Gamma(z + 1), which is Gamma(-s) times the coefficient of x^z in (1 - x)^s.
func (w *work) transfer(z line, s *big.Rat) *expansion {
	top, unit := z.plus(negative(s)), rat(1, 1)
	return w.remember("transfer "+z.poly(w.index).String()+" "+s.String(), func() *expansion {
		switch side := s.Cmp(rat(-1, 1)); {
		case side == 0:
			return w.rational(unit)
		case side < 0:
			abort.If(limit.Degree.Check(w.ctx, float64(-small(s.Num())/small(s.Denom())), "this singularity"))
			return w.product(w.transfer(z, plus(s, unit)), w.line(top.plus(rat(-1, 1))))
		case s.Sign() >= 0:
			return w.product(w.transfer(z, minus(s, unit)), w.reciprocal(w.line(top)))
		}
		return w.product(w.reciprocal(w.line(z)), w.gammas([]*poly.Poly{top.poly(w.index)}, []*poly.Poly{z.poly(w.index)}))
	})
}
