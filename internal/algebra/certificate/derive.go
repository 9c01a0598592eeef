package certificate

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// A row is a polynomial, and then its cofactor for each hypothesis.
type row []*poly.Poly

// Derive finds cofactors that lead from the hypotheses to a target without the
// variables vars, by Euclid's algorithm in each of them. It returns nil if the
// target does not follow in that way.
func Derive(ctx context.Context, hypotheses []*poly.Poly, vars []string, target *poly.Poly) (*Combination, error) {
	rows := make([]row, len(hypotheses))
	for i, h := range hypotheses {
		rows[i] = slices.Repeat(row{poly.Int(0)}, len(hypotheses)+1)
		rows[i][0], rows[i][i+1] = h, poly.Int(1)
	}
	for _, v := range vars {
		var err error
		if rows, err = eliminate(ctx, rows, v); err != nil {
			return nil, err
		}
	}
	for _, r := range rows {
		common, err := poly.GCD(ctx, r[0], target)
		if err != nil {
			return nil, err
		}
		multiplier, _ := r[0].Div(common)
		scale, _ := target.Div(common)
		// A multiplier that vanishes with the target would leave nothing to conclude.
		if _, vacuous := multiplier.Div(common); vacuous {
			continue
		}
		c := &Combination{Target: target, Multiplier: multiplier}
		for i, h := range hypotheses {
			c.Terms = append(c.Terms, Term{h, r[i+1].Mul(scale)})
		}
		return c, nil
	}
	return nil, nil
}

func eliminate(ctx context.Context, rows []row, v string) ([]row, error) {
	var free []row
	for {
		rows = slices.DeleteFunc(rows, func(r row) bool {
			if !r[0].Has(v) && !r[0].IsZero() {
				free = append(free, r)
			}
			return !r[0].Has(v)
		})
		if len(rows) < 2 {
			return free, nil
		}
		slices.SortStableFunc(rows, func(a, b row) int { return a[0].Degree(v) - b[0].Degree(v) })
		for _, r := range rows[1:] {
			if err := r.reduce(ctx, rows[0], v); err != nil {
				return nil, err
			}
		}
	}
}

// reduce replaces r by its remainder, less what divides its cofactors too.
func (r row) reduce(ctx context.Context, pivot row, v string) error {
	quo, _, k := r[0].PseudoDiv(pivot[0], v)
	scale, err := poly.CheckedPow(ctx, pivot[0].Lead(v), k)
	common := poly.Int(0)
	for i := 0; i < len(r) && err == nil; i++ {
		r[i] = r[i].Mul(scale).Sub(quo.Mul(pivot[i]))
		common, err = poly.GCD(ctx, common, r[i])
	}
	for i := 0; i < len(r) && err == nil; i++ {
		r[i], _ = r[i].Div(common)
	}
	return err
}
