package piecewise

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// shortRange is the greatest fixed length at which a sum is written out unasked.
const shortRange = 40

// A summand is the body of a sum, whose index is given as a form in the
// indices of the cell and a new one.
type summand struct {
	*term.Sum
	index Linear
}

func (s scope) sum(t *term.Sum) Form {
	k := polyhedron.Var(len(s.cell.Extend("").Vars) - 1)
	low, scale := s.bound(term.Neg(t.Low))
	r := Range{Low: polyhedron.Combine(scale, k, 1, low).Tight(), Endless: t.High == nil}
	if !r.Endless {
		high, scale := s.bound(t.High)
		r.High = polyhedron.Combine(-scale, k, 1, high).Tight()
	}
	return s.sumOf(s.over(r, summand{t, k}, nil))
}

// bound returns an upper bound as a linear form over a positive integer. Bounds
// round inward anyway, so a floor around one needs no residue classes.
func (s scope) bound(t term.Term) (Linear, int64) {
	if floor, ok := t.(*term.Floor); ok {
		t = floor.Arg
	}
	return s.linear(s.argument(t))
}

// over sums over one range, on which the known constraints hold. If the body
// has no single form there, the range is divided just as a cell would be.
func (s scope) over(r Range, body summand, known []Linear) Form {
	k := len(s.cell.Vars)
	inside := s
	inside.cell, inside.signs = s.cell.Extend(Names(s.cell.Vars, 1)[k]).With(r.Low).With(known...), map[Linear]bool{}
	fixed := false
	if !r.Endless {
		room := polyhedron.Eliminate(k, r.Low, r.High)
		if !s.holds(room) {
			return nil
		}
		if fixed = room.IsConst(); fixed && room.Const <= shortRange*r.Low.Coeffs[k]*-r.High.Coeffs[k] {
			return s.writeOut(r, body)
		}
		inside.cell = inside.cell.With(r.High)
	}
	f, split := inside.bind(body.Index, body.index).attempt(body.Body)
	switch {
	case split == nil:
		return s.wrap(f, r)
	case split.Obstacle == Value && split.Along.Last() == k && fixed:
		return s.writeOut(r, body)
	case split.Obstacle == Value && split.Along.Last() == k:
		// The range is short only where the cell is narrow.
		abort.If(&Split{Obstacle: Value, Along: polyhedron.Eliminate(k, r.Low, r.High)})
	case split.Along.Last() < k:
		abort.If(split)
	case split.Obstacle == Residue:
		for remainder := range split.Modulus {
			images := inside.cell.Residue(k, split.Modulus, remainder).Images
			part := Range{r.Low.Subst(images).Tight(), r.High.Subst(images).Tight(), r.Endless}
			f = append(f, s.over(part, summand{body.Sum, body.index.Subst(images)}, nil)...)
		}
		return f
	}
	for _, side := range []Linear{split.Along, split.Along.Not()} {
		f = append(f, s.over(s.narrow(r, side), body, append(slices.Clip(known), side))...)
	}
	return f
}

// narrow returns the part of a range that satisfies a further bound on its index.
func (s scope) narrow(r Range, bound Linear) Range {
	k := len(s.cell.Vars)
	switch {
	case bound.Coeffs[k] > 0:
		if s.holds(polyhedron.Eliminate(k, r.Low, bound.Neg())) {
			r.Low = bound
		}
	case r.Endless || s.holds(polyhedron.Eliminate(k, bound.Neg(), r.High)):
		r.High, r.Endless = bound, false
	}
	return r
}

// writeOut returns the terms of a sum whose range has a fixed length.
func (s scope) writeOut(r Range, body summand) (f Form) {
	k := len(s.cell.Vars)
	end := func(bound Linear) Linear {
		return s.integer(s.floor(End(bound, k, s.cell.Vars)).Frac())
	}
	first, last := end(r.Low).Neg(), end(r.High)
	for i := range last.Sub(first).Const + 1 {
		index := polyhedron.Combine(1, body.index, body.index.Coeffs[k], first.Plus(i).Sub(polyhedron.Var(k)))
		f = append(f, s.bind(body.Index, index).form(body.Body)...)
	}
	return f
}

// End solves a constraint on index k, which then says that k <= End or that -k <= End.
func End(bound Linear, k int, names []string) *poly.Poly {
	scale := bound.Coeffs[k]
	bound.Coeffs[k] = 0
	return Poly(bound, names).Scale(big.NewRat(1, max(scale, -scale)))
}

// wrap sums each monomial over the range.
func (s scope) wrap(f Form, r Range) Form {
	for i, m := range f {
		f[i].Ranges = append([]Range{r}, m.Ranges...)
		if len(m.Ranges) > 0 && (r.Endless || m.Ranges[0].Endless) {
			abort.Undecided("a sum without end is part of a multiple sum")
		}
		if r.Endless && !s.converges(f[i], s.cell) {
			abort.Undecided("it is not known that %s converges", s.Term(f[i:i+1], s.cell.Vars))
		}
	}
	return f
}
