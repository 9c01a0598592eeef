package builtin

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/positive"
	"github.com/gfverify/gfverify/internal/words/grammar"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/newton"
)

// ambiguityBound is the length to which an ambiguous word is sought without an "up to".
const ambiguityBound = 10

func machineFunctions() []Function {
	return []Function{
		{Usage: "pushdown(G)", Meaning: "The automaton that keeps a word's normal form in G on its stack, and accepts 1 followed by $.",
			run: unary(value.AsGroup, func(_ *call, g *group.Group) (value.Value, error) {
				return value.Automaton{Automaton: grammar.FromGroup(g)}, nil
			})},
		{Usage: "deterministic(A)", Meaning: "No two transitions of the automaton ever apply at once.",
			run: unary(value.As[value.Automaton], func(_ *call, a value.Automaton) (value.Value, error) {
				holds, witness := a.Automaton.Deterministic()
				if holds {
					witness = fmt.Sprintf("no two of the %d transitions apply at once", len(a.Automaton.Transitions()))
				}
				return value.Decided(holds, value.Because(witness)), nil
			})},
		{Usage: "productions(A)", Meaning: "The grammar whose derivations are the automaton's accepting runs.",
			run: unary(value.As[value.Automaton], func(_ *call, a value.Automaton) (value.Value, error) {
				return value.Grammar{Grammar: a.Automaton.Grammar()}, nil
			})},
		{Usage: "equations(N, weights, unknowns)", Meaning: "The list of a grammar's equations, each an unknown minus its right side, with a variable for each terminal and nonterminal.",
			run: ternary(value.As[value.Grammar], value.Each(value.AsVariable), value.AsVariables, func(_ *call, g value.Grammar, weights, unknowns []string) (value.Value, error) {
				return value.Wrap(value.ListOf(value.FromPoly))(g.Grammar.Equations(weights, unknowns))
			})},
		{Usage: "unambiguous(N)", Meaning: "No word has two derivations. It is checked up to a length, and refuted with such a word.",
			run: unary(value.As[value.Grammar], unambiguous)},
	}
}

func unambiguous(_ *call, g value.Grammar) (value.Value, error) {
	return value.Predicate{Decide: func(ctx context.Context, length int) (value.Outcome, error) {
		if length == value.NoBound {
			length = ambiguityBound
		}
		ambiguity, err := g.Grammar.Ambiguous(ctx, length)
		if ambiguity != nil {
			return value.Refuted(ambiguity.String), err
		}
		return value.Checked(value.Because(fmt.Sprintf("no word of length up to %d has two derivations", length))), err
	}}, nil
}

// machineSeries is gf for an automaton or a grammar.
func machineSeries(c *call) (value.Value, error) {
	var m machine
	switch v := value.Plain(c.args[0]).(type) {
	case value.Automaton:
		m = v.Automaton
	case value.Grammar:
		m = v.Grammar
		c.Caveat(derivationCaveat(c.ctx, v.Grammar))
	default:
		return nil, syntax.At(c.Node.Args[0], value.Needs("a group, a set of words, an automaton or a grammar", v))
	}
	weights, err := c.weights(m.Terminals())
	if err != nil {
		return nil, err
	}
	s, err := m.Series(c.ctx, weights)
	if err != nil {
		return nil, err
	}
	return value.FromRecipe(positive.Counting(s, nil)), nil
}

// caveatTrees bounds the search behind a remark, since the words of a length can be very many.
const caveatTrees = 20_000

func derivationCaveat(ctx context.Context, g *grammar.Grammar) string {
	ambiguity, cleared, _ := g.AmbiguousWithin(ctx, ambiguityBound, caveatTrees) // an error only ends the search
	switch {
	case ambiguity != nil:
		return "counts derivations, not words: " + ambiguity.String()
	case cleared < 1:
		return "counts derivations, which are words only if the grammar is unambiguous"
	}
	return fmt.Sprintf("counts derivations; no word of length up to %d has two", cleared)
}

type machine interface {
	Terminals() []string
	Series(ctx context.Context, weights []string) (*newton.Series, error)
}
