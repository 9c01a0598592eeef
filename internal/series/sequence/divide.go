package sequence

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
)

// divide returns 1/t, on a span where t is shown not to vanish.
func (r *reader) divide(t term.Term) form {
	if !mentions(t, m) {
		return r.fixed(&term.Power{Base: t, Exponent: -1})
	}
	switch t := t.(type) {
	case *term.Multiplication:
		product := fromInt(1)
		for _, factor := range t.Factors {
			product = r.mul(product, r.divide(factor))
		}
		return product
	case *term.Power:
		if t.Exponent > 0 {
			return r.pow(r.divide(t.Base), t.Exponent)
		}
		r.read(t) // for the indices at which it has no value
		return r.pow(r.read(t.Base), -t.Exponent)
	case *term.Exponential:
		if !mentions(t.Base, m) && !r.evaluate(t.Base).IsZero() {
			return r.read(&term.Exponential{Base: t.Base, Exponent: term.Neg(t.Exponent)})
		}
	}
	f := r.read(t)
	if len(f) > 1 {
		f = r.withoutSigns(f)
	}
	if len(f) == 0 {
		abort.If(errUndefined)
	}
	if len(f) == 1 && !slices.ContainsFunc(f[0].powers, func(p power) bool { return !r.keepsOffZero(p.atom) }) {
		if len(f[0].powers) > 0 {
			r.divisors = append(r.divisors, t)
		}
		return r.inverse(f[0])
	}
	if r.sign(t) == 0 {
		abort.If(errUndefined)
	}
	return r.reciprocal(f, abort.Must(term.PowInt(r.ctx, t, -1)))
}

// keepsOffZero reports whether a is zero nowhere on the span unless it is at its start,
// because m+1 for m multiplies it by a rational function without roots there.
func (r *reader) keepsOffZero(a *atom) bool {
	if a.divisor != nil || a.chain != nil && (a.chain.order != 1 || a.chain.busy) {
		return false
	}
	image := r.next(a)
	if len(image) != 1 || len(image[0].powers) != 1 || image[0].exponent(a) != 1 {
		return false
	}
	r.exclude(image[0].coeff.Num())
	return true
}

// inverseOfUnit returns 1/f for a form that is a product of atoms known not to vanish.
func (r *reader) inverseOfUnit(f form) form {
	if len(f) != 1 {
		abort.If(errUndefined)
	}
	return r.inverse(f[0])
}

// reciprocal returns an atom for 1/f, where f does not vanish.
func (r *reader) reciprocal(f form, label term.Term) form {
	key := "1/" + f.key()
	if r.named[key] == nil {
		r.named[key] = r.newAtom(atom{label: label, divisor: f})
	}
	return r.named[key].form()
}

// cleared returns f times powers of its divisors, so that it holds no reciprocal and has the same zeros.
func (r *reader) cleared(f form) form {
	for {
		a := f.lastAtom(func(a *atom) bool { return a.divisor != nil })
		if a == nil {
			return f
		}
		parts, top := f.byPowers(a), 0
		for exponent := range parts {
			top = max(top, exponent)
		}
		f = nil
		for exponent := range top + 1 {
			f = r.add(r.mul(f, a.divisor), parts[exponent])
		}
	}
}

// maxSignDepth ends the search where the sign of a recursive function depends on itself.
const maxSignDepth = 2

// sign returns the sign that t, which has been read, keeps on the span.
func (r *reader) sign(t term.Term) int {
	if !mentions(t, m) {
		return signOf(r.ctx, r.evaluate(t))
	}
	key := term.Key(t)
	known, ok := r.signs[key]
	if !ok && r.signDepth < maxSignDepth {
		r.signDepth++
		known = r.eventualSign(r.ctx, t, r.first)
		r.signs[key], r.signDepth = known, r.signDepth-1
	}
	if known == nil {
		if r.period%2 == 1 {
			r.split(big.NewInt(2))
		}
		abort.Undecided("no method shows that %s keeps one sign", r.show(t))
	}
	r.require(linear{1, 0}, known.from)
	r.remarks = append(r.remarks, remark{t, *known})
	return known.sign
}
