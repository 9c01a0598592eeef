package grammar

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/words/group"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const (
	modularAutomaton = "U,0 -> 1 0; U,1 -> 2; U,2 -> ε; U,3 -> 1 3; S,0 -> 3 0; S,1 -> 3 1; S,2 -> 3 2; S,3 -> ε; $,0 -> ε"
	modularGrammar   = "N0 -> U N1 N0 | S N3 N0 | $; N1 -> U N2 | S N3 N1; N2 -> U | S N3 N2; N3 -> U N1 N3 | S"
	twoStates        = "p,a,Z -> p,A Z; p,a,A -> p,A A; p,b,A -> q,eps; q,b,A -> q,eps; q,eps,Z -> q,eps"
	noDoubleB        = "accept p, q; p,a -> p; p,b -> q; q,a -> p"
)

func TestModularGroup(t *testing.T) {
	a := FromGroup(must(group.Parse("<U,S|U^3,S^2>")))
	if deterministic, _ := a.Deterministic(); !deterministic || a.String() != modularAutomaton || a.Grammar().String() != modularGrammar {
		t.Errorf("got %s and %s", a, a.Grammar())
	}
	const want = "[-x*f0*f1 - y*f0*f3 - z + f0 -x*f2 - y*f1*f3 + f1 -x - y*f2*f3 + f2 -x*f1*f3 - y + f3]"
	if got := fmt.Sprint(must(a.Grammar().Equations([]string{"x", "y", "z"}, []string{"f0", "f1", "f2", "f3"}))); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := a.Grammar().Equations([]string{"x", "y", "z"}, []string{"f0", "f1", "f1", "f3"}); err == nil {
		t.Error("a repeated unknown was accepted")
	}
}

func TestEqualUpToRenaming(t *testing.T) {
	for _, c := range []struct{ a, b, witness string }{
		{modularGrammar, "Z -> $ | S K Z\n | U A Z\nK -> S | U A K; B -> U | S K B; A → U B | S K A", ""},
		{modularGrammar, strings.Replace(modularGrammar, "U N1 N3", "U N3 N1", 1), "only the first has N3 -> U N1 N3"},
		{"A -> a B; B -> b A", "B -> b A; A -> a B", "the start symbol A"},
		{"A -> a", "A -> b", "A -> a"},
		// Counting neighbours cannot tell two triangles from a hexagon.
		{"S -> s; A -> B; B -> C; C -> A; D -> E; E -> F; F -> D", "S -> s; A -> B; B -> C; C -> D; D -> E; E -> F; F -> A", "C -> A"},
		{"S -> s; A -> B; B -> C; C -> A; D -> E; E -> D", "S -> s; A -> B; B -> A; C -> D; D -> E; E -> C", ""},
	} {
		equal, witness, err := must(ParseGrammar(c.a)).Equal(t.Context(), must(ParseGrammar(c.b)))
		if err != nil || equal != (c.witness == "") || !strings.Contains(witness, c.witness) {
			t.Errorf("%s against %s: %v, %s, %v", c.a, c.b, equal, witness, err)
		}
	}
	renamed := strings.NewReplacer("1", "3", "3", "1").Replace(modularAutomaton)
	for text, want := range map[string]bool{renamed: true, renamed + "; start 2": false, strings.Replace(renamed, "-> 2;", "-> 3;", 1): false} {
		if equal, _, _ := must(ParseAutomaton(modularAutomaton)).Equal(t.Context(), must(ParseAutomaton(text))); equal != want {
			t.Errorf("%s: equal is %v", text, equal)
		}
	}
}

func TestDeterminism(t *testing.T) {
	for text, want := range map[string]string{
		twoStates:                          "",
		noDoubleB:                          "",
		"a,0 -> 0 0; a,0 -> ε":             "a,0 -> 0 0 and a,0 -> ε",
		"a,0 -> 0; ε,0 -> ε":               "a,0 -> 0 and ε,0 -> ε",
		"p,ε -> q; q,a -> q; accept p q":   "p,ε -> q and accept p",
		"p,a -> p; p,a -> q; accept q":     "p,a -> p and p,a -> q",
		"p,a,0 -> p,0; q,a,0 -> q,ε; \n\n": "",
	} {
		if holds, witness := must(ParseAutomaton(text)).Deterministic(); holds != (want == "") || !strings.Contains(witness, want) {
			t.Errorf("%s: %v, %s", text, holds, witness)
		}
	}
}

