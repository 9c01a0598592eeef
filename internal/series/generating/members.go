package generating

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A scope holds at least the values of the indices at which a part of a family's body is met.
type scope struct {
	Family
	indices    []string
	conditions []*poly.Poly   // linear, and not negative
	lows       map[string]int // bounds below, for the indices that have one
	// guard puts a part under the tests that lead to it.
	guard func(term.Term) term.Term
}

// checkMembers shows that every member has a value, or works out one that has none, however late it comes.
func (f Family) checkMembers(ctx context.Context) {
	f.checkMember(ctx, f.Low)
	s := scope{Family: f, guard: func(t term.Term) term.Term { return t }}
	s.over(ctx, term.Range{Index: f.Index, Low: term.Int(int64(f.Low))}).walk(ctx, f.Body, false)
}

func (f Family) checkMember(ctx context.Context, n int) {
	_, err := f.At(ctx, n)
	abort.If(atIndex(f.Index, n, err))
}

// over adds an index. An end that is not linear counts among the tests.
func (s scope) over(ctx context.Context, r term.Range) scope {
	s.indices = append(slices.Clip(s.indices), r.Index)
	for _, pair := range [][2]term.Term{{term.Var(r.Index), r.Low}, {r.High, term.Var(r.Index)}} {
		if pair[0] == nil {
			continue
		}
		room := abort.Must(term.Sub(ctx, pair[0], pair[1]))
		if p, ok := term.AsPoly(room); ok && p.TotalDegree() <= 1 {
			s.conditions = append(slices.Clip(s.conditions), p)
		} else {
			s = s.under(&term.Branch{Test: room, Is: term.NonNegative}, true)
		}
	}
	if low, ok := s.least(ctx, r.Low); ok {
		lows := map[string]int{r.Index: low}
		maps.Copy(lows, s.lows)
		s.lows = lows
	}
	return s
}

// under enters one side of a branch.
func (s scope) under(b *term.Branch, holds bool) scope {
	outer := s.guard
	s.guard = func(t term.Term) term.Term {
		if holds {
			return outer(term.If(b.Test, b.Is, t, term.Int(0)))
		}
		return outer(term.If(b.Test, b.Is, term.Int(0), t))
	}
	return s
}

// walk shows that t has a value throughout the scope, and that it is not 0 if it is a divisor.
func (s scope) walk(ctx context.Context, t term.Term, isDivisor bool) {
	abort.Poll(ctx)
	if _, isSeries := extract.LeafSeries(t); isSeries && !isDivisor {
		return
	}
	switch t := t.(type) {
	case *term.Constant:
		return
	case *term.Rational:
		for _, divisor := range t.Divisors {
			s.nonzero(ctx, term.FromPoly(divisor))
		}
	case *term.Addition:
		s.walkAll(ctx, t.Terms...)
	case *term.Multiplication:
		for _, factor := range t.Factors {
			s.walk(ctx, factor, isDivisor)
		}
		return
	case *term.Power:
		s.walk(ctx, t.Base, t.Exponent < 0 || isDivisor && t.Exponent > 0)
		return
	case *term.Exponential:
		s.walkAll(ctx, t.Exponent)
		if s.walk(ctx, t.Base, isDivisor); !isDivisor && !s.isNatural(ctx, t.Exponent) {
			s.under(&term.Branch{Test: t.Exponent, Is: term.NonNegative}, false).walk(ctx, t.Base, true)
		}
		return
	case *term.Factorial:
		if s.walkAll(ctx, t.Arg); !isWhole(ctx, t.Arg) || !s.isNatural(ctx, t.Arg) {
			s.hasValues(ctx, t)
		}
		return
	case *term.Binomial:
		s.walkAll(ctx, t.Top, t.Bottom)
		s.integer(ctx, t.Bottom)
	case *term.Floor:
		s.walkAll(ctx, t.Arg)
	case *term.Application:
		s.walkAll(ctx, t.Args...)
		s.application(ctx, t)
	case *term.Branch:
		s.walkAll(ctx, t.Test)
		s.under(t, true).walk(ctx, t.Then, isDivisor)
		s.under(t, false).walk(ctx, t.Else, isDivisor)
		return
	case *term.Sum:
		s.walkAll(ctx, t.Low, t.High)
		s.over(ctx, t.Range).walk(ctx, t.Body, false)
	case *term.Product:
		s.walkAll(ctx, t.Low, t.High)
		s.over(ctx, t.Range).walk(ctx, t.Body, isDivisor)
		return
	}
	if isDivisor {
		s.nonzero(ctx, t)
	}
}

func (s scope) walkAll(ctx context.Context, parts ...term.Term) {
	for _, part := range parts {
		if part != nil {
			s.walk(ctx, part, false)
		}
	}
}

// atOrigin shifts each index by its bound below, so that all are natural numbers. It fails if one has none.
func (s scope) atOrigin(ctx context.Context, t term.Term) (term.Term, bool) {
	for _, index := range term.Indices(t) {
		low, ok := s.lows[index]
		if !ok {
			return nil, false
		}
		t = fromZero(ctx, t, index, low)
	}
	return t, true
}

