// Package grammar holds pushdown and finite automata and context-free grammars,
// and leads from a group to its automaton, from an automaton to its grammar, and
// from a grammar to its equations and its series.
package grammar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/poly"
)

// EndMarker is the letter that closes the input of a group's automaton. It is
// always the last terminal.
const EndMarker = "$"

const empty = "ε"

// A Production replaces the nonterminal Left by the symbols Right.
type Production struct {
	Left  string
	Right []string
}

func (p Production) String() string { return p.Left + " -> " + spell(p.Right) }

func spell(symbols []string) string {
	if len(symbols) == 0 {
		return empty
	}
	return strings.Join(symbols, " ")
}

// A Grammar is an immutable context-free grammar.
type Grammar struct {
	terminals    []string
	nonterminals []string // the first is the start symbol
	productions  []Production
}

// Terminals lists the letters, in the order in which they take weights: that of
// their first occurrence, with the end marker last.
func (g *Grammar) Terminals() []string { return slices.Clone(g.terminals) }

// Nonterminals lists the nonterminals in the order of their first productions.
// The first is the start symbol.
func (g *Grammar) Nonterminals() []string { return slices.Clone(g.nonterminals) }

// Productions lists the productions, which the caller must not change.
func (g *Grammar) Productions() []Production { return g.productions }

// String writes the productions of each nonterminal together, in the form that
// [ParseGrammar] reads.
func (g *Grammar) String() string {
	alternatives := map[string][]string{}
	for _, p := range g.productions {
		alternatives[p.Left] = append(alternatives[p.Left], spell(p.Right))
	}
	var items []string
	for _, name := range g.nonterminals {
		if len(alternatives[name]) == 0 {
			alternatives[name] = []string{nothing}
		}
		items = append(items, name+" -> "+strings.Join(alternatives[name], " | "))
	}
	return strings.Join(items, "; ")
}

// Equations translates the productions into equations, each a polynomial that is
// zero: the unknown of a nonterminal minus the sum of its right-hand sides. There
// is one weight for each terminal, and one unknown for each nonterminal.
func (g *Grammar) Equations(weights, unknowns []string) ([]*poly.Poly, error) {
	if err := g.checkWeights(weights); err != nil {
		return nil, err
	}
	if len(unknowns) != len(g.nonterminals) {
		return nil, fmt.Errorf("the nonterminals %v need %d unknowns, not %d", g.nonterminals, len(g.nonterminals), len(unknowns))
	}
	for i, name := range unknowns {
		if slices.Contains(weights, name) || slices.Contains(unknowns[:i], name) {
			return nil, fmt.Errorf("each nonterminal needs an unknown of its own, but %s is used twice", name)
		}
	}
	variables, numbers := slices.Concat(unknowns, weights), g.numbers()
	equations := make([]*poly.Poly, len(unknowns))
	for i, name := range unknowns {
		equations[i] = poly.Var(name)
	}
	for _, p := range g.productions {
		product := poly.Int(1)
		for _, symbol := range p.Right {
			product = product.Mul(poly.Var(variables[numbers[symbol]]))
		}
		equations[numbers[p.Left]] = equations[numbers[p.Left]].Sub(product)
	}
	return equations, nil
}

func (g *Grammar) checkWeights(weights []string) error {
	if len(weights) != len(g.terminals) {
		return fmt.Errorf("the letters %v need %d weights, not %d", g.terminals, len(g.terminals), len(weights))
	}
	return nil
}

// numbers counts through the nonterminals and then the terminals.
func (g *Grammar) numbers() map[string]int {
	numbers := map[string]int{}
	for i, name := range slices.Concat(g.nonterminals, g.terminals) {
		numbers[name] = i
	}
	return numbers
}

// A roster lists names once each, in the order in which they are added.
type roster struct {
	names   []string
	numbers map[string]int
}

func (r *roster) add(name string) int {
	if !r.has(name) {
		if r.numbers == nil {
			r.numbers = map[string]int{}
		}
		r.numbers[name], r.names = len(r.names), append(r.names, name)
	}
	return r.numbers[name]
}

func (r *roster) has(name string) bool {
	_, found := r.numbers[name]
	return found
}

// alphabet is the list with the end marker moved last.
func (r *roster) alphabet() []string {
	if !r.has(EndMarker) {
		return r.names
	}
	i := r.numbers[EndMarker]
	return slices.Concat(r.names[:i], r.names[i+1:], []string{EndMarker})
}