func TestAmbiguity(t *testing.T) {
	for text, want := range map[string]string{
		modularGrammar:                    "",
		"D -> ε | ( D ) D":                "",
		"A -> B B; B -> ε":                "",
		"E -> E + E | n":                  "the word n + n + n has the derivations E(E(n) + E(E(n) + E(n))) and E(E(E(n) + E(n)) + E(n))",
		"A -> B B; B -> b | ε":            "the word b has",
		"A -> A | a":                      "A(a) and A(A(a))",
		"A -> A A | ε":                    "the word ε has",
		"S -> i S | i S e S | s":          "the word i i s e s has",
		"S -> s | A; A -> B | C; B -> B;": "", // C is a terminal, and B derives nothing
	} {
		found := must(must(ParseGrammar(text)).Ambiguous(t.Context(), 9))
		if (found == nil) != (want == "") || found != nil && !strings.Contains(found.String(), want) {
			t.Errorf("%s: got %v, want %q", text, found, want)
		}
	}
	if found := must(must(ParseGrammar("E -> E + E | n")).Ambiguous(t.Context(), 4)); found != nil {
		t.Errorf("%v, but that is over the bound", found)
	}
}

func TestRefusals(t *testing.T) {
	asGrammar := func(text string) error { _, err := ParseGrammar(text); return err }
	asAutomaton := func(text string) error { _, err := ParseAutomaton(text); return err }
	for _, c := range []struct {
		err    error
		says   string
		offset int
	}{
		{asGrammar(" ; "), "needs a production", 0},
		{asGrammar("A -> a; B = b"), "expected productions", 8},
		{asGrammar("A B -> a"), "only one nonterminal", 2},
		{asGrammar("A -> a |"), "empty word is written", 8},
		{asGrammar("A -> aAb | ε"), "set symbols apart", 5},
		{asGrammar("A -> a | a"), "given twice", 9},
		{asAutomaton(""), "needs a transition", 0},
		{asAutomaton("U,0 -> 10"), "set pushed symbols apart", 7},
		{asAutomaton("p,a -> q"), "accept", 7},
		{asAutomaton("U 0 -> 1"), "expected a transition", 0},
		{asAutomaton("a,0 -> 0; p,a,0 -> p,0"), "all transitions have states", 10},
		{asAutomaton("a,0 -> 0; start 1"), "no transition applies", 10},
		{asAutomaton("accept ,; p,a -> q"), "expected the accepting states", 7},
		{asAutomaton("p,a -> p q; accept p"), "only one state", 9},
	} {
		var at interface{ Offset() int }
		if !errors.As(c.err, &at) || at.Offset() != c.offset || !strings.Contains(c.err.Error(), c.says) {
			t.Errorf("got %v, want %q at %d", c.err, c.says, c.offset)
		}
	}
}

// refused checks that an error of a parser has a position in the text.
func refused(t *testing.T, text string, err error) bool {
	var at interface{ Offset() int }
	if err != nil && (!errors.As(err, &at) || at.Offset() > len(text)) {
		t.Fatalf("%v has no position", err)
	}
	return err != nil
}

func FuzzParseGrammar(f *testing.F) {
	for _, seed := range []string{modularGrammar, "D -> eps | ( D ) D\n | E; E -> ∅"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, err := ParseGrammar(text)
		if refused(t, text, err) {
			return
		}
		if equal, witness, _ := g.Equal(t.Context(), must(ParseGrammar(g.String()))); !equal {
			t.Fatal(witness)
		}
		must(g.Ambiguous(t.Context(), 3))
	})
}

func FuzzParseAutomaton(f *testing.F) {
	for _, seed := range []string{modularAutomaton, twoStates + "; start q,A", noDoubleB} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := ParseAutomaton(text)
		if refused(t, text, err) {
			return
		}
		if equal, witness, _ := a.Equal(t.Context(), must(ParseAutomaton(a.String()))); !equal {
			t.Fatal(witness)
		}
		if deterministic, _ := a.Deterministic(); deterministic {
			if found := must(a.Grammar().Ambiguous(t.Context(), 3)); found != nil {
				t.Fatalf("the automaton is deterministic, yet %v", found)
			}
		}
	})
}
