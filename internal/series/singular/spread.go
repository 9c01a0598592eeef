package singular

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A spread writes the branch as y = (mean + scale * w)/den, where mean/den is the
// average of all sheets in lowest terms, and scale is the factor that is then
// common to them. Sheets that run close together, as those of x^100*C + 1/(1-x)
// do, cost a walk many bits and terms; those of w lie apart, and often w is a radical.
//
// Every sheet of w is finite at the roots of scale, so w is analytic wherever y is,
// and can be continued to the same candidates.
type spread struct {
	mean, scale, den *poly.Poly
	curve            *curve // of w; nil if nothing is gained
}

func (c *curve) newSpread(ctx context.Context) *spread {
	d := c.degree()
	mean := abort.Must(poly.NewFrac(ctx, c.coeffs[d-1].Neg(), c.lead.Scale(big.NewRat(int64(d), 1))))
	s := &spread{mean: mean.Num(), scale: poly.Int(1), den: mean.Den()}
	mul := func(p, q *poly.Poly) *poly.Poly { return abort.Must(poly.CheckedMul(ctx, p, q)) }
	equation, weight := c.lead, poly.Int(1)
	for _, p := range slices.Backward(c.coeffs[:d]) {
		weight = mul(weight, s.den)
		equation = mul(equation, poly.Var(c.Y).Add(s.mean)).Add(mul(p, weight))
	}
	coeffs := equation.Coeffs(c.Y)
	seen := map[*poly.Poly]bool{}
	for _, at := range c.sites {
		if !seen[at.minimal] {
			seen[at.minimal] = true
			order := leastOrder(ctx, coeffs, at.minimal)
			s.scale = mul(s.scale, at.minimal.Pow(max(int(math.Floor(order)), 0)))
		}
	}
	if s.mean.IsZero() && !s.scale.Has(c.X) {
		return s
	}
	weight = poly.Int(1)
	for j, p := range coeffs {
		coeffs[j], weight = mul(p, weight), mul(weight, s.scale)
	}
	equation, _ = poly.FromCoeffs(c.Y, coeffs).Div(abort.Must(polycoeff.GCD(ctx, coeffs...)))
	s.curve = newCurve(ctx, Branch{Poly: equation, X: c.X, Y: c.Y, Terms: s.terms(c.Branch)}, c.options)
	s.curve.spread = &spread{}
	return s
}

// leastOrder returns the least order of a sheet at the roots of an irreducible factor, by Newton's polygon.
func leastOrder(ctx context.Context, coeffs []*poly.Poly, factor *poly.Poly) float64 {
	d, least := len(coeffs)-1, math.Inf(1)
	_, inLead := without(coeffs[d], factor)
	for j, p := range coeffs[:d] {
		if abort.Poll(ctx); !p.IsZero() {
			_, count := without(p, factor)
			least = min(least, float64(count-inLead)/float64(d-j))
		}
	}
	return least
}

// terms returns the function for the first terms of w.
func (s *spread) terms(y Branch) func(context.Context, int) ([]*big.Rat, error) {
	scale, skipped := without(s.scale, poly.Var(y.X))
	divisor, _ := scale.Ints()
	return func(ctx context.Context, n int) (_ []*big.Rat, err error) {
		defer abort.Catch(&err)
		var known []poly.Term
		for i, c := range abort.Must(y.Terms(ctx, n+skipped)) {
			known = append(known, poly.Term{Coeff: c, Exps: []int{i}})
		}
		n = min(n, len(known)-skipped)
		scaled, den := abort.Must(poly.CheckedMul(ctx, poly.FromTerms([]string{y.X}, known), s.den)).Sub(s.mean).Ints()
		var w []*big.Rat
		for i := range n {
			abort.Poll(ctx)
			next := new(big.Rat)
			if i+skipped < len(scaled) {
				next.SetFrac(scaled[i+skipped], den)
			}
			for j := 1; j <= i && j < len(divisor); j++ {
				term := new(big.Rat).SetInt(divisor[j])
				next.Sub(next, term.Mul(term, w[i-j]))
			}
			w = append(w, next.Quo(next, new(big.Rat).SetInt(divisor[0])))
		}
		return w, nil
	}
}

// bySpreading decides a candidate from what w does there. It fails where a pole of
// the mean might cancel against scale * w.
func (v *verdict) bySpreading(ctx context.Context, c *curve) bool {
	if c.spread == nil {
		c.spread = c.newSpread(ctx)
	}
	s, at := c.spread, v.site
	if s.curve == nil {
		return false
	}
	_, inScale := without(s.scale, at.minimal)
	_, inDen := without(s.den, at.minimal)
	meanLeads := inDen > 0 && float64(inScale)+leastOrder(ctx, s.curve.coeffs, at.minimal) > 0
	w := verdict{singularity: singularity{site: s.curve.siteAt(ctx, at.point), cycle: 1}}
	if inDen > 0 && !meanLeads && w.inLead == 0 {
		return false
	}
	if w.inLead > 0 || w.inDiscriminant > 0 { // elsewhere every sheet is analytic
		w = s.curve.decide(ctx, w.site, c.firstPrec)
	}
	if inDen > 0 && !meanLeads && w.index >= 0 {
		return false
	}
	// first is the first term of p/den, for a p that vanishes to the given order.
	first := func(ctx context.Context, p *poly.Poly, order int) *number.Number {
		num, den := c.firstTerm(ctx, p, order, at.point), c.firstTerm(ctx, s.den, inDen, at.point)
		if at.minimal.Degree(c.X) > exactPointDegree {
			den = number.Enclosed(den.Enclose, den.IsReal())
		}
		return abort.Must(num.Quo(ctx, den))
	}
	v.cycle, v.index, v.simple = w.cycle, 0, w.simple && inScale == 0
	v.near = &expansions{curve: c, site: at, from: v.prec}
	switch {
	case meanLeads:
		v.index = -inDen * w.cycle
		v.constant = func(ctx context.Context) *number.Number { return first(ctx, s.mean, 0) }
	case w.singular():
		v.index = w.index + (inScale-inDen)*w.cycle
		v.constant = func(ctx context.Context) *number.Number {
			return abort.Must(s.curve.constant(ctx, w.singularity).Mul(ctx, first(ctx, s.scale, inScale)))
		}
	}
	return true
}
