package zpoly

import (
	"context"
	"math"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A method is a way to multiply.
type method int

const (
	cheapest    method = iota
	byPairs            // list all products of terms and sort them
	byHash             // add them up in a hash table
	byArray            // add them up in an array of all monomials
	byKronecker        // multiply two large integers
)

const (
	// pairsCutoff is the most pairs of terms for which planning costs more than it saves.
	pairsCutoff = 40
	// parallelCost is the estimate in nanoseconds from which threads pay.
	parallelCost = 4e5
)

// A window is the exponents of variable 0 that are wanted in a product: from up to below.
type window struct {
	from, below int
	graded      bool // no other exponent exceeds that of variable 0
}

var everything = window{below: math.MaxInt}

// Mul returns a * b.
func Mul(ctx context.Context, a, b *Poly) *Poly { return multiply(ctx, a, b, everything, cheapest) }

// multiply returns the terms of a * b in the window.
func multiply(ctx context.Context, a, b *Poly, w window, how method) *Poly {
	if w != everything && !a.IsZero() && !b.IsZero() {
		a, b = w.usable(a, b), w.usable(b, a)
	}
	if a.Len() > b.Len() {
		a, b = b, a
	}
	if a.IsZero() || w.from >= w.below {
		return Zero(a.vars)
	}
	a, b = alignedForProduct(a, b)
	if how == cheapest && (a.Len() == 1 || a.Len()*b.Len() <= pairsCutoff) {
		how = byPairs
	}
	if how == byPairs {
		return w.cut(mulPairs(ctx, a, b))
	}
	p := newProduct(a, b, w)
	if how == cheapest {
		how = p.choose()
	}
	switch how {
	case byArray:
		return p.byArray(ctx)
	case byKronecker:
		return p.byKronecker(ctx)
	}
	return mulHash(ctx, a, b, w, p.hashCost() > parallelCost)
}

// usable returns the terms of a that can reach the window when multiplied by b.
func (w window) usable(a, b *Poly) *Poly {
	return window{from: w.from - b.Degree(0), below: w.below - b.Exp(b.Len()-1, 0)}.cut(a)
}

// cut returns the terms of p in the window.
func (w window) cut(p *Poly) *Poly {
	if w == everything {
		return p
	}
	first := p.firstBelow(w.below)
	return p.slice(first, max(first, p.firstBelow(w.from)))
}

// mulPairs lists the product of each pair of terms, and sorts the list.
func mulPairs(ctx context.Context, a, b *Poly) *Poly {
	p := reserve(a.layout, a.Len()*b.Len())
	for i, c := range a.coeffs {
		_, small := c.Small()
		for j, d := range b.coeffs {
			if !small {
				abort.Poll(ctx)
			}
			p.coeffs = append(p.coeffs, c.Mul(d))
			for k, w := range a.monomial(i) {
				p.packed = append(p.packed, w+b.packed[j*b.words+k])
			}
		}
	}
	if a.Len() == 1 {
		return p
	}
	return p.sorted()
}

// gradedCutoff is the most pairs of terms for which a change of coordinates
// costs more than computing terms and dropping them.
const gradedCutoff = 400

// MulTrunc returns the terms of a * b of total degree below n.
func MulTrunc(ctx context.Context, a, b *Poly, n int) *Poly {
	if a.vars == 1 {
		return multiply(ctx, a, b, window{below: max(0, n)}, cheapest)
	}
	lowA, highA := a.TotalDegrees()
	lowB, highB := b.TotalDegrees()
	switch {
	case a.IsZero() || b.IsZero() || n <= lowA+lowB:
		return Zero(a.vars)
	case highA+highB < n:
		return Mul(ctx, a, b)
	}
	a, b = a.Truncate(n-lowB), b.Truncate(n-lowA)
	if a.Len()*b.Len() <= gradedCutoff {
		return Mul(ctx, a, b).Truncate(n)
	}
	return mulGraded(ctx, a, b, n, cheapest)
}

// mulGraded truncates by making the total degree the exponent of variable 0. It
// takes the place of the variable with the most exponents, which it determines.
func mulGraded(ctx context.Context, a, b *Poly, n int, how method) *Poly {
	ga, gb := a.Grid(), b.Grid()
	dropped, most := 0, 0
	for v := range a.vars {
		if _, count := jointSteps(ga, gb, v); count > most {
			dropped, most = v, count
		}
	}
	grade := func(p *Poly) *Poly {
		return p.MapExps(2*n, func(exps []int) {
			degree := total(exps)
			exps[dropped] = exps[0]
			exps[0] = degree
		})
	}
	return multiply(ctx, grade(a), grade(b), window{below: n, graded: true}, how).MapExps(n, func(exps []int) {
		rest := exps[0] - total(exps[1:])
		exps[0] = exps[dropped]
		exps[dropped] = rest
	})
}
