package grammar

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/digraph"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/system"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Series counts the accepted words, with one variable for each terminal. The
// automaton must be deterministic, so that each word has one run.
func (a *Automaton) Series(ctx context.Context, weights []string) (*newton.Series, error) {
	if holds, witness := a.Deterministic(); !holds {
		return nil, fmt.Errorf("this automaton is not deterministic: %s; the series of its grammar counts its runs", witness)
	}
	return a.Grammar().Series(ctx, weights)
}

// Series counts derivation trees, with one variable for each terminal; so it
// counts words only if the grammar is unambiguous. It is an error if some word
// has infinitely many trees.
func (g *Grammar) Series(ctx context.Context, weights []string) (*newton.Series, error) {
	if err := g.checkWeights(weights); err != nil {
		return nil, err
	}
	b := g.binary()
	if err := limit.States.Check(ctx, float64(b.symbols), "the number of unknowns of this grammar"); err != nil {
		return nil, err
	}
	empties, err := b.emptyTrees(ctx)
	if err != nil {
		return nil, err
	}
	// The unknowns count the trees of nonempty words, which makes the system proper.
	equations, one := make(system.System, b.symbols), big.NewInt(1)
	for i, weight := range weights {
		equations[b.terminal(i)] = []system.Term{{Coeff: one, Var: weight}}
	}
	for _, r := range b.rules {
		if len(r.right) > 0 {
			equations[r.left] = append(equations[r.left], system.Term{Coeff: one, Unknowns: r.right})
		}
		for i := 0; len(r.right) == 2 && i < 2; i++ {
			if trees := empties[r.right[1-i]]; trees.Sign() > 0 {
				equations[r.left] = append(equations[r.left], system.Term{Coeff: trees, Unknowns: r.right[i : i+1]})
			}
		}
	}
	nonempty, err := equations.Solve(ctx)
	if err != nil {
		return nil, err
	}
	return nonempty.Add(ctx, newton.FromPoly(poly.Const(new(big.Rat).SetInt(empties[0]))))
}

// emptyTrees counts each symbol's trees for the empty word. Every symbol occurs
// in some derivation, so all counts of trees are finite exactly if no symbol
// derives just itself.
func (b *binaryForm) emptyTrees(ctx context.Context) ([]*big.Int, error) {
	nullable, rules := b.nullable(), make([][]rule, b.symbols)
	alone, all := make([][]int, b.symbols), make([]int, b.symbols) // alone: what a symbol derives in one step, with the rest vanishing
	for _, r := range b.rules {
		rules[r.left] = append(rules[r.left], r)
		for i, symbol := range r.right {
			if len(r.right) == 1 || nullable[r.right[1-i]] {
				alone[r.left] = append(alone[r.left], symbol)
			}
		}
	}
	trees := make([]*big.Int, b.symbols)
	for symbol := range all {
		all[symbol], trees[symbol] = symbol, new(big.Int)
	}
	for _, component := range digraph.Components(all, func(symbol int) []int { return alone[symbol] }) {
		symbol := component[0]
		if len(component) > 1 || slices.Contains(alone[symbol], symbol) {
			return nil, fmt.Errorf("%s derives itself, so some word has infinitely many derivations", b.nonterminals[symbol])
		}
		for _, r := range rules[symbol] {
			product := big.NewInt(1)
			for _, factor := range r.right {
				product.Mul(product, trees[factor])
			}
			trees[symbol].Add(trees[symbol], product)
		}
		if err := limit.Precision.Check(ctx, float64(trees[symbol].BitLen()), "the number of derivations of the empty word"); err != nil {
			return nil, err
		}
	}
	return trees, nil
}

// nullable tells which symbols derive the empty word.
func (b *binaryForm) nullable() []bool {
	nullable, named := make([]bool, b.symbols), b.deriving(nil)
	for i, name := range b.nonterminals {
		nullable[i] = named[name]
	}
	// The rule of a tail comes before those of its own tails.
	for _, r := range slices.Backward(b.rules) {
		if !slices.ContainsFunc(r.right, func(symbol int) bool { return !nullable[symbol] }) {
			nullable[r.left] = true
		}
	}
	return nullable
}
