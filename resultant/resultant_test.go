package resultant

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/gptest"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var x, y, z = poly.Var("x"), poly.Var("y"), poly.Var("z")

func times(n int64, factors ...*poly.Poly) *poly.Poly {
	p := poly.Int(n)
	for _, f := range factors {
		p = p.Mul(f)
	}
	return p
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// awkwardCoefficient may be huge, a fraction, or a multiple of the first primes used.
func awkwardCoefficient(r *rand.Rand) *big.Rat {
	c := big.NewRat(r.Int64N(19)-9, 1)
	switch r.IntN(14) {
	case 0:
		c.Quo(c, big.NewRat(1+r.Int64N(6), 1))
	case 1:
		c.Mul(c, new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(r.Int64()), big.NewInt(3), nil)))
	case 2:
		for f := range modular.Primes() {
			if c.Mul(c, new(big.Rat).SetUint64(f.P)); r.IntN(2) == 0 {
				break
			}
		}
	}
	return c
}

// randomPoly has degree at most the given one in x, in a random shape: sparse or
// dense, in powers of x^2 or x^3, homogeneous, constant or zero.
func randomPoly(r *rand.Rand, degree, others int) *poly.Poly {
	step, homogeneous := []int{1, 1, 1, 1, 2, 3}[r.IntN(6)], r.IntN(4) == 0
	terms := make([]poly.Term, r.IntN(10))
	for i := range terms {
		exps := make([]int, others+1)
		exps[0] = step * r.IntN(degree/step+1)
		for j := range others {
			exps[j+1] = r.IntN(3)
		}
		if homogeneous && others > 0 {
			exps[1] += degree + 2*others - total(exps)
		}
		terms[i] = poly.Term{Coeff: awkwardCoefficient(r), Exps: exps}
	}
	return poly.FromTerms([]string{"x", "y", "z", "t"}[:others+1], terms)
}

