package ore

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A Vector has the rational functions Num[i]/Den as entries. Those beyond Num are zero.
type Vector struct {
	Num []*poly.Poly
	Den *poly.Poly
}

// NewVector brings the entries over one denominator. A nil entry is zero.
func NewVector(ctx context.Context, entries []*poly.Frac) (_ Vector, err error) {
	defer abort.Catch(&err)
	v := Vector{zeros(len(entries)), poly.Int(1)}
	for _, e := range entries {
		if e != nil {
			_, missing := cancel(ctx, v.Den, e.Den())
			v.Den = mul(ctx, v.Den, missing)
		}
	}
	for i, e := range entries {
		if e != nil {
			v.Num[i] = mul(ctx, e.Num(), quotient(ctx, v.Den, e.Den()))
		}
	}
	return v, nil
}

// Unit returns the vector whose only nonzero entry is a 1 at place i.
func Unit(i int) Vector { return Vector{append(zeros(i), poly.Int(1)), poly.Int(1)} }

// IsZero reports whether every entry is zero.
func (v Vector) IsZero() bool {
	return !slices.ContainsFunc(v.Num, func(p *poly.Poly) bool { return !p.IsZero() })
}

// add leaves common factors in.
func (v Vector) add(ctx context.Context, w Vector) Vector {
	a, b := cancel(ctx, v.Den, w.Den)
	return Vector{addEntries(scaleEntries(ctx, v.Num, b), scaleEntries(ctx, w.Num, a)), mul(ctx, v.Den, b)}
}

func (v Vector) reduced(ctx context.Context) Vector {
	all := primitive(ctx, append(slices.Clip(v.Num), v.Den))
	return Vector{all[:len(v.Num)], all[len(v.Num)]}
}

// combine returns the sum of coeffs[i]*vectors[i], not in lowest terms.
func combine(ctx context.Context, coeffs []*poly.Poly, vectors []Vector) Vector {
	sum := Vector{Den: poly.Int(1)}
	for i, c := range coeffs {
		if !c.IsZero() {
			num, den := cancel(ctx, c, vectors[i].Den)
			sum = sum.add(ctx, Vector{scaleEntries(ctx, vectors[i].Num, num), den})
		}
	}
	return sum
}

func zeros(n int) []*poly.Poly { return slices.Repeat([]*poly.Poly{poly.Int(0)}, n) }

func mul(ctx context.Context, a, b *poly.Poly) *poly.Poly {
	return abort.Must(poly.CheckedMul(ctx, a, b))
}

// quotient returns a/b, where b is known to divide a.
func quotient(ctx context.Context, a, b *poly.Poly) *poly.Poly {
	q, _, err := poly.CheckedDiv(ctx, a, b)
	abort.If(err)
	return q
}

// cancel returns a and b divided by their greatest common divisor.
func cancel(ctx context.Context, a, b *poly.Poly) (*poly.Poly, *poly.Poly) {
	f := abort.Must(poly.NewFrac(ctx, a, b))
	return f.Num(), f.Den()
}

func mapEntries(entries []*poly.Poly, f func(*poly.Poly) *poly.Poly) []*poly.Poly {
	images := make([]*poly.Poly, len(entries))
	for i, e := range entries {
		images[i] = f(e)
	}
	return images
}

func scaleEntries(ctx context.Context, entries []*poly.Poly, by *poly.Poly) []*poly.Poly {
	return mapEntries(entries, func(e *poly.Poly) *poly.Poly { return mul(ctx, e, by) })
}

func addEntries(a, b []*poly.Poly) []*poly.Poly {
	if len(a) < len(b) {
		a, b = b, a
	}
	sum := slices.Clone(a)
	for i, e := range b {
		sum[i] = sum[i].Add(e)
	}
	return sum
}

// content returns the rational by which the entries must be divided to have coprime integer
// coefficients, with the last nonzero entry beginning positive. It is 0 if all are.
func content(entries []*poly.Poly) *big.Rat {
	c := polycoeff.Content(entries...)
	for _, e := range slices.Backward(entries) {
		if lead, _ := e.Primitive(); lead.Sign() != 0 {
			return c.Mul(c, big.NewRat(int64(lead.Sign()), 1))
		}
	}
	return c
}

// primitive divides the entries by their greatest common divisor and their content.
func primitive(ctx context.Context, entries []*poly.Poly) []*poly.Poly {
	common := abort.Must(polycoeff.GCD(ctx, entries...))
	if common.IsZero() {
		return entries
	}
	common = common.Scale(content(entries))
	return mapEntries(entries, func(e *poly.Poly) *poly.Poly { return quotient(ctx, e, common) })
}
