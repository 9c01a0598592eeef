package catalytic

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Solution gives each unknown a power series.
type Solution struct {
	Series []*newton.Series // those that were asked for, and then any for integrals
	// Unsolved says why the series are known only term by term. It is nil if they are algebraic.
	Unsolved error

	usage
	candidate
	proof *algebraic
}

// A Choice is the error for equations with several solutions, which it lists.
type Choice struct{ Solutions [][]*newton.Series }

func (c *Choice) Error() string { return fmt.Sprintf("%d power series solve this", len(c.Solutions)) }

// Free is the error for equations that leave a term open: two values of it were
// each shown to begin a solution.
type Free struct {
	Unknown string // as in "A(x)"
	Degree  int
}

func (f *Free) Error() string {
	return fmt.Sprintf("many power series solve this: it leaves the term of degree %d of %s open", f.Degree, f.Unknown)
}

// Solve finds the one solution of the equations, each of which is "= 0", among
// the power series with rational coefficients. Where something with a constant
// term is put for a variable, their coefficients must be polynomials in it.
//
// Each unknown may have a start, which lists its coefficients, or in several
// variables its homogeneous parts by total degree. There the first may instead be the whole coefficient of degree 0 in the
// variables that count size.
func (d *Draft) Solve(ctx context.Context, equations []*newton.Series, starts [][]*poly.Poly) (_ *Solution, err error) {
	defer abort.Catch(&err)
	equations = slices.Concat(equations, d.integrals)
	starts = slices.Concat(starts, make([][]*poly.Poly, len(d.unknowns)))[:len(d.unknowns)]
	for j, start := range starts {
		if params := d.unknowns[j].Params; len(params) == 1 {
			starts[j] = make([]*poly.Poly, len(start))
			for n, c := range start {
				if starts[j][n] = c; c.TotalDegree() == 0 {
					starts[j][n] = c.Mul(poly.Var(params[0]).Pow(n))
				}
			}
		}
	}
	var cleared []*newton.Series
	for _, equation := range equations {
		cleared = append(cleared, d.cleared(ctx, equation))
	}
	u := d.usage(ctx, slices.Concat(equations, d.divisors))
	var solutions []*Solution
	for _, c := range d.candidates(ctx, u, cleared, starts) {
		if s := d.realise(ctx, u, c, starts); s != nil {
			solutions = append(solutions, s)
		}
	}
	switch len(solutions) {
	case 0:
		return nil, u.noSolution(starts)
	case 1:
		return solutions[0], nil
	}
	choice := &Choice{}
	for _, s := range solutions {
		choice.Solutions = append(choice.Solutions, s.Series[:d.asked()])
	}
	return nil, choice
}

func (u usage) noSolution(starts [][]*poly.Poly) error {
	message := "no power series with rational coefficients solves this"
	if len(slices.Concat(starts...)) > 0 {
		message = "no power series that starts as given solves this"
	}
	if pinned := slices.DeleteFunc(slices.Clone(u.vars), func(v string) bool { return !u.pinned[v] }); len(pinned) > 0 {
		return fmt.Errorf("%s, among those whose coefficients are polynomials in %s, as putting in a constant needs", message, strings.Join(pinned, " and "))
	}
	return errors.New(message)
}

// candidates returns those of the first grading in which the search comes to an end.
func (d *Draft) candidates(ctx context.Context, u usage, equations []*newton.Series, starts [][]*poly.Poly) []candidate {
	failure := errNoContraction
	for _, g := range u.gradings() {
		found, err := (&search{ctx: ctx, draft: d, usage: u, grading: g, starts: starts}).run(branch{equations: equations, start: make([][]*poly.Poly, len(starts))})
		if err == nil {
			return found
		}
		if errors.As(err, new(*Free)) {
			abort.If(err)
		}
		if abort.Poll(ctx); failure == errNoContraction { // the first more telling one stays
			failure = err
		}
	}
	abort.If(failure)
	return nil
}

// realise returns nil if the candidate starts otherwise, or is no solution.
func (d *Draft) realise(ctx context.Context, u usage, c candidate, starts [][]*poly.Poly) *Solution {
	s := &Solution{usage: u, candidate: c}
	for j, start := range starts {
		if !c.startsWith(ctx, j, start) {
			return nil
		}
	}
	for _, condition := range c.conditions {
		if p, _ := c.lower(condition); c.isSeen(ctx, p) {
			return nil
		}
	}
	if s.proof, s.Unsolved = solveAlgebraically(ctx, c.iteration); s.Unsolved != nil && !limit.IsUndecided(s.Unsolved) {
		abort.If(s.Unsolved)
	}
	abort.Poll(ctx)
	for j := range d.unknowns {
		if s.proof != nil {
			s.Series = append(s.Series, s.proof.series[d.symbol(j)])
		} else {
			s.Series = append(s.Series, abort.Must(c.given(j).Series(ctx)))
		}
	}
	for _, condition := range c.conditions {
		if !s.vanishes(ctx, condition, "a solution exists only if %s = 0, and") {
			return nil
		}
	}
	for _, divisor := range d.divisors {
		if s.vanishes(ctx, divisor, "the equation divides by %s, which may be 0, and") {
			return nil
		}
	}
	return s
}

func (s *Solution) vanishes(ctx context.Context, expression *newton.Series, doubt string) bool {
	zero, err := abort.Must(s.Value(ctx, expression)).IsZero(ctx)
	if errors.Is(err, newton.ErrOpaque) {
		p, _ := lower(expression)
		err = limit.Undecided(doubt+" the series is known only term by term", s.show(p))
	}
	return abort.Must(zero, err)
}

// Value returns that of an expression of the draft.
func (s *Solution) Value(ctx context.Context, expression *newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	values := map[string]*newton.Series{}
	for _, a := range s.draft.within(expression) {
		value, images := s.Series[a.unknown], map[string]*newton.Series{}
		for k, param := range s.draft.unknowns[a.unknown].Params {
			for range a.orders[k] {
				value = abort.Must(value.Diff(ctx, param))
			}
			images[param] = abort.Must(a.args[k].Subst(ctx, values))
		}
		values[a.symbol] = abort.Must(value.Compose(ctx, images))
	}
	return expression.Subst(ctx, values)
}

func (it *iteration) startsWith(ctx context.Context, unknown int, start []*poly.Poly) bool {
	if len(start) == 0 {
		return true
	}
	terms := abort.Must(it.given(unknown).Terms(ctx, len(start)))
	for n, want := range start {
		if n == 0 && want.TotalDegree() > 0 {
			if !want.Equal(it.parts[unknown][0]) {
				return false
			}
		} else if !want.Equal(terms.Truncate(n + 1).Sub(terms.Truncate(n))) {
			return false
		}
	}
	return true
}
