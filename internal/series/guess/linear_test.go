package guess

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/poly"
)

// unrolled continues the start by the sum of c[lag](n)*a(n-lag) = 0.
func unrolled(c []*poly.Poly, start []*big.Rat, offset, n int) []*big.Rat {
	terms := slices.Clone(start)
	for len(terms) < n {
		i := len(terms)
		terms = append(terms, new(big.Rat))
		sum, lead := shifts{terms, offset, len(c) - 1}.residual(c, i)
		terms[i].Neg(sum.Quo(sum, lead))
	}
	return terms
}

func TestRandomRecurrencesAreFound(t *testing.T) {
	ctx, rng := context.Background(), rand.New(rand.NewPCG(1, 2))
	for range longtest.Rounds(2) {
		order, degree, opt := 1+rng.IntN(3), rng.IntN(3), Options{Offset: rng.IntN(3)}
		var c []*poly.Poly
		for range order + 1 {
			c = append(c, poly.Int(0))
			for k := range degree + 1 {
				c[len(c)-1] = c[len(c)-1].Add(poly.Var("n").Pow(k).Mul(poly.Int(1 + rng.Int64N(1e6))))
			}
		}
		terms := unrolled(c, sequence(order, func(int) int64 { return 1 + rng.Int64N(9) }), opt.Offset, 90)
		r := abort.Must(Recurrence(ctx, terms[:70], opt))
		if r == nil || !slices.EqualFunc(unrolled(r.Coeffs, r.Initial, opt.Offset, 90), terms, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
			t.Fatalf("the recurrence %v is guessed as %v", c, r)
		}
		for _, exponential := range []bool{false, true} {
			e := abort.Must(Differential(ctx, terms[:70], exponential, opt))
			if e == nil {
				t.Fatalf("no differential equation for %v", c)
			}
			y, left := poly.Int(0), e.Free
			for i, a := range terms {
				if n := i + opt.Offset; exponential {
					a = new(big.Rat).Quo(a, new(big.Rat).SetInt(falling(n, n)))
				}
				y = y.Add(poly.Var("x").Pow(i + opt.Offset).Scale(a))
			}
			for _, coeff := range e.Coeffs {
				left, y = left.Add(coeff.MulTrunc(y, 80)), y.Diff("x")
			}
			if !left.IsZero() {
				t.Fatalf("%v fails at later terms of %v", e, c)
			}
		}
		terms[69] = new(big.Rat).Add(terms[69], big.NewRat(1, 1))
		if r := abort.Must(Recurrence(ctx, terms[:70], opt)); r != nil {
			t.Fatalf("%v fits a wrong last term", r)
		}
		if e := abort.Must(Differential(ctx, terms[:70], false, opt)); e != nil {
			t.Fatalf("%v fits a wrong last term", e)
		}
	}
}

func TestRecurrenceAfterAnException(t *testing.T) {
	terms := sequence(20, func(i int) int64 { return 1 << i })
	terms[2] = big.NewRat(7, 1)
	if r := abort.Must(Recurrence(context.Background(), terms, Options{})); r == nil || r.String() != "a(n) - 2*a(n-1) = 0" || r.From != 4 {
		t.Errorf("got %+v", r)
	}
}

func TestGapsConfirmNoRecurrence(t *testing.T) {
	terms := sequence(200, func(int) int64 { return 0 })
	for i := 0; i*i < len(terms); i++ {
		terms[i*i] = big.NewRat(1, 1)
	}
	if r := abort.Must(Recurrence(context.Background(), terms, Options{})); r != nil {
		t.Errorf("the squares are said to satisfy %v", r)
	}
}
