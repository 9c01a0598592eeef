package sequence

import (
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func TestCoefficientsOfACutSeriesAreThoseOfTheWhole(t *testing.T) {
	x, y := poly.Var("x"), poly.Var("y")
	catalan := abort.Must(newton.Branches(ctx, x.Mul(y).Mul(y).Sub(y).Add(poly.Int(1)), "y"))[0]
	for _, text := range []struct{ num, den *poly.Poly }{
		{y.Add(x.Pow(100)), poly.Int(1)},
		{y.Mul(x.Pow(70)).Add(poly.Int(3)), poly.Int(1).Sub(x.Mul(y))},
		{y.Sub(poly.Int(1)).Add(x.Pow(90)).Sub(x.Pow(92)), x.Pow(3).Sub(x.Pow(4))},
	} {
		at := func(p *poly.Poly) *newton.Series {
			return abort.Must(newton.FromPoly(p).Subst(ctx, map[string]*newton.Series{"y": catalan}))
		}
		s := abort.Must(at(text.num).Quo(ctx, at(text.den)))
		a := abort.Must(abort.Must(NewCoefficients(ctx, "S", s, "x")).At(ctx, term.Var(n)))
		const pole = 5
		for i, want := range abort.Must(abort.Must(s.Mul(ctx, at(x.Pow(pole)))).Terms(ctx, 120)) {
			if got, _ := abort.Must(term.Eval(ctx, a, term.Point{n: i - pole})).Rat(); got.Cmp(want) != 0 {
				t.Fatalf("%v at %d is %v, not %v", a, i-pole, got, want)
			}
		}
	}
}
