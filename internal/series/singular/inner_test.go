package singular

import (
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

func TestAnInnerPowerAgreesWithTheWalk(t *testing.T) {
	half := func(coeffs ...int64) *newton.Series { return power(px(coeffs...), 1, 2) }
	root := func(s *newton.Series, index int) *newton.Series {
		r, err := s.NthRoot(t.Context(), index)
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	tilted := func(k int) *newton.Series { return add(mul(newton.FromPoly(x.Pow(k)), half(1, -4)), half(1, -1)) }
	reciprocal, _ := tilted(1).Pow(t.Context(), -1)
	for _, s := range []*newton.Series{
		root(tilted(1), 2),
		reciprocal,
		root(add(half(1, -4), newton.FromPoly(px(0, 1))), 3),
		root(add(half(1, -4), newton.FromPoly(px(0, -9))), 2),        // the radicand vanishes first
		root(add(power(px(1, -4), 3, 2), newton.FromPoly(px(3))), 2), // a later singular term
	} {
		b := branchOf(s)
		b.Series = s
		requireSameAsWalk(t, b)
	}
	an, err := AnalyzeSeries(limit.Precision.With(t.Context(), 128), root(tilted(60), 2))
	if err != nil || an.Radius.String() != "1/4" {
		t.Errorf("close sheets under a root: %v", err)
	}
}
