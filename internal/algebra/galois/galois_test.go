package galois

import (
	"context"
	"fmt"
	"math/rand"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/gptest"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// trinomial returns x^n + a*x^k + b.
func trinomial(n int, a int64, k int, b int64) *poly.Poly {
	x := poly.Var("x")
	return poly.Sum(x.Pow(n), poly.Int(a).Mul(x.Pow(k)), poly.Int(b))
}

func outcome(p *poly.Poly) string {
	holds, evidence, err := Symmetric(context.Background(), p)
	switch {
	case limit.IsUndecided(err):
		return "undecided"
	case err != nil:
		return "error"
	}
	return fmt.Sprint(holds, ": ", evidence)
}

func TestKnownGroups(t *testing.T) {
	cases := map[*poly.Poly]string{
		trinomial(3, -3, 1, 1):           "false: the discriminant is the square of 9",
		trinomial(5, 20, 1, 16):          "false: the discriminant",
		trinomial(4, 0, 1, 4):            "false: the polynomial is reducible",
		trinomial(2, 2, 1, 1):            "false: the polynomial is reducible",
		trinomial(5, 0, 1, -2):           "undecided",
		trinomial(8, -1, 2, -1):          "undecided",
		poly.Int(3):                      "error",
		poly.Var("x").Mul(poly.Var("y")): "error",
	}
	// By a theorem of Osada, x^n - x - 1 has the symmetric group.
	for _, n := range []int{2, 3, 4, 5, 6, 10, 24, 60} {
		cases[trinomial(n, -1, 1, -1)] = "true"
	}
	for p, want := range cases {
		if got := outcome(p); !strings.HasPrefix(got, want) {
			t.Errorf("%v: got %s, want %s", p, got, want)
		}
	}
}

func TestAgainstPARI(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	var cases []*poly.Poly
	script := ""
	for range 150 {
		n := 3 + rng.Intn(5)
		p := trinomial(n, rng.Int63n(15)-7, 1+rng.Intn(n-1), rng.Int63n(15)-7)
		cases = append(cases, p)
		script += fmt.Sprintf("p = %v; print(polisirreducible(p) && polgalois(p)[1] == %d!)\n", p, n)
	}
	for i, line := range gptest.Run(t, script) {
		if got := outcome(cases[i]); strings.HasPrefix(got, "true") != (line == "1") {
			t.Errorf("%v: got %s, PARI says %s", cases[i], got, line)
		}
	}
}
