package bigint

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"
)

func ofLength(r *rand.Rand, n int) *big.Int {
	magnitude := make([]big.Word, n)
	for i := range magnitude {
		magnitude[i] = big.Word(r.Uint64()) | 1
	}
	return setSigned(new(big.Int), magnitude, r.IntN(2) == 0)
}

func TestAgreesWithMathBigAroundTheCutoffs(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, extra := range []int{-1, 0, 7} {
		x, y := ofLength(r, 3*mulCutoff), ofLength(r, mulCutoff+extra)
		if want := new(big.Int).Mul(x, y); Mul(x, y, x).Cmp(want) != 0 {
			t.Errorf("wrong product at the cutoff %+d", extra)
		}
		if want := new(big.Int).Mul(y, y); Mul(y, y, y).Cmp(want) != 0 {
			t.Errorf("wrong square at the cutoff %+d", extra)
		}
		x, y = ofLength(r, 2*(divCutoff+extra)), ofLength(r, divCutoff+extra)
		wantQuo, wantRem := new(big.Int).QuoRem(x, y, new(big.Int))
		if QuoRem(x, y, x, y); x.Cmp(wantQuo) != 0 || y.Cmp(wantRem) != 0 {
			t.Errorf("wrong division at the cutoff %+d", extra)
		}
		if x = ofLength(r, printCutoff+extra); string(Append([]byte("="), x)) != "="+x.String() {
			t.Errorf("wrong digits at the cutoff %+d", extra)
		}
	}
}

func TestLargeMethodsOnSmallOperands(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		x, y := awkward(r, 60*bits.UintSize), awkward(r, 30*bits.UintSize)
		if x.Abs(x).Cmp(y.Abs(y)) < 0 || y.Sign() == 0 {
			continue
		}
		quo, rem := quoRemLarge(x.Bits(), y.Bits())
		back := new(big.Int).SetBits(rem)
		if back.Cmp(y) >= 0 || back.Add(back, new(big.Int).Mul(y, new(big.Int).SetBits(quo))).Cmp(x) != 0 ||
			new(big.Int).SetBits(mulLarge(x.Bits(), y.Bits())).Cmp(new(big.Int).Mul(x, y)) != 0 ||
			string(appendLarge(nil, x.Bits())) != x.String() {
			t.Fatalf("wrong for %v and %v", x, y)
		}
	}
}

func BenchmarkAgainstMathBig(b *testing.B) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, n := range []int{8, 32, 128, 200, 300, 500, 1000, 2000, 6000, 20_000, 100_000} {
		x, y, wide := ofLength(r, n), ofLength(r, n), ofLength(r, 2*n)
		var q, rem big.Int
		for _, job := range []struct {
			name string
			run  func()
		}{
			{"mul/ours", func() { Mul(&q, x, y) }},
			{"mul/big", func() { q.Mul(x, y) }},
			{"div/ours", func() { QuoRem(&q, &rem, wide, y) }},
			{"div/big", func() { q.QuoRem(wide, y, &rem) }},
			{"print/ours", func() { Append(nil, x) }},
			{"print/big", func() { x.Append(nil, 10) }},
		} {
			b.Run(fmt.Sprint(n, "/", job.name), func(b *testing.B) {
				for b.Loop() {
					job.run()
				}
			})
		}
	}
}
