package newton_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func TestRootOfAReduciblePolynomial(t *testing.T) {
	ctx := t.Context()
	x, a, one := poly.Var("x"), poly.Var("A"), poly.Int(1)
	catalan, late := x.Mul(a.Pow(2)).Sub(a).Add(one), a.Sub(one).Sub(x.Pow(300))
	starting := func(p *poly.Poly) newton.Expansion {
		return func(_ context.Context, n int) (*poly.Poly, error) { return p.Truncate(n), nil }
	}
	for _, c := range []struct{ p, start, minimal *poly.Poly }{
		{late.Mul(a.Add(one)), one, late},
		{catalan.Mul(a.Sub(poly.Int(2))), one, catalan},
		{catalan.Mul(a.Sub(one)), one.Add(x), catalan},
		{catalan.Mul(a.Sub(one)), one, a.Sub(one)},
		{catalan.Pow(2).Mul(x.Add(one)), one, catalan},
		{catalan.Mul(a), poly.Int(3), nil},
		{a.Sub(x), one, nil},
		{x.Mul(a).Sub(one), one, nil},
		{x, one, nil},
	} {
		root, err := newton.Root(ctx, c.p, "A", starting(c.start))
		if (err != nil) != (c.minimal == nil) {
			t.Errorf("%v from %v: got %v, %v", c.p, c.start, root, err)
		}
		if err != nil || c.minimal == nil {
			continue
		}
		residual, err := newton.FromPoly(c.minimal).Subst(ctx, map[string]*newton.Series{"A": root})
		if err != nil {
			t.Fatal(err)
		}
		zero, _ := residual.IsZero(ctx)
		_, want := c.minimal.Primitive()
		if got, err := root.MinPoly(ctx, "A"); err != nil || !zero || !got.Equal(want) {
			t.Errorf("%v from %v: zero is %v, and the minimal polynomial %v, %v", c.p, c.start, zero, got, err)
		}
	}
}

func TestTheMostNegativePowerIsRefused(t *testing.T) {
	root, _ := newton.FromPoly(poly.Sum(poly.Int(1), poly.Var("x"), poly.Var("y"))).NthRoot(t.Context(), 2)
	if power, err := root.Pow(t.Context(), math.MinInt); err == nil {
		t.Errorf("got %v", power)
	}
}

func ExampleSeries_String() {
	ctx, x, one := context.Background(), poly.Var("x"), poly.Int(1)
	root, _ := newton.FromPoly(one.Sub(poly.Int(4).Mul(x))).NthRoot(ctx, 2)
	pole, _ := root.Quo(ctx, newton.FromPoly(x))
	two, _ := newton.FromPoly(one.Add(x.Mul(poly.Var("y")))).NthRoot(ctx, 2)
	fmt.Printf("%v\n%v\n%v\n", root, pole, two)
	// Output:
	// 1 - 2*x - 2*x^2 - 4*x^3 - 10*x^4 - 28*x^5 + O(x^6)
	// (1 - 2*x - 2*x^2 - 4*x^3 - 10*x^4 - 28*x^5 + O(x^6))/(x)
	// 1 + 1/2*x*y - 1/8*x^2*y^2 + O(x, y)^6
}
