package checker

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

// rounds is the number of seeds from which claims are generated.
func rounds() int { return longtest.Rounds(6) }

// A generator writes claims that are true by construction.
type generator struct{ *rand.Rand }

func (g generator) nonzero() int { return (g.IntN(4) + 1) * (1 - 2*g.IntN(2)) }

// small is a polynomial without constant term.
func (g generator) small() string { return fmt.Sprintf("(%d*x + %d*x^2)", g.nonzero(), g.IntN(3)) }

// unit is a series that begins with 1.
func (g generator) unit() string {
	return []string{"A", "B", "(1 + " + g.small() + ")", "sqrt(1 + " + g.small() + ")", "A" + g.small(), "(1 + x*B)"}[g.IntN(6)]
}

func (g generator) seriesIdentities() [][2]string {
	f, h, p := g.unit(), g.unit(), g.small()
	return [][2]string{
		{"sqrt(" + f + "*" + h + ")", "sqrt(" + f + ")*sqrt(" + h + ")"},
		{"(" + f + "^3)^(1/3)", f},
		{"A" + p, "(1 - sqrt(1 - 4*a*" + p + "))/(2*a*" + p + ")"},
		{"diff(sqrt(" + f + "), x)", "diff(" + f + ", x)/(2*sqrt(" + f + "))"},
		{"diff(B" + p + ", x)", "subst(diff(B, x), x, " + p + ")*diff(" + p + ", x)"},
		{"subst(minpoly(" + f + " + " + h + ", y), y, " + h + " + " + f + ")", "0"},
		{"B(x/(1 + b*x)^3)", "1 + b*x"},
		{"R(x, y)", "(1 - x*(1+y) - sqrt((1 - x*(1+y))^2 - 4x^2*y))/(2x)"},
	}
}

func (g generator) numberIdentities() [][2]string {
	m, n := g.IntN(20)+2, g.IntN(20)+2
	return [][2]string{
		{fmt.Sprintf("sqrt(%d) + sqrt(%d)", m, n), fmt.Sprintf("sqrt(%d + 2*sqrt(%d))", m+n, m*n)},
		{fmt.Sprintf("sum(roots(x^3 - %d*x^2 + x + %d))", m, n), fmt.Sprint(m)},
		{fmt.Sprintf("A(1/(%d*a))", 4*m), fmt.Sprintf("2*%d*(1 - sqrt(1 - 1/%[1]d))", m)},
		{"radius(B)", "4/(27*abs(b))"},
		{fmt.Sprintf("radius(A(x^%d))", 2+m%3), fmt.Sprintf("(4*abs(a))^(-1/%d)", 2+m%3)},
	}
}

func TestTrueClaimsHoldAndPerturbedOnesDoNot(t *testing.T) {
	total := 0
	for seed := range rounds() {
		g := generator{rand.New(rand.NewPCG(7, uint64(seed)))}
		var text strings.Builder
		fmt.Fprintf(&text, "var x, y\nlet a = %d\nlet b = %d\n", g.nonzero(), g.nonzero())
		text.WriteString("series A: A = 1 + a*x*A^2\nseries B: B = 1 + b*x*B^3\nseries R: R = x*(R+1)*(R+y)\n")
		add := func(kind string, left, right string) {
			total++
			fmt.Fprintf(&text, "claim %s-%d: %s = %s\n", kind, total, left, right)
		}
		for _, sides := range g.seriesIdentities() {
			add("true", sides[0], sides[1])
			add("false", sides[0], fmt.Sprintf("%s + x^%d", sides[1], 30+g.IntN(40)))
			add("false", sides[0], sides[1]+" + x/10^300")
		}
		for _, sides := range g.numberIdentities() {
			add("true", sides[0], sides[1])
			add("false", sides[0], fmt.Sprintf("%s + 1/10^%d", sides[1], 20+g.IntN(400)))
		}
		for _, r := range checkText(t, &Workspace{Timeout: time.Minute}, text.String()) {
			if want := map[byte]Verdict{'t': Proved, 'f': Refuted}[r.Claim.ID[0]]; r.Verdict != want {
				t.Errorf("seed %d: %s is %s: %s", seed, r.Statement(), r.Verdict, r.Detail)
			}
		}
	}
	t.Logf("%d claims", total)
}
