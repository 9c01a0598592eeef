package oeis

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/lang/checker"
)

// sampleLines returns the names, comments and formulas of the sample entries.
func sampleLines(f *testing.F) (lines []string) {
	text, err := os.ReadFile("testdata/lines.seq")
	if err != nil {
		f.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`(?m)^%[FCN] A\d+ (.*)`).FindAllSubmatch(text, -1) {
		lines = append(lines, string(match[1]))
	}
	return lines
}

// FuzzReader reads entries, and writes each statement in all its readings.
func FuzzReader(f *testing.F) {
	for _, format := range formats {
		f.Add(format.text)
	}
	for _, line := range sampleLines(f) {
		f.Add(internalFormat + "%F A900020 " + line)
	}
	f.Fuzz(func(t *testing.T, text string) {
		library := Open(func(string) ([]byte, error) { return []byte(text), nil }, "<text>")
		for _, slot := range library.slots {
			if slot.fault != nil {
				continue
			}
			if slices.ContainsFunc(slot.entry.terms, func(term string) bool { return !integer.in(term) }) {
				t.Fatalf("the terms are %q", slot.entry.terms)
			}
			s := (&auditor{library: library}).newSheet(slot.entry)
			for _, p := range passagesOf(s.entry) {
				for _, st := range statementsOf(p, s.own) {
					for r := range s.readings(st, "S1", nil) {
						if strings.ContainsAny(r.body+strings.Join(r.lines, ""), "\n#\"") {
							t.Fatalf("%q leaves its line in %q", st.text, r.body)
						}
					}
				}
			}
		}
	})
}

// FuzzAudit takes one line through the whole audit, under an entry whose name is its base.
func FuzzAudit(f *testing.F) {
	for i, line := range sampleLines(f) {
		if longtest.On() || i%40 == 0 {
			f.Add(line)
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
				// An estimate may contradict the name without failing at any one index.
				lacksIndex := s.Verdict == Refuted && s.FirstFailure == nil && !strings.Contains(s.Detail, "contradicts the name")
				if lacksIndex || strings.Contains(s.Detail, "internal fault") && !strings.Contains(line, "internal fault") {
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
