package polycoeff

import (
	"math/big"
	"testing"

	"github.com/gfverify/gfverify/poly"
)

func TestContent(t *testing.T) {
	x := poly.Var("x")
	p, q := x.Scale(big.NewRat(-4, 9)), x.Add(poly.Int(3)).Scale(big.NewRat(10, 3))
	if got := Content(p, poly.Int(0), q); got.Cmp(big.NewRat(2, 9)) != 0 {
		t.Errorf("got %v, want 2/9", got)
	}
	if got := Content(poly.Int(0)); got.Sign() != 0 {
		t.Errorf("got %v for 0", got)
	}
}

func TestFactorWithout(t *testing.T) {
	x, y, z := poly.Var("x"), poly.Var("y"), poly.Var("z")
	inX, inXY := x.Add(poly.Int(2)), x.Add(y.Pow(3))
	p := inX.Mul(inXY).Mul(z.Pow(2).Sub(y)).Mul(poly.Int(-6))
	for _, c := range []struct {
		p, want *poly.Poly
		vars    []string
	}{
		{p, inX.Mul(inXY), []string{"z"}},
		{p, inX, []string{"y", "z"}},
		{p, poly.Int(1), []string{"x", "y"}},
		{poly.Int(0), poly.Int(0), []string{"x"}},
	} {
		if got, err := FactorWithout(t.Context(), c.p, c.vars...); err != nil || !got.Equal(c.want) {
			t.Errorf("%v without %v: got %v, %v; want %v", c.p, c.vars, got, err, c.want)
		}
	}
}
