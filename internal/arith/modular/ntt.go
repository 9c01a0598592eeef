package modular

import (
	"math/bits"
	"slices"
)

// A transform is the number-theoretic transform of the powers of two up to some length.
//
// Block k of any level holds a polynomial modulo x^2h - roots[k]^2, and splits
// into its remainders by x^h - roots[k] and x^h + roots[k], blocks 2k and 2k+1
// of the next level. Values are only reduced below 4p, so p must be below 2^62.
type transform struct {
	Field
	lanes     lanes
	generator uint64      // a non-residue, whose powers are the roots of unity
	down, up  multipliers // for split and for join
	inverse   uint64      // of p modulo 2^64
	radix     uint64      // what pointwise divides by
}

// multipliers has a root for each block, and 8 zeros, so that a vector can be read at any.
type multipliers struct {
	roots  []uint64
	ratios []uint64 // for Shoup's product with each root
}

const (
	minTransform = 32
	cacheBlock   = 1 << 11 // the length up to which a block is done level by level
)

// hasTransform reports whether the field has the roots of unity for n coefficients.
func (f Field) hasTransform(n int) bool {
	return f.twos >= bits.Len(uint(max(n, minTransform)-1))
}

func (f Field) newTransform(n int, l lanes) *transform {
	t := &transform{Field: f, lanes: l, generator: 2, inverse: wordInverse(f.P), radix: f.Reduce(1, 0)}
	if l == narrow {
		t.radix = 1 << narrowWord % f.P
	}
	var orders []uint64 // the roots of order n, n/2, ..., 2
	for len(orders) == 0 || orders[len(orders)-1] != f.P-1 {
		t.generator++
		orders = append(orders[:0], t.rootOfOrder(n))
		for order := n; order > 2; order /= 2 {
			last := orders[len(orders)-1]
			orders = append(orders, f.Mul(last, last))
		}
	}
	roots, inverses := make([]uint64, n/2+8), make([]uint64, n/2+8)
	roots[0], inverses[0] = 1, f.P-1
	for h, i := 1, len(orders)-2; h < n/2; h, i = 2*h, i-1 {
		t.scale(roots[h:], roots[:h], orders[i])
		copy(inverses[h:], roots[h:2*h])
		slices.Reverse(inverses[h : 2*h]) // which gives -1/roots[k]
	}
	t.down, t.up = t.withRatios(roots), t.withRatios(inverses)
	return t
}

func (t *transform) withRatios(roots []uint64) multipliers {
	// The ratio times p is w*2^64 less its residue, and an exact division needs only the low word.
	ratios := t.scaled(roots, t.Reduce(1, 0), len(roots))
	for k := range ratios {
		ratios[k] *= -t.inverse
	}
	return multipliers{roots, ratios}
}

func (t *transform) rootOfOrder(n int) uint64 { return t.Pow(t.generator%t.P, (t.P-1)/uint64(n)) }

// over returns 1/n for a power of two that divides p-1.
func (t *transform) over(n int) uint64 { return t.P - (t.P-1)/uint64(n) }

// mulAdd is [Field.mulAdd], in the lanes of t.
func (t *transform) mulAdd(dst, x, y []uint64, c uint64) { t.Field.mulAdd(t.lanes, dst, x, y, c) }

// scale sets dst to c*src, reduced, for src below 2p.
func (t *transform) scale(dst, src []uint64, c uint64) { t.mulAdd(dst, src, src, t.Sub(c, 1)) }

// pointwise sets x to x*y/radix, below 2p, by Montgomery's product. The length is a multiple of 8.
func (t *transform) pointwise(x, y []uint64) {
	p := t.P
	if y = y[:len(x)]; t.lanes == narrow {
		montgomeryNarrow(&x[0], &y[0], len(x), t.inverse, p)
		return
	}
	for i, u := range x {
		hi, lo := bits.Mul64(below(u, 2*p), below(y[i], 2*p))
		correction, _ := bits.Mul64(lo*t.inverse, p)
		x[i] = hi - correction + p
	}
}

// wordInverse returns the inverse of an odd p modulo 2^64, by Newton's method.
func wordInverse(p uint64) uint64 {
	inverse := p
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return inverse
}

