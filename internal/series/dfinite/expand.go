package dfinite

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// Expand returns the terms of total degree below n.
func (a *application) Expand(ctx context.Context, n int) (_ *poly.Poly, err error) {
	defer abort.Catch(&err)
	u := abort.Must(a.argument.Expand(ctx, n))
	count := 1
	if !u.IsZero() {
		count += (n - 1) / u.Order()
	}
	switch {
	case count > directCutoff && u.Len() > 1 && a.f.isExp():
		return expTerms(ctx, u, n), nil
	case count > directCutoff && u.Len() > 1 && a.derivative == 0 && a.f.isPrimitive() && len(a.f.parameters) == 0:
		// By the chain rule, the Euler operator takes f(u) to f'(u) times its image of u.
		slope := abort.Must(a.f.at(ctx, 1, a.argument).Expand(ctx, n-u.Order()))
		return byDegree(mulBelow(ctx, slope, byDegree(u, false), n), true).Add(abort.Must(a.f.start[0].Expand(ctx, 1))), nil
	}
	var coeffs []*poly.Poly
	for j, c := range a.coefficients(ctx, count) {
		coeffs = append(coeffs, abort.Must(c.Expand(ctx, n-j*max(u.Order(), 0))))
	}
	if u.Len() == 1 {
		power := poly.Int(1)
		for j := range coeffs {
			abort.Poll(ctx)
			coeffs[j], power = coeffs[j].Mul(power), power.Mul(u)
		}
		return poly.Sum(coeffs...), nil
	}
	return evaluate(coeffs, u, func(p, q *poly.Poly) *poly.Poly { return mulBelow(ctx, p, q, n) }, (*poly.Poly).Add), nil
}

// directCutoff is the number of terms of a function up to which they are just summed at the argument.
const directCutoff = 8

func mulBelow(ctx context.Context, p, q *poly.Poly, n int) *poly.Poly {
	return abort.Must(poly.CheckedMulTrunc(ctx, p, q, n))
}

// evaluate returns the sum of coeffs[j]*u^j. It is Horner's rule in a power of u
// (Paterson and Stockmeyer), so that few products have two long factors.
func evaluate[T any](coeffs []T, u T, mul, add func(a, b T) T) T {
	step := int(math.Sqrt(float64(len(coeffs))))
	powers := []T{u}
	for len(powers) < step {
		powers = append(powers, mul(powers[len(powers)-1], u))
	}
	var sum T
	for i, chunk := range slices.Backward(slices.Collect(slices.Chunk(coeffs, step))) {
		part := chunk[0]
		for j, c := range chunk[1:] {
			part = add(part, mul(c, powers[j]))
		}
		if (i+1)*step < len(coeffs) {
			part = add(part, mul(sum, powers[step-1]))
		}
		sum = part
	}
	return sum
}

// byDegree is the Euler operator, which multiplies each term by its total degree;
// or its inverse, for p without constant term.
func byDegree(p *poly.Poly, inverse bool) *poly.Poly {
	vars := p.Vars()
	if len(vars) == 1 && !inverse {
		return p.Diff(vars[0]).Mul(poly.Var(vars[0]))
	}
	terms := slices.Collect(p.Terms())
	for i, t := range terms {
		degree := 0
		for _, e := range t.Exps {
			degree += e
		}
		factor := big.NewRat(int64(degree), 1)
		if inverse {
			factor.Inv(factor)
		}
		terms[i].Coeff = factor.Mul(factor, t.Coeff)
	}
	return poly.FromTerms(vars, terms)
}

// expTerms returns exp(u) below degree n by Newton's method: if e is right below
// degree m, then e*(1 + u - log e) is right below 2m.
//
// With T the Euler operator, T(u - log e) = (e*Tu - Te)/e. The bracket vanishes
// below degree m, so the inverse of e is needed only that far.
func expTerms(ctx context.Context, u *poly.Poly, n int) *poly.Poly {
	var precisions []int
	for m := n; m > 1; m = (m + 1) / 2 {
		precisions = append(precisions, m)
	}
	e, inverse, known, slope := poly.Int(1), poly.Int(1), 1, byDegree(u, false)
	for _, m := range slices.Backward(precisions) {
		inverse = inverse.Sub(mulBelow(ctx, inverse, mulBelow(ctx, e, inverse, known).Sub(poly.Int(1)), known))
		defect := mulBelow(ctx, e, slope, m).Sub(byDegree(e, false))
		e, known = e.Add(mulBelow(ctx, e, byDegree(mulBelow(ctx, defect, inverse, m), true), m)), m
	}
	return e
}
