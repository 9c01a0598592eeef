// Package polygcd finds greatest common divisors of integer polynomials.
//
// Images modulo a prime prove upper bounds on the degrees of the divisor, and
// interpolation proposes one that meets them. It is accepted only when it
// divides both polynomials exactly. Functions give up through package abort.
package polygcd

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// Cofactors returns the greatest common divisor of a and b, which are not 0,
// and their quotients by it. It is primitive, with a positive first coefficient.
func Cofactors(ctx context.Context, a, b *zpoly.Poly) (g, restA, restB *zpoly.Poly) {
	return solver{ctx, sparseDensity, sparseDegree}.cofactors(a, b)
}

// Interpolation by recurrence wins when the operands have less than this density
// and the unknown more than this degree in a variable other than the main one.
const (
	sparseDensity = 0.01
	sparseDegree  = 6
)

type solver struct {
	ctx           context.Context
	sparseDensity float64
	sparseDegree  int
}

// cofactors takes out monomials, and deflates powers: if a and b are
// polynomials in x^k, then so is their divisor, by Bezout's identity.
func (s solver) cofactors(a, b *zpoly.Poly) (g, restA, restB *zpoly.Poly) {
	abort.Poll(s.ctx)
	gridA, gridB := a.Grid(), b.Grid()
	n := a.NumVars()
	lists := make([]int, 3*n)
	low, step, none := lists[:n], lists[n:2*n], lists[2*n:]
	shared := false
	for v := range n {
		low[v], step[v] = min(gridA.Low[v], gridB.Low[v]), integer.SmallGCD(gridA.Step[v], gridB.Step[v])
		shared = shared || gridA.Step[v] > 0 && gridB.Step[v] > 0
	}
	if shared {
		g, restA, restB = s.ofDeflated(a.Deflate(gridA.Low, step), b.Deflate(gridB.Low, step))
	}
	if !shared || g.IsOne() {
		return zpoly.Monomial(low), a.Deflate(low, none), b.Deflate(low, none)
	}
	if g.Coeff(0).Sign() < 0 {
		g, restA, restB = g.Neg(), restA.Neg(), restB.Neg()
	}
	for v, e := range low {
		gridA.Low[v] -= e
		gridB.Low[v] -= e
	}
	return g.Inflate(low, step), restA.Inflate(gridA.Low, step), restB.Inflate(gridB.Low, step)
}

// ofDeflated is cofactors up to sign, for operands that no variable divides.
func (s solver) ofDeflated(a, b *zpoly.Poly) (g, restA, restB *zpoly.Poly) {
	n := a.NumVars()
	if a.Equal(b) {
		content, g := a.Primitive()
		return g, zpoly.Constant(n, content), zpoly.Constant(n, content)
	}
	bounds := degreeBounds(s.ctx, a, b)
	if slices.Max(bounds) == 0 {
		return zpoly.One(n), a, b
	}
	if g, restA, restB, ok := s.tryDivisor(a, b, bounds); ok {
		return g, restA, restB
	}
	if g, restB, restA, ok := s.tryDivisor(b, a, bounds); ok {
		return g, restA, restB
	}
	for v, bound := range bounds {
		if bound == 0 && (a.Has(v) || b.Has(v)) { // the divisor is free of v, so it divides each coefficient
			g = ofAll(s.ctx, append(coefficients(a, v), coefficients(b, v)...))
			restA, _ = zpoly.Div(s.ctx, a, g)
			restB, _ = zpoly.Div(s.ctx, b, g)
			return g, restA, restB
		}
	}
	main := mainVariable(a, b, bounds)
	contentA, primitiveA := Content(s.ctx, a, main)
	contentB, primitiveB := Content(s.ctx, b, main)
	if !contentA.IsOne() || !contentB.IsOne() {
		content, contentA, contentB := s.cofactors(contentA, contentB)
		g, restA, restB = s.cofactors(primitiveA, primitiveB)
		return zpoly.Mul(s.ctx, g, content), zpoly.Mul(s.ctx, restA, contentA), zpoly.Mul(s.ctx, restB, contentB)
	}
	to, back := a.MainFirst(main)
	moved := make([]int, len(back))
	for w, v := range back {
		moved[w] = bounds[v]
	}
	g, restA, restB = s.interpolate(a.Move(len(back), to), b.Move(len(back), to), moved)
	return g.Move(n, back), restA.Move(n, back), restB.Move(n, back)
}

// tryDivisor succeeds if b divides a, which is worth a try when the bounds allow it.
func (s solver) tryDivisor(a, b *zpoly.Poly, bounds []int) (g, restA, restB *zpoly.Poly, ok bool) {
	if !slices.Equal(b.Degrees(), bounds) {
		return nil, nil, nil, false
	}
	content, g := b.Primitive()
	restA, ok = zpoly.Div(s.ctx, a, g)
	return g, restA, zpoly.Constant(b.NumVars(), content), ok
}

// mainVariable prefers a short leading coefficient, since the divisor is
// interpolated with one imposed, and then a high degree, which leaves fewer
// terms for each power.
func mainVariable(a, b *zpoly.Poly, bounds []int) int {
	best, shortest := -1, 0
	for v, bound := range bounds {
		if bound == 0 {
			continue
		}
		terms := min(a.Lead(v).Len(), b.Lead(v).Len())
		if best < 0 || terms < shortest || terms == shortest && bound > bounds[best] {
			best, shortest = v, terms
		}
	}
	return best
}
