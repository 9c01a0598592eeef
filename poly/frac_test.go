package poly_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/poly"
)

// wantFrac checks that f is num / den in normal form.
func wantFrac(tt *testing.T, what string, f *poly.Frac, num, den *poly.Poly) {
	tt.Helper()
	wantEqual(tt, what, f.Num().Mul(den), num.Mul(f.Den()))
	wantEqual(tt, what+" in lowest terms", must(poly.GCD(tt.Context(), f.Num(), f.Den())), n(1))
	if content, _ := f.Den().Primitive(); content.Cmp(big.NewRat(1, 1)) != 0 {
		tt.Fatalf("%s has the denominator %v", what, f.Den())
	}
}

func TestFracMatchesCrossMultiplication(tt *testing.T) {
	s, ctx := seeded(20), tt.Context()
	for range longtest.Rounds(60) {
		shared := s.nonzero(3)
		a, b, c, d := s.small(3), s.nonzero(3).Mul(shared), s.nonzero(3).Mul(shared.Pow(s.IntN(2))), s.nonzero(3).Mul(shared)
		f, g := must(poly.NewFrac(ctx, a, b)), must(poly.NewFrac(ctx, c, d))
		wantFrac(tt, "sum", must(f.Add(ctx, g)), a.Mul(d).Add(b.Mul(c)), b.Mul(d))
		wantFrac(tt, "difference", must(f.Sub(ctx, g)), a.Mul(d).Sub(b.Mul(c)), b.Mul(d))
		wantFrac(tt, "product", must(f.Mul(ctx, g)), a.Mul(c), b.Mul(d))
		wantFrac(tt, "quotient", must(f.Quo(ctx, g)), a.Mul(d), b.Mul(c))
		wantFrac(tt, "power", must(g.Pow(ctx, -2)), d.Pow(2), c.Pow(2))
		wantFrac(tt, "derivative", must(f.Diff(ctx, "x")), a.Diff("x").Mul(b).Sub(a.Mul(b.Diff("x"))), b.Pow(2))
		if back := must(must(f.Add(ctx, g)).Add(ctx, g.Neg())); !back.Equal(f) {
			tt.Fatalf("%v came back as %v", f, back)
		}
	}
}

func TestFracSubstCommutesWithEvaluation(tt *testing.T) {
	s, ctx := seeded(21), tt.Context()
	fraction := func(degree int) *poly.Frac {
		sh := shape{vars: names[:3], terms: s.pick(1, 2, 3), degree: degree, bits: 20}
		return must(poly.NewFrac(ctx, s.poly(sh), s.poly(sh)))
	}
	value := func(at point, f *poly.Frac) *big.Rat { return new(big.Rat).Quo(at.value(f.Num()), at.value(f.Den())) }
	for range longtest.Rounds(40) {
		f, g, h, at := fraction(3), fraction(1), fraction(1), s.point()
		got := must(f.Subst(ctx, map[string]*poly.Frac{"x": g, "y": h}))
		if want := value(point{"x": value(at, g), "y": value(at, h), "z": at["z"]}, f); value(at, got).Cmp(want) != 0 {
			tt.Fatalf("%v at %v, %v is not %v", f, g, h, got)
		}
	}
}

func TestDivisionByZero(tt *testing.T) {
	ctx, zero := tt.Context(), n(0).Frac()
	pole := must(poly.NewFrac(ctx, x.Sub(n(1)), x.Sub(y)))
	for what, err := range map[string]error{
		"fraction":      second(poly.NewFrac(ctx, n(0), n(0))),
		"quotient":      second(pole.Quo(ctx, zero)),
		"power":         second(zero.Pow(ctx, -1)),
		"pole":          second(pole.Subst(ctx, map[string]*poly.Frac{"x": y.Frac()})),
		"indeterminate": second(pole.Subst(ctx, map[string]*poly.Frac{"x": n(1).Frac(), "y": n(1).Frac()})),
	} {
		if !errors.Is(err, poly.ErrDivisionByZero) {
			tt.Errorf("%s: got %v", what, err)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestFracString(tt *testing.T) {
	for want, pair := range map[string][2]*poly.Poly{
		"1/2*x":          {x, n(2)},
		"-2/x^3":         {n(2), x.Pow(3).Neg()},
		"(x + 1)/(x*y)":  {x.Add(n(1)), x.Mul(y)},
		"(-1/2)/(x - 1)": {n(1), linear(2, -2)},
	} {
		if got := must(poly.NewFrac(tt.Context(), pair[0], pair[1])).String(); got != want {
			tt.Errorf("got %s, want %s", got, want)
		}
	}
}
