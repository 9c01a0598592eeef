package coq

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/poly"
)

// indexed writes a polynomial in the values of sequences, each monomial with its coefficient in n.
func (w *writer) indexed(p *poly.Poly) string {
	for _, v := range p.Vars() {
		if name, shift, ok := certificate.Place(v); shift > 0 {
			w.spelled[v] = fmt.Sprintf("%s (%d + n)%%nat", name, shift)
		} else if ok {
			w.spelled[v] = name + " n"
		}
	}
	w.spelled[certificate.Index] = cmp.Or(w.spelled[certificate.Index], "n")
	monomials, coeffs := certificate.Collect(p)
	terms := []string{"0"}
	for i, m := range monomials {
		if coeffs[i].Len() > 1 && m.TotalDegree() > 0 {
			terms = append(terms, "("+w.poly(coeffs[i])+")*"+w.poly(m))
		} else {
			terms = append(terms, w.poly(coeffs[i].Mul(m)))
		}
	}
	return strings.ReplaceAll(strings.TrimPrefix(strings.Join(terms, " + "), "0 + "), "+ - ", "- ")
}

// past writes p in powers of n - from, where its sign shows.
func (w *writer) past(p *poly.Poly, from int) string {
	w.spelled[certificate.Index] = fmt.Sprintf("(n - %d)", from)
	defer delete(w.spelled, certificate.Index)
	return w.indexed(p.Subst(map[string]*poly.Poly{certificate.Index: poly.Var(certificate.Index).Add(poly.Int(int64(from)))}))
}

func listOf[T any](items []T, write func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = write(item)
	}
	return "[" + strings.Join(texts, "; ") + "]"
}

// induction first argues about any sequences with the recurrences, and then about those that start as given.
func (w *writer) induction(in *certificate.Induction) translation {
	var text strings.Builder
	line := func(format string, args ...any) {
		text.WriteString(strings.TrimLeft(console.WrapWords(fmt.Sprintf(format, args...), "  "), " ") + "\n")
	}
	from := fmt.Sprintf("(%d <= n)%%nat", in.From)
	past := fmt.Sprintf("pose proof (past' _ _ %d N eq_refl) as K.", in.From)
	invariant, claim := "0 < %s", map[certificate.Relation]string{certificate.Zero: "%s == 0", certificate.NonNegative: "0 <= %s", certificate.Positive: "0 < %s"}[in.Relation]
	if in.Relation == certificate.Zero {
		invariant = claim
	}
	var names, recurrences, defined, invariants, hypotheses string
	line("Section Induction.")
	for _, a := range in.Sequences {
		line("Variable %s : nat -> Q.", a.Name)
		line("Hypothesis %s'next : forall n : nat, %s -> %s == 0.", a.Name, from, w.indexed(a.Recurrence()))
		names, recurrences = names+" "+a.Name, recurrences+" "+a.Name+" "+a.Name+"'next"
	}
	line("Let d (n : nat) : Q := %s.", w.indexed(in.Claim))
	for i, p := range in.Invariants {
		line("Let I%d (n : nat) : Q := %s.", i+1, w.indexed(p))
		defined, hypotheses = fmt.Sprintf("%sI%d, ", defined, i+1), fmt.Sprintf("%s[J%d ", hypotheses, i+1)
		invariants += fmt.Sprintf(invariant+" /\\ ", fmt.Sprintf("I%d n", i+1))
	}
	line("Let invariant (n : nat) := %sTrue.", invariants)
	for i, step := range in.Steps {
		goal := fmt.Sprintf(invariant, "d n")
		if i < len(in.Invariants) {
			goal = fmt.Sprintf(invariant, fmt.Sprintf("I%d (S n)", i+1))
		}
		line("Lemma step'%d (n : nat) : %s -> invariant n -> %s.", i+1, from, goal)
		line("Proof. intros N %s. %s\n%s\nunfold %sd; ring'. Qed.", hypotheses+"_"+strings.Repeat("]", len(in.Invariants)), past, w.step(in, step), defined)
	}
	line("Lemma induction' : invariant %d -> forall n : nat, %s -> "+invariant+".", in.From, from, "d n")
	steps := ""
	for i := range in.Invariants {
		steps += fmt.Sprintf("refine (conj (step'%d k L J) _). ", i+1)
	}
	line("Proof. intros B n N. apply (step'%d n N), (later' invariant _ B); [| exact N]. intros k L J. %sexact I. Qed.", len(in.Steps), steps)
	line("End Induction.")
	for _, a := range in.Sequences {
		lead, rest := a.Coeffs[a.Order()], slices.Clone(a.Coeffs[:a.Order()])
		slices.Reverse(rest)
		arguments := fmt.Sprintf("%s %d\n(fun n => %s)\n(fun n => %s)", listOf(a.Start, rat), a.Order(), w.indexed(lead), listOf(rest, w.indexed))
		line("Definition %s := recurrent' %s.", a.Name, arguments)
		line("Lemma %s'next (n : nat) : %s -> %s == 0.", a.Name, from, w.indexed(a.Recurrence()))
		line("Proof. intro N. %s\neapply (zero' 1); [reflexivity | apply (recurrent'solves %s n); [cbn [length]; lia |] | fold %s; generalize %[3]s; intro; ring'].\n"+
			"apply (positive' 1 (%s) _ 0); [reflexivity | sign' | reflexivity | ring]. Qed.", past, arguments, a.Name, w.past(lead, in.From))
	}
	weaken := ""
	if in.Relation == certificate.NonNegative {
		weaken = "apply Qlt_le_weak. "
	}
	return translation{
		theories: []string{"Recurrences"}, definitions: text.String(),
		statement: "forall n : nat, " + fmt.Sprintf(claim, w.indexed(in.Claim)),
		proof:     fmt.Sprintf("apply (early' _ %d); [compute' |]. intros n N. %s\n  refine (induction'%s _ n N); compute'.", in.From, weaken, recurrences),
	}
}

