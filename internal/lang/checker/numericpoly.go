package checker

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A numericPoly is a polynomial with a coefficient that roots of rationals
// cannot write, such as x - pi. Its monomials differ, and one is not 1. It can
// be added, multiplied, compared and substituted in.
type numericPoly struct{ terms []numericTerm }

type numericTerm struct {
	monomial *poly.Poly
	coeff    value // a number
}

func (numericPoly) kind() string { return "a polynomial with irrational coefficients" }

var errBeyondSurds = limit.Undecided("no method applies here to coefficients that are not written with roots of rationals")

// numericTerms splits a polynomial with any numbers as coefficients.
func numericTerms(v value) (terms []numericTerm, ok bool) {
	if isNumber(v) {
		return []numericTerm{{poly.Int(1), v}}, true
	}
	if p, ok := v.(numericPoly); ok {
		return p.terms, true
	}
	f, ok := v.(formula)
	for _, part := range f.surd {
		frac, rational := part.Series.Frac()
		p, polynomial := frac.Poly()
		if !rational || !polynomial || len(part.Radical.Radicand().Vars()) > 0 {
			return nil, false
		}
		for t := range p.Terms() {
			coeff := part.Radical.Value()
			coeff[0].Series = newton.FromPoly(poly.Const(t.Coeff))
			terms = append(terms, numericTerm{monomialOf(p, t), fromSurd(coeff)})
		}
	}
	return terms, ok
}

// fromNumericTerms adds like terms, and returns the simplest kind of value that holds the sum.
func fromNumericTerms(ctx context.Context, terms []numericTerm) (value, error) {
	var sum []numericTerm
	places := map[string]int{}
	for _, t := range terms {
		key := t.monomial.String()
		i, seen := places[key]
		if !seen {
			places[key], sum = len(sum), append(sum, t)
			continue
		}
		var err error
		if sum[i].coeff, err = add(ctx, sum[i].coeff, t.coeff); err != nil {
			return nil, err
		}
	}
	sum = slices.DeleteFunc(sum, func(t numericTerm) bool {
		r, ok := t.coeff.(ratio)
		return ok && r.rat.Sign() == 0
	})
	if len(sum) == 1 && sum[0].monomial.TotalDegree() == 0 {
		return sum[0].coeff, nil
	}
	if slices.ContainsFunc(sum, func(t numericTerm) bool { return isNumeric(t.coeff) }) {
		slices.SortStableFunc(sum, func(a, b numericTerm) int { return b.monomial.TotalDegree() - a.monomial.TotalDegree() })
		return numericPoly{sum}, ctx.Err()
	}
	return numericPoly{sum}.evaluate(ctx, func(monomial *poly.Poly) (value, error) { return fromPoly(monomial), nil })
}

// evaluate returns the sum with a value for each monomial.
func (p numericPoly) evaluate(ctx context.Context, at func(monomial *poly.Poly) (value, error)) (value, error) {
	products := make([]value, len(p.terms))
	for i, t := range p.terms {
		factor, err := at(t.monomial)
		if err != nil {
			return nil, err
		}
		if products[i], err = multiply(ctx, t.coeff, factor); err != nil {
			return nil, err
		}
	}
	return fold(ctx, products, 0, add)
}

func addTerms(_ context.Context, a, b []numericTerm) ([]numericTerm, error) {
	return slices.Concat(a, b), nil
}

func multiplyTerms(ctx context.Context, a, b []numericTerm) ([]numericTerm, error) {
	// An algebraic number takes some kilobytes.
	if err := limit.CheckBits(ctx, float64(len(a))*float64(len(b))*(1<<15), "this product"); err != nil {
		return nil, err
	}
	var product []numericTerm
	for _, s := range a {
		for _, t := range b {
			monomial, err := poly.CheckedMul(ctx, s.monomial, t.monomial)
			if err != nil {
				return nil, err
			}
			coeff, err := multiply(ctx, s.coeff, t.coeff)
			if err != nil {
				return nil, err
			}
			product = append(product, numericTerm{monomial, coeff})
		}
	}
	return product, nil
}

func divideTerms(ctx context.Context, a, b []numericTerm) ([]numericTerm, error) {
	if len(b) != 1 || b[0].monomial.TotalDegree() > 0 {
		return nil, errBeyondSurds
	}
	inverse, err := divide(ctx, fromInt(1), b[0].coeff)
	if err != nil {
		return nil, err
	}
	return multiplyTerms(ctx, a, []numericTerm{{b[0].monomial, inverse}})
}

func (p numericPoly) negate() numericPoly {
	terms := slices.Clone(p.terms)
	for i, t := range terms {
		terms[i].coeff, _ = negate(t.coeff) // every number has a negative
	}
	return numericPoly{terms}
}

func (p numericPoly) power(ctx context.Context, exponent *big.Rat) (value, error) {
	if !exponent.IsInt() || exponent.Sign() < 0 {
		return nil, errBeyondSurds
	}
	n, err := asCount(ctx, ratio{exponent})
	if err != nil {
		return nil, err
	}
	return fold(ctx, slices.Repeat([]value{p}, n), 1, multiply)
}

// vanishes decides p = 0. A coefficient such as (pi+1)^2 - pi^2 - 2pi - 1 may hide a zero.
func (e *evaluator) vanishes(p numericPoly) (outcome, error) {
	return e.every(len(p.terms), func(i int) (outcome, error) {
		t := p.terms[i]
		o, err := e.equalNumbers(t.coeff, fromInt(0))
		return decided(o.holds, func() string {
			return fmt.Sprintf("at %s the difference has %s", monomialName(t.monomial), e.show(t.coeff))
		}), err
	})
}

func (p printer) numericPoly(v numericPoly) (string, error) {
	texts := make([]string, len(v.terms))
	for i, t := range v.terms {
		coeff, err := p.print(t.coeff)
		if err != nil {
			return "", err
		}
		if strings.Contains(coeff, " ") {
			coeff = "(" + coeff + ")"
		}
		switch {
		case t.monomial.TotalDegree() == 0:
			texts[i] = coeff
		case coeff == "1" || coeff == "-1":
			texts[i] = strings.TrimSuffix(coeff, "1") + t.monomial.String()
		default:
			texts[i] = coeff + "*" + t.monomial.String()
		}
	}
	return joinTerms(texts), nil
}
