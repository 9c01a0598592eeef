package analysis

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/newton"
)

func series(t testing.TB, formula string) *newton.Series {
	s, err := checker.Formula(t.Context(), formula, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s.Series
}

// printed returns the report as text, followed by its JSON.
func printed(t *testing.T, r *Report) string {
	var text strings.Builder
	if err := r.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	if err := json.NewEncoder(&text).Encode(r); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestReports(t *testing.T) {
	for formula, wanted := range map[string][]string{
		"A = 1 + xA^3": {
			`"equation":"x*y^3 - y + 1"`, `"terms":["1","1","3","12","55"]`, `"radius":"0.14814814814814814814"`,
			`"radius_exact":"4/27"`, `"growth_exact":"27/4"`, `"exponent":"-3/2"`, `{"n":10,"exact":"1430715"`,
		},
		"1/(1 - x - x^2 - x^3)": {
			"a(n) - a(n-1) - a(n-2) - a(n-3) = 0", "a root of x^3 + x^2 + x - 1", "1/radius = 1.8392867552141611325...",
		},
		"1/(1 - 4x(1 - sqrt(1-4x))/(6x))": {"x = 3/16\n    not singular", `"radius_exact":"1/4"`},
		"1/sqrt(1 - 4x^2)":                {"x = 1/2\n  x = -1/2\n    singular", "+ o(radius^-n * n^(-1/2))", `{"n":11,"exact":"0"`},
		"(1 - 4x)^(15/2)":                 {`{"n":1000,`},
		"1 + x^2":                         {`"radius":"infinity"`, "a(n) = 0 for all large n"},
		"1/(1 - 10^50 x)":                 {"1.0000000000000000000...e-50"},
	} {
		r := Analyze(t.Context(), series(t, formula), Options{Terms: 5, Digits: 1, Timeout: -1})
		if err := r.Err(); err != nil {
			t.Errorf("%s: %v", formula, err)
		}
		for _, want := range wanted {
			if got := printed(t, r); !strings.Contains(got, want) {
				t.Errorf("%s: %s is not in\n%s", formula, want, got)
			}
		}
	}
}

func TestOnePartOverALimitSparesTheOthers(t *testing.T) {
	r := Analyze(limit.Terms.With(t.Context(), 500), series(t, "A = 1 + xA^2"), Options{Terms: 501, Timeout: -1})
	if !limit.IsUndecided(r.Err()) || len(r.Missing) != 1 || r.RadiusExact != "1/4" || r.Recurrence == nil {
		t.Fatalf("got %v and\n%s", r.Err(), printed(t, r))
	}
	if got := printed(t, r); !strings.Contains(got, "Terms\n  not computed: ") || !strings.Contains(got, "--max-terms") {
		t.Errorf("the report does not say why:\n%s", got)
	}
}

func TestInterruptedReportStillPrints(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := Analyze(ctx, series(t, "A = 1 + xA^2"), Options{})
	if got := printed(t, r); !limit.IsUndecided(r.Err()) || strings.Count(got, "not computed") != 7 {
		t.Errorf("got %v and\n%s", r.Err(), got)
	}
}

func TestSkipRecurrence(t *testing.T) {
	r := Analyze(t.Context(), series(t, "A = 1 + xA^2"), Options{SkipRecurrence: true, Timeout: -1})
	if got := strings.ToLower(printed(t, r)); r.Err() != nil || strings.Contains(got, "recurrence") || strings.Contains(got, "differential") {
		t.Errorf("got %v and\n%s", r.Err(), got)
	}
}

func BenchmarkAnalyze(b *testing.B) {
	for b.Loop() {
		if err := Analyze(b.Context(), series(b, "A = 1 + xA^2 + x^2A^5"), Options{}).Err(); err != nil {
			b.Fatal(err)
		}
	}
}
