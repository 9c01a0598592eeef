package singular

import (
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
)

func TestPeriodAgreesWithVisitingEveryPoint(t *testing.T) {
	for name, c := range map[string]struct {
		series        *newton.Series
		period, parts int
	}{
		"real orbit":             {catalan(x.Pow(5)), 5, 5},
		"two conjugate orbits":   {catalan(px(0, 0, 0, 1, 0, 0, -2)), 3, 6},
		"even equation, odd sum": {add(mul(newton.FromPoly(x), power(px(1, 0, -4), 1, 2)), power(px(1, 0, -1), -1, 1)), 1, 2},
	} {
		t.Run(name, func(t *testing.T) {
			fast, slow := abort.Must(analyze(ctx, branchOf(c.series), bothWays[0])), abort.Must(analyze(ctx, branchOf(c.series), bothWays[1]))
			got, want := abort.Must(fast.Asymptotics(ctx)).Parts, abort.Must(slow.Asymptotics(ctx)).Parts
			if period := fast.curve.period(ctx); period != c.period || len(got) != c.parts || len(want) != c.parts {
				t.Fatalf("period %d, with %d and %d parts", period, len(got), len(want))
			}
			for i := range got {
				requireClose(t, got[i].Point, want[i].Point)
				requireClose(t, got[i].Constant, want[i].Constant)
			}
		})
	}
}

func TestHighPeriods(t *testing.T) {
	for want, s := range map[string]*newton.Series{
		"0.97715996843424595493": catalan(x.Pow(60)), // 4^(-1/60)
		"0.50000000000000000000": power(px(1).Add(px(0, 2).Pow(128)), -1, 1),
	} {
		if got := abort.Must(abort.Must(Analyze(ctx, branchOf(s))).Radius.Decimal(ctx, 20)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
