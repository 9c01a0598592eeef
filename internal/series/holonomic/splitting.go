package holonomic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// leafSteps is the number of steps up to which a matrix is built one step at a time.
const leafSteps = 32

// Threads pay from so many steps, and for numbers of so many bits in all.
const parallelSteps, parallelBits = 512, 100_000

// A splitting finds one term of a recurrence by binary splitting. A step takes the
// vector of the last terms to the next by a matrix over a denominator, which is not
// zero from From on, and the matrices are multiplied in a balanced tree.
//
// One tree for all n steps would hold n log n bits, where the term of an algebraic
// series has about n. So the way is gone in stretches whose matrices are no larger
// than the vector, and after each the denominator is cancelled.
type splitting struct {
	*Recurrence
	stride int          // it divides every lag, so only each such term is needed
	order  int          // in strides
	coeffs [][]*big.Int // by lag in strides
	leaf   int
}

func newSplitting(r *Recurrence) *splitting {
	s := &splitting{Recurrence: r, leaf: leafSteps}
	for lag, c := range r.Coeffs {
		if !c.IsZero() {
			s.stride = integer.SmallGCD(s.stride, lag)
		}
	}
	s.stride = max(s.stride, 1)
	for lag := 0; lag <= r.Order(); lag += s.stride {
		s.coeffs = append(s.coeffs, integers(r.Coeffs[lag]))
	}
	s.order = len(s.coeffs) - 1
	return s
}

// before returns the initial values a(at - stride), a(at - 2*stride), ... over one denominator.
func (s *splitting) before(at int) (vector []*big.Int, den *big.Int) {
	vector, den = zeros(s.order), big.NewInt(1)
	for i := range vector {
		lcm(den, s.Initial[at-(i+1)*s.stride].Denom())
	}
	for i, v := range vector {
		c := s.Initial[at-(i+1)*s.stride]
		v.Mul(v.Quo(den, c.Denom()), c.Num())
	}
	return vector, den
}

// term returns a(n), for n >= From.
func (s *splitting) term(ctx context.Context, n int) *big.Rat {
	at := s.From + (n-s.From)%s.stride
	vector, den := s.before(at)
	below, belowBits := []*big.Int{den}, 0 // the factors of the vector's denominator
	var size growth
	for steps := s.leaf; at <= n && totalBits(vector) > 0; {
		steps = min(steps, (n-at)/s.stride+1)
		rows, d := s.matrix(ctx, at, steps)
		at += steps * s.stride
		if at > n {
			rows = rows[:1]
		}
		vector, den = d.cancel(ctx, apply(ctx, rows, vector), &below)
		belowBits += den.BitLen()
		bits := totalBits(vector) + belowBits
		size.check(ctx, float64(at)/float64(n+s.stride), float64(bits))
		// A matrix has order times as many entries as the vector, and gets as many bits.
		entry := max(d.value.BitLen(), slices.MaxFunc(rows[0], (*big.Int).CmpAbs).BitLen())
		steps = max(s.leaf, int(min(float64(steps)*float64(bits)/float64(entry*s.order*s.order), float64(n))))
	}
	if totalBits(vector) == 0 {
		return new(big.Rat)
	}
	vector, den = productOf(ctx, below).cancel(ctx, vector[:1], new([]*big.Int))
	return coprimeRatio(vector[0], den)
}

// matrix returns the rows and the denominator for some steps, of which the first gives a(at).
func (s *splitting) matrix(ctx context.Context, at, steps int) ([][]*big.Int, *product) {
	if steps <= s.leaf {
		return s.stepwise(ctx, at, steps)
	}
	var halves [2][][]*big.Int
	var dens [2]*product
	abort.Each(2, steps >= parallelSteps, func() func(int) {
		return func(i int) { halves[i], dens[i] = s.matrix(ctx, at+i*(steps/2)*s.stride, (steps+i)/2) }
	})
	early, late := halves[0], halves[1]
	columns := make([][]*big.Int, s.order)
	for _, row := range early {
		for j, entry := range row {
			columns[j] = append(columns[j], entry)
		}
	}
	for i, row := range late {
		late[i] = apply(ctx, columns, row)
	}
	return late, join(dens[0], dens[1])
}

// apply multiplies a matrix by a vector.
func apply(ctx context.Context, rows [][]*big.Int, vector []*big.Int) []*big.Int {
	image := zeros(len(rows))
	abort.Each(len(rows), totalBits(vector) >= parallelBits, func() func(int) {
		var term big.Int
		return func(i int) {
			abort.Poll(ctx)
			for j, entry := range rows[i] {
				image[i].Add(image[i], bigint.Mul(&term, entry, vector[j]))
			}
		}
	})
	return image
}

func (s *splitting) stepwise(ctx context.Context, at, steps int) ([][]*big.Int, *product) {
	abort.Poll(ctx)
	rows := make([][]*big.Int, s.order)
	for i := range rows {
		rows[i] = zeros(s.order)
		rows[i][i].SetInt64(1)
	}
	den, values, next := big.NewInt(1), zeros(len(s.coeffs)), zeros(s.order)
	var n, term big.Int
	for step := range steps {
		n.SetInt64(int64(at + step*s.stride))
		for lag, value := range values {
			value.SetInt64(0)
			for _, c := range slices.Backward(s.coeffs[lag]) {
				value.Add(term.Mul(value, &n), c)
			}
		}
		for j, entry := range next {
			entry.SetInt64(0)
			for i, row := range rows {
				entry.Sub(entry, term.Mul(row[j], values[i+1]))
			}
		}
		spent := rows[s.order-1]
		copy(rows[1:], rows)
		rows[0], next = next, spent
		for _, row := range rows[1:] {
			for _, entry := range row {
				entry.Mul(entry, values[0])
			}
		}
		den.Mul(den, values[0])
	}
	if den.Sign() < 0 {
		for _, entry := range append(slices.Concat(rows...), den) {
			entry.Neg(entry)
		}
	}
	return rows, &product{value: den}
}
