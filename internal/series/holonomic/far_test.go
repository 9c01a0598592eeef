package holonomic

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// sameTerm compares the text, so that a fraction must also be in lowest terms.
func sameTerm(t *testing.T, what any, n int, got, want *big.Rat) {
	t.Helper()
	if got.String() != want.String() {
		t.Fatalf("%v: term %d is %v, want %v", what, n, got, want)
	}
}

func TestFarTermsAreNewtons(t *testing.T) {
	all := examples()
	// Its recurrence leaves the term of index 230 open.
	all["late singular index"] = plus(catalan(), x.Pow(230))
	for name, s := range all {
		want := must(s.Terms(t.Context(), 300))
		for _, cutoff := range []int{0, 1 << 30} {
			far := NewFar(s)
			far.cutoff = cutoff
			for _, n := range []int{0, 7, 210, 229, 230, 231, 232, 299, 298, 3} {
				sameTerm(t, name, n, must(far.Term(t.Context(), n)), want[n])
			}
		}
	}
}

func randomPoly(rng *rand.Rand, v string, length int) *poly.Poly {
	coeffs := make([]int64, length)
	for i := range coeffs {
		coeffs[i] = rng.Int64N(13) - 6
	}
	return in(v, coeffs...)
}

func TestSplittingTakesTheSameSteps(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		stride, order := 1+rng.IntN(3), rng.IntN(4)
		singular := rng.IntN(20)
		r := &Recurrence{From: max(stride*order, singular+1)}
		r.Coeffs = append(r.Coeffs, in("n", -int64(singular), 1).Mul(in("n", 1-2*rng.Int64N(40), 2*rng.Int64N(3))))
		for lag := 1; lag <= stride*order; lag++ {
			c := poly.Int(0)
			if lag%stride == 0 {
				c = randomPoly(rng, "n", 1+rng.IntN(3))
			}
			r.Coeffs = append(r.Coeffs, c)
		}
		for range r.From {
			r.Initial = append(r.Initial, big.NewRat(rng.Int64N(7)-3, 1+rng.Int64N(6)))
		}
		s := newSplitting(r)
		s.leaf = 1 + rng.IntN(4)
		source{150, r.Initial, r}.each(t.Context(), r.From, func(n int, want *big.Rat) {
			if n < r.From+4 || n > 146 {
				sameTerm(t, r, n, s.term(t.Context(), n), want)
			}
		})
	}
}

func TestPoweringGivesThePlainTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		den := randomPoly(rng, "x", rng.IntN(4*packingCutoff)).Mul(x).Add(inX([]int64{1, -1, 2, -6, 12}[rng.IntN(5)]))
		num := randomPoly(rng, "x", rng.IntN(5*packingCutoff)).Scale(big.NewRat(1+rng.Int64N(9), 1+rng.Int64N(9)))
		s := ratio(num, den.Subst(map[string]*poly.Poly{"x": x.Pow(1 + rng.IntN(2))}))
		want := must(s.Terms(t.Context(), 130))
		for _, n := range []int{0, 1, 2, 63, 64, rng.IntN(130), rng.IntN(130)} {
			sameTerm(t, s.Formula(), n, must(NewFar(s).Term(t.Context(), n)), want[n])
		}
	}
}

func TestFarTermsAndTheLimits(t *testing.T) {
	small := limit.Size.With(t.Context(), 1)
	const n = 1<<31 - 2
	sameTerm(t, "1/(1-x)^2", n, must(NewFar(ratio(inX(1), inX(1, -2, 1))).Term(small, n)), big.NewRat(n+1, 1))
	const k = 2 * splittingCutoff
	want := new(big.Rat).SetFrac(new(big.Int).Binomial(2*k, k), big.NewInt(k+1))
	sameTerm(t, "Catalan", k, must(NewFar(catalan()).Term(small, k)), want)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, s := range []*newton.Series{catalan(), ratio(inX(1), inX(1, -1, -1))} {
		for _, ctx := range []context.Context{small, cancelled} {
			if _, err := NewFar(s).Term(ctx, 9_000_000); !limit.IsUndecided(err) {
				t.Errorf("%v: got %v, want undecided", s.Formula(), err)
			}
		}
	}
}
