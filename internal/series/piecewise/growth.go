package piecewise

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// converges reports whether the sum of m over its one endless range is shown to converge throughout the cell.
func (s *Space) converges(m Monomial, cell polyhedron.Cell) bool {
	k := len(cell.Vars)
	// The ratio of a hypergeometric term is rational, so its size is monotone in
	// the end, and by Leibniz's test it is enough that an alternating one dies out.
	alternates := false
	if base := m.Bases[k]; base != nil {
		content, _ := base.Num().Primitive()
		alternates = content.Sign() < 0
	}
	for _, g := range m.Gammas {
		if slope := g.Count.Coeffs[k]; slope < 0 && slope*int64(g.Power)%2 != 0 {
			alternates = !alternates
		}
	}
	if alternates {
		return s.DiesOut(m, cell)
	}
	return s.isBelow(m, cell, -1)
}

// DiesOut reports whether the summand of m is shown to tend to 0, at each point
// of the cell, as the index that follows those of the cell grows.
func (s *Space) DiesOut(m Monomial, cell polyhedron.Cell) bool { return s.isBelow(m, cell, 0) }

// isBelow reports whether the summand is O(k^e) for some e < bound.
//
// By Stirling's formula, and by reflection where a < 0, the size of Gamma(a*k + b)
// is of the order of k!^a |a|^(a*k) k^(b - 1/2 - a/2).
func (s *Space) isBelow(m Monomial, cell polyhedron.Cell, bound int64) bool {
	k, names := len(cell.Vars), Names(cell.Vars, 1)
	// Parameters have no size, so they may only scale the summand.
	if slices.ContainsFunc(s.Factors(m.Coeff.Den()), func(f poly.Factor) bool {
		return f.Poly.Has(names[k]) && term.HasParameter(f.Poly)
	}) {
		return false
	}
	ratio, factorials := fracInt(1), int64(0)
	if m.Bases[k] != nil {
		ratio = m.Bases[k]
	}
	exponent := poly.Int(int64(m.Coeff.Num().Degree(names[k]) - m.Coeff.Den().Degree(names[k])))
	for _, g := range m.Gammas {
		if a := g.Count.Coeffs[k]; a != 0 {
			if len(g.Start.Vars()) > 0 {
				return false
			}
			factorials += a * int64(g.Power)
			ratio = s.mul(ratio, s.pow(fracInt(a), a*int64(g.Power)))
			g.Count.Coeffs[k] = 0
			b := poly.Sum(Poly(g.Count, names), g.Start.Num(), poly.Const(big.NewRat(-1, 2)))
			exponent = exponent.Add(b.Scale(big.NewRat(int64(g.Power), 1)))
		}
	}
	if len(ratio.Vars()) > 0 {
		return false
	}
	r, _ := ratio.Num().Constant()
	rate, hasCalls := number.Rat(r), false
	for _, c := range m.Calls {
		a := c.At.Coeffs[k]
		if d := c.Of.Increment; a != 0 && d != nil && !term.HasParameter(d.Num()) && !term.HasParameter(d.Den()) {
			// The partial sums have one degree more, or grow no faster than a logarithm.
			exponent = exponent.Add(poly.Int(int64(max(0, d.Num().Degree(c.Of.Index)-d.Den().Degree(c.Of.Index)+1))))
		} else if a != 0 {
			growth, ok := s.growth(c.Of)
			if !ok || a < 0 && c.Of.Base == nil {
				return false
			}
			rate, hasCalls = abort.Must(rate.Mul(s.ctx, abort.Must(growth.Pow(s.ctx, big.NewRat(a, 1))))), true
		}
	}
	if factorials != 0 {
		return factorials < 0
	}
	if side := abort.Must(rate.CmpAbs(s.ctx, number.Int(1))); side != 0 || hasCalls {
		return side < 0
	}
	excess, _, _ := AsLinear(exponent.Sub(poly.Int(bound)), names)
	return s.leadNeverVanishes(m, cell) && cell.Implies(excess.Not())
}

// leadNeverVanishes reports whether the denominator has the same degree in the endless index throughout the cell.
func (s *Space) leadNeverVanishes(m Monomial, cell polyhedron.Cell) bool {
	zeros, ok := s.Zeros(m.Coeff.Den().Lead(Names(cell.Vars, 1)[len(cell.Vars)]), cell)
	return ok && !slices.ContainsFunc(zeros, func(f Linear) bool { return !cell.With(f, f.Neg()).IsEmpty() })
}

// growth returns a number whose size, plus any margin, bounds the growth of the
// sequence. If no coefficient outgrows the last, the companion matrices have a
// limit, and its largest eigenvalue is such a number.
func (s *Space) growth(r *Rule) (_ *number.Number, ok bool) {
	if r.Increment != nil { // with a parameter
		return nil, false
	}
	if r.Base != nil {
		return r.Base, true
	}
	degree := r.Coeffs[len(r.Coeffs)-1].Degree(r.Index)
	limits := make([]*poly.Poly, len(r.Coeffs))
	for i, c := range r.Coeffs {
		if c.Degree(r.Index) > degree || slices.ContainsFunc(c.Vars(), func(v string) bool { return v != r.Index }) {
			return nil, false
		}
		limits[i] = c.Coeff(r.Index, degree)
	}
	roots := abort.Must(number.Roots(s.ctx, poly.FromCoeffs("x", limits)))
	return roots[len(roots)-1], true
}
