package coq

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/poly"
)

// deduction proves each fact in turn. The identity behind each stands in the proof, where ring checks it.
func (w *writer) deduction(ctx context.Context, d *certificate.Deduction) (translation, error) {
	var premises, names, conclusions, lines []string
	premise := func(text string) string {
		premises, names = append(premises, text+" ->\n"), append(names, fmt.Sprintf("H'%d", len(names)+1))
		return names[len(names)-1]
	}
	facts, nonzero := map[string]string{}, map[string]string{}
	var known string
	if d.Variable != "" {
		premise("derivation' D'")
		known = premise("D' " + w.variable(d.Variable) + " == 1")
	}
	for _, c := range d.Constants {
		known = "(conj " + premise("D' "+w.variable(c)+" == 0") + " " + known + ")"
	}
	for _, p := range d.Given {
		facts[p.String()] = premise(w.collected(p) + " == 0")
	}
	for _, p := range d.Nonzero {
		nonzero[p.String()] = premise("~ " + w.poly(p) + " == 0")
	}
	for i, step := range d.Steps {
		if facts[step.Target.String()] != "" {
			continue
		}
		var proof string
		if step.DerivativeOf != nil {
			proof = fmt.Sprintf("eapply (derive'equation D' H'1 _ _ _ %s); [gfverify'derive D' H'1 %s | ring]", facts[step.DerivativeOf.String()], known)
		} else {
			multiplier := fmt.Sprintf("(characteristic' (%s) ltac:(discriminate))", step.Factors.Unit.RatString())
			for _, f := range step.Factors.Factors {
				multiplier = fmt.Sprintf("(gfverify'product _ _ %s (gfverify'power _ %d %s))", multiplier, f.Power, nonzero[f.Poly.String()])
			}
			sum := ""
			for _, t := range step.Terms {
				if next := fmt.Sprintf("(gfverify'term (%s) _ %s)", w.nested(t.Cofactor), facts[t.Hypothesis.String()]); sum == "" {
					sum = next
				} else {
					sum = fmt.Sprintf("(gfverify'sum _ _ %s %s)", sum, next)
				}
			}
			proof = fmt.Sprintf("refine (gfverify'cancel _ _ _ %s _ %s); ring", multiplier, sum)
		}
		target := w.nested(step.Target)
		if slices.ContainsFunc(d.Conclusion, step.Target.Equal) {
			target = w.collected(step.Target)
		}
		facts[step.Target.String()] = fmt.Sprintf("S'%d", i+1)
		lines = append(lines, console.WrapWords(fmt.Sprintf("assert (S'%d : %s == 0) by (%s).", i+1, target, proof), "  "))
	}
	last := facts[d.Conclusion[len(d.Conclusion)-1].String()]
	for i, p := range slices.Backward(d.Conclusion) {
		if conclusions = slices.Insert(conclusions, 0, w.collected(p)+" == 0"); i < len(d.Conclusion)-1 {
			last = fmt.Sprintf("(conj %s %s)", facts[p.String()], last)
		}
	}
	statement, last := strings.Join(conclusions, "\n/\\ "), "exact "+last
	if d.Written != nil {
		conditions, texts, err := w.quotients(ctx, d.Written[:])
		if err != nil {
			return translation{}, err
		}
		statement = strings.Join(conditions, "") + texts[0] + "\n== " + texts[1]
		last = fmt.Sprintf("intros. apply (gfverify'equal (%s) _ _ _ %s). %s", texts[2], facts[d.Conclusion[0].String()], byField)
	}
	t := translation{statement: w.forAll(strings.Join(premises, "") + statement), derives: d.Variable != ""}
	if t.derives {
		t.statement, w.bound = "forall D' : F' -> F', "+t.statement, append([]string{"D'"}, w.bound...)
	}
	t.proof = strings.Join(slices.Concat([]string{"intros " + strings.Join(append(w.bound, names...), " ") + "."}, lines, []string{"  " + last + "."}), "\n")
	return t, nil
}

// nested writes p by Horner's rule in each variable. Most of the time of ring goes on reading its input.
func (w *writer) nested(p *poly.Poly) string {
	if p.Len() < 3 {
		return w.poly(p)
	}
	v, text, last := p.Vars()[len(p.Vars())-1], "", 0
	for k, c := range slices.Backward(p.Coeffs(v)) {
		if text != "" && (k == 0 || !c.IsZero()) {
			text = "(" + text + ")*" + w.power(w.variable(v), last-k)
		}
		if !c.IsZero() {
			text, last = strings.TrimPrefix(text+" + "+w.nested(c), " + "), k
		}
	}
	return strings.ReplaceAll(text, "+ - ", "- ")
}
