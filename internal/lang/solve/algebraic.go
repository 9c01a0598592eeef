package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
		return nil, !errors.Is(err, value.ErrNotAlgebraic) && !errors.Is(err, newton.ErrTranscendental), err
	}
	if draft.Transcendental(ctx, differences) {
		return nil, false, newton.ErrTranscendental
	}
	if len(differences) < len(s.Names) && slices.ContainsFunc(s.Params, func(p []string) bool { return len(p) != len(s.Params[0]) }) {
		return nil, false, value.ErrNotAlgebraic // a kernel may determine the unknowns with fewer variables
	}
	candidates, err := draft.Candidates(ctx, differences)
	if err != nil {
		return nil, true, err
	}
	solution, err := s.choose(ctx, candidates, s.solvedBy)
	if errors.Is(err, errNoSolution) {
		if v, index := draft.Ramification(ctx, differences); index > 1 {
			err = fractionalRoots(v, index)
		}
	}
	return value.Map(solution, value.FromSeries), true, err
}

func fractionalRoots(v string, index int) error {
	root, other := fmt.Sprintf("%s^(1/%d)", v, index), "s"
	if index == 2 {
		root = "sqrt(" + v + ")"
	}
	if v == other {
		other = "r"
	}
	return fmt.Errorf("%w: it has roots that are series in %s. Declare a variable %s and write %[3]s^%d for %s; "+
		"or, if they are the small roots of a kernel, give the functional equation itself, which needs no roots", errNoSolution, root, other, index, v)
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
