// Package positive proves that a power series, in any number of variables, has no negative coefficient.
//
// It goes by structure. Counting series have none; sums, products, quasi-inverses and compositions keep that;
// and so does solving equations that have none. In one variable it also decides the coefficients as a sequence.
// Every rule is sufficient and none is necessary, so the rules are searched, with a fixed amount of work.
//
// Inside the package errors travel by package abort; every exported function returns them.
package positive

import (
	"context"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/inequality"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A search holds what the rules share.
type search struct {
	ctx   context.Context
	facts []*Proof
	// tries is how many more rational functions may be looked at, and sequences how many in one variable decided.
	tries, sequences int

	shapes    map[shape]*reason
	fractions map[string]*reason
	bases     []*poly.Poly // factors of the denominators met so far
}

const (
	maxTries     = 600
	maxSequences = 8
)

var errNoStructure = limit.Undecided("the difference is not seen to be made of series without negative coefficients")

// Dominates decides whether no coefficient of the difference of two series, which is given and is a power series,
// is negative. It may rely on the facts. It returns a proof, or in one variable the answer that refutes it.
func Dominates(ctx context.Context, above, below *Recipe, difference *newton.Series, facts []*Proof) (_ *Proof, _ *inequality.Answer, err error) {
	defer abort.Catch(&err)
	byStructure := func(sequences int) *Proof {
		s := &search{ctx: ctx, facts: facts, tries: maxTries, sequences: sequences, shapes: map[shape]*reason{}, fractions: map[string]*reason{}}
		if r := s.dominates(above, below, difference); r != nil {
			return &Proof{"its structure", difference, r}
		}
		return nil
	}
	open := errNoStructure
	if vars := difference.Vars(); len(vars) == 1 {
		if proof := byStructure(0); proof != nil {
			return proof, nil, nil
		}
		// The sides have simpler recurrences than their difference.
		sides := []*newton.Series{above.series, below.series}
		if slices.ContainsFunc(sides, func(s *newton.Series) bool { return len(s.Vars()) > 0 && !slices.Equal(s.Vars(), vars) }) {
			sides = []*newton.Series{difference, newton.FromPoly(poly.Int(0))}
		}
		var a *inequality.Answer
		switch a, open = compareCoefficients(ctx, sides[0], sides[1], vars[0], [2]string{"the left side", "the right side"}); {
		case open != nil:
		case a.Holds:
			return &Proof{a.Method, difference, because(says("%s", strings.Join(a.Lines, "\n")))}, nil, nil
		default:
			return nil, a, a.Err
		}
	}
	if proof := byStructure(maxSequences); proof != nil {
		return proof, nil, nil
	}
	return nil, nil, open
}

func compareCoefficients(ctx context.Context, above, below *newton.Series, v string, names [2]string) (_ *inequality.Answer, err error) {
	defer abort.Catch(&err)
	n := term.IndexName("n", 0)
	at := func(name string, s *newton.Series) term.Term {
		return abort.Must(abort.Must(sequence.NewCoefficients(ctx, name, s, v)).At(ctx, term.Var(n)))
	}
	if !above.Decidable() || !below.Decidable() {
		return nil, newton.ErrOpaque
	}
	gap := abort.Must(term.Sub(ctx, at(names[0], above), at(names[1], below)))
	return inequality.Decide(ctx, term.If(gap, term.NonNegative, term.Int(0), term.Int(1)), n, 0)
}

func (s *search) dominates(above, below *Recipe, difference *newton.Series) *reason {
	s.collectBases(above)
	s.collectBases(below)
	return s.first(
		func() *reason { return s.nonnegative(s.less(above, below, difference)) },
		func() *reason { return s.byAllWords(above, below) },
		func() *reason {
			if bound, ok := below.series.Frac(); ok && above.system != nil {
				return s.bySystem(above.system, map[*newton.Series]*poly.Frac{above.series: bound})
			}
			return nil
		},
	)
}

// byAllWords puts the series of all words between one that counts some of them and another.
func (s *search) byAllWords(above, below *Recipe) *reason {
	if below.letters == nil {
		return nil
	}
	alphabet := poly.Int(1)
	for _, letter := range below.letters {
		alphabet = alphabet.Sub(poly.Var(letter))
	}
	all := Made(newton.FromFrac(s.frac(poly.Int(1), alphabet)), Given)
	return because(says("The right side counts a set of words, and %v counts all words.", all.series),
		s.nonnegative(s.less(above, all, abort.Must(above.series.Sub(s.ctx, all.series)))))
}

// less returns the recipe of a difference, whatever its size.
func (s *search) less(a, b *Recipe, difference *newton.Series) *Recipe {
	return &Recipe{series: difference, step: Sum, parts: []*Recipe{a, {series: b.series.Neg(), step: Negation, parts: []*Recipe{b}}}}
}

// nonnegative tries every rule.
func (s *search) nonnegative(r *Recipe) *reason {
	return s.first(
		func() *reason { return s.byFact(r.series) },
		func() *reason { return s.signed(r, 1) },
		func() *reason { return s.byAtoms(r) },
		func() *reason { return s.byEquation(r.series) },
	)
}

// try returns nil where a rule meets an error, such as a pole at the origin or a limit.
func (s *search) try(rule func() *reason) (found *reason) {
	var err error
	defer abort.Poll(s.ctx)
	defer abort.Catch(&err)
	return rule()
}

func (s *search) first(rules ...func() *reason) *reason {
	for _, rule := range rules {
		if r := s.try(rule); r != nil {
			return r
		}
	}
	return nil
}

func (s *search) frac(num, den *poly.Poly) *poly.Frac {
	return abort.Must(poly.NewFrac(s.ctx, num, den))
}
