// Package induction restates an equation for all n in Coq, over sums, binomials and sequences
// that are defined there, and writes its proof.
//
// Each sum gets a recurrence by creative telescoping. The difference of the sides is then a rational function
// of a few atoms that shift by known rules, so it has a recurrence too, and is 0 by induction.
//
// The package trusts no earlier proof and searches for its own. It carries out every step as Coq will, and asks
// of Coq only what is decidable: identities of rational functions, linear arithmetic and computation. So a
// script that it returns compiles. The definitions and tactics are in theories/Sums.v of package coq.
//
// Errors travel by package abort.
package induction

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/poly"
)

// ErrOutOfReach says that a statement cannot be written in Coq, or that no proof was found.
var ErrOutOfReach = errors.New("no proof in Coq was found")

// A Theorem is a statement in Coq's language. Definitions holds what it speaks of, and then the lemmas that its proof needs.
type Theorem struct{ Definitions, Statement, Proof string }

// IsEmpty reports false: a theorem is the claim itself.
func (Theorem) IsEmpty() bool { return false }

// Bounds on the order of the final recurrence, and on the expressions that are worked out for one theorem.
const (
	maxOrder = 12
	maxWork  = 400_000
)

func newDevelopment(ctx context.Context) *development {
	return &development{
		ctx: ctx, functions: map[string]*function{}, declared: map[*syntax.Decl]*function{},
		flat: map[string]*expr{}, classics: map[string]*function{}, recurrences: map[string]*lemma{}, names: map[string]bool{},
	}
}

// text is all that stands before the theorem.
func (d *development) text() string {
	return d.definitions.String() + "\n(* The steps of the proof. *)\n" + d.lemmas.String() + "\n"
}

// Prove returns a statement for all n as a theorem.
func Prove(ctx context.Context, statement syntax.Expr) (_ Theorem, err error) {
	defer abort.Catch(&err)
	d := newDevelopment(ctx)
	c := d.claim(statement)
	var links, proofs []string
	for _, sides := range c.equations {
		links = append(links, sides[0].text+" == "+sides[1].text)
		proofs = append(proofs, d.link(c.region, sides))
	}
	proof := proofs[len(proofs)-1]
	for _, earlier := range slices.Backward(proofs[:len(proofs)-1]) {
		proof = fmt.Sprintf("split; [%s | %s]", earlier, proof)
	}
	return Theorem{
		d.text(),
		"forall" + d.binders(c.indices) + ", " + d.premises() + c.premises + strings.Join(links, " /\\ "),
		fmt.Sprintf("%s %s; intros. %s.", d.withParameters("intros"), strings.Join(c.indices, " "), proof),
	}, nil
}

// equal returns a tactic that proves the sides equal on r.
func (d *development) equal(r region, sides [2]*expr) string {
	difference := d.define(d.helper("T"), r.indices, apply("-", sides[0], sides[1]))
	t := apply(difference.head, named(r.indices)...)
	return fmt.Sprintf("apply difference'; change (%s == 0); apply (%s); premise'", t, d.vanishes(r, t))
}

// vanishes returns the lemma that t is 0 on r. It tries an induction on each index in turn.
func (d *development) vanishes(r region, t *expr) string {
	zero := number(0)
	switch {
	case r.cell().IsEmpty():
		return d.equation(r, t, zero, "exfalso. lia.").name
	case len(r.indices)+len(d.parameters) == 0:
		require(d.script(r, "").evaluate(t)[0].IsZero())
		return d.equation(r, t, zero, "compute'.").name
	case len(r.indices) == 0:
		return d.equation(r, t, zero, d.script(r, "").proof(t, zero)).name
	}
	err := ErrOutOfReach
	for _, n := range r.indices {
		for _, b := range r.bounds {
			if low := poly.Var(n).Sub(b.form); !low.Has(n) {
				var proof string
				if proof, err = d.induction(r, t, n, low); err == nil {
					return d.equation(r, t, zero, proof).name
				}
			}
		}
	}
	abort.If(err)
	return ""
}

// induction proves that t is 0: by a recurrence from some n on, and case by case before.
func (d *development) induction(r region, t *expr, n string, low *poly.Poly) (_ string, err error) {
	defer abort.Catch(&err)
	start := atLeast(poly.Var(n), low, indexSlack)
	s := d.script(r.with(nil, start), n)
	terms := []*expr{t}
	coeffs := s.dependency(s.evaluate(terms...), 0)
	for i := 1; coeffs == nil; i++ {
		require(i <= maxOrder && s.ensure(poly.Var(n).Sub(low), i))
		for _, b := range r.bounds {
			require(s.ensure(b.form.Subst(map[string]*poly.Poly{n: poly.Var(n).Sub(constant(i))}), 0))
		}
		terms = append(terms, t.with([]string{n}, apply(n).plus(-i)))
		coeffs = s.dependency(s.evaluate(terms...), 0)
	}
	earlier := number(0)
	for i, c := range coeffs[1:] {
		earlier = apply("+", apply("*", s.factored(abort.Must(poly.NewFrac(d.ctx, c.Neg(), coeffs[0]))), terms[i+1]), earlier)
	}
	step := d.equation(s.region, t, earlier, s.proof(t, earlier))

	others := slices.DeleteFunc(slices.Clone(r.indices), func(index string) bool { return index == n })
	proof := fmt.Sprintf("assert (Low' : (%s <= %s)%%Z) by lia. induct' %[1]s%%Z %[2]s Low'.", integer(low).tight(), n)
	for i := range indexSlack - start.slack {
		slice, at := region{indices: others}, low.Add(constant(i))
		for _, b := range r.bounds {
			slice = slice.with(nil, &bound{form: b.form.Subst(map[string]*poly.Poly{n: at})})
		}
		proof += fmt.Sprintf("\n  case' %s %s%%Z. apply (%s); premise'.", n, integer(at).tight(), d.vanishes(slice, t.with([]string{n}, integer(at))))
	}
	return proof + fmt.Sprintf("\n  eapply then'; [apply (%s); premise' | earlier'].", step.name), nil
}
