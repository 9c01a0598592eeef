package checker

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// unknown returns one series of a series statement.
func (s *Workspace) unknown(ctx context.Context, d *syntax.Decl) (value, error) {
	solution, err := s.systems.get(ctx, d.System, func() ([]*newton.Series, error) {
		starts := make([][]value, len(d.System.Starting))
		for i, xs := range d.System.Starting {
			var err error
			if starts[i], err = s.evaluator(ctx).evalAll(xs, nil); err != nil {
				return nil, err
			}
		}
		solution, err := s.solve(ctx, d.System, starts, "starting ")
		return solution, at(d.System, err)
	})
	if err != nil {
		return nil, err
	}
	return fromSeries(solution[slices.Index(d.System.Unknowns, d)]), nil
}

// solve finds the one solution of a system that starts as given. Algebra
// proposes candidates, which may belong to other values of the radicals; each
// is then put into the equations as they were written.
func (s *Workspace) solve(ctx context.Context, system *syntax.System, starts [][]value, keyword string) ([]*newton.Series, error) {
	candidates, err := s.candidates(ctx, system)
	if err != nil {
		return nil, err
	}
	var fitting, others [][]*newton.Series
	for _, candidate := range candidates {
		fits := true
		for i := 0; fits && i < len(starts); i++ {
			if fits, err = startsWith(ctx, candidate[i], starts[i]); err != nil {
				return nil, err
			}
		}
		if fits {
			fitting = append(fitting, candidate)
		} else {
			others = append(others, candidate)
		}
	}
	if fitting, err = s.solutionsAmong(ctx, system, fitting); err != nil {
		return nil, err
	}
	if len(fitting) == 1 {
		return fitting[0], nil
	}
	if len(fitting) > 1 {
		return nil, offer(ctx, fmt.Sprintf("%d power series solve this; choose one by how it starts:", len(fitting)), fitting, keyword)
	}
	if others, err = s.solutionsAmong(ctx, system, others); err != nil {
		return nil, err
	}
	if len(others) > 0 {
		return nil, offer(ctx, "no power series that solves this starts as given; the solutions are:", others, keyword)
	}
	return nil, errors.New("no power series with rational coefficients solves this")
}

func (s *Workspace) candidates(ctx context.Context, system *syntax.System) ([][]*newton.Series, error) {
	e := s.evaluator(ctx)
	e.draft = &draft{radicals: map[string]*newton.Series{}}
	var in *scope
	for _, d := range system.Unknowns {
		// The mark keeps the name apart from the variable of a formula, which is always x.
		e.draft.unknowns = append(e.draft.unknowns, d.Name+"?")
		in = in.with(d, fromPoly(poly.Var(d.Name+"?")))
	}
	var equations []*newton.Series
	for _, eq := range system.Equations {
		sides, err := e.evalAll(eq.Sides, in)
		if err != nil {
			return nil, err
		}
		difference, err := subtract(ctx, sides[0], sides[1])
		if err != nil {
			return nil, at(eq, err)
		}
		parts, err := asSurd(ctx, difference)
		if err != nil {
			return nil, at(eq, err)
		}
		if len(parts) > 1 && len(e.draft.auxiliary) > 0 {
			whole, err := e.draft.series(ctx, difference)
			if err != nil {
				return nil, at(eq, err)
			}
			parts = surd.Of(whole)
		}
		for _, part := range parts {
			equations = append(equations, part.Series)
		}
	}
	return newton.Candidates(ctx, append(equations, e.draft.relations...), e.draft.unknowns, e.draft.auxiliary)
}

func (s *Workspace) solutionsAmong(ctx context.Context, system *syntax.System, candidates [][]*newton.Series) ([][]*newton.Series, error) {
	var solutions [][]*newton.Series
	for _, candidate := range candidates {
		var in *scope
		for i, d := range system.Unknowns {
			in = in.with(d, fromSeries(candidate[i]))
		}
		e := s.evaluator(ctx)
		o, err := e.every(len(system.Equations), func(i int) (outcome, error) { return e.decide(system.Equations[i], in) })
		if limit.IsUndecided(err) {
			return nil, err
		}
		// Any other error is a zero divisor or a missing root: no solution.
		if err == nil && o.holds {
			solutions = append(solutions, candidate)
		}
	}
	return solutions, nil
}

// firstParts returns the first n coefficients of s, or its homogeneous parts if
// it has several variables.
func firstParts(ctx context.Context, s *newton.Series, n int) ([]*poly.Poly, error) {
	terms, err := s.Expand(ctx, n)
	if err != nil {
		return nil, err
	}
	parts := make([]*poly.Poly, n)
	for i := range parts {
		if vars := s.Vars(); len(vars) == 1 {
			parts[i] = terms.Coeff(vars[0], i)
		} else {
			parts[i] = terms.Truncate(i + 1).Sub(terms.Truncate(i))
		}
	}
	return parts, nil
}

func startsWith(ctx context.Context, s *newton.Series, start []value) (bool, error) {
	parts, err := firstParts(ctx, s, len(start))
	for i, part := range parts {
		want, err := asPoly(ctx, start[i])
		if err != nil || !want.Equal(part) {
			return false, err
		}
	}
	return err == nil, err
}

// offer lists solutions, each with the shortest start that picks it.
func offer(ctx context.Context, message string, solutions [][]*newton.Series, keyword string) error {
	e := NewWorkspace().evaluator(ctx)
	for n := 1; ; n++ {
		var lines, starts []string
		for _, solution := range solutions {
			var shown, start []string
			for _, s := range solution {
				parts, err := firstParts(ctx, s, n)
				if err != nil {
					return err
				}
				texts := make([]string, n)
				for i, part := range parts {
					texts[i] = part.String()
				}
				shown, start = append(shown, e.show(fromSeries(s))), append(start, strings.Join(texts, ","))
			}
			starts = append(starts, strings.Join(start, "; "))
			lines = append(lines, fmt.Sprintf("\n  %s%s  for  %s", keyword, starts[len(starts)-1], strings.Join(shown, "; ")))
		}
		if slices.Sort(starts); len(slices.Compact(starts)) == len(solutions) || n == standardBound {
			slices.Sort(lines)
			return errors.New(message + strings.Join(lines, ""))
		}
	}
}
