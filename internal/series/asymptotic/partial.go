package asymptotic

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// expandPartial expands a sum whose summand does not hold the index, by summing the expansion of the summand.
// It reports false if that does not apply.
func (w *work) expandPartial(t term.Term) (*expansion, bool) {
	s, ok := t.(*term.Sum)
	if !ok || s.High == nil || slices.Contains(term.Indices(s.Body), w.index) || len(term.Indices(s.Low)) > 0 {
		return nil, false
	}
	high, ok := w.tryPolynomial(term.NewFloor(s.High))
	if !ok || high.Degree(w.index) != 1 || w.polynomialSign(high) < 0 {
		return nil, false
	}
	z, _ := w.asLine(high)
	low, _ := abort.Must(term.Eval(w.ctx, term.Ceil(s.Low), nil)).Rat()
	p := partialSum{abort.Must(term.Subst(w.ctx, s.Body, map[string]*poly.Poly{s.Index: poly.Var(w.index)})), w.index, small(low.Num())}
	x, err := attempt(func() *expansion {
		return w.profileOf("sum", p.upTo(term.Var(w.index)), func() profile { return w.partialProfile(p) })(w, z)
	})
	if errors.Is(err, errNotSummed) {
		return w.expandSteep(p, z)
	}
	return abort.Must(x, err), true
}

var errNotSummed = limit.Undecided("the expansion of a summand is not of a kind that is summed")

// A partialSum adds up the body, a term in the index, from low on.
type partialSum struct {
	body  term.Term
	index string
	low   int
}

func (p partialSum) upTo(high term.Term) term.Term {
	return term.NewSum(p.index, term.Int(int64(p.low)), high, p.body)
}

func (p partialSum) between(ctx context.Context, low, high, prec int) (sum ball.Ball) {
	abort.If(limit.Terms.Check(ctx, 256*float64(high-low), "this sum"))
	for k := low; k <= high; k++ {
		abort.Poll(ctx)
		sum = sum.Add(encloseTerm(ctx, p.body, term.Point{p.index: k}, prec))
	}
	return sum
}

// expandSteep expands a sum whose summand f has f(n-1)/f(n) tend to 0, by its last few summands.
// Before those, all that follow some index add up to less than a geometric series.
func (w *work) expandSteep(p partialSum, z line) (*expansion, bool) {
	assumed, all := w.assumed, w.newWork(class{1, 0}, firstOrder)
	at, _ := attempt(func() *start {
		level, after := all.leading(all.expand(abort.Must(term.Quo(w.ctx, w.substitute(p.body, identity().plus(rat(-1, 1))), p.body))))
		if len(level) == 0 || all.compare(level[0].monomial, w.unit()) >= 0 {
			return nil
		}
		size := all.within(w.unit(), all.remainders(&expansion{append(level, after.parts...), after.rest})...)
		return all.firstStart(maxAnchorBits, func(at *start) bool { return at.index.Int64() > int64(p.low) && size(at).Less(one().Shift(-1)) })
	})
	if w.assumed = w.assumed || assumed; at == nil {
		return nil, false
	}
	last := int(at.index.Int64())
	w.require(z, rat(last+w.order+1, 1))
	summands := []*expansion{w.atMost(fixed(p.between(w.ctx, p.low, last, roughPrec).Upper()), w.rational(rat(1, 1)))}
	for j := range w.order + 1 {
		summands = append(summands, w.expand(w.substitute(p.body, z.plus(rat(-j, 1)))))
	}
	summands[w.order+1] = w.atMost(fixed(mag(2)), summands[w.order+1])
	return w.sum(summands...), true
}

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
		a, err := attempt(func() antidifference { return q.newWork(class{1, 0}, order).cancel(body) })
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

// maxAnchorBits bounds the length of the index up to which a sum is added term by term.
const maxAnchorBits = 14

// anchor returns an index N, at least the given one, at which the tail is bounded, and the sum up to N less main(N).
func (a antidifference) anchor(p partialSum, least, prec int) (*start, ball.Ball) {
	at := a.firstStart(maxAnchorBits, func(at *start) bool { return at.index.Int64() >= int64(max(least, p.low)) && a.tail(at).Finite() })
	if at == nil {
		abort.If(errNotSummed)
	}
	n := int(at.index.Int64())
	return at, p.between(a.ctx, p.low, n, prec).Sub(a.enclose(a.main, at, n, prec))
}

