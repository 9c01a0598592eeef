package holonomic

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

const (
	// giantCutoff is the number of steps from which giant steps are taken.
	giantCutoff = 4096
	// sampleBits bounds the samples of a giant step, and so the memory, whatever the index.
	sampleBits = 1 << 26
)

// A course is a run of a recurrence that never divides: the step at n takes the last terms to the next,
// all multiplied by the leading coefficient, and multiplies their denominator by that too.
type course struct {
	coeffs     [][]*big.Int // by lag; with only the leading one, the run has just a denominator
	at, stride int          // the first n, and the distance to the next
	cutoff     int
}

// run returns the state after some steps modulo m. A state is the last terms, latest first, and then their denominator.
func (c course) run(ctx context.Context, state []*big.Int, steps, m *big.Int) []*big.Int {
	if m.IsUint64() {
		return runIn[uint64](ctx, newWords(m.Uint64()), c, state, steps, m)
	}
	return runIn[*big.Int](ctx, longs{m}, c, state, steps, m)
}

func runIn[E any](ctx context.Context, r ring[E], c course, state []*big.Int, steps, m *big.Int) []*big.Int {
	w := walker[E]{ctx: ctx, ring: r, course: c, order: len(c.coeffs) - 1, zero: r.from(new(big.Int)), one: r.from(big.NewInt(1)), bits: max(64, 2*m.BitLen())}
	for lag, p := range c.coeffs {
		if w.degree = max(w.degree, len(p)-1); lag > 0 {
			p = minus(nil, p, 0)
		}
		w.polys = append(w.polys, reduced(r, p))
	}
	// The steps repeat with the period m.
	now, start := reduced(r, state), slices.Repeat([]E{w.zero}, w.order*w.order+1)
	periods, rest := new(big.Int).QuoRem(steps, m, new(big.Int))
	if periods.Sign() > 0 {
		for i := range w.order + 1 {
			start[min(i*(w.order+1), len(start)-1)] = w.one
		}
		period := w.advance(start, m)
		for i := range periods.BitLen() {
			if abort.Poll(ctx); periods.Bit(i) == 1 {
				now = w.apply(nil, period, now)
			}
			period = w.apply(nil, period, period)
		}
	}
	var result []*big.Int
	for _, a := range w.advance(now, rest) {
		result = append(result, r.lift(a))
	}
	return result
}

// A walker runs a course in a ring. A matrix has as many rows as the order and is listed by
// rows, with a denominator at the end. So a state is a matrix with one column.
type walker[E any] struct {
	ring[E]
	course
	ctx                 context.Context
	polys               [][]E // the leading coefficient, and the negatives of the others
	order, degree, bits int
	zero, one           E
}

// apply appends the product of a square matrix and any other to an empty list.
func (w walker[E]) apply(product, square, other []E) []E {
	for i := range w.order {
		columns := (len(other) - 1) / w.order
		for j := range columns {
			sum := w.mul(square[i*w.order], other[j])
			for k := 1; k < w.order; k++ {
				sum = w.add(sum, w.mul(square[i*w.order+k], other[k*columns+j]))
			}
			product = append(product, sum)
		}
	}
	return append(product, w.mul(square[len(square)-1], other[len(other)-1]))
}

// step returns the matrix of the i-th step.
func (w walker[E]) step(i int) []E {
	abort.Poll(w.ctx)
	n, matrix := w.from(big.NewInt(int64(w.at+i*w.stride))), slices.Repeat([]E{w.zero}, w.order*w.order+1)
	for lag, p := range w.polys {
		value := w.zero
		for _, c := range slices.Backward(p) {
			value = w.add(w.mul(value, n), c)
		}
		if lag > 0 {
			matrix[lag-1] = value
			continue
		}
		for row := 1; row < w.order; row++ {
			matrix[row*w.order+row-1] = value
		}
		matrix[len(matrix)-1] = value
	}
	return matrix
}

