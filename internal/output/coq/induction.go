package coq

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/induction"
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

// A prose is the text of an induction as it grows.
type prose struct {
	*writer
	*certificate.Induction
	strings.Builder
}

func (p *prose) line(format string, args ...any) {
	p.WriteString(strings.TrimLeft(console.WrapWords(fmt.Sprintf(format, args...), "  "), " ") + "\n")
}

// holds says of x what the claim does, or else what an invariant does.
func (p *prose) holds(x string, isClaim bool) string {
	switch {
	case p.Relation == certificate.Zero:
		return x + " == 0"
	case p.Relation == certificate.NonNegative && isClaim:
		return "0 <= " + x
	}
	return "0 < " + x
}

// recurrence is the statement for a sequence.
func (p *prose) recurrence(a certificate.Recurrent) string {
	return fmt.Sprintf("%s'next : forall n : nat, (%d <= n)%%nat -> %s == 0", a.Name, p.From, p.indexed(a.Recurrence()))
}

// argue shows, of any sequences with the recurrences, that the claim holds if it does at first and the invariants begin to.
func (p *prose) argue() {
	var defined, invariants, hypotheses, steps string
	p.line("Let d (n : nat) : Q := %s.", p.indexed(p.Claim))
	for i, invariant := range p.Invariants {
		p.line("Let I%d (n : nat) : Q := %s.", i+1, p.indexed(invariant))
		defined, hypotheses = fmt.Sprintf("%sI%d, ", defined, i+1), fmt.Sprintf("%s[J%d ", hypotheses, i+1)
		invariants += p.holds(fmt.Sprintf("I%d n", i+1), false) + ` /\ `
		steps += fmt.Sprintf("refine (conj (keeps'%d k L J) _); ", i+1)
	}
	p.line("Let invariant (n : nat) := %sTrue.", invariants)
	for i, step := range p.Steps {
		goal := "d n"
		if i < len(p.Invariants) {
			goal = fmt.Sprintf("I%d (S n)", i+1)
		}
		p.line("Lemma keeps'%d (n : nat) : (%d <= n)%%nat -> invariant n -> %s.", i+1, p.From, p.holds(goal, false))
		p.line("Proof. intros N %s_%s. pose proof (past' _ _ %d N eq_refl) as K.\n%s\nunfold %sd; ring'. Qed.",
			hypotheses, strings.Repeat("]", len(p.Invariants)), p.From, p.step(p.Induction, step), defined)
	}
	claim, weaken := p.holds("d n", true), map[certificate.Relation]string{certificate.NonNegative: "Qlt_le_weak, "}[p.Relation]
	p.line(`Lemma induction' : below' (fun n => %s) %d /\ invariant %[2]d -> forall n : nat, %[1]s.`, claim, p.From)
	p.line("Proof using All. intros [E B]. apply (early' _ _ E). intros n N. apply %s(keeps'%d n N), (later' invariant _ B); [| exact N]. intros k L J. %sexact I. Qed.",
		weaken, len(p.Steps), steps)
}

// induction states the claim of the sequences that the recurrences and their starts define.
func (w *writer) induction(in *certificate.Induction) translation {
	p, arguments := &prose{writer: w, Induction: in}, ""
	p.line("Section Induction.")
	for _, a := range in.Sequences {
		p.line("Variable %s : nat -> Q.", a.Name)
		p.line("Hypothesis %s.", p.recurrence(a))
		arguments += " " + a.Name + " " + a.Name + "'next"
	}
	p.argue()
	p.line("End Induction.")
	for _, a := range in.Sequences {
		lead, rest := a.Coeffs[a.Order()], slices.Clone(a.Coeffs[:a.Order()])
		slices.Reverse(rest)
		rule := fmt.Sprintf("%s %d\n(fun n => %s)\n(fun n => %s)", listOf(a.Start, rat), a.Order(), w.indexed(lead), listOf(rest, w.indexed))
		p.line("Definition %s := recurrent' %s.", a.Name, rule)
		p.line("Lemma %s.", p.recurrence(a))
		p.line("Proof. intros n N. pose proof (past' _ _ %d N eq_refl) as K.\n"+
			"eapply (zero' 1); [reflexivity | apply (recurrent'solves %s n); [cbn [length]; lia |] | fold %s; generalize %[3]s; intro; ring'].\n"+
			"apply (positive' 1 (%s) _ 0); [reflexivity | sign' | reflexivity | ring]. Qed.", in.From, rule, a.Name, w.past(lead, in.From))
	}
	return translation{
		theories: []string{"Recurrences"}, definitions: p.String(),
		statement: "forall n : nat, " + p.holds(w.indexed(in.Claim), true), proof: "refine (induction'" + arguments + " _); cases'.",
	}
}

// inequality puts the induction first, in a module of its own, so that no name of the user's can disturb it.
func (w *writer) inequality(q induction.Inequality) translation {
	p, arguments := &prose{writer: w, Induction: q.Induction}, ""
	names := strings.Join(append([]string{q.Difference}, q.Parts...), " ")
	p.line("Module Induction'. Import Recurrences. Section Induction.")
	p.line("Variables %s : Z -> Q.", names)
	for i, fact := range q.Facts {
		p.line("Hypothesis fact'%d : forall %s : Z, (%d <= %[2]s)%%Z -> %[4]s == 0.", i, q.Index, fact.From, fact.Zero)
		arguments += " ltac:(intros; apply (" + fact.Lemma + "); lia)"
	}
	unfold := "unfold d"
	for i, a := range q.Sequences {
		p.line("Let %s (n : nat) := %s (Z.of_nat n).", a.Name, q.Parts[i])
		p.line("Lemma %s.\nProof. intros n N. unfold %s. transfer' fact'%d n. Qed.", p.recurrence(a), a.Name, i)
		unfold += ", " + a.Name
	}
	p.argue()
	kind := map[certificate.Relation]string{certificate.NonNegative: "most", certificate.Positive: "less"}[q.Relation]
	p.line(`Lemma conclusion' : below' (fun n => %s) %d /\ invariant %[2]d -> forall z : Z, (%d <= z)%%Z -> %s.`, p.holds("d n", true), q.From, q.Low, p.holds(q.Difference+" z", true))
	p.line("Proof using All. intros B z L. replace z with (Z.of_nat (Z.to_nat (z - %d)) + %[1]d)%%Z by lia. generalize (Z.to_nat (z - %[1]d)). intro n.\n"+
		"pose proof (past' _ _ 0 (Nat.le_0_l n) eq_refl) as K. refine (scaled'%s (%s) _ _ _ (induction' B n) _); [sign' |].\n%s; transfer' fact'%d n. Qed.",
		q.Low, kind, w.past(q.Divisor, 0), unfold, len(q.Sequences))
	p.line("End Induction. End Induction'.\n")
	return translation{
		theories: []string{"Recurrences", "Sums"}, definitions: p.String() + q.Definitions, statement: q.Statement,
		proof: fmt.Sprintf("intros. apply sides'%s.\n  refine (Induction'.conclusion' %s%s _ %s ltac:(lia)); cases'.", kind, names, arguments, q.Index),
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
