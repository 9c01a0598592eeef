package far

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

func TestFactorialsAndBinomialsAreTheExactOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, m := range []int64{1, 2, 4, 8, 1 << 20, 27, 3 * 3 * 3 * 3 * 3 * 3 * 7 * 7, 1000, 101 * 101, 1009, 1e18, 1e9 + 7, (1e9 + 7) * (1e9 + 9)} {
		for range longtest.Rounds(4) {
			n := rng.Int64N(1 << rng.IntN(13))
			k, modulus := rng.Int64N(n+1), big.NewInt(m)
			want := new(big.Int).Binomial(n, k)
			if got, err := Binomial(t.Context(), big.NewInt(n), big.NewInt(k), modulus); err != nil || got.Cmp(want.Mod(want, modulus)) != 0 {
				t.Errorf("binomial(%d, %d) modulo %d is %v, want %v: %v", n, k, m, got, want, err)
			}
			want.MulRange(1, n)
			if got, err := Factorial(t.Context(), big.NewInt(n), modulus); err != nil || got.Cmp(want.Mod(want, modulus)) != 0 {
				t.Errorf("%d! modulo %d is %v, want %v: %v", n, m, got, want, err)
			}
		}
	}
}
