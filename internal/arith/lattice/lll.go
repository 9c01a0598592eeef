package lattice

import (
	"context"
	"math"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A basis is exact rows and an estimate of their coordinates in an orthonormal
// frame, in which they form a lower triangular matrix.
type basis struct {
	rows    [][]int64
	largest []float64 // bounds the entries of each row
	r       [][]float64
	frame   [][]float64
}

func newBasis(rows [][]int64) *basis {
	b := &basis{rows: rows, largest: make([]float64, len(rows))}
	for _, row := range rows {
		b.r = append(b.r, make([]float64, len(rows)))
		b.frame = append(b.frame, make([]float64, len(row)))
	}
	return b
}

// reduce is the algorithm of Lenstra, Lenstra and Lovász. Rounding errors build
// up in a sweep, so it starts again from the exact rows until nothing changes.
func (b *basis) reduce(ctx context.Context) {
	const maxSweeps = 8
	b.orthogonalize()
	for i := 0; i < maxSweeps && b.sweep(ctx); i++ {
		b.orthogonalize()
	}
}

// orthogonalize computes the coordinates by the modified Gram-Schmidt process.
func (b *basis) orthogonalize() {
	for i, row := range b.rows {
		v := b.frame[i]
		b.largest[i] = 0
		for c, x := range row {
			v[c] = float64(x)
			b.largest[i] = max(b.largest[i], math.Abs(v[c]))
		}
		clear(b.r[i])
		for j, unit := range b.frame[:i] {
			b.r[i][j] = dot(v, unit)
			subtract(v, unit, b.r[i][j])
		}
		b.r[i][i] = math.Sqrt(dot(v, v))
		for c := range v {
			v[c] /= b.r[i][i]
		}
	}
}

func dot(x, y []float64) float64 {
	sum := 0.0
	for i, c := range y[:len(x)] {
		sum += x[i] * c
	}
	return sum
}

func subtract(x, y []float64, times float64) {
	for i, c := range y[:len(x)] {
		x[i] -= times * c
	}
}

// sweep reduces the basis as far as the present coordinates tell, and reports whether it changed.
func (b *basis) sweep(ctx context.Context) (changed bool) {
	const lovasz = 0.95
	for k, steps := 1, 0; k < len(b.rows); steps++ {
		if steps%256 == 0 {
			abort.Poll(ctx)
		}
		for j := k - 1; j >= 0; j-- {
			if math.Abs(b.r[k][j]) > 0.51*math.Abs(b.r[j][j]) {
				b.subtractRow(k, j)
				changed = true
			}
		}
		along, across, before := b.r[k][k-1], b.r[k][k], b.r[k-1][k-1]
		if along*along+across*across < lovasz*before*before {
			b.swap(k)
			k, changed = max(1, k-1), true
		} else {
			k++
		}
	}
	return changed
}

// subtractRow takes the nearest multiple of row j from row k.
func (b *basis) subtractRow(k, j int) {
	times := math.Round(b.r[k][j] / b.r[j][j])
	if !(math.Abs(times)*b.largest[j]+b.largest[k] < 1<<62) {
		overflow()
	}
	var magnitudes int64
	q, row := int64(times), b.rows[k]
	for c, x := range b.rows[j][:len(row)] {
		x = row[c] - q*x
		row[c], magnitudes = x, magnitudes|(x^x>>63)
	}
	b.largest[k] = float64(magnitudes + 1)
	subtract(b.r[k][:j+1], b.r[j], times)
}

// swap exchanges rows k-1 and k, and rotates the frame to keep the matrix triangular.
func (b *basis) swap(k int) {
	b.rows[k-1], b.rows[k] = b.rows[k], b.rows[k-1]
	b.r[k-1], b.r[k] = b.r[k], b.r[k-1]
	b.largest[k-1], b.largest[k] = b.largest[k], b.largest[k-1]
	x, y := b.r[k-1][k-1], b.r[k-1][k]
	length := math.Sqrt(x*x + y*y)
	cos, sin := x/length, y/length
	for _, r := range b.r[k-1:] {
		r[k-1], r[k] = cos*r[k-1]+sin*r[k], cos*r[k]-sin*r[k-1]
	}
	b.r[k-1][k] = 0
}
