package asymptotic

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// expand returns the expansion of t, and keeps to the indices at which t has a value.
func (w *work) expand(t term.Term) *expansion {
	return w.remember(term.Key(t), func() *expansion {
		if c, ok := w.fixed(t); ok {
			return w.constant(c)
		}
		return w.beyondCancelling(t, w.expandNode(t))
	})
}

// fixed returns a term that does not hold the index.
func (q *question) fixed(t term.Term) (constant, bool) {
	if len(term.Indices(t)) > 0 || HasBigO(t) {
		return nil, false
	}
	v, _, err := summation.Value(q.ctx, t, nil)
	abort.If(err)
	a, ok := v.Number()
	if !ok {
		abort.Undecided("%s is not a number", t)
	}
	return q.real(a), true
}

func (w *work) expandEach(terms []term.Term) (all []*expansion) {
	for _, t := range terms {
		all = append(all, w.expand(t))
	}
	return all
}

func (w *work) expandNode(t term.Term) *expansion {
	switch t := t.(type) {
	case *term.Rational:
		for _, d := range t.Divisors {
			w.pastRoots(d)
		}
		return w.product(w.polynomial(t.Value.Num()), w.reciprocal(w.polynomial(t.Value.Den())))
	case *term.Addition:
		return w.sum(w.expandEach(t.Terms)...)
	case *term.Multiplication:
		return w.product(w.rational(rat(1, 1)), w.expandEach(t.Factors)...)
	case *term.Power:
		return w.power(w.expand(t.Base), rat(t.Exponent, 1))
	case *term.Exponential:
		return w.expandExponential(t)
	case *term.Analytic:
		return w.expandAnalytic(t)
	case *term.Factorial:
		return w.expandFactorial(w.integer(t.Arg))
	case *term.Binomial:
		return w.expandBinomial(w.asPolynomial(t.Top), w.integer(t.Bottom))
	case *term.Floor:
		return w.expandFloor(t.Arg)
	case *term.Branch:
		if sign := w.steadySign(w.expand(t.Test)); sign == 0 || sign > 0 && t.Is == term.NonNegative {
			return w.expand(t.Then)
		}
		return w.expand(t.Else)
	case *term.Application:
		return w.expandApplication(t)
	}
	return w.expandLoop(t)
}

func (w *work) pastRoots(p *poly.Poly) {
	for _, root := range abort.Must(ore.IntegerRoots(w.ctx, p, w.index)) {
		w.require(identity(), rat(root+1, 1))
	}
}

func (w *work) polynomial(p *poly.Poly) *expansion {
	var parts []*part
	for t := range p.Terms() {
		parts = append(parts, &part{coeff: fromRat(t.Coeff), monomial: w.powerOfN(rat(append(t.Exps, 0)[0], 1))})
	}
	return w.collect(parts, nil)
}

// tryPolynomial returns the polynomial that t equals on the class, as floor(n/2) may.
func (w *work) tryPolynomial(t term.Term) (*poly.Poly, bool) {
	if p, ok := term.AsPoly(t); ok {
		return p, true
	}
	x, p := w.expand(t), poly.Int(0)
	for _, part := range x.parts {
		c, ok := part.coeff.rational()
		if !ok || !w.plain(part.monomial) || part.logs.Sign() != 0 || !part.power.IsInt() || part.power.Sign() < 0 {
			return nil, false
		}
		p = p.Add(poly.Var(w.index).Pow(small(part.power.Num())).Scale(c))
	}
	return p, x.rest == nil
}

func (w *work) asPolynomial(t term.Term) *poly.Poly {
	p, ok := w.tryPolynomial(t)
	if !ok {
		w.removeRotations(w.expand(t).parts)
		abort.Undecided("no asymptotic expansion is made where %s stands in place of a polynomial in %s", t, w.name)
	}
	return p
}

func (w *work) valueAt(p *poly.Poly, m int) *big.Rat {
	value, _ := p.Subst(map[string]*poly.Poly{w.index: poly.Int(int64(w.period*m + w.residue))}).Constant()
	return value
}

// isInteger reports whether p is one on all the class, for which one value more than its degree suffices.
func (w *work) isInteger(p *poly.Poly) bool {
	for m := range p.Degree(w.index) + 1 {
		if abort.Poll(w.ctx); !w.valueAt(p, m).IsInt() {
			return false
		}
	}
	return true
}

// integer returns t as a polynomial, where only an integer has a meaning.
func (w *work) integer(t term.Term) *poly.Poly {
	p := w.asPolynomial(t)
	if !w.isInteger(p) {
		abort.If(fmt.Errorf("%s must be an integer, and for infinitely many %s it is not", t, w.name))
	}
	return p
}

func (w *work) asLine(p *poly.Poly) (line, bool) {
	slope, offset, ok := term.AsLinear(term.FromPoly(p), w.index)
	return line{slope, offset}, ok
}

