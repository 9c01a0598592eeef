package poly

import (
	"context"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// Div returns p / q, if q is not 0 and divides p.
func (p *Poly) Div(q *Poly) (*Poly, bool) {
	return p.div(unlimited, q)
}

// CheckedDiv is [Poly.Div], but gives up if the quotient grows over the size limit.
func CheckedDiv(ctx context.Context, p, q *Poly) (quo *Poly, exact bool, err error) {
	defer abort.Catch(&err)
	quo, exact = p.div(ctx, q)
	return quo, exact, nil
}

func (p *Poly) div(ctx context.Context, q *Poly) (*Poly, bool) {
	vars, a, b := together(p, q)
	// A primitive polynomial that divides over the rationals does so over the integers (Gauss).
	content, b := b.Primitive()
	quo, exact := zpoly.Div(ctx, a, b)
	if !exact {
		return nil, false
	}
	return newPoly(vars, quo.MulInt(q.den()), p.den().Mul(content)), true
}

// PseudoDiv divides p by q as polynomials in v. With l the leading coefficient
// of q, it returns l^k * p = quo*q + rem, where rem has a lower degree in v than
// q. The power k is 0 if l is a constant, and otherwise at most one more than
// the difference of the degrees. It panics if q is 0.
func (p *Poly) PseudoDiv(q *Poly, v string) (quo, rem *Poly, k int) {
	if q.IsZero() {
		panic(ErrDivisionByZero)
	}
	return p.pseudoDiv(q, v, (*Poly).Mul)
}

// CheckedPseudoDiv is [Poly.PseudoDiv], with every product checked as by [CheckedMul].
func CheckedPseudoDiv(ctx context.Context, p, q *Poly, v string) (quo, rem *Poly, k int, err error) {
	if q.IsZero() {
		return nil, nil, 0, ErrDivisionByZero
	}
	defer abort.Catch(&err)
	size := 0.0
	quo, rem, k = p.pseudoDiv(q, v, func(a, b *Poly) *Poly {
		if b == q { // a is the next term of the quotient
			size += float64(a.Len()) * float64(a.Bits()+partBits)
			abort.If(limit.CheckBits(ctx, size, "this quotient"))
		}
		return a.times(ctx, b)
	})
	return quo, rem, k, nil
}

// partBits is roughly the size of a polynomial with one small term.
const partBits = 2048

func (p *Poly) pseudoDiv(q *Poly, v string, mul func(a, b *Poly) *Poly) (quo, rem *Poly, k int) {
	degree, lead := q.Degree(v), q.Lead(v)
	var inverse *Poly
	if c, ok := lead.Constant(); ok {
		inverse = Const(c.Inv(c))
	}
	var terms []*Poly
	for rem = p; rem.Degree(v) >= degree; {
		term := rem.Lead(v).Mul(varPower(v, rem.Degree(v)-degree))
		if inverse != nil {
			term = term.Mul(inverse)
		} else {
			rem, k = mul(lead, rem), k+1
		}
		terms, rem = append(terms, term), rem.Sub(mul(term, q))
	}
	// Each term owes one factor of lead for every step after its own.
	for i, owed := k-2, one; i >= 0; i-- {
		owed = mul(owed, lead)
		terms[i] = mul(terms[i], owed)
	}
	return Sum(terms...), rem, k
}
