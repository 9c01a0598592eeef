package summation

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// rounds is the number of random sums in each test.
func rounds() int { return longtest.Rounds(4) }

type generator struct{ *rand.Rand }

func (g generator) pick(choices ...int) int { return choices[g.IntN(len(choices))] }

func (g generator) linear(indices ...string) string {
	text := fmt.Sprintf("(%d)", g.IntN(9)-4)
	for _, index := range indices {
		text += fmt.Sprintf("+(%d)*%s", g.pick(-2, -1, -1, 0, 0, 1, 1, 1, 1, 2), index)
	}
	return "(" + text + ")"
}

// summand multiplies binomials with arguments of either sign, and now and then something else.
func (g generator) summand(indices ...string) string {
	factors := []string{fmt.Sprintf("pow(%d, k)", g.pick(1, 1, -1, 2))}
	for range g.pick(1, 1, 2) {
		factors = append(factors, fmt.Sprintf("C(%s, %s)", g.linear(indices...), g.linear(indices...)))
	}
	switch g.IntN(12) {
	case 0:
		factors = append(factors, g.linear(indices...))
	case 1:
		factors = append(factors, "1/(2*"+g.linear(indices...)+"+1)")
	case 2:
		factors = append(factors, "1/"+g.linear(indices...))
	case 3:
		factors = append(factors, "F"+g.linear("k"))
	}
	return strings.Join(factors, "*")
}

func (g generator) sum() string {
	return fmt.Sprintf("sum(k, %s-n, %s/%d+n, %s)", g.linear("n"), g.linear("n"), g.pick(1, 1, 1, 2), g.summand("n", "k"))
}

func TestRandomRecurrencesAgreeWithDirectEvaluation(t *testing.T) {
	n, derived := index("n"), 0
	for round := range rounds() {
		text := generator{rand.New(rand.NewPCG(uint64(round), 3))}.sum()
		sum := parse(text)
		r, err := Annihilator(t.Context(), sum, n, 0)
		var undefined *Undefined
		switch {
		case errors.As(err, &undefined):
			if _, err := term.Eval(t.Context(), sum, undefined.At); err == nil {
				t.Errorf("%s has a value at %v", text, undefined.At)
			}
			continue
		case limit.IsUndecided(err) && !strings.Contains(err.Error(), "internal fault"):
			t.Logf("%s: %v", text, err)
			continue
		case err != nil:
			t.Fatalf("%s: %v", text, err)
		}
		derived++
		var values []*poly.Poly
		for at := r.From; len(values) < len(r.Coeffs)+25; at++ {
			value, _ := abort.Must(term.Eval(t.Context(), sum, term.Point{n: at})).Rat()
			values = append(values, poly.Const(value))
		}
		for i := range 25 {
			total := poly.Int(0)
			for j, c := range r.Coeffs {
				total = total.Add(c.Subst(map[string]*poly.Poly{n: poly.Int(int64(r.From + i))}).Mul(values[i+j]))
			}
			if !total.IsZero() {
				t.Fatalf("%s: the recurrence %v fails at %d", text, r.Coeffs, r.From+i)
			}
		}
	}
	if t.Logf("%d of %d have a recurrence", derived, rounds()); derived < rounds()/2 {
		t.Error("too few to show anything")
	}
}

// identity draws an instance of a classical identity at linear arguments. It is
// true where those have the right signs, and may be false or not elsewhere.
func (g generator) identity(indices ...string) string {
	a, b, c := g.linear(indices...), g.linear(indices...), g.linear(indices...)
	return strings.NewReplacer("A", a, "B", b, "D", c).Replace([]string{
		"sum(k, 0, D, C(A,k)*C(B,D-k)) == C(A+B,D)",
		"sum(k, 0, A, C(k,B)) == C(A+1,B+1)",
		"sum(k, B, D, pow(-1,k)*C(A,k)) == pow(-1,D)*C(A-1,D) + pow(-1,B)*C(A-1,B-1)",
		"sum(k, 0, D, C(A+k,k)) == C(A+D+1,D)",
		"sum(k, 0, D, C(A,k)*C(k,B)) == C(A,B)*pow(2,A-B)",
		"sum(k, B, D, C(A,k)*C(B,k)) == sum(k, -D, -B, C(A,-k)*C(B,-k))",
		"sum(k, B, D, C(A+1,k)) == sum(k, B, D, C(A,k)) + sum(k, B-1, D-1, C(A,k))",
	}[g.IntN(7)])
}

// firstFailure searches a box of points in lexicographic order.
func firstFailure(t *testing.T, claim Claim, at term.Point, size int) (_ term.Point, err error) {
	if len(at) == len(claim.Indices) {
		if value, err := term.Eval(t.Context(), claim.Term, at); err != nil || !value.IsZero() {
			return at, err
		}
		return nil, nil
	}
	next := claim.Indices[len(at)]
	for i := range size {
		at[next] = i
		if found, err := firstFailure(t, claim, at, size); found != nil {
			return found, err
		}
	}
	delete(at, next)
	return nil, nil
}

func TestRandomIdentitiesGetTheVerdictOfBruteForce(t *testing.T) {
	counts := map[string]int{}
	for round := range rounds() {
		g := generator{rand.New(rand.NewPCG(uint64(round), 2))}
		text := "n >= 0: " + g.identity("n")
		if round%2 == 1 {
			text = "n >= 0, m >= 0: " + g.identity("n", "m")
		}
		claim := claimOf(text)
		want, _ := firstFailure(t, claim, term.Point{}, 16)
		verdict, err := Decide(t.Context(), claim)
		switch {
		case err != nil:
			if counts["undecided"]++; !limit.IsUndecided(err) || strings.Contains(err.Error(), "internal fault") {
				t.Errorf("%s: %v", text, err)
			}
			t.Logf("%s: %v", text, err)
		case verdict.Proof != nil:
			if counts["proved"]++; want != nil {
				t.Errorf("%s is proved, but fails at %v", text, want)
			}
		default:
			counts["refuted"]++
			got := verdict.Counterexample
			n, m := index("n"), index("m")
			if abort.Must(term.Eval(t.Context(), claim.Term, got)).IsZero() ||
				verdict.IsFirst && want != nil && (want[n] < got[n] || want[n] == got[n] && want[m] < got[m]) {
				t.Errorf("%s is refuted at %v, but first fails at %v", text, got, want)
			}
		}
	}
	if t.Log(counts); counts["proved"] == 0 || counts["refuted"] == 0 {
		t.Error("too few to show anything")
	}
}

func BenchmarkSeventhPowers(b *testing.B) {
	sum := parse("sum(k, 0, n, pow(C(n,k), 7))")
	for b.Loop() {
		if r, err := Annihilator(b.Context(), sum, index("n"), 0); err != nil || len(r.Coeffs) != 5 {
			b.Fatal(r, err)
		}
	}
}
