package poly_test

import (
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/poly"
)

func primitive(p *poly.Poly) *poly.Poly {
	_, p = p.Primitive()
	return p
}

// naiveGCD is Euclid's algorithm on primitive pseudo-remainders, one variable at a time.
func naiveGCD(p, q *poly.Poly) *poly.Poly {
	vars := append(p.Vars(), q.Vars()...)
	if p.IsZero() || q.IsZero() || len(vars) == 0 {
		if p.IsZero() || q.IsZero() {
			return primitive(p.Add(q))
		}
		return n(1)
	}
	split := func(f *poly.Poly) (content, rest *poly.Poly) {
		content = n(0)
		for _, c := range f.Coeffs(vars[0]) {
			content = naiveGCD(content, c)
		}
		rest, _ = f.Div(content)
		return content, primitive(rest)
	}
	contentP, p := split(p)
	contentQ, q := split(q)
	for {
		_, rem, _ := p.PseudoDiv(q, vars[0])
		if rem.IsZero() {
			return q.Mul(naiveGCD(contentP, contentQ))
		}
		p = q
		_, q = split(rem)
	}
}

func TestGCDMatchesEuclid(tt *testing.T) {
	s := seeded(30)
	for range longtest.Rounds(150) {
		part := func() *poly.Poly {
			return s.poly(shape{vars: names[s.IntN(2):s.pick(2, 3)], terms: s.IntN(5), degree: 2, bits: 2})
		}
		common := part()
		p, q := common.Mul(part()), common.Mul(part())
		wantEqual(tt, "gcd", must(poly.GCD(tt.Context(), p, q)), naiveGCD(p, q))
	}
}

func TestGCDOfKnownCofactors(tt *testing.T) {
	s := seeded(31)
	for range longtest.Rounds(60) {
		sh := shape{vars: names[:1+s.IntN(6)], terms: s.pick(2, 5, 12), degree: s.pick(1, 3, 20), bits: s.pick(2, 30, 200)}
		common, a := s.poly(sh).Mul(s.nonzero(3)), s.poly(sh)
		b := a.Mul(s.small(2)).Add(firstPrimes(s.IntN(3))) // coprime to a, though not modulo those primes
		wantEqual(tt, "gcd", must(poly.GCD(tt.Context(), common.Mul(a), common.Mul(b))), primitive(common))
	}
}

// eisenstein returns an irreducible polynomial: in some variable its leading
// coefficient is odd, the others are even, and the last is not divisible by 4.
// One coefficient is a power of 2, so that it has no content.
func (s source) eisenstein(vars int) *poly.Poly {
	main, degree := s.IntN(vars), 1+s.IntN(4)
	sh := shape{vars: slices.Delete(slices.Clone(names[:vars]), main, main+1), terms: s.IntN(4), degree: 2, bits: s.pick(2, 2, 80)}
	coeffs := []*poly.Poly{n(2)}
	for range degree - 1 {
		coeffs = append(coeffs, s.poly(sh).Mul(n(2)))
	}
	return primitive(poly.FromCoeffs(names[main], append(coeffs, s.poly(sh).Mul(n(2)).Add(n(1)))))
}

func wantFactors(tt *testing.T, p *poly.Poly, want map[string]int) {
	tt.Helper()
	f := must(poly.Factorize(tt.Context(), p))
	wantEqual(tt, "the product of the factors", expand(f), p)
	if len(f.Factors) != len(want) {
		tt.Fatalf("got %v, want %v", f, want)
	}
	for _, factor := range f.Factors {
		if want[factor.Poly.String()] != factor.Power {
			tt.Fatalf("got %v, want %v", f, want)
		}
	}
}

func TestProductsOfIrreduciblesComeApart(tt *testing.T) {
	s := seeded(32)
	for range longtest.Rounds(80) {
		vars := 1 + s.IntN(5)
		p, want, byPower := n(-6), map[string]int{}, map[int]*poly.Poly{}
		for range 1 + s.IntN(max(3, 14/vars/vars)) {
			factor, power := s.eisenstein(vars), s.pick(1, 1, 1, 2)
			if want[factor.String()] == 0 {
				p, want[factor.String()] = p.Mul(factor.Pow(power)), power
				if byPower[power] != nil {
					factor = factor.Mul(byPower[power])
				}
				byPower[power] = factor
			}
		}
		wantFactors(tt, p, want)
		squarefree := must(poly.Squarefree(tt.Context(), p))
		wantEqual(tt, "the product of the squarefree parts", expand(squarefree), p)
		for _, part := range squarefree.Factors {
			wantEqual(tt, "a squarefree part", part.Poly, byPower[part.Power])
		}
	}
}

