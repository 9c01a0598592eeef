package surd

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// ErrNested says that a root of a sum of different radicals was asked for.
var ErrNested = limit.Undecided("no method takes a root of a series whose coefficients mix different irrational numbers")

// Root returns the n-th root of v whose leading coefficient is positive.
func (v Value) Root(ctx context.Context, n int) (Value, error) {
	v, err := v.Trim(ctx)
	if err != nil || len(v) == 0 {
		return nil, err
	}
	if len(v) == 2 && n%2 == 0 {
		if v, err = v.denest(ctx); err != nil || n == 2 {
			return v, err
		}
		return v.Root(ctx, n/2)
	}
	if len(v) == 2 {
		return v.binomialRoot(ctx, n)
	}
	if len(v) > 1 {
		return nil, ErrNested
	}
	old, s := v[0].Radical, v[0].Series
	if err := limit.Degree.Check(ctx, float64(n)*float64(old.Index), "the index of this root"); err != nil {
		return nil, err
	}
	lead, err := s.Leading(ctx)
	if err != nil {
		return nil, err
	}
	coeff, exps, monomial, err := monomialPart(ctx, lead)
	if err != nil {
		return nil, err
	}
	if s, err = s.Quo(ctx, newton.FromFrac(monomial)); err != nil {
		return nil, err
	}
	if s, err = s.NthRoot(ctx, n); err != nil {
		return nil, err
	}
	root := Of(s)
	for _, r := range []Radical{{coeff, exps, 1}, old} {
		radical, outside, err := newRadical(ctx, r.coeff, r.exps, r.Index*n)
		if err != nil {
			return nil, err
		}
		if root, err = root.Mul(ctx, Value{{radical, newton.FromFrac(outside)}}); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// denest returns the square root of a sum a + b of two terms, where a is the
// larger in size. It is p + b/(2p) with p = sqrt((a + sqrt(a^2 - b^2))/2), and
// p is a value if the sum under its root is one term.
func (v Value) denest(ctx context.Context) (Value, error) {
	for i := range v {
		a, b := v[i:i+1], v[1-i:2-i]
		conjugate, err := a.Add(ctx, b.Neg())
		if err != nil {
			return nil, err
		}
		norm, err := v.Mul(ctx, conjugate)
		if err != nil {
			return nil, err
		}
		if len(norm) != 1 {
			break
		}
		if norm, err = norm.Root(ctx, 2); errors.Is(err, ErrNegative) {
			continue // b is the larger
		} else if err != nil {
			return nil, err
		}
		twice, err := a.Add(ctx, norm)
		if err != nil {
			return nil, err
		}
		if len(twice) != 1 {
			break
		}
		// The root is (twice + b)/sqrt(2*twice).
		divisor, err := twice.Add(ctx, twice)
		if err != nil {
			return nil, err
		}
		if divisor, err = divisor.Root(ctx, 2); err != nil {
			return nil, err
		}
		dividend, err := twice.Add(ctx, b)
		if err != nil {
			return nil, err
		}
		return dividend.Quo(ctx, divisor)
	}
	return nil, ErrNested
}

// binomialRoot returns the n-th root of a sum a + b of two terms as that of a
// times (1 + b/a)^(1/n), if b/a vanishes at the origin.
func (v Value) binomialRoot(ctx context.Context, n int) (Value, error) {
	if len(v.Vars()) == 0 {
		return nil, ErrNested
	}
	binomial, err := newton.FromPoly(poly.Int(1).Add(poly.Var("t"))).NthRoot(ctx, n)
	if err != nil {
		return nil, err
	}
	for i := range v {
		a, b := v[i:i+1], v[1-i:2-i]
		ratio, err := b.Quo(ctx, a)
		if err != nil {
			return nil, err
		}
		factor, err := Compose(ctx, binomial, ratio)
		if limit.IsUndecided(err) && ctx.Err() == nil {
			continue
		} else if err != nil {
			return nil, err
		}
		if a, err = a.Root(ctx, n); err != nil {
			return nil, err
		}
		return a.Mul(ctx, factor)
	}
	return nil, ErrNested
}

// ErrNegative says that a radicand has no principal root.
var ErrNegative = errors.New("a root is the one with a positive leading coefficient, and there is none")

// monomialPart returns the monomial that leaves a leading form with first
// coefficient 1 and no variable as a factor.
func monomialPart(ctx context.Context, lead *poly.Frac) (coeff *big.Rat, exps map[string]int, monomial *poly.Frac, err error) {
	exps = map[string]int{}
	var parts [2]*poly.Poly
	var coeffs [2]*big.Rat
	for i, p := range []*poly.Poly{lead.Num(), lead.Den()} {
		coeffs[i] = firstCoeff(p)
		parts[i] = poly.Const(coeffs[i])
		for _, v := range p.Vars() {
			parts[i] = parts[i].Mul(poly.Var(v).Pow(p.Valuation(v)))
			exps[v] += (1 - 2*i) * p.Valuation(v)
		}
	}
	if coeff = new(big.Rat).Quo(coeffs[0], coeffs[1]); coeff.Sign() < 0 {
		return nil, nil, nil, fmt.Errorf("%w: the radicand begins with %v", ErrNegative, lead)
	}
	monomial, err = poly.NewFrac(ctx, parts[0], parts[1])
	return coeff, exps, monomial, err
}

// firstCoeff returns the coefficient of the first term of the nonzero p.
func firstCoeff(p *poly.Poly) *big.Rat {
	for term := range p.Terms() {
		return term.Coeff
	}
	return nil
}
