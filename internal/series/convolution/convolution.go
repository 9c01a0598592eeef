// Package convolution proves linear relations between the coefficients of series in several variables, where
// those may stand inside sums, as in b(n, m) = sum(k*a(n-k, m) for k in 1..n).
//
// Each summand is a coefficient of a series that derivatives, products and substitutions make of the given ones.
// The relation holds if these add up to zero, which the exact zero test decides.
package convolution

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// HasSum reports whether t has a coefficient in several variables inside a sum.
func HasSum(t term.Term) bool {
	return term.Contains(t, func(t term.Term) bool { _, isSum := t.(*term.Sum); return isSum && term.Contains(t, isEntry) })
}

func isEntry(t term.Term) bool {
	a, ok := t.(*term.Application)
	if ok {
		_, ok = a.Of.(extract.Generated)
	}
	return ok && len(a.Args) > 1
}

// Zero proves that t is 0 wherever each index is at least its first value, and says how. It refutes nothing: any
// error is an undecided one.
func Zero(ctx context.Context, t term.Term, indices []string, first []int) (lines []string, err error) {
	defer func() {
		if err != nil && !limit.IsUndecided(err) {
			err = limit.Undecided("%v", err)
		}
	}()
	defer abort.Catch(&err)
	if !term.Contains(t, isEntry) {
		abort.Undecided("it holds no coefficient in several variables")
	}
	r := &relation{ctx: ctx, indices: indices}
	if !abort.Must(r.generate(t, first).IsZero(ctx)) {
		abort.Undecided("the series behind the relation is not 0")
	}
	var monomial []string
	for i, v := range r.vars {
		monomial = append(monomial, fmt.Sprintf("%s^(%s)", v, term.FormatPoly(r.exponent(i))))
	}
	lines = append([]string{fmt.Sprintf("Let T = %s.", t), "Each summand of T is the coefficient of " + strings.Join(monomial, "*") + " in a series. There S is that of its own coefficient, within the range of its sum."}, r.lines...)
	return append(lines, "Within the range of the indices these series add up to 0, by the exact zero test."), nil
}

// generate returns a series that has the values of t in range among its coefficients.
func (r *relation) generate(t term.Term, first []int) *newton.Series {
	var whole box
	for _, low := range first {
		if low < 0 {
			abort.Undecided("an index is negative")
		}
		whole = append(whole, interval{low, endless})
	}
	r.collect(piece{box: whole}, t)
	r.align()
	total := constant(0)
	for rest := r.pieces; len(rest) > 0; {
		b, part := rest[0].box, constant(0)
		rest = slices.DeleteFunc(slices.Clone(rest), func(p piece) bool {
			if slices.Equal(p.box, b) {
				part = abort.Must(part.Add(r.ctx, r.series(p)))
			}
			return slices.Equal(p.box, b)
		})
		total = abort.Must(total.Add(r.ctx, r.clipped(part, b)))
	}
	return total
}

func constant(n int64) *newton.Series { return newton.FromPoly(poly.Int(n)) }

// A box gives each index an interval.
type (
	box      []interval
	interval struct{ low, high int }
)

const endless = math.MaxInt

// A piece is the product of the weights and the entry, if any, inside the box and 0 outside. If it has a summation
// index, it is summed from 0 to last.
type piece struct {
	box     box
	weights []term.Term
	entry   *term.Application
	summed  string
	last    term.Term
}

// A relation is a term that has been cut into pieces.
type relation struct {
	ctx     context.Context
	indices []string
	pieces  []piece
	// The exponent of vars[i] is steps[i] times indices[places[i]].
	vars          []string
	steps, places []int
	pole          int // bounds the negative exponents in the series so far
	lines         []string
}

// maxPieces bounds the expansion of a relation.
const maxPieces = 200

// collect adds the pieces of p times t.
func (r *relation) collect(p piece, t term.Term) {
	if c, ok := term.AsRat(t); ok && c.Sign() == 0 && len(p.weights) == 0 {
		return
	}
	switch t := t.(type) {
	case *term.Addition:
		for _, summand := range t.Terms {
			r.collect(p, summand)
		}
		return
	case *term.Multiplication:
		if i := slices.IndexFunc(t.Factors, func(f term.Term) bool { return term.Contains(f, isEntry) }); i >= 0 {
			p.weights = slices.Concat(p.weights, t.Factors[:i], t.Factors[i+1:])
			r.collect(p, t.Factors[i])
			return
		}
		p.weights = slices.Concat(p.weights, t.Factors)
	case *term.Branch:
		r.collectBranch(p, t)
		return
	case *term.Sum:
		r.collectSum(p, t)
		return
	default:
		if isEntry(t) {
			p.entry = t.(*term.Application)
		} else {
			p.weights = append(slices.Clip(p.weights), t)
		}
	}
	if r.pieces = append(r.pieces, r.falling(p)); len(r.pieces) > maxPieces {
		abort.Undecided("the relation has over %d summands", maxPieces)
	}
}

