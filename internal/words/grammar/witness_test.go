package grammar

import (
	"fmt"
	"strings"
	"testing"
)

func TestLargeDerivationsAreAbridged(t *testing.T) {
	doubling := func(levels int) (rules string) {
		for i := range levels {
			rules += fmt.Sprintf("A%d -> A%d A%[2]d; ", i, i+1)
		}
		return rules
	}
	for text, want := range map[string][2]string{
		doubling(100) + "A100 -> ε | B; B -> ε":                             {"A100(ε)", "A100(B(ε))"},
		"S -> a A0 b T; T -> c | U; U -> c; " + doubling(100) + "A100 -> ε": {"S(a A0(...) b T(c))", "S(a A0(...) b T(U(... c)))"},
	} {
		found := must(must(ParseGrammar(text)).Ambiguous(t.Context(), 3))
		if len(found.String()) > 1000 || found.Trees[0] == found.Trees[1] || !strings.Contains(found.Trees[0], want[0]) || !strings.Contains(found.Trees[1], want[1]) {
			t.Errorf("got %v, want %q", found, want)
		}
	}
}

func TestBoundedSearchSaysHowFarItCame(t *testing.T) {
	g := must(ParseGrammar("P -> a P | b P | c P | a a a a | ε"))
	for _, trees := range []int{20, 10_000} {
		found, cleared, err := g.AmbiguousWithin(t.Context(), 10, trees)
		if err != nil || (found != nil) != (trees > 20) || cleared != map[int]int{20: 2, 10_000: 3}[trees] {
			t.Errorf("within %d trees: %v, clear up to %d, %v", trees, found, cleared, err)
		}
	}
}
