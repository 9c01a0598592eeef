package zpoly

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// mulHash cuts the monomials of the product into ranges that get about as many
// pairs of terms each, and sums each range in a table that stays in cache.
func mulHash(ctx context.Context, a, b *Poly, w window, parallel bool) *Poly {
	cuts := hashCuts(a, b, parallel)
	parts := make([][]*Poly, len(cuts)+1)
	abort.Each(len(parts), parallel, func() func(int) {
		t := &table{words: a.words, slots: make([]int32, 64), out: newCollector(a.layout, float64(a.Len())*float64(b.Len()))}
		return func(job int) {
			for i := range a.coeffs {
				row := w.partners(a, i, b)
				first, end := 0, row.Len()
				if job > 0 {
					first = row.firstProductBelow(a.monomial(i), cuts[job-1])
				}
				if job < len(cuts) {
					end = row.firstProductBelow(a.monomial(i), cuts[job])
				}
				t.addRow(ctx, a.coeffs[i], a.monomial(i), &row, first, end)
			}
			parts[job] = t.drain()
		}
	})
	return concat(a.layout, parts)
}

// partners returns the terms of b whose products with term i of a are in the window.
func (w window) partners(a *Poly, i int, b *Poly) Poly {
	if w == everything {
		return *b
	}
	return *w.usable(b, a.slice(i, i+1))
}

// hashCuts returns descending monomials that divide the pairs evenly, judging by a sample.
func hashCuts(a, b *Poly, parallel bool) [][]uint64 {
	const pairsPerRange, partnersPerRange, samplesPerRange, maxRanges = 1 << 13, 32, 8, 1 << 14
	ranges := int(min(float64(a.Len())*float64(b.Len())/pairsPerRange, float64(b.Len()/partnersPerRange), maxRanges))
	if parallel {
		ranges = max(ranges, 4)
	}
	if ranges < 2 {
		return nil
	}
	random := rand.New(rand.NewPCG(1, 1))
	var sample []uint64
	for range ranges * samplesPerRange {
		other := b.monomial(random.IntN(b.Len()))
		for k, word := range a.monomial(random.IntN(a.Len())) {
			sample = append(sample, word+other[k])
		}
	}
	ranks, cuts := descending(nil, sample, a.words), make([][]uint64, ranges-1)
	for i := range cuts {
		cuts[i] = sample[ranks[(i+1)*samplesPerRange].index*a.words:][:a.words]
	}
	return cuts
}

// firstProductBelow returns the first term whose product with m is below the bound.
func (p *Poly) firstProductBelow(m, bound []uint64) int {
	return sort.Search(p.Len(), func(j int) bool {
		for k, limit := range bound {
			if word := m[k] + p.packed[j*len(bound)+k]; word != limit {
				return word < limit
			}
		}
		return false
	})
}

// A table is a hash table from monomials to sums, with linear probing.
type table struct {
	words   int
	slots   []int32 // one more than a place in sums, or 0
	packed  []uint64
	sums    []integer.Sum
	ranks   []rank
	scratch integer.Scratch
	out     collector
}

// addRow adds c*m times the terms of b from first up to end.
func (t *table) addRow(ctx context.Context, c integer.Int, m []uint64, b *Poly, first, end int) {
	if first >= end {
		return
	}
	abort.Poll(ctx)
	for 2*(len(t.sums)+end-first) > len(t.slots) {
		t.grow()
	}
	huge := c.BitLen() > 1<<12
	for j := first; j < end; j++ {
		if huge {
			abort.Poll(ctx)
		}
		// The monomial goes at the end of the list, and stays only if it is new.
		size := len(t.packed)
		for k, word := range m {
			t.packed = append(t.packed, word+b.packed[j*len(m)+k])
		}
		slot := t.find(t.packed[size:])
		if *slot != 0 {
			t.packed = t.packed[:size]
		} else {
			t.sums = slices.Grow(t.sums, 1)[:len(t.sums)+1] // a drained sum is 0, and keeps its memory
			*slot = int32(len(t.sums))
		}
		t.sums[*slot-1].AddMul(c, b.coeffs[j], &t.scratch)
	}
}

// find returns the slot that holds the monomial, or the empty one where it belongs.
func (t *table) find(m []uint64) *int32 {
	var hash uint64
	for _, word := range m {
		hi, lo := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
		hash = hi ^ lo
	}
	mask := uint64(len(t.slots) - 1)
	for i := hash * 0xbf58476d1ce4e5b9 >> 32; ; i++ {
		slot := &t.slots[i&mask]
		if *slot == 0 {
			return slot
		}
		if at := int(*slot-1) * len(m); t.packed[at] == m[0] && (len(m) == 1 || slices.Equal(t.packed[at:at+len(m)], m)) {
			return slot
		}
	}
}

func (t *table) grow() {
	t.slots = make([]int32, 2*len(t.slots))
	for i := range t.sums {
		*t.find(t.packed[i*t.words:][:t.words]) = int32(i + 1)
	}
}

// drain returns the terms in order, and empties the table.
func (t *table) drain() []*Poly {
	t.ranks = descending(t.ranks[:0], t.packed, t.words)
	for _, r := range t.ranks {
		t.out.push(t.sums[r.index].Drain(&t.scratch), t.packed[r.index*t.words:][:t.words])
	}
	t.packed, t.sums = t.packed[:0], t.sums[:0]
	clear(t.slots)
	return t.out.take()
}
