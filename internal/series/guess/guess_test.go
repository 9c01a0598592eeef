package guess

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// equation builds a polynomial from its coefficients of y^0, y^1, ..., each by powers of x.
func equation(rows ...[]int64) *poly.Poly {
	var terms []poly.Term
	for j, row := range rows {
		for i, c := range row {
			terms = append(terms, poly.Term{Coeff: big.NewRat(c, 1), Exps: []int{i, j}})
		}
	}
	_, p := poly.FromTerms([]string{"x", "y"}, terms).Primitive()
	return p
}

// root expands a simple root of p, one term at a time.
func root(p *poly.Poly, constant int64, n int) []*big.Rat {
	series := poly.Int(constant)
	slope, _ := p.Diff("y").Subst(map[string]*poly.Poly{"x": poly.Int(0), "y": series}).Constant()
	terms := []*big.Rat{big.NewRat(constant, 1)}
	for k := 1; k < n; k++ {
		value := poly.Int(0)
		for _, c := range slices.Backward(p.Coeffs("y")) {
			value = value.MulTrunc(series, k+1).Add(c)
		}
		c, _ := value.Coeff("x", k).Constant()
		c = new(big.Rat).Quo(c, new(big.Rat).Neg(slope))
		terms, series = append(terms, c), series.Add(poly.Var("x").Pow(k).Scale(c))
	}
	return terms
}

func sequence(n int, term func(i int) int64) []*big.Rat {
	terms := make([]*big.Rat, n)
	for i := range terms {
		terms[i] = big.NewRat(term(i), 1)
	}
	return terms
}

func list(values ...int64) []*big.Rat {
	return sequence(len(values), func(i int) int64 { return values[i] })
}

func spread(terms []*big.Rat, shift, step int) []*big.Rat {
	wide := sequence(shift+step*len(terms), func(int) int64 { return 0 })
	for i, c := range terms {
		wide[shift+i*step] = c
	}
	return wide
}

func catalanNumbers(n int) []*big.Rat {
	terms := list(1)
	for k := int64(1); k < int64(n); k++ {
		next := new(big.Int).Mul(terms[k-1].Num(), big.NewInt(4*k-2))
		terms = append(terms, new(big.Rat).SetInt(next.Quo(next, big.NewInt(k+1))))
	}
	return terms
}

var (
	cubic   = equation([]int64{1}, []int64{1, 0, -1, 1}, []int64{-1, 0, 2, 1, -1, 1}, []int64{-1, 0, 3, 2, -3, 6})
	catalan = equation([]int64{1}, []int64{-1}, []int64{0, 1})
)

func TestAlgebraicFinds(t *testing.T) {
	x, y, one := poly.Var("x"), poly.Var("y"), poly.Int(1)
	shifted := func(shift, step int) *poly.Poly {
		return poly.Sum(x.Pow(2*shift), x.Pow(shift).Mul(y).Neg(), x.Pow(step).Mul(y.Pow(2)))
	}
	reversion, halves := x.Mul(y.Add(one).Pow(7)).Sub(y), equation([]int64{-1, -1}, nil, []int64{1})
	for name, test := range map[string]struct {
		terms  []*big.Rat
		offset int
		want   *poly.Poly
	}{
		"the modular group": {root(cubic, 1, 42), 0, cubic},
		"few terms":         {catalanNumbers(10), 0, catalan},
		"many terms":        {catalanNumbers(3000), 0, catalan},
		"an offset":         {catalanNumbers(10), 1, equation([]int64{0, 1}, []int64{-1}, []int64{1})},
		"a far offset":      {catalanNumbers(10), 1000, shifted(1000, 1)},
		"a pole":            {catalanNumbers(10), -1, equation([]int64{1}, []int64{0, -1}, []int64{0, 0, 0, 1})},
		"zeros and period":  {spread(catalanNumbers(10), 20, 50), 0, shifted(20, 50)},
		"a reversion":       {root(reversion, 0, 24), 0, reversion},
		"fractions":         {root(halves, 1, 12), 0, halves},
		"Fibonacci":         {list(0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55), 0, equation([]int64{0, 1}, []int64{-1, 1, 1})},
		"a polynomial":      {slices.Concat(list(1, 2, 1), spread(nil, 9, 1)), 0, x.Add(one).Pow(2).Sub(y)},
		"a monomial":        {spread(list(3), 2, 12), 0, equation([]int64{0, 0, 3}, []int64{-1})},
		"zero":              {spread(nil, 9, 1), 0, y},
	} {
		want, _ := test.want.Div(x.Pow(test.want.Valuation("x")))
		result, err := Algebraic(t.Context(), test.terms, Options{Offset: test.offset})
		if err != nil || result.Equation == nil || !result.Equation.Equal(want) || result.Spare < DefaultSpare {
			t.Errorf("%s: got %+v, %v; want %v", name, result, err, want)
		}
	}
}

