package modular

import "math/bits"

// A transform is the number-theoretic transform of one power-of-two length.
//
// Block k of any level holds a polynomial modulo x^2h - roots[k]^2, and splits
// into its remainders by x^h - roots[k] and x^h + roots[k], blocks 2k and 2k+1
// of the next level. Roots are kept times 2^64, for Montgomery's product, and
// values are only reduced below 4p, which is why p must be below 2^62.
type transform struct {
	p, pInverse uint64 // p * pInverse = 1 modulo 2^64
	roots       []uint64
}

// hasTransform reports whether the field has the roots of unity for n coefficients.
func (f Field) hasTransform(n int) bool {
	return f.shift >= 2 && bits.TrailingZeros64(f.P-1) >= max(2, bits.Len(uint(n-1)))
}

func (f Field) newTransform(n int) *transform {
	t := &transform{p: f.P, pInverse: f.P, roots: make([]uint64, n/2)}
	for range 5 {
		t.pInverse *= 2 - f.P*t.pInverse
	}
	// A non-residue gives a root of order n, whose squares give those of lower order.
	var orders []uint64
	for g := uint64(3); len(orders) == 0 || orders[len(orders)-1] != f.P-1; g++ {
		orders = append(orders[:0], f.Pow(g%f.P, (f.P-1)/uint64(n)))
		for order := n; order > 2; order /= 2 {
			last := orders[len(orders)-1]
			orders = append(orders, f.Mul(last, last))
		}
	}
	t.roots[0] = f.Reduce(1, 0)
	for h, i := 1, len(orders)-2; h < n/2; h, i = 2*h, i-1 {
		f.AddMul(t.roots[h:], t.roots[:h], orders[i])
	}
	return t
}

// montgomery returns x*w/2^64 modulo p, between 0 and 2p, given x*w < p*2^64
// and wq = w*pInverse.
func montgomery(x, w, wq, p uint64) uint64 {
	hi, _ := bits.Mul64(x, w)
	correction, _ := bits.Mul64(x*wq, p)
	return hi - correction + p
}

// below reduces x from below 2*bound to below bound.
func below(x, bound uint64) uint64 { return min(x, x-bound) }

// inverseRoot returns -1/roots[k]: each octave of the table, read backwards.
func (t *transform) inverseRoot(k int) uint64 {
	if k == 0 {
		return t.p - t.roots[0]
	}
	return t.roots[3<<(bits.Len(uint(k))-1)-1-k]
}

// cacheBlock is the length up to which a block is done level by level.
const cacheBlock = 1 << 10

// forward transforms block k, or at least its first need values.
func (t *transform) forward(a []uint64, k, need int) {
	h := len(a) / 2
	switch {
	case need <= 0:
	case len(a) > cacheBlock || need < len(a):
		t.split(a, h, k)
		t.forward(a[:h], 2*k, need)
		t.forward(a[h:], 2*k+1, need-h)
	default:
		for ; h > 2; h, k = h/2, 2*k {
			t.split(a, h, k)
		}
		t.splitFours(a, k)
	}
}

// backward undoes forward but for a factor len(a), on values below 2p.
func (t *transform) backward(a []uint64, k int) {
	if h := len(a) / 2; len(a) > cacheBlock {
		t.backward(a[:h], 2*k)
		t.backward(a[h:], 2*k+1)
		t.join(a, h, k)
		return
	}
	t.joinFours(a, k*(len(a)/4))
	for h := 4; h < len(a); h *= 2 {
		t.join(a, h, k*(len(a)/(2*h)))
	}
}

// backwardFrom is backward when only the first have values are known, and the
// rest of a holds that part of the answer instead (van der Hoeven).
func (t *transform) backwardFrom(a []uint64, k, have int) {
	if have == 0 {
		return
	}
	if have == len(a) {
		t.backward(a, k)
		return
	}
	// For coefficients x in the low half and y in the high half, the two blocks
	// hold u = (x + wy)/2 and v = (x - wy)/2, the 2 being a difference in scale.
	h, p, w := len(a)/2, t.p, t.roots[k]
	low, high, wq := a[:h], a[h:], w*t.pInverse
	if have >= h {
		t.backward(low, 2*k)
		for i := have - h; i < h; i++ {
			high[i] = below(low[i]+2*p-montgomery(high[i], w, wq, p), 2*p)
		}
		t.backwardFrom(high, 2*k+1, have-h)
		t.join(a, h, k)
		return
	}
	for i := have; i < h; i++ {
		sum := below(low[i]+montgomery(high[i], w, wq, p), 2*p)
		low[i] = (sum + p&-(sum&1)) / 2
	}
	t.backwardFrom(low, 2*k, have)
	for i, u := range low {
		low[i] = below(below(2*u, 2*p)+2*p-montgomery(high[i], w, wq, p), 2*p)
	}
}

