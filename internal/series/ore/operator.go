// Package ore is the arithmetic of linear operators with polynomial coefficients,
// written once for shifts and for derivatives. The coefficients are polynomials
// over Q in a main variable and in any parameters.
//
// The closures all rest on one step: the images of a vector in a module of finite
// dimension must become linearly dependent. Every dependency is exact.
package ore

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// An Algebra names the main variable, and says what the generator D does to a function of it.
type Algebra struct {
	Var     string
	IsShift bool
}

// Shifts is the algebra in which D takes a(v) to a(v+1).
func Shifts(v string) Algebra { return Algebra{Var: v, IsShift: true} }

// Derivatives is the algebra in which D differentiates by v.
func Derivatives(v string) Algebra { return Algebra{Var: v} }

// An Operator is the sum of Coeffs[i] * D^i. The last coefficient is not zero, so
// the zero operator has none. It is never changed.
type Operator struct {
	Algebra
	Coeffs []*poly.Poly
}

// New returns the operator with these coefficients, that of D^0 first.
func (a Algebra) New(coeffs ...*poly.Poly) Operator {
	for len(coeffs) > 0 && coeffs[len(coeffs)-1].IsZero() {
		coeffs = coeffs[:len(coeffs)-1]
	}
	return Operator{a, slices.Clone(coeffs)}
}

// Order returns the highest power of D, or -1 for the zero operator.
func (l Operator) Order() int { return len(l.Coeffs) - 1 }

// IsZero reports whether l is the zero operator.
func (l Operator) IsZero() bool { return len(l.Coeffs) == 0 }

// Lead returns the coefficient of the highest power of D in a nonzero operator.
func (l Operator) Lead() *poly.Poly { return l.Coeffs[l.Order()] }

// Equal reports whether l and m have the same coefficients.
func (l Operator) Equal(m Operator) bool {
	return l.Algebra == m.Algebra && slices.EqualFunc(l.Coeffs, m.Coeffs, (*poly.Poly).Equal)
}

// Add returns l + m.
func (l Operator) Add(m Operator) Operator { return l.New(addEntries(l.Coeffs, m.Coeffs)...) }

// Scale returns p * l.
func (l Operator) Scale(p *poly.Poly) Operator {
	return l.New(mapEntries(l.Coeffs, p.Mul)...)
}

// Mul returns the operator that applies m first and then l.
func (l Operator) Mul(ctx context.Context, m Operator) (_ Operator, err error) {
	defer abort.Catch(&err)
	product := l.New()
	for _, c := range l.Coeffs {
		product, m = product.Add(l.New(scaleEntries(ctx, m.Coeffs, c)...)), m.raised()
	}
	return product, nil
}

// raised returns D * l.
func (l Operator) raised() Operator {
	moved := append([]*poly.Poly{poly.Int(0)}, l.Coeffs...)
	if l.IsShift {
		return l.New(mapEntries(moved, func(c *poly.Poly) *poly.Poly { return Shifted(c, l.Var, 1) })...)
	}
	return l.New(addEntries(moved, mapEntries(l.Coeffs, func(c *poly.Poly) *poly.Poly { return c.Diff(l.Var) }))...)
}

// Primitive returns l over the greatest common divisor of its coefficients, with integer
// coefficients and a positive leading term. A recurrence so divided may fail at the roots of that divisor.
func (l Operator) Primitive(ctx context.Context) (_ Operator, err error) {
	defer abort.Catch(&err)
	return l.New(primitive(ctx, l.Coeffs)...), nil
}

// Shifted returns p with v + k put for v.
func Shifted(p *poly.Poly, v string, k int) *poly.Poly {
	if k == 0 || !p.Has(v) {
		return p
	}
	return p.Subst(map[string]*poly.Poly{v: poly.Var(v).Add(poly.Int(int64(k)))})
}
