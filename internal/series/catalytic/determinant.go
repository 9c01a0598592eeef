package catalytic

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// determinant is Bareiss's elimination, in which each division is exact.
func determinant(ctx context.Context, matrix [][]*poly.Poly) *poly.Poly {
	rows := withColumn(matrix, 0, nil)
	previous, negate := poly.Int(1), false
	for k := range rows {
		at := slices.IndexFunc(rows[k:], func(row []*poly.Poly) bool { return !row[k].IsZero() })
		if at < 0 {
			return poly.Int(0)
		}
		rows[k], rows[k+at], negate = rows[k+at], rows[k], negate != (at > 0)
		for _, row := range rows[k+1:] {
			for j := k + 1; j < len(rows); j++ {
				minor := abort.Must(poly.CheckedMul(ctx, rows[k][k], row[j])).Sub(abort.Must(poly.CheckedMul(ctx, rows[k][j], row[k])))
				row[j], _ = minor.Div(previous)
			}
		}
		previous = rows[k][k]
	}
	if negate {
		return previous.Neg()
	}
	return previous
}

// withColumn copies a matrix, with the given entries in column j.
func withColumn(matrix [][]*poly.Poly, j int, column []*poly.Poly) [][]*poly.Poly {
	rows := make([][]*poly.Poly, len(matrix))
	for i, row := range matrix {
		rows[i] = slices.Clone(row)
	}
	for i, entry := range column {
		rows[i][j] = entry
	}
	return rows
}
