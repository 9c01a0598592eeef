package guess

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/poly"
)

// maxOrder is the highest order of a recurrence or differential equation that is tried.
const maxOrder = 40

// An ansatz asks for polynomials c such that the sum of c[j] times column j is zero.
type ansatz interface {
	// rows is the number of conditions that the terms give.
	rows() int
	// columns returns their first n entries, from the terms modulo a prime.
	columns(f modular.Field, terms []uint64, n int) []modular.Poly
	// times multiplies a column by the variable of the polynomials.
	times(f modular.Field, column []uint64) []uint64
	// leastDegree is approximate or interpolate.
	leastDegree(ctx context.Context, f modular.Field, columns []modular.Poly, most, n int) (fit, error)
	// holds checks every condition exactly.
	holds(c []*poly.Poly) bool
	// newest is the index of the last term in a condition.
	newest(row int) int
	width() int
	variable() string
}

// A linearSearch tries the equations of one kind, small ones first.
type linearSearch struct {
	terms       []*big.Rat
	spare, most int
}

// first returns the first ansatz that the terms confirm, with its polynomials and
// the number of spare terms; or nil.
func (s linearSearch) first(ctx context.Context, candidates []ansatz) (ansatz, []*poly.Poly, int, error) {
	f := fieldsFor(s.terms)[0]
	terms, _ := reduce(f, s.terms)
	for unknowns := firstUnknowns; ; unknowns *= 4 {
		for _, a := range candidates {
			size := min(unknowns, s.most, a.rows())
			if size < a.width() {
				continue
			}
			n, most := min(a.rows(), size+margin), size/a.width()-1
			found, err := a.leastDegree(ctx, f, a.columns(f, terms, n), most, n)
			if err != nil {
				return nil, nil, 0, err
			}
			spare := view{terms: s.terms}.spare(a.newest(found.unique), false)
			if found.degX > most || found.unique == 0 || spare < s.spare {
				continue
			}
			if c, err := s.solve(ctx, a, found.degX, n); c != nil || err != nil {
				return a, c, spare, err
			}
		}
		if unknowns >= min(s.most, len(s.terms)) {
			return nil, nil, 0, nil
		}
	}
}

// solve returns the one set of polynomials of that degree which meets the first n
// conditions, if it meets the others too.
func (s linearSearch) solve(ctx context.Context, a ansatz, degree, n int) (c []*poly.Poly, err error) {
	unknowns := a.width() * (degree + 1)
	image := func(f modular.Field) (modular.Image, error) {
		terms, ok := reduce(f, s.terms[:a.newest(n)])
		if !ok {
			return modular.Image{}, nil
		}
		m := modular.NewMatrix(n, unknowns)
		for j, column := range a.columns(f, terms, n) {
			for i := range degree + 1 {
				for row, entry := range column {
					m[row][j*(degree+1)+i] = entry
				}
				column = a.times(f, column)
			}
		}
		return kernelImage(ctx, f, m, unknowns)
	}
	var previous []*poly.Poly
	err = modular.Lift(ctx, image, func(_ []int, nums []*big.Int, _ *big.Int) (bool, error) {
		if len(nums) != unknowns {
			return true, nil
		}
		var proposed []*poly.Poly
		for coeffs := range slices.Chunk(nums, degree+1) {
			proposed = append(proposed, poly.FromInts(a.variable(), coeffs))
		}
		if a.holds(proposed) {
			c = proposed
		}
		// A proposal that more primes leave unchanged fails at a later term.
		settled := c != nil || slices.EqualFunc(proposed, previous, (*poly.Poly).Equal)
		previous = proposed
		return settled, nil
	})
	return c, err
}

// normalized divides polynomials by their common factor, and makes that at the
// given place begin with a positive term.
func normalized(ctx context.Context, c []*poly.Poly, positive int) ([]*poly.Poly, error) {
	common, err := polycoeff.GCD(ctx, c...)
	if err != nil {
		return nil, err
	}
	content := polycoeff.Content(c...)
	if lead, _ := c[positive].Primitive(); lead.Sign() < 0 {
		content.Neg(content)
	}
	result := make([]*poly.Poly, len(c))
	for i, p := range c {
		result[i], _ = p.Div(common.Scale(content))
	}
	return result, nil
}
