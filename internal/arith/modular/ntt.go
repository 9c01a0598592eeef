package modular

import "math/bits"

// A transform is the number-theoretic transform of one power-of-two length.
//
// Block k of any level holds a polynomial modulo x^2h - roots[k]^2, and splits
// into its remainders by x^h - roots[k] and x^h + roots[k], blocks 2k and 2k+1
// of the next level. Values are only reduced below 4p, so p must be below 2^62.
type transform struct {
	p       uint64
	roots   []uint64 // and 8 zeros, so that a vector can be read at any root
	ratios  []uint64 // for Shoup's product with each root
	vectors bool
}

const (
	minTransform = 32
	cacheBlock   = 1 << 11 // the length up to which a block is done level by level
)

// hasTransform reports whether the field has the roots of unity for n coefficients.
func (f Field) hasTransform(n int) bool {
	return f.shift >= 2 && bits.TrailingZeros64(f.P-1) >= bits.Len(uint(max(n, minTransform)-1))
}

func (f Field) newTransform(n int, vectors bool) *transform {
	// A non-residue gives a root of order n, whose squares give those of lower order.
	var orders []uint64
	for g := uint64(3); len(orders) == 0 || orders[len(orders)-1] != f.P-1; g++ {
		orders = append(orders[:0], f.Pow(g%f.P, (f.P-1)/uint64(n)))
		for order := n; order > 2; order /= 2 {
			last := orders[len(orders)-1]
			orders = append(orders, f.Mul(last, last))
		}
	}
	roots := make([]uint64, n/2+8)
	roots[0] = 1
	for h, i := 1, len(orders)-2; h < n/2; h, i = 2*h, i-1 {
		f.AddMul(roots[h:], roots[:h], orders[i])
	}
	// The ratio times p is w*2^64 less its residue, and an exact division needs only the low word.
	ratios, inverse := f.scaled(roots, f.Reduce(1, 0), len(roots)), wordInverse(f.P)
	for k := range ratios {
		ratios[k] *= -inverse
	}
	return &transform{f.P, roots, ratios, vectors}
}

// wordInverse returns the inverse of an odd p modulo 2^64, by Newton's method.
func wordInverse(p uint64) uint64 {
	inverse := p
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return inverse
}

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
		for ; h > 0; h, k = h/2, 2*k {
			t.split(a, h, k)
		}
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
	for h := 1; h < len(a); h *= 2 {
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
	h, p, w, ratio := len(a)/2, t.p, t.roots[k], t.ratios[k]
	low, high := a[:h], a[h:]
	if have >= h {
		t.backward(low, 2*k)
		for i := have - h; i < h; i++ {
			high[i] = below(low[i]+2*p-shoup(high[i], w, ratio, p), 2*p)
		}
		t.backwardFrom(high, 2*k+1, have-h)
		t.join(a, h, k)
		return
	}
	for i := have; i < h; i++ {
		sum := below(low[i]+shoup(high[i], w, ratio, p), 2*p)
		low[i] = (sum + p&-(sum&1)) / 2
	}
	t.backwardFrom(low, 2*k, have)
	for i, u := range low {
		low[i] = below(below(2*u, 2*p)+2*p-shoup(high[i], w, ratio, p), 2*p)
	}
}

// split does one level on the blocks of length 2h in a, the first being block k.
func (t *transform) split(a []uint64, h, k int) {
	if t.vectors {
		splitVector(&a[0], len(a), h, &t.roots[k], &t.ratios[k], t.p)
		return
	}
	for p := t.p; len(a) > 0; a, k = a[2*h:], k+1 {
		low, high, w, ratio := a[:h], a[h:][:h], t.roots[k], t.ratios[k]
		for i, x := range low {
			low[i], high[i] = splitPair(x, high[i], w, ratio, p)
		}
	}
}

// join undoes split but for a factor 2. It multiplies by -1/roots[k], which is
// found by reading each octave of the table backwards, and is -1 for k = 0.
func (t *transform) join(a []uint64, h, k int) {
	for p := t.p; len(a) > 0; {
		octave := 1 << bits.Len(uint(k)) / 2
		mirror, blocks := 3*octave-1-k, 1
		w, ratio := p-1, ^t.ratios[0]
		if k > 0 {
			w, ratio = t.roots[mirror], t.ratios[mirror]
		}
		low, high := a[:h], a[h:][:h]
		switch {
		case t.vectors && h >= 8 && k < 8:
			joinVector(&a[0], 2*h, h, &w, &ratio, p)
		case t.vectors && k >= 8:
			blocks = min(len(a)/(2*h), 2*octave-k)
			joinVector(&a[0], 2*h*blocks, h, &t.roots[mirror], &t.ratios[mirror], p)
		default:
			for i, u := range low {
				low[i], high[i] = joinPair(u, high[i], w, ratio, p)
			}
		}
		a, k = a[2*h*blocks:], k+blocks
	}
}

func splitPair(x, y, w, ratio, p uint64) (u, v uint64) {
	x, y = below(x, 2*p), shoup(y, w, ratio, p)
	return x + y, x - y + 2*p
}

func joinPair(u, v, w, ratio, p uint64) (x, y uint64) {
	return below(u+v, 2*p), shoup(v-u+2*p, w, ratio, p)
}