func (w *writer) step(in *certificate.Induction, step certificate.Step) string {
	sum := "(Qeq_refl 0)"
	add := func(cofactor *poly.Poly, fact string) {
		sum = fmt.Sprintf("(term' (%s) _ _ %s %s)", w.indexed(cofactor), fact, sum)
	}
	for _, v := range slices.Sorted(maps.Keys(step.Cofactors)) {
		name, shift, _ := certificate.Place(v)
		add(step.Cofactors[v], fmt.Sprintf("(%s'next (%d + n) %sN%s)", name, shift, strings.Repeat("(le_S _ _ ", shift), strings.Repeat(")", shift)))
	}
	multiplier := w.past(step.Multiplier, in.From)
	if in.Relation != certificate.Zero {
		return fmt.Sprintf("refine (positive' (%s) (%s) _ _ _ _ %s _); [sign' | sign' |].", multiplier, w.past(step.Rest, in.From), sum)
	}
	for i := range in.Invariants {
		if c := step.Rest.Coeff(certificate.Invariant(i), 1); !c.IsZero() {
			add(c, fmt.Sprint("J", i+1))
		}
	}
	return fmt.Sprintf("refine (zero' (%s) _ _ _ %s _); [sign' |].", multiplier, sum)
}

func (w *writer) passage(p *certificate.Passage) translation {
	list := func(p *poly.Poly) string { return listOf(p.Coeffs("x"), w.poly) }
	equation, derivative := "polynomial' "+list(p.Free)+" n", "y"
	for _, c := range p.Coeffs {
		equation, derivative = equation+"\n+ times' "+list(c)+" "+derivative+" n", "(derivative' "+derivative+")"
	}
	return translation{
		theories:  []string{"Recurrences"},
		statement: fmt.Sprintf("forall y : nat -> Q, (forall n : nat, %s == 0) ->\nforall n : nat, %s == 0", equation, w.indexed(p.Recurrence)),
		proof: fmt.Sprintf("intros y H n. pose proof (past' _ _ 0 (Nat.le_0_l n) eq_refl) as K.\n  refine (zero' (%s) _ _ _ (term' (%s) _ _ (H (%d + n)%%nat) (Qeq_refl 0)) _); [sign' | ring'].",
			w.past(p.Multiplier, 0), w.indexed(p.Scale), p.Power),
	}
}
