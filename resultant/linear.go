package resultant

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// The two ways in which a linear system can lack a unique solution.
var (
	ErrNoSolution    = errors.New("the linear system has no solution")
	ErrManySolutions = errors.New("the linear system has infinitely many solutions")
)

// SolveLinear returns the one vector u of rational functions with matrix*u = rhs.
// There may be more equations than unknowns.
func SolveLinear(ctx context.Context, matrix [][]*poly.Frac, rhs []*poly.Frac) ([]*poly.Frac, error) {
	if len(matrix) != len(rhs) {
		return nil, fmt.Errorf("the linear system has %d rows but %d right-hand sides", len(matrix), len(rhs))
	}
	if len(matrix) == 0 {
		return nil, errors.New("the linear system has no equations")
	}
	n := len(matrix[0])
	open := make([]row, len(matrix))
	for i := range matrix {
		if len(matrix[i]) != n {
			return nil, fmt.Errorf("row %d of the linear system has %d entries, but row 1 has %d", i+1, len(matrix[i]), n)
		}
		open[i] = slices.Concat(matrix[i], rhs[i:i+1])
	}

	var solved []row
	var columns []int
	for {
		i, column := choosePivot(open, n)
		if i < 0 {
			break
		}
		pivot := open[i]
		open, solved, columns = slices.Delete(open, i, i+1), append(solved, pivot), append(columns, column)
		if err := pivot.clearColumn(ctx, open, column); err != nil {
			return nil, err
		}
	}
	if slices.ContainsFunc(open, func(r row) bool { return !r[n].IsZero() }) {
		return nil, ErrNoSolution
	}
	if len(solved) < n {
		return nil, ErrManySolutions
	}
	solution := make([]*poly.Frac, n)
	for i, pivot := range slices.Backward(solved) {
		err := pivot.clearColumn(ctx, solved[:i], columns[i])
		if err != nil {
			return nil, err
		}
		if solution[columns[i]], err = pivot[n].Quo(ctx, pivot[columns[i]]); err != nil {
			return nil, err
		}
	}
	return solution, nil
}

// A row is the coefficients of one equation, followed by its right-hand side.
type row []*poly.Frac

// choosePivot returns the nonzero entry that fills in fewest others (Markowitz's
// rule), weighted by its size, or -1 if there is none.
func choosePivot(rows []row, n int) (bestRow, bestColumn int) {
	inRow, inColumn := make([]int, len(rows)), make([]int, n)
	for i, r := range rows {
		for j, entry := range r[:n] {
			if !entry.IsZero() {
				inRow[i]++
				inColumn[j]++
			}
		}
	}
	bestRow, least := -1, 0
	for i, r := range rows {
		for j, entry := range r[:n] {
			cost := ((inRow[i]-1)*(inColumn[j]-1) + 1) * (entry.Num().Len() + entry.Den().Len())
			if !entry.IsZero() && (bestRow < 0 || cost < least) {
				bestRow, bestColumn, least = i, j, cost
			}
		}
	}
	return bestRow, bestColumn
}

// clearColumn subtracts from each row the multiple of pivot that makes it zero in the column.
func (pivot row) clearColumn(ctx context.Context, rows []row, column int) error {
	for _, r := range rows {
		if r[column].IsZero() {
			continue
		}
		factor, err := r[column].Quo(ctx, pivot[column])
		if err != nil {
			return err
		}
		r[column] = zero.Frac()
		for j, entry := range pivot {
			if j == column || entry.IsZero() {
				continue
			}
			if entry, err = entry.Mul(ctx, factor); err != nil {
				return err
			}
			if r[j], err = r[j].Sub(ctx, entry); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}
