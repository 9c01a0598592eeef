package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

// rounds is the number of texts that TestRandomTexts tries.
func rounds() int { return longtest.Rounds(800) }

var fragments = strings.Split(`x~y~A~t~L~n~k~g~e~1~2~0~ ~ ~+~-~*~/~^~=~=~,~,~_~'~|~!~..~.~:~;~<~>=~≡~\\~&~$~ mod ~ and ~ iff ~ for ~ where ~ all ~`+
	` with ~ from ~ starting ~ satisfies ~ corrected ~ primes ~ up to ~ in ~for n in L: ~\sum~\sum_{k=0}^~Sum_~Prod~sum~subst~RootOf~_Z~O~sin~\frac~\choose~`+
	`a(n)~a(0)~a_n~t_~t_1~F(x,1)~A(x)~[x^2]~(x)~{k,1,2}~k=1..2~oo`, "~")

// randomText strings fragments together, with brackets that match.
func randomText(r *rand.Rand, depth int) string {
	var b strings.Builder
	for range r.IntN(3 + 2*depth) {
		if pair := r.IntN(16); pair < 4 && depth > 0 {
			b.WriteString("(([{"[pair:pair+1] + randomText(r, depth-1) + "))]}"[pair:pair+1])
		} else {
			b.WriteString(fragments[r.IntN(len(fragments))])
		}
	}
	return b.String()
}

// No text may cause a panic, and each statement that is accepted must parse back from its reading.
func TestRandomTexts(t *testing.T) {
	r, config, accepted := rand.New(rand.NewPCG(1, 2)), testConfig(nil), 0
	heads := []string{"let f", "let f(0) = 1, f", "series F: F = ", "sequence s(n): s(n) = ", "erratum c: printed ", "claim c: g = 1 where g"}
	for range rounds() {
		text := randomText(r, 2)
		for _, formula := range []string{text, "a(n) = " + text, "F = " + text, "g where " + text} {
			_, err := ParseFormula(t.Context(), formula, config)
			checkError(t, err)
		}
		_, err := ParseExpr(t.Context(), text, config)
		checkError(t, err)
		_, err = NewLoader(config).parseText(t.Context(), []byte("var x\n"+heads[r.IntN(len(heads))]+text))
		checkError(t, err)
		e, err := parseIn(text)
		if checkError(t, err); err != nil || strings.Contains(text, "where") {
			continue
		}
		accepted++
		if again, err := parseIn(Format(e)); err != nil || shape(again) != shape(e) {
			t.Errorf("%q prints as %q, which does not parse back: %v", text, Format(e), err)
		}
	}
	if accepted < rounds()/100 {
		t.Errorf("only %d texts were accepted", accepted)
	}
}
