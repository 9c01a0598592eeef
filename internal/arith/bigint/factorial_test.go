package bigint

import (
	"math/big"
	"testing"
)

func TestRangesAndBinomialsAreThoseOfMathBig(t *testing.T) {
	for _, n := range []int{-3000, -1, 0, 7, 511, 512, 1024, 1025, 2401, 3000, 1 << 20} {
		for _, k := range []int{0, 1, 511, 512, 513, 1024, 1500} {
			falling := new(big.Int).MulRange(int64(n-k+1), int64(n))
			if got, err := MulRange(t.Context(), n-k+1, n); err != nil || got.Cmp(falling) != 0 {
				t.Errorf("the product of %d numbers up to %d is wrong: %v", k, n, err)
			}
			want := falling.Quo(falling, new(big.Int).MulRange(1, int64(k)))
			if got, err := Binomial(t.Context(), n, k); err != nil || got.Cmp(want) != 0 {
				t.Errorf("binomial(%d, %d) is wrong: %v", n, k, err)
			}
		}
	}
}
