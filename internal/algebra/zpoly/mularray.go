package zpoly

import (
	"context"
	"math/bits"
	"sort"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// bandWords is the size of the part of the array that is filled at one time, which should fit in cache.
const bandWords = 1 << 16

// A cellLayout describes the sums kept for one monomial. Large coefficients are
// cut into signed digits in base 2^64, and each place of the product has its own sum.
type cellLayout struct {
	digits  int // places
	width   int // words in each sum, enough that it cannot overflow
	perBand int // cells
}

func (c cellLayout) words() int { return c.digits * c.width }

func (p *product) cellLayout() cellLayout {
	c := cellLayout{digits: integer.DigitCount(p.bitsA) + integer.DigitCount(p.bitsB) - 1, width: 3}
	if c.digits == 1 {
		c.width = (p.sumBits() + 63) / 64
	}
	c.perBand = max(1, bandWords/c.words())
	return c
}

// An entry is one digit of a coefficient, and its place in words from the start of the array.
type entry struct{ place, digit int64 }

// An operand has the digits of term i in entries[starts[i]:starts[i+1]], and places descend.
type operand struct {
	indices []int
	starts  []int
	entries []entry
}

func (p *product) operand(q *Poly, g Grid, c cellLayout) operand {
	count := 0
	for _, coeff := range q.coeffs {
		count += integer.DigitCount(coeff.BitLen())
	}
	o := operand{p.indices(q, g), make([]int, 1, q.Len()+1), make([]entry, 0, count)}
	var digits []int64
	for i, coeff := range q.coeffs {
		digits = coeff.AppendDigits(digits[:0])
		for k := len(digits) - 1; k >= 0; k-- {
			o.entries = append(o.entries, entry{int64(o.indices[i])*int64(c.words()) + int64(k*c.width), digits[k]})
		}
		o.starts = append(o.starts, len(o.entries))
	}
	return o
}

// byArray fills the array one band of indices at a time. For each term of a,
// the terms of b that reach a band are neighbours, and follow those for the band before.
func (p *product) byArray(ctx context.Context) *Poly {
	c := p.cellLayout()
	a, b := p.operand(p.a, p.gridA, c), p.operand(p.b, p.gridB, c)
	from, below := max(p.from, a.indices[len(a.indices)-1]+b.indices[len(b.indices)-1]), min(p.below, a.indices[0]+b.indices[0]+1)
	if from >= below {
		return reserve(p.a.layout, 0)
	}
	const parallelJobs = 32 // enough to even out their sizes
	jobs := 1
	if p.arrayCost() > parallelCost {
		jobs = min(parallelJobs, below-from)
	}
	perJob := (below - from + jobs - 1) / jobs
	c.perBand = min(c.perBand, perJob)
	parts := make([][]*Poly, (below-from+perJob-1)/perJob)
	abort.Each(len(parts), true, func() func(int) {
		band := newBand(p, c, a, b)
		return func(job int) {
			top := below - job*perJob
			parts[job] = band.sweep(ctx, max(from, top-perJob), top)
		}
	})
	return concat(p.a.layout, parts)
}

// A band is one thread's piece of the array. It is all zero between uses.
type band struct {
	cellLayout
	a, b    operand
	sums    []uint64
	touched []uint64 // one bit for each cell
	next    []int    // for each term of a, the first of b that has not been used
	spans   []span
	decoder *decoder
	arena   integer.Arena
	carried []uint64
	out     collector
}

// A span is term i of a, times the terms of b from first up to end.
type span struct{ i, first, end int }

func newBand(p *product, c cellLayout, a, b operand) *band {
	return &band{
		cellLayout: c, a: a, b: b, decoder: p.newDecoder(), next: make([]int, len(a.indices)),
		sums: make([]uint64, c.perBand*c.words()), touched: make([]uint64, c.perBand/64+1),
		out: newCollector(p.a.layout, p.terms()),
	}
}

// sweep returns the terms with indices from low up to high.
func (d *band) sweep(ctx context.Context, low, high int) []*Poly {
	for i, index := range d.a.indices {
		d.next[i] = sort.Search(len(d.b.indices), func(j int) bool { return index+d.b.indices[j] < high })
	}
	for ; high > low; high -= d.perBand {
		abort.Poll(ctx)
		base := max(low, high-d.perBand)
		pairs := d.findSpans(base)
		d.accumulate(ctx, base)
		if 2*pairs >= high-base { // dense enough to look at every cell
			for cell := high - base - 1; cell >= 0; cell-- {
				d.collect(base, cell)
			}
		} else if pairs > 0 {
			d.collectTouched(base)
		}
	}
	return d.out.take()
}

// findSpans lists the unused pairs of terms whose index is at least base, and counts them.
func (d *band) findSpans(base int) (pairs int) {
	d.spans = d.spans[:0]
	others := d.b.indices
	for i, first := range d.next {
		least := base - d.a.indices[i]
		if first >= len(others) || others[first] < least {
			continue
		}
		// Gallop, then bisect.
		last, stride := first, 1
		for ; last+stride < len(others) && others[last+stride] >= least; stride *= 2 {
			last += stride
		}
		for stride /= 2; stride > 0; stride /= 2 {
			if last+stride < len(others) && others[last+stride] >= least {
				last += stride
			}
		}
		d.spans, d.next[i] = append(d.spans, span{i, first, last + 1}), last+1
		pairs += last + 1 - first
	}
	return pairs
}

func (d *band) accumulate(ctx context.Context, base int) {
	origin := int64(base) * int64(d.words())
	for _, s := range d.spans {
		row := d.b.entries[d.b.starts[s.first]:d.b.starts[s.end]]
		if len(row) > 256 {
			abort.Poll(ctx)
		}
		for _, e := range d.a.entries[d.a.starts[s.i]:d.a.starts[s.i+1]] {
			addRow(d.sums, d.width, e.place-origin, e.digit, row)
		}
	}
}

func (d *band) collectTouched(base int) {
	for _, s := range d.spans {
		offset := d.a.indices[s.i] - base
		for _, index := range d.b.indices[s.first:s.end] {
			cell := uint(offset + index)
			d.touched[cell/64] |= 1 << (cell % 64)
		}
	}
	for k := len(d.touched) - 1; k >= 0; k-- {
		for word := d.touched[k]; word != 0; {
			bit := bits.Len64(word) - 1
			d.collect(base, 64*k+bit)
			word &^= 1 << bit
		}
	}
	clear(d.touched)
}

// collect moves a cell to the output, unless it is zero.
func (d *band) collect(base, cell int) {
	if d.words() == 1 {
		if sum := d.sums[cell]; sum != 0 {
			d.out.push(integer.New(int64(sum)), d.decoder.at(base+cell))
			d.sums[cell] = 0
		}
		return
	}
	sums := d.sums[cell*d.words():][:d.words()]
	if union(sums) == 0 {
		return
	}
	words := sums
	if d.digits > 1 {
		d.carried = integer.Carry(d.carried[:0], sums)
		words = d.carried
	}
	d.out.push(d.arena.FromWords(words), d.decoder.at(base+cell))
	clear(sums)
}
