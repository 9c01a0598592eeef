package bigint

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// awkward returns an integer of up to about the given bits, often near a power of 2 or 10.
func awkward(r *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	switch bits = r.IntN(bits + 1); r.IntN(5) {
	case 0:
		x.SetBit(x, bits&^(63*r.IntN(2)), 1).Add(x, big.NewInt(r.Int64N(3)-1))
	case 1:
		x.Exp(big.NewInt(limbBase), big.NewInt(int64(bits/60)), nil).Add(x, big.NewInt(r.Int64N(3)-1))
	default:
		digits := make([]byte, (bits+7)/8)
		for i := range digits {
			digits[i] = byte(r.Uint32())
		}
		x.SetBytes(digits).Rsh(x, uint(-bits&7))
	}
	if r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestDecimalSumAgreesWithBigIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var sum DecimalSum
	for range 5000 {
		want, divisor := new(big.Int), awkward(r, 300)
		if divisor.Sign() == 0 {
			continue
		}
		add := func(a, c *big.Int) {
			sum.AddMul(NewDecimal(a), c)
			want.Add(want, new(big.Int).Mul(a, c))
		}
		for range []int{0, 1, 2, 3, 100}[r.IntN(5)] {
			add(awkward(r, 400), awkward(r, 200))
		}
		if r.IntN(4) > 0 {
			add(new(big.Int).Rem(want, divisor), big.NewInt(-1))
		}
		quo, rem := new(big.Int).QuoRem(want, divisor, new(big.Int))
		got, exact := sum.Quo(divisor)
		if text := string(got.Append(nil)); exact != (rem.Sign() == 0) || text != quo.String() || len(text) > got.Digits() {
			t.Fatalf("%v / %v = %s, exact: %v", want, divisor, text, exact)
		}
	}
}

func TestDecimalSumAtItsLargest(t *testing.T) {
	nines := new(big.Int).Exp(big.NewInt(limbBase), big.NewInt(5), nil)
	nines.Sub(nines, big.NewInt(1))
	for _, c := range []int64{limbBase - 1, 1 - limbBase} {
		var sum DecimalSum
		for range 4 * maxRows {
			sum.AddMul(NewDecimal(nines), big.NewInt(c))
		}
		if got, exact := sum.Quo(new(big.Int).Mul(big.NewInt(c), big.NewInt(4*maxRows))); !exact || string(got.Append(nil)) != nines.String() {
			t.Errorf("with %d: %s", c, got.Append(nil))
		}
	}
}
