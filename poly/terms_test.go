package poly

import (
	"context"
	"math/big"
	"testing"
)

func TestFromTermsReadsOnlyTheExponentsGiven(t *testing.T) {
	backing := []int{1, 7}
	terms := []Term{{big.NewRat(2, 1), []int{2, 3, 0}}, {big.NewRat(1, 1), backing[:1]}, {big.NewRat(5, 1), nil}, {}}
	if got := FromTerms([]string{"x", "y"}, terms).String(); got != "2*x^2*y^3 + x + 5" {
		t.Errorf("got %s", got)
	}
	defer func() {
		if recover() == nil {
			t.Error("an exponent without a variable was dropped")
		}
	}()
	FromTerms([]string{"x"}, terms)
}

func TestAFailedFactorizationPrints(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if f, err := Factorize(ctx, Var("x").Pow(6).Sub(Var("y").Pow(6))); err == nil || f.String() != "<nil>" {
		t.Errorf("got %v, %v", f, err)
	}
}
