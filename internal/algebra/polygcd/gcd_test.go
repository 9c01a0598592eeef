package polygcd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
)

func firstField() (first modular.Field) {
	for first = range modular.Primes() {
		break
	}
	return first
}

func TestBothInterpolationsFindTheDivisor(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(1, 1)), t.Context()
	for round := range 90 {
		vars := 2 + round%4
		draw := func() *zpoly.Poly {
			p := zpoly.One(vars)
			for range 1 + random.IntN(8) {
				exps := make([]int, vars)
				for v := range exps {
					exps[v] = random.IntN(5)
				}
				p = p.Add(zpoly.Monomial(exps).MulInt(integer.New(random.Int64()>>random.IntN(60) + 2).Pow(1 + round%3)))
			}
			return p
		}
		_, common := draw().Primitive()
		restA := draw()
		restB := zpoly.Mul(ctx, restA, draw()).Add(zpoly.One(vars))
		if round%5 == 0 { // the first prime sees a larger divisor, whose leading coefficient is unexpected
			restB = restA.Add(zpoly.Power(vars, 0, 4).MulInt(integer.New(int64(firstField().P))))
		}
		a, b := zpoly.Mul(ctx, common, restA), zpoly.Mul(ctx, common, restB)
		for _, s := range []solver{{ctx, 0, 0}, {ctx, 2, -1}} {
			if g, gotA, gotB := s.cofactors(a, b); !g.Equal(common) || !gotA.Equal(restA) || !gotB.Equal(restB) {
				t.Fatalf("round %d, sparse below %v: got %v, want %v", round, s.sparseDensity, g, common)
			}
		}
	}
}

func TestEuclidOnBothSidesOfTheCutoff(t *testing.T) {
	random, f := rand.New(rand.NewPCG(2, 2)), modular.NewField(7)
	draw := func() modular.Poly {
		a := make(modular.Poly, random.IntN(shortImage))
		for i := range a {
			a[i] = random.Uint64N(f.P)
		}
		return modular.Trim(a)
	}
	for range 200 {
		common := draw()
		a, b := f.PolyMul(common, draw()), f.PolyMul(common, draw())
		want := f.GCD(a, b)
		if got := f.Monic(euclid(t.Context(), f, a, b)); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

// The common factor p*x + 1 is invisible modulo p, where no bound may be drawn.
func TestVanishingLeadingCoefficientsGiveNoBound(t *testing.T) {
	f, x, ctx := firstField(), zpoly.Power(1, 0, 1), t.Context()
	common := x.MulInt(integer.New(int64(f.P))).Add(zpoly.One(1))
	a, b := zpoly.Mul(ctx, common, x.Add(zpoly.One(1))), zpoly.Mul(ctx, common, x.Sub(zpoly.One(1)))
	if bounds := boundsModulo(ctx, f, a, b); bounds != nil {
		t.Errorf("got the bounds %v", bounds)
	}
	if g, _, _ := Cofactors(ctx, a, b); !g.Equal(common) {
		t.Errorf("got %v, want %v", g, common)
	}
}
