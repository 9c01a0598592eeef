package cogrowth

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/system"
)

// A product is a grammar run alongside an automaton. It has an unknown for the
// words of each nonterminal between each two states.
type product struct {
	*weighted
	rules [][]rule
	ends  [][][]int // by nonterminal and first state, the sorted last states of its words
}

// An unknown counts the words of a nonterminal between two states, or one of
// the two kinds of accepted loops from a state.
type unknown struct{ symbol, from, to int }

const (
	firstLoop = -1 // primitive words
	anyLoop   = -2 // nonempty words
)

func newProduct(ctx context.Context, rules [][]rule, w *weighted) (*product, error) {
	if err := limit.States.Check(ctx, float64(len(rules))*float64(len(w.next)), "the grammar of these words"); err != nil {
		return nil, err
	}
	p := &product{weighted: w, rules: rules, ends: make([][][]int, len(rules))}
	for symbol := range p.ends {
		p.ends[symbol] = make([][]int, len(w.next))
	}
	for changed := true; changed; {
		changed = false
		for symbol := range slices.Backward(rules) {
			for from := range slices.Backward(w.next) {
				var ends []int
				p.paths(symbol, from, func(_ rule, _ int64, _ []unknown, to int) {
					if i, found := slices.BinarySearch(ends, to); !found {
						ends = slices.Insert(ends, i, to)
					}
				})
				changed = changed || len(ends) > len(p.ends[symbol][from])
				if p.ends[symbol][from] = ends; ctx.Err() != nil {
					return nil, ctx.Err()
				}
			}
		}
	}
	return p, nil
}

// paths visits each way to follow a rule of the symbol through the automaton.
// The visitor must not keep the parts.
func (p *product) paths(symbol, from int, visit func(r rule, weight int64, parts []unknown, to int)) {
	var follow func(r rule, weight int64, parts []unknown, at int)
	follow = func(r rule, weight int64, parts []unknown, at int) {
		if len(parts) == len(r.rest) {
			visit(r, weight, parts, at)
			return
		}
		next := r.rest[len(parts)]
		for _, to := range p.ends[next][at] {
			follow(r, weight, append(parts, unknown{next, at, to}), to)
		}
	}
	parts := make([]unknown, 0, 2)
	for _, r := range p.rules[symbol] {
		for _, c := range p.next[from][r.letter] {
			follow(r, c.weight, parts, c.state)
		}
	}
}

// hasLoop reports whether some loop of the kind leads from state 0 to a final state.
func (p *product) hasLoop(kind int) bool {
	reached := slices.Clone(p.ends[0][0])
	for i := 0; kind == anyLoop && i < len(reached); i++ {
		for _, to := range p.ends[0][reached[i]] {
			if !slices.Contains(reached, to) {
				reached = append(reached, to)
			}
		}
	}
	return slices.ContainsFunc(reached, func(state int) bool { return p.final[state] != 0 })
}

// termsPerUnknown scales the limit on unknowns to one on the terms of a system.
const termsPerUnknown = 20

// addLoops adds sign times the accepted loops of one kind to unknown 0, and
// appends the equations that they need.
func (p *product) addLoops(ctx context.Context, equations system.System, weights []string, kind int, sign int64) (system.System, error) {
	var waiting []unknown
	numbers, size := map[unknown]int{}, 0
	add := func(to int, coeff int64, variable string, parts ...unknown) {
		t := system.Term{Coeff: big.NewInt(coeff), Var: variable}
		for _, u := range parts {
			if _, known := numbers[u]; !known {
				numbers[u], equations, waiting = len(equations), append(equations, nil), append(waiting, u)
			}
			t.Unknowns = append(t.Unknowns, numbers[u])
		}
		equations[to] = append(equations[to], t)
		size++
	}
	for _, c := range p.start {
		add(0, sign*c.weight, "", unknown{symbol: kind, from: c.state})
	}
	for ; len(waiting) > 0; waiting = waiting[1:] {
		u := waiting[0]
		p.paths(max(u.symbol, 0), u.from, func(r rule, weight int64, parts []unknown, to int) {
			if u.symbol >= 0 && to == u.to {
				add(numbers[u], weight, weights[r.letter], parts...)
			}
			if u.symbol < 0 && p.final[to] != 0 {
				add(numbers[u], weight*p.final[to], weights[r.letter], parts...)
			}
			if u.symbol == anyLoop {
				add(numbers[u], weight, weights[r.letter], append(slices.Clone(parts), unknown{symbol: anyLoop, from: to})...)
			}
		})
		if err := limit.States.Check(ctx, float64(max(len(equations), size/termsPerUnknown)), "the grammar of these words"); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return equations, nil
}
