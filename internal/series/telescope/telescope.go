// Package telescope searches for relations of creative telescoping: by Gosper's
// and Zeilberger's algorithms for a single hypergeometric sum, and with guessed
// denominators for multiple sums and for summands that hold other sequences.
//
// It only proposes. It works on formulas, and knows nothing of poles or
// boundaries; package summation turns a certificate into a proof.
//
// Errors travel by package abort.
package telescope

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/poly"
)

// A Certificate says, of a summand F in indices x and summation indices k, that
//
//	the sum over i of Coeffs[i](x) * F(x + i*Direction, k)
//
// is the sum over t of G(x, k + e_t) - G(x, k), where G is Antidifferences[t].
// Without ranges it is a plain recurrence.
type Certificate struct {
	Direction       polyhedron.Point
	Coeffs          []*poly.Poly
	Ranges          []piecewise.Range
	Antidifferences []piecewise.Form
}

// Order returns the number of steps from the first term to the last.
func (c *Certificate) Order() int { return len(c.Coeffs) - 1 }

// maxOrder bounds the search, beyond the dimension of the summand's module.
const maxOrder = 10

// Find returns a usable certificate of least order in one of the directions, or
// nil. The monomials of the summand must be of one class.
func Find(ctx context.Context, space *piecewise.Space, summand piecewise.Form, indices []string,
	directions []polyhedron.Point, usable func(*Certificate) bool,
) *Certificate {
	s := newSearch(ctx, space, summand, indices)
	type course struct {
		direction polyhedron.Point
		images    []vector
	}
	first := []vector{s.module.Coordinates(summand, polyhedron.Point{})}
	if c, _ := s.solve(first); c != nil && usable(c) {
		return c
	}
	var open []course
	for _, d := range directions {
		open = append(open, course{d, first})
	}
	for order := 1; order < maxOrder+len(s.module.Basis); order++ {
		var still []course
		for _, o := range open {
			abort.Poll(ctx)
			step := polyhedron.Point{}.Add(int64(order), o.direction)
			o.images = append(slices.Clip(o.images), s.module.Coordinates(summand, step))
			c, tooLarge := s.solve(o.images)
			if c != nil {
				if c.Direction = o.direction; usable(c) {
					return c
				}
			} else if !tooLarge {
				still = append(still, o)
			}
		}
		open = still
	}
	return nil
}

// A vector holds coordinates in the basis of the summand's module.
type vector = []*poly.Frac

type search struct {
	ctx    context.Context
	space  *piecewise.Space
	module piecewise.Module
	ranges []piecewise.Range
	ks     []string     // the summation indices
	shifts [][]vector   // shifts[t][j] is basis element j at k + e_t
	ratios []*poly.Frac // of the hypergeometric part, for each summation index
}

func newSearch(ctx context.Context, space *piecewise.Space, summand piecewise.Form, indices []string) *search {
	m := summand[0]
	names := piecewise.Names(indices, len(m.Ranges))
	s := &search{ctx: ctx, space: space, module: space.Module(m, names), ranges: m.Ranges, ks: names[len(indices):]}
	if len(s.module.Basis) > 1 {
		m.Calls = nil
	}
	hypergeometric := space.Module(m, names)
	for t := range s.ks {
		step := polyhedron.Var(len(indices) + t).Coeffs
		var shifted []vector
		for j := range s.module.Basis {
			shifted = append(shifted, s.module.Coordinates(s.module.Basis[j:j+1], step))
		}
		s.shifts = append(s.shifts, shifted)
		s.ratios = append(s.ratios, hypergeometric.Coordinates(hypergeometric.Basis, step)[0])
	}
	return s
}

// solve tries each shape of antidifference. It says if even the first has too many unknowns.
func (s *search) solve(images []vector) (c *Certificate, tooLarge bool) {
	for i, weights := range s.weights(images) {
		a, ok := s.newAnsatz(images, weights)
		if !ok {
			return nil, i == 0
		}
		if support := a.support(); support != nil {
			c = a.certificate(support)
			return c, c == nil
		}
	}
	return nil, false
}
