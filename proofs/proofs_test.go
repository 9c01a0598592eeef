package proofs_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/gfverify/gfverify/proofs"
)

func ExampleCheck() {
	files := fstest.MapFS{"catalan.claims": {Data: []byte(`
var x
series C: C = 1 + x*C^2
claim growth: radius(C) = 1/4
claim slip: C = 1/(1 - x - x^2)
`)}}
	results, err := proofs.Check(context.Background(), files)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Printf("%s is %s: %s\n", r.ID, r.Verdict, r.Detail)
	}
	// Output:
	// growth is proved: both sides are 1/4
	// slip is refuted: the sides first differ at x^3: 5 on the left, 3 on the right
}

func TestPaper(t *testing.T) {
	results, err := proofs.Check(t.Context(), proofs.Paper())
	if err != nil {
		t.Fatal(err)
	}
	errata := []string{"example2", "prop3-defg", "qhat-sum", "primitive-terms", "theta", "growth-bound"}
	bounded := []string{"theorem-series", "classes-counted", "iteration"}
	for _, r := range results {
		want := "proved"
		if slices.Contains(errata, r.ID) {
			want = "erratum"
		} else if slices.Contains(bounded, r.ID) {
			want = "checked"
		}
		if r.Verdict != want {
			t.Errorf("%s is %s, want %s: %s", r.ID, r.Verdict, want, r.Detail)
		}
	}
}

func BenchmarkPaper(b *testing.B) {
	for b.Loop() {
		if _, err := proofs.Check(b.Context(), proofs.Paper()); err != nil {
			b.Fatal(err)
		}
	}
}
