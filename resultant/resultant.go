// Package resultant eliminates variables from polynomial equations over Q:
// resultants, discriminants, systems of equations, linear systems over rational
// functions, and symmetric functions of the roots of a polynomial.
//
// Every result is exact. Work that would exceed the limits in the context, or
// that is cancelled, ends with an error and no result.
package resultant

import (
	"context"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Resultant returns the determinant of the Sylvester matrix of p and q as
// polynomials in v: lc(p)^deg(q) times the product of q over the roots of p.
// It is 0 if p or q is 0, and otherwise 1 if both are free of v.
func Resultant(ctx context.Context, p, q *poly.Poly, v string) (*poly.Poly, error) {
	if p.IsZero() || q.IsZero() {
		return zero, nil
	}
	if err := limit.Terms.Check(ctx, float64(max(p.Degree(v), q.Degree(v))), "the degree in "+v); err != nil {
		return nil, err
	}
	r := newRing(ctx)
	return r.finish(r.resultant(p.Coeffs(v), q.Coeffs(v)))
}

// Discriminant returns (-1)^(n(n-1)/2) res(p, p')/lc(p) for p of degree n in v,
// which is b^2 - 4ac for a quadratic and 1 for a linear p. It is 0 if p is free of v.
func Discriminant(ctx context.Context, p *poly.Poly, v string) (*poly.Poly, error) {
	res, err := Resultant(ctx, p, p.Diff(v), v)
	if err != nil || res.IsZero() {
		return res, err
	}
	r := newRing(ctx)
	return r.finish(signed(r.div(res, p.Lead(v)), p.Degree(v)/2))
}

// resultant removes what structure it can before the general methods.
func (r *ring) resultant(p, q coeffs) *poly.Poly {
	m, n := p.degree(), q.degree()
	switch {
	case r.err != nil || m < 0 || n < 0:
		return zero
	case m < n:
		return signed(r.resultant(q, p), m&n)
	case n == 0:
		return r.pow(q[0], m)
	case n == 1:
		return r.atRoot(p, q)
	}
	// The resultant is multiplicative, and res(v, q) = q(0).
	if k := p.valuation(); k > 0 {
		return r.mul(r.pow(q[0], k), r.resultant(p[k:], q))
	}
	if k := q.valuation(); k > 0 {
		return signed(r.mul(r.pow(p[0], k), r.resultant(p, q[k:])), m&k)
	}
	// If both are polynomials in v^k, each of their roots in v^k counts k times.
	stepP, stepQ := p.step(), q.step()
	if k := integer.SmallGCD(stepP, stepQ); k > 1 {
		return r.pow(r.resultant(p.section(0, k), q.section(0, k)), k)
	}
	// If one is, its roots come in sets w*root with w^k = 1.
	for _, k := range []int{2, 3} {
		if stepP%k == 0 {
			return r.resultant(p.section(0, k), r.norm(q, k))
		}
		if stepQ%k == 0 {
			return signed(r.resultant(q.section(0, k), r.norm(p, k)), m&n)
		}
	}
	return r.general(p, q)
}

// atRoot returns res(p, q) for a linear q, by Horner's rule without fractions.
func (r *ring) atRoot(p, q coeffs) *poly.Poly {
	last := p.degree()
	value, scale, minusLead := p[last], one, q[1].Neg()
	for k := last - 1; k >= 0; k-- {
		if k > 0 && p[k].IsZero() {
			continue
		}
		scale = r.mul(scale, r.pow(minusLead, last-k))
		value, last = r.mul(value, r.pow(q[0], last-k)).Add(r.mul(p[k], scale)), k
	}
	return value
}

// norm returns the product of p(w*v) over w^k = 1 as a polynomial in v^k, for k = 2 or 3.
func (r *ring) norm(p coeffs, k int) coeffs {
	a, b := p.section(0, k), p.section(1, k)
	if k == 2 {
		return r.product(a, a).add(r.product(b, b).neg().shift(1))
	}
	c := p.section(2, k)
	cube := func(a coeffs) coeffs { return r.product(r.product(a, a), a) }
	mixed := r.scale(r.product(r.product(a, b), c), poly.Int(-3))
	return cube(a).add(cube(b).add(mixed).shift(1)).add(cube(c).shift(2))
}

const (
	// planCutoff is the work, in nanoseconds, that a sparse method may do before
	// the cost of interpolation is even estimated.
	planCutoff = 50_000
	// sparseShare is the part of that cost that a sparse method may then use.
	sparseShare = 0.25
	// denseCutoff is the degree above which dense input is interpolated at once.
	denseCutoff = 4
)

// general needs deg p >= deg q >= 1 and nonzero constant terms. The cost of
// interpolation is known in advance, while that of a sparse method depends on
// how many terms turn up. So the latter goes first, on a budget.
func (r *ring) general(p, q coeffs) *poly.Poly {
	if res, ok := r.sparseWithin(p, q, planCutoff); ok {
		return res
	}
	unitP, intP := p.integral()
	unitQ, intQ := q.integral()
	plan := newInterpolation(intP, intQ)
	budget, dense := sparseShare*plan.cost(), isDense(plan.p) && isDense(plan.q)
	if err := plan.checkSize(r.ctx); err != nil {
		if dense {
			return r.keep(nil, err)
		}
		budget = math.Inf(1)
	} else if dense && q.degree() > denseCutoff && plan.points > 1 {
		budget = 0
	}
	if budget > planCutoff {
		if res, ok := r.sparseWithin(p, q, budget); ok {
			return res
		}
	}
	res := r.keep(plan.run(r.ctx))
	return r.mul(res, r.mul(r.pow(unitP, q.degree()), r.pow(unitQ, p.degree())))
}

// sparseWithin reports false if the budget ran out, or if a limit was reached
// that interpolation may stay within.
func (r *ring) sparseWithin(p, q coeffs, budget float64) (*poly.Poly, bool) {
	trial := &ring{ctx: r.ctx, budget: budget}
	var res *poly.Poly
	if preferMinors(p, q) {
		res = trial.bezout(p, q)
	} else {
		res = trial.subresultant(p, q)
	}
	if trial.err != nil && !math.IsInf(budget, 1) {
		return nil, false
	}
	return r.keep(res, trial.err), true
}

// integral splits p into a rational constant and coefficients with integer terms.
func (p coeffs) integral() (*poly.Poly, coeffs) {
	content := polycoeff.Content(p...)
	inverse := new(big.Rat).Inv(content)
	return poly.Const(content), p.apply(func(c *poly.Poly) *poly.Poly { return c.Scale(inverse) })
}
