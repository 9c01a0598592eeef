package polyfactor

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/algebra/polygcd"
	"github.com/gfverify/gfverify/internal/algebra/sparse"
	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// splitMultivariate returns the irreducible factors of a normal squarefree
// polynomial, each of which has all of its variables.
//
// Setting all but variable 0 to integers, without lowering the degree, gives an
// image with at least as many irreducible factors. So any factoring into that
// many is complete. By Hilbert's irreducibility theorem most points give no
// more, and then the factors of the image lift; otherwise it tries a point from
// a wider range.
func splitMultivariate(ctx context.Context, f *zpoly.Poly) []*zpoly.Poly {
	primes, stop := iter.Pull(modular.Primes())
	defer stop()
	m := multilift{ctx: ctx, f: f, random: rand.New(rand.NewPCG(1, 1)), point: make([]int64, f.NumVars())}
	fewest := f.Degree(0)
	for reach := int64(64); ; reach = min(4*reach, 1<<60) {
		for v := 1; v < len(m.point); v++ {
			m.point[v] = m.random.Int64N(2*reach) - reach
		}
		image := m.image()
		if image.Degree(0) < f.Degree(0) || image.Valuation(0) > 0 {
			continue
		}
		if g, _, _ := polygcd.Cofactors(ctx, image, image.Diff(0)); !g.IsOne() {
			continue
		}
		switch m.starts = splitUnivariate(ctx, image, subsetCutoff); {
		case len(m.starts) == 1:
			return []*zpoly.Poly{f}
		case len(m.starts) <= fewest:
			if factors := m.overIntegers(primes); factors != nil {
				return factors
			}
			fewest = len(m.starts)
		}
	}
}

// A multilift lifts the factors of f at one point.
type multilift struct {
	ctx    context.Context
	f      *zpoly.Poly
	random *rand.Rand
	point  []int64       // values for the variables from 1 on
	starts []*zpoly.Poly // the irreducible factors there
}

func (m *multilift) image() *zpoly.Poly {
	values := []*zpoly.Poly{zpoly.Power(1, 0, 1)}
	for _, x := range m.point[1:] {
		values = append(values, zpoly.Constant(1, integer.New(x)))
	}
	image, _ := zpoly.SubstTerms(m.ctx, m.f, 1, values, slices.Repeat([]integer.Int{integer.One()}, len(values)))
	return normal(image)
}

// overIntegers lifts modulo primes until the product of the factors is f, or fails with nil.
// Each is scaled to have the first coefficient of f, a multiple of its own.
func (m *multilift) overIntegers(primes func() (modular.Field, bool)) []*zpoly.Poly {
	maxBits := m.f.Bits() + 3*modular.PrimeBits // with the degrees, Mignotte's bound and a margin
	for _, d := range m.f.Degrees() {
		maxBits += d
	}
	lifts := make([]sparse.Lift, len(m.starts))
	for lifts[0].Bits() <= maxBits {
		field, _ := primes()
		residues := m.modulo(field)
		if residues == nil {
			return nil
		}
		var factors []*zpoly.Poly
		for i, residue := range residues {
			field.Scale(residue.Coeffs, field.Mul(m.f.Coeff(0).Residue(field.P), field.Inv(residue.Coeffs[0])))
			if lifts[i].Add(field, residue); lifts[i].Plausible() && lifts[i].Poly.Degree(0) > 0 {
				factors = append(factors, normal(lifts[i].Poly))
			}
		}
		mul := func(a, b *zpoly.Poly) *zpoly.Poly { return zpoly.Mul(m.ctx, a, b) }
		if len(factors) == len(lifts) && product(factors, mul).Equal(m.f) {
			return factors
		}
	}
	return nil
}

// modulo returns the factors modulo a prime, each up to a scalar, or nil.
func (m *multilift) modulo(field modular.Field) []sparse.Poly {
	last := len(m.point) - 1
	stages := make([]sparse.Poly, last+1) // f with the variables after each set to the point
	stages[last] = sparse.Reduce(field, m.f)
	for v := last; v > 1; v-- {
		stages[v-1] = stages[v].Collapse(field, field.Int(m.point[v]))
	}
	factors := make([]sparse.Poly, len(m.starts))
	for i, start := range m.starts {
		factors[i] = sparse.Reduce(field, start)
	}
	for v := 1; v <= last && factors != nil; v++ {
		factors = m.addVariable(field, stages[v], factors, v)
	}
	return factors
}

// addVariable lifts the factors to those of f, which has one more variable, v.
// It lifts in variables 0 and v along a walk in those between, and takes the
// monomials in these to be the ones already seen (Chen and Monagan).
func (m *multilift) addVariable(field modular.Field, f sparse.Poly, factors []sparse.Poly, v int) []sparse.Poly {
	ratios, steps := sparse.RandomPoint(field, m.random, v), 0
	walks := []*sparse.Walk{f.WalkPlane(field, ratios)}
	for _, g := range factors {
		walks, steps = append(walks, g.Walk(field, ratios)), max(steps, g.Steps())
	}
	cells := float64(f.Degree(0)+1) * float64(f.Degree(v)+1)
	abort.If(limit.CheckBits(m.ctx, 64*cells*float64(2*len(factors)+steps), "factoring this polynomial"))
	plane := newPlane(m.ctx, field, f.Degree(0), f.Degree(v), field.Int(m.point[v]))

	lifted := make([][]bivariate, steps)
	var walking sync.Mutex
	next := 0
	abort.Each(steps, float64(steps)*cells > parallelCells, func() func(int) {
		return func(int) {
			walking.Lock()
			step, images := next, make([][]uint64, len(walks))
			for i, w := range walks {
				images[i] = w.Next()
			}
			next++
			walking.Unlock()
			lifted[step] = plane.lift(images[0], images[1:])
		}
	})

	extended := make([]sparse.Poly, len(factors))
	for i, g := range factors {
		var byPower [][]modular.Poly // of v, then by step
		for step, all := range lifted {
			if all == nil || step > 0 && len(all[i]) != len(byPower) {
				return nil
			}
			for k, coeff := range all[i] {
				if step == 0 {
					byPower = append(byPower, nil)
				}
				byPower[k] = append(byPower[k], coeff)
			}
		}
		coeffs, ok := g.Solve(m.ctx, field, ratios, byPower)
		if !ok {
			return nil
		}
		extended[i] = g.Extend(coeffs)
	}
	return extended
}

// parallelCells is the number of coefficients in the images of one stage from which threads pay.
const parallelCells = 1000
