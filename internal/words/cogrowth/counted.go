package cogrowth

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/words/words"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Counted is the series of [Series], known only term by term from direct
// counts. There must be one weight for each letter.
func Counted(l *words.Language, weights []string) *newton.Series {
	vars := slices.Compact(slices.Sorted(slices.Values(weights)))
	return newton.Opaque("counted", vars, func(ctx context.Context, n int) (*poly.Poly, error) {
		if len(vars) == 1 {
			counts, err := l.Counts(ctx, n)
			return poly.FromInts(vars[0], counts), err
		}
		cells, err := l.CountsByLetter(ctx, n)
		terms := make([]poly.Term, len(cells))
		for i, cell := range cells {
			terms[i] = poly.Term{Coeff: new(big.Rat).SetInt(cell.Count), Exps: make([]int, len(vars))}
			for letter, copies := range cell.Letters {
				terms[i].Exps[slices.Index(vars, weights[letter])] += copies
			}
		}
		return poly.FromTerms(vars, terms), err
	})
}

// CrossCheck compares a derived series with the direct counts of the words
// shorter than n. A difference is a fault of the program.
func CrossCheck(ctx context.Context, derived *newton.Series, l *words.Language, weights []string, n int) error {
	got, err := derived.Expand(ctx, n)
	if err != nil {
		return err
	}
	want, err := Counted(l, weights).Expand(ctx, n)
	if err != nil || got.Equal(want) {
		return err
	}
	return fmt.Errorf("internal error: the derived series differs from the direct count at length %d", got.Sub(want).Order())
}
