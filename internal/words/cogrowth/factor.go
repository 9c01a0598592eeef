package cogrowth

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/poly"
)

// shareEquation is u = g(t/u) for one factor, as an irreducible polynomial: it is
// a birational image of the graph of g.
func shareEquation(ctx context.Context, g *group.Group, factor int, names []string) (*poly.Poly, error) {
	var letters []int
	for letter := range names {
		if g.Factor(letter) == factor {
			letters = append(letters, letter)
		}
	}
	order := g.Orders()[factor]
	if order == 0 { // g = 1/sqrt(1 - 4ab)
		ab := poly.Var(names[letters[0]]).Mul(poly.Var(names[letters[1]]))
		return poly.Var(share).Pow(2).Sub(poly.Int(4).Mul(ab)).Sub(poly.Int(1)), nil
	}
	loops, err := finiteLoops(ctx, g, order, letters, names)
	if err != nil {
		return nil, err
	}
	green, err := greenFunction(ctx, loops)
	if err != nil {
		return nil, err
	}
	degree := max(green.Num().TotalDegree(), green.Den().TotalDegree()-1)
	_, p := homogeneous(green.Den(), degree+1).Sub(homogeneous(green.Num(), degree)).Primitive()
	return p, nil
}

// finiteLoops returns, for each k up to the order of a finite factor, the
// coefficient of the identity in A^k, where A is the weighted sum of its letters.
func finiteLoops(ctx context.Context, g *group.Group, order int, letters []int, names []string) ([]*poly.Poly, error) {
	loops, power := []*poly.Poly{poly.Int(1)}, map[int]*poly.Poly{0: poly.Int(1)}
	for k := 1; k <= order; k++ {
		next, terms := map[int]*poly.Poly{0: poly.Int(0)}, 0
		for _, letter := range letters {
			weight := poly.Var(names[letter])
			for element, coeff := range power {
				to, step := g.Step(element, letter), coeff.Mul(weight)
				if terms += step.Len(); next[to] != nil {
					step = step.Add(next[to])
				}
				next[to] = step
			}
		}
		// All the remaining steps take at least as many terms as this one.
		bits := float64(terms) * float64(order-k) * (64 + float64(k)*math.Log2(float64(len(letters))))
		if err := limit.CheckBits(ctx, bits, "the count of the loops in one finite factor"); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		loops, power = append(loops, next[0]), next
	}
	return loops, nil
}

// greenFunction sums all loops of a finite group of order n, given those up to
// length n. In the regular representation the trace of A^k is n times loops[k].
// So Newton's identities give the homogeneous parts D_k of D = det(1 - A), and
// the sum is that of the (1 - k/n) D_k, divided by D.
func greenFunction(ctx context.Context, loops []*poly.Poly) (*poly.Frac, error) {
	n := int64(len(loops) - 1)
	parts, numerator := []*poly.Poly{poly.Int(1)}, []*poly.Poly{poly.Int(1)}
	for k := int64(1); k <= n; k++ {
		var products []*poly.Poly
		for j, part := range parts {
			if part.IsZero() || loops[int(k)-j].IsZero() {
				continue
			}
			product, err := poly.CheckedMul(ctx, part, loops[int(k)-j])
			if err != nil {
				return nil, err
			}
			products = append(products, product)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		part := poly.Sum(products...).Scale(big.NewRat(-n, k))
		parts, numerator = append(parts, part), append(numerator, part.Scale(big.NewRat(n-k, n)))
	}
	return poly.NewFrac(ctx, poly.Sum(numerator...), poly.Sum(parts...))
}

// homogeneous is u^degree p(t/u).
func homogeneous(p *poly.Poly, degree int) *poly.Poly {
	var terms []poly.Term
	for t := range p.Terms() {
		missing := degree
		for _, exponent := range t.Exps {
			missing -= exponent
		}
		terms = append(terms, poly.Term{Coeff: new(big.Rat).Set(t.Coeff), Exps: append(slices.Clone(t.Exps), missing)})
	}
	return poly.FromTerms(append(p.Vars(), share), terms)
}
