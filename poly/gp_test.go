package poly_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/gptest"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/poly"
)

// agree has gp confirm that each condition is true.
func agree(tt *testing.T, conditions []string) {
	tt.Helper()
	script := `proportional(a, b) = if(a == 0 || b == 0, a == b, type(simplify(a/b)) == "t_INT" || type(simplify(a/b)) == "t_FRAC");` + "\n" +
		`irreducible(p) = my(w = variables(p)); polisirreducible(simplify(substvec(p, w[2..#w], [random(10^12) | i <- [2..#w]])));` + "\n"
	answers := gptest.Run(tt, script+"print("+strings.Join(conditions, ")\nprint(")+")")
	if len(answers) != len(conditions) {
		tt.Fatalf("%d answers for %d conditions", len(answers), len(conditions))
	}
	for i, answer := range answers {
		if answer != "1" {
			tt.Errorf("gp denies %.3000s", conditions[i])
		}
	}
}

// firstPrimes returns the product of the first primes that modular methods use.
func firstPrimes(count int) *poly.Poly {
	product := n(1)
	for f := range modular.Primes() {
		if count--; count < 0 {
			break
		}
		product = product.Mul(n(int64(f.P)))
	}
	return product
}

// awkward returns a small polynomial, at times one that degenerates modulo the first primes.
func (s source) awkward(vars int) *poly.Poly {
	p := s.small(vars)
	if s.IntN(6) == 0 {
		p = p.Add(s.small(vars).Mul(firstPrimes(s.pick(1, 2, 3))))
	}
	return p
}

func TestArithmeticAgreesWithGP(tt *testing.T) {
	s, conditions := seeded(1), []string(nil)
	for range longtest.Rounds(100) {
		p, q, k := s.small(4), s.nonzero(4), s.IntN(6)
		f := must(poly.NewFrac(tt.Context(), p, q))
		conditions = append(conditions,
			fmt.Sprintf("(%v)*(%v) - (%v)^%d == %v", p, q, q, k, p.Mul(q).Sub(q.Pow(k))),
			fmt.Sprintf("substvec(%v, [x, y], [%v, x]) == %v", p, q, p.Subst(map[string]*poly.Poly{"x": q, "y": x})),
			fmt.Sprintf("((x, y, z, t) -> (%v) * (%v) == %v)(10^9, 3^40, 7^30, 5^50)", f, q, p))
	}
	agree(tt, conditions)
}

func TestGCDAgreesWithGP(tt *testing.T) {
	s, conditions := seeded(2), []string(nil)
	for range longtest.Rounds(200) {
		vars := s.pick(1, 2, 2)
		common, a := s.awkward(vars), s.awkward(vars)
		b := s.awkward(vars)
		if s.IntN(4) == 0 { // the same cofactor modulo the first primes
			b = a.Add(b.Mul(firstPrimes(2)))
		}
		a, b = a.Mul(common.Pow(s.pick(1, 1, 2))), b.Mul(common)
		conditions = append(conditions, fmt.Sprintf("proportional(gcd(%v, %v), %v)", a, b, must(poly.GCD(tt.Context(), a, b))))
	}
	agree(tt, conditions)
}

// In several variables gp is too slow, so it factors an image at a random point.
func TestFactorizeAgreesWithGP(tt *testing.T) {
	s, conditions := seeded(3), []string(nil)
	for range longtest.Rounds(150) {
		vars, p := s.pick(1, 1, 2, 2, 3, 5), n(1)
		for range 1 + s.IntN(max(2, 5-vars)) {
			p = p.Mul(s.awkward(vars).Pow(s.pick(1, 1, 1, 2)))
		}
		f := must(poly.Factorize(tt.Context(), p))
		wantEqual(tt, "the product of the factors", expand(f), p)
		for i, factor := range f.Factors {
			conditions = append(conditions, fmt.Sprintf("irreducible(%v)", factor.Poly))
			if i > 0 && factor.Poly.Equal(f.Factors[i-1].Poly) {
				tt.Fatalf("a factor is repeated in %v", f)
			}
			if !must(poly.GCD(tt.Context(), factor.Poly.Diff(factor.Poly.Vars()[0]), factor.Poly)).Equal(n(1)) {
				tt.Fatalf("a factor has a content in %v", f)
			}
		}
	}
	agree(tt, conditions)
}

// Compositions with cyclotomic and Swinnerton-Dyer polynomials have many more
// factors modulo every prime than over the integers.
func TestRecombinationAgreesWithGP(tt *testing.T) {
	s, conditions := seeded(4), []string(nil)
	outer := []*poly.Poly{swinnertonDyer(2, 3), swinnertonDyer(2, 3, 5), swinnertonDyer(-1, 2, 3, 7), x.Pow(24).Sub(n(1)), x.Pow(12).Add(n(64))}
	for range longtest.Rounds(10) {
		p := n(1)
		for range 1 + s.IntN(3) {
			inner := s.poly(shape{vars: names[:1], terms: 3, degree: s.pick(1, 2), bits: s.pick(1, 3, 20)})
			p = p.Mul(outer[s.IntN(len(outer))].Subst(map[string]*poly.Poly{"x": inner}))
		}
		f := must(poly.Factorize(tt.Context(), p))
		wantEqual(tt, "the product of the factors", expand(f), p)
		if p.Has("x") {
			conditions = append(conditions, fmt.Sprintf("#factor(%v)~ == %d", p, len(f.Factors)))
		}
	}
	agree(tt, conditions)
}
