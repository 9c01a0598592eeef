package polyfactor

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/lattice"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// feedBits is how much of a column is revealed between two reductions. It keeps
// the entries far within the precision of the floats that steer them.
const feedBits = 16

// A knapsack recombines modular factors by van Hoeij's method, feeding its data
// gradually as Hart, van Hoeij and Novocin do.
//
// The map from g to f*g'/g turns products into sums, and its coefficients are
// small integers for a true factor but look random otherwise. So a true factor
// gives a short vector: 2^scale for each modular factor in it, followed by
// entries of at most 2^(scale-1), one for each coefficient used. The lattice
// holds all those vectors at all times, and shrinks until they can be read off.
type knapsack struct {
	count int // of modular factors
	scale int
	rows  [][]int64
}

func newKnapsack(count int) *knapsack {
	k := &knapsack{count: count, scale: bits.Len(uint(count)) + 2}
	for i := range count {
		k.rows = append(k.rows, make([]int64, count))
		k.rows[i][i] = 1 << k.scale
	}
	return k
}

// solve returns the irreducible factors of f. It gives up with nil if the modulus
// is too small, and can then go on with a larger one.
func (k *knapsack) solve(l *lifting, f *zpoly.Poly) []*zpoly.Poly {
	if factors := k.readOff(l, f); factors != nil {
		return factors
	}
	modulus, logDerivatives := l.modulus.Value(), l.logDerivatives()
	bounds, columns := logDerivativeBits(l.ctx, f), make([]int, f.Degree(0))
	for j := range columns {
		columns[j] = j
	}
	slices.SortStableFunc(columns, func(i, j int) int { return bounds[i] - bounds[j] })
	for _, j := range columns {
		// At this precision the true sum adds under 2^(scale-2) to an entry,
		// and rounding each member down takes away under as much.
		precision := modulus.BitLen() - 1 - bounds[j] + k.scale - 2
		if precision < k.scale+2*feedBits {
			break
		}
		residues := logDerivatives(j)
		if !k.objects(l, residues, bounds[j]) {
			continue
		}
		fractions := make([]integer.Int, k.count) // of the modulus, to that many bits
		for i, residue := range residues {
			if residue.Sign() < 0 {
				residue = residue.Add(modulus)
			}
			fractions[i] = residue.Lsh(precision).Quo(modulus)
		}
		if factors := k.feed(l, f, fractions, precision); factors != nil {
			return factors
		}
	}
	return nil
}

// objects reports whether some row combines the residues to far more than the
// bound. If none does, the column has nothing to teach.
func (k *knapsack) objects(l *lifting, residues []integer.Int, bound int) bool {
	abort.Poll(l.ctx)
	var sum integer.Sum
	var scratch integer.Scratch
	return slices.ContainsFunc(k.rows, func(row []int64) bool {
		for i, residue := range residues {
			sum.AddMul(integer.New(row[i]>>k.scale), residue, &scratch)
		}
		return l.modulus.Reduce(sum.Drain(&scratch)).BitLen() > bound+feedBits
	})
}

// feed adds a column for sums of the fractions modulo 1, and reveals their bits from the top.
func (k *knapsack) feed(l *lifting, f *zpoly.Poly, fractions []integer.Int, precision int) []*zpoly.Poly {
	column := len(k.rows[0])
	k.rows = slices.Insert(k.rows, 0, make([]int64, column))
	for i := range k.rows {
		k.rows[i] = append(k.rows[i], 0)
	}
	k.rows[0][column] = 1
	normSquared := int64(4*k.count+column+1-k.count) << (2*k.scale - 2)
	digits := make([]int64, column+1)
	for precision > 0 {
		step := min(feedBits, precision)
		precision -= step
		for i, x := range fractions {
			digits[i] = int64(x.Field(precision, step))
		}
		// The first entries of a row are multiples of 2^scale, which is divided out.
		digits[column] = 1 << (step + k.scale)
		lattice.Replace(k.rows, column, digits, k.scale)
		before := len(k.rows)
		if k.rows = lattice.Shorten(l.ctx, k.rows, normSquared); len(k.rows) < before {
			if factors := k.readOff(l, f); factors != nil {
				return factors
			}
		}
	}
	return nil
}

// readOff groups the modular factors that no vector of the lattice tells apart.
// Every true factor is a union of groups, so groups that divide f are irreducible.
func (k *knapsack) readOff(l *lifting, f *zpoly.Poly) []*zpoly.Poly {
	var groups [][]padic
	place, entries := map[string]int{}, make([]int64, len(k.rows))
	for i, g := range l.factors {
		for j, row := range k.rows {
			entries[j] = row[i]
		}
		key := fmt.Sprint(entries)
		if _, seen := place[key]; !seen {
			if len(groups) == len(k.rows) { // more groups than dimensions: not yet
				return nil
			}
			place[key], groups = len(groups), append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], g)
	}
	slices.SortStableFunc(groups, func(a, b []padic) int { return len(a) - len(b) })
	var factors []*zpoly.Poly
	for _, group := range groups[:len(groups)-1] {
		abort.Poll(l.ctx)
		factor, rest, ok := l.divideBy(f, group)
		if !ok {
			return nil
		}
		factors, f = append(factors, factor), rest
	}
	return append(factors, f)
}

// logDerivativeBits bounds the length of each coefficient of f*g'/g, for every factor g.
//
// That is the sum of f/(x-r) over the roots r of g. Its coefficient j is the sum
// of f[k]*r^(k-j-1) over k > j, and also minus that over k <= j. For any radius,
// the first form bounds the roots inside and the second those outside.
func logDerivativeBits(ctx context.Context, f *zpoly.Poly) []int {
	const unit = 16 // logarithms are in sixteenths of a bit
	n, reach := f.Degree(0), unit*(f.Bits()+1)
	bounds, exps, sizes := make([]int, n), []int(nil), []int64(nil)
	for c, e := range f.All() {
		exps, sizes = append(exps, e[0]), append(sizes, int64(unit*c.BitLen()))
	}
	for j := range bounds {
		abort.Poll(ctx)
		largest := func(logRadius int) (inside, outside int64) {
			inside, outside = math.MinInt64, math.MinInt64
			for i, k := range exps {
				size := sizes[i] + int64(logRadius)*int64(k-j-1)
				if k > j {
					inside = max(inside, size)
				} else {
					outside = max(outside, size)
				}
			}
			return inside, outside
		}
		balanced := sort.Search(2*reach, func(s int) bool {
			inside, outside := largest(s - reach)
			return inside >= outside
		})
		inside, outside := largest(balanced - reach)
		bounds[j] = int(max(inside, outside)/unit) + 1 + 2*bits.Len(uint(n))
	}
	return bounds
}
