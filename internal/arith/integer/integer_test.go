package integer

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// samples returns numbers around the powers of 2 and 10 where representations change, and random ones.
func samples() []*big.Int {
	random, all := rand.New(rand.NewPCG(1, 1)), []*big.Int(nil)
	for _, power := range [][2]int64{{2, 0}, {2, 31}, {2, 32}, {2, 62}, {2, 63}, {2, 64}, {2, 127}, {2, 128}, {2, 191}, {2, 256}, {10, 19}, {10, 38}, {10, 57}} {
		base := new(big.Int).Exp(big.NewInt(power[0]), big.NewInt(power[1]), nil)
		for _, d := range []int64{-1, 0, 1, random.Int64()} {
			v := new(big.Int).Add(base, big.NewInt(d))
			all = append(all, v, new(big.Int).Neg(v))
		}
	}
	return all
}

func want(t *testing.T, what string, got Int, model *big.Int) {
	t.Helper()
	if _, small := got.Small(); got.Big().Cmp(model) != 0 || small != (model.BitLen() < 64) {
		t.Fatalf("%s is %v (small: %v), want %v", what, got, small, model)
	}
}

func TestArithmeticMatchesMathBig(t *testing.T) {
	var sum Sum
	var scratch Scratch
	for _, x := range samples() {
		a := Copy(x)
		want(t, "negation", a.Neg(), new(big.Int).Neg(x))
		want(t, "power", a.Pow(3), new(big.Int).Exp(x, big.NewInt(3), nil))
		if a.Sign() != x.Sign() || a.BitLen() != x.BitLen() || x.Sign() != 0 && math.Abs(a.Log2()+0.5-float64(x.BitLen())) > 0.501 {
			t.Fatalf("%v is measured wrongly", x)
		}
		for _, y := range samples() {
			b := Copy(y)
			want(t, "sum", a.Add(b), new(big.Int).Add(x, y))
			want(t, "difference", a.Sub(b), new(big.Int).Sub(x, y))
			want(t, "product", a.Mul(b), new(big.Int).Mul(x, y))
			want(t, "gcd", GCD(a, b), new(big.Int).GCD(nil, nil, x, y))
			sum.AddMul(a, b, &scratch)
			sum.AddMul(a, a, &scratch)
			want(t, "sum of products", sum.Drain(&scratch), new(big.Int).Mul(x, new(big.Int).Add(x, y)))
			if a.Cmp(b) != x.Cmp(y) {
				t.Fatalf("%v and %v compare wrongly", x, y)
			}
			if y.Sign() != 0 {
				q, r := a.QuoRem(b)
				want(t, "quotient", q, new(big.Int).Quo(x, y))
				want(t, "remainder", r, new(big.Int).Rem(x, y))
			}
			if y.Sign() > 0 && y.Bit(0) == 1 {
				half := new(big.Int).Rsh(y, 1)
				balanced := new(big.Int).Add(x, half)
				want(t, "balanced residue", NewModulus(b).Reduce(a), balanced.Sub(balanced.Mod(balanced, y), half))
			}
		}
	}
}

func TestDecimal(t *testing.T) {
	for _, x := range samples() {
		if got := Copy(x).String(); got != x.String() {
			t.Fatalf("%v prints as %s", x, got)
		}
	}
}

func TestDigitsAddUp(t *testing.T) {
	for _, x := range samples() {
		var sums []uint64
		for _, digit := range Copy(x).AppendDigits(nil) {
			var w Wide
			w.AddMul(digit, -3)
			sums = append(sums, w[:]...)
		}
		want(t, "the carried sum", new(Arena).FromWords(Carry(nil, sums)), new(big.Int).Mul(x, big.NewInt(-3)))
	}
}

func TestUnpackUndoesPack(t *testing.T) {
	for _, x := range samples() {
		for _, y := range samples() {
			width := max(x.BitLen(), y.BitLen()) + 2
			u := NewUnpacker(Pack([]Int{Copy(x), Copy(y), Copy(x)}, []int{3, 2, 0}, width), width)
			for place, digit := range []*big.Int{x, new(big.Int), y, x, new(big.Int)} {
				want(t, "a digit", u.At(place), digit)
			}
		}
	}
}
