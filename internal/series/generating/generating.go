// Package generating makes power series of sums and products without end.
//
// A sum of a(n)*u^n with a recurrence for a(n) is D-finite, and is held exactly.
// Any other is known by its terms, if the order of its summands is shown to grow.
//
// Inside the package errors travel by package abort; every exported function
// returns them.
package generating

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

var errNoForm = limit.Undecided("the summand is not a sequence times a power of a series without constant term")

// Exact returns the sum of body for index = low, low+1, ..., if that is made of
// generating functions of sequences with linear recurrences.
func Exact(ctx context.Context, body term.Term, index string, low int, definite sequence.Definite) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	pieces := splitter{ctx, index}.pieces(fromZero(ctx, body, index, low))
	for _, p := range pieces {
		if p.ratio.CheckPowerSeries(ctx) != nil || !abort.Must(p.ratio.Expand(ctx, 1)).IsZero() {
			return nil, errNoForm
		}
	}
	sum, prover := constant(0), sequence.NewProver(definite)
	for _, p := range pieces {
		recurrence := abort.Must(prover.Derive(ctx, p.coefficient, index, 0))
		a := dfinite.Sequence{Name: p.coefficient.String(), Recurrence: recurrence.Operator, From: recurrence.From, At: func(n int) (*poly.Frac, error) {
			value, _, err := summation.Value(ctx, p.coefficient, term.Point{index: n})
			f, rational := value.Frac()
			if err == nil && !rational {
				err = limit.Undecided("no method makes a generating function of irrational terms such as %v", value)
			}
			return f, atIndex(index, low+n, err)
		}}
		gf := abort.Must(dfinite.Generating(ctx, a, p.ratio))
		sum = abort.Must(sum.Add(ctx, abort.Must(p.factor.Mul(ctx, gf))))
	}
	return guess.Recognize(ctx, sum), nil
}

// atIndex says where an error arose.
func atIndex(index string, n int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("at %s = %d: %w", term.Display(index), n, err)
}

// fromZero shifts an index that starts at low so that it starts at 0.
func fromZero(ctx context.Context, t term.Term, index string, low int) term.Term {
	return abort.Must(term.Shifted(ctx, t, index, low))
}

func constant(n int64) *newton.Series { return newton.FromPoly(poly.Int(n)) }

// A piece is coefficient * factor * ratio^n. Only the coefficient holds indices.
type piece struct {
	coefficient   term.Term
	factor, ratio *newton.Series
}

// A splitter writes terms as sums of pieces. Wherever a term has no value, nor has some coefficient.
type splitter struct {
	ctx   context.Context
	index string
}

// maxPieces bounds the expansion of products.
const maxPieces = 64

func (s splitter) pieces(t term.Term) (pieces []piece) {
	abort.Poll(s.ctx)
	whole := []piece{{t, constant(1), constant(1)}}
	if series, ok := extract.LeafSeries(t); ok {
		return []piece{{term.Int(1), series, constant(1)}}
	}
	if len(term.Parameters(t)) == 0 {
		return whole
	}
	switch t := t.(type) {
	case *term.Rational:
		return s.rational(t, whole)
	case *term.Exponential:
		return s.exponential(t, whole)
	case *term.Addition:
		for _, part := range t.Terms {
			pieces = s.plus(pieces, s.pieces(part))
		}
	case *term.Multiplication:
		pieces = s.pieces(t.Factors[0])
		for _, part := range t.Factors[1:] {
			pieces = s.times(pieces, s.pieces(part))
		}
	case *term.Power:
		return s.power(t, whole)
	case *term.Sum:
		if t.High == nil {
			return whole // its pieces need not converge one by one
		}
		pieces = mapCoefficients(s.pieces(t.Body), func(c term.Term) term.Term { return term.NewSum(t.Index, t.Low, t.High, c) })
	case *term.Branch:
		pieces = mapCoefficients(s.pieces(t.Then), func(c term.Term) term.Term { return term.If(t.Test, t.Is, c, term.Int(0)) })
		pieces = s.plus(pieces, mapCoefficients(s.pieces(t.Else), func(c term.Term) term.Term { return term.If(t.Test, t.Is, term.Int(0), c) }))
	default:
		return whole
	}
	return pieces
}

func mapCoefficients(pieces []piece, f func(term.Term) term.Term) []piece {
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return isZero(p.coefficient) })
	for i := range pieces {
		pieces[i].coefficient = f(pieces[i].coefficient)
	}
	return pieces
}

func isZero(t term.Term) bool {
	r, ok := term.AsRat(t)
	return ok && r.Sign() == 0
}

