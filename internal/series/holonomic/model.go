package holonomic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// A model writes an algebraic series as head + factor*z, with polynomials in x and a root z of the equation.
// It is changed by exact substitutions alone, so whatever guides their choice cannot make it wrong.
type model struct {
	head, factor *poly.Poly
	equation     *poly.Poly // in x and y, with coprime integer coefficients and no multiple root
}

// sampleTerms is the number of terms of z that guide the choice of a model.
const sampleTerms = 64

// newModel returns one in which z(0) = 0 is a simple root at x = 0, and which suits the prime p if it can.
//
// Hensel's lemma modulo powers of p needs the slope, the equation's derivative by y along z, to be
// a constant times a unit of Z_p[[x]]. It fails to be that if z meets another root at an x that is
// p-adically small. If the two only cross there, a substitution parts them.
func newModel(ctx context.Context, s *newton.Series, p *big.Int) model {
	m := model{poly.Int(0), poly.Int(1), minimalPolynomial(ctx, s)}
	terms, slope := m.sample(ctx, s)
	for zeros := smallZeros(slope, p); zeros > 0; {
		before := zeros
		for _, parted := range m.partings(ctx, p) {
			// A crossing of other roots gives z a pole, and its terms ever larger denominators.
			t, sl := parted.sample(ctx, s)
			if left := smallZeros(sl, p); left < zeros && (t.IsZero() || leastOrder(t, p) == leastOrder(t.Truncate(t.Order()+sampleTerms/2), p)) {
				m, terms, slope, zeros = parted, t, sl, left
				break
			}
		}
		if zeros == before {
			break
		}
	}
	// With a slope c*x^v + ..., the terms past x^v are a simple root.
	v := slope.Order()
	scale := new(big.Rat).SetFrac(big.NewInt(1), sharedPart(polycoeff.Content(terms).Denom(), p))
	return m.substituted(terms.Truncate(v+1), poly.Var("x").Pow(v).Scale(scale))
}

// leastOrder returns the least exponent of p in a coefficient of a nonzero polynomial.
func leastOrder(f *poly.Poly, p *big.Int) (order int) {
	c := polycoeff.Content(f)
	for rest := sharedPart(c.Num(), p); rest.BitLen() > 1; rest.Quo(rest, p) {
		order++
	}
	for rest := sharedPart(c.Denom(), p); rest.BitLen() > 1; rest.Quo(rest, p) {
		order--
	}
	return order
}

// smallZeros counts the roots of a nonzero polynomial, other than 0, that are p-adically below 1.
func smallZeros(f *poly.Poly, p *big.Int) int {
	_, f = f.Primitive()
	return slices.IndexFunc(integers(f), func(c *big.Int) bool { return new(big.Int).Mod(c, p).Sign() != 0 }) - f.Order()
}

// sample returns first terms of z and of the slope, which go well past the lowest of that.
func (m model) sample(ctx context.Context, s *newton.Series) (terms, slope *poly.Poly) {
	rename := map[string]string{abort.Must(variable(s)): "x"}
	for n := sampleTerms; ; n *= 2 {
		whole := abort.Must(s.Expand(ctx, n)).Rename(rename)
		terms, slope = abort.Must(newton.FromFrac(abort.Must(poly.NewFrac(ctx, whole.Sub(m.head), m.factor))).Expand(ctx, n)), poly.Int(0)
		for _, c := range slices.Backward(m.equation.Diff("y").Coeffs("y")) {
			slope = abort.Must(poly.CheckedMulTrunc(ctx, slope, terms, n)).Add(c.Truncate(n))
		}
		if v := slope.Order(); v >= 0 && v+sampleTerms/2 <= n {
			return terms, slope
		}
	}
}

// substituted returns the model for the new z in z = head + factor*z, where factor is irreducible or a monomial.
func (m model) substituted(head, factor *poly.Poly) model {
	equation := m.equation.Subst(map[string]*poly.Poly{"y": head.Add(factor.Mul(y))})
	if factor.Len() == 1 {
		equation, _ = equation.Div(poly.Var("x").Pow(equation.Valuation("x")))
	} else {
		for next, ok := equation.Div(factor); ok; next, ok = equation.Div(factor) {
			equation = next
		}
	}
	_, equation = equation.Primitive()
	return model{m.head.Add(m.factor.Mul(head)), m.factor.Mul(factor), equation}
}

// partings returns a model for each crossing, a multiple factor f of the discriminant, that has a small root.
// If the equation has the one multiple root r modulo f, then (z - r)/f has other values on the roots that cross.
func (m model) partings(ctx context.Context, p *big.Int) (models []model) {
	discriminant := abort.Must(resultant.Discriminant(ctx, m.equation, "y"))
	for _, part := range abort.Must(poly.Squarefree(ctx, discriminant)).Factors {
		if part.Power == 1 || smallZeros(part.Poly, p) == 0 {
			continue
		}
		for _, f := range abort.Must(poly.Factorize(ctx, part.Poly)).Factors {
			if smallZeros(f.Poly, p) == 0 {
				continue
			}
			if g := gcdModulo(ctx, m.equation, m.equation.Diff("y"), f.Poly); g.Has("y") {
				degree := g.Degree("y")
				models = append(models, m.substituted(g.Coeff("y", degree-1).Scale(big.NewRat(-1, int64(degree))), f.Poly))
			}
		}
	}
	return models
}

// remainderOf returns a modulo f, a polynomial in x.
func remainderOf(a, f *poly.Poly) (quo, rem *poly.Poly) {
	lead, _ := f.Lead("x").Constant()
	inverse := new(big.Rat).Inv(lead)
	quo, rem, _ = a.PseudoDiv(f.Scale(inverse), "x")
	return quo.Scale(inverse), rem
}

// gcdModulo returns the monic gcd of two polynomials in y over the field Q[x]/f.
func gcdModulo(ctx context.Context, a, b, f *poly.Poly) *poly.Poly {
	for _, b = remainderOf(b, f); !b.IsZero(); _, b = remainderOf(b, f) {
		// Throughout Euclid's algorithm, r is t times the leading coefficient modulo f.
		r0, r, t0, t := f, b.Lead("y"), poly.Int(0), poly.Int(1)
		for r.Has("x") {
			abort.Poll(ctx)
			quo, rem := remainderOf(r0, r)
			r0, r, t0, t = r, rem, t, t0.Sub(quo.Mul(t))
		}
		t, _ = t.Div(r)
		_, monic := remainderOf(b.Mul(t), f)
		_, rest, _, err := poly.CheckedPseudoDiv(ctx, a, monic, "y")
		abort.If(err)
		a, b = monic, rest
	}
	return a
}

// Parted writes an algebraic power series as head + factor*z, with polynomials in its variable, so that the
// power series z has an equation that is less singular modulo the prime p, if one is found.
func Parted(ctx context.Context, s *newton.Series, p int) (head, factor *poly.Poly, z *newton.Series, err error) {
	defer abort.Catch(&err)
	m, rename := newModel(ctx, s, big.NewInt(int64(p))), map[string]string{"x": abort.Must(variable(s))}
	head, factor = m.head.Rename(rename), m.factor.Rename(rename)
	z, err = abort.Must(s.Sub(ctx, newton.FromPoly(head))).Quo(ctx, newton.FromPoly(factor))
	return head, factor, z, err
}
