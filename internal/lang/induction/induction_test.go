package induction

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

func claims(t *testing.T, text string) []*syntax.Claim {
	t.Helper()
	files, err := checker.FromFS(fstest.MapFS{"a.claims": {Data: []byte(text)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return files[0].Claims
}

// A long run of package coq compiles these.
func TestEachClaimBecomesATheorem(t *testing.T) {
	text, err := os.ReadFile("testdata/sums.claims")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range claims(t, string(text)) {
		if _, err := Prove(t.Context(), c.Statement); err != nil {
			t.Errorf("%s: %v", c.ID, err)
		}
	}
}

func TestTheTheoremIsTheClaimAsWritten(t *testing.T) {
	for text, want := range map[string]string{
		"claim c: for all n > 0: sum((-1)^k*binomial(n,k) for k in 0..n) = 0":                       "forall (n : Z), (0 < n)%Z -> sum 0 n (fun k => (-1) ^ k * binomial n k) == 0",
		"claim c: for all n >= 0: -2^n - (n - 1) = -(2^n) - n + 1/(1/(0.5*2))":                      "(- (2 ^ n)) - (n - 1) == (- (2 ^ n)) - n + 1 / (1 / (1 / 2 * 2))",
		"claim c: for all n >= 0: (2^2)^n*(n+1)! = 2^(2n)*n!*(n+1)":                                 "(2 ^ 2) ^ n * factorial (n + 1) == 2 ^ (2 * n) * factorial n * (n + 1)",
		"claim c: for all n >= 1: sum(binomial(n,2k) for k in 0..n/2) = 2^(n-1)":                    "sum 0 (n / 2) (fun k => binomial n (2 * k)) == 2 ^ (n - 1)",
		"var Q\nclaim c: for all Z >= 0: Q^Z*Q = Q^(Z+1)":                                           "forall (Q_ : Q) (Z_ : Z), (0 <= Z_)%Z -> Q_ ^ Z_ * Q_ == Q_ ^ (Z_ + 1)",
		"claim c: for all Qinv_mult_distr >= 0: Qinv_mult_distr + 0 = Qinv_mult_distr":              "forall (Qinv_mult_distr_ : Z)",
		"let eq_refl(n) = 2n\nclaim c: for all n >= 0: eq_refl(n) = n + n":                          "eq_refl_ n == n + n",
		"let f(n) = sum(n for n in 1..n)\nclaim c: for all n >= 0: 2f(n) = n^2 + n":                 "Definition f (n : Z) : Q := sum 1 n (fun n_ => n_).",
		"sequence a(n) from 2: n*a(n+1) = (n+1)*a(n) starting 2\nclaim c: for all n >= 2: a(n) = n": "recursive 3 (fun n : Z => if (n =? 2)%Z then 2 else 0)\n    (fun (a : Z -> Q) (n : Z) => ((n - 1)%Z + 1) * a (n - 1)%Z / (n - 1)%Z)",
	} {
		theorem, err := Prove(t.Context(), claims(t, text)[0].Statement)
		if got := theorem.Definitions + theorem.Statement; err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: %v\n%s", text, err, got)
		}
	}
}

func TestWhatIsFalseOrOutOfReachHasNoTheorem(t *testing.T) {
	const definitions = `var x
series C: C = 1 + x*C^2
sequence q(n) from 1: q(n) = sum(q(k)*q(n-k) for k in 1..n-1) starting 1
let gap(0) = 1, gap(2) = 1
let gap(n) = gap(n-1)
let loop(n) = loop(n+1)
`
	for _, statement := range []string{
		"for all n >= 0: sum((-1)^k*binomial(n,k) for k in 0..n) = 0",
		"for all n >= 0: sum(binomial(n,k)^2 for k in 0..n) = binomial(2n,n) + binomial(n,12)",
		"for all n >= 0: sum(binomial(n,k) for k in 0..20) = 2^n",
		"for all n >= 0: binomial(2n-1,n-1) = binomial(2n-1,n)",
		"for all n >= 0: (n-100)/(n-100) = 1",
		"for all n >= 0, k >= 0: (n-k)/(n-k) = 1",
		"for all n >= 0: n^n = 1*n^n",
		"for all n >= 0: (n^2)! = (n*n)!",
		"for all n >= 0: 4^(n/2) = 2^n",
		"for all n >= 0 up to 9: n = 1*n",
		"for all primes p: p = 1*p",
		"for all n >= 0: n = n + 2 mod 2",
		"for all n >= 0: n + 1 >= n",
		"for all n >= 0: coeff(C, n) = catalan(n)",
		"for all n >= 1: q(n) = catalan(n)",
		"for all n >= 0: gap(n) = 1",
		"for all n >= 0: loop(n) = 1*loop(n)",
		"for all n >= 0: (n+1)^1000000 = (1+n)^1000000",
		"for all n >= 0: fibonacci(n+100000) = fibonacci(n+99999) + fibonacci(n+99998) + 0*fibonacci(n)",
		"for all n >= 0: pi*n = n*pi",
		"for all n >= 0: loop(x) = n",
		"1 = 1",
		"for n in 5..2: n = n + 1",
		"for all n >= 0, k in n+1..n: k = 17",
		"for all n >= 0: n! = n!",
	} {
		if _, err := Prove(t.Context(), claims(t, definitions+"claim c: "+statement)[0].Statement); err == nil {
			t.Errorf("%s has a theorem", statement)
		}
	}
}

func TestTheSearchEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Prove(ctx, claims(t, "claim c: for all n >= 0: sum(k for k in 0..n) = n*(n+1)/2")[0].Statement); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
