package surd

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// spare is a variable that no value holds.
const spare = "?spare"

// MinPoly returns the irreducible polynomial over Z, in y and the variables of
// v, that vanishes at y = v.
func (v Value) MinPoly(ctx context.Context, y string) (*poly.Poly, error) {
	if s, ok := v.Series(); ok {
		return s.MinPoly(ctx, y)
	}
	if slices.Contains(v.Vars(), y) {
		return nil, fmt.Errorf("the series depends on %s, so its minimal polynomial needs another variable", y)
	}
	// The roots of p are sums of a conjugate of each term so far.
	p := poly.Var(y)
	for _, t := range v {
		power, err := Value{t}.Pow(ctx, t.Radical.Index)
		if err != nil {
			return nil, err
		}
		rational, _ := power.Series()
		q, err := rational.MinPoly(ctx, spare)
		if err != nil {
			return nil, err
		}
		q = q.Subst(map[string]*poly.Poly{spare: poly.Var(spare).Pow(t.Radical.Index)})
		if err := limit.Degree.Check(ctx, float64(p.Degree(y))*float64(q.Degree(spare)), "the equation of this series"); err != nil {
			return nil, err
		}
		if p, err = resultant.Resultant(ctx, q, p.Subst(map[string]*poly.Poly{y: poly.Var(y).Sub(poly.Var(spare))}), spare); err != nil {
			return nil, err
		}
	}
	factorization, err := poly.Factorize(ctx, p)
	if err != nil {
		return nil, err
	}
	for _, f := range factorization.Factors {
		if zero, err := v.isRootOf(ctx, f.Poly, y); zero || err != nil {
			return f.Poly, err
		}
	}
	return nil, errors.New("the series is not a root of its equation")
}

func (v Value) isRootOf(ctx context.Context, p *poly.Poly, y string) (bool, error) {
	var sum Value
	var err error
	for _, coeff := range slices.Backward(p.Coeffs(y)) {
		if sum, err = sum.Mul(ctx, v); err != nil {
			return false, err
		}
		if sum, err = sum.Add(ctx, Of(newton.FromPoly(coeff))); err != nil {
			return false, err
		}
	}
	sum, err = sum.Trim(ctx)
	return err == nil && len(sum) == 0, err
}
