package holonomic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A hensel expands the root z of a model by Newton's method, modulo a power q of a prime p.
//
// Let the slope begin with p^e times a unit. If e = 0, the equation gives each term of z with no division by p.
// Otherwise, say that a polynomial over Z without constant term solves the equation modulo q and x^n, that p^e
// divides the slope there, and that q > p^2e. Then by Hensel's lemma it is z, modulo q/p^e and x^n.
type hensel struct {
	words
	model
	p       uint64
	content uint64     // p^e
	scale   *big.Int   // clears the denominators of head and factor
	powers  [][]uint64 // the equation, by powers of y
}

// newHensel returns nil if s is not algebraic, or the power of p that is needed does not fit a word.
func newHensel(ctx context.Context, s *newton.Series, p uint64) *hensel {
	if !s.Exact() {
		return nil
	}
	prime := new(big.Int).SetUint64(p)
	h := &hensel{model: newModel(ctx, s, prime), p: p}
	h.scale = polycoeff.Content(h.head, h.factor).Denom()
	content := sharedPart(polycoeff.Content(h.equation.Coeff("y", 1).Truncate(1)).Num(), prime)
	// A step loses the content twice over, and must leave more than that.
	q := slices.MaxFunc([]*big.Int{new(big.Int).Mul(content, content), sharedPart(h.scale, prime)}, (*big.Int).Cmp)
	if q.Mul(q, content).Mul(q, prime); !q.IsUint64() {
		return nil
	}
	h.words, h.content = newWords(q.Uint64()), content.Uint64()
	for _, c := range h.equation.Coeffs("y") {
		h.powers = append(h.powers, h.FromInts(integers(c)))
	}
	return h
}

// errSingular says that the conditions of Hensel's lemma fail.
var errSingular = limit.Undecided("the equation of the series is singular modulo the prime")

// at returns n terms of the equation at z, and so many of its slope.
func (h *hensel) at(ctx context.Context, z []uint64, n, slopeTerms int) (value, slope []uint64) {
	value, slope = make([]uint64, n), make([]uint64, slopeTerms)
	for _, c := range slices.Backward(h.powers) {
		slope = h.series(ctx, slope, z, slopeTerms)
		h.AddMul(slope, value[:slopeTerms], 1)
		value = h.series(ctx, value, z, n)
		h.AddMul(value, c[:min(n, len(c))], 1)
	}
	return value, slope
}

// lessContent divides a series by p^e in place.
func (h *hensel) lessContent(a []uint64) []uint64 {
	for i := 0; i < len(a) && h.content > 1; i++ {
		if a[i]%h.content != 0 {
			abort.If(errSingular)
		}
		a[i] /= h.content
	}
	return a
}

// maxCorrections bounds the steps at one length. Each doubles the digits that are right, beyond the first e.
const maxCorrections = 8

// root returns the first n terms of z.
func (h *hensel) root(ctx context.Context, n int) []uint64 {
	if n <= 1 {
		return make([]uint64, 1)
	}
	abort.If(limit.CheckBits(ctx, 6*64*float64(n), "a product of series modulo the prime"))
	half := (n + 1) / 2
	z := append(h.root(ctx, half), make([]uint64, n-half)...)
	if h.content == 1 {
		value, slope := h.at(ctx, z[:half], n, n-half)
		h.AddMul(z[half:], h.series(ctx, value[half:], h.inverse(ctx, slope), n-half), h.P-1)
		return z
	}
	for range maxCorrections {
		value, slope := h.at(ctx, z, n, n)
		if h.lessContent(slope); slices.Max(value) == 0 {
			return z
		}
		h.AddMul(z, h.series(ctx, h.lessContent(value), h.inverse(ctx, slope), n), h.P-1)
	}
	abort.If(errSingular)
	return nil
}

func (h *hensel) inverse(ctx context.Context, a []uint64) []uint64 {
	return reciprocal[uint64](ctx, h.words, a, h.Inv(a[0]), len(a))
}

// scaled returns a polynomial in x times the scale.
func (h *hensel) scaled(f *poly.Poly) []uint64 {
	return append(h.FromInts(integers(f.Scale(new(big.Rat).SetInt(h.scale)))), 0)
}

// terms returns the first n coefficients of the series modulo p, or those before one that has no value there.
func (h *hensel) terms(ctx context.Context, n int) (terms []uint64, err error) {
	defer abort.Catch(&err)
	terms = h.series(ctx, h.scaled(h.factor), h.root(ctx, n), n)
	head := h.scaled(h.head)
	h.AddMul(terms, head[:min(n, len(head))], 1)
	field, lost := newWords(h.p), sharedPart(h.scale, new(big.Int).SetUint64(h.p))
	unit, power := field.Inv(field.Big(new(big.Int).Quo(h.scale, lost))), lost.Uint64()
	for i, c := range terms {
		if c%power != 0 {
			return terms[:i], nil
		}
		terms[i] = field.Mul(unit, c/power)
	}
	return terms, nil
}
