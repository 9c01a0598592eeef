package checker

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A statementCase is one claim of a .cases file, after the definitions since the
// last line "---". A comment gives its verdicts and a piece of its detail.
type statementCase struct {
	id, definitions, claim string
	verdicts               []string
	witness                string
}

func readCases(t testing.TB, path string) []statementCase {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	pattern := regexp.MustCompile(`^(claim ([\w.-]+).*?) +# expect (\S+) ?(.*)\n?$`)
	var cases []statementCase
	definitions := ""
	for line := range strings.Lines(string(data)) {
		if m := pattern.FindStringSubmatch(line); m != nil {
			cases = append(cases, statementCase{m[2], definitions, m[1] + "\n", strings.Split(m[3], "|"), m[4]})
		} else if strings.HasPrefix(line, "claim ") {
			t.Fatalf("%s: no verdict is expected of %s", path, line)
		} else if definitions += line; strings.HasPrefix(line, "---") {
			definitions = ""
		}
	}
	return cases
}

// lastVerdict checks a text's last claim. A syntax error counts as the verdict error.
func lastVerdict(ctx context.Context, text string) (Verdict, string) {
	claims, err := claimsIn(ctx, text)
	if err != nil {
		return Error, err.Error()
	}
	r := (&Workspace{Explain: true}).Check(ctx, claims[len(claims)-1:], nil)[0]
	return r.Verdict, r.Detail
}

func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.cases")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		for _, c := range readCases(t, path) {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".cases")+"/"+c.id, func(t *testing.T) {
				t.Parallel()
				verdict, detail := lastVerdict(t.Context(), c.definitions+c.claim)
				if !slices.Contains(c.verdicts, string(verdict)) || !strings.Contains(detail, c.witness) || strings.Contains(detail, "internal fault") {
					t.Errorf("%s%s: %s\nwant %s with %q", c.claim, verdict, detail, strings.Join(c.verdicts, " or "), c.witness)
				}
			})
		}
	}
}
