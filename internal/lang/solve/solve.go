// Package solve finds the series that some equations define, and proves that
// there is exactly one such.
package solve

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/trace"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/catalytic"
	"github.com/gfverify/gfverify/newton"
)

// A System is equations for unknown series.
type System struct {
	Names  []string
	Params [][]string      // of each unknown
	Vars   []string        // all that the equations rest on
	Starts [][]value.Value // how each unknown begins; may be shorter than Names
	// Keyword introduces a start, in the advice on how to choose among solutions.
	Keyword string
	// Equations returns them with these values for the unknowns. A solver passes
	// values of its own kind, and so learns what the equations do to them.
	Equations func(unknowns []value.Value) []value.Clause
	// Solved, if set, is told of the solution of a functional equation, which holds its proof.
	Solved func(*catalytic.Solution)
}

// A solver returns a value for each unknown. If the system is not of its kind,
// the error says why, and applies is false.
type solver func(ctx context.Context, s System) (solution []value.Value, applies bool, err error)

// solvers is the one list; the first that applies gives the answer.
func solvers() []solver {
	return []solver{
		algebraic,
		differential,
		functional,
	}
}

// Solve returns the one solution of a system that starts as given.
func Solve(ctx context.Context, s System) (solution []value.Value, err error) {
	for _, solve := range solvers() {
		var applies bool
		if solution, applies, err = solve(ctx, s); applies {
			trace.Answered(ctx, solve)
			break
		}
	}
	if err == nil && len(solution) == 1 {
		if series, err := value.AsSeries(ctx, solution[0]); err == nil && !series.Decidable() && len(series.Vars()) == 1 {
			solution[0] = value.FromSeries(prove.Unique(series, s.admits))
		}
	}
	return solution, err
}

// admits decides whether a power series solves the system of one unknown, and starts as given.
func (s System) admits(ctx context.Context, candidate *newton.Series) (value.Outcome, error) {
	if fits, err := StartsWith(ctx, candidate, slices.Concat(s.Starts...)); !fits {
		return value.Outcome{}, err
	}
	return prove.New(ctx).Decide(value.Connective{Op: "and", Operands: s.Equations([]value.Value{value.FromSeries(candidate)})})
}

// differences returns each equation's left side less its right.
func (s System) differences(ctx context.Context, unknowns []value.Value) ([]value.Value, error) {
	var differences []value.Value
	for _, clause := range s.Equations(unknowns) {
		v, err := clause.Value(ctx)
		if eq, ok := value.AsEquation(v); ok && err == nil {
			v, err = value.Sub(ctx, eq.Left, eq.Right)
		}
		if err != nil {
			return nil, syntax.At(clause.Expr, err)
		}
		differences = append(differences, v)
	}
	return differences, nil
}
