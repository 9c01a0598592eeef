package checker

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

// A closureWriter writes random expressions in an index.
type closureWriter struct{ *rand.Rand }

func (w closureWriter) linear(index string) string {
	return fmt.Sprintf("(%d*%s + %d)", w.IntN(4)-1, index, w.IntN(25)-8)
}

func (w closureWriter) expression(index string, depth int) string {
	forms := []string{"L", "binomial(L, L)", "(-2)^L", "floor(L/3)", "ceil(L*L/2)", "mod(L, 3)", "abs(L)", "min(L, L)", "max(L, 0)!",
		"fibonacci(L)", "lucas(L)", "harmonic(abs(L))", "catalan(abs(L))", "coeff(1/sqrt(1 - 4x), L)", "coeff((1 + x^70)/(1 - x), L)", "1/(2*L + 1)"}
	if depth > 0 {
		forms = []string{"(E + E)", "E*E", "if(L > 0 and L != 2, E, E)", "if(2 | L or L <= 0, E, E)", "sum(K for k in L..L)",
			"sum(K for k in 0..L/2 where k mod 3 != 1)", "product(2k + 1 for k in L..L)", "sum(binomial(L, k)*2^k for k in 0..L)"}
	}
	var text strings.Builder
	for _, c := range forms[w.IntN(len(forms))] {
		switch c {
		case 'L':
			text.WriteString(w.linear(index))
		case 'E':
			text.WriteString("(" + w.expression(index, depth-1) + ")")
		case 'K':
			text.WriteString(w.expression("k", 0))
		default:
			text.WriteRune(c)
		}
	}
	return text.String()
}

// The recurrence comes from the term that the evaluator builds. The bounded claim uses no term at all.
func TestDerivedRecurrencesHoldForTheEvaluator(t *testing.T) {
	derived := 0
	tried := longtest.Rounds(12)
	for seed := range tried {
		w := closureWriter{rand.New(rand.NewPCG(uint64(seed), 11))}
		expression := w.expression("n", 1)
		r, err := Recurrence(t.Context(), expression)
		if err != nil && strings.Contains(err.Error(), "internal fault") {
			t.Errorf("%s: %v", expression, err)
		}
		if err != nil || len(r.Coeffs) > 7 {
			continue
		}
		derived++
		late := r.From + 13 + w.IntN(60)
		for statement, want := range map[string]Verdict{
			fmt.Sprintf("for all n >= %d up to %d: %s", r.From, r.From+30, r):      Checked,
			fmt.Sprintf("for all n >= %d: %s", r.From, r):                          Proved,
			fmt.Sprintf("for all n >= %d: %s + if(n = %d, 1, 0)", r.From, r, late): Refuted,
		} {
			verdict, detail := lastVerdict(t.Context(), "var x\nlet a(n) = "+expression+"\nclaim c: "+statement)
			if verdict != want || want == Refuted && !strings.Contains(detail, fmt.Sprint("n = ", late)) {
				t.Errorf("a(n) = %s\n%s\n%s: %s", expression, statement, verdict, detail)
			}
		}
	}
	if t.Logf("%d of %d derived", derived, tried); 2*derived < tried {
		t.Errorf("only %d recurrences were derived", derived)
	}
}

func TestACheapSearchGoesFarAndAlwaysAsFar(t *testing.T) {
	const text = "claim c: for all n >= 1: gcd(n, n+1) = 1"
	verdict, detail := lastVerdict(t.Context(), text)
	var reach int
	if _, err := fmt.Sscanf(detail, "holds for n up to %d", &reach); err != nil || verdict != Checked || reach < 10_000 || !strings.Contains(detail, "gcd") {
		t.Fatalf("%s: %s", verdict, detail)
	}
	if !longtest.On() {
		return
	}
	if _, again := lastVerdict(t.Context(), text); again != detail {
		t.Errorf("first %q, then %q", detail, again)
	}
}
