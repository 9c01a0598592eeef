// Package regular turns regular expressions over a group's letters into
// minimal finite automata, and combines those.
package regular

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// A DFA is the minimal complete deterministic automaton of a language, with
// states numbered breadth first from the start 0. So equal languages have equal
// automata. It is immutable. Letters are numbered from 0.
type DFA struct {
	next   [][]int
	accept []bool
	dead   int // the state from which nothing is accepted, or -1
}

// States is the number of states.
func (d *DFA) States() int { return len(d.next) }

// Next is the state after a letter, and whether any word is accepted from there.
func (d *DFA) Next(state, letter int) (next int, alive bool) {
	next = d.next[state][letter]
	return next, next != d.dead
}

// Accepts reports whether a word may end in the state.
func (d *DFA) Accepts(state int) bool { return d.accept[state] }

// IsEmpty reports whether the language has no word.
func (d *DFA) IsEmpty() bool { return d.dead == 0 }

// IsEverything reports whether the language has every word.
func (d *DFA) IsEverything() bool { return d.States() == 1 && d.accept[0] }

// Equal reports whether the languages are the same.
func (d *DFA) Equal(e *DFA) bool {
	return slices.Equal(d.accept, e.accept) && slices.EqualFunc(d.next, e.next, slices.Equal)
}

func (d *DFA) letters() int { return len(d.next[0]) }

// Everything is the language of all words in so many letters.
func Everything(letters int) *DFA { return newDFA([][]int{make([]int, letters)}, []bool{true}) }

// Complement is the language of the words that are not in d.
func (d *DFA) Complement() *DFA {
	accept := make([]bool, d.States())
	for state := range accept {
		accept[state] = !d.accept[state]
	}
	return newDFA(d.next, accept)
}

// newDFA wraps tables that are already minimal.
func newDFA(next [][]int, accept []bool) *DFA {
	d := &DFA{next: next, accept: accept, dead: -1}
	for state := range next {
		if !accept[state] && d.isTrap(state) {
			d.dead = state
		}
	}
	return d
}

func (d *DFA) isTrap(state int) bool {
	return !slices.ContainsFunc(d.next[state], func(target int) bool { return target != state })
}

// explore builds the automaton whose states are the lists of integers that can
// be reached from start.
func explore(ctx context.Context, letters int, start []int, step func(state []int, letter int) []int, accepts func(state []int) bool) (*DFA, error) {
	var (
		next    [][]int
		accept  []bool
		states  = [][]int{start}
		numbers = map[string]int{key(start): 0}
	)
	for i := 0; i < len(states); i++ {
		if err := limit.States.Check(ctx, float64(len(states)), "the automaton of this expression"); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := make([]int, letters)
		for letter := range row {
			target := step(states[i], letter)
			name := key(target)
			if _, known := numbers[name]; !known {
				numbers[name], states = len(states), append(states, target)
			}
			row[letter] = numbers[name]
		}
		next, accept = append(next, row), append(accept, accepts(states[i]))
	}
	return minimize(ctx, next, accept)
}

// minimize is Moore's algorithm. Classes are numbered by their first members,
// which keeps the breadth-first order.
func minimize(ctx context.Context, next [][]int, accept []bool) (*DFA, error) {
	class := make([]int, len(next))
	for state := range class {
		if accept[state] != accept[0] {
			class[state] = 1
		}
	}
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var (
			rows      [][]int
			accepting []bool
			signature []int
			finer     = make([]int, len(next))
			numbers   = map[string]int{}
		)
		for state, row := range next {
			signature = append(signature[:0], class[state])
			for _, target := range row {
				signature = append(signature, class[target])
			}
			name := key(signature)
			number, known := numbers[name]
			if !known {
				number, numbers[name] = len(rows), len(rows)
				rows, accepting = append(rows, slices.Clone(signature[1:])), append(accepting, accept[state])
			}
			finer[state] = number
		}
		if slices.Equal(finer, class) {
			return newDFA(rows, accepting), nil
		}
		class = finer
	}
}

func key(list []int) string {
	bytes := make([]byte, 0, 2*len(list))
	for _, n := range list {
		bytes = binary.AppendVarint(bytes, int64(n))
	}
	return string(bytes)
}
