package zpoly

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/integer"
)

type source struct{ *rand.Rand }

func seeded(seed uint64) source { return source{rand.New(rand.NewPCG(seed, 0))} }

func (s source) pick(choices ...int) int { return choices[s.IntN(len(choices))] }

// integer favours long runs of ones, which is where carries go wrong.
func (s source) integer(bits int) integer.Int {
	c := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	c.Sub(c, big.NewInt(1))
	for range s.pick(0, 1, bits) {
		c.SetBit(c, s.IntN(bits), 0)
	}
	if s.IntN(3) == 0 {
		c.Neg(c)
	}
	return integer.Take(c)
}

func (s source) poly(vars, terms, degree, bits int) *Poly {
	b, exps := NewBuilder(vars, degree, terms), make([]int, vars)
	for range terms {
		for v := range exps {
			exps[v] = s.IntN(degree + 1)
		}
		b.Add(s.integer(bits), exps)
	}
	return b.Poly()
}

// stretched returns a polynomial whose exponents lie on a grid with the given step.
func (s source) stretched(vars, degree, step int) *Poly {
	p := s.poly(vars, s.pick(1, 2, 7, 30), degree, s.pick(1, 20, 29, 31, 60, 62, 63, 64, 126, 127, 128, 300))
	low := make([]int, vars)
	for v := range low {
		low[v] = s.IntN(3)
	}
	if p.IsZero() {
		return One(vars)
	}
	return p.Inflate(low, slices.Repeat([]int{step}, vars))
}

// wantProduct checks the terms of a * b that keep accepts against a model on maps and math/big.
func wantProduct(t *testing.T, got, a, b *Poly, keep func(exps []int) bool) {
	t.Helper()
	want := map[[16]int]*big.Int{}
	for c, e := range a.All() {
		for d, f := range b.All() {
			var key [16]int
			for v := range f {
				key[v] = e[v] + f[v]
			}
			if keep(key[:]) {
				if want[key] == nil {
					want[key] = new(big.Int)
				}
				if want[key].Add(want[key], new(big.Int).Mul(c.Big(), d.Big())).Sign() == 0 {
					delete(want, key)
				}
			}
		}
	}
	if got.Len() != len(want) {
		t.Fatalf("%d terms, want %d", got.Len(), len(want))
	}
	var before []int
	for c, exps := range got.All() {
		var key [16]int
		copy(key[:], exps)
		if want[key] == nil || c.Cmp(integer.Copy(want[key])) != 0 || before != nil && slices.Compare(before, exps) <= 0 {
			t.Fatalf("term %v after %v is %v, want %v", exps, before, c, want[key])
		}
		before = slices.Clone(exps)
	}
}

var methods = map[string]method{"cheapest": cheapest, "pairs": byPairs, "hash": byHash, "array": byArray, "kronecker": byKronecker}

func TestEveryMethodMatchesTheModel(t *testing.T) {
	for name, how := range methods {
		t.Run(name, func(t *testing.T) {
			s := seeded(1)
			for range 300 {
				vars, degree, step := s.IntN(4), s.pick(1, 3, 6), s.pick(1, 1, 3, 1<<20)
				a, b := s.stretched(vars, degree, step), s.stretched(vars, degree, step)
				if s.IntN(8) == 0 {
					b = a
				}
				wantProduct(t, multiply(t.Context(), a, b, everything, how), a, b, func([]int) bool { return true })
				if vars == 0 {
					continue
				}
				w := window{from: s.IntN(degree * step), below: s.IntN(3 * degree * step)}
				wantProduct(t, multiply(t.Context(), a, b, w, how), a, b, func(e []int) bool { return w.from <= e[0] && e[0] < w.below })
				n := 1 + s.IntN(12*vars)
				below := func(e []int) bool { return total(e) < n }
				wantProduct(t, MulTrunc(t.Context(), a, b, n), a, b, below)
				if c, d := a.Truncate(n), b.Truncate(n); !c.IsZero() && !d.IsZero() {
					wantProduct(t, mulGraded(t.Context(), c, d, n, how), a, b, below)
				}
			}
		})
	}
}

func TestLongMonomials(t *testing.T) {
	s := seeded(2)
	for range 100 {
		vars, degree := s.pick(3, 9, 16), s.pick(1, 7, 8, 127, 1<<15-1, 1<<28)
		a, b := s.poly(vars, s.pick(2, 30), degree, 70), s.poly(vars, 20, s.pick(1, degree), 10)
		product := Mul(t.Context(), a, b)
		wantProduct(t, product, a, b, func([]int) bool { return true })
		if q, ok := Div(t.Context(), product, b); !ok || !q.Equal(a) || !product.Add(b).Sub(product).Equal(b) {
			t.Fatalf("laws fail in %d variables of degree %d", vars, degree)
		}
	}
}

