package zpoly

import (
	"context"
	"math"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// maxExponent is the largest exponent that a checked product or power may have.
const maxExponent = 1<<30 - 1

// termBits is the size of a term with a small coefficient and a one-word monomial.
const termBits = 192

// workspace is how many times its own size it takes to compute one large coefficient.
const workspace = 8

// CheckedMul is [Mul], but gives up beforehand if the product may be over the limits.
func CheckedMul(ctx context.Context, a, b *Poly) *Poly {
	checkProduct(ctx, a, b, math.MaxInt)
	return Mul(ctx, a, b)
}

// CheckedMulTrunc is [MulTrunc], but gives up beforehand if the result may be over the limits.
func CheckedMulTrunc(ctx context.Context, a, b *Poly, n int) *Poly {
	checkProduct(ctx, a, b, n)
	return MulTrunc(ctx, a, b, n)
}

// checkProduct estimates the terms of a * b of total degree below n.
func checkProduct(ctx context.Context, a, b *Poly, n int) {
	abort.Poll(ctx)
	if a.IsZero() || b.IsZero() {
		return
	}
	const what = "this product"
	for v := range a.vars {
		checkExponent(float64(a.Degree(v))+float64(b.Degree(v)), what)
	}
	terms := float64(a.Len()) * float64(b.Len())
	bits := float64(a.Bits() + b.Bits() + integer.New(int64(min(a.Len(), b.Len()))).BitLen())
	if (terms+workspace)*(bits+termBits) > 8<<20 { // otherwise it is within any limit
		ga, gb := a.Grid(), b.Grid()
		spans := make([]float64, a.vars)
		for v := range spans {
			_, count := jointSteps(ga, gb, v)
			spans[v] = float64(count - 1)
		}
		lowA, highA := a.degreesAbove(ga.Low)
		lowB, highB := b.degreesAbove(gb.Low)
		high := min(highA+highB, float64(n)-float64(1+total(ga.Low)+total(gb.Low)))
		terms = min(terms, monomialCount(spans, lowA+lowB, max(high, lowA+lowB)))
		// Each pair of coefficients adds at most its length to the total.
		byPairs := float64(b.Len())*a.totalBits() + float64(a.Len())*b.totalBits()
		abort.If(limit.CheckBits(ctx, terms*termBits+min(terms*bits, byPairs)+workspace*bits, what))
	}
}

// CheckedPow is [Pow], but gives up beforehand if the power may be over the limits.
func CheckedPow(ctx context.Context, p *Poly, n int) *Poly {
	abort.Poll(ctx)
	if n > 1 && !p.IsZero() {
		const what = "this power"
		for v := range p.vars {
			checkExponent(float64(p.Degree(v))*float64(n), what)
		}
		if p.Len() > 1 || p.Bits() > 1 {
			// No coefficient exceeds the sum of the absolute values, which is submultiplicative.
			bits := float64(n) * p.LogNorm()
			abort.If(limit.CheckBits(ctx, p.powerTerms(n)*(termBits+bits)+workspace*bits, what))
		}
	}
	return Pow(ctx, p, n)
}

func checkExponent(e float64, what string) {
	if e > maxExponent {
		abort.If(limit.Undecided("%s has an exponent over the limit of %d", what, maxExponent))
	}
}

// Density returns the share of the monomials within its degrees that occur in p.
func (p *Poly) Density() float64 {
	spans := make([]float64, p.vars)
	for v := range spans {
		spans[v] = float64(p.Degree(v))
	}
	_, degree := p.TotalDegrees()
	return float64(p.Len()) / monomialCount(spans, 0, float64(degree))
}

// powerTerms bounds the number of terms of p^n, for p other than 0.
func (p *Poly) powerTerms(n int) float64 {
	g, times := p.Grid(), float64(n)
	spans := make([]float64, p.vars)
	for v := range spans {
		spans[v] = times * float64((g.High[v]-g.Low[v])/max(1, g.Step[v]))
	}
	low, high := p.degreesAbove(g.Low)
	return min(choose(times, float64(p.Len()-1)), monomialCount(spans, times*low, times*high))
}

// degreesAbove returns the range of total degrees after division by a monomial.
func (p *Poly) degreesAbove(monomial []int) (low, high float64) {
	least, greatest := p.TotalDegrees()
	return float64(least - total(monomial)), float64(greatest - total(monomial))
}

// monomialCount bounds the number of monomials with total degree from low to
// high, when variable v takes at most spans[v]+1 exponents.
func monomialCount(spans []float64, low, high float64) float64 {
	box, vars := 1.0, 0.0
	for _, s := range spans {
		if s > 0 {
			box, vars = box*(s+1), vars+1
		}
	}
	return min(box, choose(high, vars), (high-low+1)*choose(high, max(0, vars-1)))
}

// choose returns the binomial coefficient (a+b)! / (a! b!), or infinity.
func choose(a, b float64) float64 {
	c := 1.0
	for i := 1.0; i <= min(a, b) && !math.IsInf(c, 0); i++ {
		c *= (max(a, b) + i) / i
	}
	return c
}

// LogNorm estimates the binary logarithm of the sum of the absolute values of the coefficients.
func (p *Poly) LogNorm() float64 {
	top, sum := float64(p.Bits()-1), 0.0
	for _, c := range p.coeffs {
		sum += math.Exp2(c.Log2() - top)
	}
	return top + math.Log2(sum)
}

func (p *Poly) totalBits() float64 {
	sum := 0
	for _, c := range p.coeffs {
		sum += c.BitLen()
	}
	return float64(sum)
}
