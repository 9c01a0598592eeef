package checker

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

// A randomSequence is defined by a text, and its terms are worked out here without the code under test.
type randomSequence struct {
	definition string
	terms      []*big.Rat
}

const knownTerms = 400

func newRandomSequence(r *rand.Rand) randomSequence {
	p, q, s := 1+r.Int64N(4), 1+r.Int64N(3), r.Int64N(3)
	a := randomSequence{terms: []*big.Rat{big.NewRat(1, 1), big.NewRat(p, 1)}}
	var weights func(n int64) (first, second *big.Rat) // of a(n-1) and a(n-2) in a(n)
	switch r.IntN(3) {
	case 0: // Motzkin paths with colours
		a.definition = fmt.Sprintf("var x\nseries A: A = 1 + %d*x*A + %d*x^2*A^2\nlet a(n) = coeff(A, n)\n", p, q)
		weights = func(n int64) (_, _ *big.Rat) { return big.NewRat(p*(2*n+1), n+2), big.NewRat((4*q-p*p)*(n-1), n+2) }
	case 1: // like the involutions
		a.definition = fmt.Sprintf("sequence a(n): a(n) = %d*a(n-1) + (%d*n + %d)*a(n-2) starting 1, %[1]d\n", p, q, s)
		weights = func(n int64) (_, _ *big.Rat) { return big.NewRat(p, 1), big.NewRat(q*n+s, 1) }
	default:
		a.definition = fmt.Sprintf("sequence a(n): (n + %d)*a(n) = %d*n*a(n-1) + (%d*n + 1)*a(n-2) starting 1, %[2]d\n", s, p, q)
		weights = func(n int64) (_, _ *big.Rat) { return big.NewRat(p*n, n+s), big.NewRat(q*n+1, n+s) }
	}
	for n := 2; n < knownTerms; n++ {
		first, second := weights(int64(n))
		a.terms = append(a.terms, first.Add(first.Mul(first, a.terms[n-1]), second.Mul(second, a.terms[n-2])))
	}
	return a
}

func (a randomSequence) ratio(n int) *big.Rat { return new(big.Rat).Quo(a.terms[n+1], a.terms[n]) }

// A twin is a statement that first fails at an index, and one much like it that is true.
type twin struct {
	fails string
	at    int
	holds string
}

func (a randomSequence) twins(r *rand.Rand) []twin {
	k := 30 + r.IntN(knownTerms-40)
	value, ratio := a.terms[k].RatString(), a.ratio(k).RatString()
	twins := []twin{
		{fmt.Sprintf("for all n >= 0: (n - %d)^2*a(n) > 0", k), k, fmt.Sprintf("for all n >= 0: (n - %d)^2*a(n) >= 0", k)},
		{fmt.Sprintf("for all n >= 0: a(n) >= 2*a(n)/(1 + 2*(n - %d)^2)", k), k, fmt.Sprintf("for all n >= 0: a(n) >= a(n)/(1 + 2*(n - %d)^2)", k)},
		{fmt.Sprintf("for all n >= 0: a(n) != %s", value), k, fmt.Sprintf("for all n >= %d: a(n) != %s", k+1, value)},
		{fmt.Sprintf("for all n >= 0: a(n) < %s", value), k, fmt.Sprintf("for all n >= %d: a(n) >= %s", k, value)},
	}
	// Where the ratios are seen to rise, one of them is a bound that fails just there.
	for n := 25; n < knownTerms-2; n++ {
		if a.ratio(n).Cmp(a.ratio(n+1)) >= 0 {
			return twins
		}
	}
	return append(twins, twin{fmt.Sprintf("for all n >= 25: a(n+1) < %s*a(n)", ratio), k, fmt.Sprintf("for all n >= %d: a(n+1)/a(n) >= %s", k, ratio)})
}

