// Package lattice shrinks an integer lattice around its short vectors.
//
// Floating point steers the reduction, but the basis changes only by exact
// integer steps, and a vector is dropped only after an exact proof that no short
// vector needs it. Functions give up through package abort.
package lattice

import (
	"context"
	"math"
	"math/bits"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// Shorten takes independent rows and returns a reduced basis of a sublattice
// that still has every vector whose squared length is at most normSquared.
// It overwrites the rows.
func Shorten(ctx context.Context, rows [][]int64, normSquared int64) [][]int64 {
	b := newBasis(rows)
	b.reduce(ctx)
	keep := len(rows)
	for keep > 0 && b.r[keep-1][keep-1]*b.r[keep-1][keep-1] > 1.2*float64(normSquared) {
		keep--
	}
	if keep == len(rows) || !b.provesLong(ctx, keep, normSquared) {
		return rows
	}
	return rows[:keep]
}

// Replace sets one column of each row to its dot product with the weights,
// which must be a multiple of 2^shift, divided by that.
func Replace(rows [][]int64, column int, weights []int64, shift int) {
	var scratch integer.Scratch
	divisor := integer.One().Lsh(shift)
	for _, row := range rows {
		var sum integer.Sum
		for i, w := range weights {
			sum.AddMul(integer.New(row[i]), integer.New(w), &scratch)
		}
		entry, small := sum.Drain(&scratch).Quo(divisor).Small()
		if !small {
			overflow()
		}
		row[column] = entry
	}
}

func overflow() {
	abort.If(limit.Undecided("the lattice for this factoring is over the limit of floating-point reduction"))
}

// provesLong proves that the Gram-Schmidt vectors from first on are longer than
// the bound. A vector is at least as long as that of the last row it uses, so
// no short vector uses those rows.
//
// It forms exact combinations w[i] of 2^precision times row i and earlier rows,
// which the floats say are nearly orthogonal. If every cosine between them is
// below 1/(16n), their normalised Gram matrix has no eigenvalue below 15/16
// (Gershgorin), and the squared distance of w[i] from the span of the others
// is at least that share of its squared length.
func (b *basis) provesLong(ctx context.Context, first int, normSquared int64) bool {
	const precision = 32
	n := len(b.rows)
	var scratch integer.Scratch
	var sum integer.Sum
	dot := func(x, y []integer.Int) integer.Int {
		for i := range x {
			sum.AddMul(x[i], y[i], &scratch)
		}
		return sum.Drain(&scratch)
	}
	columns := make([][]integer.Int, len(b.rows[0]))
	for c := range columns {
		for _, row := range b.rows {
			columns[c] = append(columns[c], integer.New(row[c]))
		}
	}
	w, lengths := make([][]integer.Int, n), make([]integer.Int, n)
	for i := range w {
		abort.Poll(ctx)
		weights := make([]integer.Int, i+1)
		for j, x := range b.orthogonalizer(i) {
			if x = math.Ldexp(x, precision); !(math.Abs(x) < 1<<62) {
				return false
			}
			weights[j] = integer.New(int64(x))
		}
		for _, column := range columns {
			w[i] = append(w[i], dot(weights, column))
		}
		lengths[i] = dot(w[i], w[i])
		for j := range i {
			if 2*(dot(w[i], w[j]).BitLen()+bits.Len(uint(16*n))) > lengths[i].BitLen()+lengths[j].BitLen()-2 {
				return false
			}
		}
		if i >= first && lengths[i].Mul(integer.New(15)).Cmp(integer.New(normSquared).Lsh(2*precision+4)) <= 0 {
			return false
		}
	}
	return true
}

// orthogonalizer returns the weights of rows 0 to i in Gram-Schmidt vector i. The last is exactly 1.
func (b *basis) orthogonalizer(i int) []float64 {
	weights := make([]float64, i+1)
	weights[i] = 1
	for j := i - 1; j >= 0; j-- {
		along := 0.0
		for k := j + 1; k <= i; k++ {
			along += weights[k] * b.r[k][j]
		}
		weights[j] = -along / b.r[j][j]
	}
	return weights
}
