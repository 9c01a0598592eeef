package asymptotic

import (
	"context"
	"errors"
	"fmt"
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

// lateLow is where the partial sums start that give a sum whose ends both move.
const lateLow = 16

// expandPartial expands a sum whose summand does not hold the index, or would not after a shift,
// by summing the expansion of the summand. It reports false if that does not apply.
func (w *work) expandPartial(t term.Term) (*expansion, bool) {
	s, ok := t.(*term.Sum)
	if !ok {
		return nil, false
	}
	for _, slope := range []int{0, 1, -1, 2} {
		shift := poly.Var(w.index).Scale(rat(slope, 1))
		body := abort.Must(term.Subst(w.ctx, s.Body, map[string]*poly.Poly{s.Index: poly.Var(s.Index).Sub(shift)}))
		if !slices.Contains(term.Indices(body), w.index) {
			return w.expandBetween(abort.Must(term.Subst(w.ctx, body, map[string]*poly.Poly{s.Index: poly.Var(w.index)})), s.Range, shift)
		}
	}
	return nil, false
}

// expandBetween adds up a term in the index over a range that is moved by the shift.
func (w *work) expandBetween(body term.Term, r term.Range, shift *poly.Poly) (*expansion, bool) {
	end := func(t term.Term) (z line, ok bool) {
		p, ok := w.tryPolynomial(t)
		if ok {
			z, ok = w.asLine(p.Add(shift))
		}
		return z, ok && z.slope.Sign() >= 0
	}
	low, ok := end(term.Ceil(r.Low))
	if !ok {
		return nil, false
	}
	before := low.plus(rat(-1, 1))
	if r.High == nil {
		return w.expandUpTo(partialSum{body, w.index, lateLow, true}, before)
	}
	high, ok := end(term.NewFloor(r.High))
	if !ok || high.slope.Cmp(low.slope) <= 0 {
		return nil, false
	}
	if low.slope.Sign() == 0 {
		return w.expandUpTo(partialSum{body, w.index, small(low.offset.Num()), false}, high)
	}
	w.require(line{minus(high.slope, low.slope), minus(high.offset, low.offset)}, new(big.Rat))
	p := partialSum{body, w.index, lateLow, false}
	x, err := abort.Try(func() *expansion {
		whole, first := w.expandUpTo(p, high)
		early, second := w.expandUpTo(p, before)
		if !first || !second {
			return nil
		}
		return w.difference(whole, early)
	})
	if retries(err) {
		abort.If(err)
	}
	return x, x != nil
}

func (w *work) expandUpTo(p partialSum, z line) (*expansion, bool) {
	if z.slope.Sign() == 0 {
		return nil, false
	}
	x, err := abort.Try(func() *expansion {
		return w.profileOf(fmt.Sprint("sum ", p.beyond), p.upTo(term.Var(w.index)), func() profile { return w.partialProfile(p) })(w, z)
	})
	switch {
	case p.beyond && err != nil && !retries(err):
		return nil, false
	case errors.Is(err, errNotSummed):
		return w.expandSteep(p, z)
	}
	return abort.Must(x, err), true
}

var errNotSummed = limit.Undecided("the expansion of a summand is not of a kind that is summed")

// A partialSum adds up the body, a term in the index, from low on.
type partialSum struct {
	body   term.Term
	index  string
	low    int
	beyond bool // what is wanted is the sum of all the terms after the last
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
	at, _ := abort.Try(func() *start {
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
	const bitsPerOrder, mostOrders = 7, 20 // at the index 512
	if prec > finePrec {
		abort.If(ErrContinued)
	}
	a := newQuestion(ctx, p.index).antidifference(p.body, min(prec/bitsPerOrder, mostOrders))
	var z ball.Ball
	for _, least := range []int{512, 4096} {
		var at *start
		if at, z = a.anchor(p, least, prec+32); a.rest != nil {
			z = z.Widen(a.tail(at).Mul(a.encloseMonomial(a.summed(), int(at.index.Int64()), roughPrec).Upper()))
		}
		if z.Rad().Less(one().Shift(-prec / 2)) {
			break
		}
	}
	a.requireCertain()
	return z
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
			sum = q.add(sum, q.scale(q.sub(q.fromNumber(abort.Must(Zeta(q.ctx, s))), fromRat(skipped)), t.Coeff))
		} else {
			return nil, false
		}
	}
	return sum, true
}

// closedSum returns the whole of a convergent sum, if it telescopes or the series of its partial sums is algebraic.
func (q *question) closedSum(p partialSum) (constant, bool) {
	c, err := abort.Try(func() constant {
		c, _ := q.fixed(p.upTo(nil))
		return c
	})
	if err == nil && c.algebraic() {
		return c, true
	}
	assumed := q.assumed
	c, err = abort.Try(func() constant {
		s := q.derive(p.upTo(term.Var(q.index))).algebraicSeries()
		if s == nil {
			abort.If(errNotSummed)
		}
		w := q.newWork(class{1, 0}, firstOrder)
		large, _ := w.unbounded(q.algebraicProfile(s, "x")(w, identity()))
		if w.requireCertain(); len(large) == 0 {
			return nil
		}
		return large[0].coeff
	})
	q.assumed = assumed
	return c, err == nil
}

func (q *question) partialProfile(p partialSum) profile {
	offset, known := q.exactOffset(p)
	return func(w *work, z line) *expansion {
		a := q.antidifference(p.body, w.order)
		anchor, excess := a.anchor(p, 0, basePrec)
		w.require(z, new(big.Rat).SetInt(anchor.index))
		inner := func(at *start) *start { return a.startAt(rational.Floor(z.at(new(big.Rat).SetInt(at.index)))) }
		summands := []*expansion{w.shift(a.main, z)}
		converges := !a.grows() && (len(a.main.parts) == 0 || q.compare(a.main.parts[0].monomial, q.unit()) < 0)
		if p.beyond && !converges {
			abort.If(errNotSummed)
		}
		if p.beyond {
			offset, known = nil, true
		} else if !known && converges {
			offset, known = q.closedSum(p)
		}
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
				return abort.Try(func() ball.Ball { return p.offset(ctx, prec) })
			}, true), nil), true
		}
		if p.beyond {
			return w.multiple(fromInt(-1), w.sum(summands...))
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
