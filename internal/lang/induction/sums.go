package induction

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/poly"
)

// Bounds on the search for a certificate. A system over several variables has no modular shortcut.
const (
	maxSumOrder         = 4
	maxUnknowns         = 80
	maxSymbolicUnknowns = 16
)

func (f *function) hasFixedLength(args []*expr) bool {
	ends := f.body.with(f.indices, args...).args
	if ends[1].has("/") {
		return false
	}
	_, ok := fixed(ends[1].linear().Sub(ends[0].linear()))
	return ok
}

// recurrence returns the lemma that gives a sum or product by its values at smaller arguments in one place.
func (d *development) recurrence(f *function, place int, least []int) *lemma {
	key := fmt.Sprint(f.name, place, least)
	if known := d.recurrences[key]; known != nil {
		return known
	}
	n := f.indices[place]
	r := region{f.indices, []*bound{{poly.Var(n), indexSlack}}}
	for i, index := range f.indices {
		if i != place && least[i] >= 0 {
			r = r.with(nil, atLeast(poly.Var(index), constant(least[i]), 0))
		}
	}
	s := d.script(r, n)
	s.opened, s.opening = f, d.linearRange(f, r)
	whole := s.opening.right
	if length := whole.args[1].linear().Sub(whole.args[0].linear()); len(length.Vars()) > 1 {
		r = r.with(nil, atLeast(length, constant(-1), indexSlack))
		s.region = r
	}
	back := func(x *expr, i int) *expr { return x.with([]string{n}, apply(n).plus(-i)) }
	self := apply(f.head, named(f.indices)...)

	var rule *lemma
	if whole.args[2].has(n) {
		require(whole.head == "sum")
		rule = s.telescoped(self, whole, back)
	} else {
		// Only the ends move, and what lies between them cancels.
		op := map[string]string{"sum": "+", "product": "*"}[whole.head]
		values := s.evaluate(self, back(self, 1))
		change := abort.Must(values[0].Sub(d.ctx, values[1]))
		if op == "*" {
			change = abort.Must(values[0].Quo(d.ctx, values[1]))
		}
		right := apply(op, back(self, 1), s.factored(change))
		rule = d.equation(r, self, right, s.proof(self, right))
		rule.order = 1
	}
	d.recurrences[key] = rule
	return rule
}

// linearRange returns the lemma that writes out a sum with linear ends. One that ends at a
// quotient L/c is extended to L - 1, if the further terms vanish.
func (d *development) linearRange(f *function, outer region) *lemma {
	low, high, summand := f.body.args[0], f.body.args[1], f.body.args[2]
	if high.head != "/" {
		return d.definition(f)
	}
	require(f.body.head == "sum")
	k, dividend := f.summand.indices[len(summand.args)], high.args[0].linear()
	r, far := outer.copied(), high.args[0].plus(-1)
	require(r.ensure(dividend, 1))
	beyond := r.with([]string{k}, atLeast(poly.Var(k).Mul(high.args[1].linear()), dividend.Add(constant(1)), 0), atLeast(far.linear(), poly.Var(k), 0))
	s, term := d.script(beyond, ""), apply(summand.head, append(slices.Clip(summand.args), apply(k))...)
	s.summed = k
	vanishes := d.equation(beyond, term, number(0), s.proof(term, number(0)))
	return d.equation(r, apply(f.head, named(f.indices)...), apply("sum", low, far, summand),
		fmt.Sprintf("apply (sum'extend %s %s %s); [| intros; apply (%s)]; assumption || linear'.", low.tight(), high.tight(), summand.tight(), vanishes.name))
}

