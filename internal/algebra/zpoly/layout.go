package zpoly

import (
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// A layout says how the exponents of a monomial are packed into words.
//
// Each has a field of the same width, and earlier variables lie in higher bits
// of earlier words, so comparing words compares monomials lexicographically and
// adding words multiplies them. The top bit of every field is a guard that is
// clear in a stored monomial: a sum cannot carry into the next field, and a
// difference that would be negative shows in the guard.
type layout struct {
	vars    int
	words   int // in one monomial; at least 1
	perWord int // fields in one word
	width   int // bits in one field
}

var errUnstorable = limit.Undecided("an exponent is over the limit of what can be stored")

// layoutFor returns a layout that holds exponents up to degree in as few words
// as possible. Spare bits widen the fields, so most polynomials in the same
// variables share a layout.
func layoutFor(vars, degree int) layout {
	if degree < 0 || degree >= 1<<(bits.UintSize-2) {
		abort.If(errUnstorable)
	}
	fit := 64 / (bits.Len(uint(degree)) + 1)
	words := max(1, (vars+fit-1)/fit)
	perWord := max(1, (vars+words-1)/words)
	return layout{vars, words, perWord, 64 / perWord}
}

// A field locates one exponent in a monomial.
type field struct {
	word  int
	shift uint
	mask  uint64
}

func (l layout) field(v int) field {
	word := 0
	if v >= l.perWord {
		word, v = v/l.perWord, v%l.perWord
	}
	return field{word, uint((l.perWord - 1 - v) * l.width), l.mask()}
}

func (f field) of(monomial []uint64) int { return int(monomial[f.word] >> (f.shift & 63) & f.mask) }

func (l layout) mask() uint64 { return 1<<l.width - 1 }

// guards returns a word with the top bit of every field set.
func (l layout) guards() uint64 {
	var g uint64
	for range l.perWord {
		g = g<<l.width | 1<<(l.width-1)
	}
	return g
}

// unpack stores the exponents of a monomial in exps, which has one place for each variable.
func (l layout) unpack(monomial []uint64, exps []int) {
	mask, top := l.mask(), (l.perWord-1)*l.width
	word, shift := 0, top
	for v := range exps {
		exps[v] = int(monomial[word] >> (shift & 63) & mask)
		if shift -= l.width; shift < 0 {
			word, shift = word+1, top
		}
	}
}

// pack appends the monomial with the given exponents.
func (l layout) pack(dst []uint64, exps []int) []uint64 {
	top := (l.perWord - 1) * l.width
	word, shift := uint64(0), top
	for _, e := range exps {
		if shift < 0 {
			dst, word, shift = append(dst, word), 0, top
		}
		word |= uint64(e) << (shift & 63)
		shift -= l.width
	}
	return append(dst, word)
}

// in returns p in a layout that is wide enough for it.
func (p *Poly) in(l layout) *Poly {
	if p.layout == l {
		return p
	}
	packed := make([]uint64, 0, p.Len()*l.words)
	for _, exps := range p.All() {
		packed = l.pack(packed, exps)
	}
	return &Poly{l, packed, p.coeffs}
}

// aligned returns a and b in one layout.
func aligned(a, b *Poly) (*Poly, *Poly) {
	if a.width < b.width {
		return a.in(b.layout), b
	}
	return a, b.in(a.layout)
}

// alignedForProduct returns a and b in one layout that also holds their product.
func alignedForProduct(a, b *Poly) (*Poly, *Poly) {
	if a.layout == b.layout && (union(a.packed)+union(b.packed))&a.guards() == 0 {
		return a, b
	}
	degrees := a.Degrees()
	for v, d := range b.Degrees() {
		degrees[v] += d
	}
	l := layoutFor(a.vars, largest(degrees))
	return a.in(l), b.in(l)
}

// union returns the bitwise or of the words, each field of which bounds the exponents there.
func union(words []uint64) uint64 {
	var all uint64
	for _, w := range words {
		all |= w
	}
	return all
}

func largest(exps []int) int {
	if len(exps) == 0 {
		return 0
	}
	return max(0, slices.Max(exps))
}

func total(exps []int) int {
	sum := 0
	for _, e := range exps {
		sum += e
	}
	return sum
}
