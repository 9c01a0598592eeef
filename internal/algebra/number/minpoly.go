package number

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// minPoly returns the primitive minimal polynomial, in gen.
func (a algebraic) minPoly(ctx context.Context) *poly.Poly {
	var p *poly.Poly
	switch t := poly.Var(gen); {
	case a.field == nil:
		p = t.Sub(a.value)
	case a.isGenerator():
		return a.field.modulus
	default:
		if p = a.byInversion(); p != nil {
			break
		}
		if c := a.mul(ctx, a.field.generator()); c.field == nil {
			// As with a growth rate, a = c/t: reverse the modulus.
			reversed := slices.Clone(a.field.coeffs)
			slices.Reverse(reversed)
			p = poly.FromInts(gen, reversed).Subst(map[string]*poly.Poly{gen: t.Mul(c.inv(ctx).value)})
			break
		}
		p = abort.Must(poly.Squarefree(ctx, a.charPoly(ctx))).Factors[0].Poly
	}
	_, p = p.Primitive()
	return p
}

// byInversion returns the minimal polynomial of a = u t^k + v if the modulus is a
// polynomial in t^k, and otherwise nil. That polynomial is irreducible as well.
func (a algebraic) byInversion() *poly.Poly {
	k, v := a.value.Degree(gen), a.value.Coeff(gen, 0)
	if a.value.Sub(v).Len() != 1 {
		return nil
	}
	var deflated []*big.Int
	for i, c := range a.field.coeffs {
		if i%k == 0 {
			deflated = append(deflated, c)
		} else if c.Sign() != 0 {
			return nil
		}
	}
	u, _ := a.value.Lead(gen).Constant()
	inverse := poly.Var(gen).Sub(v).Scale(new(big.Rat).Inv(u))
	return poly.FromInts(gen, deflated).Subst(map[string]*poly.Poly{gen: inverse})
}

// quadratic returns the minimal polynomial of an irrational a if a^2 = u a + v for
// some rationals, and otherwise nil.
func (a algebraic) quadratic(ctx context.Context) *poly.Poly {
	square, k := a.mul(ctx, a).value, a.value.Degree(gen)
	u, _ := square.Coeff(gen, k).Div(a.value.Lead(gen))
	v := square.Sub(u.Mul(a.value))
	if v.Has(gen) {
		return nil
	}
	_, p := poly.FromCoeffs(gen, []*poly.Poly{v, u, poly.Int(-1)}).Primitive()
	return p
}

// charPoly returns the characteristic polynomial, a power of the minimal one. A
// resultant is fastest, except in a joined field, where it would pay for the large
// denominators that small numbers have in the powers of the generator.
func (a algebraic) charPoly(ctx context.Context) *poly.Poly {
	if len(cmp.Or(a.field.mirror, a.field).subfields) > 0 {
		return a.byTraces(ctx)
	}
	return inGen(abort.Must(resultant.Resultant(ctx, a.field.modulus, poly.Var(aux).Sub(a.value), gen)))
}

// byTraces returns the characteristic polynomial from the traces of the powers of
// a, by Newton's identities.
func (a algebraic) byTraces(ctx context.Context) *poly.Poly {
	n, lead := a.field.degree(), a.field.coeffs[a.field.degree()]
	basis := powerSums(a.field.coeffs, lead, n) // becomes lead^n times the traces of t^i
	scale := big.NewInt(1)
	for i := n - 1; i >= 0; i-- {
		basis[i].Mul(basis[i], scale.Mul(scale, lead))
	}
	var traces []*big.Rat
	coeffs := []*big.Rat{big.NewRat(1, 1)} // highest power first
	terms := []poly.Term{{Coeff: coeffs[0], Exps: []int{n}}}
	for i, power := 1, rational(coeffs[0]); i <= n; i++ {
		power = power.mul(ctx, a)
		ints, den := power.value.Ints()
		var trace big.Int
		for j, c := range ints {
			trace.Add(&trace, new(big.Int).Mul(c, basis[j]))
		}
		traces = append(traces, new(big.Rat).SetFrac(&trace, new(big.Int).Mul(den, scale)))
		next := new(big.Rat)
		for j, c := range coeffs {
			if abort.Poll(ctx); c.Sign() != 0 {
				next.Add(next, new(big.Rat).Mul(c, traces[i-1-j]))
			}
		}
		coeffs = append(coeffs, next.Quo(next, big.NewRat(int64(-i), 1)))
		terms = append(terms, poly.Term{Coeff: next, Exps: []int{n - i}})
	}
	return poly.FromTerms([]string{gen}, terms)
}
