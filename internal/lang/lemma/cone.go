package lemma

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/inequality"
	"github.com/gfverify/gfverify/poly"
)

// maxComparisons bounds the invariants that are added to those of the cones.
const maxComparisons = 2

// A cone search proves an inequality by invariants that stay positive.
//
// The first values of each sequence are positive combinations of as many linear invariants. If
// a polynomial in the values has no negative coefficient as one in the invariants, it is positive.
type cone struct {
	*recurrents
	images map[string]*poly.Frac // the first values, in the invariants
	next   []*poly.Frac          // each invariant at the next index, in them all
}

// stayPositive tries ever narrower cones.
func (r *recurrents) stayPositive() bool {
	corridors, widths := make([][]inequality.Corridor, len(r.Sequences)), 0
	for i, a := range r.Sequences {
		corridors[i] = inequality.RationalCorridors(a.Coeffs, certificate.Index)
		widths = max(widths, len(corridors[i]))
	}
	for width := -1; width < widths; width++ {
		c := &cone{recurrents: r, images: map[string]*poly.Frac{}}
		r.Invariants, r.Steps = nil, nil
		for i, choices := range corridors {
			if width < 0 || len(choices) == 0 {
				c.orthant(i)
			} else {
				c.between(i, choices[min(width, len(choices)-1)])
			}
		}
		if c.proves() {
			return true
		}
	}
	return false
}

// invariant adds p or its opposite, whichever is positive late, and returns p in terms of that.
func (c *cone) invariant(p *poly.Poly) *poly.Poly {
	content, primitive := p.Primitive()
	if c.at(c.expanded(primitive), latestStart).Sign() < 0 {
		content, primitive = new(big.Rat).Neg(content), primitive.Neg()
	}
	c.Invariants = append(c.Invariants, primitive)
	return poly.Var(certificate.Invariant(len(c.Invariants) - 1)).Scale(content)
}

func (c *cone) orthant(i int) {
	for k := range c.Sequences[i].Order() {
		v := certificate.At(certificate.SequenceName(i), k)
		c.images[v] = c.invariant(poly.Var(v)).Frac()
	}
}

// between keeps the ratio of two values in a corridor.
func (c *cone) between(i int, edges inequality.Corridor) {
	this, next := certificate.At(certificate.SequenceName(i), 0), certificate.At(certificate.SequenceName(i), 1)
	scaled, width := edges.Scale.Mul(poly.Var(next)), edges.High.Sub(edges.Low)
	above := c.invariant(scaled.Sub(edges.Low.Mul(poly.Var(this))))
	below := c.invariant(edges.High.Mul(poly.Var(this)).Sub(scaled))
	c.images[this] = c.quotient(above.Add(below), width)
	c.images[next] = c.quotient(edges.High.Mul(above).Add(edges.Low.Mul(below)), width.Mul(edges.Scale))
}

func (c *cone) proves() bool {
	for _, p := range c.Invariants {
		if c.next = append(c.next, c.positive(certificate.Shift(p, 1), 0)); slices.Contains(c.next, nil) {
			return false
		}
	}
	claim := poly.Var(certificate.At(certificate.ClaimName, 0))
	f := c.positive(claim, maxComparisons)
	if f == nil {
		return false
	}
	for i, p := range c.Invariants {
		c.Steps = append(c.Steps, c.step(certificate.Shift(p, 1), c.next[i]))
	}
	c.Steps = append(c.Steps, c.step(claim, f))
	return c.start()
}

// positive writes p in the invariants without a coefficient that is negative late, or returns nil.
//
// Failing that, p stays positive if p(n+1) - ratio*p(n) is, for a positive ratio. It then becomes an invariant.
// The ratios that are tried cancel a monomial, as 2 does in 2^n - n^2.
func (c *cone) positive(p *poly.Poly, comparisons int) *poly.Frac {
	now := c.reduced(p)
	if f := abort.Must(now.Subst(c.ctx, c.images)); endsPositive(f) {
		return f
	}
	if comparisons == 0 || c.at(c.expanded(p), latestStart).Sign() <= 0 {
		return nil
	}
	then := c.reduced(certificate.Shift(p, 1))
	monomials, coeffs := certificate.Collect(now.Num())
	later, laterCoeffs := certificate.Collect(then.Num())
	for i, m := range monomials {
		j := slices.IndexFunc(later, m.Equal)
		if j < 0 {
			continue
		}
		ratio := c.quotient(laterCoeffs[j].Mul(now.Den()), coeffs[i].Mul(then.Den()))
		if !endsPositive(ratio) {
			continue
		}
		num, den := certificate.Whole(ratio)
		gain := den.Mul(certificate.Shift(p, 1)).Sub(num.Mul(p))
		f := poly.Int(0).Frac()
		if !c.reduced(gain).IsZero() {
			f = c.positive(gain, comparisons-1)
		}
		if f != nil {
			invariant := poly.Var(certificate.Invariant(len(c.Invariants)))
			c.Invariants = append(c.Invariants, p)
			c.next = append(c.next, c.quotient(f.Num().Add(f.Den().Mul(num).Mul(invariant)), f.Den().Mul(den)))
			return invariant.Frac()
		}
	}
	return nil
}

func endsPositive(f *poly.Frac) bool {
	_, coeffs := certificate.Collect(f.Num())
	return len(coeffs) > 0 && !slices.ContainsFunc(coeffs, func(p *poly.Poly) bool { return eventualSign(p) != eventualSign(f.Den()) })
}
