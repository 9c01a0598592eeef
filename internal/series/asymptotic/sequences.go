package asymptotic

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// profileOf returns that of a term in the index, by some method. Equal terms share it, and so its constants.
func (q *question) profileOf(method string, t term.Term, find func() profile) profile {
	key := method + term.Key(t)
	if q.profiles[key] == nil {
		q.profiles[key] = find()
	}
	return q.profiles[key]
}

func (q *question) substitute(t term.Term, z line) term.Term {
	return abort.Must(term.Subst(q.ctx, t, map[string]*poly.Poly{q.index: z.poly(q.index)}))
}

func (w *work) expandApplication(t *term.Application) *expansion {
	if len(t.Args) != 1 {
		return w.expandRecurrent(t)
	}
	arg := w.integer(t.Args[0])
	if !arg.Has(w.index) {
		return w.expand(term.Apply(t.Of, term.FromPoly(arg)))
	}
	z, linear := w.asLine(arg)
	coefficients, isSeries := t.Of.(interface {
		Series() (*newton.Series, string)
	})
	order, isHarmonic := sequence.HarmonicOrder(t.Of)
	switch sign := w.polynomialSign(arg); {
	case sign < 0 && isSeries:
		return &expansion{}
	case sign > 0 && isHarmonic && order == 0:
		return w.polynomial(arg)
	case sign > 0 && isHarmonic:
		return w.harmonic(order, w.polynomial(arg))
	case sign < 0 || !linear:
		abort.Undecided("no asymptotic expansion is made of %s, whose argument is not linear and rising", t)
	}
	plain := term.Apply(t.Of, term.Var(w.index))
	if !isSeries {
		return w.recurrenceProfile(plain)(w, z)
	}
	return w.profileOf("series", plain, func() profile { return w.seriesProfile(coefficients.Series()) })(w, z)
}

func (q *question) recurrenceProfile(t term.Term) profile {
	return q.profileOf("recurrence", t, func() profile { return q.derive(t).profile() })
}

// expandLoop expands a sum or a product.
func (w *work) expandLoop(t term.Term) *expansion {
	if x, ok := w.expandPartial(t); ok {
		return x
	}
	return w.expandRecurrent(t)
}

// expandRecurrent expands a term by way of its recurrence.
func (w *work) expandRecurrent(t term.Term) *expansion {
	z := w.argumentOf(t)
	return w.recurrenceProfile(w.substitute(t, line{new(big.Rat).Inv(z.slope), negative(over(z.offset, z.slope))}))(w, z)
}

// argumentOf proposes the line z with integer coefficients for which t is a(z), so that a(n), a(n+1) and a(2n)
// come to the same a. Any would be right.
func (q *question) argumentOf(t term.Term) line {
	var first *line
	stride := new(big.Int)
	term.Contains(t, func(t term.Term) bool {
		r, ok := t.(*term.Rational)
		if !ok || !r.Value.Num().Has(q.index) && !r.Value.Den().Has(q.index) {
			return false
		}
		p, isPolynomial := term.AsPoly(r)
		var slope *big.Rat
		if isPolynomial && p.Degree(q.index) == 1 {
			slope, _ = p.Coeff(q.index, 1).Constant()
		}
		if slope == nil {
			return false
		}
		if stride.GCD(nil, nil, stride, slope.Num()); !slope.IsInt() {
			stride.SetInt64(1)
		}
		if offset, ok := p.Coeff(q.index, 0).Constant(); ok {
			first = &line{slope, offset}
		}
		return false
	})
	if first == nil {
		return identity()
	}
	slope := new(big.Rat).SetInt(stride)
	return line{slope, new(big.Rat).SetInt(rational.Floor(over(times(first.offset, slope), first.slope)))}
}

// cancellingOrder is the order from which a sum whose expansion has no part is suspected to have none at any order.
const cancellingOrder = 4 * firstOrder

// beyondCancelling returns x, the expansion of t, unless all its parts cancel. Then t on the class is treated as
// a sequence of its own, whose least recurrence knows nothing of the singularities that cancelled.
func (w *work) beyondCancelling(t term.Term, x *expansion) *expansion {
	_, isSum := t.(*term.Addition)
	_, isSequence := t.(*term.Application)
	if x.rest == nil || !isSequence && (!isSum || w.order < cancellingOrder) || len(w.visible(x).parts) > 0 {
		return x
	}
	better, err := abort.Try(func() *expansion { return w.recurrenceProfile(w.substitute(t, w.along(identity())))(w, w.step()) })
	if abort.Poll(w.ctx); limit.IsUndecided(err) {
		return x
	}
	return abort.Must(better, err)
}
