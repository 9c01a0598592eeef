package zpoly

import (
	"context"
	"math"

	"github.com/gfverify/gfverify/internal/integer"
)

// Mul returns a * b.
func Mul(ctx context.Context, a, b *Poly) *Poly { return mulBelow(ctx, a, b, math.MaxInt) }

func mulBelow(ctx context.Context, a, b *Poly, _ int) *Poly {
	a, b = alignedForProduct(a, b)
	index := map[uint64]int{}
	if a.words > 1 {
		sum := Zero(a.vars)
		for i := range a.coeffs {
			sum = sum.Add(mulAllPairs(a.slice(i, i+1), b))
		}
		return sum
	}
	if a.Len()*b.Len() < 50 || a.Len() == 1 || b.Len() == 1 {
		return mulAllPairs(a, b)
	}
	var sums []integer.Sum
	var keys []uint64
	var scratch integer.Scratch
	for i, c := range a.coeffs {
		for j, d := range b.coeffs {
			k := a.packed[i] + b.packed[j]
			at, ok := index[k]
			if !ok {
				at, index[k] = len(sums), len(sums)
				sums, keys = append(sums, integer.Sum{}), append(keys, k)
			}
			sums[at].AddMul(c, d, &scratch)
		}
	}
	p := reserve(a.layout, len(keys))
	for i := range keys {
		p.push(sums[i].Drain(&scratch), keys[i:i+1])
	}
	return p.sorted()
}

// mulAllPairs lists the product of each pair of terms, and sorts the list.
func mulAllPairs(a, b *Poly) *Poly {
	p := reserve(a.layout, a.Len()*b.Len())
	for i, c := range a.coeffs {
		for j, d := range b.coeffs {
			p.coeffs = append(p.coeffs, c.Mul(d))
			for k, w := range a.monomial(i) {
				p.packed = append(p.packed, w+b.packed[j*b.words+k])
			}
		}
	}
	return p.sorted()
}

// MulTrunc returns the terms of a * b of total degree below n.
func MulTrunc(ctx context.Context, a, b *Poly, n int) *Poly {
	return Mul(ctx, a.Truncate(n), b.Truncate(n)).Truncate(n)
}
