// Package far finds one term of a sequence without those before it, exactly or modulo any number.
//
// Every error but that of a cancelled context only says that these methods give no answer.
package far

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/generating"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Sequence is a term in one index, and what has been derived from it. It serves one goroutine.
type Sequence struct {
	term  term.Term
	index string

	// The index 0 of the recurrence and of the series is this one of the term.
	first      int
	recurrence *holonomic.Recurrence
	failure    error // why there is no recurrence
	series     *newton.Series
	sought     bool // whether the series has been
	sections   map[uint64]*holonomic.Sections
	whole      bool // every late term is known to be an integer
}

// OfTerm returns the sequence of a term from the index first on. It does no work yet.
func OfTerm(t term.Term, index string, first int) *Sequence {
	return &Sequence{term: t, index: index, first: first, sections: map[uint64]*holonomic.Sections{}}
}

// OfSeries returns the coefficients of a power series in the one variable v.
func OfSeries(ctx context.Context, s *newton.Series, v string) (_ *Sequence, err error) {
	defer abort.Catch(&err)
	index := term.IndexName("n", 0)
	a := OfTerm(abort.Must(abort.Must(sequence.NewCoefficients(ctx, "the series", s, v)).At(ctx, term.Var(index))), index, 0)
	a.series, a.sought = s, true
	return a, nil
}

// Derive finds the recurrence, unless that is done.
func (a *Sequence) Derive(ctx context.Context) error {
	if a.recurrence == nil && a.failure == nil {
		r, err := a.derive(ctx)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		a.recurrence, a.failure = r, err
	}
	return a.failure
}

func (a *Sequence) derive(ctx context.Context) (_ *holonomic.Recurrence, err error) {
	defer abort.Catch(&err)
	if a.series != nil {
		return abort.Must(guess.Derive(ctx, a.series)).Recurrence(ctx, a.series)
	}
	if len(term.Parameters(a.term)) > 0 {
		return nil, errNotRational
	}
	solved := abort.Must(sequence.NewProver(summation.Definite).Solve(ctx, a.term, a.index, a.first))
	var coeffs []*poly.Poly
	for _, c := range solved.Coeffs {
		coeffs = append(coeffs, ore.Shifted(c, a.index, solved.First).Rename(map[string]string{a.index: "n"}))
	}
	var initial []*big.Rat
	for _, v := range solved.Initial {
		c, _ := v.Rat()
		initial = append(initial, c)
	}
	if len(initial) < len(coeffs)-1 || slices.Contains(initial, nil) {
		return nil, errNotRational
	}
	r := abort.Must(holonomic.NewRecurrence(ctx, coeffs, initial))
	for n := r.From; n < r.From+guardedTerms; n++ {
		c, ok := abort.Must(term.Eval(ctx, a.term, term.Point{a.index: solved.First + n})).Rat()
		if !ok || c.Cmp(abort.Must(r.Term(ctx, n))) != 0 {
			return nil, limit.Undecided("the recurrence of %s does not give its term at %d", a.term, solved.First+n)
		}
	}
	a.first = solved.First
	return r, nil
}

// guardedTerms is the number of terms past the initial ones that are compared with their definition.
const guardedTerms = 3

var errNotRational = limit.Undecided("the sequence does not start with enough rational terms")

// position returns the index of the recurrence, which must be past its initial values. It aborts on failure.
func (a *Sequence) position(ctx context.Context, n *big.Int) *big.Int {
	abort.If(a.Derive(ctx))
	if n = new(big.Int).Sub(n, big.NewInt(int64(a.first))); n.Cmp(big.NewInt(int64(a.recurrence.From))) < 0 {
		abort.Undecided("the recurrence of %s holds only later", a.term)
	}
	return n
}

// Exact returns the term at n.
func (a *Sequence) Exact(ctx context.Context, n int) (_ *big.Rat, err error) {
	defer abort.Catch(&err)
	at := a.position(ctx, big.NewInt(int64(n)))
	return a.recurrence.Term(ctx, int(at.Int64()))
}

// maxRecognized bounds the order times the degree of a recurrence whose generating function is sought.
const maxRecognized = 24

// algebraic returns the generating function if it is known to be algebraic, and else nil.
func (a *Sequence) algebraic(ctx context.Context) *newton.Series {
	if !a.sought && a.Derive(ctx) == nil {
		r := a.recurrence
		if f, ok := r.Rational(ctx); ok {
			a.series = newton.FromFrac(f)
		} else if !slices.ContainsFunc(r.Coeffs, func(c *poly.Poly) bool { return c.TotalDegree()*r.Order() > maxRecognized }) {
			exponent := term.FromPoly(poly.Var(a.index).Sub(poly.Int(int64(a.first))))
			body := abort.Must(term.Mul(ctx, a.term, abort.Must(term.Pow(ctx, term.Var("x"), exponent))))
			a.series, _ = generating.Exact(ctx, body, a.index, a.first, summation.Definite)
		}
		abort.Poll(ctx)
		a.sought = true
	}
	if a.series == nil || !a.series.Exact() {
		return nil
	}
	return a.series
}

// rational returns the generating function if it is known to be rational, and else nil.
func (a *Sequence) rational(ctx context.Context) (f *poly.Frac) {
	if s := a.algebraic(ctx); s != nil {
		if f, ok := s.Frac(); ok {
			return f
		}
	}
	return nil
}

// firstOf returns the answer of the first method that gives one, or else the first reason. It aborts on failure.
func firstOf(ctx context.Context, methods ...func() (*big.Int, error)) *big.Int {
	var reason error
	for _, method := range methods {
		result, err := func() (_ *big.Int, err error) {
			defer abort.Catch(&err)
			return method()
		}()
		if abort.Poll(ctx); err == nil && result != nil {
			return result
		} else if errors.Is(err, holonomic.ErrNoResidue) {
			abort.If(err)
		}
		reason = cmp.Or(reason, err)
	}
	abort.If(reason)
	return nil
}
