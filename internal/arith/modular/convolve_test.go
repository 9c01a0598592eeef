package modular

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestConvolutionOfEveryLength(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, f := range []Field{firstPrimes()[0], narrowTransforms()[0]().Field} {
		for n := 1; n < 3000; n += 1 + n/15 {
			a, b := append(randomPoly(f, r, n), 1), append(randomPoly(f, r, r.IntN(n)), 1)
			if r.IntN(4) == 0 {
				b = a
			}
			want := f.mulTrunc(a, b, 2*n+2, 1<<20)
			for l := range f.lanes() + 1 {
				transform := f.newTransform(rowLength, l)
				for _, row := range []int{minTransform, 256, rowLength} {
					if !slices.Equal(transform.convolve(a, b, row, new([]uint64)), want) {
						t.Fatalf("wrong modulo %d for lengths %d and %d, with lanes %d and rows of %d", f.P, len(a), len(b), l, row)
					}
				}
			}
		}
	}
}

func TestProductsModuloCompositesThatResembleTransformPrimes(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, m := range []uint64{1<<32 + 1, 998244353 * 998244353, 257 * 257} {
		f := NewField(m)
		a, b := randomPoly(f, r, 100), randomPoly(f, r, 100)
		if !slices.Equal(f.mulTrunc(a, b, 200, 0), f.mulTrunc(a, b, 200, 1<<20)) {
			t.Errorf("wrong modulo %d", m)
		}
	}
}

func TestExactConvolutionOfTheLargestWords(t *testing.T) {
	// The sizes lie around those where one more prime is needed, and the last claims too much for narrow ones.
	for _, c := range [][3]int{{21, 42, 127}, {21, 42, 128}, {46, 92, 127}, {46, 92, 128}, {64, 128, 1}, {64, 128, rowLength}, {64, 150, 300}} {
		top, n := ^uint64(0)>>(64-c[0]), c[2]
		words := convolveExactly(slices.Repeat([]uint64{top}, n), slices.Repeat([]uint64{top}, n+1), c[1])
		var want Sum
		for k := range n {
			want = want.AddMul(top, top)
			for _, place := range []int{k, 2*n - 1 - k} {
				var got [3]uint64
				for j, w := range words {
					if w != nil {
						got[j] = w[place]
					}
				}
				if got != [3]uint64{want.lo, want.hi, want.top} {
					t.Fatalf("%v: coefficient %d is %v, want %v", c, place, got, want)
				}
			}
		}
	}
}

func BenchmarkConvolve(b *testing.B) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{100, 300, 1000, 5000, 50_000, 1_200_000} {
		x, y := randomPoly(firstPrimes()[0], r, n), randomPoly(firstPrimes()[0], r, n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				Convolve(x, y)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*2*n), "ns/term")
		})
	}
}
