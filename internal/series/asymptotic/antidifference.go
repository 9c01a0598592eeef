package asymptotic

import (
	"errors"
	"math"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
)

// An antidifference says that the summand at n is main(n) - main(n-1) + rest(n). Its work is on all n.
type antidifference struct {
	*work
	main *expansion // exact
	rest *remainder // or nil
}

// antidifference cancels the largest part of the summand again and again. It goes on until the rest is summable,
// unless that grows exponentially.
func (q *question) antidifference(body term.Term, order int) antidifference {
	assumed := q.assumed
	for ; ; order += order {
		a, err := abort.Try(func() antidifference { return q.newWork(class{1, 0}, order).cancel(body) })
		q.assumed = q.assumed || assumed
		switch abort.Poll(q.ctx); {
		case err == nil && (a.rest == nil || q.cmpBases(a.rest.base, q.unit().base) != 0 || a.rest.power.Cmp(rat(-2, 1)) <= 0):
			return a
		case err != nil && !limit.IsUndecided(err) && !retries(err):
			abort.If(err)
		case err != nil && !errors.Is(err, errMoreTerms) || order > lastOrder:
			abort.If(errNotSummed)
		}
	}
}

func (w *work) cancel(body term.Term) antidifference {
	a, left := antidifference{work: w, main: &expansion{}}, w.expand(body)
	for steps := 0; ; steps++ {
		level, after := w.split(left)
		if len(level) == 0 || steps > 2*w.order {
			if a.rest = w.size(&expansion{append(level, after.parts...), after.rest}); a.rest != nil && len(a.rest.pieces) > 0 {
				abort.If(errNotSummed)
			}
			return a
		}
		var next []*part
		for _, p := range level {
			next = append(next, w.integrate(p))
		}
		g := &expansion{parts: next}
		a.main = w.withOrder(math.MaxInt, func() *expansion { return w.sum(a.main, g) })
		// The difference loses one level to cancellation, and one more for each logarithm.
		step := w.withOrder(w.order+2, func() *expansion { return w.difference(w.shift(g, identity().plus(rat(-1, 1))), g) })
		left = w.sum(&expansion{append(level, after.parts...), after.rest}, step)
	}
}

// integrate returns a part whose difference begins with p.
func (w *work) integrate(p *part) *part {
	m, unit := p.monomial, rat(1, 1)
	var by constant
	switch m.power = plus(m.power, unit); {
	case len(m.pieces) > 0, m.base == w.unit().base && m.power.Sign() == 0 && m.logs.Cmp(rat(-1, 1)) == 0:
		abort.If(errNotSummed)
	case m.base != w.unit().base:
		m, by = p.monomial, w.sub(fromInt(1), w.inverse(p.base.value))
	case m.power.Sign() != 0:
		by = fromRat(m.power)
	default:
		m.logs = plus(m.logs, unit)
		by = fromRat(m.logs)
	}
	return &part{coeff: w.mul(p.coeff, w.inverse(by)), monomial: m}
}

// shift puts z for n in the parts of an expansion that was made on all n, and has no pieces.
func (w *work) shift(x *expansion, z line) *expansion {
	var summands []*expansion
	for _, p := range x.parts {
		summands = append(summands, w.multiple(p.coeff, w.monomialAt(p.monomial, z)))
	}
	return w.sum(summands...)
}

func (w *work) monomialAt(m monomial, z line) *expansion {
	return w.product(w.geometric(m.base.value, z), w.remember("scale "+m.key()+" at "+z.poly(w.index).String(), func() *expansion {
		if power := w.power(w.line(z), m.power); m.logs.Sign() == 0 {
			return power
		}
		return w.product(w.power(w.line(z), m.power), w.power(w.logarithm(w.line(z)), m.logs))
	}))
}

// summed returns the monomial that bounds the sum of the rest beyond n, or if that grows the sum up to n.
func (a antidifference) summed() monomial {
	m := a.rest.monomial
	if a.cmpBases(m.base, a.unit().base) == 0 {
		m.power = plus(m.power, rat(1, 1))
	}
	return m
}

func (a antidifference) grows() bool {
	return a.rest != nil && a.cmpBases(a.rest.base, a.unit().base) > 0
}

// tail bounds that sum, from the start on, as a multiple of the monomial. Past the start each step changes
// the scale n^p log(n)^q as a power n^e does, where e is within |q|/log(start) of p.
func (a antidifference) tail(at *start) ball.Mag {
	if !a.admits(at) {
		return infinite()
	}
	if a.rest == nil {
		return ball.Mag{}
	}
	m, unit := a.rest.monomial, ball.Int(1, basePrec)
	wobble := sizeOf(m.logs).Quo(at.log.Lower())
	if a.cmpBases(m.base, a.unit().base) == 0 {
		// The sum of (k/n)^-e over k > n is less than the integral.
		return a.rest.bound(at).Quo(ball.FromRat(m.power, basePrec).Add(unit).Lower().Gap(wobble))
	}
	step := abort.Must(ball.Exp(a.ctx, sizeOf(m.power).Add(wobble).Quo(at.n.Lower()).Ball(roughPrec))).Upper()
	if a.grows() {
		return a.rest.bound(at).Mul(step.Quo(m.base.disc.Lower()).Geometric(0))
	}
	return a.rest.bound(at).Mul(step.Mul(m.base.disc.Upper()).Geometric(1))
}
