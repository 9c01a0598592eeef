// Package cogrowth derives the exact generating function of a set of words that
// equal 1 in a free product: by free convolution if the words are unrestricted
// or just reduced, and else from the grammar of the group's pushdown automaton.
// Nothing is fitted to counted terms.
package cogrowth

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Series returns the sum, over the words of the language, of the product of
// their letters' weights. There is one variable for each letter; they may
// repeat. Past a limit the error is undecided.
func Series(ctx context.Context, l *words.Language, weights []string) (*newton.Series, error) {
	g := l.Group()
	if letters := g.Letters(); len(weights) != len(letters) {
		return nil, fmt.Errorf("the letters %v need %d weights, not %d", letters, len(letters), len(weights))
	}
	if l.UsesMatrices() {
		return nil, limit.Undecided("words that are told by matrix products can be counted, but have no derived series")
	}
	primitive, other := l.Automata()
	switch {
	case primitive.IsEverything() && other.IsEverything():
		return convolve(ctx, g, weights, false)
	case primitive.IsEverything() && other.IsEmpty() && !isSmall(g):
		return firstReturns(ctx, l, weights)
	case g.HasInverses() && primitive.Equal(other):
		reduced, err := words.All(g).Reduced(ctx)
		if err != nil {
			return nil, err
		}
		if condition, _ := reduced.Automata(); condition.Equal(primitive) {
			return convolve(ctx, g, weights, true)
		}
	}
	return restricted(ctx, l, weights)
}

// isSmall reports whether the group has at most two factors, of order at most
// 3. Its primitive words then come from the grammar, so that
// comparing them with the convolution does not assume what it shows.
func isSmall(g *group.Group) bool {
	orders := g.Orders()
	return len(orders) <= 2 && slices.Min(orders) > 0 && slices.Max(orders) <= 3
}

// firstReturns is 1 - 1/G, because every word equal to 1 is in one way a
// sequence of primitive words.
func firstReturns(ctx context.Context, l *words.Language, weights []string) (*newton.Series, error) {
	all, err := convolve(ctx, l.Group(), weights, false)
	if err != nil {
		return nil, err
	}
	nonempty, err := all.Sub(ctx, newton.FromPoly(poly.Int(1)))
	if err != nil {
		return nil, err
	}
	return nonempty.Quo(ctx, all)
}
