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
	var steps []Step
	for _, r := range workspace.CheckFiles(t.Context(), files, nil) {
		steps = append(steps, Step{r.Claim.ID, r.Claim.Description, workspace.Lemmas(t.Context(), r)})
	}
	e, err := Write(t.Context(), checker.Title(files), steps)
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
	if e := export(t); !slices.Equal(e.NotCovered, []string{"false", "bounded", "negated", "huge"}) {
		t.Errorf("not covered: %v", e.NotCovered)
	}
}

func TestCoqAcceptsTheExportWithoutAxioms(t *testing.T) {
	source := export(t).Source
	lemmas := regexp.MustCompile(`(?m)^Lemma (step_\S+)`).FindAllStringSubmatch(source, -1)
	var names []string
	for _, lemma := range lemmas {
		names = append(names, lemma[1])
	}
	out, err := compile(t, source+"\nDefinition all := ("+strings.Join(names, ", ")+").\nPrint Assumptions all.\nFail Check smuggled.\n")
	if err != nil || strings.TrimSpace(out) != "Closed under the global context" {
		t.Errorf("%v: %s\n%s", err, out, source)
	}
}

func TestCoqRefusesADamagedCofactor(t *testing.T) {
	source := export(t).Source
	certificate := strings.Index(source, "Lemma step_curves'certificate")
	cofactor := certificate + strings.Index(source[certificate:], "== (") + len("== (")
	if out, err := compile(t, source[:cofactor]+"1 + "+source[cofactor:]); err == nil || !strings.Contains(out, "ring") {
		t.Errorf("Coq answers %q", out)
	}
}
