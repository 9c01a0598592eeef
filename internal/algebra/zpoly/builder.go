package zpoly

import (
	"cmp"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A Builder collects terms in any order.
type Builder struct{ terms Poly }

// NewBuilder returns a builder with room for size terms, in none of which an
// exponent may exceed degree.
func NewBuilder(vars, degree, size int) *Builder {
	return &Builder{*reserve(layoutFor(vars, degree), size)}
}

// Add adds a term.
func (b *Builder) Add(c integer.Int, exps []int) {
	if !c.IsZero() {
		b.terms.packed = b.terms.pack(b.terms.packed, exps)
		b.terms.coeffs = append(b.terms.coeffs, c)
	}
}

// Poly returns the sum of the terms. The builder must not be used again.
func (b *Builder) Poly() *Poly { return b.terms.sorted() }

// reserve returns 0 with room for size terms.
func reserve(l layout, size int) *Poly {
	if size*l.words <= 2 { // the commonest polynomials get one allocation instead of three
		tiny := new(struct {
			Poly
			packed [2]uint64
			coeffs [2]integer.Int
		})
		tiny.Poly = Poly{l, tiny.packed[:0], tiny.coeffs[:0]}
		return &tiny.Poly
	}
	return &Poly{l, make([]uint64, 0, size*l.words), make([]integer.Int, 0, size)}
}

// push appends a term to a polynomial under construction, unless it is zero.
func (p *Poly) push(c integer.Int, monomial []uint64) {
	if c.IsZero() {
		return
	}
	if len(monomial) == 1 {
		p.packed = append(p.packed, monomial[0])
	} else {
		p.packed = append(p.packed, monomial...)
	}
	p.coeffs = append(p.coeffs, c)
}

// A collector gathers terms in pieces, so that nothing is copied as they grow.
type collector struct {
	piece Poly
	full  []*Poly
	size  int
}

// newCollector expects at most so many terms.
func newCollector(l layout, terms float64) collector {
	const maxPiece = 1 << 12
	return collector{piece: Poly{layout: l}, size: int(min(terms+1, maxPiece))}
}

func (c *collector) push(coeff integer.Int, monomial []uint64) {
	if len(c.piece.coeffs) == cap(c.piece.coeffs) {
		c.closePiece()
		c.piece = *reserve(c.piece.layout, c.size)
	}
	c.piece.push(coeff, monomial)
}

// closePiece leaves the spare room of the piece to the next.
func (c *collector) closePiece() {
	if n := c.piece.Len(); n > 0 {
		c.full = append(c.full, c.piece.slice(0, n))
		c.piece.packed, c.piece.coeffs = c.piece.packed[len(c.piece.packed):], c.piece.coeffs[n:]
	}
}

// take returns the terms since it was last called.
func (c *collector) take() []*Poly {
	c.closePiece()
	full := c.full
	c.full = nil
	return full
}

// concat joins lists of runs of terms that are already in order.
func concat(l layout, lists [][]*Poly) *Poly {
	if len(lists) == 1 && len(lists[0]) == 1 {
		return lists[0][0]
	}
	starts := make([]int, len(lists)+1)
	for i, runs := range lists {
		starts[i+1] = starts[i]
		for _, run := range runs {
			starts[i+1] += run.Len()
		}
	}
	size := starts[len(lists)]
	p := &Poly{l, make([]uint64, size*l.words), make([]integer.Int, size)}
	const parallelTerms = 1 << 15
	abort.Each(len(lists), size > parallelTerms, func() func(int) {
		return func(i int) {
			at := starts[i]
			for _, run := range lists[i] {
				copy(p.packed[at*l.words:], run.packed)
				at += copy(p.coeffs[at:], run.coeffs)
			}
		}
	})
	return p
}

// A rank is the first word of a monomial and its place in a list.
type rank struct {
	first uint64
	index int
}

// descending returns the places of the monomials in packed, greatest first.
func descending(ranks []rank, packed []uint64, words int) []rank {
	for i := 0; i*words < len(packed); i++ {
		ranks = append(ranks, rank{packed[i*words], i})
	}
	slices.SortFunc(ranks, func(a, b rank) int {
		if a.first != b.first || words == 1 {
			return cmp.Compare(b.first, a.first)
		}
		return slices.Compare(packed[b.index*words:][:words], packed[a.index*words:][:words])
	})
	return ranks
}

// sorted returns the sum of nonzero terms that are in no particular order.
func (p *Poly) sorted() *Poly {
	inOrder := true
	for i := 1; i < p.Len() && inOrder; i++ {
		inOrder = slices.Compare(p.monomial(i-1), p.monomial(i)) > 0
	}
	if inOrder {
		return p
	}
	ranks := descending(slices.Grow(make([]rank, 0, pairsCutoff), p.Len()), p.packed, p.words)
	sum := reserve(p.layout, p.Len())
	for i := 0; i < len(ranks); {
		c, m := p.coeffs[ranks[i].index], p.monomial(ranks[i].index)
		for i++; i < len(ranks) && slices.Equal(m, p.monomial(ranks[i].index)); i++ {
			c = c.Add(p.coeffs[ranks[i].index])
		}
		sum.push(c, m)
	}
	return sum
}
