package holonomic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A hensel expands a root y of P(x, y) modulo a prime p by Newton's method.
//
// Let P_y(x, y) = c*x^v + ... and y = Y + x^v*z, with Y of degree at most v and
// z(0) = 0. Then P/x^2v = q(x) + (c + ...)*z + ..., with q(0) = 0. If p divides
// neither c nor a denominator of Y, this gives each term of z with no division
// by p. So y has a reduction modulo p, the only root there that starts with Y.
type hensel struct {
	field    modular.Field
	equation []modular.Poly // by powers of y
	start    []uint64       // Y, with v+1 coefficients
}

// newHensel returns nil if the condition fails, or s is not algebraic.
func newHensel(ctx context.Context, s *newton.Series, f modular.Field) *hensel {
	if !s.Exact() {
		return nil
	}
	minimal := minimalPolynomial(ctx, s)
	terms, slope := leadingSlope(ctx, s, minimal)
	if c, _ := f.Rat(slope); c == 0 {
		return nil
	}
	h := &hensel{field: f}
	for _, term := range terms {
		c, ok := f.Rat(term)
		if !ok {
			return nil
		}
		h.start = append(h.start, c)
	}
	for _, c := range minimal.Coeffs("y") {
		ints, _ := c.Ints()
		h.equation = append(h.equation, f.FromInts(ints))
	}
	return h
}

// leadingSlope returns the terms of Y, and c. A minimal polynomial has no
// multiple root, so P_y is not zero at y.
func leadingSlope(ctx context.Context, s *newton.Series, minimal *poly.Poly) ([]*big.Rat, *big.Rat) {
	rename := map[string]string{abort.Must(variable(s)): "x"}
	for n := 1; ; n *= 2 {
		approx, slope := abort.Must(s.Expand(ctx, n)).Rename(rename), poly.Int(0)
		for _, c := range slices.Backward(minimal.Diff("y").Coeffs("y")) {
			slope = abort.Must(poly.CheckedMulTrunc(ctx, slope, approx, n)).Add(c.Truncate(n))
		}
		if v := slope.Order(); v >= 0 {
			c, _ := slope.Coeff("x", v).Constant()
			return abort.Must(s.Terms(ctx, v+1)), c
		}
	}
}

// terms returns the first n coefficients.
func (h *hensel) terms(ctx context.Context, n int) []uint64 {
	f, v := h.field, len(h.start)-1
	if n <= v+1 {
		return h.start[:n]
	}
	abort.If(limit.CheckBits(ctx, 6*64*float64(n+v), "a product of series modulo the prime"))
	// If m terms are right, one step makes 2m - v right.
	m := (n + v + 1) / 2
	approx := h.terms(ctx, m)
	var value, slope modular.Poly
	for _, c := range slices.Backward(h.equation) {
		abort.Poll(ctx)
		slope = f.PolyAdd(f.MulTrunc(slope, approx, n-m+v), value[:min(len(value), n-m+v)])
		abort.Poll(ctx)
		value = f.PolyAdd(f.MulTrunc(value, approx, n+v), c)
	}
	inverse := f.InvSeries(slope[v:], n-m)
	abort.Poll(ctx)
	terms := make([]uint64, n)
	copy(terms, approx)
	f.AddMul(terms[m:], f.MulTrunc(value[min(len(value), m+v):], inverse, n-m), f.P-1)
	return terms
}
