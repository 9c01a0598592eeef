package resultant

import (
	"context"
	"math"
	"math/big"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// An interpolation computes a resultant over Z from its values on a grid, modulo
// enough primes. The exponents and the coefficients are bounded in advance, and
// the Sylvester determinant is taken at its full size even where a leading
// coefficient vanishes, so no point or prime is unlucky and nothing is guessed.
type interpolation struct {
	p, q    []term
	vars    []string
	lows    []int // the monomial with these exponents divides the resultant
	grid    grid  // holds the exponents of the quotient
	implied int   // for a homogeneous resultant the variable that is set to 1, else -1
	points  float64
	primes  float64
}

// maxWeight keeps the products in the exponent bounds from overflowing.
const maxWeight = 1 << 30

// newInterpolation needs integer coefficients and nonzero constant terms.
func newInterpolation(p, q coeffs) *interpolation {
	vars := variables(p, q)
	if len(vars) == 0 {
		vars = []string{"x"} // a grid of one point
	}
	in := &interpolation{p: p.terms(vars), q: q.terms(vars), vars: vars, implied: -1, points: math.Inf(1)}
	in.primes = math.Floor((coefficientBits(in.p, in.q)+1)/modular.PrimeBits) + 1
	for _, c := range slices.Concat(p, q) {
		if c.TotalDegree() > maxWeight/(len(p)+len(q)) {
			return in
		}
	}
	bounds := func(weight func(exps []int) int) (low, high int) {
		return -weightBound(in.p, in.q, func(exps []int) int { return -weight(exps) }), weightBound(in.p, in.q, weight)
	}
	for axis := range vars {
		low, high := bounds(func(exps []int) int { return exps[axis] })
		in.lows, in.grid.spans = append(in.lows, low), append(in.grid.spans, high-low)
	}
	low, high := bounds(total)
	in.grid.total = high - total(in.lows)
	if low == high {
		in.implied = slices.Index(in.grid.spans, slices.Max(in.grid.spans))
		in.grid.spans[in.implied] = 0
	}
	in.points = in.grid.size()
	return in
}

// cost estimates the work in nanoseconds.
func (in *interpolation) cost() float64 {
	m, n := float64(degreeOf(in.p)), float64(degreeOf(in.q))
	terms := float64(len(in.p) + len(in.q))
	perPoint := 100 + 2*m*n + 30*(m+n) + min(terms, 10*(m+n)) + 4*in.primes
	for _, span := range in.grid.spans {
		perPoint += 30 + min(float64(span), 400)
	}
	return in.primes * (in.points*perPoint + terms*(5+4*in.primes/(m+n)) + 15_000)
}

func (in *interpolation) checkSize(ctx context.Context) error {
	if in.points > math.MaxInt32 {
		return limit.Undecided("this resultant has too many possible terms to interpolate")
	}
	return limit.CheckBits(ctx, in.points*(64*in.primes+float64(256+32*len(in.vars))), "this resultant")
}

func (in *interpolation) run(ctx context.Context) (*poly.Poly, error) {
	stagesP, stagesQ := newStages(in.p, len(in.vars)), newStages(in.q, len(in.vars))
	axes := make([]lines, len(in.vars))
	for axis := range axes {
		axes[axis] = in.grid.lines(axis)
	}
	var crt modular.CRT
	var lock sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	left := in.primes
	for f := range modular.Primes() {
		group.Go(func() error {
			residues, err := in.modulo(ctx, f, stagesP, stagesQ, axes)
			if err == nil {
				lock.Lock()
				defer lock.Unlock()
				crt.Add(f, residues)
			}
			return err
		})
		if left--; left == 0 || ctx.Err() != nil {
			break
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return in.assemble(crt.Ints()), nil
}

// modulo returns the coefficients of the resultant modulo one prime, in grid order.
func (in *interpolation) modulo(ctx context.Context, f modular.Field, stagesP, stagesQ []stage, axes []lines) ([]uint64, error) {
	bases := make([]*modular.Geometric, len(axes))
	for axis, span := range in.grid.spans {
		// Any ratios do; unrelated ones rarely meet the slower degenerate cases.
		bases[axis] = f.NewGeometric(0x9e3779b97f4a7c15*uint64(axis+1), span+1)
	}
	values, err := in.values(ctx, f, newWalkers(f, in.p, stagesP, bases), newWalkers(f, in.q, stagesQ, bases), bases)
	// Divided differences along every axis must come before any conversion to
	// powers: only in the Newton basis is a short line a part of a full one.
	for _, step := range []func(*modular.Geometric, []uint64){(*modular.Geometric).ToNewton, (*modular.Geometric).ToPowers} {
		for axis := 0; axis < len(axes) && err == nil; axis++ {
			err = axes[axis].transform(values, func(line []uint64) error {
				step(bases[axis], line)
				return ctx.Err()
			})
		}
	}
	return values, err
}

// values returns the resultant over its known monomial factor at every point.
func (in *interpolation) values(ctx context.Context, f modular.Field, p, q []walker, bases []*modular.Geometric) ([]uint64, error) {
	nums, dens := make([]uint64, 0, int(in.points)), make([]uint64, 0, int(in.points))
	steps := make([]uint64, len(bases))
	for axis, low := range in.lows {
		steps[axis] = f.Pow(bases[axis].Ratio, uint64(low))
	}
	var walk func(axis, room int, monomial uint64) error
	walk = func(axis, room int, monomial uint64) error {
		if axis == len(bases) {
			num, den := f.Sylvester(p[axis-1].output, q[axis-1].output)
			nums, dens = append(nums, num), append(dens, f.Mul(den, monomial))
			return ctx.Err()
		}
		for k := range min(room, in.grid.spans[axis]) + 1 {
			p[axis].evaluate(k)
			q[axis].evaluate(k)
			if err := walk(axis+1, room-k, monomial); err != nil {
				return err
			}
			monomial = f.Mul(monomial, steps[axis])
		}
		return nil
	}
	err := walk(0, in.grid.total, 1)
	f.InvAll(dens)
	for i, inverse := range dens {
		nums[i] = f.Mul(nums[i], inverse)
	}
	return nums, err
}

func (in *interpolation) assemble(coeffs []*big.Int) *poly.Poly {
	var terms []poly.Term
	in.grid.each(func(index int, point []int) {
		if coeffs[index].Sign() == 0 {
			return
		}
		exps := slices.Clone(in.lows)
		for axis, e := range point {
			exps[axis] += e
		}
		if in.implied >= 0 {
			exps[in.implied] += in.grid.total - total(point)
		}
		terms = append(terms, poly.Term{Coeff: new(big.Rat).SetInt(coeffs[index]), Exps: exps})
	})
	return poly.FromTerms(in.vars, terms)
}
