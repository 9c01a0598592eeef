package sequence

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Solved recurrence determines a sequence: the sum of Coeffs[i](n) * a(n-i) is zero for every n >= From,
// Coeffs[0] has no root there, and Initial lists the terms from First to From-1.
type Solved struct {
	Coeffs      []*poly.Poly
	Index       string
	First, From int
	Initial     []term.Value
	Lines       []string // say why it holds
}

// maxInitial bounds the terms that a solved recurrence lists.
const maxInitial = 10_000

// Solve returns a recurrence that determines t from the first index on at which, and after which,
// it has a value. It tries none before from.
func (p *Prover) Solve(ctx context.Context, t term.Term, index string, from int) (_ *Solved, err error) {
	defer abort.Catch(&err)
	s := abort.Must(p.Derive(ctx, t, index, from))
	solved := settle(ctx, s, t, from)
	if shorter := p.shorter(ctx, solved, t); shorter != nil {
		return settle(ctx, shorter, t, from), nil
	}
	return solved, nil
}

func settle(ctx context.Context, s *Sequence, t term.Term, from int) *Solved {
	order := s.Order()
	r := &Solved{Index: s.Var, First: from, From: s.From + order, Lines: s.Lines}
	for _, c := range slices.Backward(s.Coeffs) {
		r.Coeffs = append(r.Coeffs, ore.Shifted(c, s.Var, -order))
	}
	for r.Coeffs[len(r.Coeffs)-1].IsZero() {
		r.Coeffs = r.Coeffs[:len(r.Coeffs)-1]
	}
	roots := abort.Must(ore.IntegerRoots(ctx, r.Coeffs[0], s.Var))
	for _, root := range roots {
		r.From = max(r.From, root+1)
	}
	if r.From-from > maxInitial {
		abort.Undecided("the recurrence holds only from %s = %d on, after too many terms to list", term.Display(s.Var), r.From)
	}
	for n := from; n < r.From; n++ {
		v, err := term.Eval(ctx, t, term.Point{s.Var: n})
		if r.Initial = append(r.Initial, v); limit.IsUndecided(err) {
			abort.If(err)
		} else if err != nil {
			r.First, r.Initial = n+1, nil
		}
	}
	for len(r.Initial) >= len(r.Coeffs) && !slices.Contains(roots, r.From-1) && r.givesLast(ctx) {
		r.From, r.Initial = r.From-1, r.Initial[:len(r.Initial)-1]
	}
	return r
}

// givesLast reports whether the recurrence holds at the last initial term.
func (r *Solved) givesLast(ctx context.Context) bool {
	var summands []term.Term
	for i, c := range r.Coeffs {
		summands = append(summands, abort.Must(term.Mul(ctx, term.FromPoly(c), r.Initial[len(r.Initial)-1-i].Term())))
	}
	return abort.Must(term.Eval(ctx, abort.Must(term.Add(ctx, summands...)), term.Point{r.Index: r.From - 1})).IsZero()
}

// fitted is how many terms a shorter recurrence is fitted to.
const fitted = 80

// shorter returns a recurrence of lower order, or nil. Closures do not always give the least one.
// It is fitted to terms, and counts only once it is proved.
func (p *Prover) shorter(ctx context.Context, r *Solved, t term.Term) *Sequence {
	if len(r.Coeffs) <= 2 {
		return nil
	}
	terms := make([]*big.Rat, fitted)
	for i := range terms {
		v, err := term.Eval(ctx, t, term.Point{r.Index: r.From + i})
		var ok bool
		if terms[i], ok = v.Rat(); err != nil || !ok {
			return nil
		}
	}
	fit, err := guess.Recurrence(ctx, terms, guess.Options{Offset: r.From, Spare: fitted / 8, Unknowns: fitted})
	if err != nil || fit == nil || len(fit.Coeffs) >= len(r.Coeffs) {
		return nil
	}
	var coeffs []*poly.Poly
	var summands []term.Term
	for i, c := range slices.Backward(renamed(fit.Coeffs, "n", r.Index)) {
		c = ore.Shifted(c, r.Index, fit.Order())
		shifted := abort.Must(term.Subst(ctx, t, map[string]*poly.Poly{r.Index: ore.Shifted(poly.Var(r.Index), r.Index, fit.Order()-i)}))
		coeffs, summands = append(coeffs, c), append(summands, abort.Must(term.Mul(ctx, term.FromPoly(c), shifted)))
	}
	s := &Sequence{Operator: ore.Shifts(r.Index).New(coeffs...), From: max(fit.From-fit.Order(), r.From)}
	answer, err := p.Zero(ctx, abort.Must(term.Add(ctx, summands...)), r.Index, s.From)
	if err != nil || !answer.Holds {
		return nil
	}
	s.Lines = append([]string{"Let d(" + term.Display(r.Index) + ") be the left side of " + Format(s.Operator, "a") + "."}, answer.Lines...)
	return s
}

// String writes the recurrence as in (n + 1)*a(n) - (4*n - 2)*a(n-1) = 0.
func (r *Solved) String() string {
	return (&holonomic.Recurrence{Coeffs: renamed(r.Coeffs, r.Index, "n")}).String()
}