// offset encloses the limit of the sum less main, where that exists. It starts afresh, as any enclosure may.
func (p partialSum) offset(ctx context.Context, prec int) ball.Ball {
	const bitsPerOrder = 7 // at the index 512
	if prec > 2*finePrec {
		abort.If(limit.Undecided("the constant of this sum is known only to about 50 digits"))
	}
	a := newQuestion(ctx, p.index).antidifference(p.body, firstOrder)
	for _, order := range []int{min(prec/bitsPerOrder, lastOrder), lastOrder} {
		a = a.antidifference(p.body, order)
		at, z := a.anchor(p, 512, prec+32)
		if a.rest != nil {
			z = z.Widen(a.tail(at).Mul(a.encloseMonomial(a.summed(), int(at.index.Int64()), roughPrec).Upper()))
		}
		if a.assumed {
			abort.If(errTie)
		}
		if z.Rad().Less(one().Shift(-prec/2)) || order == lastOrder {
			return z
		}
	}
	return ball.Whole()
}

// exactOffset knows the sums of c/k^s.
func (q *question) exactOffset(p partialSum) (constant, bool) {
	r, ok := p.body.(*term.Rational)
	if !ok || r.Value.Den().Len() > 1 || p.low < 1 {
		return nil, false
	}
	var sum constant
	for t := range r.Value.Num().Terms() {
		if s := r.Value.Den().Degree(q.index) - append(t.Exps, 0)[0]; s > 0 {
			skipped, _ := abort.Must(term.Eval(q.ctx, term.Apply(sequence.Harmonic(s), term.Int(int64(p.low-1))), nil)).Rat()
			sum = q.add(sum, q.ring.scale(q.sub(q.fromNumber(abort.Must(Zeta(q.ctx, s))), fromRat(skipped)), t.Coeff))
		} else {
			return nil, false
		}
	}
	return sum, true
}

func (q *question) partialProfile(p partialSum) profile {
	offset, known := q.exactOffset(p)
	return func(w *work, z line) *expansion {
		a := q.antidifference(p.body, w.order)
		anchor, excess := a.anchor(p, 0, basePrec)
		w.require(z, new(big.Rat).SetInt(anchor.index))
		inner := func(at *start) *start { return a.startAt(rational.Floor(z.at(new(big.Rat).SetInt(at.index)))) }
		summands := []*expansion{w.shift(a.main, z)}
		switch {
		case a.grows():
			// Terms between the anchor and the start count too, so the bound is that at the anchor.
			summands = append(summands, w.atMost(fixed(excess.Upper()), w.rational(rat(1, 1))), w.atMost(fixed(a.tail(anchor)), w.monomialAt(a.summed(), z)))
			return w.sum(summands...)
		case a.rest != nil:
			tail := shared(func(at *start) ball.Mag {
				if at.index.Cmp(w.from) < 0 {
					return infinite()
				}
				return a.tail(inner(at))
			})
			summands = append(summands, w.atMost(tail, w.monomialAt(a.summed(), z)))
		case !known:
			n := int(anchor.index.Int64())
			whole, _ := w.fixed(p.upTo(term.Int(int64(n))))
			offset, known = w.sub(whole, a.exactAt(a.main, n)), true
		}
		if !known {
			offset, known = q.opaque(number.Enclosed(func(ctx context.Context, prec int) (ball.Ball, error) {
				return attempt(func() ball.Ball { return p.offset(ctx, prec) })
			}, true), nil), true
		}
		return w.sum(append(summands, w.constant(offset))...)
	}
}

// exactAt returns the parts of an expansion on all n, without pieces, at one index.
func (w *work) exactAt(x *expansion, n int) (sum constant) {
	for _, p := range x.parts {
		value := w.mul(w.pow(p.base.value, rat(n, 1)), w.mul(w.pow(fromInt(n), p.power), w.pow(w.log(fromInt(n)), p.logs)))
		sum = w.add(sum, w.mul(p.coeff, value))
	}
	return sum
}