// These are large enough for threads, several bands and several ranges.
func TestLargeProductsAgree(t *testing.T) {
	s := seeded(3)
	for _, c := range [][4]int{{1, 300, 700, 40}, {3, 250, 50, 10}, {2, 200, 20, 200}, {4, 200, 12, 61}} {
		a, b := s.poly(c[0], c[1], c[2], c[3]), s.poly(c[0], c[1], c[2], c[3])
		want := multiply(t.Context(), a, b, everything, byPairs)
		for name, how := range methods {
			if how == byKronecker && a.Density() < 0.1 {
				continue
			}
			if !multiply(t.Context(), a, b, everything, how).Equal(want) {
				t.Errorf("%s differs on %v", name, c)
			}
		}
	}
}

func TestRowMatchesItsPortableTwin(t *testing.T) {
	s := seeded(4)
	word := func() int64 { return []int64{-1 << 63, 1<<63 - 1, -1, int64(s.Uint64())}[s.IntN(4)] }
	for width := 1; width <= 3; width++ {
		got, want := make([]uint64, 10*width), make([]uint64, 10*width)
		for range 200 {
			var row []entry
			for cell := 9; cell >= 0; cell -= 1 + s.IntN(4) {
				row = append(row, entry{int64(100 + cell*width), word()})
			}
			c := word()
			addRow(got, width, -100, c, row)
			if addRowPortable(want, width, -100, c, row); !slices.Equal(got, want) {
				t.Fatalf("width %d: %v, want %v", width, got, want)
			}
		}
	}
}

func TestEveryPowerMethodAgrees(t *testing.T) {
	s, ctx := seeded(5), t.Context()
	for range 100 {
		vars, n := 1+s.IntN(3), 2+s.IntN(7)
		p := s.poly(vars, 2+s.IntN(4), 3, s.pick(2, 40, 70))
		p = p.Inflate(slices.Repeat([]int{s.IntN(2)}, vars), slices.Repeat([]int{s.pick(1, 5)}, vars))
		if p.Len() < 2 {
			continue
		}
		v, _ := recurrenceVariable(p.Grid())
		want := powStepwise(ctx, p, n)
		for i, got := range []*Poly{Pow(ctx, p, n), powSquaring(ctx, p, n), powRecurrence(ctx, p, n, v)} {
			if !got.Equal(want) {
				t.Fatalf("method %d differs at power %d of %v", i, n, p)
			}
		}
		if float64(want.Len()) > p.powerTerms(n)+0.5 || float64(want.Bits()) > float64(n)*p.LogNorm()+1.001 {
			t.Fatalf("power %d of %v is over its estimate", n, p)
		}
	}
}

func TestDivisionOnBothSidesOfTheCutoff(t *testing.T) {
	s := seeded(6)
	for range 200 {
		vars := 1 + s.IntN(3)
		q, b := s.stretched(vars, 5, 1), s.stretched(vars, 5, s.pick(1, 2))
		a := Mul(t.Context(), q, b)
		// The error vanishes where all variables are 1, so that only the division can see it.
		spoiled := a.Add(Mul(t.Context(), s.poly(vars, 1, 8, 1), Power(vars, s.IntN(vars), 1).Sub(One(vars))))
		var answers []bool
		for _, cutoff := range []int{0, 1 << 30} {
			d := division{ctx: t.Context(), heapUpTo: cutoff}
			if got, ok := d.divide(a, b); !ok || !got.Equal(q) {
				t.Fatalf("cutoff %d: wrong quotient of %v by %v", cutoff, a, b)
			}
			got, ok := d.divide(spoiled, b)
			if answers = append(answers, ok); ok && !Mul(t.Context(), got, b).Equal(spoiled) {
				t.Fatalf("cutoff %d: %v does not divide %v", cutoff, b, spoiled)
			}
		}
		if answers[0] != answers[1] {
			t.Fatalf("the methods disagree on %v over %v", spoiled, b)
		}
	}
}

// BenchmarkMethods reports the time of each method beside its estimate.
func BenchmarkMethods(b *testing.B) {
	s := seeded(7)
	for _, c := range [][4]int{
		{1, 12, 8, 20}, {1, 100, 50, 100}, {1, 2000, 1000, 10}, {1, 20000, 10000, 20}, {1, 400, 200, 500}, {1, 60, 30, 5000},
		{1, 2000, 1000, 2000}, {2, 3000, 50, 50}, {2, 1000, 30, 300}, {3, 1000, 100, 20}, {5, 1000, 4, 62}, {6, 500, 20, 200},
	} {
		x, y := alignedForProduct(s.poly(c[0], c[1], c[2], c[3]), s.poly(c[0], c[1], c[2], c[3]))
		p := newProduct(x, y, everything)
		for i, cost := range []float64{p.hashCost(), p.arrayCost(), p.kroneckerCost()} {
			if cost > 1e9 {
				continue
			}
			name := []string{"hash", "array", "kronecker"}[i]
			b.Run(fmt.Sprintf("vars=%d,terms=%d,degree=%d,bits=%d/%s", c[0], y.Len(), c[2], c[3], name), func(b *testing.B) {
				for b.Loop() {
					multiply(b.Context(), x, y, everything, methods[name])
				}
				b.ReportMetric(cost, "estimate")
			})
		}
	}
}
