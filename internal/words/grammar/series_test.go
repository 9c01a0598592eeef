package grammar

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

func byLength(g *Grammar) []string { return slices.Repeat([]string{"x"}, len(g.Terminals())) }

func TestSeriesOfGrammars(t *testing.T) {
	for text, want := range map[string]string{
		"D -> ε | ( D ) D":                             "x^2*y^2 - y + 1",
		"T -> n | n T T T":                             "x*y^3 + x - y",
		"A -> B B a; B -> C | D; C -> ε; D -> ε":       "4*x - y",
		"A -> a A":                                     "y",
		"A -> a | B; B -> B":                           "x - y",
		"A -> a | D A A; D -> ε | d D":                 "x^2 - x*y - x - y^2 + y",
		"A -> D E; D -> ε | a D b D; E -> ε | c E d E": "x^4*y^2 + 2*x^2*y - y + 1",
	} {
		g := must(ParseGrammar(text))
		if got := must(must(g.Series(t.Context(), byLength(g))).MinPoly(t.Context(), "y")); got.String() != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"A -> A | a", "A -> a | B A B; B -> ε | b", "A -> a B; B -> B B | ε"} {
		g := must(ParseGrammar(text))
		if _, err := g.Series(t.Context(), byLength(g)); err == nil || limit.IsUndecided(err) || !strings.Contains(err.Error(), "infinitely many") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestSeriesOfAutomata(t *testing.T) {
	for text, want := range map[string]string{
		twoStates:        "x^2*y^2 + x*y",
		noDoubleB:        "x^4 + 4*x^3*y + x^3 + 3*x^2*y^2 + 3*x^2*y + x^2 + x*y^2 + 2*x*y + x + y + 1",
		modularAutomaton: "x^3*z + y^2*z + z",
	} {
		a := must(ParseAutomaton(text))
		s := must(a.Series(t.Context(), []string{"x", "y", "z"}[:len(a.Terminals())]))
		if got := must(s.Expand(t.Context(), 5)); got.String() != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	if _, err := must(ParseAutomaton("a,0 -> 0 0; a,0 -> ε")).Series(t.Context(), []string{"x"}); err == nil || !strings.Contains(err.Error(), "not deterministic") {
		t.Errorf("got %v", err)
	}
}

// iterate applies the grammar's equations until the terms below degree n settle.
func iterate(g *Grammar, n int) *poly.Poly {
	unknowns, values := g.Nonterminals(), map[string]*poly.Poly{}
	for _, name := range unknowns {
		values[name] = poly.Int(0)
	}
	equations := must(g.Equations(byLength(g), unknowns))
	for changed := true; changed; {
		changed = false
		for i, name := range unknowns {
			residual := equations[i].Subst(values).Truncate(n)
			values[name], changed = values[name].Sub(residual), changed || !residual.IsZero()
		}
	}
	return values[unknowns[0]]
}

func TestRandomGrammarsAgainstIteration(t *testing.T) {
	random, solved := rand.New(rand.NewPCG(7, 8)), 0
	const trials = 150
	for range trials {
		var items []string
		for _, left := range "ABC" {
			alternatives := []string{[]string{"ε", "a", "b b"}[random.IntN(3)]}
			for _, first := range "cd" {
				right := []string{string(first), "A", "B", "C", "B", "a"}
				random.Shuffle(len(right), func(i, j int) { right[i], right[j] = right[j], right[i] })
				alternatives = append(alternatives, strings.Join(right[:1+random.IntN(3)], " "))
			}
			slices.Sort(alternatives)
			items = append(items, fmt.Sprintf("%c -> %s", left, strings.Join(slices.Compact(alternatives), " | ")))
		}
		g := must(ParseGrammar(strings.Join(items, "; ")))
		s, err := g.Series(t.Context(), byLength(g))
		if err != nil {
			if !limit.IsUndecided(err) && must(g.Ambiguous(t.Context(), 8)) == nil {
				t.Fatalf("%s: %v, yet no word has two derivations", g, err)
			}
			continue
		}
		if got, want := must(s.Expand(t.Context(), 12)), iterate(g.trimmed(), 12); !got.Equal(want) {
			t.Fatalf("%s: got %s, want %s", g, got, want)
		}
		solved++
	}
	if solved < trials/3 {
		t.Errorf("only %d of %d grammars were solved", solved, trials)
	}
}
