package analysis

import (
	"context"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/newton"
)

// SampleRatios divides the terms up to index last by their estimates, ever more thinly, for a
// logarithmic axis. A few also get a row: index, term, estimate and ratio.
func SampleRatios(ctx context.Context, leading *singular.Asymptotics, s *newton.Series, last int) (ratios map[int]float64, rows [][]string, err error) {
	ratios = map[int]float64{}
	next, tabled := 1, []int{10, 20, 50, 100, 1000, last}
	err = holonomic.Terms(ctx, s, last+1, func(n int, term *big.Rat) error {
		row := len(tabled) > 0 && n >= tabled[0]
		if n < next && !row {
			return nil
		}
		estimate, err := leading.Estimate(ctx, n)
		if err != nil {
			return err
		}
		r, _ := estimate.Rational()
		if r.Sign() == 0 {
			return nil
		}
		exact, rounded := new(big.Float).SetPrec(64).SetRat(term), new(big.Float).SetPrec(64).SetRat(r)
		ratios[n], _ = new(big.Float).Quo(exact, rounded).Float64()
		if next = n + 1 + n/16; row {
			text := term.RatString()
			if len(text) > 30 {
				text = exact.Text('g', 10)
			}
			rows, tabled = append(rows, []string{fmt.Sprint(n), text, rounded.Text('g', 10), fmt.Sprintf("%.6f", ratios[n])}), tabled[1:]
		}
		return nil
	})
	return ratios, rows, err
}
