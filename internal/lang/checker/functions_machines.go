package checker

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/words/grammar"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/newton"
)

// ambiguityBound is the length to which an ambiguous word is sought without an "up to".
const ambiguityBound = 10

func machineFunctions() []Function {
	return []Function{
		{Usage: "pushdown(G)", Meaning: "The automaton that keeps a word's normal form in G on its stack, and accepts 1 followed by $.",
			run: unary(asGroup, func(_ *call, g *group.Group) (value, error) { return automaton{grammar.FromGroup(g)}, nil })},
		{Usage: "deterministic(A)", Meaning: "No two transitions of the automaton ever apply at once.",
			run: unary(as[automaton], func(_ *call, a automaton) (value, error) {
				holds, witness := a.automaton.Deterministic()
				if holds {
					witness = fmt.Sprintf("no two of the %d transitions apply at once", len(a.automaton.Transitions()))
				}
				return decided(holds, because(witness)), nil
			})},
		{Usage: "productions(A)", Meaning: "The grammar whose derivations are the automaton's accepting runs.",
			run: unary(as[automaton], func(_ *call, a automaton) (value, error) { return rules{a.automaton.Grammar()}, nil })},
		{Usage: "equations(N, weights, unknowns)", Meaning: "The list of a grammar's equations, each an unknown minus its right side, with a variable for each terminal and nonterminal.",
			run: ternary(as[rules], each(asVariable), asVariables, func(_ *call, g rules, weights, unknowns []string) (value, error) {
				return wrap(listOf(fromPoly))(g.grammar.Equations(weights, unknowns))
			})},
		{Usage: "unambiguous(N)", Meaning: "No word has two derivations. It is checked up to a length, and refuted with such a word.",
			bounded: true, run: unary(as[rules], unambiguous)},
	}
}

func unambiguous(c *call, g rules) (value, error) {
	length := c.bound
	if length == noBound {
		length = ambiguityBound
	}
	ambiguity, err := g.grammar.Ambiguous(c.ctx, length)
	if ambiguity != nil {
		return refuted(ambiguity.String), err
	}
	return checked(because(fmt.Sprintf("no word of length up to %d has two derivations", length))), err
}

// machineSeries is gf for an automaton or a grammar.
func machineSeries(c *call) (value, error) {
	var m machine
	switch v := plain(c.args[0]).(type) {
	case automaton:
		m = v.automaton
	case rules:
		m = v.grammar
		c.caveat(derivationCaveat(c.ctx, v.grammar))
	default:
		return nil, at(c.node.Args[0], needs("a group, a set of words, an automaton or a grammar", v))
	}
	weights, err := c.weights(m.Terminals())
	if err != nil {
		return nil, err
	}
	return wrap(fromSeries)(m.Series(c.ctx, weights))
}

func derivationCaveat(ctx context.Context, g *grammar.Grammar) string {
	switch ambiguity, err := g.Ambiguous(ctx, ambiguityBound); {
	case err != nil:
		return "counts derivations, which are words only if the grammar is unambiguous"
	case ambiguity != nil:
		return "counts derivations, not words: " + ambiguity.String()
	}
	return fmt.Sprintf("counts derivations; no word of length up to %d has two", ambiguityBound)
}

type machine interface {
	Terminals() []string
	Series(ctx context.Context, weights []string) (*newton.Series, error)
}

// equalMachines compares transitions or productions, up to renaming. Different
// ones may still accept the same words, which is not what is asked.
func (e *evaluator) equalMachines(a, b value) (o outcome, err error) {
	var same bool
	var witness, agreement string
	switch a := a.(type) {
	case automaton:
		other, ok := b.(automaton)
		if !ok {
			return o, needs(a.kind(), b)
		}
		same, witness, err = a.automaton.Equal(e.ctx, other.automaton)
		agreement = fmt.Sprintf("both have the same %d transitions, up to renaming", len(a.automaton.Transitions()))
	case rules:
		other, ok := b.(rules)
		if !ok {
			return o, needs(a.kind(), b)
		}
		same, witness, err = a.grammar.Equal(e.ctx, other.grammar)
		agreement = fmt.Sprintf("both have the same %d productions, up to renaming", len(a.grammar.Productions()))
	}
	if same {
		witness = agreement
	}
	return decided(same, because(witness)), err
}
