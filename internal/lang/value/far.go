package value

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/far"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// farCutoff is the index from which one coefficient is worth finding without the
// earlier ones. A table up to n costs as much as about n/farCutoff of those.
const farCutoff = 2000

// farTerms is what a table knows of the requests beyond its end.
type farTerms struct {
	source   *holonomic.Far
	sequence *far.Sequence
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
	known := &t.far
	inLoop := t.below > n/2 || known.requests >= n/farCutoff || MeterOf(ctx) != nil
	if inLoop && (known.refused == 0 || n < known.refused) {
		_, err := tableOf(ctx, s, min(n, math.MaxInt-1)+1)
		if err == nil {
			return t.dense[n], nil
		}
		if !limit.IsUndecided(err) || errors.Is(err, ErrOverworked) {
			return nil, err
		}
		known.refused = n
	}
	if known.requests++; known.source == nil {
		known.source = holonomic.NewFar(s)
	}
	c, err := known.source.Term(ctx, n)
	if err == nil {
		err = MeterOf(ctx).Spend(tableCost(ctx, s, farCutoff) + Cost(FromRat(c)))
	}
	return c, err
}

// FarCoefficient returns the coefficients of a series in the one variable v, and the place among them of that of v^n.
// They are nil if it is no such series, or if a loop has nearly reached that term. An empty v stands for any variable.
func FarCoefficient(ctx context.Context, f Value, v string, n *big.Int) (a *far.Sequence, at *big.Int) {
	formula, isFormula := Plain(f).(Formula)
	s, ok := formula.surd.Series()
	if !isFormula || !ok || len(s.Vars()) != 1 || len(Mentioned(f)) > 1 || v != "" && v != s.Vars()[0] || !s.Decidable() {
		return nil, nil
	}
	if _, polynomial := s.Formula().Poly(); polynomial && len(s.Generators()) == 0 && n.BitLen() < 60 {
		return nil, nil
	}
	t, err := tableOf(ctx, s, 0)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		var pole *poly.Poly
		if s, pole, err = clearPole(ctx, s); err == nil {
			n = new(big.Int).Add(n, big.NewInt(int64(pole.TotalDegree())))
			t, err = tableOf(ctx, s, 0)
		}
	}
	if err != nil || len(t.vars) != 1 || t.far.refused == 0 && n.Cmp(big.NewInt(2*int64(t.below))) < 0 {
		return nil, nil
	}
	if t.far.sequence == nil {
		t.far.sequence, _ = far.OfSeries(ctx, s, t.vars[0])
	}
	return t.far.sequence, n
}
