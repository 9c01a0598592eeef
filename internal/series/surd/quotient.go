package surd

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Quo returns v / w.
func (v Value) Quo(ctx context.Context, w Value) (Value, error) {
	if divisor, ok := w.Series(); ok {
		return v.quoSeries(ctx, divisor)
	}
	w, err := w.Trim(ctx)
	if err != nil {
		return nil, err
	}
	if len(w) == 0 {
		return nil, poly.ErrDivisionByZero
	}
	adjugate, norm, err := w.adjugate(ctx)
	if err != nil {
		return nil, err
	}
	if v, err = v.Mul(ctx, adjugate); err != nil {
		return nil, err
	}
	return v.quoSeries(ctx, norm)
}

func (v Value) quoSeries(ctx context.Context, divisor *newton.Series) (Value, error) {
	if len(v) == 0 {
		v = Constant(new(big.Rat))
	}
	quotient := slices.Clone(v)
	for i, t := range v {
		var err error
		if quotient[i].Series, err = t.Series.Quo(ctx, divisor); err != nil {
			return nil, err
		}
	}
	return quotient, nil
}

// maxField bounds the degree of the field of radicals in which a divisor is inverted.
const maxField = 64

// adjugate returns a value whose product with the nonzero v is the series norm.
// It is the Faddeev-LeVerrier recurrence: in a field of degree n every radical
// but 1 has trace 0, so a trace is n times the rational part.
func (v Value) adjugate(ctx context.Context) (adjugate Value, norm *newton.Series, err error) {
	if len(v) == 1 {
		radical, outside, err := one.times(ctx, v[0].Radical, -1)
		return Value{{radical, newton.FromFrac(outside)}}, v[0].Series, err
	}
	n, err := v.fieldDegree(ctx)
	if err != nil {
		return nil, nil, err
	}
	adjugate = Constant(big.NewRat(1, 1))
	for k := 1; ; k++ {
		product, err := v.Mul(ctx, adjugate)
		if err != nil {
			return nil, nil, err
		}
		part := newton.FromPoly(poly.Int(0))
		if i := slices.IndexFunc(product, func(t Term) bool { return t.Radical.Index == 1 }); i >= 0 {
			part = product[i].Series
		}
		if k == n {
			return adjugate, part, nil
		}
		if part, err = scaled(ctx, part, poly.Const(big.NewRat(-int64(n), int64(k))).Frac()); err != nil {
			return nil, nil, err
		}
		if adjugate, err = product.Add(ctx, Of(part)); err != nil {
			return nil, nil, err
		}
	}
}

// fieldDegree counts the radicals, up to rational factors, that those of v generate.
func (v Value) fieldDegree(ctx context.Context) (int, error) {
	basis := Value{{Radical: one}}
	for i := 0; i < len(basis); i++ {
		for _, t := range v {
			radical, _, err := basis[i].Radical.times(ctx, t.Radical, 1)
			if err != nil {
				return 0, err
			}
			if _, ratio, err := basis.find(ctx, radical); err != nil {
				return 0, err
			} else if ratio == nil {
				basis = append(basis, Term{Radical: radical})
			}
		}
		if len(basis) > maxField {
			return 0, limit.Undecided("no method divides by radicals that generate a field of degree over %d", maxField)
		}
	}
	return len(basis), nil
}

// LeadingRatio returns the only rational c for which v may be c*w, or 1 if that is none or any.
func (v Value) LeadingRatio(ctx context.Context, w Value) (*big.Rat, error) {
	for _, t := range w {
		i, ratio, err := v.find(ctx, t.Radical)
		if err != nil {
			return nil, err
		}
		if ratio == nil {
			continue
		}
		divisor, err := scaled(ctx, t.Series, ratio)
		if err != nil {
			return nil, err
		}
		below, err := divisor.Leading(ctx)
		if err != nil {
			return nil, err
		}
		above, err := v[i].Series.Leading(ctx)
		if err != nil {
			return nil, err
		}
		if !above.IsZero() && !below.IsZero() {
			return new(big.Rat).Quo(firstCoeff(above.Num()), firstCoeff(below.Num())), nil
		}
	}
	return big.NewRat(1, 1), nil
}
