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
	nonResidue := uint64(2)
	for f.Pow(nonResidue, f.P/2) == 1 {
		nonResidue++
	}
	t.roots[0] = f.Reduce(1, 0)
	for h := 1; h < n/2; h *= 2 {
		f.AddMul(t.roots[h:], t.roots[:h], f.Pow(nonResidue, (f.P-1)/uint64(4*h)))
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

// inverseRoot returns -1/roots[k]: each octave of the table, read backwards.
func (t *transform) inverseRoot(k int) uint64 {
	if k == 0 {
		return t.p - t.roots[0]
	}
	return t.roots[3<<(bits.Len(uint(k))-1)-1-k]
}

// cacheBlock is the length up to which a block is done level by level.
const cacheBlock = 1 << 11

func (t *transform) forward(a []uint64, k int) {
	if h := len(a) / 2; len(a) > cacheBlock {
		t.split(a, h, k)
		t.forward(a[:h], 2*k)
		t.forward(a[h:], 2*k+1)
		return
	}
	for h := len(a) / 2; h > 0; h, k = h/2, 2*k {
		t.split(a, h, k)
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

// split does one level on the blocks of length 2h in a, the first being block k.
func (t *transform) split(a []uint64, h, k int) {
	p := t.p
	for ; len(a) > 0; a, k = a[2*h:], k+1 {
		w := t.roots[k]
		wq := w * t.pInverse
		low, high := a[:h], a[h:][:h]
		for i, x := range low {
			x = min(x, x-2*p)
			y := montgomery(high[i], w, wq, p)
			low[i], high[i] = x+y, x-y+2*p
		}
	}
}

// join undoes split but for a factor 2.
func (t *transform) join(a []uint64, h, k int) {
	p := t.p
	for ; len(a) > 0; a, k = a[2*h:], k+1 {
		w := t.inverseRoot(k)
		wq := w * t.pInverse
		low, high := a[:h], a[h:][:h]
		for i, x := range low {
			y := high[i]
			low[i], high[i] = min(x+y, x+y-2*p), montgomery(y-x+2*p, w, wq, p)
		}
	}
}

// convolve returns the product of two nonempty sequences of arbitrary words.
func (f Field) convolve(a, b []uint64) []uint64 {
	length := len(a) + len(b) - 1
	n := max(4, 1<<bits.Len(uint(length-1)))
	t, p := f.newTransform(n), f.P
	spectrum := func(a []uint64) []uint64 {
		s := make([]uint64, n)
		for i, x := range a {
			s[i] = montgomery(x, t.roots[0], t.roots[0]*t.pInverse, p)
		}
		t.forward(s, 0)
		return s
	}
	x := spectrum(a)
	y := x
	if len(a) != len(b) || &a[0] != &b[0] {
		y = spectrum(b)
	}
	scale := f.Mul(f.Reduce(t.roots[0], 0), f.Inv(uint64(n)))
	for i, u := range x {
		u, v := min(u, u-2*p), min(y[i], y[i]-2*p)
		x[i] = montgomery(montgomery(u, v, v*t.pInverse, p), scale, scale*t.pInverse, p)
	}
	t.backward(x, 0)
	x = x[:length]
	for i, u := range x {
		x[i] = min(u, u-p)
	}
	return x
}
