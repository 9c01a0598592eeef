package coq

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

func export(t *testing.T) Export {
	t.Helper()
	files, err := checker.FromFS(os.DirFS("testdata")).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workspace := checker.NewWorkspace()
	e, err := Of(t.Context(), workspace, files, workspace.CheckFiles(t.Context(), files, nil))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func compile(t *testing.T, source string) (string, error) {
	t.Helper()
	if _, err := exec.LookPath("coqc"); err != nil {
		t.Skip("Coq is not installed")
	}
	path := filepath.Join(t.TempDir(), "export.v")
	if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command("coqc", path).CombinedOutput()
	return string(out), err
}

func TestOnlyProvedAlgebraIsCovered(t *testing.T) {
	e := export(t)
	if want := []string{"digits", "sum", "half-huge"}; !slices.Equal(e.PartlyCovered, want) || !strings.Contains(e.Source, "(too large)") {
		t.Errorf("partly covered: %v", e.PartlyCovered)
	}
	if !slices.Equal(e.NotCovered, []string{"digits", "sum", "false", "bounded", "negated", "huge", "half-huge"}) {
		t.Errorf("not covered: %v", e.NotCovered)
	}
}

// The hypotheses about the field can be met, by the rationals, so they do not make the lemmas empty.
func TestCoqAcceptsTheExportWithoutAxioms(t *testing.T) {
	t.Parallel()
	const instance = `
Require Import Lia.
Open Scope Q_scope.
Lemma respects : ring_eq_ext Qplus Qmult Qopp Qeq.
Proof. split; [exact Qplus_comp | exact Qmult_comp | exact Qopp_comp]. Qed.
Lemma embedding : forall n, integer' Q 0 1 Qplus Qmult Qopp n == inject_Z n.
Proof.
  assert (P : forall p, gen_phiPOS1 1 Qplus Qmult p == inject_Z (Zpos p)).
  { induction p; simpl; rewrite ?IHp; unfold Qeq, Qplus, Qmult, inject_Z; cbn [Qnum Qden]; lia. }
  intros n. transitivity (gen_phiZ1 0 1 Qplus Qmult Qopp n); [apply (same_genZ Q_Setoid respects Qsrt) |].
  destruct n; simpl; rewrite ?P; reflexivity.
Qed.
Lemma characteristic : forall n, n <> 0%Z -> ~ integer' Q 0 1 Qplus Qmult Qopp n == 0.
Proof. intros n N E. rewrite embedding in E. apply N, inject_Z_injective, E. Qed.
Goal forall x : Q, ~ 2 + x == 0 -> 1*2/(x + 2) == 2/(2 + x).
Proof.
  intros x H. apply (step_fractional_divisor Q 0 1 Qplus Qmult Qminus Qdiv Qopp Qinv Qeq Q_Setoid respects Qinv_comp Qsft);
    try exact characteristic; try exact H. rewrite Qplus_comm. exact H.
Qed.
`
	source := export(t).Source
	out, err := compile(t, source+instance+"Definition all := ("+strings.Join(lemmaNames(source), ", ")+").\nPrint Assumptions all.\nFail Check smuggled.\n")
	if err != nil || strings.TrimSpace(out) != "Closed under the global context" {
		t.Errorf("%v: %s\n%s", err, out, source)
	}
}

func lemmaNames(source string) (names []string) {
	for _, match := range regexp.MustCompile(`(?m)^(Lemma|Module) (step_\w+)[ .]`).FindAllStringSubmatch(source, -1) {
		names = append(names, match[2]+map[string]string{"Module": ".holds'"}[match[1]])
	}
	return names
}