func TestSpareTermsAreThoseBeyondTheUnknowns(t *testing.T) {
	result, err := Algebraic(t.Context(), root(cubic, 1, 42), Options{})
	if err != nil || result.Spare != 42-23 {
		t.Errorf("got %+v, %v", result, err)
	}
	if result, err = Algebraic(t.Context(), root(cubic, 1, 42), Options{Spare: 20}); err != nil || result.Equation != nil {
		t.Errorf("with 20 to spare: got %+v, %v", result, err)
	}
}

func primes(n int) []*big.Rat {
	var terms []*big.Rat
	for f := range modular.PrimesFrom(2) {
		if terms = append(terms, big.NewRat(int64(f.P), 1)); len(terms) == n {
			break
		}
	}
	return terms
}

func TestAlgebraicFindsNothing(t *testing.T) {
	damaged := func(terms []*big.Rat, i int) []*big.Rat {
		terms[i] = big.NewRat(-7, 1)
		return terms
	}
	powersOfTwo := func(i int) int64 {
		if i&(i-1) == 0 {
			return 1
		}
		return 0
	}
	for name, terms := range map[string][]*big.Rat{
		"primes":            primes(25),
		"sparse primes":     spread(primes(12), 30, 7),
		"nearly periodic":   damaged(spread(primes(12), 1, 6), 0),
		"gaps":              sequence(128, powersOfTwo),
		"too few terms":     catalanNumbers(7),
		"too few between":   spread(catalanNumbers(7), 0, 9),
		"one term":          list(5),
		"a wrong last term": damaged(spread(catalanNumbers(20), 4, 1), 23),
		"a late change":     damaged(catalanNumbers(1200), 1199),
		"rational at first": slices.Concat(sequence(22, func(int) int64 { return 1 }), primes(18)),
	} {
		if result, err := Algebraic(t.Context(), terms, Options{Unknowns: 130}); err != nil || result.Equation != nil {
			t.Errorf("%s: got %+v, %v", name, result, err)
		}
	}
}

func TestRuledOutDegreesHaveNoFit(t *testing.T) {
	result, err := Algebraic(t.Context(), primes(25), Options{})
	if err != nil || !slices.Contains(result.RuledOut, Degrees{4, 4}) {
		t.Fatalf("got %+v, %v", result, err)
	}
	for _, d := range result.RuledOut {
		if basis, err := Fits(t.Context(), primes(25), d.X, d.Y, "x", "y"); err != nil || len(basis) > 0 {
			t.Errorf("%v: got %v, %v", d, basis, err)
		}
	}
}

func TestRandomEquationsAreRecovered(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 1))
		rows, degX := make([][]int64, 2+r.IntN(4)), 1+r.IntN(3)
		for j := range rows {
			for range degX + 1 {
				rows[j] = append(rows[j], 1+r.Int64N(1000))
			}
		}
		rows[0][0] = 0
		want := equation(rows...)
		result, err := Algebraic(t.Context(), root(want, 0, len(rows)*(degX+1)+DefaultSpare), Options{})
		if err != nil || result.Equation == nil || !result.Equation.Equal(want) {
			t.Errorf("got %+v, %v; want %v", result, err, want)
		}
	}
}

func TestFitsCountsEverySolution(t *testing.T) {
	unlucky := new(big.Rat)
	for f := range modular.Primes() {
		unlucky.SetUint64(f.P)
		break
	}
	for name, test := range map[string]struct {
		terms            []*big.Rat
		degX, degY, want int
	}{
		"one":                    {root(cubic, 1, 42), 5, 3, 1},
		"none":                   {root(cubic, 1, 42), 4, 3, 0},
		"multiples":              {catalanNumbers(40), 3, 3, 6},
		"too few terms":          {primes(7), 2, 3, 5},
		"no terms":               {nil, 1, 1, 4},
		"an unlucky prime":       {append(list(1, 0, 0), unlucky), 0, 1, 0},
		"an unlucky denominator": {[]*big.Rat{new(big.Rat).Inv(unlucky)}, 0, 1, 1},
	} {
		if basis, err := Fits(t.Context(), test.terms, test.degX, test.degY, "t", "A"); err != nil || len(basis) != test.want {
			t.Errorf("%s: got %v, %v", name, basis, err)
		}
	}
}

func TestBadRequests(t *testing.T) {
	ctx, terms := t.Context(), primes(30)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := Algebraic(cancelled, terms, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if _, err := Fits(ctx, terms, 1<<30, 1<<30, "x", "y"); !limit.IsUndecided(err) {
		t.Errorf("vast degrees: %v", err)
	}
	_, empty := Algebraic(ctx, nil, Options{})
	_, negativeSpare := Algebraic(ctx, terms, Options{Spare: -1})
	_, negativeDegree := Fits(ctx, terms, -1, 1, "x", "y")
	_, sameName := Fits(ctx, terms, 1, 1, "x", "x")
	for i, err := range []error{empty, negativeSpare, negativeDegree, sameName} {
		if err == nil || limit.IsUndecided(err) {
			t.Errorf("request %d: %v", i, err)
		}
	}
}

func BenchmarkAlgebraic(b *testing.B) {
	for name, terms := range map[string][]*big.Rat{"Catalan": catalanNumbers(10000), "primes": primes(10000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Algebraic(b.Context(), terms, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