// collectBranch cuts the box where a test on one index changes.
func (r *relation) collectBranch(p piece, t *term.Branch) {
	for i, index := range r.indices {
		slope, offset, ok := term.AsLinear(t.Test, index)
		if !ok || slope.Sign() == 0 {
			continue
		}
		root, ok := term.AsInt(term.FromPoly(poly.Const(offset).Scale(new(big.Rat).Inv(slope)).Neg()))
		if !ok {
			break
		}
		for side, part := range []interval{{0, root - 1}, {root, root}, {root + 1, endless}} {
			sign, taken, q := (side-1)*slope.Sign(), t.Else, p
			if sign == 0 || sign > 0 && t.Is == term.NonNegative {
				taken = t.Then
			}
			q.box = slices.Clone(p.box)
			if q.box[i] = (interval{max(part.low, p.box[i].low), min(part.high, p.box[i].high)}); q.box[i].low <= q.box[i].high {
				r.collect(q, taken)
			}
		}
		return
	}
	abort.Undecided("a condition is not a bound on one index")
}

func (r *relation) collectSum(p piece, t *term.Sum) {
	low, ok := term.AsInt(t.Low)
	if !ok || t.High == nil || p.summed != "" {
		abort.Undecided("a sum over coefficients must be single and finite, and start at a number")
	}
	p.summed, p.last = t.Index, abort.Must(term.Sub(r.ctx, t.High, t.Low))
	r.collect(p, r.put(t.Body, t.Index, poly.Var(t.Index).Add(poly.Int(int64(low)))))
}

func (r *relation) put(t term.Term, index string, image *poly.Poly) term.Term {
	return abort.Must(term.Subst(r.ctx, t, map[string]*poly.Poly{index: image}))
}

// falling turns a sum round if the exponents of its entry rise with its index.
func (r *relation) falling(p piece) piece {
	if p.summed == "" {
		return p
	}
	if p.entry == nil {
		abort.Undecided("a sum holds no coefficient")
	}
	if !slices.ContainsFunc(p.entry.Args, func(arg term.Term) bool { return slopeOf(linear(arg), p.summed) > 0 }) {
		return p
	}
	mirror := linear(p.last).Sub(poly.Var(p.summed))
	p.entry, p.weights = r.put(p.entry, p.summed, mirror).(*term.Application), slices.Clone(p.weights)
	for i, w := range p.weights {
		p.weights[i] = r.put(w, p.summed, mirror)
	}
	return p
}

// align finds how the exponents depend on the indices, which must be the same for all entries.
func (r *relation) align() {
	for _, p := range r.pieces {
		if p.entry == nil {
			continue
		}
		if len(p.entry.Args) != len(r.indices) || len(p.entry.Of.Parameters()) > 0 {
			abort.Undecided("the exponents of the coefficients do not match the indices one to one")
		}
		for i, arg := range p.entry.Args {
			if len(r.steps) == i {
				place := slices.IndexFunc(r.indices, func(index string) bool { return slopeOf(linear(arg), index) > 0 })
				if place < 0 || slices.Contains(r.places, place) {
					abort.Undecided("the exponents of the coefficients do not match the indices one to one")
				}
				r.places, r.steps = append(r.places, place), append(r.steps, slopeOf(linear(arg), r.indices[place]))
			}
			if slices.ContainsFunc(r.indices, linear(arg).Sub(r.exponent(i)).Has) {
				abort.Undecided("the exponents of the coefficients do not match the indices one to one")
			}
		}
		if r.vars == nil {
			_, r.vars = r.table(p.entry)
		}
	}
	if r.vars == nil {
		abort.Undecided("no coefficient lies in the range")
	}
}

func (r *relation) exponent(i int) *poly.Poly {
	return poly.Var(r.indices[r.places[i]]).Mul(poly.Int(int64(r.steps[i])))
}
