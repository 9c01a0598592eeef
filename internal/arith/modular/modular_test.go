package modular

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func testFields() []Field {
	fields := []Field{firstPrimes()[0]}
	for _, p := range []uint64{2, 3, 5, 257, 998244353, 1<<61 - 1, 1<<63 - 25, 1<<64 - 59, 1<<64 - 1<<32 + 1} {
		fields = append(fields, NewField(p))
	}
	return fields
}

func forFields(t *testing.T, rounds int, check func(f Field, r *rand.Rand) bool) {
	t.Helper()
	for _, f := range testFields() {
		for round := range rounds {
			if !check(f, rand.New(rand.NewPCG(f.P, uint64(round)))) {
				t.Fatalf("fails modulo %d in round %d", f.P, round)
			}
		}
	}
}

func randomElement(f Field, r *rand.Rand) uint64 {
	return []uint64{0, 1, f.P - 1, r.Uint64N(f.P), r.Uint64N(f.P), r.Uint64N(f.P)}[r.IntN(6)]
}

func randomPoly(f Field, r *rand.Rand, n int) Poly {
	a := make(Poly, n)
	for i := range a {
		a[i] = randomElement(f, r)
	}
	return Trim(a)
}

func word(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

func TestFieldAgreesWithBigIntegers(t *testing.T) {
	forFields(t, 2000, func(f Field, r *rand.Rand) bool {
		a, b, c := randomElement(f, r), randomElement(f, r), r.Uint64()
		mod := func(x *big.Int) uint64 { return new(big.Int).Mod(x, word(f.P)).Uint64() }
		huge := new(big.Int).Lsh(big.NewInt(int64(c)), uint(r.IntN(200)))
		if r.IntN(8) == 0 {
			huge.Exp(huge, big.NewInt(r.Int64N(60)), nil)
		}
		v := []uint64{a}
		f.AddMul(v, []uint64{b}, b)
		return f.Add(a, b) == mod(new(big.Int).Add(word(a), word(b))) &&
			f.Sub(a, b) == mod(new(big.Int).Sub(word(a), word(b))) &&
			f.Mul(a, c) == mod(new(big.Int).Mul(word(a), word(c))) &&
			f.Big(huge) == mod(huge) && f.Int(int64(c)) == mod(big.NewInt(int64(c))) &&
			f.Int(f.Signed(a)) == a && f.Mul(a, f.Inv(a)) == min(a, 1) &&
			v[0] == f.Add(a, f.Mul(b, b)) && f.Pow(a, f.P) == a
	})
}

func TestIsPrime(t *testing.T) {
	numbers := []uint64{3215031751, 341550071728321, 3825123056546413051}
	for n := range uint64(3000) {
		numbers = append(numbers, n, -n)
	}
	for _, n := range numbers {
		if IsPrime(n) != word(n).ProbablyPrime(0) {
			t.Errorf("IsPrime(%d) = %v", n, IsPrime(n))
		}
	}
}

func TestPrimeSupply(t *testing.T) {
	last, count := uint64(1)<<62, 0
	for f := range Primes() {
		if f.P >= last || f.P>>PrimeBits != 1 || !word(f.P).ProbablyPrime(0) || !f.hasTransform(1<<30) {
			t.Fatalf("%d follows %d", f.P, last)
		}
		if last, count = f.P, count+1; count == 50 {
			break
		}
	}
	var top []uint64
	for f := range PrimesFrom(1<<64 - 90) {
		top = append(top, -f.P)
	}
	if !slices.Equal(top, []uint64{83, 59}) {
		t.Errorf("the last primes are 2^64 minus %v", top)
	}
}

func TestProductOnBothSidesOfTheCutoff(t *testing.T) {
	forFields(t, 40, func(f Field, r *rand.Rand) bool {
		size := 70
		if r.IntN(20) == 0 {
			size = 2 * cacheBlock
		}
		a, b := randomPoly(f, r, r.IntN(size)), randomPoly(f, r, r.IntN(size))
		if r.IntN(4) == 0 {
			b = a
		}
		n, x := r.IntN(3*size), randomElement(f, r)
		return slices.Equal(f.mulTrunc(a, b, n, 0), f.mulTrunc(a, b, n, 1<<20)) &&
			f.Eval(f.PolyMul(a, b), x) == f.Mul(f.Eval(a, x), f.Eval(b, x))
	})
}

func TestDivisionOnBothSidesOfTheCutoff(t *testing.T) {
	forFields(t, 100, func(f Field, r *rand.Rand) bool {
		a, b := randomPoly(f, r, r.IntN(30)), append(randomPoly(f, r, r.IntN(20)), f.P-1)
		for _, cutoff := range []int{0, 1 << 20} {
			quo, rem := f.quoRem(a, b, cutoff)
			if len(b) > 1 && !slices.Equal(f.mulMod(b, cutoff)(rem, rem), f.PowMod(a, 2, b)) {
				return false
			}
			if len(rem) >= len(b) || !slices.Equal(f.PolyAdd(f.PolyMul(quo, b), rem), a) {
				return false
			}
		}
		return true
	})
}

func TestGCDAndResultant(t *testing.T) {
	forFields(t, 100, func(f Field, r *rand.Rand) bool {
		size := []int{7, 3 * rowCutoff}[r.IntN(2)]
		roots := randomPoly(f, r, r.IntN(size))
		a, b := f.FromRoots(roots), append(randomPoly(f, r, r.IntN(size)), f.P-1)
		want := uint64(1)
		for _, x := range roots {
			want = f.Mul(want, f.Eval(b, x))
		}
		g, s, u := f.ExtendedGCD(a, b)
		num, den := f.Sylvester(slices.Clone(a), slices.Clone(b))
		return f.Mul(num, f.Inv(den)) == want && (want == 0) == (len(g) > 1) &&
			slices.Equal(g, f.GCD(a, b)) && len(f.Rem(a, g))+len(f.Rem(b, g)) == 0 &&
			slices.Equal(g, f.PolyAdd(f.PolyMul(s, a), f.PolyMul(u, b)))
	})
}

func TestSkippingStepsOfEuclidsAlgorithm(t *testing.T) {
	forFields(t, 30, func(f Field, r *rand.Rand) bool {
		// Built from the last remainder up, with quotients of various degrees.
		chain := []Poly{nil, append(randomPoly(f, r, r.IntN(60)), 1)}
		for range r.IntN(80) {
			quo := append(append(Poly{randomElement(f, r)}, randomPoly(f, r, r.IntN(4)*r.IntN(3))...), f.P-1)
			chain = append(chain, f.PolyAdd(f.PolyMul(quo, chain[len(chain)-1]), chain[len(chain)-2]))
		}
		top := len(chain) - 1
		drop := r.IntN(len(chain[top]))
		last := top
		for last > 1 && len(chain[last-1]) >= len(chain[top])-drop {
			last--
		}
		a, b := f.skipRemainders(chain[top], chain[top-1], drop, 1+r.IntN(20))
		return slices.Equal(a, chain[last]) && slices.Equal(b, chain[last-1])
	})
}

// isIrreducible looks for a factor of each degree by plain powering.
func isIrreducible(f Field, a Poly) bool {
	power := Poly{0, 1}
	for d := 1; 2*d < len(a); d++ {
		power = f.PowMod(power, f.P, a)
		if len(f.GCD(a, f.PolySub(power, Poly{0, 1}))) > 1 {
			return false
		}
	}
	return true
}

func TestFactor(t *testing.T) {
	forFields(t, 30, func(f Field, r *rand.Rand) bool {
		a := Poly{1}
		for range r.IntN(8) {
			if b := f.PolyMul(a, randomPoly(f, r, 2+r.IntN(12))); f.IsSquarefree(b) {
				a = b
			}
		}
		split, err := f.SplitByDegree(t.Context(), a)
		factors, err2 := split.Factors(t.Context())
		degrees := split.Degrees()
		if err != nil || err2 != nil || len(degrees) != len(factors) {
			return false
		}
		product := Poly{1}
		for i, factor := range factors {
			if !isIrreducible(f, factor) || degrees[i] != len(factor)-1 {
				return false
			}
			product = f.PolyMul(product, factor)
		}
		return slices.Equal(product, f.Monic(a))
	})
}

func TestNullspace(t *testing.T) {
	forFields(t, 50, func(f Field, r *rand.Rand) bool {
		// Mixing the rows of a matrix (I | B) keeps its rank.
		rank := r.IntN(5)
		rows, columns := rank+r.IntN(3), rank+r.IntN(4)
		m, work := NewMatrix(rows, columns), NewMatrix(rows, columns)
		for i := range rank {
			m[i][i] = 1
			copy(m[i][rank:], randomPoly(f, r, columns-rank))
		}
		for i := range rows * rows {
			if i/rows != i%rows {
				f.AddMul(m[i/rows], m[i%rows], randomElement(f, r))
			}
		}
		for i := range m {
			slices.Reverse(m[i])
			copy(work[i], m[i])
		}
		basis, err := f.Nullspace(t.Context(), work, columns)
		for _, v := range basis {
			if len(Trim(v)) == 0 || slices.ContainsFunc(m, func(row []uint64) bool { return f.Dot(row, v) != 0 }) {
				return false
			}
		}
		return err == nil && len(basis) == columns-rank
	})
}

func TestCRT(t *testing.T) {
	huge := new(big.Int).Exp(big.NewInt(-7), big.NewInt(51), nil)
	want := []*big.Rat{big.NewRat(-5, 1), big.NewRat(2, 3), new(big.Rat), new(big.Rat).SetFrac(big.NewInt(11), huge), new(big.Rat).SetInt(huge)}
	var c CRT
	for _, f := range firstPrimes() {
		residues := make([]uint64, len(want))
		for i, w := range want {
			residues[i], _ = f.Rat(w)
		}
		c.Add(f, residues)
	}
	nums, den, ok := c.Rats()
	if !ok {
		t.Fatal("no rationals")
	}
	for i, v := range c.Ints() {
		if new(big.Rat).SetFrac(nums[i], den).Cmp(want[i]) != 0 ||
			want[i].IsInt() && v.Cmp(want[i].Num()) != 0 {
			t.Errorf("entry %d: %v, %v/%v, want %v", i, v, nums[i], den, want[i])
		}
	}
}

func TestGeometricInterpolation(t *testing.T) {
	f, r := firstPrimes()[1], rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 9, 2*mulCutoff - 1, 3 * mulCutoff} {
		a, g := randomPoly(f, r, n), f.NewGeometric(f.P-1, n+2)
		v := f.Powers(g.Ratio, n)
		for i, x := range v {
			v[i] = f.Eval(a, x)
		}
		g.ToNewton(v)
		g.ToPowers(v)
		if !slices.Equal(Trim(v), a) {
			t.Errorf("wrong with %d points", n)
		}
	}
}

