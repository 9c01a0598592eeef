package cogrowth

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/words/grammar"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/regular"
	"github.com/gfverify/gfverify/internal/words/system"
	"github.com/gfverify/gfverify/internal/words/words"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// restricted intersects the group's unambiguous grammar with the language's
// automata, and solves the equations of the result.
func restricted(ctx context.Context, l *words.Language, weights []string) (*newton.Series, error) {
	primitive, other := l.Automata()
	type part struct {
		dfa  *regular.DFA
		kind int
		sign int64
	}
	parts := []part{{other, anyLoop, 1}}
	if !primitive.Equal(other) {
		parts = append(parts, part{other, firstLoop, -1}, part{primitive, firstLoop, 1})
	}
	rules, equations := rulesOf(l.Group()), system.System{nil}
	for _, part := range parts {
		// Cancellation in another basis would hide that there are no words.
		p, err := newProduct(ctx, rules, inBasis(part.dfa, len(weights), ownBasis(part.dfa)))
		if err != nil {
			return nil, err
		}
		if !p.hasLoop(part.kind) {
			continue
		}
		parent, err := splittingBasis(ctx, part.dfa, len(weights))
		if err != nil {
			return nil, err
		}
		if p, err = newProduct(ctx, rules, inBasis(part.dfa, len(weights), parent)); err != nil {
			return nil, err
		}
		if equations, err = p.addLoops(ctx, equations, weights, part.kind, part.sign); err != nil {
			return nil, err
		}
	}
	nonempty, err := equations.Solve(ctx)
	if err != nil || !other.Accepts(0) {
		return nonempty, err
	}
	return nonempty.Add(ctx, newton.FromPoly(poly.Int(1)))
}

// A rule is a production of the group's grammar: a letter, then up to two
// nonterminals. Nonterminal 0, for the bottom of the stack, comes last in each
// of its own rules and in no other; it is left out there, which leaves the rules
// of the primitive words.
type rule struct {
	letter int
	rest   []int
}

func rulesOf(g *group.Group) [][]rule {
	gr := grammar.FromGroup(g).Grammar()
	numbers, letters := map[string]int{}, g.Letters()
	for i, name := range gr.Nonterminals() {
		numbers[name] = i
	}
	rules := make([][]rule, len(numbers))
	for _, p := range gr.Productions() {
		if p.Right[0] == grammar.EndMarker {
			continue
		}
		r := rule{letter: slices.Index(letters, p.Right[0])}
		for _, name := range p.Right[1:] {
			if numbers[name] != 0 {
				r.rest = append(r.rest, numbers[name])
			}
		}
		rules[numbers[p.Left]] = append(rules[numbers[p.Left]], r)
	}
	return rules
}
