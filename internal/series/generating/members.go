package generating

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
)

// checkMembers works out the members in which something has no value, however late they come.
func (f Family) checkMembers(ctx context.Context) {
	f.checkMember(ctx, 0)
	f.checkLater(ctx)
	// An inner range grows with the index, so its terms must have values too.
	term.Contains(f.Body, func(t term.Term) bool {
		switch t := t.(type) {
		case *term.Sum:
			checkInner(ctx, t.Range, t.Body)
		case *term.Product:
			checkInner(ctx, t.Range, t.Body)
		}
		return false
	})
}

func checkInner(ctx context.Context, r term.Range, body term.Term) {
	low, fixed := term.AsInt(r.Low)
	if _, ends := term.AsInt(r.High); fixed && !ends {
		Family{body, r.Index, low, func(context.Context, int) (*newton.Series, error) {
			return nil, limit.Undecided("%v may have no value", body)
		}}.checkLater(ctx)
	}
}

// checkLater is checkMembers for those after the first, and for what holds no other index.
func (f Family) checkLater(ctx context.Context) {
	term.Contains(fromZero(ctx, f.Body, f.Index, f.Low), func(t term.Term) bool {
		if r, ok := t.(*term.Rational); ok {
			for _, divisor := range r.Divisors {
				for _, n := range abort.Must(ore.IntegerRoots(ctx, divisor, f.Index)) {
					if n > 0 {
						f.checkMember(ctx, n)
					}
				}
			}
		}
		for _, part := range doubts(ctx, t) {
			if len(term.Parameters(part)) == 0 && slices.Equal(term.Indices(part), []string{f.Index}) {
				f.checkPart(ctx, part)
			}
		}
		return false
	})
}

// checkMember counts from the first.
func (f Family) checkMember(ctx context.Context, n int) {
	_, err := f.At(ctx, f.Low+n)
	abort.If(atIndex(f.Index, f.Low+n, err))
}

// doubts lists terms that must have a value, for the outermost operation of t to have one at each natural index if it has at 0.
func doubts(ctx context.Context, t term.Term) []term.Term {
	var args []term.Term
	switch t := t.(type) {
	case *term.Factorial:
		args = []term.Term{t.Arg}
	case *term.Application:
		args = t.Args
	case *term.Power:
		if t.Exponent < 0 {
			return reciprocals(ctx, t.Base)
		}
	case *term.Exponential:
		if mayFall(t.Exponent) {
			return reciprocals(ctx, t.Base)
		}
	}
	if slices.ContainsFunc(args, mayFall) {
		return []term.Term{t}
	}
	return nil
}

// mayFall reports whether t may be less at some natural indices than at 0.
func mayFall(t term.Term) bool {
	p, ok := term.AsPoly(t)
	return !ok || !atLeast(p.Sub(p.Truncate(1)), 0)
}

// reciprocals lists those of the factors of t that may be 0 at a natural index other than the first.
func reciprocals(ctx context.Context, t term.Term) (all []term.Term) {
	switch t := t.(type) {
	case *term.Factorial, *term.Constant:
		return nil
	case *term.Rational:
		if atLeast(t.Value.Num(), 0) || atLeast(t.Value.Num().Neg(), 0) {
			return nil
		}
	case *term.Multiplication:
		for _, factor := range t.Factors {
			all = append(all, reciprocals(ctx, factor)...)
		}
		return all
	case *term.Power:
		return reciprocals(ctx, t.Base)
	case *term.Exponential:
		return reciprocals(ctx, t.Base)
	case *term.Product:
		if low, ok := term.AsInt(t.Low); ok && len(term.Parameters(t)) == 0 && slices.Equal(term.Indices(t.Body), []string{t.Index}) {
			if answer, err := hasValues(ctx, &term.Power{Base: t.Body, Exponent: -1}, t.Index, low); err == nil && answer.Holds {
				return nil
			}
		}
	}
	return []term.Term{&term.Power{Base: t, Exponent: -1}}
}

// hasValues decides whether a sequence has a value from an index on, since 0 times it is 0 only there.
func hasValues(ctx context.Context, t term.Term, index string, from int) (*sequence.Answer, error) {
	return sequence.NewProver(summation.Definite).Zero(ctx, &term.Multiplication{Factors: []term.Term{term.Int(0), t}}, index, from)
}

// maxGuarded is how often a part may have no value in a member that does without it.
const maxGuarded = 8

// checkPart works out the members in which the sequence t has no value.
func (f Family) checkPart(ctx context.Context, t term.Term) {
	for from, tries := 0, 0; tries < maxGuarded; tries++ {
		answer, err := hasValues(ctx, t, f.Index, from)
		if abort.Poll(ctx); err != nil {
			break
		}
		if answer.Holds {
			return
		}
		f.checkMember(ctx, answer.At)
		from = answer.At + 1
	}
	abort.If(limit.Undecided("no method shows that %v has a value in all of these terms", fromZero(ctx, t, f.Index, -f.Low)))
}
