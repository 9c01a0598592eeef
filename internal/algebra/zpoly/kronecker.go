package zpoly

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

const (
	// maxKroneckerWords keeps the integers and their transforms within a few gigabytes.
	maxKroneckerWords = 1 << 26
	// slowWords is the length from which an integer product outlasts a wait for cancellation.
	slowWords = 1 << 19
)

// byKronecker evaluates both operands at a power of two that is over twice any
// coefficient of the product, which can then be read off as the balanced digits
// of one integer product.
func (p *product) byKronecker(ctx context.Context) *Poly {
	width := p.sumBits() + 1
	indicesA, indicesB := p.indices(p.a, p.gridA), p.indices(p.b, p.gridB)
	x := integer.Pack(p.a.coeffs, indicesA, width)
	y := x
	if !p.a.Equal(p.b) {
		y = integer.Pack(p.b.coeffs, indicesB, width)
	}
	digits := integer.NewUnpacker(mulIntegers(ctx, x, y), width)
	out, decoder := reserve(p.a.layout, int(p.terms())), p.newDecoder()
	for index := min(p.below-1, indicesA[0]+indicesB[0]); index >= p.from; index-- {
		if index%1024 == 0 {
			abort.Poll(ctx)
		}
		if c := digits.At(index); !c.IsZero() {
			out.push(c, decoder.at(index))
		}
	}
	return out
}

// mulIntegers returns x * y. A long product cannot be interrupted, so on
// cancellation it is left to finish unobserved.
func mulIntegers(ctx context.Context, x, y *big.Int) *big.Int {
	if len(x.Bits())+len(y.Bits()) < slowWords {
		return bigint.Mul(new(big.Int), x, y)
	}
	done := make(chan *big.Int, 1)
	go func() { done <- bigint.Mul(new(big.Int), x, y) }()
	select {
	case z := <-done:
		return z
	case <-ctx.Done():
		abort.Poll(ctx)
		return nil
	}
}