// split does one level on the blocks of length 2h in a, the first being block k.
func (t *transform) split(a []uint64, h, k int) {
	for ; len(a) > 0; a, k = a[2*h:], k+1 {
		splitHalves(a[:h], a[h:], t.roots[k], t.roots[k]*t.pInverse, t.p)
	}
}

// join undoes split but for a factor 2.
func (t *transform) join(a []uint64, h, k int) {
	for ; len(a) > 0; a, k = a[2*h:], k+1 {
		w := t.inverseRoot(k)
		joinHalves(a[:h], a[h:], w, w*t.pInverse, t.p)
	}
}

// The two inner loops stay out of line, where all their values fit in registers.
//
//go:noinline
func splitHalves(low, high []uint64, w, wq, p uint64) {
	high = high[:len(low)]
	for i, x := range low {
		low[i], high[i] = splitPair(x, high[i], w, wq, p)
	}
}

//go:noinline
func joinHalves(low, high []uint64, w, wq, p uint64) {
	high = high[:len(low)]
	for i, u := range low {
		low[i], high[i] = joinPair(u, high[i], w, wq, p)
	}
}

func splitPair(x, y, w, wq, p uint64) (u, v uint64) {
	x, y = below(x, 2*p), montgomery(y, w, wq, p)
	return x + y, x - y + 2*p
}

func joinPair(u, v, w, wq, p uint64) (x, y uint64) {
	return below(u+v, 2*p), montgomery(v-u+2*p, w, wq, p)
}

// splitFours does the last two levels, on blocks of length 4 from block k on.
func (t *transform) splitFours(a []uint64, k int) {
	p, inverse := t.p, t.pInverse
	for ; len(a) >= 4; a, k = a[4:], k+1 {
		w, w0, w1 := t.roots[k], t.roots[2*k], t.roots[2*k+1]
		a0, a2 := splitPair(a[0], a[2], w, w*inverse, p)
		a1, a3 := splitPair(a[1], a[3], w, w*inverse, p)
		a[0], a[1] = splitPair(a0, a1, w0, w0*inverse, p)
		a[2], a[3] = splitPair(a2, a3, w1, w1*inverse, p)
	}
}

func (t *transform) joinFours(a []uint64, k int) {
	p, inverse := t.p, t.pInverse
	for ; len(a) >= 4; a, k = a[4:], k+1 {
		w, w0, w1 := t.inverseRoot(k), t.inverseRoot(2*k), t.inverseRoot(2*k+1)
		a0, a1 := joinPair(a[0], a[1], w0, w0*inverse, p)
		a2, a3 := joinPair(a[2], a[3], w1, w1*inverse, p)
		a[0], a[2] = joinPair(a0, a2, w, w*inverse, p)
		a[1], a[3] = joinPair(a1, a3, w, w*inverse, p)
	}
}

// convolve returns the product of two nonempty sequences of arbitrary words.
// It evaluates at little more than as many points as the product has terms.
func (f Field) convolve(a, b []uint64) []uint64 {
	length := len(a) + len(b) - 1
	n := max(4, 1<<bits.Len(uint(length-1)))
	unit := max(4, n/32)
	points := (length + unit - 1) / unit * unit
	t, p := f.newTransform(n), f.P
	spectrum := func(a []uint64) []uint64 {
		s := make([]uint64, n)
		for i, x := range a {
			s[i] = montgomery(x, t.roots[0], t.roots[0]*t.pInverse, p)
		}
		if h := n / 2; len(a) <= h && h >= 4 { // the first level only copies
			copy(s[h:], s[:len(a)])
			t.forward(s[:h], 0, points)
			t.forward(s[h:], 1, points-h)
		} else {
			t.forward(s, 0, points)
		}
		return s
	}
	x := spectrum(a)
	y := x
	if len(a) != len(b) || &a[0] != &b[0] {
		y = spectrum(b)
	}
	scale := f.Mul(f.Reduce(t.roots[0], 0), p-(p-1)/uint64(n)) // 2^128/n
	for i, u := range x[:points] {
		v := below(y[i], 2*p)
		x[i] = montgomery(montgomery(below(u, 2*p), v, v*t.pInverse, p), scale, scale*t.pInverse, p)
	}
	clear(x[points:])
	t.backwardFrom(x, 0, points)
	x = x[:length]
	for i, u := range x {
		x[i] = below(u, p)
	}
	return x
}
