package ore

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var (
	errIndependent = errors.New("the vectors are independent")
	errUnlucky     = errors.New("the prime or a point is unlucky")
)

// modularDependency is Dependency for vectors in the one variable v. The answer is
// found modulo primes and checked exactly, and independence at one point modulo one
// prime proves independence.
func modularDependency(ctx context.Context, vectors []Vector, v string) []*poly.Poly {
	columns, rows := make([]column, len(vectors)), 0
	for i, vector := range vectors {
		columns[i], rows = newColumn(vector), max(rows, len(vector.Num))
	}
	var coeffs []*poly.Poly
	var points atomic.Int64 // enough for an earlier prime
	image := func(f modular.Field) (modular.Image, error) {
		im, err := newSystem(f, columns, max(rows, 1)).solve(ctx, &points)
		if errors.Is(err, errUnlucky) {
			return modular.Image{}, nil
		}
		return im, err
	}
	err := modular.Lift(ctx, image, func(shape []int, nums []*big.Int, _ *big.Int) (bool, error) {
		coeffs = nil
		for chunk := range slices.Chunk(nums, shape[1]) {
			coeffs = append(coeffs, poly.FromInts(v, chunk))
		}
		return !coeffs[len(coeffs)-1].IsZero() && combine(ctx, coeffs, vectors).IsZero(), nil
	})
	if errors.Is(err, errIndependent) {
		return nil
	}
	abort.If(err)
	return coeffs
}

// A column is a vector, entries[j]/den, spelt out over Z.
type column struct {
	entries [][]*big.Int
	den     []*big.Int
}

func newColumn(v Vector) column {
	scale := new(big.Rat).Inv(content(append(slices.Clip(v.Num), v.Den)))
	var c column
	c.den, _ = v.Den.Scale(scale).Ints()
	for _, entry := range v.Num {
		ints, _ := entry.Scale(scale).Ints()
		c.entries = append(c.entries, ints)
	}
	return c
}

// A system is the columns modulo one prime.
type system struct {
	field   modular.Field
	rows    int
	entries [][]modular.Poly
	dens    []modular.Poly
	length  int // of the longest polynomial
}

func newSystem(f modular.Field, columns []column, rows int) *system {
	s := &system{field: f, rows: rows, entries: make([][]modular.Poly, len(columns))}
	for i, c := range columns {
		s.dens, s.length = append(s.dens, f.FromInts(c.den)), max(s.length, len(c.den))
		for _, entry := range c.entries {
			s.entries[i], s.length = append(s.entries[i], f.FromInts(entry)), max(s.length, len(entry))
		}
	}
	return s
}

// at returns the dependency at one point, scaled to end in 1.
func (s *system) at(ctx context.Context, point uint64) ([]uint64, error) {
	f, last := s.field, len(s.dens)-1
	powers := f.Powers(point, s.length)
	m := modular.NewMatrix(s.rows, last+1)
	for i, entries := range s.entries {
		for j, entry := range entries {
			m[j][i] = f.Dot(entry, powers)
		}
	}
	basis, err := f.Nullspace(ctx, m, last+1)
	lastDen := f.Dot(s.dens[last], powers)
	switch {
	case err != nil:
		return nil, err
	case len(basis) == 0:
		return nil, errIndependent
	case basis[0][last] == 0 || lastDen == 0:
		return nil, errUnlucky
	}
	v := basis[0]
	for i, den := range s.dens {
		v[i] = f.Mul(v[i], f.Dot(den, powers))
	}
	f.Scale(v, f.Inv(lastDen))
	return v, nil
}

// sparePoints is how many more points than needed must agree with a rational function.
const sparePoints = 2

// solve returns the dependency as polynomials of one length, the last monic.
// It samples x = start*X at X = 1, q, q^2, ... until a random combination of the
// entries shows their common denominator.
func (s *system) solve(ctx context.Context, points *atomic.Int64) (modular.Image, error) {
	f := s.field
	random := rand.New(rand.NewPCG(f.P, uint64(len(s.dens))))
	start, ratio := 1+random.Uint64N(f.P-1), 1+random.Uint64N(f.P-1)
	weights := make([]uint64, len(s.dens))
	for i := range weights {
		weights[i] = random.Uint64N(f.P)
	}
	var samples [][]uint64
	for n := max(8, int(points.Load())); ; n += n / 2 {
		if err := limit.CheckBits(ctx, 64*float64(n)*float64(len(weights)), "the operator"); err != nil {
			return modular.Image{}, err
		}
		basis, nodes := f.NewGeometric(ratio, n), f.Powers(ratio, n)
		if basis.Ratio != ratio {
			return modular.Image{}, errUnlucky
		}
		for _, node := range nodes[len(samples):] {
			v, err := s.at(ctx, f.Mul(start, node))
			if err != nil {
				return modular.Image{}, err
			}
			samples = append(samples, v)
		}
		interpolate := func(value func(i int) uint64) modular.Poly {
			v := make([]uint64, n)
			for i := range v {
				v[i] = value(i)
			}
			basis.ToNewton(v)
			basis.ToPowers(v)
			return modular.Trim(v)
		}
		mixed := interpolate(func(i int) uint64 { return f.Dot(weights, samples[i]) })
		den := f.Denominator(mixed, f.FromRoots(nodes), sparePoints)
		if den == nil {
			continue
		}
		for i, node := range nodes {
			f.Scale(samples[i], f.Eval(den, node))
		}
		polys := make([]modular.Poly, len(weights))
		for j := range polys {
			polys[j] = interpolate(func(i int) uint64 { return samples[i][j] })
		}
		im := pack(f, polys, start)
		points.Store(int64(im.Shape[0] + im.Shape[1] + sparePoints))
		return im, nil
	}
}

// pack returns to x from X = x/start and makes the last polynomial monic. An
// unlucky prime lowers its degree or that of the others.
func pack(f modular.Field, polys []modular.Poly, start uint64) modular.Image {
	last := polys[len(polys)-1]
	length := len(slices.MaxFunc(polys, func(a, b modular.Poly) int { return len(a) - len(b) }))
	scales := f.Powers(f.Inv(start), length)
	f.Scale(scales, f.Inv(f.Mul(last[len(last)-1], scales[len(last)-1])))
	im := modular.Image{Shape: []int{len(last), length}, Residues: make([]uint64, len(polys)*length)}
	for j, p := range polys {
		for i, c := range p {
			im.Residues[j*length+i] = f.Mul(c, scales[i])
		}
	}
	return im
}
