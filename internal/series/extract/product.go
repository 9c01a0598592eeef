package extract

import (
	"errors"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A product stands for the scalars times the coefficient of x^at in the powers.
type product struct {
	scalars []term.Term
	powers  []power
	at      term.Term
	inner   *term.Application // if not nil, one more factor, itself a coefficient of a series
	sums    int               // how many it stands inside
}

// A power is of a power series that is not 0 at x = 0.
type power struct {
	base     named
	exponent *poly.Poly
}

func (p product) scaled(t term.Term) product {
	p.scalars = append(slices.Clip(p.scalars), t)
	return p
}

// include multiplies p by s^exponent. A rational function goes in factor by factor, so that equal factors meet.
func (e extraction) include(p product, s named, exponent *poly.Poly) product {
	f, isRational := s.Frac()
	if !isRational {
		s, order := e.withoutOrder(s)
		return e.shifted(p, exponent.Mul(poly.Int(int64(order)))).with(power{s, exponent})
	}
	for _, part := range []*poly.Poly{f.Num(), f.Den()} {
		factorization := abort.Must(poly.Factorize(e.ctx, part))
		unit := poly.Const(factorization.Unit)
		for _, f := range factorization.Factors {
			times := exponent.Mul(poly.Int(int64(f.Power)))
			switch c := polycoeff.AtOrigin(f.Poly); {
			case !f.Poly.Has(e.x):
				unit = unit.Mul(f.Poly.Pow(f.Power))
			case f.Poly.Equal(poly.Var(e.x)):
				p = e.shifted(p, times)
			default:
				if c.Sign() < 0 { // 1 - x rather than x - 1
					f.Poly, unit = f.Poly.Neg(), unit.Mul(poly.Int(-1).Pow(f.Power))
				}
				p = p.with(power{named{newton.FromPoly(f.Poly), f.Poly.String()}, times})
			}
		}
		if !unit.Equal(poly.Int(1)) {
			p = p.scaled(e.pow(term.FromPoly(unit), exponent))
		}
		exponent = exponent.Neg()
	}
	return p
}

func (e extraction) shifted(p product, by *poly.Poly) product {
	p.at = abort.Must(term.Sub(e.ctx, p.at, term.FromPoly(by)))
	return p
}

func (p product) with(q power) product {
	p.powers = slices.Clone(p.powers)
	for i, known := range p.powers {
		if known.base.Formula().Equal(q.base.Formula()) {
			p.powers[i].exponent = known.exponent.Add(q.exponent)
			return p
		}
	}
	p.powers = append(p.powers, q)
	return p
}

// withoutOrder writes s as x^order times a power series that is not 0 at x = 0.
func (e extraction) withoutOrder(s named) (_ named, order int) {
	if abort.Must(s.IsZero(e.ctx)) {
		abort.Undecided("%s is 0", s.name)
	}
	if len(s.Vars()) == 1 {
		order = abort.Must(s.Valuation(e.ctx))
	} else {
		for abort.Must(abort.Must(dfinite.Along(e.ctx, s.Series, e.x, order+1))[order].IsZero(e.ctx)) {
			order++
		}
	}
	if order != 0 {
		s = e.times(s, named{newton.FromPoly(poly.Var(e.x)), e.x}, -order)
	}
	return s, order
}

// times returns a * b^n.
func (e extraction) times(a, b named, n int) named {
	if n == 0 {
		return a
	}
	s := abort.Must(a.Mul(e.ctx, abort.Must(b.Pow(e.ctx, n))))
	if f, ok := s.Frac(); ok {
		return named{s, f.String()}
	}
	name := abort.Must(term.Mul(e.ctx, a.term(), abort.Must(term.PowInt(e.ctx, b.term(), n))))
	return named{s, name.String()}
}

func (e extraction) ofProduct(p product) term.Term {
	if p.inner != nil {
		p = p.scaled(e.ofCoefficient(p))
	} else {
		p = p.scaled(e.ofPowers(p.powers, p.at))
	}
	return abort.Must(term.Mul(e.ctx, p.scalars...))
}

// ofCoefficient writes a coefficient of a coefficient as one in more variables.
func (e extraction) ofCoefficient(p product) term.Term {
	var s named
	var vars []string
	switch f := p.inner.Of.(type) {
	case *table:
		s, vars = named{f.series, f.name}, f.vars
	case interface {
		Series() (*newton.Series, string)
	}:
		series, v := f.Series()
		s, vars = named{series, "S"}, []string{v}
	}
	for _, q := range p.powers {
		n, isFixed := term.AsInt(term.FromPoly(q.exponent))
		if s.Series == nil || !isFixed || slices.ContainsFunc(q.base.Vars(), func(v string) bool { return slices.Contains(vars, v) }) {
			s.Series = nil
			break
		}
		s = e.times(s, q.base, n)
	}
	if s.Series == nil || slices.ContainsFunc(p.inner.Args, e.holdsX) {
		abort.Undecided("no method gives the coefficients of %s", p.inner)
	}
	return abort.Must(Entry(e.ctx, s.name, s.Series, append(slices.Clip(vars), e.x), append(slices.Clip(p.inner.Args), p.at)))
}

// ofPowers returns the coefficient of x^at in a product of powers.
func (e extraction) ofPowers(list []power, at term.Term) term.Term {
	one := named{newton.FromPoly(poly.Int(1)), "1"}
	base, fixed := one, one
	var along *poly.Poly // the base is raised to this
	var varying, others []power
	for _, q := range list {
		constant, _ := term.AsInt(term.FromPoly(q.exponent.Truncate(1)))
		slope := q.exponent.Sub(q.exponent.Truncate(1))
		if slope.IsZero() {
			fixed = e.times(fixed, q.base, constant)
			continue
		}
		if along == nil {
			_, along = slope.Primitive()
		}
		if quotient, ok := slope.Div(along); ok {
			multiple, _ := term.AsInt(term.FromPoly(quotient))
			base, varying = e.times(base, q.base, multiple), append(varying, q)
		} else {
			others = append(others, q)
		}
	}
	switch {
	case len(others) > 0:
		k := term.Fresh("k", slices.Concat(term.Indices(at), exponentVars(list)))
		first := e.ofPowers(append(varying, power{fixed, poly.Int(1)}), term.Var(k))
		second := e.ofPowers(others, abort.Must(term.Sub(e.ctx, at, term.Var(k))))
		return term.NewSum(k, term.Int(0), at, abort.Must(term.Mul(e.ctx, first, second)))
	case along == nil:
		return abort.Must(abort.Must(sequence.NewCoefficients(e.ctx, fixed.name, fixed.Series, e.x)).At(e.ctx, at))
	case len(varying) == 1:
		if t, ok := e.ofBinomial(varying[0], fixed, at); ok {
			return t
		}
		abort.If(fixed.CheckPowerSeries(e.ctx))
		return term.Apply(&powers{base: varying[0].base, factor: fixed, x: e.x}, term.FromPoly(varying[0].exponent), at)
	}
	for _, q := range varying {
		constant, _ := term.AsInt(term.FromPoly(q.exponent.Truncate(1)))
		fixed = e.times(fixed, q.base, constant)
	}
	abort.If(errors.Join(base.CheckPowerSeries(e.ctx), fixed.CheckPowerSeries(e.ctx)))
	return term.Apply(&powers{base: base, factor: fixed, x: e.x}, term.FromPoly(along), at)
}

func exponentVars(list []power) (vars []string) {
	for _, q := range list {
		vars = append(vars, q.exponent.Vars()...)
	}
	return vars
}

// ofBinomial uses the binomial theorem, if the base is a + b*x^d and the fixed factor is a polynomial.
func (e extraction) ofBinomial(q power, fixed named, at term.Term) (_ term.Term, ok bool) {
	base, isRational := q.base.Frac()
	multiplier, isRationalToo := fixed.Frac()
	if !isRational || !isRationalToo || multiplier.Den().Has(e.x) {
		return nil, false
	}
	d := base.Num().Degree(e.x)
	a, b := base.Num().Coeff(e.x, 0), base.Num().Lead(e.x)
	if !base.Num().Equal(a.Add(b.Mul(poly.Var(e.x).Pow(d)))) {
		return nil, false
	}
	var terms []term.Term
	for shift, c := range multiplier.Num().Coeffs(e.x) {
		if c.IsZero() {
			continue
		}
		k := abort.Must(term.Quo(e.ctx, abort.Must(term.Add(e.ctx, at, term.Int(int64(-shift)))), term.Int(int64(d))))
		factors := []term.Term{term.FromFrac(abort.Must(poly.NewFrac(e.ctx, c, multiplier.Den()))), term.NewBinomial(term.FromPoly(q.exponent), k)}
		for _, f := range []struct {
			base     *poly.Poly
			exponent term.Term
		}{{a, abort.Must(term.Sub(e.ctx, term.FromPoly(q.exponent), k))}, {b, k}} {
			if !f.base.Equal(poly.Int(1)) {
				factors = append(factors, abort.Must(term.Pow(e.ctx, term.FromPoly(f.base), f.exponent)))
			}
		}
		t := abort.Must(term.Mul(e.ctx, factors...))
		if d > 1 {
			t = term.If(abort.Must(term.Sub(e.ctx, k, term.NewFloor(k))), term.Zero, t, term.Int(0))
		}
		terms = append(terms, t)
	}
	return abort.Must(term.Add(e.ctx, terms...)), true
}
