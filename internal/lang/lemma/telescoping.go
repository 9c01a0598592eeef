package lemma

import (
	"fmt"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// maxTelescoping bounds the terms of a certificate. Past it Coq takes over half a minute.
const maxTelescoping = 1500

// telescopings states the identity of creative telescoping for each single hypergeometric sum in t.
func (h *harvest) telescopings(t term.Term, index string, from int) {
	// The summand is wanted only as a formula, so the first indices, where it may have another, are passed over.
	cell := polyhedron.Cell{Vars: []string{index}}.With(polyhedron.Form{Coeffs: polyhedron.Var(0).Coeffs, Const: -int64(max(from, 0) + latestStart)})
	term.Contains(t, func(t term.Term) bool {
		if _, ok := t.(*term.Sum); !ok || len(term.Indices(t)) != 1 || term.Indices(t)[0] != index {
			return false
		}
		h.attempt("the telescoping identity of "+t.String(), func() {
			space := piecewise.NewSpace(h.ctx)
			form, _ := space.Normalize(t, cell)
			for _, class := range form.Groups(piecewise.Monomial.Class) {
				if len(class[0].Ranges) == 1 && len(class[0].Calls) == 0 {
					h.telescoping(space, class, index)
				}
			}
		})
		return false
	})
}

// telescoping divides the identity by the summand, which leaves rational functions. It clears
// their denominators, over which Coq's field would take minutes.
func (h *harvest) telescoping(space *piecewise.Space, summand piecewise.Form, index string) {
	none, n, k := polyhedron.Point{}, polyhedron.Var(0).Coeffs, polyhedron.Var(1).Coeffs
	c := telescope.Find(h.ctx, space, summand, []string{index}, []polyhedron.Point{n}, func(*telescope.Certificate) bool { return true })
	if c == nil || len(c.Antidifferences[0]) == 0 {
		return
	}
	names := piecewise.Names([]string{index}, 1)
	module, summed := space.Module(summand[0], names), names[1]
	over := func(f piecewise.Form, step polyhedron.Point) *poly.Frac {
		return abort.Must(module.Coordinates(f, step)[0].Quo(h.ctx, module.Coordinates(summand, none)[0]))
	}
	// With G = F*p/q, the identity is linear in p(k), p(k+1) and the coefficients.
	r, ahead := over(c.Antidifferences[0], none), poly.Var(summed).Add(poly.Int(1))
	if r.Num().Len() > maxTelescoping {
		abort.If(certificate.ErrTooLarge)
	}
	p := certificate.Of(r.Num())
	unknowns := []certificate.Expr{p.Subst(map[string]certificate.Expr{summed: certificate.Of(ahead)}), p}
	weights := []*poly.Frac{
		abort.Must(over(summand, k).Quo(h.ctx, r.Den().Subst(map[string]*poly.Poly{summed: ahead}).Frac())),
		abort.Must(poly.NewFrac(h.ctx, poly.Int(-1), r.Den())),
	}
	for i, coeff := range c.Coeffs {
		unknowns, weights = append(unknowns, certificate.Of(coeff)), append(weights, over(summand, none.Add(int64(i), n)))
	}
	var terms []certificate.Expr
	for i, weight := range abort.Must(ore.NewVector(h.ctx, weights)).Num {
		terms = append(terms, certificate.Apply(certificate.Product, unknowns[i], factored(space, weight)))
	}
	f := space.Summand(summand, names).String()
	says := fmt.Sprintf("the sum of c_i F(%s + i) is G(%s + 1) - G(%[2]s), divided by F = %s and cleared of divisors", term.Display(index), term.Display(summed), f)
	if h.identity(says, certificate.Apply(certificate.Sum, terms[2:]...), certificate.Apply(certificate.Sum, terms[:2]...)) {
		h.gap("that the telescoping identity is that of " + f + ", and the terms at the ends of its range")
	}
}

// factored writes p by its factors, as a reader would check it.
func factored(space *piecewise.Space, p *poly.Poly) certificate.Expr {
	var factors []certificate.Expr
	for _, f := range space.Factors(p) {
		factors = append(factors, certificate.Of(f.Poly).Pow(f.Power))
		p, _ = p.Div(f.Poly.Pow(f.Power))
	}
	if len(factors) == 0 || !p.Equal(poly.Int(1)) {
		factors = append([]certificate.Expr{certificate.Of(p)}, factors...)
	}
	return certificate.Apply(certificate.Product, factors...)
}
