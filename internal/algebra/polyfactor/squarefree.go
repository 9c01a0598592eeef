package polyfactor

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polygcd"
	"github.com/gfverify/gfverify/internal/algebra/zpoly"
)

// A Factor is a power of a normal polynomial: one that is primitive, is not
// constant, and has a positive first coefficient.
type Factor struct {
	Poly  *zpoly.Poly
	Power int
}

// Squarefree returns, for each multiplicity, the product of the irreducible
// factors of the normal polynomial f that have it.
func Squarefree(ctx context.Context, f *zpoly.Poly) []Factor {
	var merged []Factor
	for _, part := range squarefreeParts(ctx, f) {
		if i := slices.IndexFunc(merged, func(m Factor) bool { return m.Power == part.Power }); i >= 0 {
			merged[i].Poly = zpoly.CheckedMul(ctx, merged[i].Poly, part.Poly)
		} else {
			merged = append(merged, part)
		}
	}
	return merged
}

// squarefreeParts splits a normal polynomial into powers of coprime squarefree
// parts. Every irreducible factor of a part has all the variables of that part.
func squarefreeParts(ctx context.Context, f *zpoly.Poly) []Factor {
	var parts []Factor
	low := f.Valuations()
	for v, e := range low {
		if e > 0 {
			parts = append(parts, Factor{zpoly.Power(f.NumVars(), v, 1), e})
		}
	}
	for _, g := range splitContents(ctx, f.Deflate(low, make([]int, len(low))), 0) {
		parts = append(parts, yun(ctx, g)...)
	}
	return parts
}

// splitContents splits f into parts that are primitive in each of their
// variables, given that it is so in those before from.
func splitContents(ctx context.Context, f *zpoly.Poly, from int) []*zpoly.Poly {
	if f.IsConstant() {
		return nil
	}
	for v := from; v < f.NumVars(); v++ {
		if !f.Has(v) {
			continue
		}
		if content, rest := polygcd.Content(ctx, f, v); !content.IsOne() {
			return append(splitContents(ctx, content, v+1), splitContents(ctx, rest, v+1)...)
		}
	}
	return []*zpoly.Poly{f}
}

// yun is Yun's squarefree decomposition of a normal polynomial that is
// primitive in each of its variables. At step i, rest is the product of the
// factors g of multiplicity m >= i, and slope is the sum of (m-i) g' rest/g,
// which is divisible by just those with m = i.
func yun(ctx context.Context, f *zpoly.Poly) []Factor {
	v := lowestVariable(f)
	if f.Degree(v) == 1 {
		return []Factor{{f, 1}}
	}
	var parts []Factor
	_, rest, slope := polygcd.Cofactors(ctx, f, f.Diff(v))
	for power := 1; ; power++ {
		if slope = slope.Sub(rest.Diff(v)); slope.IsZero() {
			return append(parts, Factor{rest, power})
		}
		var part *zpoly.Poly
		if part, rest, slope = polygcd.Cofactors(ctx, rest, slope); !part.IsOne() {
			parts = append(parts, Factor{part, power})
		}
	}
}

// lowestVariable returns a variable of least positive degree.
func lowestVariable(f *zpoly.Poly) int {
	degrees, best := f.Degrees(), -1
	for v, d := range degrees {
		if d > 0 && (best < 0 || d < degrees[best]) {
			best = v
		}
	}
	return best
}
