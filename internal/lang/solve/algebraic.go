package solve

import (
	"context"
	"errors"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
)

// algebraic solves equations that are built from arithmetic, roots and known
// series. Algebra proposes candidates, which may belong to other values of the
// radicals; each is then put into the equations as they were written.
func algebraic(ctx context.Context, s System) ([]value.Value, bool, error) {
	draft := new(value.Draft)
	differences, err := s.differences(ctx, value.Map(s.Names, draft.Unknown))
	if err != nil {
		return nil, !errors.Is(err, value.ErrNotAlgebraic), err
	}
	candidates, err := draft.Candidates(ctx, differences)
	if err != nil {
		return nil, true, err
	}
	solution, err := s.choose(ctx, candidates, s.solvedBy)
	return value.Map(solution, value.FromSeries), true, err
}

func (s System) solvedBy(ctx context.Context, candidate []*newton.Series) (bool, error) {
	unknowns := value.Map(candidate, value.FromSeries)
	o, err := prove.New(ctx).Decide(value.Connective{Op: "and", Operands: s.Equations(unknowns)})
	if limit.IsUndecided(err) {
		return false, err
	}
	if err == nil && o.Bounded {
		return false, limit.Undecided("a candidate is only checked to solve this: %s", o.Reason())
	}
	// Any other error is a zero divisor or a missing root: no solution.
	return err == nil && o.Holds, nil
}
