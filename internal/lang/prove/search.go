package prove

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

const (
	// searchWork is what the first search of a claim spends, in the units of a [value.Meter].
	searchWork = 1_500_000
	// A search that spends its work between these two indices goes on to the second.
	nearlyCheap, cheapReach = 6000, 10_000
	// glanceReach is how far one index is tried before any proof is sought.
	glanceReach = 12
)

// A search goes through the cases of a loop in shells. In the r-th, no index without an
// end is more than r past its start, and one is just so far. So all indices grow alike.
type search struct {
	tally
	endless int // the most indices without an end that a case has had
	radius  int // of the next shell
	// reach is the greatest value of each name in the shells that are complete, and seen in all so far.
	reach, seen []int
}

func (p Prover) newSearch(u value.Universal, meter *value.Meter) *search {
	p.ctx, p.searching = value.WithMeter(p.ctx, meter), true
	return &search{tally: tally{Prover: p, loop: u.Loop}, seen: slices.Repeat([]int{math.MinInt}, len(u.Binders))}
}

// next decides the cases of one more shell. If that fails, the counts stay those of the shells before.
func (s *search) next() error {
	before := s.tally
	if err := s.shell(nil, s.radius == 0, 0); err != nil || s.open != nil {
		if !errors.Is(err, errStop) {
			err, s.tally = cmp.Or(err, s.open), before
		}
		return err
	}
	s.radius, s.reach = s.radius+1, slices.Clone(s.seen)
	return nil
}

// shell visits the cases that begin with the outer values, of which one is at the radius if reached is set.
func (s *search) shell(outer []value.Value, reached bool, endless int) error {
	if err := cmp.Or(s.ctx.Err(), value.MeterOf(s.ctx).Spend(2)); err != nil {
		return err
	}
	place := len(outer)
	if place == len(s.loop.Binders) {
		if !reached {
			return nil
		}
		return s.each(s.loop, outer, s.visit)
	}
	binder, outer := s.loop.Binders[place], slices.Clip(outer)
	r, err := binder.Range(s.ctx, outer)
	if err != nil {
		return err
	}
	if !binder.Infinite {
		return s.members(binder, r, func(v value.Value) error { return s.shell(append(outer, v), reached, endless) })
	}
	first, last, err := s.Ends(r)
	start := first
	if r.To == nil {
		last, endless = first+s.radius, endless+1
		if !reached && !slices.ContainsFunc(s.loop.Binders[place+1:], isInfinite) {
			start = last
		}
	}
	s.endless, s.seen[place] = max(s.endless, endless), max(s.seen[place], last)
	for n := start; n <= last && err == nil; n++ {
		if admits(binder, n) {
			err = s.shell(append(outer, value.FromInt(n)), reached || r.To == nil && n == last, endless)
		}
	}
	return err
}

func isInfinite(b value.Binder) bool { return b.Infinite }

// glance decides the first few cases.
func (p Prover) glance(u value.Universal) (value.Outcome, error) {
	s := p.newSearch(u, &value.Meter{Ceiling: searchWork})
	for s.radius*max(s.endless, 1) <= glanceReach {
		if err := s.next(); errors.Is(err, errStop) {
			return s.refutation(), nil
		} else if err != nil {
			return value.Outcome{}, err
		}
	}
	return value.Checked(value.Because("")), nil
}

type noSearchKey struct{}

// WithoutSearch returns a context in which a statement without bound that no method decides is undecided at once.
func WithoutSearch(ctx context.Context) context.Context {
	return context.WithValue(ctx, noSearchKey{}, true)
}

// bySearch looks for a counterexample to a statement without bound that no method decides. It spends a
// fixed amount of work, so that it comes equally far on every machine.
func bySearch(p Prover, statement value.Value) (value.Outcome, bool, error) {
	u, ok := statement.(value.Universal)
	if !ok || !p.isUnbounded(u) {
		return pass()
	}
	if p.ctx.Value(noSearchKey{}) != nil {
		return answer(value.Outcome{}, limit.Undecided("%v", unplaced(cmp.Or(p.obstacle, errors.New("no method applies")))))
	}
	whole, meter, allowance := p.ctx, &value.Meter{}, searchWork/value.Searches(p.ctx)
	var cancel context.CancelFunc
	p.ctx, cancel = shareOfTime(whole, 4, 5)
	defer cancel()
	s := p.newSearch(u, meter)
	var err error
	for err == nil && s.goesOn(meter, allowance) {
		err = s.next()
	}
	cut := ""
	switch {
	case errors.Is(err, errStop):
		return answer(s.refutation(), nil)
	case err == nil || errors.Is(err, value.ErrOverworked):
	case whole.Err() != nil || s.cases == 0 || !limit.IsUndecided(err):
		return answer(value.Outcome{}, cmp.Or(context.Cause(p.ctx), err))
	case p.ctx.Err() != nil:
		cut = "; there the search met the time limit"
	default:
		cut = "; the next case is undecided: " + unplaced(err).Error()
	}
	if s.cases == 0 {
		return answer(value.Outcome{}, errors.New("the bound leaves no case to check"))
	}
	if p.obstacle != nil {
		cut += "; no proof, since " + unplaced(p.obstacle).Error()
	}
	return answer(s.outcome(s.bounds(s.reach), cut), nil)
}

// goesOn reports whether another shell is to be searched, and sets the work at which that is given up.
func (s *search) goesOn(meter *value.Meter, allowance int) bool {
	if s.radius == 0 {
		return true
	}
	top := s.reach[slices.IndexFunc(s.loop.Binders, func(b value.Binder) bool { return b.Infinite && !b.Bounded })]
	// One index may spend much more to reach the standard bound, and two a good deal.
	if short := s.radius <= StandardBound || top < StandardBound; short && s.endless <= 2 {
		allowance = 8 * searchWork / max(s.endless*s.endless, 1)
		meter.Ceiling = allowance + searchWork
	} else {
		meter.Ceiling = 4 * allowance
	}
	return meter.Spent < allowance || !isRound(top) || s.endless == 1 && nearlyCheap <= top && top < cheapReach
}

// isRound reports whether n has at most two digits before its zeros. A search ends only at such a number.
func isRound(n int) bool {
	for n >= 100 && n%10 == 0 {
		n /= 10
	}
	return n < 100
}

// isUnbounded reports whether a loop is infinite, with no "up to" around it or on all its infinite names.
func (p Prover) isUnbounded(u value.Universal) bool {
	return p.bound == value.NoBound && !p.searching && slices.ContainsFunc(u.Binders, func(b value.Binder) bool { return b.Infinite && !b.Bounded })
}

// shareOfTime returns a context that ends after a share of the time that is left, so that what follows has some.
func shareOfTime(ctx context.Context, num, den time.Duration) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return limit.KeepCounting(context.WithTimeoutCause(ctx, time.Until(deadline)/den*num, limit.Undecided("the time limit was reached (raise it with --timeout)")))
	}
	return limit.KeepCounting(context.WithCancel(ctx))
}

// errOutOfTime stands after "no proof, since", where a faster machine might have found one.
var errOutOfTime = limit.Undecided("the search for one met the time limit (raise it with --timeout)")

// orOutOfTime replaces the error of a search for a proof, if that has used up its share of the time.
func orOutOfTime(share context.Context, err error) error {
	if err != nil && share.Err() != nil {
		return errOutOfTime
	}
	return err
}

// unplaced strips the position from an error.
func unplaced(err error) error {
	if placed := (*syntax.Error)(nil); errors.As(err, &placed) {
		return placed.Err
	}
	return err
}
