package oeis

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/lang/checker"
)

// FuzzAudit takes one line through the whole audit, under an entry whose name is its base.
func FuzzAudit(f *testing.F) {
	text, err := os.ReadFile("testdata/lines.seq")
	if err != nil {
		f.Fatal(err)
	}
	for i, line := range regexp.MustCompile(`(?m)^%[FCN] A\d+ (.*)`).FindAllSubmatch(text, -1) {
		if longtest.On() || i%40 == 0 {
			f.Add(string(line[1]))
		}
	}
	const entry = `%I A900001
%S A900001 1,2,7,26,106,452,1999,9074,42046,198044,945430,4564100,22243060,109285256
%N A900001 Expansion of (1 - 2x - sqrt(1 - 4x - 8x^2))/(6x^2).
%O A900001 0,2
%F A900001 `
	f.Fuzz(func(t *testing.T, line string) {
		reports, err := AuditText(t.Context(), entry+line+"\n", Options{Explain: true, Claims: true, Timeout: 300 * time.Millisecond})
		if err != nil {
			return
		}
		for _, r := range reports {
			for _, s := range r.Statements {
				if strings.Contains(s.Detail, "internal fault") && !strings.Contains(line, "internal fault") || s.Verdict == Refuted && s.FirstFailure == nil {
					t.Errorf("%q is %s: %s", line, s.Verdict, s.Detail)
				}
			}
			shelf := checker.Shelf{ReadFile: func(string) ([]byte, error) { return []byte(r.Claims), nil }}
			if _, err := shelf.Load(t.Context(), r.ID); err != nil && r.Claims != "" && !limit.IsUndecided(err) {
				t.Errorf("%q gives a claims file that is refused: %v\n%s", line, err, r.Claims)
			}
		}
	})
}
