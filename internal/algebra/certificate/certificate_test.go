package certificate

import (
	"fmt"
	"math/big"
	"strings"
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

func TestEmptyLemmas(t *testing.T) {
	x, y, one := poly.Var("x"), poly.Var("y"), poly.Int(1)
	p := poly.Int(3).Mul(x.Pow(2)).Sub(y)
	written := Apply(Sum, Apply(Negation, Of(y)), Apply(Product, Of(poly.Int(3)), Of(x).Pow(2)))
	for name, c := range map[string]struct {
		lemma Lemma
		empty bool
	}{
		"a value and how it is written": {Lemma{Identity: &[2]Expr{Of(p), written}}, true},
		"the same quotient":             {Lemma{Identity: &[2]Expr{Apply(Quotient, Of(x), written), Apply(Quotient, Of(x), Of(p))}}, true},
		"a product multiplied out":      {Lemma{Identity: &[2]Expr{Apply(Product, Of(x), written), Of(p.Mul(x))}}, false},
		"terms collected":               {Lemma{Identity: &[2]Expr{Apply(Sum, Of(x), Of(x)), Of(x.Add(x))}}, false},
		"a hypothesis again":            {Lemma{Implication: &Combination{p.Neg(), x, []Term{{p, x.Neg()}}}}, true},
		"0 = 0":                         {Lemma{Implication: &Combination{poly.Int(0), one, nil}}, true},
		"a consequence":                 {Lemma{Implication: &Combination{p, x, []Term{{p.Mul(x), one}}}}, false},
	} {
		if c.lemma.IsEmpty() != c.empty {
			t.Errorf("%s: empty is %v", name, !c.empty)
		}
	}
}

func TestIntegralKeepsTheIdentity(t *testing.T) {
	x, y := poly.Var("x"), poly.Var("y")
	over := func(p *poly.Poly, d int64) *poly.Poly { return p.Scale(big.NewRat(1, d)) }
	c := Combination{over(x.Sub(y), 6), over(x, 5), []Term{{over(x, 2), over(x, 15)}, {over(y, -3), over(x, 10)}, {x, poly.Int(0)}}}.Integral()
	if !c.Holds() || len(c.Terms) != 2 || strings.Contains(fmt.Sprint(c), "/") {
		t.Errorf("got %v", c)
	}
}
