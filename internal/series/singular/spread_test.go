package singular

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func TestCloseSheetsNeedNoPrecision(t *testing.T) {
	rough := limit.Precision.With(ctx, 256)
	tiny := poly.Const(big.NewRat(1, 1024)).Pow(140)
	ternary := root(py(px(1), px(-1), px(), x), 1)
	far := func(s *newton.Series) *newton.Series {
		return add(mul(newton.FromPoly(x.Pow(300)), s), power(px(1, -1), -1, 1))
	}
	for name, c := range map[string]struct {
		series           *newton.Series
		radius, exponent string
	}{
		"quadratic":  {far(catalan(x)), "1/4", "-3/2"},
		"cubic":      {far(ternary), "4/27", "-3/2"},
		"pole first": {far(catalan(x.Scale(big.NewRat(1, 8)))), "1", "0"},
		"high power": {add(power(px(1, -4), 101, 2), newton.FromPoly(x)), "1/4", "-103/2"},
		"vast":       {add(power(px(1).Sub(x.Mul(tiny)), 1, 2), newton.FromPoly(x)), new(big.Int).Lsh(big.NewInt(1), 1400).String(), "-3/2"},
	} {
		an, err := Analyze(rough, branchOf(c.series))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		radius, _ := an.Radius.Rational()
		if as := abort.Must(an.Asymptotics(ctx)); radius.RatString() != c.radius || as.Exponent.RatString() != c.exponent {
			t.Errorf("%s: radius %v, exponent %v", name, radius, as.Exponent)
		}
	}
}

// TestSpreadingAgreesWithTheWalk puts zeros and poles of both parts on and near the singularities.
func TestSpreadingAgreesWithTheWalk(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	cores := []*newton.Series{catalan(x), power(px(1, -4), -1, 3), root(py(px(1), px(-1), px(), x), 1), power(px(1, 0, 16), 1, 2)}
	factors := []*poly.Poly{px(1, -4), px(4, -27), px(1, 4), px(2, -9), px(1, -1), px(1, 0, 16)}
	weight := func() *newton.Series {
		return mul(newton.FromPoly(x.Pow(rng.Intn(3))), power(factors[rng.Intn(len(factors))], rng.Intn(5)-2, 1))
	}
	// The pole of the mean at 2/9 cancels on this sheet.
	all := []*newton.Series{mul(add(catalan(x), newton.FromPoly(poly.Const(big.NewRat(-3, 2)))), power(px(2, -9), -1, 1))}
	for range 2 * rounds() {
		all = append(all, add(mul(weight(), cores[rng.Intn(len(cores))]), weight()))
	}
	for _, s := range all {
		requireSameAsWalk(t, branchOf(s))
	}
}

func TestSummandsAgreeWithTheWalk(t *testing.T) {
	half := func(coeffs ...int64) *newton.Series { return power(px(coeffs...), 1, 2) }
	shifted := mul(add(half(1, 0, 4), newton.FromPoly(px(-1))), power(x, -2, 1))
	for _, s := range []*newton.Series{
		add(catalan(x), half(1, -1)),
		add(shifted, half(1, 2)),                                              // a complex pair and a real point, over a power of x
		add(half(1, -4), power(px(1, -4), -1, 1)),                             // both summands are singular at one point
		mul(add(half(1, -3), half(1, -1, -8).Neg()), power(px(1, -4), -1, 1)), // their poles cancel
	} {
		b := branchOf(s)
		b.Series = s
		requireSameAsWalk(t, b)
	}
	an, err := AnalyzeSeries(limit.Precision.With(ctx, 128), add(mul(newton.FromPoly(x.Pow(60)), half(1, -4)), half(1, -1)))
	if err != nil || an.Radius.String() != "1/4" {
		t.Errorf("close groups of sheets: %v", err)
	}
}

func requireSameAsWalk(t *testing.T, b Branch) {
	t.Helper()
	indirect := abort.Must(analyze(ctx, b, options{firstPrec: ball.Fast, shortcuts: true, indirectFirst: true}))
	walked := abort.Must(analyze(ctx, b, options{firstPrec: ball.Fast}))
	as, model := abort.Must(indirect.Asymptotics(ctx)), abort.Must(walked.Asymptotics(ctx))
	if as.Exponent.Cmp(model.Exponent) != 0 || len(as.Parts) != len(model.Parts) || len(indirect.dominant) != len(walked.dominant) {
		t.Fatalf("%v: the methods differ", b.Poly)
	}
	for i, d := range indirect.dominant {
		if w := walked.dominant[i]; d.cycle != w.cycle || d.index != w.index {
			t.Fatalf("%v: at %v the order is %d/%d, not %d/%d", b.Poly, d.point, d.index, d.cycle, w.index, w.cycle)
		}
	}
	for i, part := range as.Parts {
		requireClose(t, part.Point, model.Parts[i].Point)
		requireClose(t, abort.Must(part.Coefficient.Quo(ctx, model.Parts[i].Coefficient)), number.Int(1))
	}
}
