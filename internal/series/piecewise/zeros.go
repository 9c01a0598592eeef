package piecewise

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// Zeros returns linear forms such that, on the cell, the nonzero polynomial p
// can vanish only where one of them does. Parameters stay symbolic. In general
// that is undecidable, so ok may be false.
func (s *Space) Zeros(p *poly.Poly, cell polyhedron.Cell) (zeros []Linear, ok bool) {
	indices := slices.DeleteFunc(p.Vars(), func(v string) bool { return !term.IsIndex(v) })
	if len(indices) == 0 {
		return nil, true
	}
	if len(indices) == 1 && p.TotalDegree() > 1 {
		for _, root := range abort.Must(ore.IntegerRoots(s.ctx, p, indices[0])) {
			zeros = append(zeros, polyhedron.Var(slices.Index(cell.Vars, indices[0])).Plus(int64(-root)))
		}
		return zeros, true
	}
	for _, f := range s.Factors(p) {
		more, ok := s.zerosOfIrreducible(f.Poly, cell)
		if !ok {
			return nil, false
		}
		zeros = append(zeros, more...)
	}
	return zeros, true
}

func (s *Space) zerosOfIrreducible(p *poly.Poly, cell polyhedron.Cell) (zeros []Linear, ok bool) {
	vars := p.Vars()
	if i := slices.IndexFunc(vars, func(v string) bool { return !term.IsIndex(v) }); i >= 0 {
		// Every coefficient of the parameter must vanish, so any one will do.
		for _, c := range p.Coeffs(vars[i]) {
			if c.IsZero() {
				continue
			}
			if found, known := s.Zeros(c, cell); known && (!ok || len(found) < len(zeros)) {
				zeros, ok = found, true
			}
		}
		return zeros, ok
	}
	if f, _, ok := AsLinear(p, cell.Vars); ok {
		return []Linear{f}, true
	}
	if len(vars) == 1 { // irreducible and not linear, so without a rational root
		return nil, true
	}
	// Failing the cell itself, all but a margin of it may do.
	for _, margin := range []int64{0, 1, 4} {
		inner := cell
		zeros = nil
		for _, f := range cell.Constraints {
			inner = inner.With(f.Plus(-margin))
			for i := range margin {
				zeros = append(zeros, f.Plus(-i))
			}
		}
		if s.definite(p, inner, nil) {
			return zeros, true
		}
	}
	return nil, false
}

// definite reports whether p is shown to keep a strict sign on the cell. From
// the last index to the first, each is replaced by its distance from a bound,
// which is not negative, or else is left with either sign. It is enough that
// all terms then have the sign of the constant one.
func (s *Space) definite(p *poly.Poly, cell polyhedron.Cell, distances []string) bool {
	s.spend(p.Len())
	if len(cell.Vars) == 0 {
		c := polycoeff.AtOrigin(p)
		vars := p.Vars()
		for t := range p.Terms() {
			for i, e := range t.Exps {
				if t.Coeff.Sign() != c.Sign() || e%2 == 1 && !slices.Contains(distances, vars[i]) {
					return false
				}
			}
		}
		return c.Sign() != 0
	}
	k, shadow := len(cell.Vars)-1, cell.Shadow()
	distance := fmt.Sprint("distance", k)
	for _, f := range cell.Constraints {
		if f.Coeffs[k] != 0 && p.Has(cell.Vars[k]) {
			index := poly.Var(distance).Sub(End(f, k, cell.Vars)).Scale(big.NewRat(min(max(f.Coeffs[k], -1), 1), 1))
			if s.definite(p.Subst(map[string]*poly.Poly{cell.Vars[k]: index}), shadow, append(distances, distance)) {
				return true
			}
		}
	}
	return s.definite(p, shadow, distances)
}
