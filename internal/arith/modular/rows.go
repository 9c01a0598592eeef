package modular

import (
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// rowLength is that of the longest transform that is done in one piece, within the cache.
const rowLength = 1 << 14

// convolveInRows is convolve in three passes over memory. It writes each sequence
// in rows, and transforms down the columns. That leaves in each row a polynomial
// modulo x^row - r^row, for a root of unity r; putting r*x for x makes their
// product a cyclic one. So the table of roots need only be as long as a row or column.
func (t *transform) convolveInRows(a, b []uint64, row int, scratch *[]uint64) []uint64 {
	length := len(a) + len(b) - 1
	n, rows := transformLength(length), (length-1)/row+1
	height := n / row
	width := min(row, max(16, rowLength/height))
	// eachStrip gives work every strip of columns, and a place for all of its rows.
	eachStrip := func(work func(strip []uint64, first int)) {
		abort.Each(row/width, true, func() func(int) {
			strip := make([]uint64, height*width)
			return func(job int) {
				clear(strip)
				work(strip, job*width)
			}
		})
	}
	downColumns := func(out, a []uint64) []uint64 {
		eachStrip(func(strip []uint64, first int) {
			used := 0
			for at := first; at < len(a); at, used = at+row, used+width {
				t.AddMul(strip[used:], a[at:min(at+width, len(a))], 1)
			}
			t.spectrum(strip, used, rows*width, width)
			for i := range rows {
				copy(out[i*row+first:], strip[i*width:][:width])
			}
		})
		return out
	}
	x, squaring := downColumns(make([]uint64, rows*row), a), isSquaring(a, b)
	y := x
	if !squaring {
		*scratch = slices.Grow(*scratch, len(x))
		y = downColumns((*scratch)[:len(x)], b)
	}
	root := t.rootOfOrder(n)
	abort.Each(rows, true, func() func(int) {
		powers := make([]uint64, row)
		return func(i int) {
			r := t.Pow(root, bits.Reverse64(uint64(i))>>bits.LeadingZeros64(uint64(height-1)))
			u, v := x[i*row:][:row], y[i*row:][:row]
			t.geometric(powers, t.radix, r)
			t.pointwise(u, powers)
			t.forward(u, 0, row, 1)
			if !squaring {
				t.pointwise(v, powers)
				t.forward(v, 0, row, 1)
			}
			t.pointwise(u, v)
			t.backward(u, 0, 1)
			t.geometric(powers, t.Mul(t.Mul(t.radix, t.radix), t.over(n)), t.Inv(r))
			t.pointwise(u, powers)
		}
	})
	eachStrip(func(strip []uint64, first int) {
		for i := range rows {
			copy(strip[i*width:], x[i*row+first:][:width])
		}
		t.backwardFrom(strip, 0, rows*width, width)
		for i := range rows {
			t.scale(x[i*row+first:], strip[i*width:][:width], 1)
		}
	})
	return x[:length]
}

// geometric fills v, whose length is a power of two, with first times the powers of ratio.
func (t *transform) geometric(v []uint64, first, ratio uint64) {
	v[0] = first
	for h := 1; h < len(v); h, ratio = 2*h, t.Mul(ratio, ratio) {
		t.scale(v[h:], v[:h], ratio)
	}
}
