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

// A development is the text of one theorem as it grows.
type development struct {
	ctx         context.Context
	parameters  []string // the declared variables, which every definition and lemma takes first
	functions   map[string]*function
	declared    map[*syntax.Decl]*function
	classics    map[string]*function
	recurrences map[string]*lemma
	names       map[string]bool // true for those of the module, false for those of indices
	helpers     int
	work        int

	definitions, lemmas strings.Builder
}

// A function of integers is defined by a body, or else by its first terms and a rule.
type function struct {
	name, head string // the head has the parameters too
	indices    []string
	body       *expr
	summand    *function // if the body is a sum or product

	first int
	start func(n int) *expr // below first
	rule  *lemma
}

// A lemma says that something equals right on a region. If it is a recurrence, it reaches back by its order.
type lemma struct {
	region
	name  string
	right *expr
	order int
}

// Bounds on the order of the final recurrence, and on the expressions that are worked out for one theorem.
const (
	maxOrder = 12
	maxWork  = 400_000
)

func newDevelopment(ctx context.Context) *development {
	return &development{
		ctx: ctx, functions: map[string]*function{}, declared: map[*syntax.Decl]*function{},
		classics: map[string]*function{}, recurrences: map[string]*lemma{}, names: map[string]bool{},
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
		links = append(links, sides[0].shown+" == "+sides[1].shown)
		proofs = append(proofs, d.equal(c.region, sides))
	}
	proof := proofs[len(proofs)-1]
	for _, earlier := range slices.Backward(proofs[:len(proofs)-1]) {
		proof = fmt.Sprintf("split; [%s | %s]", earlier, proof)
	}
	return Theorem{
		d.text(),
		"forall" + d.binders(c.indices) + ", " + c.premises + strings.Join(links, " /\\ "),
		fmt.Sprintf("%s %s; intros. %s.", d.withParameters("intros"), strings.Join(c.indices, " "), proof),
	}, nil
}

func (d *development) binders(indices []string) (text string) {
	if len(d.parameters) > 0 {
		text = " (" + strings.Join(d.parameters, " ") + " : Q)"
	}
	if len(indices) > 0 {
		text += " (" + strings.Join(indices, " ") + " : Z)"
	}
	return text
}

func (d *development) withParameters(name string) string {
	return strings.Join(append([]string{name}, d.parameters...), " ")
}

// helper returns a new name that no user can write.
func (d *development) helper(kind string) string {
	d.helpers++
	return fmt.Sprintf("%s'%d", kind, d.helpers)
}

// define adds a function. One that has a user's name is written for a reader, with its sums in place.
func (d *development) define(name string, indices []string, body *expr) *function {
	f := &function{name: name, head: d.withParameters(name), indices: indices, body: body}
	d.functions[f.head] = f
	text, out := body.shown, &d.definitions
	if strings.Contains(name, "'") {
		text, out = body.text, &d.lemmas
	}
	fmt.Fprintf(out, "Definition %s%s : Q := %s.\n", name, d.binders(indices), text)
	return f
}

func (d *development) definition(f *function) *lemma {
	if f.rule == nil {
		f.rule = d.equation(region{indices: f.indices}, apply(f.head, named(f.indices)...), f.body, "reflexivity.")
	}
	return f.rule
}

// equation adds a lemma, on the region as it now stands.
func (d *development) equation(r region, left, right *expr, proof string) *lemma {
	name, settled := d.helper("step"), region{indices: r.indices}
	for _, b := range r.bounds {
		settled = settled.with(nil, &bound{form: b.form})
	}
	fmt.Fprintf(&d.lemmas, "Lemma %s%s : %s%s == %s.\nProof. intros.\n  %s Qed.\n", name, d.binders(r.indices), r.premises(), left, right, proof)
	return &lemma{region: settled, name: d.withParameters(name), right: right}
}

// equal returns a tactic that proves the sides equal on r.
func (d *development) equal(r region, sides [2]*expr) string {
	difference := d.define(d.helper("T"), r.indices, apply("-", sides[0], sides[1]))
	t := apply(difference.head, named(r.indices)...)
	return fmt.Sprintf("apply difference'; change (%s == 0); apply (%s); lia", t, d.vanishes(r, t))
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
	var err error
	for _, n := range r.indices {
		var proof string
		if proof, err = d.induction(r, t, n); err == nil {
			return d.equation(r, t, zero, proof).name
		}
	}
	abort.If(err)
	return ""
}

// induction proves that t is 0: by a recurrence from some n on, and case by case before.
func (d *development) induction(r region, t *expr, n string) (_ string, err error) {
	defer abort.Catch(&err)
	most, bounded := r.cell().Max(r.form(poly.Var(n).Neg()))
	require(bounded)
	low := -int(most)
	start := atLeast(poly.Var(n), constant(low), indexSlack)
	s := d.script(r.with(nil, start), n)
	terms := []*expr{t}
	coeffs := s.dependency(s.evaluate(terms...), 0)
	for i := 1; coeffs == nil; i++ {
		require(i <= maxOrder && s.ensure(poly.Var(n), low+i))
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
	proof := fmt.Sprintf("assert (Low' : (%s <= %s)%%Z) by lia. induct' %[1]s%%Z %[2]s Low'.", number(low), n)
	for i := range indexSlack - start.slack {
		slice := region{indices: others}
		for _, b := range r.bounds {
			slice = slice.with(nil, &bound{form: b.form.Subst(map[string]*poly.Poly{n: constant(low + i)})})
		}
		proof += fmt.Sprintf("\n  case' %s %s%%Z. apply (%s); lia.", n, number(low+i), d.vanishes(slice, t.with([]string{n}, number(low+i))))
	}
	return proof + fmt.Sprintf("\n  eapply then'; [apply (%s); lia | earlier'].", step.name), nil
}