// rational takes the variables out of a rational function, if no divisor mixes them with indices.
func (s splitter) rational(t *term.Rational, whole []piece) (pieces []piece) {
	if slices.ContainsFunc(t.Divisors, term.HasParameter) {
		return whole
	}
	outside, inside := t.Value.Den(), poly.Int(1)
	for _, factor := range abort.Must(poly.Factorize(s.ctx, outside)).Factors {
		if power := factor.Poly.Pow(factor.Power); term.HasIndex(power) {
			outside, _ = outside.Div(power)
			inside = inside.Mul(power)
		}
	}
	add := func(coefficient, factor *poly.Poly) {
		c := &term.Rational{Value: abort.Must(poly.NewFrac(s.ctx, coefficient, inside)), Divisors: t.Divisors}
		pieces = append(pieces, piece{c, newton.FromFrac(abort.Must(poly.NewFrac(s.ctx, factor, outside))), constant(1)})
	}
	var split func(p, monomial *poly.Poly)
	split = func(p, monomial *poly.Poly) {
		at := slices.IndexFunc(p.Vars(), term.IsIndex)
		if at < 0 {
			add(monomial, p)
			return
		}
		for k, c := range p.Coeffs(p.Vars()[at]) {
			if !c.IsZero() {
				split(c, monomial.Mul(poly.Var(p.Vars()[at]).Pow(k)))
			}
		}
	}
	split(t.Value.Num(), poly.Int(1))
	return s.plus(nil, pieces)
}

// exponential takes base^(slope*n + rest), where the rest may hold other indices.
func (s splitter) exponential(t *term.Exponential, whole []piece) []piece {
	base, fixed := extract.LeafSeries(t.Base)
	if r, ok := t.Base.(*term.Rational); ok && len(term.Indices(r)) == 0 {
		base, fixed = newton.FromFrac(r.Value), true
	}
	exponent, polynomial := term.AsPoly(t.Exponent)
	if !fixed || !polynomial || exponent.Degree(s.index) != 1 {
		return whole
	}
	slope, integer := term.AsInt(term.FromPoly(exponent.Coeff(s.index, 1)))
	if !integer || len(base.Vars()) == 0 {
		return whole
	}
	p, rest := piece{term.Int(1), constant(1), abort.Must(base.Pow(s.ctx, slope))}, term.FromPoly(exponent.Coeff(s.index, 0))
	switch k, ok := term.AsInt(rest); {
	case ok:
		p.factor = abort.Must(base.Pow(s.ctx, k))
	case atLeast(exponent.Coeff(s.index, 0), 0):
		p.coefficient = abort.Must(term.Pow(s.ctx, t.Base, rest))
	default:
		return whole // as y^(n-k), which would leave a pole in the coefficient
	}
	return []piece{p}
}

func (s splitter) power(t *term.Power, whole []piece) []piece {
	base := s.pieces(t.Base)
	if len(base) == 1 {
		p := base[0]
		return []piece{{abort.Must(term.PowInt(s.ctx, p.coefficient, t.Exponent)), abort.Must(p.factor.Pow(s.ctx, t.Exponent)), abort.Must(p.ratio.Pow(s.ctx, t.Exponent))}}
	}
	if t.Exponent < 1 || t.Exponent > maxPieces {
		return whole
	}
	product := base
	for range t.Exponent - 1 {
		product = s.times(product, base)
	}
	return product
}

// plus joins the pieces that have the same ratio, and factors that differ by a constant.
func (s splitter) plus(sum, more []piece) []piece {
	for _, p := range more {
		scale, primitive := p.factor.Formula().Num().Primitive()
		p.factor = newton.Written(abort.Must(poly.NewFrac(s.ctx, primitive, p.factor.Formula().Den())), p.factor)
		p.coefficient = abort.Must(term.Mul(s.ctx, term.FromPoly(poly.Const(scale)), p.coefficient))
		at := slices.IndexFunc(sum, func(q piece) bool {
			return q.ratio.Formula().Equal(p.ratio.Formula()) && q.factor.Formula().Equal(p.factor.Formula())
		})
		if at >= 0 {
			sum[at].coefficient = abort.Must(term.Add(s.ctx, sum[at].coefficient, p.coefficient))
		} else if sum = append(sum, p); len(sum) > maxPieces {
			abort.If(errNoForm)
		}
	}
	return sum
}

func (s splitter) times(a, b []piece) (product []piece) {
	for _, p := range a {
		for _, q := range b {
			coefficient := abort.Must(term.Mul(s.ctx, p.coefficient, q.coefficient))
			product = s.plus(product, []piece{{coefficient, abort.Must(p.factor.Mul(s.ctx, q.factor)), abort.Must(p.ratio.Mul(s.ctx, q.ratio))}})
		}
	}
	return product
}
