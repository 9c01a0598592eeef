package catalytic

import (
	"context"
	"errors"
	"math"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An iteration works out the solution of a contraction, part by part.
type iteration struct {
	*values
	equations []*newton.Series
	residuals []*lazy
	rules     []rule         // by unknown; nil if the known parts do not make a contraction
	first     [][]*poly.Poly // the parts of each unknown that were known beforehand
	spent     cost
	costs     []cost // at the weights 8, 16, 32, ...
	turn      chan struct{}
}

func newIteration(ctx context.Context, d *Draft, g grading, equations []*newton.Series, start [][]*poly.Poly) *iteration {
	it := &iteration{values: newValues(newCircuit(ctx, g), d, start), equations: equations, first: start, turn: make(chan struct{}, 1)}
	for _, equation := range equations {
		it.residuals = append(it.residuals, it.expression(equation))
	}
	return it
}

var errInexact = errors.New("internal fault: a part of the solution is not a polynomial")

// extend finds the parts of an unknown up to weight n.
func (it *iteration) extend(unknown, n int) {
	r := it.rules[unknown]
	for next := len(it.parts[unknown]); next <= n; next++ {
		it.prepare(unknown, next)
		lead := atIndex(r.lead, next)
		found, ok := it.residuals[r.equation].part(next + r.gain).Mul(r.over).Neg().Div(lead)
		if !ok {
			abort.Undecided("%w", errInexact)
		}
		it.parts[unknown] = append(it.parts[unknown], found)
		it.epoch++
	}
}

// prepare finds what part n of an unknown needs of the others.
func (it *iteration) prepare(unknown, n int) {
	for k, lag := range it.rules[unknown].lags {
		if k != unknown {
			it.extend(k, n-lag)
		}
	}
}

// consistent reports whether the equations hold at the weights that no rule takes care of.
func (it *iteration) consistent() bool {
	for j, r := range it.rules {
		it.prepare(j, len(it.first[j])-1)
		if !it.residuals[r.equation].below(max(0, len(it.first[j])+r.gain)).IsZero() {
			return false
		}
	}
	return true
}

// mostWork is the number of products of terms beyond which a request for terms is
// refused at once, for each megabyte of the size limit.
const mostWork = 4e6

// terms returns the parts of weight less than n of a polynomial in the atoms and
// generators, at the solution. It is safe for concurrent use.
func (it *iteration) terms(ctx context.Context, p *poly.Poly, n int) (_ *poly.Poly, err error) {
	select {
	case it.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	defer func() { <-it.turn }()
	defer abort.Catch(&err)
	it.ctx = ctx
	reach := n
	for _, a := range it.draft.atomsOf(p.Vars()) {
		for _, b := range append(it.draft.within(a.args...), a) {
			reach = max(reach, n+it.lowered(b))
		}
	}
	it.reach(reach)
	return it.evaluate(p).below(max(n, 0)), nil
}

// A cost is that of the parts up to some weight.
type cost struct{ bits, work float64 }

// reach finds the parts of all the unknowns below weight n, unless the costs at the
// powers of 2 show that to be too much. So the outcome does not depend on earlier requests.
func (it *iteration) reach(n int) {
	for i, next := 0, 8; ; i, next = i+1, 2*next {
		before := cost{it.bits, it.work}
		for j := range it.parts {
			it.extend(j, min(next, n)-1)
		}
		it.spent = cost{it.spent.bits + it.bits - before.bits, it.spent.work + it.work - before.work}
		if next > n {
			return
		}
		if i == len(it.costs) {
			it.costs = append(it.costs, it.spent)
		}
		if next >= 32 {
			// Both grow as powers of n, whose exponents the last doubling shows.
			doublings, last, now := math.Log2(float64(n)/float64(next)), it.costs[i-1], it.costs[i]
			forecast := func(last, now float64) float64 { return now * math.Pow(now/max(last, 1), doublings) }
			need := max(forecast(last.bits, now.bits)/(8<<20), forecast(last.work, now.work)/mostWork)
			abort.If(limit.Size.Check(it.ctx, need, "the iteration of this equation"))
		}
	}
}

// glance is the degree up to which a series is searched for a term before algebra is tried.
const glance = 12

// isSeen reports whether a polynomial in the atoms has an early term that is not zero.
func (it *iteration) isSeen(ctx context.Context, p *poly.Poly) bool {
	for n := glance / 4; n <= glance; n *= 2 {
		if !abort.Must(it.terms(ctx, p, n*it.grading.heaviest())).IsZero() {
			return true
		}
	}
	return false
}

// expansionOf returns the terms of a symbol, by degree in the variables that have a weight.
func (it *iteration) expansionOf(symbol string) newton.Expansion {
	return func(ctx context.Context, n int) (*poly.Poly, error) {
		return it.terms(ctx, poly.Var(symbol), (n-1)*it.grading.heaviest()+1)
	}
}

// given describes an unknown by its terms alone.
func (it *iteration) given(unknown int) newton.Given {
	params := it.draft.unknowns[unknown].Params
	return newton.Given{Vars: params, Finite: it.grading.weightless(params), Terms: it.expansionOf(it.draft.symbol(unknown))}
}
