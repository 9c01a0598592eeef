package value

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
)

// farCutoff is the index from which one coefficient is worth finding without the
// earlier ones. A table up to n costs as much as about n/farCutoff of those.
const farCutoff = 2000

// farTerms is what a table knows of the requests beyond its end.
type farTerms struct {
	source   *holonomic.Far
	requests int
	refused  int // unless 0, an index to which the table cannot grow
}

// farEntry returns a late coefficient of a power series in one variable. Nothing
// says whether a loop is asking, so terms are found singly until they have cost as
// much as the table would, and then the table is made, if the limits allow it.
// A search is known to be a loop.
func farEntry(ctx context.Context, s *newton.Series, n int) (*big.Rat, error) {
	t, err := tableOf(ctx, s, 0)
	if err != nil {
		return nil, err
	}
	far := &t.far
	inLoop := t.below > n/2 || far.requests >= n/farCutoff || MeterOf(ctx) != nil
	if inLoop && (far.refused == 0 || n < far.refused) {
		_, err := tableOf(ctx, s, min(n, math.MaxInt-1)+1)
		if err == nil {
			return t.dense[n], nil
		}
		if !limit.IsUndecided(err) || errors.Is(err, ErrOverworked) {
			return nil, err
		}
		far.refused = n
	}
	if far.requests++; far.source == nil {
		far.source = holonomic.NewFar(s)
	}
	c, err := far.source.Term(ctx, n)
	if err == nil {
		err = MeterOf(ctx).Spend(tableCost(s, farCutoff) + Cost(FromRat(c)))
	}
	return c, err
}
