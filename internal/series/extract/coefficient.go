package extract

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A leaf is a series inside a term. It has no value of its own, and is there to have coefficients taken.
type leaf struct{ named }

// Leaf returns a series as a term from which [Coefficient] can take coefficients.
func Leaf(s *newton.Series) term.Term { return named{s, s.String()}.term() }

// LeafSeries undoes [Leaf] for a series that is not a rational function.
func LeafSeries(t term.Term) (*newton.Series, bool) {
	if a, ok := t.(*term.Application); ok {
		if l, ok := a.Of.(leaf); ok {
			return l.Series, true
		}
	}
	return nil, false
}

func (s named) term() term.Term {
	if f, ok := s.Frac(); ok {
		return term.FromFrac(f)
	}
	return term.Apply(leaf{s})
}

func (l leaf) Key() string            { return "series " + l.Formula().String() }
func (l leaf) Parameters() []string   { return l.Vars() }
func (l leaf) Format([]string) string { return l.name }

func (l leaf) At(context.Context, []int) (*poly.Frac, error) {
	return nil, limit.Undecided("%s is a series that is not a rational function", l.name)
}

// Coefficient returns that of x^at in t. Where x occurs, t must be made of sums,
// products and branches of fixed series and of their powers with linear exponents.
func Coefficient(ctx context.Context, t term.Term, x string, at term.Term) (_ term.Term, err error) {
	defer abort.Catch(&err)
	e := extraction{ctx, x}
	return e.coefficient([]factor{{t, poly.Int(1)}}, product{at: at}), nil
}

type extraction struct {
	ctx context.Context
	x   string
}

// A factor is a term raised to a linear polynomial in the indices.
type factor struct {
	base     term.Term
	exponent *poly.Poly
}

// holdsX is true of any recursion, whose variables are not known while it is being defined.
func (e extraction) holdsX(t term.Term) bool {
	return slices.Contains(term.ParametersBy(t, func(f term.Function) []string {
		if _, ok := f.(*sequence.Recursion); ok {
			return []string{e.x}
		}
		return f.Parameters()
	}), e.x)
}

// coefficient takes the factors apart, one at a time, into the product.
func (e extraction) coefficient(factors []factor, p product) term.Term {
	abort.Poll(e.ctx)
	if len(factors) == 0 {
		return e.ofProduct(p)
	}
	f := factors[0]
	with := func(bases ...term.Term) term.Term {
		rest := slices.Clone(factors[1:])
		for _, base := range bases {
			rest = append(rest, factor{base, f.exponent})
		}
		return e.coefficient(rest, p)
	}
	if !e.holdsX(f.base) {
		p = p.scaled(e.pow(f.base, f.exponent))
		return with()
	}
	if s, ok := e.series(f.base); ok {
		p = e.include(p, s, f.exponent)
		return with()
	}
	isPlain := f.exponent.Equal(poly.Int(1))
	switch t := f.base.(type) {
	case *term.Multiplication:
		return with(t.Factors...)
	case *term.Power:
		f.exponent = f.exponent.Mul(poly.Int(int64(t.Exponent)))
		return with(t.Base)
	case *term.Exponential:
		if base, exponent, ok := e.integral(t); ok && isIntegerForm(exponent.Mul(f.exponent)) {
			f.exponent = f.exponent.Mul(exponent)
			return with(base)
		}
	case *term.Rational:
		if terms, ok := e.separate(t); ok && (isPlain || len(terms) == 1) {
			var all []term.Term
			for _, pair := range terms {
				all = append(all, with(pair[:]...))
			}
			return abort.Must(term.Add(e.ctx, all...))
		}
	case *term.Addition:
		if isPlain {
			return abort.Must(term.Rebuild(e.ctx, t, func(part term.Term) term.Term { return with(part) }))
		}
	case *term.Application:
		if isPlain && p.inner == nil {
			p.inner = t
			return with()
		}
	case *term.Branch:
		if isPlain && !e.holdsX(t.Test) {
			return term.If(t.Test, t.Is, with(t.Then), with(t.Else))
		}
	case *term.Sum:
		if isPlain && t.High != nil { // under a name that the other factors cannot hold
			k := term.IndexName(term.Display(t.Index), -2-p.sums)
			p.sums++
			return term.NewSum(k, t.Low, t.High, with(abort.Must(term.Subst(e.ctx, t.Body, map[string]*poly.Poly{t.Index: poly.Var(k)}))))
		}
	}
	abort.Undecided("no method gives the coefficients of %s", f.base)
	return nil
}

