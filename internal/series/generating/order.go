package generating

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// An order bounds the least total degree in a term, wherever that has a value, for
// indices that are all natural numbers.
type order struct {
	least   []*poly.Poly // the degree is at least one of these polynomials in the indices
	exact   bool         // there is one, and it is the degree unless the term is 0
	nonzero bool
}

var errNoGrowth = limit.Undecided("no method shows that each coefficient comes from only finitely many of these terms")

// maxBounds limits the polynomials in one order.
const maxBounds = 256

func fixedOrder(degree int, nonzero bool) order {
	return order{[]*poly.Poly{poly.Int(int64(degree))}, true, nonzero}
}

// atLeast reports whether the coefficients of p show that p >= c at natural numbers.
func atLeast(p *poly.Poly, c int) bool {
	return polycoeff.AllHaveSign(p.Sub(poly.Int(int64(c))), 1)
}

func (o order) atLeast(c int) bool {
	return !slices.ContainsFunc(o.least, func(p *poly.Poly) bool { return !atLeast(p, c) })
}

func (o order) times(other order) order {
	product := order{exact: o.exact && other.exact, nonzero: o.nonzero && other.nonzero}
	for _, p := range o.least {
		for _, q := range other.least {
			product.least = appendBounds(product.least, p.Add(q))
		}
	}
	return product
}

// appendBounds leaves out the polynomials that are above another.
func appendBounds(bounds []*poly.Poly, more ...*poly.Poly) []*poly.Poly {
	for _, p := range more {
		if !slices.ContainsFunc(bounds, func(q *poly.Poly) bool { return atLeast(p.Sub(q), 0) }) {
			bounds = append(slices.DeleteFunc(bounds, func(q *poly.Poly) bool { return atLeast(q.Sub(p), 0) }), p)
		}
	}
	if len(bounds) > maxBounds {
		abort.If(errNoGrowth)
	}
	return bounds
}

// power needs an exact order, unless the exponent is not negative.
func (o order) power(exponent *poly.Poly) order {
	if !o.exact && !atLeast(exponent, 0) {
		abort.If(errNoGrowth)
	}
	power := order{exact: o.exact, nonzero: o.nonzero}
	for _, p := range o.least {
		power.least = append(power.least, p.Mul(exponent))
	}
	return power
}

func orderOf(ctx context.Context, t term.Term) order {
	abort.Poll(ctx)
	if s, ok := extract.LeafSeries(t); ok {
		degree, err := s.Valuation(ctx)
		if err != nil {
			abort.If(errNoGrowth)
		}
		return fixedOrder(degree, true)
	}
	if len(term.Parameters(t)) == 0 {
		r, constant := term.AsRat(t)
		if constant && r.Sign() == 0 {
			return order{}
		}
		return fixedOrder(0, constant)
	}
	switch t := t.(type) {
	case *term.Rational:
		return polynomialOrder(ctx, t.Value.Num()).times(polynomialOrder(ctx, t.Value.Den()).power(poly.Int(-1)))
	case *term.Addition:
		if o, err := cancellingOrder(ctx, t); err == nil && o.atLeast(1) {
			return o
		}
		return sumOrder(ctx, t.Terms)
	case *term.Multiplication:
		product := fixedOrder(0, true)
		for _, factor := range t.Factors {
			product = product.times(orderOf(ctx, factor))
		}
		return product
	case *term.Power:
		return orderOf(ctx, t.Base).power(poly.Int(int64(t.Exponent)))
	case *term.Exponential:
		base := orderOf(ctx, t.Base)
		if base.exact && base.least[0].IsZero() && len(term.Parameters(t.Exponent)) == 0 {
			return base
		}
		if exponent, ok := term.AsPoly(t.Exponent); ok && !term.HasParameter(exponent) && len(base.least) > 0 {
			return base.power(exponent)
		}
	case *term.Binomial:
		if len(term.Parameters(t.Bottom)) == 0 && orderOf(ctx, t.Top).atLeast(0) {
			return order{least: []*poly.Poly{poly.Int(0)}}
		}
	case *term.Branch:
		return order{least: appendBounds(orderOf(ctx, t.Then).least, orderOf(ctx, t.Else).least...)}
	case *term.Sum:
		return order{least: rangeOrder(ctx, t.Range, t.Body).least}
	case *term.Product:
		return productOrder(ctx, t)
	}
	abort.If(errNoGrowth)
	return order{}
}

