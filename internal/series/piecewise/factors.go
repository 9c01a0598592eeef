package piecewise

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// maxModulus bounds the residue classes of one split.
const maxModulus = 1000

// floor asks for residue classes until only the constant term of p is fractional.
func (s scope) floor(p *poly.Poly) *poly.Poly {
	vars := p.Vars()
	for t := range p.Terms() {
		last := -1
		for i, e := range t.Exps {
			if e > 0 {
				last = max(last, slices.Index(s.cell.Vars, vars[i]))
			}
		}
		if den := t.Coeff.Denom(); last >= 0 && !t.Coeff.IsInt() {
			if den.Cmp(big.NewInt(maxModulus)) > 0 {
				abort.Undecided("an index falls into more than %d residue classes", maxModulus)
			}
			abort.If(&Split{Residue, polyhedron.Var(last), den.Int64()})
		}
	}
	return p.Sub(poly.Const(fractionalPart(p)))
}

// fractionalPart returns that of the constant term of p.
func fractionalPart(p *poly.Poly) *big.Rat {
	c := polycoeff.AtOrigin(p)
	return new(big.Rat).Sub(c, new(big.Rat).SetInt(rational.Floor(c)))
}

func (s scope) exponential(t *term.Exponential) Form {
	exponent := s.polynomial(s.argument(t.Exponent))
	if n, ok := term.AsInt(term.FromPoly(exponent)); ok {
		return s.power(t.Base, n)
	}
	if whole := s.floor(exponent); !whole.Equal(exponent) {
		base, ok := term.AsRat(t.Base)
		if !ok || base.Sign() <= 0 {
			abort.Undecided("the exponent of %s is not always an integer", t)
		}
		root := term.FromNumber(abort.Must(number.Rat(base).Pow(s.ctx, fractionalPart(exponent))))
		return s.product(s.form(root), s.geometric(poly.Const(base).Frac(), s.integer(whole.Frac())))
	}
	if a, ok := s.irrational(t.Base); ok {
		return s.algebraic(a, s.integer(exponent.Frac()))
	}
	base := s.argument(t.Base)
	if slices.ContainsFunc(base.Vars(), term.IsIndex) {
		abort.Undecided("both the base and the exponent of %s vary", t)
	}
	if isOne(base.Neg()) && exponent.TotalDegree() > 1 {
		exponent = exponent.Sub(s.floor(exponent.Scale(big.NewRat(1, 2))).Scale(big.NewRat(2, 1)))
	}
	return s.geometric(base, s.integer(exponent.Frac()))
}

// geometric returns base^exponent for a base without indices.
func (s scope) geometric(base *poly.Frac, exponent Linear) Form {
	if base.IsZero() {
		if !s.holds(exponent) {
			undefined()
		}
		if s.vanishes(exponent) {
			return constant(fracInt(1))
		}
		return nil
	}
	m := Monomial{Coeff: s.pow(base, exponent.Const)}
	for i, c := range exponent.Coeffs {
		if c != 0 {
			if m.Bases[i] = s.pow(base, c); isOne(m.Bases[i]) {
				m.Bases[i] = nil
			}
		}
	}
	return Form{m}
}

func (s scope) factorial(n Linear) Form {
	if !s.holds(n) {
		undefined()
	}
	return s.gammas(Gamma{fracInt(1), n, 1})
}

// gammas returns a product of factors that all have a value on the cell.
func (s scope) gammas(factors ...Gamma) Form {
	if s.dry {
		return nil
	}
	m := Monomial{Coeff: fracInt(1)}
	for _, g := range joinGammas(nil, factors, 1) {
		if g.Count.IsConst() {
			m.Coeff = s.mul(m.Coeff, s.pow(s.rising(g.Start, 0, g.Count.Const), int64(g.Power)))
		} else {
			m.Gammas = append(m.Gammas, g)
		}
	}
	return Form{m}
}

// smallBottom is the greatest fixed lower argument for which a binomial is
// multiplied out, which spares the splits by the sign of the upper one.
const smallBottom = 6

func (s scope) binomial(top *poly.Frac, k Linear) Form {
	if !s.holds(k) {
		return nil
	}
	one := fracInt(1)
	if k.IsConst() && k.Const <= smallBottom {
		return constant(abort.Must(s.rising(top, 1-k.Const, 1).Quo(s.ctx, s.rising(one, 0, k.Const))))
	}
	start, n := s.offset(abort.Must(top.Add(s.ctx, one)))
	switch {
	case !isOne(start) || s.holds(n) && s.holds(n.Sub(k)):
		return s.gammas(Gamma{start, n, 1}, Gamma{start, n.Sub(k), -1}, Gamma{one, k, -1})
	case s.holds(n):
		return nil
	}
	// binomial(n, k) = (-1)^k binomial(k-n-1, k), and now k-n-1 >= k.
	return s.product(s.geometric(fracInt(-1), k),
		s.gammas(Gamma{one, k.Sub(n).Plus(-1), 1}, Gamma{one, n.Not(), -1}, Gamma{one, k, -1}))
}

