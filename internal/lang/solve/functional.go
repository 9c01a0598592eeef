package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/catalytic"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// functional solves equations that apply their unknowns to other arguments, as
// in F(t, 1) and A(x^2), or that differentiate them.
func functional(ctx context.Context, s System) ([]value.Value, bool, error) {
	solution, err := s.solveFunctional(ctx)
	return solution, true, err
}

func (s System) solveFunctional(ctx context.Context) (_ []value.Value, err error) {
	defer abort.Catch(&err)
	// A variable that is nobody's parameter is a weight, on which every unknown may depend.
	weights := slices.DeleteFunc(slices.Clone(s.Vars), func(v string) bool { return slices.Contains(slices.Concat(s.Params...), v) })
	unknowns := make([]catalytic.Unknown, len(s.Names))
	for i, name := range s.Names {
		unknowns[i] = catalytic.Unknown{Name: name, Params: slices.Concat(s.Params[i], weights)}
	}
	draft := catalytic.NewDraft(unknowns...)
	values := make([]value.Value, len(unknowns))
	for i := range values {
		values[i] = value.FunctionalUnknown(draft, i)
	}
	var equations []*newton.Series
	for _, difference := range abort.Must(s.differences(ctx, values)) {
		equations = append(equations, abort.Must(value.InDraft(ctx, draft, difference)))
	}
	starts := make([][]*poly.Poly, len(s.Starts))
	for i, start := range s.Starts {
		for _, v := range start {
			starts[i] = append(starts[i], abort.Must(value.AsPoly(ctx, v)))
		}
	}
	solution, err := draft.Solve(ctx, equations, starts)
	if choice := new(catalytic.Choice); errors.As(err, &choice) {
		err = s.offer(ctx, err.Error()+"; choose one by how it starts:", choice.Solutions)
	} else if errors.As(err, new(*catalytic.Free)) {
		err = fmt.Errorf("%w; give it with %s", err, strings.TrimRight(s.Keyword, " ="))
	}
	if err != nil {
		return nil, err
	}
	if s.Solved != nil {
		s.Solved(solution)
	}
	return value.Map(solution.Series[:len(s.Names)], value.FromSeries), nil
}
