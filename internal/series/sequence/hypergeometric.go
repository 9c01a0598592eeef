package sequence

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// maxWrittenOut is the most factors or summands that are written out one by one.
const maxWrittenOut = 256

func (r *reader) factorial(t linear) form {
	label := func(t linear) term.Term { return term.NewFactorial(t.term()) }
	if t.slope == 0 && t.offset <= maxWrittenOut {
		return r.fixed(label(t))
	}
	return r.lawful(law{"factorial", []*poly.Poly{linear{-1, -1}.poly(), poly.Int(1)}, 0, label}, t)
}

// gamma returns (t + rest)!/rest! for a rest that is not an integer. It is never zero.
func (r *reader) gamma(t linear, rest *poly.Poly) form {
	if t == (linear{}) {
		return fromInt(1)
	}
	label := func(t linear) term.Term { return term.NewFactorial(term.FromPoly(t.poly().Add(rest))) }
	return r.lawful(law{"gamma " + rest.String(), []*poly.Poly{linear{-1, -1}.poly().Sub(rest), poly.Int(1)}, everywhere, label}, t)
}

func (r *reader) binomial(t *term.Binomial) form {
	top, bottom := r.read(t.Top), r.index(t.Bottom)
	if !r.atLeast(bottom, 0) {
		return nil
	}
	if bottom.slope == 0 && bottom.offset <= maxWrittenOut {
		product := r.inverseOfUnit(r.factorial(bottom))
		for i := range bottom.offset {
			product = r.mul(product, r.add(top, fromInt(-i)))
		}
		return product
	}
	whole, rest, ok := r.affine(t.Top)
	quotient := func(a, b form) form { return r.mul(a, r.inverseOfUnit(r.mul(b, r.factorial(bottom)))) }
	switch {
	case !ok:
		return r.unsupported("the upper argument of %s is not linear", t)
	case !rest.IsZero():
		return quotient(r.gamma(whole, rest), r.gamma(whole.minus(bottom), rest))
	case !r.atLeast(whole, 0):
		// binomial(a, b) = (-1)^b binomial(b-a-1, b)
		return r.mul(r.geometric(one.Neg(), bottom), quotient(r.factorial(bottom.minus(whole).plus(-1)), r.factorial(whole.neg().plus(-1))))
	case !r.atLeast(whole.minus(bottom), 0):
		return nil
	}
	return quotient(r.factorial(whole), r.factorial(whole.minus(bottom)))
}

// geometric returns base^t for a base that is free of m and not zero.
func (r *reader) geometric(base *poly.Frac, t linear) form {
	return form{{newMonomial(abort.Must(base.Pow(r.ctx, t.slope)), nil), abort.Must(base.Pow(r.ctx, t.offset))}}
}

func (r *reader) exponential(t *term.Exponential) form {
	exponent, ok := r.polynomial(t.Exponent)
	if !ok || !inIndexAlone(exponent.Vars()) {
		return r.unsupported("the exponent of %s is not a polynomial", t)
	}
	if n, ok := term.AsInt(term.FromPoly(exponent)); ok {
		return r.read(abort.Must(term.PowInt(r.ctx, t.Base, n)))
	}
	base := t.Base
	if mentions(base, m) {
		f, ok := r.read(base).frac()
		if !ok || f.Num().Has(m) || f.Den().Has(m) {
			return r.unsupported("the base of %s varies, and its exponent is no fixed integer", t)
		}
		base = term.FromFrac(f)
	}
	value := r.evaluate(base)
	if value.IsZero() {
		return r.read(term.If(t.Exponent, term.Zero, term.Int(1), term.If(t.Exponent, term.NonNegative, term.Int(0), Undefined())))
	}
	if exponent.Degree(m) > 1 {
		return r.steepPower(value, exponent, t)
	}
	whole, rest, _ := r.affine(t.Exponent)
	root := r.fixed(&term.Exponential{Base: base, Exponent: term.FromPoly(rest)})
	if f, ok := value.Frac(); ok {
		return r.mul(root, r.geometric(f, whole))
	}
	a, _ := value.Number()
	return r.mul(root, r.irrationalPower(a, base, whole))
}

// Undefined returns a term that has no value.
func Undefined() term.Term { return &term.Power{Base: term.Int(0), Exponent: -1} }

// irrationalPower needs no coefficient outside Q, since the minimal polynomial of a is a recurrence for its powers.
func (r *reader) irrationalPower(a *number.Number, base term.Term, t linear) form {
	label := func(t linear) term.Term { return &term.Exponential{Base: base, Exponent: t.term()} }
	if a = abort.Must(a.Exact(r.ctx)); !a.IsAlgebraic() {
		return r.unsupported("the base of %s is not algebraic", label(t))
	}
	return r.lawful(law{"power " + term.Key(base), abort.Must(a.CheckedMinPoly(r.ctx, m)).Coeffs(m), everywhere, label}, t)
}

// steepPower returns a power whose exponent has degree two or more.
func (r *reader) steepPower(value term.Value, exponent *poly.Poly, t term.Term) form {
	base, ok := value.Frac()
	if !ok || !integerValued(exponent) {
		return r.unsupported("the exponent of %s is not linear", t)
	}
	low := exponent.Coeff(m, 0)
	if base.Equal(one.Neg()) {
		r.integral(exponent.Scale(big.NewRat(1, 2)))
		return r.fixed(&term.Exponential{Base: value.Term(), Exponent: term.FromPoly(low)})
	}
	raised := func(e *poly.Poly) term.Term { return &term.Exponential{Base: value.Term(), Exponent: term.FromPoly(e)} }
	rest := exponent.Sub(low)
	at := func(t linear) *poly.Poly { return rest.Subst(map[string]*poly.Poly{m: t.poly()}) }
	f := family{key: term.Key(raised(rest)), order: 1, label: func(t linear) term.Term { return raised(at(t)) }}
	f.step = func(t linear, before []form) form {
		return r.mul(before[len(before)-1], r.read(raised(at(t).Sub(at(t.plus(-1))))))
	}
	return r.mul(r.fixed(raised(low)), r.value(f, linear{1, 0}))
}

// integerValued relies on a polynomial being an integer everywhere if it is at degree+1 integers in a row.
func integerValued(p *poly.Poly) bool {
	for n := range p.Degree(m) + 1 {
		if c, _ := valueAt(p, n).Constant(); !c.IsInt() {
			return false
		}
	}
	return true
}