// determinant expands along the first row.
func determinant(f Field, m [][]uint64) uint64 {
	if len(m) == 0 {
		return 1
	}
	var sum uint64
	for j, c := range slices.Backward(m[0]) {
		sum = f.Neg(sum)
		if c == 0 {
			continue
		}
		var minor [][]uint64
		for _, row := range m[1:] {
			minor = append(minor, slices.Concat(row[:j], row[j+1:]))
		}
		sum = f.Add(sum, f.Mul(c, determinant(f, minor)))
	}
	return sum
}

func TestSylvesterIsTheDeterminant(t *testing.T) {
	forFields(t, 200, func(f Field, r *rand.Rand) bool {
		m, n := r.IntN(5), r.IntN(5)
		a, b := make([]uint64, m+1), make([]uint64, n+1)
		copy(a, randomPoly(f, r, m+1))
		copy(b, randomPoly(f, r, n+1))
		matrix := NewMatrix(m+n, m+n)
		for i := range n {
			copy(matrix[i][i:], reversed(a))
		}
		for i := range m {
			copy(matrix[n+i][i:], reversed(b))
		}
		num, den := f.Sylvester(a, b)
		return den != 0 && num == f.Mul(den, determinant(f, matrix))
	})
}

func BenchmarkPolyMul(b *testing.B) {
	f, r := firstPrimes()[0], rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{64, 128, 256, 1 << 16} {
		x, y := randomPoly(f, r, n), randomPoly(f, r, n)
		for _, cutoff := range []int{0, 1000} {
			b.Run(fmt.Sprintf("%d/cutoff=%d", n, cutoff), func(b *testing.B) {
				for b.Loop() {
					f.mulTrunc(x, y, 2*n, cutoff)
				}
			})
		}
	}
}

func TestAddMulOnWholeVectors(t *testing.T) {
	forFields(t, 300, func(f Field, r *rand.Rand) bool {
		c, src := randomElement(f, r), make([]uint64, r.IntN(40))
		got, want := make([]uint64, len(src)), make([]uint64, len(src))
		for i := range src {
			src[i], got[i] = r.Uint64()|-r.Uint64N(2), randomElement(f, r)
			want[i] = f.Add(got[i], f.Mul(c, src[i]))
		}
		f.AddMul(got, src, c)
		return slices.Equal(got, want)
	})
}
