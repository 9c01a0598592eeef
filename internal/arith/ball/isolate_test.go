package ball

import (
	"context"
	"math/big"
	"math/rand"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// withRoots returns an integer polynomial with these roots and their conjugates.
func withRoots(roots []point) (coeffs []*big.Int, all []point) {
	coeffs = []*big.Int{big.NewInt(1)}
	for _, r := range roots {
		factor := []*big.Rat{new(big.Rat).Neg(r.re), big.NewRat(1, 1)}
		all = append(all, r)
		if r.im.Sign() != 0 {
			factor = []*big.Rat{r.norm(), new(big.Rat).Mul(r.re, big.NewRat(-2, 1)), big.NewRat(1, 1)}
			all = append(all, r.conj())
		}
		den := new(big.Rat).SetInt(new(big.Int).Mul(factor[0].Denom(), factor[1].Denom()))
		product := make([]*big.Int, len(coeffs)+len(factor)-1)
		for i := range product {
			product[i] = new(big.Int)
		}
		for j, f := range factor {
			scaled := new(big.Rat).Mul(f, den).Num()
			for i, c := range coeffs {
				product[i+j].Add(product[i+j], new(big.Int).Mul(c, scaled))
			}
		}
		coeffs = product
	}
	return coeffs, all
}

func TestIsolateKnownRoots(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	zero, one := new(big.Rat), big.NewRat(1, 1)
	tiny, huge := dyadic(big.NewInt(1), -700), dyadic(big.NewInt(3), 2000)
	cases := map[string][]point{
		"zero":         {{zero, zero}, {one, zero}},
		"real pair":    {{one, zero}, {new(big.Rat).Add(one, tiny), zero}},
		"complex pair": {{one, tiny}},
		"cluster":      {{one, tiny}, {one, zero}, {big.NewRat(-2, 3), one}},
		"scales":       {{tiny, tiny}, {huge, zero}, {one, one}},
	}
	for k := range int64(25) {
		cases["Wilkinson"] = append(cases["Wilkinson"], point{big.NewRat(k+1, 1), zero})
		cases["random"] = append(cases["random"], point{big.NewRat(rng.Int63n(2000)-1000, 997), big.NewRat(k, 17)})
	}
	for name, roots := range cases {
		coeffs, all := withRoots(roots)
		for _, start := range []int{Fast, 128} {
			discs, err := isolate(context.Background(), coeffs, start)
			if err != nil || len(discs) != len(all) {
				t.Fatalf("%s: %d discs, %v", name, len(discs), err)
			}
			for _, root := range all {
				holders := 0
				for _, disc := range discs {
					if !contains(disc, root) {
						continue
					}
					holders++
					prec := disc.Prec() + 200
					tight, ok := FromInts(coeffs, prec).Tighten(disc.Round(prec))
					if !ok || !contains(tight, root) || !tight.Accurate(150) {
						t.Errorf("%s: refinement fails at %v", name, disc.Complex())
					}
				}
				if holders != 1 {
					t.Errorf("%s: a root lies in %d discs", name, holders)
				}
			}
		}
	}
}

func TestIsolateGivesUpOnMultipleRoot(t *testing.T) {
	ctx := limit.Precision.With(context.Background(), 512)
	if _, err := Isolate(ctx, []*big.Int{big.NewInt(1), big.NewInt(-6), big.NewInt(9)}); !limit.IsUndecided(err) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkIsolate(b *testing.B) {
	rng := rand.New(rand.NewSource(3))
	coeffs := make([]*big.Int, 301)
	for i := range coeffs {
		coeffs[i] = big.NewInt(rng.Int63() - 1<<62)
	}
	for b.Loop() {
		if _, err := Isolate(context.Background(), coeffs); err != nil {
			b.Fatal(err)
		}
	}
}