// offset writes f as start + count, where count is a linear form, and start is
// 1 or else free of indices and no integer.
func (s scope) offset(f *poly.Frac) (start *poly.Frac, count Linear) {
	origin := map[string]*poly.Poly{}
	for _, v := range s.cell.Vars {
		origin[v] = poly.Int(0)
	}
	if term.HasIndex(f.Den()) {
		abort.Undecided("%s is not linear in the indices", term.FromFrac(f))
	}
	start = abort.Must(poly.NewFrac(s.ctx, f.Num().Subst(origin), f.Den()))
	if p, ok := start.Poly(); ok { // so that starts which differ by an integer become equal
		start = p.Sub(p.Truncate(1)).Add(poly.Int(1)).Sub(poly.Const(fractionalPart(p.Neg()))).Frac()
	}
	return start, s.integer(abort.Must(f.Sub(s.ctx, start)))
}

func (s scope) application(t *term.Application) Form {
	args := make([]Linear, len(t.Args))
	values := make([]int, len(t.Args))
	fixed := true
	for i, arg := range t.Args {
		args[i] = s.integer(s.argument(arg))
		values[i], fixed = int(args[i].Const), fixed && args[i].IsConst()
	}
	if fixed {
		value, err := t.Of.At(s.ctx, values)
		if err != nil && !limit.IsUndecided(err) {
			undefined()
		}
		return constant(abort.Must(value, err))
	}
	switch f := t.Of.(type) {
	case pochhammer:
		return s.gammas(Gamma{f.start, args[0], 1})
	case term.Sequence:
		return s.call(s.rule(f), args[0])
	case Array:
		if line, at, ok := f.Line(args); ok {
			return s.call(s.rule(line), at)
		}
	}
	abort.Undecided("no recurrence is known for %s", t)
	return nil
}

// An Array is a function of several integers that is a sequence along some lines.
type Array interface {
	term.Function
	// Line writes the function at the arguments, not all fixed, as a sequence at one form, if it can.
	Line(args []Linear) (_ term.Sequence, at Linear, ok bool)
}

func (s scope) call(r *Rule, at Linear) Form {
	switch {
	case r.Always || s.holds(at.Plus(int64(-r.From))):
		if r.Order() > 0 {
			return Form{{Coeff: fracInt(1), Calls: []Call{{r, at}}}}
		}
	case !r.ZeroBefore || s.holds(at.Plus(int64(-r.First))):
		abort.If(&Split{Obstacle: Value, Along: at})
	}
	return nil
}

// repeatedProduct writes a product of linear factors by rising factorials.
func (s scope) repeatedProduct(t *term.Product) Form {
	low := s.integer(s.floor(s.polynomial(s.argument(t.Low)).Neg()).Frac()).Neg()
	count := s.integer(s.floor(s.polynomial(s.argument(t.High))).Frac()).Sub(low).Plus(1)
	result := constant(fracInt(1))
	if count.IsConst() && count.Const <= maxSpread {
		for i := range count.Const {
			result = s.product(result, s.bind(t.Index, low.Plus(i)).form(t.Body))
		}
		return result
	}
	if !s.holds(count) {
		return result
	}
	body, ok := t.Body.(*term.Rational)
	if !ok {
		abort.Undecided("the factor %s of a product is not a rational function", t.Body)
	}
	// The product of a*k + b from low on is a^count times a rising factorial.
	k := term.Fresh("k", s.cell.Vars)
	values := s.bind(t.Index, low).values
	values[t.Index] = values[t.Index].Add(poly.Var(k))
	length := term.FromPoly(Poly(count, s.cell.Vars))
	over := func(p *poly.Poly) term.Term {
		p = p.Subst(values)
		factors := []term.Term{abort.Must(term.Pow(s.ctx, term.FromPoly(p.Lead(k)), length))}
		for _, f := range s.Factors(p) {
			if f.Poly.Degree(k) > 1 {
				abort.Undecided("the factor %s of a product is not linear in its index", term.FormatPoly(f.Poly))
			}
			if f.Poly.Has(k) {
				start := term.FromFrac(abort.Must(poly.NewFrac(s.ctx, f.Poly.Coeff(k, 0), f.Poly.Lead(k))))
				factors = append(factors, abort.Must(term.PowInt(s.ctx, abort.Must(term.Rising(s.ctx, start, length)), f.Power)))
			}
		}
		return abort.Must(term.Mul(s.ctx, factors...))
	}
	here := s.scope(s.cell)
	for _, d := range body.Divisors {
		here.power(over(d), -1)
	}
	return here.form(abort.Must(term.Quo(s.ctx, over(body.Value.Num()), over(body.Value.Den()))))
}