func forSeeds(t *testing.T, n int, check func(r *rand.Rand)) {
	for seed := range n {
		if check(rand.New(rand.NewPCG(uint64(seed), 7))); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

// sylvester is the model: the matrix itself, expanded along its first column.
func sylvester(p, q *poly.Poly) *poly.Poly {
	if p.IsZero() || q.IsZero() {
		return zero
	}
	m, n := p.Degree("x"), q.Degree("x")
	entry := func(i, j int) *poly.Poly {
		if i < n {
			return coeffs(p.Coeffs("x")).at(m - j + i)
		}
		return coeffs(q.Coeffs("x")).at(i - j)
	}
	known := map[int]*poly.Poly{1<<(m+n) - 1: one}
	var minor func(used, j int) *poly.Poly
	minor = func(used, j int) *poly.Poly {
		if known[used] == nil {
			sum, sign := zero, int64(1)
			for i := range m + n {
				if used>>i&1 == 0 {
					if e := entry(i, j); !e.IsZero() {
						sum = sum.Add(times(sign, e, minor(used|1<<i, j+1)))
					}
					sign = -sign
				}
			}
			known[used] = sum
		}
		return known[used]
	}
	return minor(0, 0)
}

// methods need deg p >= deg q >= 1 and constant terms.
var methods = map[string]func(r *ring, p, q coeffs) *poly.Poly{
	"subresultant": (*ring).subresultant,
	"bezout":       (*ring).bezout,
	"interpolation": func(r *ring, p, q coeffs) *poly.Poly {
		unitP, intP := p.integral()
		unitQ, intQ := q.integral()
		return times(1, r.keep(newInterpolation(intP, intQ).run(r.ctx)), unitP.Pow(q.degree()), unitQ.Pow(p.degree()))
	},
}

func TestEveryMethodGivesTheSylvesterDeterminant(t *testing.T) {
	forSeeds(t, 300, func(r *rand.Rand) {
		others := r.IntN(4)
		p, q := randomPoly(r, 6-others, others), randomPoly(r, 5-others, others)
		if r.IntN(10) == 0 {
			p, q = p.Mul(x.Sub(y)), q.Mul(x.Sub(y))
		}
		want := sylvester(p, q)
		if got := must(Resultant(t.Context(), p, q, "x")); !got.Equal(want) {
			t.Errorf("res(%v, %v) = %v, want %v", p, q, got, want)
		}
		if p.Degree("x") < q.Degree("x") {
			p, q, want = q, p, signed(want, p.Degree("x")*q.Degree("x"))
		}
		if q.Degree("x") < 1 || p.Valuation("x")+q.Valuation("x") > 0 {
			return
		}
		for name, method := range methods {
			if got := method(newRing(t.Context()), p.Coeffs("x"), q.Coeffs("x")); !got.Equal(want) {
				t.Errorf("%s(%v, %v) = %v, want %v", name, p, q, got, want)
			}
		}
	})
}

func TestResultantLaws(t *testing.T) {
	res := func(p, q *poly.Poly) *poly.Poly { return must(Resultant(t.Context(), p, q, "x")) }
	disc := func(p *poly.Poly) *poly.Poly { return must(Discriminant(t.Context(), p, "x")) }
	forSeeds(t, 60, func(r *rand.Rand) {
		f, g, h := randomPoly(r, 4, 1), randomPoly(r, 4, 1), randomPoly(r, 7, 1)
		if !res(f.Mul(g), h).Equal(res(f, h).Mul(res(g, h))) {
			t.Error("not multiplicative")
		}
		shift := map[string]*poly.Poly{"x": x.Add(y)}
		if !res(f.Subst(shift), h.Subst(shift)).Equal(res(f, h)) {
			t.Error("changed by a translation")
		}
		if f.Has("x") && g.Has("x") && !disc(f.Mul(g)).Equal(times(1, disc(f), disc(g), res(f, g).Pow(2))) {
			t.Error("wrong discriminant of a product")
		}
	})
}

func TestAgreesWithPARI(t *testing.T) {
	var script strings.Builder
	const cases = 150
	forSeeds(t, cases, func(r *rand.Rand) {
		others := r.IntN(3)
		p, q := randomPoly(r, 12-4*others, others), randomPoly(r, 12-4*others, others)
		fmt.Fprintf(&script, "p = %v; print(polresultant(p, %v, x) == %v && poldisc(p + 0*x, x) == %v)\n",
			p, q, must(Resultant(t.Context(), p, q, "x")), must(Discriminant(t.Context(), p, "x")))
	})
	if got := strings.Join(gptest.Run(t, script.String()), ""); got != strings.Repeat("1", cases) {
		t.Errorf("agreement by seed: %s", got)
	}
}

func dense(degree int) (p, q *poly.Poly) {
	p = poly.Sum(x, times(2, y), times(3, z), one).Pow(degree).Add(poly.Sum(x.Mul(y), z.Neg(), poly.Int(5)).Pow(degree / 2))
	q = poly.Sum(times(3, x), y.Neg(), times(2, z), poly.Int(-7)).Pow(degree).Add(poly.Sum(x.Mul(z), y, poly.Int(-2)).Pow(degree / 2))
	return p, q
}

func TestDenseInputCommutesWithEvaluation(t *testing.T) {
	p, q := dense(7)
	at := map[string]*poly.Poly{"y": poly.Int(123456), "z": poly.Int(-98765)}
	want := newRing(t.Context()).subresultant(p.Subst(at).Coeffs("x"), q.Subst(at).Coeffs("x"))
	if got := must(Resultant(t.Context(), p, q, "x")).Subst(at); !got.Equal(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLimitsAndCancellation(t *testing.T) {
	p, q := dense(24)
	if _, err := Resultant(limit.Size.With(t.Context(), 1), p, q, "x"); !limit.IsUndecided(err) {
		t.Errorf("over the size limit: %v", err)
	}
	if _, err := Discriminant(t.Context(), x.Pow(1<<29).Add(y), "x"); !limit.IsUndecided(err) {
		t.Errorf("vast degree: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, method := range methods {
		r := newRing(t.Context())
		r.ctx = ctx
		if method(r, p.Coeffs("x"), q.Coeffs("x")); !errors.Is(r.err, context.Canceled) {
			t.Errorf("%s, cancelled: %v", name, r.err)
		}
	}
}

func BenchmarkResultant(b *testing.B) {
	generic := func(name string, degree int) *poly.Poly {
		var c []*poly.Poly
		for i := range degree + 1 {
			c = append(c, poly.Var(fmt.Sprint(name, i)))
		}
		return poly.FromCoeffs("x", c)
	}
	run := func(name string, p, q *poly.Poly) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(Resultant(b.Context(), p, q, "x"))
			}
		})
	}
	p, q := dense(10)
	run("trivariate", p, q)
	p, q = dense(30)
	at := map[string]*poly.Poly{"z": one}
	run("bivariate", p.Subst(at), q.Subst(at))
	run("generic", generic("a", 5), generic("b", 5))
	run("linear", generic("a", 3), generic("b", 1))
	run("radical", generic("a", 3), x.Pow(4).Sub(y.Add(z)))
}
