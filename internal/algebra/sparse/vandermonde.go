package sparse

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// lagrange stores master / (z - node) in quo, and returns its value at the node.
func lagrange(f modular.Field, master modular.Poly, node uint64, quo []uint64) uint64 {
	var carry, value uint64
	for k := len(quo) - 1; k >= 0; k-- {
		carry = f.Add(f.Mul(carry, node), master[k+1])
		quo[k], value = carry, f.Add(f.Mul(value, node), carry)
	}
	return value
}

// Interpolation returns the matrix that takes the values of a polynomial at
// distinct nodes to its coefficients.
func Interpolation(ctx context.Context, f modular.Field, nodes []uint64) [][]uint64 {
	n := len(nodes)
	checkNodes(ctx, n)
	matrix, master, quo := modular.NewMatrix(n, n), f.FromRoots(nodes), make([]uint64, n)
	for i, node := range nodes {
		abort.Poll(ctx)
		f.Scale(quo, f.Inv(lagrange(f, master, node, quo)))
		for k, c := range quo {
			matrix[k][i] = c
		}
	}
	return matrix
}

func checkNodes(ctx context.Context, n int) {
	abort.If(limit.CheckBits(ctx, 64*float64(n)*float64(n), "interpolation in this degree"))
}

// Apply returns the product of a matrix and a vector that may lack trailing zeros.
func Apply(f modular.Field, matrix [][]uint64, vector []uint64) []uint64 {
	product := make([]uint64, len(matrix))
	for k, row := range matrix {
		product[k] = f.Dot(vector, row)
	}
	return product
}

// solvePowerSums finds for each sequence the weights c with sequence[s] equal to
// the sum of c[i] * nodes[i]^(s+1). The result is indexed by node, then by
// sequence. If the sequences are longer than needed, it reports whether the
// next member fits too.
//
// A dot product with the coefficients of a polynomial q gives the sum of
// c[i] * nodes[i] * q(nodes[i]), so a q that vanishes at the other nodes isolates one.
func solvePowerSums(ctx context.Context, f modular.Field, nodes []uint64, sequences [][]uint64) ([][]uint64, bool) {
	master := f.FromRoots(nodes)
	for _, sequence := range sequences {
		if len(sequence) > len(nodes) && f.Dot(master, sequence) != 0 {
			return nil, false
		}
	}
	weights := modular.NewMatrix(len(nodes), len(sequences))
	quo, scales := make([]uint64, len(nodes)), make([]uint64, len(nodes))
	for i, node := range nodes {
		abort.Poll(ctx)
		if scales[i] = f.Mul(lagrange(f, master, node, quo), node); scales[i] == 0 {
			return nil, false
		}
		for k, sequence := range sequences {
			weights[i][k] = f.Dot(quo, sequence)
		}
	}
	f.InvAll(scales)
	for i, scale := range scales {
		f.Scale(weights[i], scale)
	}
	return weights, true
}

// Steps returns the number of images that [Poly.Solve] needs: one for each
// term with the same power of the main variable, and one to check.
func (p Poly) Steps() int {
	if len(p.levels) == 1 {
		return 1
	}
	counts := map[int]int{}
	most := 0
	for _, e := range p.mainExps() {
		counts[e]++
		most = max(most, counts[e])
	}
	return most + 1
}

// Solve recovers polynomials that have only the monomials of p from their walks
// at the point: walks[k][s] is image s of polynomial k. The result is indexed
// by term, then by k. It fails if the images show other monomials.
func (p Poly) Solve(ctx context.Context, f modular.Field, point []uint64, walks [][]modular.Poly) ([][]uint64, bool) {
	exps, nodes := p.mainExps(), p.monomials(f, point)
	expected, starts := make([]bool, p.Degree(0)+1), []int(nil)
	for i, e := range exps {
		if !expected[e] {
			expected[e], starts = true, append(starts, i)
		}
	}
	for _, walk := range walks {
		for e, c := range walk[0] {
			if c != 0 && (e >= len(expected) || !expected[e]) {
				return nil, false
			}
		}
	}
	coeffs, starts := make([][]uint64, len(exps)), append(starts, len(exps))
	abort.Each(len(starts)-1, len(exps)*len(walks[0])*len(walks) > parallelWork, func() func(int) {
		return func(group int) {
			from, to := starts[group], starts[group+1]
			weights, _ := solvePowerSums(ctx, f, nodes[from:to], sequencesOf(walks, exps[from], to-from+1))
			copy(coeffs[from:to], weights)
		}
	})
	return coeffs, !slices.ContainsFunc(coeffs, func(c []uint64) bool { return c == nil })
}

// parallelWork is the number of modular products from which threads pay.
const parallelWork = 1 << 16

// sequencesOf returns, for each walk, coefficient e of at most n of its images.
func sequencesOf(walks [][]modular.Poly, e, n int) [][]uint64 {
	sequences := modular.NewMatrix(len(walks), min(n, len(walks[0])))
	for k, sequence := range sequences {
		for s := range sequence {
			if image := walks[k][s]; e < len(image) {
				sequence[s] = image[e]
			}
		}
	}
	return sequences
}