// polynomialOrder is exact if in each factor with a variable the lowest part has no index.
func polynomialOrder(ctx context.Context, p *poly.Poly) order {
	if !term.HasIndex(p) {
		return fixedOrder(max(p.Order(), 0), !p.IsZero())
	}
	product := fixedOrder(0, true)
	for _, factor := range abort.Must(poly.Factorize(ctx, p)).Factors {
		vars, least, plain := factor.Poly.Vars(), -1, true
		for t := range factor.Poly.Terms() {
			degree, indexed := 0, false
			for i, v := range vars {
				if term.IsIndex(v) {
					indexed = indexed || t.Exps[i] > 0
				} else {
					degree += t.Exps[i]
				}
			}
			if least < 0 || degree < least {
				least, plain = degree, true
			}
			plain = plain && (degree > least || !indexed)
		}
		o := fixedOrder(least*factor.Power, plain)
		o.exact = plain || !term.HasParameter(factor.Poly)
		product = product.times(o)
	}
	return product
}

// sumOrder is exact if one summand is never zero and begins before the others.
func sumOrder(ctx context.Context, summands []term.Term) (sum order) {
	var orders []order
	for _, t := range summands {
		orders = append(orders, orderOf(ctx, t))
	}
	for i, o := range orders {
		sum.least = appendBounds(sum.least, o.least...)
		if o.exact && o.nonzero && !slices.ContainsFunc(slices.Delete(slices.Clone(orders), i, i+1), func(other order) bool {
			return !other.times(o.power(poly.Int(-1))).atLeast(1)
		}) {
			return o
		}
	}
	return sum
}

// cancellingOrder takes a constant plus a product that begins with its negative, as 1 - (1-x)^k is.
func cancellingOrder(ctx context.Context, t *term.Addition) (_ order, err error) {
	defer abort.Catch(&err)
	if c, ok := term.AsRat(t.Terms[0]); ok && c.Sign() != 0 && len(t.Terms) == 2 {
		switch rest := abort.Must(term.Quo(ctx, t.Terms[1], term.Neg(t.Terms[0]))); rest.(type) {
		case *term.Multiplication, *term.Power, *term.Exponential:
			return deviation(ctx, rest), nil
		}
	}
	return order{}, errNoGrowth
}

// rangeOrder bounds a body throughout a range, by the end from which its order is
// seen to rise. The result is exact only if that is the same throughout.
func rangeOrder(ctx context.Context, r term.Range, body term.Term) order {
	for direction, end := range []term.Term{r.Low, r.High} {
		start, ok := term.AsPoly(end)
		if !ok || !polycoeff.AreIntegers(start) {
			continue
		}
		step := poly.Var(r.Index).Mul(poly.Int(int64(1 - 2*direction)))
		o, err := tryOrder(ctx, abort.Must(term.Subst(ctx, body, map[string]*poly.Poly{r.Index: start.Add(step)})))
		rises := err == nil
		for i, p := range o.least {
			o.least[i] = p.Coeff(r.Index, 0)
			o.exact, rises = o.exact && !p.Has(r.Index), rises && atLeast(p.Sub(o.least[i]), 0)
		}
		if rises {
			return o
		}
	}
	abort.If(errNoGrowth)
	return order{}
}

func tryOrder(ctx context.Context, t term.Term) (_ order, err error) {
	defer abort.Catch(&err)
	return orderOf(ctx, t), nil
}

// productOrder needs factors without poles. A number of factors that is negative stands for none.
func productOrder(ctx context.Context, t *term.Product) order {
	factor := rangeOrder(ctx, t.Range, t.Body)
	if !factor.atLeast(0) {
		abort.If(errNoGrowth)
	}
	if factor.exact && factor.least[0].IsZero() {
		return factor
	}
	if count, ok := term.AsPoly(abort.Must(term.Sub(ctx, t.High, t.Low))); ok && factor.atLeast(1) {
		return order{least: []*poly.Poly{count.Sub(poly.Int(1))}} // the ends may be rounded inward
	}
	return order{least: []*poly.Poly{poly.Int(0)}}
}

// deviation bounds the order of t - 1. The bound holds wherever it is positive.
func deviation(ctx context.Context, t term.Term) (o order) {
	switch t := t.(type) {
	case *term.Multiplication:
		for _, factor := range t.Factors {
			o.least = appendBounds(o.least, deviation(ctx, factor).least...)
		}
		return o
	case *term.Power:
		return deviation(ctx, t.Base)
	case *term.Exponential:
		if len(term.Parameters(t.Exponent)) > 0 {
			abort.If(errNoGrowth)
		}
		o = deviation(ctx, t.Base)
		shown, ok := term.AsPoly(t.Exponent)
		o.nonzero = o.nonzero && ok && (atLeast(shown, 1) || atLeast(shown.Neg(), 1)) // a power of 0 is 1
		return o
	case *term.Branch:
		return order{least: appendBounds(deviation(ctx, t.Then).least, deviation(ctx, t.Else).least...)}
	}
	return orderOf(ctx, abort.Must(term.Sub(ctx, t, term.Int(1))))
}
