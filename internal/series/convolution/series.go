package convolution

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// maxEntry bounds the slopes and offsets of exponents, and the exponents at which a series is cut.
const maxEntry = 256

// marker is the variable whose power is the index of a sum. No user can write its name.
const marker = "t'"

// linear returns t as a polynomial of degree at most 1 in indices, with small integer coefficients.
func linear(t term.Term) *poly.Poly {
	p, ok := term.AsPoly(t)
	if !ok || term.HasParameter(p) {
		abort.Undecided("%s is not linear in the indices", t)
	}
	return small(p)
}

func small(p *poly.Poly) *poly.Poly {
	for t := range p.Terms() {
		if p.TotalDegree() > 1 || !t.Coeff.IsInt() || t.Coeff.Num().CmpAbs(big.NewInt(maxEntry)) > 0 {
			abort.Undecided("an exponent or a binomial is not linear in the exponents, with small integer coefficients")
		}
	}
	return p
}

func offsetOf(p *poly.Poly) int {
	return int(polycoeff.AtOrigin(p).Num().Int64())
}

func slopeOf(p *poly.Poly, v string) int { return offsetOf(p.Coeff(v, 1)) }

// table returns the series of an entry, in the variables of the relation once it has some.
func (r *relation) table(entry *term.Application) (*newton.Series, []string) {
	s, vars, signed, err := entry.Of.(extract.Generated).Series(r.ctx)
	if abort.If(err); signed > 0 {
		abort.Undecided("%s is not a coefficient of one series", entry)
	}
	if r.vars == nil || slices.Equal(vars, r.vars) {
		return s, vars
	}
	images := map[string]*newton.Series{}
	for i, v := range vars {
		images[v] = newton.FromPoly(poly.Var(r.vars[i]))
	}
	return abort.Must(s.Subst(r.ctx, images)), r.vars
}

// series returns one whose coefficients are the values of a piece, but for its box.
//
// Let S be the series of the entry, and e its exponents. The weight is written in e and the index k of the sum.
// Then the piece is the sum over e and k of S[e] * x^e * weight * t^k, where t is the monomial by which one step of
// k moves the exponents. There the variables stand for their exponents e, and the marker for k and for t.
func (r *relation) series(p piece) *newton.Series {
	s, outer, stride, shift := constant(1), map[string]*poly.Poly{}, poly.Int(1), constant(1)
	if p.entry != nil {
		s, _ = r.table(p.entry)
	}
	for i, v := range r.vars {
		x, rest := poly.Var(v), poly.Int(0)
		if p.entry != nil {
			rest = linear(p.entry.Args[i]).Sub(r.exponent(i))
		} else {
			s = abort.Must(s.Quo(r.ctx, newton.FromPoly(poly.Int(1).Sub(x.Pow(r.steps[i])))))
		}
		if slopeOf(rest, p.summed) > 0 {
			abort.Undecided("the exponents of %s move in opposite ways", p.entry)
		}
		outer[r.indices[r.places[i]]] = x.Sub(rest.Rename(map[string]string{p.summed: marker})).Scale(big.NewRat(1, int64(r.steps[i])))
		stride, shift = stride.Mul(x.Pow(-slopeOf(rest, p.summed))), r.times(shift, newton.FromPoly(x), -offsetOf(rest))
		r.pole = max(r.pole, offsetOf(rest))
	}
	if p.summed == "" {
		stride = nil
	} else {
		s, outer[p.summed] = r.withinSum(s, p), poly.Var(marker)
	}
	w := newWeight(len(r.vars))
	for _, f := range p.weights {
		r.include(w, f, outer)
	}
	result, account := r.weighted(w, s, stride)
	if result = r.times(result, shift, 1); !shift.Formula().Equal(poly.Int(1).Frac()) {
		account = fmt.Sprintf("(%s)*%s", shift, account)
	}
	r.lines = append(r.lines, fmt.Sprintf("%s in %s", r.written(p), account))
	return result
}

func (r *relation) written(p piece) term.Term {
	t := abort.Must(term.Mul(r.ctx, p.weights...))
	if p.entry != nil {
		t = abort.Must(term.Mul(r.ctx, t, p.entry))
	}
	if p.summed != "" {
		return term.NewSum(p.summed, term.Int(0), p.last, t)
	}
	return t
}

// times returns s * base^n.
func (r *relation) times(s, base *newton.Series, n int) *newton.Series {
	return abort.Must(s.Mul(r.ctx, abort.Must(base.Pow(r.ctx, n))))
}

// withinSum drops the terms of s that lie beyond the end of the sum, so that it needs no end.
func (r *relation) withinSum(s *newton.Series, p piece) *newton.Series {
	beyond, last := poly.Int(1), p.last
	if floor, ok := last.(*term.Floor); ok {
		beyond, last = poly.Int(0), floor.Arg
	}
	if end, ok := term.AsPoly(last); ok && (beyond.IsZero() || sequence.OverIntegers(last)) {
		for i, arg := range p.entry.Args {
			there := linear(arg).Subst(map[string]*poly.Poly{p.summed: end.Add(beyond)})
			if slopeOf(linear(arg), p.summed) < 0 && len(there.Vars()) == 0 {
				return r.from(s, r.vars[i], offsetOf(small(there))+offsetOf(beyond), 0)
			}
		}
	}
	abort.Undecided("the sum over %s does not end at a fixed exponent", p.entry)
	return nil
}

// from drops the terms of s whose exponent of v is below the first. No exponent is below -pole.
func (r *relation) from(s *newton.Series, v string, first, pole int) *newton.Series {
	if first+pole <= 0 {
		return s
	}
	if first > maxEntry {
		abort.Undecided("a range begins or ends too late")
	}
	monomial := poly.Int(1)
	for _, v := range r.vars {
		monomial = monomial.Mul(poly.Var(v))
	}
	s = r.times(s, newton.FromPoly(monomial), pole)
	for e, slice := range abort.Must(dfinite.Along(r.ctx, s, v, first+pole)) {
		s = abort.Must(s.Sub(r.ctx, r.times(slice, newton.FromPoly(poly.Var(v)), e)))
	}
	return r.times(s, newton.FromPoly(monomial), -pole)
}

// clipped keeps the terms of s that belong to a box.
func (r *relation) clipped(s *newton.Series, b box) *newton.Series {
	for i, v := range r.vars {
		within := b[r.places[i]]
		if s = r.from(s, v, within.low*r.steps[i], r.pole); within.high != endless {
			s = abort.Must(s.Sub(r.ctx, r.from(s, v, (within.high+1)*r.steps[i], r.pole)))
		}
	}
	return s
}
