package certificate

import (
	"math/big"
	"testing"

	"github.com/gfverify/gfverify/poly"
)

func TestOnlyWhatFollowsHasACertificate(t *testing.T) {
	x, y, one := poly.Var("x"), poly.Var("y"), poly.Int(1)
	curves := []*poly.Poly{x.Pow(2).Add(y.Pow(2)).Sub(one), x.Mul(y).Sub(one)}
	c, err := Derive(t.Context(), curves, []string{"x"}, y.Pow(4).Sub(y.Pow(2)).Add(one))
	if err != nil || c == nil || !c.Holds() {
		t.Fatalf("got %v, %v", c, err)
	}
	c.Terms[0].Cofactor = c.Terms[0].Cofactor.Add(one)
	if c.Holds() {
		t.Error("a damaged cofactor passes")
	}
	if (Combination{Target: x, Multiplier: poly.Int(0)}).Holds() {
		t.Error("the multiplier 0 passes")
	}
	if c, _ := Derive(t.Context(), curves, []string{"x"}, y.Pow(4).Add(one)); c != nil {
		t.Error("a wrong conclusion has a certificate")
	}
}

func TestSignChange(t *testing.T) {
	p := poly.Var("x").Pow(2).Sub(poly.Int(2))
	if !(SignChange{p, big.NewRat(14, 10), big.NewRat(15, 10)}).Holds() || (SignChange{p, big.NewRat(15, 10), big.NewRat(16, 10)}).Holds() {
		t.Error("sqrt(2) is misplaced")
	}
}
