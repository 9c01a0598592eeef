package modular

import "math/bits"

// lanes names the instructions that an inner loop runs on.
type lanes int

const (
	scalar lanes = iota // plain Go
	wide                // eight words at once, modulo less than 2^62
	narrow              // eight products of 52 bits at once, modulo less than 2^50
)

// narrowWord is the length of the factors of a narrow product.
const narrowWord = 52

// lanes returns the fastest that the processor has for this modulus.
func (f Field) lanes() lanes {
	switch {
	case f.shift < 2:
		return scalar
	case 64-f.shift <= narrowWord-2:
		return bestLanes
	}
	return min(bestLanes, wide)
}

// mulAdd sets dst to x + c*y, reduced, for x below 2p and y below 4p < 2^64.
// It has the length of y, and is x or y itself or overlaps neither.
func (f Field) mulAdd(l lanes, dst, x, y []uint64, c uint64) {
	dst, x = dst[:len(y)], x[:len(y)]
	p, done := f.P, len(y)&^7
	ratio, _ := bits.Div64(c, 0, p)
	switch {
	case done == 0 || l == scalar:
		done = 0
	case l == narrow:
		mulAddNarrow(&dst[0], &x[0], &y[0], done, c, ratio, p)
	default:
		mulAddWide(&dst[0], &x[0], &y[0], done, c, ratio, p)
	}
	for i := done; i < len(y); i++ {
		dst[i] = below(below(x[i]+shoup(y[i], c, ratio, p), 2*p), p)
	}
}

// rowSums adds up multiples of reduced vectors. With a small modulus it leaves the reduction to the end.
type rowSums struct {
	Field
	lazy bool
}

// rowSums prepares for so many additions to one element.
func (f Field) rowSums(count int) rowSums {
	return rowSums{f, 2*(64-int(f.shift))+bits.Len(uint(count)) < 64}
}

// add adds c*src to dst.
func (s rowSums) add(dst, src []uint64, c uint64) {
	if !s.lazy {
		s.AddMul(dst, src, c)
		return
	}
	dst = dst[:len(src)]
	if n := len(src) &^ 7; n > 0 && bestLanes != scalar {
		accumulateVector(&dst[0], &src[0], n, c)
		dst, src = dst[n:], src[n:]
	}
	for i, x := range src {
		dst[i] += c * x
	}
}

// finish reduces the sums.
func (s rowSums) finish(sums []uint64) {
	if s.lazy {
		s.Scale(sums, 1)
	}
}
