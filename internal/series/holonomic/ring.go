package holonomic

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A ring is the integers modulo any number above 1. No operation changes its operands.
type ring[E any] interface {
	from(a *big.Int) E
	lift(a E) *big.Int
	add(a, b E) E
	mul(a, b E) E
	// series returns the first n coefficients of a product, whose factors are not empty.
	series(ctx context.Context, a, b []E, n int) []E
}

// words is a ring whose modulus fits a word.
type words struct{ modular.Field }

func newWords(m uint64) words { return words{modular.NewField(m)} }

func (r words) from(a *big.Int) uint64 { return r.Big(a) }
func (words) lift(a uint64) *big.Int   { return new(big.Int).SetUint64(a) }
func (r words) add(a, b uint64) uint64 { return r.Add(a, b) }
func (r words) mul(a, b uint64) uint64 { return r.Mul(a, b) }

func (r words) series(ctx context.Context, a, b []uint64, n int) []uint64 {
	abort.Poll(ctx)
	product := r.MulTrunc(a, b, n)
	return append(product, make([]uint64, n-len(product))...)
}

// longs is a ring with a modulus of any size.
type longs struct{ modulus *big.Int }

func (r longs) from(a *big.Int) *big.Int   { return new(big.Int).Mod(a, r.modulus) }
func (longs) lift(a *big.Int) *big.Int     { return a }
func (r longs) add(a, b *big.Int) *big.Int { return r.from(new(big.Int).Add(a, b)) }
func (r longs) mul(a, b *big.Int) *big.Int { return r.from(new(big.Int).Mul(a, b)) }

func (r longs) series(ctx context.Context, a, b []*big.Int, n int) []*big.Int {
	product := reduced(r, times(ctx, a[:min(n, len(a))], b[:min(n, len(b))], n))
	return append(product, zeros(n-len(product))...)
}

func reduced[E any](r ring[E], numbers []*big.Int) []E {
	images := make([]E, len(numbers))
	for i, a := range numbers {
		images[i] = r.from(a)
	}
	return images
}

// reciprocal returns n terms of 1/a, given the first of them. If g is right to half
// as many, then a*g = 1 + x^half*e, and g - x^half*g*e is right.
func reciprocal[E any](ctx context.Context, r ring[E], a []E, first E, n int) []E {
	if n == 1 {
		return []E{first}
	}
	half, minusOne := (n+1)/2, r.from(big.NewInt(-1))
	g := reciprocal(ctx, r, a, first, half)
	for _, c := range r.series(ctx, g, r.series(ctx, a, g, n)[half:], n-half) {
		g = append(g, r.mul(c, minusOne))
	}
	return g
}