// spectrum transforms a, which is zero from used on, to at least its first need values.
// Its coefficients are vectors of the given width, a power of two.
func (t *transform) spectrum(a []uint64, used, need, width int) {
	if h := len(a) / 2; used <= h && h > width { // the first level only copies
		copy(a[h:], a[:used])
		t.forward(a[:h], 0, need, width)
		t.forward(a[h:], 1, need-h, width)
		return
	}
	t.forward(a, 0, need, width)
}

// forward transforms block k, or at least its first need values.
func (t *transform) forward(a []uint64, k, need, width int) {
	h := len(a) / 2
	switch {
	case need <= 0 || h < width:
	case len(a) > cacheBlock || need < len(a):
		t.split(a, h, k)
		t.forward(a[:h], 2*k, need, width)
		t.forward(a[h:], 2*k+1, need-h, width)
	default:
		for ; h >= width; h, k = h/2, 2*k {
			t.split(a, h, k)
		}
	}
}

// backward undoes forward but for a factor len(a)/width, on values below 2p.
func (t *transform) backward(a []uint64, k, width int) {
	if h := len(a) / 2; len(a) > cacheBlock && h >= width {
		t.backward(a[:h], 2*k, width)
		t.backward(a[h:], 2*k+1, width)
		t.join(a, h, k)
		return
	}
	for h := width; h < len(a); h *= 2 {
		t.join(a, h, k*(len(a)/(2*h)))
	}
}

// backwardFrom is backward when only the first have values are known, and the
// rest of a holds that part of the answer instead (van der Hoeven).
func (t *transform) backwardFrom(a []uint64, k, have, width int) {
	if have == 0 {
		return
	}
	if have == len(a) {
		t.backward(a, k, width)
		return
	}
	// For coefficients x in the low half and y in the high half, the two blocks
	// hold u = (x + wy)/2 and v = (x - wy)/2, the 2 being a difference in scale.
	h, w := len(a)/2, t.down.roots[k]
	low, high := a[:h], a[h:]
	if have >= h {
		t.backward(low, 2*k, width)
		t.mulAdd(high[have-h:], low[have-h:], high[have-h:], t.Neg(w))
		t.backwardFrom(high, 2*k+1, have-h, width)
		t.join(a, h, k)
		return
	}
	t.mulAdd(low[have:], low[have:], high[have:], w)
	t.scale(low[have:], low[have:], t.over(2))
	t.backwardFrom(low, 2*k, have, width)
	t.scale(low, low, 2)
	t.mulAdd(low, low, high, t.Neg(w))
}

// split does one level on the blocks of length 2h in a, the first being block k.
func (t *transform) split(a []uint64, h, k int) {
	roots, ratios, p := t.down.roots, t.down.ratios, t.P
	switch t.lanes {
	case narrow:
		splitNarrow(&a[0], len(a), h, &roots[k], &ratios[k], p)
	case wide:
		splitWide(&a[0], len(a), h, &roots[k], &ratios[k], p)
	case scalar:
		for ; len(a) > 0; a, k = a[2*h:], k+1 {
			low, high, w, ratio := a[:h], a[h:][:h], roots[k], ratios[k]
			for i, x := range low {
				x, y := below(x, 2*p), shoup(high[i], w, ratio, p)
				low[i], high[i] = x+y, x-y+2*p
			}
		}
	}
}

// join undoes split but for a factor 2.
func (t *transform) join(a []uint64, h, k int) {
	roots, ratios, p := t.up.roots, t.up.ratios, t.P
	switch t.lanes {
	case narrow:
		joinNarrow(&a[0], len(a), h, &roots[k], &ratios[k], p)
	case wide:
		joinWide(&a[0], len(a), h, &roots[k], &ratios[k], p)
	case scalar:
		for ; len(a) > 0; a, k = a[2*h:], k+1 {
			low, high, w, ratio := a[:h], a[h:][:h], roots[k], ratios[k]
			for i, u := range low {
				v := high[i]
				low[i], high[i] = below(u+v, 2*p), shoup(v-u+2*p, w, ratio, p)
			}
		}
	}
}
