package poly_test

import (
	"io"
	"math/big"
	"testing"

	"github.com/gfverify/gfverify/poly"
)

func write(b *testing.B, p *poly.Poly) {
	if _, err := p.WriteTo(io.Discard); err != nil {
		b.Fatal(err)
	}
}

func BenchmarkDenseProduct(b *testing.B) {
	for b.Loop() {
		base := linear(1, 1, 1, 1, 1)
		write(b, base.Pow(20).Mul(base.Pow(20).Add(n(1))))
	}
}

func BenchmarkSparseProduct(b *testing.B) {
	base := func(a, b, c, d, e *poly.Poly) *poly.Poly {
		return sum(n(1), a, b, mul(n(2), c.Pow(2)), mul(n(3), d.Pow(3)), mul(n(5), e.Pow(5)))
	}
	for b.Loop() {
		write(b, base(x, y, z, t, u).Pow(8).Mul(base(u, t, z, y, x).Pow(8)))
	}
}

func BenchmarkGCD(b *testing.B) {
	for b.Loop() {
		common := func() *poly.Poly { return linear(1, 1, 2, 3, 1).Pow(12).Add(n(1)) }
		p := common().Mul(linear(1, -1, 1, -2, 1).Pow(12).Add(n(2)))
		q := common().Mul(linear(3, 1, -1, 1, -2).Pow(12).Add(n(3)))
		write(b, must(poly.GCD(b.Context(), p, q)))
	}
}

func BenchmarkSparseGCD(b *testing.B) {
	s, sh := seeded(1), shape{vars: names, terms: 100, degree: 30, bits: 30}
	common := s.poly(sh)
	p, q := common.Mul(s.poly(sh)), common.Mul(s.poly(sh))
	for b.Loop() {
		must(poly.GCD(b.Context(), p, q))
	}
}

func BenchmarkFactorize(b *testing.B) {
	s := seeded(1)
	power := linear(1, 1, 1, 1).Pow(25)
	sparse := shape{vars: names, terms: 30, degree: 8, bits: 20}
	plane := shape{vars: names[:2], terms: 2000, degree: 50, bits: 60}
	cubed := s.poly(shape{vars: names[:3], terms: 60, degree: 5, bits: 10}).Pow(3)
	for _, c := range []struct {
		name string
		p    *poly.Poly
	}{
		{"dense", power.Add(n(1)).Mul(power.Add(n(2)))},
		{"sparse", mul(s.poly(sparse), s.poly(sparse), s.poly(sparse))},
		{"irreducible", s.poly(plane)},
		{"power", mul(cubed, x.Sub(y), z.Add(n(1)).Pow(4))},
		{"SwinnertonDyer64", swinnertonDyer(2, 3, 5, 7, 11, 13)},
		{"SwinnertonDyer128", swinnertonDyer(2, 3, 5, 7, 11, 13, 17)},
		{"binomial", x.Pow(500).Sub(n(1))},
		{"cyclotomic", x.Pow(240).Sub(n(1)).Mul(x.Add(n(2)))},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				must(poly.Factorize(b.Context(), c.p))
			}
		})
	}
}

func BenchmarkMulTrunc(b *testing.B) {
	s := seeded(1)
	coeffs := make([]*big.Int, 4000)
	for i := range coeffs {
		coeffs[i] = s.integer(i + 1)
	}
	for _, c := range []struct {
		name  string
		p     *poly.Poly
		terms int
	}{
		{"tiny", linear(1, 2).Pow(3), 4},
		{"short", poly.FromInts("x", coeffs[:100]), 100},
		{"long", poly.FromInts("x", coeffs), len(coeffs)},
		{"bivariate", linear(1, 2, 3).Pow(100), 100},
	} {
		b.Run(c.name, func(b *testing.B) {
			q := c.p.Add(n(1))
			for b.Loop() {
				c.p.MulTrunc(q, c.terms)
			}
		})
	}
}

func BenchmarkSmallFractions(b *testing.B) {
	ctx := b.Context()
	f := must(poly.NewFrac(ctx, mul(x, y).Add(z), sum(n(1), mul(x, z, t), y.Pow(2))))
	for _, c := range []struct {
		name string
		den  *poly.Poly
	}{
		{"monomial", mul(x, x, t)},
		{"coprime", sum(n(2), mul(x, x, y), mul(z, t), u)},
		{"common", f.Den().Mul(sum(x, y, n(3)))},
	} {
		b.Run(c.name, func(b *testing.B) {
			g := must(poly.NewFrac(ctx, u.Sub(x), c.den))
			for b.Loop() {
				must(f.Add(ctx, g))
			}
		})
	}
}
