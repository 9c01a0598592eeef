package residue

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// An Automaton reads the digits of n, the last one first, from state 0. Leading zeros do not change its output.
type Automaton struct {
	Title  string
	Base   int
	Next   [][]uint32 // by state and digit
	Output []uint32
}

// At returns the output for an n that is not negative.
func (a *Automaton) At(n int) uint32 {
	state := uint32(0)
	for ; n > 0; n /= a.Base {
		state = a.Next[state][n%a.Base]
	}
	return a.Output[state]
}

func (a *Automaton) atBig(n *big.Int) uint32 {
	state, base := uint32(0), big.NewInt(int64(a.Base))
	for rest, digit := new(big.Int).Set(n), new(big.Int); rest.Sign() > 0; {
		rest.QuoRem(rest, base, digit)
		state = a.Next[state][digit.Int64()]
	}
	return a.Output[state]
}

// maxPrinted bounds the transitions that String lists.
const maxPrinted = 2000

// String lists the states, one on a line.
func (a *Automaton) String() string {
	lines := []string{fmt.Sprintf("%s: start in state 0, and read the index in base %d from its last digit", a.Title, a.Base)}
	for state, next := range a.Next {
		if state*a.Base >= maxPrinted {
			lines = append(lines, fmt.Sprintf("and %d more states", len(a.Next)-state))
			break
		}
		lines = append(lines, fmt.Sprintf("state %d has the value %d, and the digits lead to %s", state, a.Output[state], strings.Trim(fmt.Sprint(next), "[]")))
	}
	return strings.Join(lines, "\n")
}

// A register numbers vectors as it meets them.
type register struct {
	numbers map[string]uint32
	vectors []vector
	key     []byte
}

func (r *register) number(v vector) uint32 {
	r.key = r.key[:0]
	for _, a := range v {
		r.key = binary.AppendUvarint(r.key, uint64(a))
	}
	n, ok := r.numbers[string(r.key)]
	if !ok {
		if r.numbers == nil {
			r.numbers = map[string]uint32{}
		}
		n = uint32(len(r.vectors))
		r.numbers[string(r.key)], r.vectors = n, append(r.vectors, v)
	}
	return n
}

// maxStates bounds those of an automaton.
const maxStates = 200_000

// explore returns the automaton of the states that a walk reaches, numbered by their distance from the start.
func (b *budget) explore(base int, w walk, most int) *Automaton {
	a, states := &Automaton{Base: base}, &register{}
	states.number(w.start)
	for i := 0; i < len(states.vectors); i++ {
		if len(states.vectors) > most {
			abort.Undecided("the automaton has over %d states", most)
		}
		b.spend(base, lookup+slowStep*len(w.start))
		next := make([]uint32, base)
		for d := range next {
			next[d] = states.number(w.step(states.vectors[i], d))
		}
		a.Next, a.Output = append(a.Next, next), append(a.Output, w.output(states.vectors[i]))
	}
	return a
}

// merged returns the least automaton whose outputs are the classes of those of a, by Moore's refinement.
func (b *budget) merged(a *Automaton, class func(uint32) uint32) *Automaton {
	blocks := make(vector, len(a.Next))
	for count := -1; ; {
		b.spend(len(blocks), lookup+slowStep*a.Base)
		finer, signatures := make(vector, len(blocks)), &register{}
		for state, next := range a.Next {
			signature := append(make(vector, 0, a.Base+1), class(a.Output[state]))
			for _, target := range next {
				signature = append(signature, blocks[target])
			}
			finer[state] = signatures.number(signature)
		}
		if len(signatures.vectors) == count {
			least := &Automaton{Base: a.Base}
			for _, signature := range signatures.vectors {
				least.Output, least.Next = append(least.Output, signature[0]), append(least.Next, signature[1:])
			}
			return least
		}
		blocks, count = finer, len(signatures.vectors)
	}
}

// together runs automata side by side. An output is the number of the tuple of theirs.
func (b *budget) together(automata []*Automaton) (_ *Automaton, tuples []vector) {
	outputs := &register{}
	each := func(states vector, of func(a *Automaton, state uint32) uint32) vector {
		v := make(vector, len(states))
		for i, a := range automata {
			v[i] = of(a, states[i])
		}
		return v
	}
	product := b.explore(automata[0].Base, walk{
		start: make(vector, len(automata)),
		step: func(v vector, d int) vector {
			return each(v, func(a *Automaton, state uint32) uint32 { return a.Next[state][d] })
		},
		output: func(v vector) uint32 {
			return outputs.number(each(v, func(a *Automaton, state uint32) uint32 { return a.Output[state] }))
		},
	}, maxStates)
	return product, outputs.vectors
}

// atLeast gives 1 from n = first on. A state is the least that the digits still to come must make.
func (b *budget) atLeast(base, first int) *Automaton {
	return b.explore(base, walk{
		start:  vector{uint32(first)},
		step:   func(v vector, d int) vector { return vector{uint32((int(v[0]) - d + base - 1) / base)} },
		output: func(v vector) uint32 { return 1 - min(v[0], 1) },
	}, maxStates)
}

// cyclic repeats a cycle. A state is the number read and the next power of the base, modulo the period.
func (b *budget) cyclic(base int, cycle vector) *Automaton {
	return b.merged(b.explore(base, walk{
		start: vector{0, uint32(1 % len(cycle))},
		step: func(v vector, d int) vector {
			return vector{uint32((int(v[0]) + d*int(v[1])) % len(cycle)), uint32(int(v[1]) * base % len(cycle))}
		},
		output: func(v vector) uint32 { return cycle[v[0]] },
	}, maxStates), func(output uint32) uint32 { return output })
}

// least returns the least n whose output is wanted, or nil.
//
// It has as many digits as the nearest such state is far, so it follows a shortest path. The digits are chosen from
// the first, which is read last: each is the least that leads from a state at its distance to those still in play.
func (a *Automaton) least(wanted func(output uint32) bool) *big.Int {
	seen, layers := map[uint32]bool{0: true}, [][]uint32{{0}}
	goal := map[uint32]bool{}
	for {
		var following []uint32
		for _, state := range layers[len(layers)-1] {
			if wanted(a.Output[state]) {
				goal[state] = true
			}
			for _, target := range a.Next[state] {
				if !seen[target] {
					seen[target], following = true, append(following, target)
				}
			}
		}
		if len(goal) > 0 {
			break
		}
		if layers = append(layers, following); len(following) == 0 {
			return nil
		}
	}
	n := new(big.Int)
	for _, layer := range slices.Backward(layers[:len(layers)-1]) {
		digit, sources := -1, map[uint32]bool{}
		for len(sources) == 0 {
			digit++
			for _, state := range layer {
				if goal[a.Next[state][digit]] {
					sources[state] = true
				}
			}
		}
		goal = sources
		n.Add(n.Mul(n, big.NewInt(int64(a.Base))), big.NewInt(int64(digit)))
	}
	return n
}
