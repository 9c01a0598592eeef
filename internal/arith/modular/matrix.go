package modular

import (
	"context"
	"slices"
)

// NewMatrix returns a zero matrix as a slice of rows.
func NewMatrix(rows, columns int) [][]uint64 {
	cells := make([]uint64, rows*columns)
	m := make([][]uint64, rows)
	for i := range m {
		m[i] = cells[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}

// Echelon brings m to row echelon form in place, with leading ones, and returns
// their columns: those that are independent of the columns before them.
func (f Field) Echelon(ctx context.Context, m [][]uint64) (pivots []int, err error) {
	for column := 0; len(m) > 0 && column < len(m[0]); column++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		i := slices.IndexFunc(m, func(row []uint64) bool { return row[column] != 0 })
		if i < 0 {
			continue
		}
		m[0], m[i] = m[i], m[0]
		pivot := m[0][column:]
		f.Scale(pivot, f.Inv(pivot[0]))
		m, pivots = m[1:], append(pivots, column)
		for _, row := range m {
			if c := row[column]; c != 0 {
				f.AddMul(row[column:], pivot, f.Neg(c))
			}
		}
	}
	return pivots, nil
}

// Nullspace returns the reduced basis of the v with m*v = 0, and overwrites m.
// There is one vector for each column that depends on those before it, in
// ascending order; it has 1 there, and 0 after it and at the other such columns.
func (f Field) Nullspace(ctx context.Context, m [][]uint64, columns int) ([][]uint64, error) {
	pivots, err := f.Echelon(ctx, m)
	if err != nil {
		return nil, err
	}
	var basis [][]uint64
	for free := range columns {
		rank, isPivot := slices.BinarySearch(pivots, free)
		if isPivot {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v := make([]uint64, columns)
		v[free] = 1
		for i, c := range slices.Backward(pivots[:rank]) {
			v[c] = f.Neg(f.Dot(v[c+1:free+1], m[i][c+1:]))
		}
		basis = append(basis, v)
	}
	return basis, nil
}
