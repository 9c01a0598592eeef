package numeral

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestEveryLengthAgreesWithMathBig(t *testing.T) {
	r, one := rand.New(rand.NewPCG(1, 2)), big.NewInt(1)
	for length := uint(64 * MaxWords()); length > 0; length -= min(length, 13) {
		ones := new(big.Int).Lsh(one, length)
		ten := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(length*3/10)), nil)
		random := make([]byte, length/8)
		for i := range random {
			random[i] = byte(r.Uint32())
		}
		for _, x := range []*big.Int{ones.Sub(ones, one), ten, new(big.Int).Sub(ten, one), new(big.Int).SetBytes(random)} {
			if got := string(Append([]byte("="), new(big.Int).Neg(x))); got != "="+x.String() {
				t.Fatalf("%v prints as %s", x, got)
			}
		}
	}
}

func TestEightDigits(t *testing.T) {
	for v := uint64(0); v < 1e4; v++ {
		for _, n := range []uint64{v, v * 1e4, v * 10001} {
			if got := string(AppendEight(nil, n)); got != fmt.Sprintf("%08d", n) {
				t.Fatalf("%d prints as %s", n, got)
			}
		}
	}
}