func TestInequalitiesThatFailLateOrOnce(t *testing.T) {
	t.Parallel()
	proved, tried := 0, 0
	for round := range longtest.Rounds(1) {
		r := rand.New(rand.NewPCG(12, uint64(round)))
		a := newRandomSequence(r)
		for _, c := range a.twins(r) {
			verdict, detail := lastVerdict(t.Context(), a.definition+"claim c: "+c.fails)
			if verdict != Refuted || !strings.Contains(detail, fmt.Sprintf("at n = %d", c.at)) {
				t.Errorf("%s%s\nis %s, want refuted at %d: %s", a.definition, c.fails, verdict, c.at, detail)
			}
			verdict, detail = lastVerdict(t.Context(), a.definition+"claim c: "+c.holds)
			if tried++; verdict == Proved {
				proved++
			} else if verdict != Checked {
				t.Errorf("%s%s\nis %s: %s", a.definition, c.holds, verdict, detail)
			} else {
				t.Logf("%s%.80s\n%s", a.definition, c.holds, detail)
			}
		}
	}
	if t.Logf("%d of %d true statements are proved", proved, tried); 3*proved < 2*tried {
		t.Error("that is too few")
	}
}

// The failures here lie beyond every index that is looked at before a proof is sought.
func TestInequalitiesThatFailBeyondTheFirstScan(t *testing.T) {
	t.Parallel()
	for round := range longtest.Rounds(1) {
		r := rand.New(rand.NewPCG(13, uint64(round)))
		a, k := newRandomSequence(r), 1100+r.IntN(900)
		for _, statement := range []string{
			fmt.Sprintf("(n - %d)^2*a(n) > 0", k),
			fmt.Sprintf("(2n - %d)*(2n - %d)*(a(n) + a(n+1)) > 0", 2*k-1, 2*k+1),
			fmt.Sprintf("log(n + 3/2) < log(%d)", k+1),
			fmt.Sprintf("binomial(2n + 2, n + 1) < (4 - 2/%d)*binomial(2n, n)", k+1),
		} {
			verdict, detail := lastVerdict(t.Context(), a.definition+"claim c: for all n >= 0: "+statement)
			if verdict != Refuted || !strings.Contains(detail, fmt.Sprintf("at n = %d", k)) {
				t.Errorf("%s%s\nis %s, want refuted at %d: %s", a.definition, statement, verdict, k, detail)
			}
		}
	}
}

// randomSeries returns a formula in x, y and N without a constant term. It is built mostly in ways that keep signs.
func randomSeries(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"x", "y", "x*y", "2*x^2", "(N - 1)", "x*N", "(y - x*y)"}[r.IntN(7)]
	}
	a, b := randomSeries(r, depth-1), randomSeries(r, r.IntN(depth))
	forms := []string{"(%s + %s)", "(%s - %s/2)", "(%s*%s)", "(%s/(1 - %s))", "(%s/(1 + %s))", "(%s*(1 + %s)^2)", "(x*(%s + %s) + x*y/(1 - y))"}
	return fmt.Sprintf(forms[r.IntN(len(forms))], a, b)
}

// No rule of structure may prove what a late term makes false, or what a longer expansion refutes.
func TestRandomDominance(t *testing.T) {
	t.Parallel()
	const narayana = "var x, y\nseries N: N = 1 + x*N*(N - 1 + y)\nclaim c: "
	proved := 0
	for round := range longtest.Rounds(16) {
		r := rand.New(rand.NewPCG(14, uint64(round)))
		s := randomSeries(r, 2)
		if verdict, _ := lastVerdict(t.Context(), narayana+s+" >> 0"); verdict != Proved {
			continue
		}
		proved++
		if verdict, detail := lastVerdict(t.Context(), narayana+s+" >> 0 up to 30"); verdict == Refuted {
			t.Errorf("%s >> 0 is proved, but %s", s, detail)
		}
		late := fmt.Sprintf("%s >> 10^99*x^%d*y^%d/(1 - x)", s, 10+r.IntN(10), 12+r.IntN(10))
		if verdict, _ := lastVerdict(t.Context(), narayana+late); verdict == Proved {
			t.Errorf("%s is proved", late)
		}
	}
	if proved == 0 {
		t.Error("nothing was proved")
	}
}
