package system

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// Every polynomial in this file vanishes at the solution: resultants of such
// polynomials do, and a factor is dropped only if its shadow is not zero.

var errDegenerate = limit.Undecided("resultants do not separate the unknowns of these equations")

// Shadows are compared to so many terms at first, and at most.
const (
	firstLook = 24
	lastLook  = 768
)

// solveCore makes a generator for each symbol, or returns an image for it in
// terms of the generators.
func (s *solver) solveCore(ctx context.Context, symbols []string, equations []*poly.Poly) (map[string]*poly.Frac, error) {
	for i := range equations {
		var err error
		if equations[i], err = s.vanishingPart(ctx, equations[i]); err != nil {
			return nil, err
		}
	}
	type step struct {
		symbol string
		pivot  *poly.Poly
	}
	var steps []step
	for len(symbols) > 0 {
		symbol, i := lowestDegree(symbols, equations)
		if i < 0 {
			return nil, errDegenerate
		}
		pivot := equations[i]
		steps = append(steps, step{symbol, pivot})
		symbols = slices.DeleteFunc(slices.Clone(symbols), func(v string) bool { return v == symbol })
		var rest []*poly.Poly
		for _, p := range equations {
			if p.Equal(pivot) {
				continue
			}
			p, err := s.eliminate(ctx, p, pivot, symbol)
			if err != nil {
				return nil, err
			}
			rest = append(rest, p)
		}
		equations = rest
	}
	images := map[string]*poly.Frac{}
	for _, st := range slices.Backward(steps) {
		pivot, err := st.pivot.Frac().Subst(ctx, images)
		if err != nil {
			return nil, err
		}
		image, err := s.root(ctx, pivot.Num(), st.symbol)
		if err != nil {
			return nil, err
		}
		if !image.Num().Has(st.symbol) {
			images[st.symbol] = image
		}
	}
	return images, nil
}

// lowestDegree finds the symbol and the equation that are cheapest to eliminate.
func lowestDegree(symbols []string, equations []*poly.Poly) (symbol string, index int) {
	index = -1
	for _, v := range symbols {
		for i, p := range equations {
			if !p.Has(v) {
				continue
			}
			if index < 0 || cmp.Or(p.Degree(v)-equations[index].Degree(symbol), p.Len()-equations[index].Len()) < 0 {
				symbol, index = v, i
			}
		}
	}
	return symbol, index
}

// root solves p, a polynomial in the symbol and the generators. The result is
// the symbol itself if that had to become a new generator.
func (s *solver) root(ctx context.Context, p *poly.Poly, symbol string) (*poly.Frac, error) {
	for i := len(s.generators); ; i-- {
		if p.Degree(symbol) == 1 {
			_, lead := p.Lead(symbol).Primitive()
			zero, err := s.shadow.vanishes(ctx, lead, s.symbols, 4*firstLook)
			if err != nil {
				return nil, err
			}
			if !zero {
				return poly.NewFrac(ctx, p.Coeff(symbol, 0).Neg(), p.Lead(symbol))
			}
		}
		if i == 0 {
			break
		}
		var err error
		if p, err = s.eliminate(ctx, p, s.generators[i-1].relation, s.generators[i-1].symbol); err != nil {
			return nil, err
		}
	}
	if !p.Has(symbol) {
		return nil, errDegenerate
	}
	p, err := s.vanishingPart(ctx, p)
	if err != nil {
		return nil, err
	}
	series, err := newton.IrreducibleRoot(ctx, p, symbol, s.approximation(s.symbols[symbol]))
	if err != nil {
		return nil, err
	}
	for _, g := range s.generators {
		if g.series.Formula().Equal(series.Formula()) {
			return poly.Var(g.symbol).Frac(), nil
		}
	}
	s.generators = append(s.generators, generator{symbol, p, series})
	return poly.Var(symbol).Frac(), nil
}

// eliminate returns a nonzero consequence of p and the pivot without the symbol.
func (s *solver) eliminate(ctx context.Context, p, pivot *poly.Poly, symbol string) (*poly.Poly, error) {
	if !p.Has(symbol) {
		return p, nil
	}
	if resultantSize(p, pivot, symbol) > wordsPerDegree*float64(limit.Degree.Of(ctx)) {
		return nil, tooLarge("lead to too large a resultant")
	}
	r, err := resultant.Resultant(ctx, p, pivot, symbol)
	if err != nil {
		return nil, err
	}
	return s.vanishingPart(ctx, r)
}

// wordsPerDegree scales the limit on degrees to one on the size of a resultant.
const wordsPerDegree = 100

// resultantSize estimates the machine words in a dense resultant.
func resultantSize(p, q *poly.Poly, symbol string) float64 {
	vars := slices.Concat(p.Vars(), q.Vars())
	slices.Sort(vars)
	size := 1 + float64(p.Degree(symbol)*q.Bits()+q.Degree(symbol)*p.Bits())/64
	for _, v := range slices.Compact(vars) {
		if v != symbol {
			size *= 1 + float64(p.Degree(symbol)*q.Degree(v)+q.Degree(symbol)*p.Degree(v))
		}
	}
	return size
}

// vanishingPart returns an irreducible factor of p that vanishes at the
// solution: the only one left when the others have shown a nonzero shadow.
func (s *solver) vanishingPart(ctx context.Context, p *poly.Poly) (*poly.Poly, error) {
	if p.IsZero() {
		return nil, errDegenerate
	}
	factorization, err := poly.Factorize(ctx, p)
	if err != nil {
		return nil, err
	}
	factors := factorization.Factors
	for n := firstLook; len(factors) > 1 && n <= lastLook; n *= 2 {
		var kept []poly.Factor
		for _, f := range factors {
			zero, err := s.shadow.vanishes(ctx, f.Poly, s.symbols, n)
			if err != nil {
				return nil, err
			}
			if zero {
				kept = append(kept, f)
			}
		}
		factors = kept
	}
	if len(factors) != 1 {
		return nil, errDegenerate
	}
	return factors[0].Poly, nil
}