func TestGCDOfLongOperands(tt *testing.T) {
	// They are irreducible by Eisenstein's criterion, and the remainders take every degree.
	long := func(a, b int64) *poly.Poly { return linear(a, b).Pow(350).Sub(n(2)) }
	common := long(1, 1)
	wantEqual(tt, "the divisor", must(poly.GCD(tt.Context(), common.Mul(long(1, 2)), common.Mul(long(3, -1)))), common)
}

func TestHardFactorings(tt *testing.T) {
	shift := func(p, to *poly.Poly) *poly.Poly { return p.Subst(map[string]*poly.Poly{"x": to}) }
	var squares, lines []*poly.Poly
	for k := range int64(12) {
		squares, lines = append(squares, x.Pow(2).Sub(y).Sub(n(k))), append(lines, linear(k, k+1, -1, k*k))
	}
	dyer := swinnertonDyer(2, 3, 5, 7)
	for name, factors := range map[string][]*poly.Poly{
		"32 modular factors":     {swinnertonDyer(2, 3, 5, 7, 11, 13)},
		"several such":           {dyer, swinnertonDyer(2, 3, 5, 11), shift(dyer, linear(1, 3)), linear(-1, 2)},
		"such in two variables":  {shift(dyer, x.Add(y)), shift(dyer, x.Mul(y))},
		"images split further":   squares,
		"many lines":             lines,
		"homogeneous":            {x.Pow(2).Add(y.Pow(2)), x.Pow(3).Sub(mul(y, y, z)), sum(x, y, z)},
		"in other variables":     {mul(x.Pow(7), y.Pow(7)).Sub(z.Pow(7).Mul(n(2))), mul(x, y).Add(z), mul(x, y).Sub(z)},
		"in a skew lattice":      {sum(mul(x, y.Pow(9)), y, n(1)), sum(mul(x, x, y.Pow(19)), mul(x, y.Pow(9)), n(3))},
		"on a line, irreducible": {x.Pow(6).Sub(y.Pow(35))},
		"in a power of x":        {x.Pow(12).Sub(n(2)), x.Pow(6).Add(n(3)), x.Pow(6).Sub(n(3)), sum(x.Pow(2), x.Mul(n(2)), n(2)), sum(x.Pow(2), x.Mul(n(-2)), n(2))},
		"long, with many digits": {shift(x.Pow(90).Sub(n(2)), linear(3, 1000)), shift(x.Pow(75).Add(n(3)), linear(-7, 50)), linear(2, 1)},
		"equal modulo primes":    {sum(x, y, n(1)), sum(x, y, n(1), firstPrimes(3))},
		"lead vanishes mod p":    {mul(firstPrimes(2), x, x, y).Add(n(1)), sum(x, y.Pow(3))},
		"shared leading factors": {sum(mul(x, x, y, z), y, n(1)), sum(mul(x, x, y, y), z, x), sum(mul(x, z), y.Pow(3))},
	} {
		tt.Run(name, func(tt *testing.T) {
			want := map[string]int{}
			for _, f := range factors {
				want[primitive(f).String()] = 1
			}
			wantFactors(tt, mul(factors...), want)
		})
	}
}

// A further factor hides the binomial from its own method, so the two are compared.
func TestBinomials(tt *testing.T) {
	for _, k := range []int{1, 2, 12, 45, 64, 105} {
		for _, sign := range []int64{1, -1} {
			p, want := x.Pow(k).Add(n(sign)), map[string]int{"x + 2": 1}
			for _, f := range must(poly.Factorize(tt.Context(), p)).Factors {
				want[f.Poly.String()] = f.Power
			}
			wantFactors(tt, p.Mul(linear(2, 1)), want)
		}
	}
	if f := must(poly.Factorize(tt.Context(), x.Pow(500).Sub(n(1)))); len(f.Factors) != 12 {
		tt.Errorf("500 has 12 divisors, but there are %d factors", len(f.Factors))
	}
}

func TestFactorizationString(tt *testing.T) {
	for want, p := range map[string]*poly.Poly{
		"0":                      n(0),
		"-3":                     n(-3),
		"-(x - 1)*(x + 1)":       n(1).Sub(x.Pow(2)),
		"-2*(x + 1)^2*(y)":       mul(n(-2), y, linear(1, 1).Pow(2)),
		"(x)^10*(x^2 + y^2 + 1)": x.Pow(10).Mul(sum(x.Pow(2), y.Pow(2), n(1))),
	} {
		if got := must(poly.Factorize(tt.Context(), p)).String(); got != want {
			tt.Errorf("got %s, want %s", got, want)
		}
	}
}
