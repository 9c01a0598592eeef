package coq

import (
	"bytes"
	"fmt"
	"math/big"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/induction"
	"github.com/gfverify/gfverify/internal/lang/lemma"
	"github.com/gfverify/gfverify/poly"
)

const definitions = `var x, t, u, y
series C: C = 1 + x*C^2
series M: M = 1 + x*M + x^2*M^2
series W(t, u): W = 1 + t*(u*W + (W - W(t, 0))/u)
let m(n) = coeff(M, n)
let f(n) = coeff(x/(1 - x - x^2), n)
`

// lemmaOf returns the last lemma behind a statement that passes a test.
func lemmaOf(t *testing.T, statement string, wanted func(certificate.Lemma) bool) certificate.Lemma {
	t.Helper()
	files, err := checker.FromFS(fstest.MapFS{"t.claims": {Data: []byte(definitions + "claim c: " + statement)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workspace := checker.NewWorkspace()
	for _, l := range slices.Backward(lemma.Of(t.Context(), workspace, workspace.CheckFiles(t.Context(), files, nil)[0]).Lemmas) {
		if wanted(l) {
			return l
		}
	}
	t.Fatalf("%s has no such lemma", statement)
	return certificate.Lemma{}
}

// trial returns the lemma of one form behind a statement, and then a damaged copy for each change.
func trial[T certificate.Form](t *testing.T, statement, says string, changes ...func(T)) []certificate.Lemma {
	t.Helper()
	var lemmas []certificate.Lemma
	for _, change := range append([]func(T){func(T) {}}, changes...) {
		l := lemmaOf(t, statement, func(l certificate.Lemma) bool {
			_, ok := l.Other.(T)
			return ok && strings.Contains(l.Says, says)
		})
		change(l.Other.(T))
		lemmas = append(lemmas, l)
	}
	return lemmas
}

func TestCoqAcceptsEachFormAndRefusesItDamaged(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("coqtop"); err != nil {
		t.Skip("Coq is not installed")
	}
	one := poly.Int(1)
	conclusion := func(d *certificate.Deduction) {
		last := len(d.Conclusion) - 1
		d.Conclusion[last] = d.Conclusion[last].Add(one)
		d.Steps[len(d.Steps)-1].Target = d.Conclusion[last]
	}
	claim := func(in *certificate.Induction) { in.Claim = in.Claim.Sub(one) }
	start := func(in *certificate.Induction) { in.Sequences[0].Start[0] = big.NewRat(-7, 1) }
	curves := func(l certificate.Lemma) bool { return l.Implication != nil }
	const resultant = "resultant(x^2 + y^2 - 1, x*y - 1, x) = y^4 - y^2 + 1"
	cofactor := lemmaOf(t, resultant, curves)
	cofactor.Implication.Target = cofactor.Implication.Target.Add(one)
	trials := [][]certificate.Lemma{
		{lemmaOf(t, resultant, curves), cofactor},
		trial(t, "exp(x + y) = exp(x)*exp(y)", "solves", conclusion),
		trial(t, "for all n >= 0: coeff(C, n) = catalan(n)", "gives", func(p *certificate.Passage) { p.Coeffs[0] = p.Coeffs[0].Add(one) }),
		trial(t, "for all n >= 0: m(n+1) < 4*m(n)", "counted", claim, func(in *certificate.Induction) { in.From = 0 }),
		trial(t, "coeff(W, t, 1) = u", "finite system", conclusion),
		trial(t, "coeff(W, t, 1) = u", "put into", func(d *certificate.Deduction) { d.Written[0] = certificate.Of(one) }),
	}
	if longtest.On() {
		trials = append(trials,
			trial(t, "for all n >= 0: coeff(C, n) = catalan(n)", "solves", conclusion),
			trial(t, "for all n >= 1: f(n-1)*f(n+1) - f(n)^2 = (-1)^n", "counted", start),
			trial(t, "for all n >= 5: 2^n > n^2", "2^n", func(q induction.Inequality) { q.Claim = q.Claim.Add(one) }),
		)
	}
	var steps []Step
	for i, lemmas := range trials {
		for j, l := range lemmas {
			steps = append(steps, Step{ID: fmt.Sprint(i, "-", j), Support: certificate.Support{Lemmas: []certificate.Lemma{l}}})
		}
	}
	e, err := Write(t.Context(), "", steps)
	if err != nil || e.Lemmas != len(steps) {
		t.Fatalf("%d lemmas for %d steps: %v", e.Lemmas, len(steps), err)
	}
	// Unlike coqc, coqtop goes on after an error, so one run tells which lemmas were accepted.
	var sound []string
	script := strings.ReplaceAll(e.Source, "Qed.", "Qed. Abort All.")
	for _, name := range lemmaNames(e.Source) {
		script += fmt.Sprintf("Goal True. pose @%s; idtac \"accepted %[1]s\". Abort.\n", name)
		if strings.HasSuffix(strings.TrimSuffix(name, ".holds'"), "_0") {
			sound = append(sound, name)
		}
	}
	script += "Definition all := (" + strings.Join(sound, ", ") + "). Print Assumptions all.\n"
	coqtop := exec.CommandContext(t.Context(), "coqtop", "-quiet")
	coqtop.Stdin = strings.NewReader(script)
	out, err := coqtop.CombinedOutput()
	if err != nil || bytes.Contains(out, []byte("Syntax error")) || !bytes.Contains(out, []byte("Closed under the global context")) {
		t.Fatalf("%v: %s", err, out)
	}
	for _, name := range lemmaNames(e.Source) {
		if accepted := bytes.Contains(out, []byte("accepted "+name+"\n")); accepted != slices.Contains(sound, name) {
			t.Errorf("%s is accepted: %v", name, accepted)
		}
	}
}
