package sparse

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A Problem is an unknown polynomial whose image at a point can be computed
// from the images of some inputs there. Its methods fail at unlucky points.
type Problem struct {
	Field   modular.Field
	Random  *rand.Rand
	Inputs  []Poly
	Degrees []int // bounds for the unknown, one for each variable
	Image   func(inputs [][]uint64) (modular.Poly, bool)
}

// walks starts a walk for each input.
func (pr Problem) walks(point []uint64) []*Walk {
	walks := make([]*Walk, len(pr.Inputs))
	for i, input := range pr.Inputs {
		walks[i] = input.Walk(pr.Field, point)
	}
	return walks
}

// images returns the next n images of the unknown, or nil.
func (pr Problem) images(ctx context.Context, walks []*Walk, n int) []modular.Poly {
	images, inputs := make([]modular.Poly, n), make([][]uint64, len(walks))
	for s := range images {
		abort.Poll(ctx)
		for i, w := range walks {
			inputs[i] = w.Next()
		}
		var ok bool
		if images[s], ok = pr.Image(inputs); !ok {
			return nil
		}
	}
	return images
}

// variants returns n images for each of count problems that differ from pr only
// in the coefficients of their inputs, or nil.
func (pr Problem) variants(ctx context.Context, point []uint64, count, n int, coeffs func(k, input int) []uint64) [][]modular.Poly {
	shared, all := pr.walks(point), make([][]modular.Poly, count)
	cost := len(pr.Inputs[0].Coeffs) + 100*pr.Inputs[0].Degree(0)
	abort.Each(count, count*n*cost > parallelWork, func() func(int) {
		return func(k int) {
			walks := make([]*Walk, len(shared))
			for i, w := range shared {
				walks[i] = w.from(coeffs(k, i))
			}
			all[k] = pr.images(ctx, walks, n)
		}
	})
	if slices.ContainsFunc(all, func(images []modular.Poly) bool { return images == nil }) {
		return nil
	}
	return all
}

// ByVariable interpolates one variable at a time (Zippel). A monomial that is
// absent at one random value of the last variable is taken to be absent at all,
// so each further value costs only a linear system. On dense polynomials this
// is about as fast as Brown's method.
func (pr Problem) ByVariable(ctx context.Context) (Poly, bool) {
	f, last := pr.Field, len(pr.Degrees)-1
	if last == 0 {
		images := pr.images(ctx, pr.walks([]uint64{1}), 1)
		if images == nil {
			return Poly{}, false
		}
		return FromDense(images[0]), true
	}
	checkNodes(ctx, pr.Degrees[last]+1)
	nodes := RandomPoint(f, pr.Random, pr.Degrees[last]+2)[1:]
	first := pr
	first.Degrees, first.Inputs = pr.Degrees[:last], make([]Poly, len(pr.Inputs))
	for i, input := range pr.Inputs {
		first.Inputs[i] = input.Collapse(f, nodes[0])
	}
	known, ok := first.ByVariable(ctx)
	if !ok {
		return Poly{}, false
	}
	values := make([][]uint64, len(known.Coeffs))
	if len(nodes) > 1 {
		point := RandomPoint(f, pr.Random, last)
		walks := first.variants(ctx, point, len(nodes)-1, known.Steps(), func(k, i int) []uint64 {
			return pr.Inputs[i].Collapse(f, nodes[k+1]).Coeffs
		})
		if walks == nil {
			return Poly{}, false
		}
		if values, ok = known.Solve(ctx, f, point, walks); !ok {
			return Poly{}, false
		}
	}
	matrix := Interpolation(ctx, f, nodes)
	for i, c := range known.Coeffs {
		abort.Poll(ctx)
		values[i] = Apply(f, matrix, append([]uint64{c}, values[i]...))
	}
	return known.Extend(values), true
}

// Like finds an unknown that has only the monomials of shape, such as its
// residue modulo another prime, by whichever way needs fewer evaluations.
func (pr Problem) Like(ctx context.Context, shape Poly) (Poly, bool) {
	last := len(pr.Degrees) - 1
	if last == 0 {
		return pr.ByVariable(ctx)
	}
	input, steps := pr.Inputs[0], shape.Steps()
	lastStage := len(input.Coeffs) + Poly{levels: shape.levels[:last]}.Steps()*len(input.levels[last-1].exp)
	if steps*len(input.Coeffs) > (pr.Degrees[last]+last)*lastStage {
		return pr.ByVariable(ctx)
	}
	point := RandomPoint(pr.Field, pr.Random, last+1)
	images := pr.images(ctx, pr.walks(point), steps)
	if images == nil {
		return Poly{}, false
	}
	coeffs, ok := shape.Solve(ctx, pr.Field, point, [][]modular.Poly{images})
	return Poly{shape.levels, slices.Concat(coeffs...)}, ok
}
