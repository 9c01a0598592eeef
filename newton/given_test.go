package newton_test

import (
	"context"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func TestGivenTakesAConstantOnlyForAFiniteVariable(t *testing.T) {
	ctx := t.Context()
	x, u := poly.Var("x"), poly.Var("u")
	// The sum of x^n (1+u)^n.
	s, err := newton.Given{Vars: []string{"x", "u"}, Finite: []string{"u"}, Terms: func(_ context.Context, n int) (*poly.Poly, error) {
		sum := poly.Int(0)
		for k := range n {
			sum = sum.Add(x.Add(x.Mul(u)).Pow(k))
		}
		return sum, nil
	}}.Series(ctx)
	if err != nil {
		t.Fatal(err)
	}
	derivative, err := s.Diff(ctx, "u")
	if err != nil {
		t.Fatal(err)
	}
	one := newton.FromPoly(poly.Int(1))
	for want, series := range map[string]*newton.Series{"8*x^3 + 4*x^2 + 2*x + 1": s, "12*x^3 + 4*x^2 + x": derivative} {
		image, err := series.Compose(ctx, map[string]*newton.Series{"u": one})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := image.Expand(ctx, 4); err != nil || got.String() != want {
			t.Errorf("at u = 1: %v, %v; want %s", got, err, want)
		}
	}
	if _, err := s.Compose(ctx, map[string]*newton.Series{"x": one}); !limit.IsUndecided(err) {
		t.Errorf("at x = 1: %v; want undecided", err)
	}
}
