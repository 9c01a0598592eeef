package resultant

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/poly"
)

var zero, one = poly.Int(0), poly.Int(1)

var (
	errBudget  = errors.New("the budget for this method is spent")
	errInexact = errors.New("internal error: a division that must be exact is not")
)

// A ring does checked arithmetic and remembers the first error, after which
// every result is zero. This lets the algorithms read as formulas.
type ring struct {
	ctx    context.Context
	budget float64 // estimated nanoseconds left
	err    error
}

func newRing(ctx context.Context) *ring { return &ring{ctx: ctx, budget: math.Inf(1), err: ctx.Err()} }

func (r *ring) finish(p *poly.Poly) (*poly.Poly, error) {
	if r.err != nil {
		return nil, r.err
	}
	return p, nil
}

func (r *ring) keep(p *poly.Poly, err error) *poly.Poly {
	if r.err == nil {
		r.err = err
	}
	if r.err != nil {
		return zero
	}
	return p
}

// spend charges for a product of two polynomials of the given sizes.
func (r *ring) spend(a, b *poly.Poly) bool {
	if r.err == nil && !math.IsInf(r.budget, 1) {
		m, n := float64(a.Bits()/64+1), float64(b.Bits()/64+1)
		r.budget -= 500 + float64(a.Len())*float64(b.Len())*(12+min(m*n, 100*(m+n)))
		if r.budget < 0 {
			r.err = errBudget
		}
	}
	return r.err == nil
}

func (r *ring) mul(a, b *poly.Poly) *poly.Poly {
	switch {
	case a.IsZero() || b.IsZero():
		return zero
	case a == one:
		return b
	case b == one:
		return a
	case !r.spend(a, b):
		return zero
	}
	return r.keep(poly.CheckedMul(r.ctx, a, b))
}

func (r *ring) pow(a *poly.Poly, n int) *poly.Poly {
	switch {
	case n == 0:
		return one
	case n == 1:
		return a
	case !r.spend(a, a):
		return zero
	}
	return r.keep(poly.CheckedPow(r.ctx, a, n))
}

// div returns a/b where theory says that b divides a.
func (r *ring) div(a, b *poly.Poly) *poly.Poly {
	if r.err != nil || a.IsZero() || b == one {
		return r.keep(a, nil)
	}
	quo, exact, err := poly.CheckedDiv(r.ctx, a, b)
	if !exact {
		return r.keep(nil, cmp.Or(err, errInexact))
	}
	r.spend(quo, b)
	return quo
}

// signed returns (-1)^k * p.
func signed(p *poly.Poly, k int) *poly.Poly {
	if k&1 == 1 {
		return p.Neg()
	}
	return p
}

// coeffs is a polynomial in the variable being eliminated, lowest power first,
// without trailing zeros.
type coeffs []*poly.Poly

func (p coeffs) degree() int      { return len(p) - 1 }
func (p coeffs) lead() *poly.Poly { return p.at(p.degree()) }
func (p coeffs) neg() coeffs      { return p.apply((*poly.Poly).Neg) }

func (p coeffs) at(k int) *poly.Poly {
	if k < 0 || k >= len(p) {
		return zero
	}
	return p[k]
}

func (p coeffs) valuation() int {
	return slices.IndexFunc(p, func(c *poly.Poly) bool { return !c.IsZero() })
}

// step returns the gcd of the exponents that occur.
func (p coeffs) step() int {
	step := 0
	for k, c := range p {
		if !c.IsZero() {
			step = integer.SmallGCD(step, k)
		}
	}
	return step
}

// tabulate returns the polynomial with the n coefficients entry(k).
func tabulate(n int, entry func(k int) *poly.Poly) coeffs {
	p := make(coeffs, n)
	for k := range p {
		p[k] = entry(k)
	}
	for len(p) > 0 && p.lead().IsZero() {
		p = p[:len(p)-1]
	}
	return p
}

func (p coeffs) apply(f func(*poly.Poly) *poly.Poly) coeffs {
	return tabulate(len(p), func(k int) *poly.Poly { return f(p[k]) })
}

func (p coeffs) add(q coeffs) coeffs {
	return tabulate(max(len(p), len(q)), func(k int) *poly.Poly { return p.at(k).Add(q.at(k)) })
}

func (p coeffs) shift(n int) coeffs {
	return tabulate(len(p)+n, func(k int) *poly.Poly { return p.at(k - n) })
}

// below returns the terms of degree below n.
func (p coeffs) below(n int) coeffs { return tabulate(n, p.at) }

// section returns the coefficients first, first+step, first+2*step and so on.
func (p coeffs) section(first, step int) coeffs {
	return tabulate(len(p)/step+1, func(k int) *poly.Poly { return p.at(first + k*step) })
}

func (r *ring) scale(p coeffs, c *poly.Poly) coeffs {
	return p.apply(func(a *poly.Poly) *poly.Poly { return r.mul(a, c) })
}

func (r *ring) unscale(p coeffs, c *poly.Poly) coeffs {
	return p.apply(func(a *poly.Poly) *poly.Poly { return r.div(a, c) })
}

func (r *ring) product(p, q coeffs) coeffs {
	parts := make([][]*poly.Poly, len(p)+len(q))
	for i, a := range p {
		if a.IsZero() || r.err != nil {
			continue
		}
		for j, b := range q {
			if !b.IsZero() {
				parts[i+j] = append(parts[i+j], r.mul(a, b))
			}
		}
	}
	return tabulate(len(parts), func(k int) *poly.Poly { return poly.Sum(parts[k]...) })
}
