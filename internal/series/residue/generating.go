package residue

import (
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/generating"
	recurrences "github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An algebraic series has the values of a term as its coefficients, from the first on.
type algebraic struct {
	series *newton.Series
	first  int
}

// A generating function is sought for up to maxAttempts terms of one statement, and only from a recurrence whose
// order times degree is at most maxRecurrence.
const (
	maxAttempts   = 4
	maxRecurrence = 24
)

// mayHideSeries is false for a term whose parts, or whose own series, have been tried.
func mayHideSeries(t term.Term) bool {
	if a, ok := t.(*term.Application); ok {
		_, isSeries := a.Of.(Expansion)
		return !isSeries
	}
	_, isAddition := t.(*term.Addition)
	return !isAddition
}

// generatingFunction derives that of a term from its recurrence. The series is nil unless it is proved algebraic.
func (s *scope) generatingFunction(t term.Term, start int) algebraic {
	key, ctx := term.Key(t), s.work.ctx
	g, known := s.generating[key]
	if known || len(s.generating) == maxAttempts || start > lateStart || len(term.Parameters(t)) > 0 || !slices.Equal(term.Indices(t), []string{s.index}) {
		return g
	}
	// The term may begin to have values a little later.
	for g.first = start; g.first < start+maxAttempts; g.first++ {
		if _, err := term.Eval(ctx, t, term.Point{s.index: g.first}); err == nil {
			break
		}
	}
	body := abort.Must(term.Mul(ctx, t, abort.Must(term.Pow(ctx, term.Var(varX), term.Var(s.index)))))
	recurrence, err := recurrences.NewProver(nil).Derive(ctx, t, s.index, g.first)
	tooLong := func(c *poly.Poly) bool { return c.TotalDegree()*(len(recurrence.Coeffs)-1) > maxRecurrence }
	if err == nil && !slices.ContainsFunc(recurrence.Coeffs, tooLong) {
		if series, err := generating.Exact(ctx, body, s.index, g.first, nil); err == nil && series.Exact() {
			g.series = series
		}
	}
	if s.generating == nil {
		s.generating = map[string]algebraic{}
	}
	s.generating[key] = g
	return g
}
