package words

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/regular"
)

// The Cayley graph of a free product is a tree of blocks: copies of the finite
// factors' Cayley graphs, and single edges for Z. A walk that leaves a vertex
// through one block can come back only through that block. So a first return is
// a walk inside one block that pauses, at the other vertices, for any number of
// first returns through their other blocks. All vertices look alike, so these
// counts depend only on the block's kind and on the automaton's state.

// A block is one way of leaving a vertex.
type block struct {
	letters  []int // that move within the block
	entrance int   // for an edge of Z, its outward letter; else -1
	back     int   // the same block, as its other vertices see it
}

func blocksOf(g *group.Group) []block {
	var blocks []block
	for factor, order := range g.Orders() {
		var letters []int
		for letter := range g.Letters() {
			if g.Factor(letter) == factor {
				letters = append(letters, letter)
			}
		}
		if n := len(blocks); order == 0 {
			blocks = append(blocks, block{letters, letters[0], n + 1}, block{letters, letters[1], n})
		} else {
			blocks = append(blocks, block{letters, -1, n})
		}
	}
	return blocks
}

// walks counts the loops at a vertex that one automaton can read.
type walks struct {
	group      *group.Group
	dfa        *regular.DFA
	packing    packing
	blocks     []block
	excursions []*excursion // by state and block, made on demand
	closed     [][]entry    // all loops from the start state, by length
	bits       float64      // of everything stored
}

// An excursion holds, by length, the walks that enter one block in one state.
type excursion struct {
	away, returned [][]entry
}

// returns lists the first returns of length n through a block.
func (w *walks) returns(ctx context.Context, state, b, n int) ([]entry, error) {
	slot := &w.excursions[state*len(w.blocks)+b]
	if *slot == nil {
		*slot = &excursion{away: [][]entry{{{place{state: int32(state)}, count{small: 1}}}}, returned: [][]entry{nil}}
	}
	e := *slot
	for len(e.returned) <= n {
		if err := w.extend(ctx, e, w.blocks[b]); err != nil {
			return nil, err
		}
	}
	return e.returned[n], nil
}

// extend adds the next length: a walk ends with a letter of the block, or with a pause.
func (w *walks) extend(ctx context.Context, e *excursion, b block) error {
	n := len(e.away)
	var away, returned tally
	for _, from := range e.away[n-1] {
		for _, letter := range b.letters {
			if b.entrance >= 0 && (letter == b.entrance) != (from.element == 0) {
				continue
			}
			state, alive := w.dfa.Next(int(from.state), letter)
			if !alive {
				continue
			}
			to := place{from.content + w.packing.unit(letter), int32(w.group.Step(int(from.element), letter)), int32(state)}
			if to.element == 0 {
				returned.at(to).add(from.count)
			} else {
				away.at(to).add(from.count)
			}
		}
	}
	if err := w.addPauses(ctx, &away, e.away[1:], b.back); err != nil {
		return err
	}
	if err := w.charge(ctx, away.bits()+returned.bits()); err != nil {
		return err
	}
	e.away, e.returned = append(e.away, away.entries), append(e.returned, returned.entries)
	return nil
}

// addPauses continues the walks of each earlier length, the last of which is one
// letter short, by a first return through any block but one.
func (w *walks) addPauses(ctx context.Context, sum *tally, earlier [][]entry, except int) error {
	for i, layer := range earlier {
		for _, from := range layer {
			for b := range w.blocks {
				if b == except {
					continue
				}
				loops, err := w.returns(ctx, int(from.state), b, len(earlier)-i)
				if err != nil {
					return err
				}
				for _, loop := range loops {
					sum.at(place{from.content + loop.content, from.element, loop.state}).addProduct(from.count, loop.count)
				}
			}
		}
		if len(layer) > pollEntries && ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// pollEntries is the size of a layer from which cancellation is checked after each.
const pollEntries = 16

func (w *walks) charge(ctx context.Context, bits float64) error {
	if err := limit.CheckBits(ctx, w.bits+bits, "the table that counts these words"); err != nil {
		return err
	}
	w.bits += bits
	return nil
}

// all lists the loops of length n: each is a sequence of first returns.
func (w *walks) all(ctx context.Context, n int) ([]entry, error) {
	for len(w.closed) <= n {
		var sum tally
		if err := w.addPauses(ctx, &sum, w.closed, -1); err != nil {
			return nil, err
		}
		if err := w.charge(ctx, sum.bits()); err != nil {
			return nil, err
		}
		w.closed = append(w.closed, sum.entries)
	}
	return w.closed[n], nil
}

// primitive lists the first returns of length n.
func (w *walks) primitive(ctx context.Context, n int) ([]entry, error) {
	var all []entry
	for b := range w.blocks {
		loops, err := w.returns(ctx, 0, b, n)
		if err != nil {
			return nil, err
		}
		all = append(all, loops...)
	}
	return all, nil
}

// A loopCounter adds and subtracts the accepted loops of several kinds.
type loopCounter []loopPart

type loopPart struct {
	dfa      *regular.DFA
	loops    func(ctx context.Context, n int) ([]entry, error)
	subtract bool
}

func newLoopCounter(l *Language, p packing) loopCounter {
	blocks := blocksOf(l.group)
	newWalks := func(d *regular.DFA) *walks {
		return &walks{
			group: l.group, dfa: d, packing: p, blocks: blocks,
			excursions: make([]*excursion, d.States()*len(blocks)),
			closed:     [][]entry{{{count: count{small: 1}}}},
		}
	}
	other := newWalks(l.other)
	parts := loopCounter{{l.other, other.all, false}}
	if !l.primitive.Equal(l.other) {
		parts = append(parts, loopPart{l.other, other.primitive, true}, loopPart{l.primitive, newWalks(l.primitive).primitive, false})
	}
	return parts
}

func (c loopCounter) row(ctx context.Context, n int) (row, error) {
	r := row{}
	for _, part := range c {
		loops, err := part.loops(ctx, n)
		if err != nil {
			return nil, err
		}
		for _, loop := range loops {
			if !part.dfa.Accepts(int(loop.state)) {
				continue
			}
			value := loop.value()
			if part.subtract {
				value.Neg(value)
			}
			r.add(loop.content, value)
		}
	}
	return r, nil
}
