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
