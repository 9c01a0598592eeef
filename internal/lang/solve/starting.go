package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// choose returns the one candidate that starts as given and passes the test.
func (s System) choose(ctx context.Context, candidates [][]*newton.Series, solves func(context.Context, []*newton.Series) (bool, error)) (_ []*newton.Series, err error) {
	defer abort.Catch(&err)
	var fitting, others [][]*newton.Series
	for _, candidate := range candidates {
		fits := true
		for i := 0; fits && i < len(s.Starts); i++ {
			fits = abort.Must(StartsWith(ctx, candidate[i], s.Starts[i]))
		}
		if fits {
			fitting = append(fitting, candidate)
		} else {
			others = append(others, candidate)
		}
	}
	fails := func(candidate []*newton.Series) bool { return !abort.Must(solves(ctx, candidate)) }
	if fitting = slices.DeleteFunc(fitting, fails); len(fitting) == 1 {
		return fitting[0], nil
	}
	if len(fitting) > 1 {
		return nil, s.offer(ctx, fmt.Sprintf("%d power series solve this; choose one by how it starts:", len(fitting)), fitting)
	}
	if others = slices.DeleteFunc(others, fails); len(others) > 0 {
		return nil, s.offer(ctx, "no power series that solves this starts as given; the solutions are:", others)
	}
	return nil, errNoSolution
}

var errNoSolution = errors.New("no power series with rational coefficients solves this")

// firstParts returns the first n homogeneous parts of s, or else the
// coefficients of a series in one variable.
func firstParts(ctx context.Context, s *newton.Series, n int, homogeneous bool) ([]*poly.Poly, error) {
	terms, err := s.Expand(ctx, n)
	if err != nil {
		return nil, err
	}
	parts := make([]*poly.Poly, n)
	for i := range parts {
		if vars := s.Vars(); len(vars) == 1 && !homogeneous {
			parts[i] = terms.Coeff(vars[0], i)
		} else {
			parts[i] = terms.Truncate(i + 1).Sub(terms.Truncate(i))
		}
	}
	return parts, nil
}

// StartsWith reports whether s begins with these homogeneous parts, for which
// in one variable the coefficients may stand.
func StartsWith(ctx context.Context, s *newton.Series, start []value.Value) (_ bool, err error) {
	defer abort.Catch(&err)
	parts, coeffs := abort.Must(firstParts(ctx, s, len(start), true)), abort.Must(firstParts(ctx, s, len(start), false))
	for i, given := range start {
		if want := abort.Must(value.AsPoly(ctx, given)); !want.Equal(parts[i]) && !want.Equal(coeffs[i]) {
			return false, nil
		}
	}
	return true, nil
}

// offer lists solutions, each with the shortest start that picks it.
func (s System) offer(ctx context.Context, message string, solutions [][]*newton.Series) error {
	homogeneous := len(value.Vars(value.ListOf(value.FromSeries)(slices.Concat(solutions...)))) > 1
	for n := 1; ; n++ {
		var lines, starts []string
		for _, solution := range solutions {
			var shown, start []string
			for _, series := range solution {
				parts, err := firstParts(ctx, series, n, homogeneous)
				if err != nil {
					return err
				}
				texts := make([]string, n)
				for i, part := range parts {
					texts[i] = part.String()
				}
				shown, start = append(shown, value.Show(ctx, value.FromSeries(series))), append(start, strings.Join(texts, ","))
			}
			starts = append(starts, strings.Join(start, "; "))
			lines = append(lines, fmt.Sprintf("\n  %s%s  for  %s", s.Keyword, starts[len(starts)-1], strings.Join(shown, "; ")))
		}
		if slices.Sort(starts); len(slices.Compact(starts)) == len(solutions) || n == prove.StandardBound {
			slices.Sort(lines)
			return errors.New(message + strings.Join(lines, ""))
		}
	}
}
