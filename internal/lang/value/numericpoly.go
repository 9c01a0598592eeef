package value

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A NumericPoly is a polynomial with a coefficient that roots of rationals
// cannot write, such as x - pi. Its monomials differ, and one is not 1.
type NumericPoly struct {
	Terms     []NumericTerm
	signature Signature
}

// A NumericTerm is a number times a monomial.
type NumericTerm struct {
	Monomial *poly.Poly
	Coeff    Value
}

var errBeyondSurds = limit.Undecided("no method applies here to coefficients that are not written with roots of rationals")

func (NumericPoly) Kind() string                             { return "a polynomial with irrational coefficients" }
func (NumericPoly) Surd(context.Context) (surd.Value, error) { return nil, errBeyondSurds }
func (p NumericPoly) Signature() Signature                   { return p.signature }
func (p NumericPoly) Signed(s Signature) Value               { return NumericPoly{p.Terms, s} }

func (p NumericPoly) Vars() []string {
	var vars []string
	for _, t := range p.Terms {
		vars = union(vars, t.Monomial.Vars())
	}
	return slices.Sorted(slices.Values(vars))
}

// NumericTerms splits a polynomial with any numbers as coefficients.
func NumericTerms(v Value) (terms []NumericTerm, ok bool) {
	if IsNumber(v) {
		return []NumericTerm{{poly.Int(1), v}}, true
	}
	if p, ok := v.(NumericPoly); ok {
		return p.Terms, true
	}
	f, ok := v.(Formula)
	for _, part := range f.surd {
		frac, rational := part.Series.Frac()
		p, polynomial := frac.Poly()
		if !rational || !polynomial || len(part.Radical.Radicand().Vars()) > 0 {
			return nil, false
		}
		for t := range p.Terms() {
			coeff := part.Radical.Value()
			coeff[0].Series = newton.FromPoly(poly.Const(t.Coeff))
			terms = append(terms, NumericTerm{MonomialOf(p, t), FromSurd(coeff)})
		}
	}
	return terms, ok
}

func inNumericPolys(ctx context.Context, op Op, a, b Value) (Value, bool, error) {
	s, first := NumericTerms(a)
	t, second := NumericTerms(b)
	if !first || !second || op == Over && !IsNumber(b) {
		return nil, false, nil
	}
	var err error
	if op == Over {
		t[0].Coeff, err = Div(ctx, FromInt(1), b)
	}
	terms := slices.Concat(s, t)
	if op != Plus && err == nil {
		terms, err = multiplyTerms(ctx, s, t)
	}
	if err != nil {
		return nil, true, err
	}
	result, err := collect(ctx, terms)
	return result, true, err
}

// collect adds like terms, and returns the simplest kind of value that holds the sum.
func collect(ctx context.Context, terms []NumericTerm) (Value, error) {
	var sum []NumericTerm
	places := map[string]int{}
	for _, t := range terms {
		key := t.Monomial.String()
		i, seen := places[key]
		if !seen {
			places[key], sum = len(sum), append(sum, t)
			continue
		}
		var err error
		if sum[i].Coeff, err = Add(ctx, sum[i].Coeff, t.Coeff); err != nil {
			return nil, err
		}
	}
	sum = slices.DeleteFunc(sum, func(t NumericTerm) bool { return isZeroRatio(t.Coeff) })
	if len(sum) == 1 && sum[0].Monomial.TotalDegree() == 0 {
		return sum[0].Coeff, nil
	}
	if slices.ContainsFunc(sum, func(t NumericTerm) bool { return Is[Numeric](t.Coeff) }) {
		slices.SortStableFunc(sum, func(a, b NumericTerm) int { return b.Monomial.TotalDegree() - a.Monomial.TotalDegree() })
		return NumericPoly{Terms: sum}, ctx.Err()
	}
	return NumericPoly{Terms: sum}.linear(ctx, func(monomial *poly.Poly) (Value, error) { return FromPoly(monomial), nil })
}

// linear applies a linear map, given what it does to each monomial.
func (p NumericPoly) linear(ctx context.Context, at func(monomial *poly.Poly) (Value, error)) (Value, error) {
	products := make([]Value, len(p.Terms))
	for i, t := range p.Terms {
		factor, err := at(t.Monomial)
		if err != nil {
			return nil, err
		}
		if products[i], err = Mul(ctx, t.Coeff, factor); err != nil {
			return nil, err
		}
	}
	return Sum(ctx, products)
}

func (p NumericPoly) Substitute(ctx context.Context, images Images) (Value, error) {
	return p.linear(ctx, func(monomial *poly.Poly) (Value, error) { return evaluatePoly(ctx, monomial, images) })
}

func (p NumericPoly) Diff(ctx context.Context, v string) (Value, error) {
	return p.linear(ctx, func(monomial *poly.Poly) (Value, error) { return FromPoly(monomial.Diff(v)), nil })
}

func (p NumericPoly) Coefficient(ctx context.Context, vars []string, exps []int) (Value, error) {
	return p.linear(ctx, func(monomial *poly.Poly) (Value, error) { return Coefficient(ctx, FromPoly(monomial), vars, exps) })
}

// IsZero looks at each coefficient, since one such as (pi+1)^2 - pi^2 - 2pi - 1 may hide a zero.
func (p NumericPoly) IsZero(ctx context.Context) (bool, error) {
	var open error
	for _, t := range p.Terms {
		zero, err := IsZero(ctx, t.Coeff)
		if !zero && err == nil {
			return false, nil
		}
		open = cmp.Or(open, err)
	}
	return open == nil, open
}

func multiplyTerms(ctx context.Context, a, b []NumericTerm) ([]NumericTerm, error) {
	// An algebraic number takes some kilobytes.
	if err := limit.CheckBits(ctx, float64(len(a))*float64(len(b))*(1<<15), "this product"); err != nil {
		return nil, err
	}
	var product []NumericTerm
	for _, s := range a {
		for _, t := range b {
			monomial, err := poly.CheckedMul(ctx, s.Monomial, t.Monomial)
			if err != nil {
				return nil, err
			}
			coeff, err := Mul(ctx, s.Coeff, t.Coeff)
			if err != nil {
				return nil, err
			}
			product = append(product, NumericTerm{monomial, coeff})
		}
	}
	return product, nil
}

func (p NumericPoly) Neg() Value {
	terms := slices.Clone(p.Terms)
	for i, t := range terms {
		terms[i].Coeff, _ = Neg(t.Coeff) // every number has a negative
	}
	return NumericPoly{Terms: terms}
}

func (p NumericPoly) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	if !exponent.IsInt() || exponent.Sign() < 0 {
		return nil, errBeyondSurds
	}
	n, err := AsCount(ctx, FromRat(exponent))
	if err != nil {
		return nil, err
	}
	return Product(ctx, slices.Repeat([]Value{p}, n))
}

func (p NumericPoly) Print(printer Printer) (string, error) {
	texts := make([]string, len(p.Terms))
	for i, t := range p.Terms {
		coeff, err := t.Coeff.Print(printer)
		if err != nil {
			return "", err
		}
		if strings.Contains(coeff, " ") {
			coeff = "(" + coeff + ")"
		}
		switch {
		case t.Monomial.TotalDegree() == 0:
			texts[i] = coeff
		case coeff == "1" || coeff == "-1":
			texts[i] = strings.TrimSuffix(coeff, "1") + t.Monomial.String()
		default:
			texts[i] = coeff + "*" + t.Monomial.String()
		}
	}
	return joinTerms(texts), nil
}
