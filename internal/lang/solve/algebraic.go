package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/positive"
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
	if err != nil {
		return nil, true, err
	}
	return s.remembered(ctx, solution), true, nil
}

// remembered returns a solution in several variables together with its equations, if those are rational.
func (s System) remembered(ctx context.Context, solution []*newton.Series) []value.Value {
	plain := value.Map(solution, value.FromSeries)
	if len(s.Vars) < 2 {
		return plain
	}
	system := &positive.System{Solution: solution}
	for _, name := range s.Names {
		system.Unknowns = append(system.Unknowns, name+"?") // no name that a user can write
	}
	unknowns := value.Map(system.Unknowns, value.Variable)
	differences, err := s.differences(ctx, unknowns)
	if err != nil || len(differences) != len(unknowns) {
		return plain
	}
	for i, difference := range differences {
		image, err := value.Sub(ctx, unknowns[i], difference)
		if err != nil {
			return plain
		}
		f, err := value.AsFrac(ctx, image)
		if err != nil {
			return plain
		}
		system.Images = append(system.Images, f)
	}
	for i := range plain {
		plain[i] = value.FromRecipe(system.Recipe(i))
	}
	return plain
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
