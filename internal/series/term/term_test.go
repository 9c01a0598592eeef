package term

import (
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var nIndex, kIndex = IndexName("n", 1), IndexName("k", 2)

func TestValuesAndTexts(t *testing.T) {
	ctx, must := t.Context(), abort.Must[Term]
	n, k, half := Var(nIndex), Var(kIndex), must(Quo(t.Context(), Int(1), Int(2)))
	for _, c := range []struct {
		term Term
		text string
		at   int
		want string // or nothing, for an error
	}{
		{NewBinomial(n, Int(3)), "binomial(n, 3)", -2, "-4"},
		{NewBinomial(n, n), "binomial(n, n)", -2, "0"},
		{NewBinomial(half, n), "binomial(1/2, n)", 2, "-1/8"},
		{NewBinomial(Var("y"), n), "binomial(y, n)", 2, "1/2*y^2 - 1/2*y"},
		{NewBinomial(n, half), "binomial(n, 1/2)", 2, ""},
		{must(Mul(ctx, Int(0), NewFactorial(n))), "0*n!", -1, ""},
		{must(Quo(ctx, n, n)), "1", 0, ""},
		{must(Quo(ctx, Int(3), must(Sub(ctx, Int(1), n)))), "-3/(n - 1)", 3, "-3/2"},
		{must(Pow(ctx, Int(0), n)), "0^n", 0, "1"},
		{must(Pow(ctx, Int(-2), must(Sub(ctx, Int(1), n)))), "(-2)^(1 - n)", 2, "-1/2"},
		{must(Mod(ctx, n, Int(3))), "n - 3*floor(1/3*n)", -1, "2"},
		{must(Rising(ctx, Int(3), n)), "binomial(n + 2, n)*n!", 2, "12"},
		{If(n, Zero, Int(7), must(Quo(ctx, Int(1), n))), "if(n = 0, 7, 1/n)", 0, "7"},
		{NewSum(kIndex, half, must(Mul(ctx, half, n)), k), "sum(k for k in 1/2..1/2*n)", 7, "6"},
		{NewProduct(kIndex, Int(1), n, k), "product(k for k in 1..n)", -3, "1"},
	} {
		got, err := Eval(ctx, c.term, Point{nIndex: c.at})
		if c.term.String() != c.text || (err != nil) != (c.want == "") || limit.IsUndecided(err) || err == nil && got.String() != c.want {
			t.Errorf("%s at %d is %v, %v; want %s and %q", c.term, c.at, got, err, c.text, c.want)
		}
	}
}

func TestSubstitutionCapturesNothingAndKeepsDivisors(t *testing.T) {
	ctx := t.Context()
	sum := NewSum(kIndex, Int(0), Var(nIndex), abort.Must(Mul(ctx, Var(kIndex), Var(nIndex), Var("y"))))
	moved := abort.Must(Subst(ctx, sum, map[string]*poly.Poly{nIndex: poly.Var(kIndex)}))
	if got := abort.Must(Eval(ctx, moved, Point{kIndex: 3})); got.String() != "18*y" || moved.String() != "sum(y*k*k1 for k1 in 0..k)" {
		t.Errorf("%s is %s at 3", moved, got)
	}
	if !slices.Equal(Indices(moved), []string{kIndex}) || !slices.Equal(Parameters(moved), []string{"y"}) {
		t.Errorf("%s has %v and %v", moved, Indices(moved), Parameters(moved))
	}
	one := abort.Must(Quo(ctx, Var(nIndex), Var(nIndex)))
	if _, err := Eval(ctx, abort.Must(Subst(ctx, one, map[string]*poly.Poly{nIndex: poly.Int(0)})), nil); err == nil {
		t.Error("0/0 has a value")
	}
}
