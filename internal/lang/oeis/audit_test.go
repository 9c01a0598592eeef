package oeis

import (
	"context"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/prove"
)

var sample = sync.OnceValues(func() (string, []Report) {
	data, err := os.ReadFile("testdata/lines.seq")
	if err != nil {
		panic(err)
	}
	reports, err := AuditText(context.Background(), string(data), Options{Explain: true, Claims: true})
	if err != nil {
		panic(err)
	}
	return string(data), reports
})

func TestEveryKindOfLine(t *testing.T) {
	text, reports := sample()
	got := map[int][]Statement{}
	for _, r := range reports {
		if r.Fault != "" {
			t.Error(r.Fault)
		}
		for _, s := range r.Statements {
			got[s.Line] = append(got[s.Line], s)
		}
	}
	lines, at := strings.Split(text, "\n"), 0
	for i, line := range lines {
		want, isWanted := strings.CutPrefix(line, "#> ")
		if !isWanted {
			at = i + 1
			continue
		}
		if len(got[at]) == 0 {
			t.Errorf("%s: no statement, want %s", lines[at-1], want)
			continue
		}
		s := got[at][0]
		got[at] = got[at][1:]
		if verdict, detail, _ := strings.Cut(want, ": "); string(s.Verdict) != verdict || !strings.Contains(s.Detail, detail) {
			t.Errorf("%s\n got %s: %s\nwant %s", lines[at-1], s.Verdict, s.Detail, want)
		}
		if hasArgument := len(s.Argument) > 0; !hasArgument && slices.Contains([]Verdict{Proved, Refuted, Conflict}, s.Verdict) || s.Verdict == Refuted && s.FirstFailure == nil {
			t.Errorf("%s: %s without its argument or index", lines[at-1], s.Verdict)
		}
	}
	for at, rest := range got {
		for _, s := range rest {
			t.Errorf("%s: unexpected statement %s, %s", lines[at-1], s.Text, s.Verdict)
		}
	}
}

func TestClaimsFileGivesTheSameVerdicts(t *testing.T) {
	_, reports := sample()
	ctx := prove.WithoutSearch(t.Context())
	same := map[Verdict]checker.Verdict{Proved: checker.Proved, Checked: checker.Proved, Refuted: checker.Refuted, Conflict: checker.Refuted}
	for _, r := range reports {
		files, err := checker.Shelf{ReadFile: func(string) ([]byte, error) { return []byte(r.Claims), nil }}.Load(ctx, r.ID)
		if err != nil {
			t.Errorf("%v in\n%s", err, r.Claims)
			continue
		}
		var want []checker.Verdict // a comparison with the listed terms is a finite claim
		for _, s := range r.Statements {
			if s.Verdict == Base {
				want = slices.Insert(want, 0, checker.Proved)
			} else if s.Verdict != Skipped {
				want = append(want, same[s.Verdict])
			}
		}
		if want == nil {
			want = []checker.Verdict{checker.Proved}
		}
		results := checker.NewWorkspace().CheckFiles(ctx, files, nil)
		if len(results) != len(want) {
			t.Fatalf("%s: %d results, want %d", r.ID, len(results), len(want))
		}
		for i, result := range results {
			if result.Verdict != want[i] {
				t.Errorf("%s: %s is %s, want %s: %s", r.ID, result.Statement(), result.Verdict, want[i], result.Detail)
			}
		}
	}
}

func TestConjectureMarkCoversItsBlock(t *testing.T) {
	_, reports := sample()
	var marks []bool
	for _, s := range reports[2].Statements[:3] {
		marks = append(marks, s.Conjecture)
	}
	if !slices.Equal(marks, []bool{false, true, false}) {
		t.Errorf("the name, the block and the line after it are marked %v", marks)
	}
}

func TestWorkLimitEndsOneLineOnly(t *testing.T) {
	reports, err := AuditText(t.Context(), `%I A900001
%S A900001 1,1,1,1,1,1,1,1
%N A900001 a(n) = 1.
%F A900001 a(n) = Sum_{i=1..9000} Sum_{j=1..9000} gcd(i*j + n, i*j + n + 1)/9000^2.
%F A900001 a(n) = 2^2^2^(n+9).
%F A900001 a(n) = a(n-1).
%O A900001 0`, Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := reports[0].Statements
	if s[1].Verdict != Skipped || !strings.Contains(s[1].Detail, "limit on its work") || s[2].Verdict != Skipped || s[3].Verdict != Proved {
		t.Errorf("got %+v", s)
	}
}
