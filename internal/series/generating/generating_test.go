package generating

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

var (
	ctx   = context.Background()
	index = term.IndexName("n", 0)
	n, x  = term.Var(index), term.Var("x")
)

func plus(terms ...term.Term) term.Term  { return abort.Must(term.Add(ctx, terms...)) }
func times(terms ...term.Term) term.Term { return abort.Must(term.Mul(ctx, terms...)) }
func over(a, b term.Term) term.Term      { return abort.Must(term.Quo(ctx, a, b)) }
func power(a, b term.Term) term.Term     { return abort.Must(term.Pow(ctx, a, b)) }

func between(rng *rand.Rand, low, high int64) term.Term {
	return term.Int(low + rng.Int64N(high-low+1))
}

func family(body term.Term, low int) Family {
	return Family{body, index, low, func(ctx context.Context, k int) (*newton.Series, error) {
		value, err := term.Eval(ctx, body, term.Point{index: k})
		if err != nil {
			return nil, err
		}
		f, _ := value.Frac()
		return newton.FromFrac(f), nil
	}}
}

// directSum adds far more members than can matter below the degree.
func directSum(f Family, degree int) *poly.Poly {
	sum := poly.Int(0)
	for k := range degree + 12 {
		sum = sum.Add(abort.Must(abort.Must(f.At(ctx, f.Low+k)).Expand(ctx, degree)))
	}
	return sum
}

func TestExactSumsAgreeWithDirectOnes(t *testing.T) {
	const degree = 25
	rng := rand.New(rand.NewPCG(1, 1))
	for range longtest.Rounds(15) {
		factors := []term.Term{
			term.NewBinomial(plus(times(between(rng, 1, 3), n), between(rng, -3, 3)), n), over(term.Int(1), term.NewFactorial(n)),
			power(between(rng, -3, 3), n), plus(n, between(rng, -9, 0), x), term.NewFloor(over(n, between(rng, 2, 3))),
			term.If(plus(n, between(rng, -9, 0)), term.Zero, x, term.Int(1)), power(plus(term.Int(1), x), n),
		}
		body := times(factors[rng.IntN(len(factors))], factors[rng.IntN(len(factors))], power(x, plus(times(between(rng, 1, 2), n), between(rng, 0, 2))))
		low := rng.IntN(3)
		s, err := Exact(ctx, body, index, low, summation.Definite)
		if err != nil {
			t.Fatalf("%v: %v", body, err)
		}
		if !abort.Must(s.Expand(ctx, degree)).Equal(directSum(family(body, low), degree)) {
			t.Errorf("the sum of %v from %d is %v", body, low, s)
		}
	}
}

func TestNoMemberBelowTheDegreeIsLeftOut(t *testing.T) {
	const degree = 12
	rng := rand.New(rand.NewPCG(2, 2))
	summed, tried := 0, longtest.Rounds(25)
	for range tried {
		shifted := plus(n, between(rng, -7, 0))
		k := term.IndexName("k", 1)
		factors := []term.Term{
			power(x, times(shifted, shifted)), power(x, n), power(plus(x, times(x, x)), n), power(times(n, x), n),
			over(term.Int(1), plus(term.Int(1), power(x, n))), over(power(x, times(n, term.Int(2))), plus(shifted, power(x, n))),
			plus(power(x, n), power(x, times(shifted, shifted))), term.NewSum(k, term.Int(0), n, power(x, plus(n, term.Var(k)))),
			term.NewProduct(k, term.Int(1), n, plus(term.Int(1), term.Neg(power(plus(term.Int(1), x), term.Var(k))))),
		}
		f := family(times(factors[rng.IntN(len(factors))], factors[rng.IntN(len(factors)-2)]), 1)
		s, err := f.Sum(ctx)
		if limit.IsUndecided(err) {
			continue
		}
		if summed++; !abort.Must(abort.Must(s, err).Expand(ctx, degree)).Equal(directSum(f, degree)) {
			t.Errorf("the sum of %v is %v", f.Body, s)
		}
	}
	if summed < tried/2 {
		t.Errorf("only %d of %d are summed", summed, tried)
	}
}