// fraction returns p - floor(p), on classes that make it constant.
func (w *work) fraction(p *poly.Poly) *big.Rat {
	first := w.valueAt(p, 0)
	first = minus(first, new(big.Rat).SetInt(rational.Floor(first)))
	if !w.isInteger(p.Sub(poly.Const(first))) {
		_, den := p.Sub(p.Coeff(w.index, 0)).Ints()
		abort.If(finerClasses(small(den.Quo(den, new(big.Int).GCD(nil, nil, den, big.NewInt(int64(w.period)))))))
	}
	return first
}

func (w *work) expandFloor(arg term.Term) *expansion {
	if p, ok := w.tryPolynomial(arg); ok {
		return w.polynomial(p.Sub(poly.Const(w.fraction(p))))
	}
	x := w.expand(arg)
	if size := w.size(x); size != nil && w.compare(size.monomial, w.unit()) <= 0 {
		return w.settledFloor(x)
	}
	return w.sum(x, w.atMost(fixed(one()), w.rational(rat(1, 1))))
}

// settledFloor returns the floor of an x that has a limit.
func (w *work) settledFloor(x *expansion) *expansion {
	large, _ := w.unbounded(x)
	var end constant
	if len(large) > 0 {
		end = large[0].coeff
	}
	near := end.enclose(w.ctx, roughPrec)
	for prec := 2 * roughPrec; !near.Rad().Less(one()); prec *= 2 {
		abort.If(limit.Precision.Check(w.ctx, float64(prec), "this floor"))
		near = end.enclose(w.ctx, prec)
	}
	_, highest := near.Interval()
	floor := new(big.Rat).SetInt(rational.Floor(highest))
	for w.steadySign(w.difference(x, w.rational(floor))) < 0 {
		floor = minus(floor, rat(1, 1))
	}
	w.steadySign(w.difference(x, w.rational(plus(floor, rat(1, 1))))) // negative, but only from some index on
	return w.rational(floor)
}

// alternating returns (-1)^p.
func (w *work) alternating(p *poly.Poly) *expansion {
	if z, ok := w.asLine(p); ok {
		return w.geometric(fromInt(-1), z)
	}
	return w.rational(rat(1-2*w.fraction(p.Scale(rat(1, 2))).Sign(), 1))
}

// rootBits bounds the length of the order of a root that is taken as such, and not by way of logarithms.
const rootBits = 6

func (w *work) expandExponential(t *term.Exponential) *expansion {
	x := w.expand(t.Base)
	exponent, isPolynomial := w.tryPolynomial(t.Exponent)
	var e *big.Rat
	if isPolynomial {
		e, _ = exponent.Constant()
	}
	if e != nil && e.IsInt() {
		return w.power(x, e)
	}
	sign, unit := w.steadySign(x), w.rational(rat(1, 1))
	switch {
	case sign == 0 && w.steadySign(w.expand(t.Exponent)) > 0:
		return &expansion{}
	case sign < 0 && e != nil && e.Denom().Bit(0) == 1:
		unit = w.rational(rat(1-2*int(e.Num().Bit(0)), 1))
	case sign < 0 && isPolynomial && w.isInteger(exponent):
		unit = w.alternating(exponent)
	case sign <= 0:
		abort.Undecided("%s is not real, or has no value, for infinitely many %s", t, w.name)
	}
	if e != nil && e.Denom().BitLen() <= rootBits {
		return w.product(unit, w.power(w.multiple(fromInt(sign), x), e))
	}
	if c, ok := w.fixed(t.Base); ok && isPolynomial {
		if z, ok := w.asLine(exponent); ok && max(z.slope.Denom().BitLen(), z.offset.Denom().BitLen()) <= rootBits {
			return w.product(unit, w.geometric(w.scale(c, rat(sign, 1)), z))
		}
	}
	return w.product(unit, w.exponential(func() *expansion {
		return w.product(w.expand(t.Exponent), w.logarithm(w.multiple(fromInt(sign), w.expand(t.Base))))
	}))
}

func (w *work) expandAnalytic(t *term.Analytic) *expansion {
	if quarters := slices.Index([]string{term.Cos, term.Sin}, t.Name); quarters >= 0 {
		return w.cosine(w.withOrder(w.order+exponentLevels, func() *expansion { return w.expand(t.Arg) }), quarters)
	}
	if t.Name == term.Gamma {
		return w.gammas([]*poly.Poly{w.rising(t.Arg)}, nil)
	}
	if t.Name != term.Log {
		abort.Undecided("%s may stand only in an equation, among sums and products", t)
	}
	return w.logarithm(w.expand(t.Arg))
}

// rising returns t as a polynomial that tends to infinity.
func (w *work) rising(t term.Term) *poly.Poly {
	p := w.asPolynomial(t)
	if !p.Has(w.index) || w.polynomialSign(p) < 0 {
		abort.Undecided("no asymptotic expansion is made where %s does not tend to infinity", t)
	}
	return p
}

// polynomialSign returns the sign that p has from some index on.
func (w *work) polynomialSign(p *poly.Poly) int { return w.steadySign(w.polynomial(p)) }
