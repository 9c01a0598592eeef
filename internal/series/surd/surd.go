// Package surd extends the series over Q by roots of positive rationals and of
// monomials, so that sqrt(2 - 8x)/sqrt(2) and sqrt(x)*sqrt(x + x^2) have values.
//
// A value is a sum of radicals times series. Real radicals whose ratios are
// irrational are linearly independent (Besicovitch, Mordell), and so are
// monomials whose exponents differ by fractions. A value is therefore zero
// exactly when each of its series is.
package surd

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Term is a radical times a series.
type Term struct {
	Radical Radical
	Series  *newton.Series
}

// A Value is a sum of terms whose radicals have irrational ratios. It is never changed.
type Value []Term

// Of returns a series as a value.
func Of(s *newton.Series) Value { return Value{{one, s}} }

// Constant returns a rational as a value.
func Constant(r *big.Rat) Value { return Of(newton.FromPoly(poly.Const(r))) }

// Series returns v as a series over Q, if it is written without radicals.
func (v Value) Series() (*newton.Series, bool) {
	if len(v) == 0 {
		return newton.FromPoly(poly.Int(0)), true
	}
	return v[0].Series, len(v) == 1 && v[0].Radical.Index == 1
}

// Vars lists the variables that v is written with.
func (v Value) Vars() []string {
	var vars []string
	for _, t := range v {
		vars = slices.Concat(vars, t.Series.Vars(), t.Radical.Radicand().Vars())
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// Neg returns -v.
func (v Value) Neg() Value {
	negated := make(Value, len(v))
	for i, t := range v {
		negated[i] = Term{t.Radical, t.Series.Neg()}
	}
	return negated
}

// Add returns v + w.
func (v Value) Add(ctx context.Context, w Value) (Value, error) {
	sum := slices.Clone(v)
	for _, t := range w {
		i, ratio, err := sum.find(ctx, t.Radical)
		if err != nil {
			return nil, err
		}
		if ratio == nil {
			sum = append(sum, t)
			continue
		}
		s, err := scaled(ctx, t.Series, ratio)
		if err != nil {
			return nil, err
		}
		if sum[i].Series, err = sum[i].Series.Add(ctx, s); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Series.Formula().IsZero() }), nil
}

// find returns the term whose radical times ratio is r; ratio is nil if there is none.
func (v Value) find(ctx context.Context, r Radical) (i int, ratio *poly.Frac, err error) {
	for i, t := range v {
		if ratio, err := r.over(ctx, t.Radical); ratio != nil || err != nil {
			return i, ratio, err
		}
	}
	return 0, nil, nil
}

func scaled(ctx context.Context, s *newton.Series, by *poly.Frac) (*newton.Series, error) {
	if by.Equal(poly.Int(1).Frac()) {
		return s, nil
	}
	return s.Mul(ctx, newton.FromFrac(by))
}

// Mul returns v * w.
func (v Value) Mul(ctx context.Context, w Value) (Value, error) {
	var product Value
	for _, a := range v {
		for _, b := range w {
			radical, outside, err := a.Radical.times(ctx, b.Radical, 1)
			if err != nil {
				return nil, err
			}
			s, err := a.Series.Mul(ctx, b.Series)
			if err != nil {
				return nil, err
			}
			if s, err = scaled(ctx, s, outside); err != nil {
				return nil, err
			}
			if product, err = product.Add(ctx, Value{{radical, s}}); err != nil {
				return nil, err
			}
		}
	}
	return product, nil
}

// Trim drops the terms whose series are zero, so that only zero is empty.
func (v Value) Trim(ctx context.Context) (Value, error) {
	var kept Value
	for _, t := range v {
		if zero, err := t.Series.IsZero(ctx); err != nil {
			return nil, err
		} else if !zero {
			kept = append(kept, t)
		}
	}
	return kept, nil
}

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

// Pow returns v^n.
func (v Value) Pow(ctx context.Context, n int) (Value, error) {
	if s, ok := v.Series(); ok {
		s, err := s.Pow(ctx, n)
		return Of(s), err
	}
	power := Constant(big.NewRat(1, 1))
	if n < 0 {
		inverse, err := power.Quo(ctx, v)
		if err != nil {
			return nil, err
		}
		return inverse.Pow(ctx, -n)
	}
	if n == 0 {
		return power, nil
	}
	if err := limit.CheckBits(ctx, 1024*float64(n), "this power"); err != nil {
		return nil, err
	}
	power, err := v.Pow(ctx, n/2)
	if err == nil {
		power, err = power.Mul(ctx, power)
	}
	if err != nil || n%2 == 0 {
		return power, err
	}
	return power.Mul(ctx, v)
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

// Diff returns the derivative of v with respect to the variable x.
func (v Value) Diff(ctx context.Context, x string) (Value, error) {
	var derivative Value
	for _, t := range v {
		s, err := t.Series.Diff(ctx, x)
		if err != nil {
			return nil, err
		}
		terms := Value{{t.Radical, s}}
		if k := t.Radical.exps[x]; k != 0 {
			rate, err := poly.NewFrac(ctx, poly.Const(big.NewRat(int64(k), int64(t.Radical.Index))), poly.Var(x))
			if err != nil {
				return nil, err
			}
			if s, err = scaled(ctx, t.Series, rate); err != nil {
				return nil, err
			}
			terms = append(terms, Term{t.Radical, s})
		}
		if derivative, err = derivative.Add(ctx, terms); err != nil {
			return nil, err
		}
	}
	return derivative, nil
}
