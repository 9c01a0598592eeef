package dfinite

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A numeric is a function of numbers.
type numeric = func(*number.Number, context.Context) (*number.Number, error)

// Sum returns the sum at a point of a power series in one variable. It is
// undecided unless the series is shown to converge there.
//
// Each part of the series is shown to be analytic on the closed disc through the
// point. Then so is the series, and its sum is the value of its formula.
func Sum(ctx context.Context, s *newton.Series, at *number.Number) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	if !s.Decidable() {
		return nil, newton.ErrOpaque
	}
	abort.If(s.CheckPowerSeries(ctx))
	if at.IsZero() || len(s.Vars()) == 0 {
		return number.Rat(firstTerm(ctx, s)), nil
	}
	if vars := s.Vars(); len(vars) > 1 {
		return nil, limit.Undecided("no method sums a series in %d variables that is not algebraic", len(vars))
	}
	d := &disc{at: at, v: s.Vars()[0], seen: map[string]estimate{}}
	d.all = ball.Int(0, boundPrec).Widen(abort.Must(at.Enclose(ctx, boundPrec)).Upper())
	return d.of(ctx, s).value, nil
}

// boundPrec is the precision of the bounds on a disc.
const boundPrec = 64

// A disc is that around 0 which has the point on its edge.
type disc struct {
	at   *number.Number
	v    string
	all  ball.Ball // contains it
	seen map[string]estimate
}

// An estimate is for a series that is analytic on the disc.
type estimate struct {
	value *number.Number // at the point
	image ball.Ball      // contains the values on the disc; it may be the whole plane
}

func (d *disc) giveUp() {
	abort.Undecided("no method shows that this series converges at %v", d.at)
}

func (d *disc) of(ctx context.Context, s *newton.Series) estimate {
	if _, rational := s.Frac(); s.Exact() && !rational {
		return estimate{abort.Must(d.analyze(ctx, s).Sum(ctx, d.at)), ball.Whole()}
	}
	values, images := map[string]*number.Number{d.v: d.at}, map[string]ball.Ball{d.v: d.all}
	for _, g := range s.Generators() {
		if slices.Contains(s.Formula().Vars(), g.Symbol) {
			e := d.generator(ctx, g)
			values[g.Symbol], images[g.Symbol] = e.value, e.image
		}
	}
	// The quotient is a power series, so only zeros away from 0 can be poles.
	num, den := s.Formula().Num(), s.Formula().Den()
	unit, _ := den.Div(poly.Var(d.v).Pow(den.Valuation(d.v)))
	if divisor := newton.Written(unit.Frac(), s); imageOf(unit, images).HasZero() {
		divisor = quo(ctx, divisor, newton.FromPoly(poly.Var(d.v).Pow(abort.Must(divisor.Valuation(ctx)))))
		if divisor.Exact() {
			d.analyze(ctx, quo(ctx, integer(1), divisor))
		} else if newMajorant(ctx, divisor, d.v).sum(ctx, d.all).HasZero() {
			d.giveUp()
		}
	}
	return estimate{abort.Must(number.Eval(ctx, s.Formula(), values)), imageOf(num, images).Quo(imageOf(den, images))}
}

// analyze makes sure that an algebraic series converges beyond the disc.
func (d *disc) analyze(ctx context.Context, s *newton.Series) *singular.Analysis {
	minimal := abort.Must(s.MinPoly(ctx, index))
	analysis := abort.Must(singular.Analyze(ctx, singular.Branch{Poly: minimal, X: d.v, Y: index, Terms: s.Terms}))
	if analysis.Radius != nil && abort.Must(d.at.CmpAbs(ctx, analysis.Radius)) >= 0 {
		d.giveUp()
	}
	return analysis
}

func (d *disc) generator(ctx context.Context, g newton.Generator) estimate {
	e, known := d.seen[g.Symbol]
	a, ok := applicationOf(g)
	switch {
	case known:
		return e
	case g.Root.Exact():
		e = d.of(ctx, g.Root)
	case !ok || len(a.f.parameters) > 0:
		d.giveUp()
	default:
		inner, m := d.of(ctx, a.argument), newMajorant(ctx, a.f.at(ctx, a.derivative, variable(a.f.Var)), a.f.Var)
		if e.image = m.sum(ctx, inner.image); !e.image.Finite() && !m.entire() {
			d.giveUp()
		}
		if a.derivative < len(a.f.values) {
			e.value = abort.Must(a.f.values[a.derivative](inner.value, ctx))
		} else {
			e.value = number.Function(fmt.Sprint(a.f.key, a.derivative), inner.value, func(ctx context.Context, z ball.Ball) (_ ball.Ball, err error) {
				defer abort.Catch(&err)
				return m.sum(ctx, z), nil
			})
		}
	}
	d.seen[g.Symbol] = e
	return e
}

// imageOf encloses a polynomial at balls.
func imageOf(p *poly.Poly, at map[string]ball.Ball) ball.Ball {
	sum, vars := ball.Int(0, boundPrec), p.Vars()
	for t := range p.Terms() {
		product := ball.FromRat(t.Coeff, boundPrec)
		for i, e := range t.Exps {
			product = product.Mul(at[vars[i]].Pow(e))
		}
		sum = sum.Add(product)
	}
	return sum
}