// advance takes the first steps, k at a time. The product of the i-th k steps is a matrix of polynomials in i
// of degree k*degree, and is held by that many values and one more. Four times as many give it for 2k.
func (w walker[E]) advance(state []E, count *big.Int) []E {
	if count.BitLen() > 50 {
		abort.Undecided("no method takes %v steps of a recurrence", count)
	}
	entries, k := w.order*w.order+1, 1
	total, _ := new(big.Float).SetInt(count).Float64()
	for total >= float64(w.cutoff) && float64(4*k*k*max(w.degree, 1)) <= total && 2*(k*w.degree+1)*entries*w.bits <= sampleBits {
		k *= 2
	}
	abort.If(limit.Terms.Check(w.ctx, total/float64(k), "the number of giant steps to this term"))
	abort.If(limit.CheckBits(w.ctx, float64(4*(w.degree+1)*w.bits)*float64(entries), "the matrix of this recurrence"))
	steps, done := int(count.Int64()), 0
	var spare []E
	if k > 1 {
		samples, matrix := w.giant(k), make([]E, entries)
		known := len(samples[0])
		more := w.extrapolation(known, min(4*known, max(steps/k, known+1)))
		for i := 0; done+k <= steps; i, done = i+1, done+k {
			if i == len(samples[0]) {
				for e, values := range samples {
					samples[e] = more(values[i-known:])
				}
				i = known
			}
			state, spare = w.apply(spare[:0], sampleAt(matrix, samples, i), state), state
		}
	}
	for ; done < steps; done++ {
		state, spare = w.apply(spare[:0], w.step(done), state), state
	}
	return state
}

func sampleAt[E any](matrix []E, samples [][]E, i int) []E {
	for e, values := range samples {
		matrix[e] = values[i]
	}
	return matrix
}

// giant returns, for each entry of the product of k steps, its values at i = 0, ..., k*degree.
func (w walker[E]) giant(k int) [][]E {
	samples := make([][]E, w.order*w.order+1)
	matrixAt := w.step
	if k > 1 {
		halves := w.giant(k / 2)
		more := w.extrapolation(len(halves[0]), 2*(k*w.degree+1))
		for e, values := range halves {
			halves[e] = more(values)
		}
		early, late, product := make([]E, len(halves)), make([]E, len(halves)), make([]E, len(halves))
		matrixAt = func(i int) []E {
			return w.apply(product[:0], sampleAt(late, halves, 2*i+1), sampleAt(early, halves, 2*i))
		}
	}
	for i := range k*w.degree + 1 {
		if i%256 == 0 {
			abort.Poll(w.ctx)
		}
		for e, entry := range matrixAt(i) {
			samples[e] = append(samples[e], entry)
		}
	}
	return samples
}

// extrapolation continues the values of a polynomial of degree below known. Their generating function
// is a polynomial of such a degree over (1-x)^known, so nothing is divided by, and any modulus will do.
func (w walker[E]) extrapolation(known, wanted int) func(values []E) []E {
	factor, power := []E{w.one, w.from(big.NewInt(-1))}, []E{w.one}
	for bit := bits.Len(uint(known)) - 1; bit >= 0; bit-- {
		if power = w.series(w.ctx, power, power, 2*len(power)-1); known>>bit&1 == 1 {
			power = w.series(w.ctx, power, factor, len(power)+1)
		}
	}
	inverse := reciprocal(w.ctx, w.ring, power, w.one, wanted)
	return func(values []E) []E { return w.series(w.ctx, w.series(w.ctx, values, power, known), inverse, wanted) }
}

// Product returns g(0) g(1) ... g(count-1) modulo m > 1, for a polynomial with the
// given coefficients, lowest first. It takes about the square root of count operations.
func Product(ctx context.Context, g []*big.Int, count, m *big.Int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	return course{[][]*big.Int{g}, 0, 1, giantCutoff}.run(ctx, []*big.Int{big.NewInt(1)}, count, m)[0], nil
}
