package zpoly

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// SubstTerms replaces each variable v of p by nums[v] / dens[v], where nums[v]
// has at most one term in the given number of variables. It returns the result
// over a common denominator, or gives up if that may be over the limits.
func SubstTerms(ctx context.Context, p *Poly, vars int, nums []*Poly, dens []integer.Int) (*Poly, integer.Int) {
	const what = "this substitution"
	for v, num := range nums {
		if num.IsZero() {
			p = p.CoeffOf(v, 0)
		}
	}
	if p.IsZero() {
		return Zero(vars), integer.One()
	}
	degrees, reach, growth := p.Degrees(), make([]int, vars), 0.0
	images := make([][]int, len(nums))
	for v, num := range nums {
		if degrees[v] == 0 {
			continue
		}
		images[v] = num.Degrees()
		growth += float64(degrees[v]) * max(num.coeffs[0].Log2(), dens[v].Log2())
		for w, e := range images[v] {
			checkExponent(float64(reach[w])+float64(e)*float64(degrees[v]), what)
			reach[w] += e * degrees[v]
		}
	}
	terms := float64(p.Len())
	if vars == 0 {
		terms = 1
	}
	abort.If(limit.CheckBits(ctx, (terms+workspace)*growth, what))
	if vars == 0 {
		return Constant(0, p.evaluate(ctx, 0, degrees, nums, dens)), commonDenominator(dens, degrees)
	}

	factors := make([]map[int]integer.Int, len(nums)) // what each power of each variable contributes
	b, image := NewBuilder(vars, largest(reach), p.Len()), make([]int, vars)
	var sum integer.Sum // of neighbouring terms with the same image
	var scratch integer.Scratch
	next := make([]int, vars)
	for c, exps := range p.All() {
		clear(next)
		scale := integer.One()
		for v, e := range exps {
			for w, k := range images[v] {
				next[w] += e * k
			}
			if degrees[v] == 0 || nums[v].coeffs[0].IsOne() && dens[v].IsOne() {
				continue
			}
			factor, known := factors[v][e]
			if !known {
				abort.Poll(ctx)
				if factors[v] == nil {
					factors[v] = map[int]integer.Int{}
				}
				factor = nums[v].coeffs[0].Pow(e).Mul(dens[v].Pow(degrees[v] - e))
				factors[v][e] = factor
			}
			scale = scale.Mul(factor)
		}
		if !slices.Equal(next, image) {
			b.Add(sum.Drain(&scratch), image)
			copy(image, next)
		}
		sum.AddMul(c, scale, &scratch)
	}
	b.Add(sum.Drain(&scratch), image)
	return b.Poly(), commonDenominator(dens, degrees)
}

func commonDenominator(dens []integer.Int, degrees []int) integer.Int {
	den := integer.One()
	for v, d := range dens {
		den = den.Mul(d.Pow(degrees[v]))
	}
	return den
}

// evaluate is SubstTerms for constant values and terms that agree before variable v.
func (p *Poly) evaluate(ctx context.Context, v int, degrees []int, nums []*Poly, dens []integer.Int) integer.Int {
	for v < p.vars && degrees[v] == 0 {
		v++
	}
	if v == p.vars {
		return p.coeffs[0]
	}
	var starts []int // of the runs of terms with one exponent of v
	for i := range p.coeffs {
		if i == 0 || p.Exp(i, v) != p.Exp(i-1, v) {
			starts = append(starts, i)
		}
	}
	starts = append(starts, p.Len())
	num, den := nums[v].coeffs[0], dens[v]
	// sum adds c * num^(e-low) * den^(high-e) over the runs from i up to j. It
	// halves the list, so that large numbers meet others of their own size.
	var sum func(i, j, low, high int) integer.Int
	sum = func(i, j, low, high int) integer.Int {
		abort.Poll(ctx)
		if j-i == 1 {
			e, c := p.Exp(starts[i], v), p.slice(starts[i], starts[j]).evaluate(ctx, v+1, degrees, nums, dens)
			return c.Mul(num.Pow(e - low)).Mul(den.Pow(high - e))
		}
		mid := (i + j) / 2
		e := p.Exp(starts[mid], v)
		return sum(i, mid, e, high).Mul(num.Pow(e - low)).Add(sum(mid, j, low, e).Mul(den.Pow(high - e)))
	}
	return sum(0, len(starts)-1, 0, degrees[v])
}