// least returns the value of a polynomial at the lowest indices, if that is an integer and it is plainly nowhere less.
func (s scope) least(ctx context.Context, t term.Term) (int, bool) {
	shifted, _ := s.atOrigin(ctx, t)
	p, ok := term.AsPoly(shifted)
	if !ok || term.HasParameter(p) || !atLeast(p.Sub(p.Truncate(1)), 0) {
		return 0, false
	}
	return term.AsInt(term.FromPoly(p.Truncate(1)))
}

func (s scope) isNatural(ctx context.Context, t term.Term) bool {
	least, ok := s.least(ctx, t)
	return ok && least >= 0
}

// isPositive reports whether t is plainly positive wherever it has a value.
func (s scope) isPositive(ctx context.Context, t term.Term) bool {
	positive := func(t term.Term) bool { return s.isPositive(ctx, t) }
	switch t := t.(type) {
	case *term.Factorial:
		return true
	case *term.Exponential:
		return positive(t.Base) && isWhole(ctx, t.Exponent)
	case *term.Power:
		return positive(t.Base)
	case *term.Multiplication:
		return !slices.ContainsFunc(t.Factors, func(t term.Term) bool { return !positive(t) })
	case *term.Addition:
		return slices.ContainsFunc(t.Terms, positive) &&
			!slices.ContainsFunc(t.Terms, func(t term.Term) bool { return !s.isNatural(ctx, t) && !positive(t) })
	}
	least, ok := s.least(ctx, t)
	return ok && least > 0
}

// isWhole reports whether t is plainly an integer. A polynomial is if it is at 0, and its differences are.
func isWhole(ctx context.Context, t term.Term) bool {
	abort.Poll(ctx)
	p, ok := term.AsPoly(t)
	if !ok || term.HasParameter(p) {
		_, isFloor := t.(*term.Floor)
		return isFloor
	}
	if whole := polycoeff.AreIntegers(p); whole || len(p.Vars()) == 0 {
		return whole
	}
	v := p.Vars()[0]
	return isWhole(ctx, term.FromPoly(p.Coeff(v, 0))) && isWhole(ctx, term.FromPoly(ore.Shifted(p, v, 1).Sub(p)))
}

func (s scope) integer(ctx context.Context, t term.Term) {
	if !isWhole(ctx, t) {
		s.hasValues(ctx, term.NewBinomial(term.Int(0), t))
	}
}

// application takes for granted that coefficients have values, and so have the terms of a
// recursion that divides by nothing, from the first one that is met.
func (s scope) application(ctx context.Context, t *term.Application) {
	for _, arg := range t.Args {
		s.integer(ctx, arg)
	}
	if _, isSequence := t.Of.(term.Sequence); !isSequence {
		return
	}
	if r, ok := t.Of.(*sequence.Recursion); !ok || !r.MayFail() {
		if first, ok := s.least(ctx, t.Args[0]); ok {
			if _, err := t.Of.At(ctx, []int{first}); err == nil {
				return
			}
		}
	}
	s.hasValues(ctx, t)
}

// nonzero takes a divisor that is no product. A sum of series is not 0 if one summand is not, and begins before the others.
func (s scope) nonzero(ctx context.Context, t term.Term) {
	if s.isPositive(ctx, t) {
		return
	}
	if shifted, ok := s.atOrigin(ctx, t); ok && len(term.Parameters(t)) > 0 {
		if o, err := tryOrder(ctx, shifted); err == nil && o.nonzero {
			return
		}
	}
	s.hasValues(ctx, &term.Power{Base: t, Exponent: -1})
}

// maxGuarded is how often a part may have no value in a member that does without it.
const maxGuarded = 8

// hasValues shows that t has a value, since 0 times it is 0 only there. Failing that, it
// works out the member in which t seems to have none.
func (s scope) hasValues(ctx context.Context, t term.Term) {
	zero := &term.Multiplication{Factors: []term.Term{term.Int(0), t}}
	if indices := term.Indices(t); len(indices) == 1 {
		from, fixed := s.lows[indices[0]]
		for tries := 0; fixed && tries < maxGuarded; tries++ {
			answer, err := sequence.NewProver(summation.Definite).Zero(ctx, zero, indices[0], from)
			if abort.Poll(ctx); err == nil && answer.Holds {
				return
			}
			if err != nil || indices[0] != s.Index {
				break
			}
			s.checkMember(ctx, answer.At)
			from = answer.At + 1
		}
	}
	// The tests that lead to t may be beyond the method, so it first goes without them.
	for _, claim := range slices.Compact([]term.Term{zero, s.guard(zero)}) {
		verdict, err := summation.Decide(ctx, summation.Claim{Term: claim, Indices: s.indices, Conditions: s.conditions})
		if abort.Poll(ctx); verdict.Proof != nil {
			return
		}
		if undefined := (*summation.Undefined)(nil); errors.As(err, &undefined) {
			s.checkMember(ctx, undefined.At[s.Index])
		}
	}
	abort.Undecided("no method shows that %v has a value in all of these terms", t)
}