func (e extraction) pow(base term.Term, exponent *poly.Poly) term.Term {
	return abort.Must(term.Pow(e.ctx, base, term.FromPoly(exponent)))
}

// integral writes a power with an integer form as its exponent, taking a root of a series that starts with 1.
func (e extraction) integral(t *term.Exponential) (base term.Term, exponent *poly.Poly, ok bool) {
	if exponent, ok = term.AsPoly(t.Exponent); !ok || isIntegerForm(exponent) {
		return t.Base, exponent, ok
	}
	content, _ := exponent.Primitive()
	exponent = exponent.Scale(new(big.Rat).SetInt(content.Denom()))
	s, ok := e.series(t.Base)
	if !ok || !isIntegerForm(exponent) || !abort.Must(s.Leading(e.ctx)).Equal(poly.Int(1).Frac()) {
		return nil, nil, false
	}
	index, _ := new(big.Float).SetInt(content.Denom()).Float64()
	abort.If(limit.Degree.Check(e.ctx, index, "this root"))
	root := named{abort.Must(s.NthRoot(e.ctx, int(index))), fmt.Sprintf("(%s)^(1/%v)", s.name, content.Denom())}
	return root.term(), exponent, true
}

// isIntegerForm reports whether p is linear in the indices, with integer coefficients.
func isIntegerForm(p *poly.Poly) bool {
	return p.TotalDegree() <= 1 && polycoeff.AreIntegers(p) && !term.HasParameter(p)
}

// series returns t if it is one fixed series.
func (e extraction) series(t term.Term) (s named, ok bool) {
	switch t := t.(type) {
	case *term.Rational:
		return named{newton.FromFrac(t.Value), t.String()}, len(term.Indices(t)) == 0
	case *term.Application:
		l, ok := t.Of.(leaf)
		return l.named, ok
	}
	return s, false
}

// separate writes t as a sum of products of a part without x and a part without indices.
func (e extraction) separate(t *term.Rational) (terms [][2]term.Term, ok bool) {
	if slices.ContainsFunc(t.Divisors, func(d *poly.Poly) bool { return d.Has(e.x) && !e.splits(d) }) {
		return nil, false
	}
	below := e.content(t.Value.Den())
	inX, _ := t.Value.Den().Div(below)
	var divisors []*poly.Poly
	for _, d := range t.Divisors {
		divisors = append(divisors, e.content(d))
	}
	common := e.content(t.Value.Num())
	num, _ := t.Value.Num().Div(common)
	pair := func(free, fixed *poly.Poly) [2]term.Term {
		return [2]term.Term{
			&term.Rational{Value: abort.Must(poly.NewFrac(e.ctx, free.Mul(common), below)), Divisors: divisors},
			term.FromFrac(abort.Must(poly.NewFrac(e.ctx, fixed, inX))),
		}
	}
	if !term.HasIndex(num) {
		return append(terms, pair(poly.Int(1), num)), true
	}
	for power, c := range num.Coeffs(e.x) {
		if !c.IsZero() {
			terms = append(terms, pair(c, poly.Var(e.x).Pow(power)))
		}
	}
	return terms, true
}

// content returns the factor of p that is free of x.
func (e extraction) content(p *poly.Poly) *poly.Poly {
	return abort.Must(polycoeff.FactorWithout(e.ctx, p, e.x))
}

// splits reports whether no factor of p holds both x and an index.
func (e extraction) splits(p *poly.Poly) bool {
	rest, _ := p.Div(e.content(p))
	return !term.HasIndex(rest)
}
