package zpoly

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// byHeap divides by merging the rows b[j] * q in a heap that holds the next
// monomial of each, so that the remainder is never stored (Johnson's method).
// The exponents of the quotient can be at most those of room.
func (d *division) byHeap(a, b *Poly, room []int) (*Poly, bool) {
	q := &quotient{Poly: Poly{layout: a.layout}, divisor: b.in(a.layout), room: a.pack(nil, room), guard: a.guards()}
	b = q.divisor
	words := a.words
	rows := rowHeap{words: words, keys: make([]uint64, b.Len()*words)}
	next := make([]int, b.Len()) // the term of q that each row takes next
	var waiting []int            // rows that have used up q
	for j := 1; j < b.Len(); j++ {
		waiting = append(waiting, j)
	}
	var sum integer.Sum
	var scratch integer.Scratch
	current := make([]uint64, words)
	for i, steps := 0, 0; i < a.Len() || len(rows.order) > 0; steps++ {
		if steps%16 == 0 {
			abort.Poll(d.ctx)
		}
		var c integer.Int
		if i < a.Len() && (len(rows.order) == 0 || slices.Compare(a.monomial(i), rows.top()) >= 0) {
			copy(current, a.monomial(i))
			c, i = a.coeffs[i], i+1
		} else {
			copy(current, rows.top())
		}
		for len(rows.order) > 0 && slices.Equal(rows.top(), current) {
			j := rows.order[0].index
			sum.AddMul(b.coeffs[j], q.coeffs[next[j]], &scratch)
			if next[j]++; next[j] < q.Len() {
				rows.replaceTop(rows.product(j, b.monomial(j), q.monomial(next[j])))
			} else {
				rows.pop()
				waiting = append(waiting, j)
			}
		}
		if c = c.Sub(sum.Drain(&scratch)); c.IsZero() {
			continue
		}
		if !q.cancel(c, current) {
			return nil, false
		}
		d.count(q.coeffs[q.Len()-1])
		for _, j := range waiting {
			rows.push(rows.product(j, b.monomial(j), q.monomial(next[j])))
		}
		waiting = waiting[:0]
	}
	return &Poly{q.layout, q.packed, q.coeffs}, true
}

// A quotient grows by one term for each leading term of the remainder.
type quotient struct {
	Poly
	divisor *Poly
	room    []uint64 // the greatest exponents possible
	guard   uint64
}

// cancel appends the term that cancels c times the monomial, if there is one.
func (q *quotient) cancel(c integer.Int, monomial []uint64) bool {
	for k, w := range monomial {
		e := w - q.divisor.packed[k]
		if (e|(q.room[k]-e))&q.guard != 0 {
			return false
		}
		q.packed = append(q.packed, e)
	}
	c, r := c.QuoRem(q.divisor.coeffs[0])
	q.coeffs = append(q.coeffs, c)
	return r.IsZero()
}

// A rowHeap orders rows by their current monomials, greatest first.
type rowHeap struct {
	words int
	keys  []uint64 // the monomial of each row
	order []rank
}

func (h *rowHeap) key(row int) []uint64 { return h.keys[row*h.words : (row+1)*h.words] }

func (h *rowHeap) top() []uint64 { return h.key(h.order[0].index) }

// product makes the product of two monomials the current one of the row.
func (h *rowHeap) product(row int, a, b []uint64) rank {
	key := h.key(row)
	for k := range key {
		key[k] = a[k] + b[k]
	}
	return rank{key[0], row}
}

func (h *rowHeap) above(a, b rank) bool {
	return a.first > b.first || h.words > 1 && a.first == b.first && h.laterWordsAbove(a, b)
}

func (h *rowHeap) laterWordsAbove(a, b rank) bool {
	return slices.Compare(h.key(a.index), h.key(b.index)) > 0
}

func (h *rowHeap) push(r rank) {
	i := len(h.order)
	h.order = append(h.order, r)
	for ; i > 0 && h.above(r, h.order[(i-1)/2]); i = (i - 1) / 2 {
		h.order[i] = h.order[(i-1)/2]
	}
	h.order[i] = r
}

func (h *rowHeap) pop() {
	last := h.order[len(h.order)-1]
	if h.order = h.order[:len(h.order)-1]; len(h.order) > 0 {
		h.replaceTop(last)
	}
}

func (h *rowHeap) replaceTop(r rank) {
	i := 0
	for child := 1; child < len(h.order); child = 2*i + 1 {
		if child+1 < len(h.order) && h.above(h.order[child+1], h.order[child]) {
			child++
		}
		if !h.above(h.order[child], r) {
			break
		}
		h.order[i], i = h.order[child], child
	}
	h.order[i] = r
}
