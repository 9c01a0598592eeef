package words

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// A Cell is the number of words with given numbers of copies of the letters.
type Cell struct {
	Letters []int
	Count   *big.Int
}

// Count is the number of words of length n; none has a negative length.
func (l *Language) Count(ctx context.Context, n int) (*big.Int, error) {
	if n < 0 {
		return new(big.Int), nil
	}
	rows, err := l.byLength.upTo(ctx, l, n)
	if err != nil {
		return nil, err
	}
	return rows[n].at(0), nil
}

// Counts lists the numbers of words of the lengths below n.
func (l *Language) Counts(ctx context.Context, n int) ([]*big.Int, error) {
	rows, err := l.byLength.upTo(ctx, l, n-1)
	if err != nil {
		return nil, err
	}
	counts := make([]*big.Int, len(rows))
	for i, r := range rows {
		counts[i] = r.at(0)
	}
	return counts, nil
}

// CountByLetter is the number of words with counts[i] copies of letter i.
func (l *Language) CountByLetter(ctx context.Context, counts []int) (*big.Int, error) {
	n, err := l.length(counts)
	if err != nil {
		return nil, err
	}
	if n < 0 {
		return new(big.Int), nil
	}
	rows, err := l.byLetter.upTo(ctx, l, n)
	if err != nil {
		return nil, err
	}
	return rows[n].at(l.packing(true).pack(counts)), nil
}

// CountsByLetter lists the nonzero counts by letter of the words shorter than
// n, by length and then lexicographically.
func (l *Language) CountsByLetter(ctx context.Context, n int) ([]Cell, error) {
	rows, err := l.byLetter.upTo(ctx, l, n-1)
	if err != nil {
		return nil, err
	}
	var cells []Cell
	packing := l.packing(true)
	for _, r := range rows {
		start := len(cells)
		for content, count := range r {
			if count.Sign() != 0 {
				cells = append(cells, Cell{packing.unpack(content), r.at(content)})
			}
		}
		slices.SortFunc(cells[start:], func(a, b Cell) int { return slices.Compare(a.Letters, b.Letters) })
	}
	return cells, nil
}

// A row holds the counts of one length, by packed numbers of letters.
type row map[uint64]*big.Int

func (r row) at(content uint64) *big.Int {
	if count, found := r[content]; found {
		return new(big.Int).Set(count)
	}
	return new(big.Int)
}

func (r row) add(content uint64, count *big.Int) {
	sum := r.at(content)
	r[content] = sum.Add(sum, count)
}

// A counter is asked for the lengths 0, 1, 2, ... in turn, and again after an error.
type counter interface {
	row(ctx context.Context, n int) (row, error)
}

// A memo keeps the rows that were counted so far.
type memo struct {
	turn     chan struct{} // a lock that a cancelled caller need not wait for
	byLetter bool
	counter  counter
	rows     []row
}

func newMemo(byLetter bool) memo { return memo{turn: make(chan struct{}, 1), byLetter: byLetter} }

// upTo returns the rows of the lengths 0 to n.
func (m *memo) upTo(ctx context.Context, l *Language, n int) ([]row, error) {
	if n < 0 {
		return nil, nil
	}
	// Length n takes a product for each pair of shorter lengths.
	if err := limit.Terms.Check(ctx, float64(n)*float64(n), "the work of counting words of this length directly"); err != nil {
		return nil, err
	}
	select {
	case m.turn <- struct{}{}:
		defer func() { <-m.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if n < len(m.rows) {
		return m.rows[:n+1], nil
	}
	packing := l.packing(m.byLetter)
	if err := packing.check(n); err != nil {
		return nil, err
	}
	if m.counter == nil && l.UsesMatrices() {
		m.counter = newProductCounter(l, packing)
	} else if m.counter == nil {
		m.counter = newLoopCounter(l, packing)
	}
	for len(m.rows) <= n {
		r, err := m.counter.row(ctx, len(m.rows))
		if err != nil {
			return nil, err
		}
		m.rows = append(m.rows, r)
	}
	return m.rows, nil
}

// A packing keeps the number of copies of each letter in some bits of one
// integer, a word's content. If bits is negative, every word has content 0.
type packing struct{ letters, bits int }

func (l *Language) packing(byLetter bool) packing {
	letters := len(l.group.Letters())
	if !byLetter {
		return packing{letters, -1}
	}
	return packing{letters, min(64/letters, 30)}
}

func (p packing) check(length int) error {
	if p.bits >= 0 && length >= 1<<p.bits {
		return limit.Undecided("words in %d letters are counted by letter only below length %d", p.letters, 1<<p.bits)
	}
	return nil
}

func (p packing) unit(letter int) uint64 {
	if p.bits < 0 {
		return 0
	}
	return 1 << (p.bits * letter)
}

func (p packing) pack(counts []int) (content uint64) {
	for letter, n := range counts {
		content += uint64(n) * p.unit(letter)
	}
	return content
}

func (p packing) copies(content uint64, letter int) int {
	return int(content >> (p.bits * letter) & (1<<p.bits - 1))
}

func (p packing) unpack(content uint64) []int {
	counts := make([]int, p.letters)
	for letter := range counts {
		counts[letter] = p.copies(content, letter)
	}
	return counts
}
