package polyfactor

import (
	"context"
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A padic is a dense polynomial whose coefficients are written with equally many
// digits, in the base of a ring. Reducing one, or dividing it by the base, only drops digits.
type padic struct {
	width  int
	digits []uint64 // lowest power and lowest digit first
}

func newPadic(terms, width int) padic { return padic{width, make([]uint64, terms*width)} }

func (a padic) terms() int        { return len(a.digits) / a.width }
func (a padic) degree() int       { return a.terms() - 1 }
func (a padic) at(e int) []uint64 { return a.digits[e*a.width:][:a.width] }

// part returns the first terms of a, with width digits of each from the digit first on.
func (a padic) part(terms, first, width int) padic {
	b := newPadic(terms, width)
	for e := range min(terms, a.terms()) {
		copy(b.at(e), a.at(e)[first:])
	}
	return b
}

// top returns the last terms of a in reverse.
func (a padic) top(terms int) padic {
	b := newPadic(terms, a.width)
	for e := range min(terms, a.terms()) {
		copy(b.at(e), a.at(a.degree()-e))
	}
	return b
}

// A ring is the polynomials modulo base^width.
type ring struct {
	ctx    context.Context
	base   modular.Field // below 2^62
	width  int
	powers map[int]integer.Int // of the base, for conversions
}

func (r ring) to(width int) ring {
	r.width = width
	return r
}

// poll precedes work on so many coefficients. A poll counts as a step, which a trifle should not.
func (r ring) poll(terms int) {
	if terms*r.width > 64 {
		abort.Poll(r.ctx)
	}
}

// sub returns a - b, with the terms of the longer.
func (r ring) sub(a, b padic) padic {
	d := a.part(max(a.terms(), b.terms()), 0, r.width)
	for e := range b.terms() {
		var borrow uint64
		digits, other := d.at(e), b.at(e)
		for i, x := range digits {
			if i < len(other) {
				borrow += other[i]
			}
			x, borrow = bits.Sub64(x, borrow, 0)
			digits[i] = x + r.base.P&-borrow
		}
	}
	return d
}

func (r ring) mulWhole(a, b padic) padic { return r.mul(a, b, a.terms()+b.terms()-1) }

// convolveCutoff is the number of products of digits for each term of a convolution from which it pays.
const convolveCutoff = 40

// mul returns the first terms of a*b. It multiplies the digits as if the base were a second variable, and then carries.
func (r ring) mul(a, b padic, terms int) padic {
	r.poll(terms)
	product := newPadic(terms, r.width)
	termsA, termsB := min(terms, a.terms()), min(terms, b.terms())
	if terms = min(terms, termsA+termsB-1); min(termsA, termsB) == 0 {
		return product
	}
	if r.width == 1 {
		copy(product.digits, r.base.MulTrunc(a.part(termsA, 0, 1).digits, b.part(termsB, 0, 1).digits, terms))
		return product
	}
	widthA, widthB := min(a.width, r.width), min(b.width, r.width)
	stride, sums := widthA+widthB-1, make([]modular.Sum, r.width)
	if termsA*termsB*widthA*widthB < 2*convolveCutoff*(termsA+termsB)*stride {
		columnsA, columnsB := a.columns(), b.top(b.terms()).columns()
		for e := range terms {
			r.sumsAt(sums, columnsA, columnsB, e)
			r.carry(product.at(e), sums)
		}
		return product
	}
	words := modular.Convolve(a.part(termsA, 0, widthA).part(termsA, 0, stride).digits, b.part(termsB, 0, widthB).part(termsB, 0, stride).digits)
	for e := range terms {
		for i := range min(stride, r.width) {
			k := e*stride + i
			sums[i] = modular.SumOf(words[0][k], words[1][k], words[2][k])
		}
		r.carry(product.at(e), sums)
	}
	return product
}

// columns returns digit i of every coefficient, for each i.
func (a padic) columns() [][]uint64 {
	return transpose(slices.Collect(slices.Chunk(a.digits, a.width)), a.width)
}

// sumsAt finds coefficient e of a product, without carries, from the columns of one factor and of the other reversed.
func (r ring) sumsAt(sums []modular.Sum, a, reversed [][]uint64, e int) {
	clear(sums)
	degree := len(reversed[0]) - 1
	from, below := max(0, e-degree), min(e+1, len(a[0]))
	for i, x := range a[:min(len(a), r.width)] {
		for j, y := range reversed[:min(len(reversed), r.width-i)] {
			sums[i+j] = sums[i+j].AddDot(x[from:below], y[degree-e+from:])
		}
	}
}

func (r ring) carry(digits []uint64, sums []modular.Sum) {
	var carry modular.Sum
	for i, sum := range sums {
		carry, digits[i] = sum.Add(carry).QuoRem(r.base.P)
	}
}

// quo returns the quotient of a by a monic polynomial of the given degree, from the
// reciprocal of that one reversed. Reversed, a quotient is one of power series.
func (r ring) quo(a padic, degree int, reciprocal padic) padic {
	terms := max(0, a.terms()-degree)
	return r.mul(a.top(terms), reciprocal, terms).top(terms)
}

func (r ring) rem(a, b, reciprocal padic) padic {
	n := b.degree()
	return r.sub(a.part(n, 0, r.width), r.mul(r.quo(a, n, reciprocal), b, n))
}

func (r ring) derivative(a padic) padic {
	d, sums := newPadic(a.degree(), r.width), make([]modular.Sum, r.width)
	for e := range d.terms() {
		for i, x := range a.at(e + 1) {
			sums[i] = modular.Sum{}.AddMul(x, uint64(e+1))
		}
		r.carry(d.at(e), sums)
	}
	return d
}

func (r ring) power(n int) integer.Int {
	if _, ok := r.powers[n]; !ok {
		r.powers[n] = integer.New(int64(r.base.P)).Pow(n)
	}
	return r.powers[n]
}

// integer returns the number with the given digits.
func (r ring) integer(digits []uint64) integer.Int {
	if len(digits) == 1 {
		return integer.New(int64(digits[0]))
	}
	half := len(digits) / 2
	return r.integer(digits[half:]).Mul(r.power(half)).Add(r.integer(digits[:half]))
}

// spell undoes integer.
func (r ring) spell(digits []uint64, x integer.Int) {
	if len(digits) == 1 {
		digits[0] = x.Word(0)
		return
	}
	half := len(digits) / 2
	high, low := x.QuoRem(r.power(half))
	r.spell(digits[:half], low)
	r.spell(digits[half:], high)
}

func (r ring) poly(a padic) *zpoly.Poly {
	b := zpoly.NewBuilder(1, a.terms(), a.terms())
	for e := a.degree(); e >= 0; e-- {
		r.poll(r.width)
		b.Add(r.integer(a.at(e)), []int{e})
	}
	return b.Poly()
}
