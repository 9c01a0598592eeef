package summation

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
)

// remainder returns a term that equals the certificate's operator L applied to
// f, whatever the certificate holds.
//
// Extend each summand F by 0 outside its ranges, and each antidifference G by 0
// there and at its poles. Then L applied to the sum of F is the sum of LF over
// all integers, and the sum of G(k+1) - G(k) over all integers is 0. So the sum
// of LF - G(k+1) + G(k) is returned. If the certificate is right, the normal
// form of this summand is 0 except in strips along the ends and the poles, and
// the terms in those strips are the boundary terms. If it is wrong, a sum is
// left over, and nothing false follows.
func (p *prover) remainder(f piecewise.Form, c *telescope.Certificate, cell polyhedron.Cell) term.Term {
	op := operatorOf(c)
	var sums []term.Term
	for _, group := range f.ByRanges() {
		ranges := group[0].Ranges
		names := piecewise.Names(cell.Vars, len(ranges))
		body := []term.Term{p.apply(op, within(p.space.Summand(group, names), ranges, names), names)}
		all := operator{steps: append(slices.Clone(op.steps), polyhedron.Point{})}
		for t := range ranges {
			if !slices.Equal(ranges, c.Ranges) {
				break
			}
			g, step := p.extended(c.Antidifferences[t], ranges, op.domain(cell)), polyhedron.Var(len(cell.Vars)+t).Coeffs
			body, all.steps = append(body, g, term.Neg(p.shift(g, step, names))), append(all.steps, step)
		}
		// Outside these wider ranges every shift of F and G is 0.
		wide := slices.Clone(ranges)
		for t, r := range ranges {
			_, below := all.reach(r.Low)
			_, above := all.reach(r.High)
			wide[t].Low, wide[t].High = r.Low.Plus(below), r.High.Plus(above)
		}
		sums = append(sums, piecewise.Summed(abort.Must(term.Add(p.ctx, body...)), wide, names))
	}
	return abort.Must(term.Add(p.ctx, sums...))
}

// extended returns an antidifference that is 0 at its poles and outside the ranges.
func (p *prover) extended(g piecewise.Form, ranges []piecewise.Range, cell polyhedron.Cell) term.Term {
	names := piecewise.Names(cell.Vars, len(ranges))
	t := p.space.Summand(g, names)
	for _, m := range g {
		if ranges[0].Endless && !p.space.DiesOut(m, cell) {
			abort.Undecided("a sum without end telescopes, but the limit of %s is not known", t)
		}
		for _, factor := range p.space.Factors(m.Coeff.Den()) {
			if _, _, ok := piecewise.AsLinear(factor.Poly, names); ok {
				t = term.If(term.FromPoly(factor.Poly), term.Zero, term.Int(0), t)
			}
		}
	}
	return within(t, ranges, names)
}

// within returns the term that is t inside the ranges and 0 outside.
func within(t term.Term, ranges []piecewise.Range, names []string) term.Term {
	for _, r := range slices.Backward(ranges) {
		if !r.Endless {
			t = term.If(term.FromPoly(piecewise.Poly(r.High, names)), term.NonNegative, t, term.Int(0))
		}
		t = term.If(term.FromPoly(piecewise.Poly(r.Low, names)), term.NonNegative, t, term.Int(0))
	}
	return t
}
