package poly_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

func TestHugeWorkIsRefused(tt *testing.T) {
	ctx := tt.Context()
	small := limit.Size.With(ctx, 1)
	huge := must(poly.CheckedPow(ctx, x, 1_000_000_000))
	wide := seeded(40).poly(shape{vars: names, terms: 5000, degree: 1000, bits: 8})
	_, _, division := poly.CheckedDiv(small, huge.Sub(n(1)), linear(-1, 1))
	_, _, _, pseudo := poly.CheckedPseudoDiv(small, huge, linear(-2, 1), "x")
	for what, err := range map[string]error{
		"dense power":      second(poly.CheckedPow(ctx, linear(1, 1, 1, 1), 1_000_000)),
		"integer power":    second(poly.CheckedPow(ctx, n(9), 387420489)),
		"rational power":   second(poly.CheckedPow(ctx, poly.Const(big.NewRat(1, 3)), math.MaxInt)),
		"exponent":         second(poly.CheckedPow(ctx, huge, math.MaxInt)),
		"negative power":   second(x.Frac().Pow(ctx, math.MinInt)),
		"sum of degrees":   second(poly.CheckedMul(ctx, huge, huge)),
		"sparse product":   second(poly.CheckedMul(ctx, wide, wide.Add(n(1)))),
		"substitution":     second(huge.Frac().Subst(ctx, map[string]*poly.Frac{"x": n(7).Frac()})),
		"composition":      second(huge.Frac().Subst(ctx, map[string]*poly.Frac{"x": huge.Frac()})),
		"shift":            second(huge.Frac().Subst(ctx, map[string]*poly.Frac{"x": linear(1, 1).Frac()})),
		"gcd":              second(poly.GCD(ctx, sum(huge, x, n(1)), sum(huge, x.Pow(7), n(2)))),
		"fraction":         second(poly.NewFrac(ctx, huge.Sub(n(1)), linear(-1, 1))),
		"factoring":        second(poly.Factorize(ctx, x.Pow(100_000).Add(n(1)))),
		"in two variables": second(poly.Factorize(ctx, sum(x.Pow(5000), x.Mul(y), y.Pow(2), n(1)))),
		"sum":              second(wide.Frac().Add(small, poly.Const(big.NewRat(1, 3)).Pow(10_000).Frac())),
		"cancelling":       second(poly.NewFrac(small, n(3).Pow(20_000), n(5).Pow(20_000))),
		"truncated":        second(poly.CheckedMulTrunc(ctx, wide, wide, 6000)),
		"division":         division,
		"pseudo-division":  pseudo,
	} {
		if !limit.IsUndecided(err) || !strings.Contains(err.Error(), "limit") {
			tt.Errorf("%s: got %v", what, err)
		}
	}
}

func TestHighDegreesThatAreEasy(tt *testing.T) {
	ctx, one := tt.Context(), n(1)
	huge := must(poly.CheckedPow(ctx, x, 1_000_000_000))
	if f := must(poly.NewFrac(ctx, one.Sub(x.Pow(3000)), one.Sub(x))); f.Num().Len() != 3000 || !f.Den().Equal(one) {
		tt.Errorf("the geometric sum has %d terms over %v", f.Num().Len(), f.Den())
	}
	gcd := func(p, q *poly.Poly) *poly.Poly { return must(poly.GCD(ctx, p, q)) }
	wantEqual(tt, "coprime", gcd(x.Pow(100_000).Add(one), one.Sub(x)), one)
	wantEqual(tt, "few steps", gcd(x.Pow(30_000).Sub(one), x.Pow(29_999).Sub(one)), x.Sub(one))
	wantEqual(tt, "monomial", gcd(huge.Mul(y), huge.Add(x.Pow(5))), x.Pow(5))
	wantEqual(tt, "deflated", gcd(huge.Sub(one), x.Pow(5e8).Add(one)), x.Pow(5e8).Add(one))
	wantEqual(tt, "unshared", gcd(huge.Add(x).Add(one).Mul(y.Add(one)), y.Pow(2).Sub(one)), y.Add(one))
	wantEqual(tt, "sign", must(poly.CheckedPow(ctx, n(-1), math.MaxInt)), n(-1))
	wantEqual(tt, "at 1", huge.Add(x).Subst(map[string]*poly.Poly{"x": one}), n(2))
	wantFactors(tt, x.Pow(5e7).Mul(huge.Add(y)), map[string]int{"x": 5e7, "x^1000000000 + y": 1})
}

func TestCancelledWorkStops(tt *testing.T) {
	ctx, cancel := context.WithCancel(tt.Context())
	cancel()
	p := linear(1, 1, 1).Pow(30)
	for what, err := range map[string]error{
		"product":    second(poly.CheckedMul(ctx, p, p)),
		"truncated":  second(poly.CheckedMulTrunc(ctx, p, p, 40)),
		"power":      second(poly.CheckedPow(ctx, p, 2)),
		"gcd":        second(poly.GCD(ctx, p, p.Add(x))),
		"squarefree": second(poly.Squarefree(ctx, p)),
		"factoring":  second(poly.Factorize(ctx, p)),
	} {
		if !errors.Is(err, context.Canceled) {
			tt.Errorf("%s: got %v", what, err)
		}
	}
}
