//go:build !gmp || !cgo

package bigint

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestRecursionDownToTinyCutoffs(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		x, y := awkward(r, 4000), awkward(r, 2000)
		if x.Abs(x).Sign() == 0 || y.Abs(y).Sign() == 0 {
			continue
		}
		if r.IntN(2) == 0 {
			x.Mul(x, y).Add(x, y).Sub(x, big.NewInt(1)) // the largest remainder
		}
		wantQuo, wantRem := new(big.Int).QuoRem(x, y, new(big.Int))
		if quo, rem := divide(x, y, 4); quo.Cmp(wantQuo) != 0 || rem.Cmp(wantRem) != 0 {
			t.Fatalf("%v / %v = %v, remainder %v", x, y, quo, rem)
		}
		leaf := 1 + r.IntN(30)
		if text := byHalves(x.Bits(), leaf, wordPower(leaf)).Append(nil); string(text) != x.String() {
			t.Fatalf("%v prints as %s", x, text)
		}
	}
}
