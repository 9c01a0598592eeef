package inequality

import (
	"math/big"

	"github.com/gfverify/gfverify/poly"
)

// A Corridor is the interval from Low/Scale to High/Scale, where these are polynomials in the index over Q.
type Corridor struct{ Low, High, Scale *poly.Poly }

// RationalCorridors proposes ever narrower ones for a(n+1)/a(n), where a is the largest solution of a
// recurrence of order 2. An irrational number is rounded, and then the width cannot shrink with n.
func RationalCorridors(coeffs []*poly.Poly, index string) (all []Corridor) {
	if len(coeffs) != 3 || coeffs[0].IsZero() {
		return nil
	}
	r := newFormalRatio(coeffs, index)
	for _, width := range []struct{ order, parts int }{{0, 2}, {0, 32}, {0, 1024}, {2, 1}, {4, 1}, {6, 1}} {
		c := r.corridor(width.order)
		if c == nil || r.radicand != nil && width.order > 0 {
			break
		}
		rational := func(p *poly.Poly) *poly.Poly {
			if r.radicand != nil {
				const unit = 1 << 16
				square := new(big.Rat).Mul(r.radicand, big.NewRat(unit*unit, 1))
				root := new(big.Int).Quo(square.Num(), square.Denom())
				p = p.Subst(map[string]*poly.Poly{radical: poly.Const(new(big.Rat).SetFrac(root.Sqrt(root), big.NewInt(unit)))})
			}
			return squareIs(p, rootOfN, poly.Var(index))
		}
		middle := rational(c.high.Add(c.low).Scale(big.NewRat(1, 2)))
		half := rational(c.high.Sub(c.low).Scale(big.NewRat(1, int64(2*width.parts))))
		if middle.Has(rootOfN) || half.IsZero() {
			break
		}
		all = append(all, Corridor{middle.Sub(half), middle.Add(half), rational(c.scale)})
	}
	return all
}