// telescoped derives the recurrence of a definite sum by Zeilberger's method. The summands F(n-i, k) are combined
// to G(k+1) - G(k) on a range that all the sums share, and on which no rule fails. The terms outside it are
// worked out one by one, so no boundary term is left to an argument of its own.
func (s *script) telescoped(self, whole *expr, back func(*expr, int) *expr) *lemma {
	summand := s.functions[whole.args[2].head]
	k := summand.indices[len(summand.indices)-1]
	low, high := atLeast(poly.Var(k), whole.args[0].linear(), endSlack), atLeast(whole.args[1].linear(), poly.Var(k), endSlack)
	inner := s.script(s.with([]string{k}, low, high), s.index)
	inner.summed = k
	terms := []*expr{apply(summand.head, named(summand.indices)...)}
	coeffs, g := inner.certificate(terms)
	for i := 1; coeffs == nil; i++ {
		require(i <= maxSumOrder)
		for _, b := range []*bound{atLeast(poly.Var(k), back(whole, i).args[0].linear(), 0), atLeast(back(whole, i).args[1].linear(), poly.Var(k), 0)} {
			for _, end := range []*bound{low, high} {
				if gap, ok := fixed(b.form.Sub(end.form)); ok && gap < 0 {
					end.form = b.form
				}
			}
		}
		terms = append(terms, back(terms[0], i))
		coeffs, g = inner.certificate(terms)
	}

	certificate := s.define(s.helper("G"), inner.indices, g)
	at := func(k *expr) *expr { return apply(certificate.head, append(named(s.indices), k)...) }
	combine := func(item func(i int) *expr) *expr {
		sum := number(0)
		for i, c := range slices.Backward(coeffs) {
			sum = apply("+", apply("*", c, item(i)), sum)
		}
		return sum
	}
	left, right := combine(func(i int) *expr { return terms[i] }), apply("-", at(apply(k).plus(1)), at(apply(k)))
	identity := s.equation(inner.region, left, right, inner.proof(left, right))

	first, last := integer(poly.Var(k).Sub(low.form)), integer(poly.Var(k).Add(high.form))
	require(s.ensure(last.linear().Sub(first.linear()), -1))
	shared := combine(func(i int) *expr { return apply("sum", first, last, back(whole, i).args[2]) })
	excess := apply("-", shared, apply("-", at(last.plus(1)), at(first)))
	rest := []*expr{s.factored(s.evaluate(apply("-", combine(func(i int) *expr { return back(self, i) }), excess))[0])}
	var list strings.Builder
	for i, c := range coeffs {
		if fmt.Fprintf(&list, "(%s : Q, %s) :: ", c, back(whole, i).args[2]); i > 0 {
			rest = append(rest, apply("*", c, back(self, i)))
		}
	}
	solved, weight := apply("/", join("-", 0, rest...), coeffs[0]), apply(inverse, coeffs[0])
	balance := apply("+", solved, apply("*", weight, excess))
	balanced := s.equation(s.region, self, balance, s.proof(self, balance))
	rule := s.equation(s.region, self, solved, fmt.Sprintf(
		"eapply modulo'; [| apply (%s); premise'].\n  apply (telescope' (%snil) %s %s %s); [lia | intros; apply (%s); premise'].",
		balanced.name, &list, apply(certificate.head, named(s.indices)...).tight(), first.tight(), last.tight(), identity.name))
	rule.order = len(coeffs) - 1
	return rule
}

// certificate looks for coefficients, free of k, under which the terms add up to G(k+1) - G(k). It takes
// for G any polynomials in k times the monomials of atoms that the terms hold, over their denominator.
func (s *script) certificate(terms []*expr) (coeffs []*expr, g *expr) {
	k := s.summed
	ahead := func(x *expr) *expr { return x.with([]string{k}, apply(k).plus(1)) }
	// A sequence in the summand brings more monomials with each shift in k, up to a point.
	var shapes []*expr
	degree := 0
	for shifted, row := terms, terms; ; {
		more, highest := s.shapes(shifted)
		if len(more) <= len(shapes) || len(more) == 0 {
			break
		}
		shapes, degree, row = more, highest+2, slices.Clone(row)
		for i := range row {
			row[i] = ahead(row[i])
		}
		shifted = slices.Concat(shifted, row)
		require(len(shapes)*degree <= maxUnknowns && (len(shapes)*degree <= maxSymbolicUnknowns || len(s.indices)+len(s.parameters) == 2))
	}
	var candidates, columns []*expr
	for e := range degree + 1 {
		for _, shape := range shapes {
			candidates = append(candidates, apply("*", apply("^", apply(cast, apply(k)), number(e)), shape))
			columns = append(columns, apply("-", candidates[len(candidates)-1], ahead(candidates[len(candidates)-1])))
		}
	}
	found := s.dependency(s.evaluate(slices.Concat(columns, terms)...), len(columns))
	if found == nil {
		return nil, nil
	}
	var parts []*expr
	for i, shape := range shapes {
		var factor []*poly.Poly
		for e := range degree + 1 {
			factor = append(factor, found[e*len(shapes)+i])
		}
		parts = append(parts, apply("*", s.factored(poly.FromCoeffs(k, factor).Frac()), shape))
	}
	for _, c := range found[len(columns):] {
		coeffs = append(coeffs, s.factored(c.Frac()))
	}
	return coeffs, join("+", 0, parts...)
}

// shapes returns the monomials of atoms in the terms, each over the common denominator, and the greatest degree in k beside one.
func (s *script) shapes(terms []*expr) (shapes []*expr, degree int) {
	cleared := abort.Must(ore.NewVector(s.ctx, s.evaluate(terms...)))
	monomials := map[string][2]*poly.Poly{}
	for _, p := range cleared.Num {
		maps.Copy(monomials, byMonomials(p, s.atomNames()))
		degree = max(degree, p.Degree(s.summed))
	}
	for _, key := range slices.Sorted(maps.Keys(monomials)) {
		shapes = append(shapes, s.factored(abort.Must(poly.NewFrac(s.ctx, monomials[key][0], cleared.Den))))
	}
	return shapes, degree
}
