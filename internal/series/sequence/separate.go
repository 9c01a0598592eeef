package sequence

import (
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A separable summand is a product of factors in m alone, in the index k alone, and in high - k alone.
// The last are written with k for high - k.
type separable struct{ outer, rising, falling []term.Term }

// maxSeparable bounds the products into which a summand is multiplied out.
const maxSeparable = 64

// A separator multiplies out the summand of a loop.
type separator struct {
	*reader
	loop      loop
	binomials bool // may be written as factorials
}

// separated returns a sum that comes down to partial sums and convolutions.
func (r *reader) separated(l loop, binomials bool) (form, bool) {
	products, ok := separator{r, l, binomials}.separate(l.body)
	mixed := func(p separable) bool { return p.rising != nil && p.falling != nil }
	if l.low.slope != 0 && (!ok || slices.ContainsFunc(products, mixed)) {
		l = r.moved(l, l.low)
		products, ok = separator{r, l, binomials}.separate(l.body)
	}
	if !ok {
		return nil, false
	}
	var summands []form
	for _, p := range products {
		rising, falling := r.productOf(p.rising), r.productOf(p.falling)
		var inner form
		switch {
		case p.falling == nil:
			inner = r.running(loop{l.index, l.low, l.high, rising}, false)
		case p.rising == nil:
			inner = r.running(loop{l.index, linear{}, l.high.minus(l.low), falling}, false)
		default:
			inner = r.convolution(r.at(rising, l.index, linear{1, l.low.offset}), r.at(falling, l.index, linear{1, 0}), l.high.minus(l.low))
		}
		summands = append(summands, r.mul(r.read(r.productOf(p.outer)), inner))
	}
	return r.add(summands...), true
}

func (r *reader) productOf(factors []term.Term) term.Term {
	return abort.Must(term.Mul(r.ctx, factors...))
}

// whole places t among the factors as it is.
func (s separator) whole(t term.Term) ([]separable, bool) {
	switch {
	case !mentions(t, s.loop.index):
		return []separable{{outer: []term.Term{t}}}, true
	case !mentions(t, m):
		return []separable{{rising: []term.Term{t}}}, true
	}
	t = abort.Must(term.Subst(s.ctx, t, map[string]*poly.Poly{s.loop.index: s.loop.high.poly().Sub(poly.Var(s.loop.index))}))
	return []separable{{falling: []term.Term{t}}}, !mentions(t, m)
}

func (s separator) separate(t term.Term) ([]separable, bool) {
	if !mentions(t, m) || !mentions(t, s.loop.index) {
		return s.whole(t)
	}
	if products, ok := s.apart(t); ok {
		return products, len(products) <= maxSeparable
	}
	return s.whole(t)
}

func (s separator) apart(t term.Term) ([]separable, bool) {
	switch t := t.(type) {
	case *term.Rational:
		return s.rational(t)
	case *term.Addition:
		var all []separable
		for _, summand := range t.Terms {
			products, ok := s.separate(summand)
			if all = append(all, products...); !ok {
				return nil, false
			}
		}
		return all, true
	case *term.Multiplication:
		return s.multiply(t.Factors, s.separate)
	case *term.Power:
		return s.power(t)
	case *term.Exponential:
		exponent, ok := term.AsPoly(t.Exponent)
		if !ok || exponent.TotalDegree() > 1 || len(term.Indices(t.Base)) > 0 || s.evaluate(t.Base).IsZero() {
			break
		}
		if outer := exponent.Coeff(m, 1).Mul(poly.Var(m)); inIndexAlone(outer.Vars()) && integerValued(outer) {
			raised := func(e *poly.Poly) term.Term { return &term.Exponential{Base: t.Base, Exponent: term.FromPoly(e)} }
			return s.multiply([]term.Term{raised(outer), raised(exponent.Sub(outer))}, s.whole)
		}
	case *term.Binomial:
		if difference := abort.Must(term.Sub(s.ctx, t.Top, t.Bottom)); s.binomials && s.natural(t.Bottom) && s.natural(difference) {
			over := func(t term.Term) term.Term { return abort.Must(term.PowInt(s.ctx, term.NewFactorial(t), -1)) }
			return s.multiply([]term.Term{term.NewFactorial(t.Top), over(t.Bottom), over(difference)}, s.whole)
		}
	}
	return nil, false
}

// natural reports whether t is linear over Z, and not negative at either end of the loop.
func (s separator) natural(t term.Term) bool {
	p, ok := term.AsPoly(t)
	if !ok || p.TotalDegree() > 1 || !OverIntegers(t) {
		return false
	}
	at := func(end linear) *poly.Poly { return p.Subst(map[string]*poly.Poly{s.loop.index: end.poly()}) }
	return s.nonNegative(at(s.loop.low)) && s.nonNegative(at(s.loop.high))
}

func (s separator) multiply(factors []term.Term, separate func(term.Term) ([]separable, bool)) ([]separable, bool) {
	all := []separable{{}}
	for _, factor := range factors {
		products, ok := separate(factor)
		if !ok || len(all)*len(products) > maxSeparable {
			return nil, false
		}
		all = crossed(all, products)
	}
	return all, true
}

func crossed(left, right []separable) (all []separable) {
	for _, a := range left {
		for _, b := range right {
			all = append(all, separable{slices.Concat(a.outer, b.outer), slices.Concat(a.rising, b.rising), slices.Concat(a.falling, b.falling)})
		}
	}
	return all
}

func (s separator) power(t *term.Power) ([]separable, bool) {
	products, ok := s.separate(t.Base)
	switch {
	case !ok:
		return nil, false
	case len(products) > 1 && 0 < t.Exponent && t.Exponent < maxSeparable:
		return s.multiply(slices.Repeat([]term.Term{t.Base}, t.Exponent), s.separate)
	}
	raise := func(factors []term.Term) []term.Term {
		if factors == nil {
			return nil
		}
		return []term.Term{abort.Must(term.PowInt(s.ctx, s.productOf(factors), t.Exponent))}
	}
	p := products[0]
	return []separable{{raise(p.outer), raise(p.rising), raise(p.falling)}}, len(products) == 1
}

// rational keeps every divisor, also one that has cancelled, with the factors that it belongs to.
func (s separator) rational(t *term.Rational) ([]separable, bool) {
	var factors []term.Term
	den := abort.Must(poly.Factorize(s.ctx, t.Value.Den()))
	for _, f := range den.Factors {
		factors = append(factors, abort.Must(term.PowInt(s.ctx, term.FromPoly(f.Poly), -f.Power)))
	}
	for _, d := range t.Divisors {
		for _, f := range abort.Must(poly.Factorize(s.ctx, d)).Factors {
			factors = append(factors, abort.Must(term.Quo(s.ctx, term.FromPoly(f.Poly), term.FromPoly(f.Poly))))
		}
	}
	below, ok := s.multiply(factors, s.whole)
	var above []separable
	for i, c := range t.Value.Num().Coeffs(m) {
		products, _ := s.multiply([]term.Term{term.FromPoly(poly.Var(m).Pow(i)), term.FromPoly(c)}, s.whole)
		above = append(above, products...)
	}
	return crossed(below, above), ok && len(above) > 0
}
