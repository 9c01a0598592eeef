package checker

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// modelReach is how many terms of a model are compared.
const modelReach = 130

// lateTerm is 0 from n = 0 until just before an index, where it is not.
func (g *generator) lateTerm(at int) string {
	return fmt.Sprintf(g.oneOf("if(n = %d, 1, 0)", "binomial(n, %d)", "floor(max(n + 3 - %d, 0)/3)", "max(n + 1 - %d, 0)/10^50", "binomial(0, n - %d)",
		"sum(1 for j in %d..n)", "(abs(n + 1 - %d) + n + 1 - %[1]d)"), at)
}

// equalTerms states an identity for all n, and spoils it beyond the cases that are tried before any proof.
func (g *generator) equalTerms(from int, left, right string) {
	late := from + g.between(15, 60)
	g.holds("for all n >= %d: %s = %s", from, left, right)
	g.failsAt(late, "for all n >= %d: %s = %s + %s", from, left, right, g.lateTerm(late))
}

// pastEarlyFailures returns an index from which the first cases hold, so that they alone refute nothing.
func pastEarlyFailures(holds func(n int) bool) (from int) {
	for n := 0; n < from+14 && from < modelReach/2; n++ {
		if !holds(n) {
			from = n + 1
		}
	}
	return from
}

// forAll states of all n past the early failures what the test can decide case by case.
func (g *generator) forAll(holds func(n int) bool, format string, args ...any) {
	from := pastEarlyFailures(holds)
	g.compared(fmt.Sprintf("for all n >= %d: ", from)+fmt.Sprintf(format, args...), from, modelReach, holds)
}

func recurrenceClaims(g *generator) {
	g.define("var x")
	f, late := g.combined(g.holonomic), g.between(15, 90)
	for _, identity := range some(g, 2,
		"sum(f(i + 1) - f(i) for i in 0..n) = f(n + 1) - f(0)",
		"sum(f(i) for i in 0..2n+1) = sum(f(2i) + f(2i + 1) for i in 0..n)",
		"sum(i*f(n - i) for i in 0..n) = sum((n - i)*f(i) for i in 0..n)",
		"sum(sum(f(j) for j in 0..i) for i in 0..n) = sum((n + 1 - i)*f(i) for i in 0..n)",
		"f(floor(n/2)) + f(ceil(n/2)) = if(2 | n, 2*f(floor(n/2)), f(floor((n - 1)/2)) + f(floor((n + 1)/2)))",
	) {
		left, right, _ := strings.Cut(strings.ReplaceAll(strings.ReplaceAll(identity, "f(", f.name+"("), "i"+f.name, "if"), " = ")
		g.equalTerms(0, left, right)
	}
	g.holds("for all n >= 0: %v(n) = if(n = %d, %v, %[1]v(n))", f, late, f.at(late))
	g.failsAt(late, "for all n >= 0: %v(n) = if(n = %d, %v + 1, %[1]v(n))", f, late, f.at(late))
	g.holds("for all n >= 0: n > %d implies floor(%[1]d/n)*%v(n) = 0", late, f)
	g.failsAt(late, "for all n >= 0 where n >= %d: floor(%[1]d/n) = 0", late)
	g.claims = append(g.claims, generated{statement: fmt.Sprintf("for all n >= 0: %v(n)*(n - %d)/(n - %[2]d) = %[1]v(n)", f, late), want: Error})

	p, q := g.number("p", 1, 3), g.number("q", -3, -1)
	paths := g.motzkinLike(p, q).name + "(n)"
	g.define("sequence r(n): r(n + 1) = p*r(n) + q*sum(r(k)*r(n - 1 - k) for k in 0..n-1) starting 1")
	g.equalTerms(0, paths, g.oneOf("r(n)", "coeff((1 + p*x + q*x^2)^(n + 1), n)/(n + 1)", "sum(binomial(n, 2k)*catalan(k)*p^(n - 2k)*q^k for k in 0..n/2)"))
}

func severalIndexClaims(g *generator) {
	g.define("var x, y\nseries N: N = 1 + x*N*(N - 1 + y)")
	g.number("a", 0, 3)
	g.number("b", 1, 3)
	g.number("late", 7, 10)
	spoilers := []string{"if(n = late and m = late + a, 1, 0)", "binomial(n, late)*binomial(m, b)", "floor(m/late)", "binomial(0, n - m - late)"}
	for _, identity := range append(some(g, 2,
		"sum(binomial(n + a, k)*binomial(m, n + b - k) for k in 0..n+b) = binomial(n + m + a, n + b)",
		"sum(binomial(k + a, m) for k in 0..n) = binomial(n + a + 1, m + 1) - binomial(a, m + 1)",
		"sum((-1)^k*binomial(n + b, k) for k in 0..m) = (-1)^m*binomial(n + b - 1, m)",
		"sum(binomial(n, k)*binomial(k, m)*b^k for k in 0..n) = binomial(n, m)*b^m*(1 + b)^(n - m)",
		"coeff(1/(1 - x - b*y), n, m) = b^m*binomial(n + m, m)",
		"coeff(N, n + 1, m + 1) = binomial(n + 1, m + 1)*binomial(n + 1, m)/(n + 1)",
	), "sum(b^k*coeff(N, n - k, m) for k in 0..n) = coeff(N/(1 - b*x), n, m)") {
		g.holds("for all n >= 0, m >= 0: %s", identity)
		g.fails("for all n >= 0, m >= 0: %s + %s", identity, g.oneOf(spoilers...))
	}
	g.holds("for all n >= 0, k in 0..n: binomial(n + a, k)^2 > binomial(n + a, k - 1)*binomial(n + a, k + 1)")
	g.fails("for all n >= 0, k in 0..n: late*binomial(n + a, k) >= binomial(n + a, k + 1)")
}

func inequalityClaims(g *generator) {
	g.define("var x")
	relate := func(left, right func(n int) *big.Int, format string, args ...any) {
		// The relation is the one that holds just past the first cases.
		sign, strict := cmp.Or(left(20).Cmp(right(20)), 1), g.IntN(2)
		relation := map[int]string{1: ">=", -1: "<="}[sign][:2-strict]
		g.forAll(func(n int) bool { return sign*left(n).Cmp(right(n)) >= strict }, "%s", strings.Replace(fmt.Sprintf(format, args...), "?", relation, 1))
	}
	a, b, c := g.motzkinLike(g.between(1, 4), g.between(1, 3)), g.combined(g.holonomic), g.automatic()
	relate(func(n int) *big.Int { return times(a.at(n+1), a.at(n+1)) }, func(n int) *big.Int { return times(a.at(n), a.at(n+2)) }, "%v(n + 1)^2 ? %[1]v(n)*%[1]v(n + 2)", a)
	scale := power(10, g.IntN(25))
	relate(b.at, func(n int) *big.Int { return times(scale, c.at(n)) }, "%v(n) ? %v*%v(n)", b, scale, c)
	// The ratio at a late index is a bound that is often first crossed there.
	f, late := []model{a, b, c}[g.IntN(3)], g.between(35, 110)
	relate(func(n int) *big.Int { return times(f.at(late), f.at(n+1)) }, func(n int) *big.Int { return times(f.at(late+1), f.at(n)) },
		"%v*%v(n + 1) ? %v*%[2]v(n)", f.at(late), f, f.at(late+1))
	g.forAll(func(n int) bool { return c.at(n).Cmp(c.at(late)) != 0 }, "%v(n) != %v", c, c.at(late))
	g.holds("for all n >= 1: harmonic(n) > log(n + 1/%d)", g.between(1, 5))
}

func congruenceClaims(g *generator) {
	g.define("var x")
	f, m := g.combined(g.automatic), []int{2, 3, 4, 5, 6, 8, 9, 7}[g.IntN(8)]
	step, offset := g.between(1, 3), g.IntN(3)
	residue := func(n int) int { return remainder(f.at(step*n+offset), m) }
	term := fmt.Sprintf("%v(%d*n + %d)", f, step, offset)
	reach := modelReach / step
	var seen []int // in the order in which they first occur
	for n := range reach {
		if !slices.Contains(seen, residue(n)) {
			seen = append(seen, residue(n))
		}
	}
	members := strings.ReplaceAll(strings.Trim(fmt.Sprint(seen), "[]"), " ", ", ")
	g.compared(fmt.Sprintf("for all n >= 0: mod(%s, %d) in {%s}", term, m, members), 0, reach, func(int) bool { return true })
	rare := seen[len(seen)-1]
	g.forAll(func(n int) bool { return remainder(f.at(n), m) != rare }, "%v(n) != %d mod %d", f, rare, m)
	late := g.between(15, reach-1)
	for _, r := range []int{residue(late), residue(late) + 1} {
		g.compared(fmt.Sprintf("for all n >= 0: n != %d or (%s = %d mod %d)", late, term, r, m), 0, reach, func(n int) bool { return n != late || residue(n) == r })
	}

	prime := g.number("p", 2, 3)
	h, c := g.automatic(), g.IntN(3)-1
	atPower := func(j int) int { return remainder(h.at(int(power(prime, j).Int64())+c), prime) }
	last := map[int]int{2: 7, 3: 4}[prime]
	g.compared(fmt.Sprintf("for all n >= 2: %v(p^n + %d) = %d mod p", h, c, atPower(2)), 2, last+1, func(j int) bool { return atPower(j) == atPower(2) })
	g.holds("for all i >= 0, j >= 1: binomial(2*(2i + 1)*2^j, (2i + 1)*2^j) = 0 mod 2")
	// The power of 2 in binomial(2n, n) is the number of ones in n.
	ones := g.between(4, 9)
	g.failsAt(1<<ones-1, "for all n >= 0: binomial(2n, n) != 0 mod 2^%d", ones)

	g.define("series F: F = 1 + %d*x*F + %d*x^2*F^2", g.nonzero(), g.nonzero())
	g.holds("F^p = F(x^p) mod p")
	g.fails("F^p = F(x^p) + x^%d mod p", g.between(20, 300))
}

func primeClaims(g *generator) {
	factor := func() model {
		a, b, shift, base := g.between(2, 4), g.between(-1, 1), g.between(-1, 1), g.between(2, 5)
		switch g.IntN(5) {
		case 0:
			return g.let(func(n int) *big.Int { return power(base, (a-1)*n+b) }, "%d^(%d*n + %d)", base, a-1, b)
		case 1:
			return g.let(func(n int) *big.Int { return factorial(n + b - 1) }, "(n + %d)!", b-1)
		case 2:
			return g.let(func(n int) *big.Int { return catalanNumber(n + b) }, "catalan(n + %d)", b)
		}
		return g.let(func(n int) *big.Int { return choose(a*n+b, n+shift) }, "binomial(%d*n + %d, n + %d)", a, b, shift)
	}
	// No prime lies among the first cases from here, so only the argument can tell.
	const gap, reach = 114, 200
	for range 2 {
		a, b := factor(), factor()
		at := func(p int) *big.Int { return times(a.at(p), b.at(p)) }
		for k := 1; k <= 4; k++ {
			modulus := power(199, k)
			half := new(big.Int).Rsh(modulus, 1)
			constant := plus(at(199), half)
			constant.Mod(constant, modulus).Sub(constant, half)
			g.compared(fmt.Sprintf("for all primes p >= %d: %v(p)*%v(p) = %v mod p^%d", gap, a, b, constant, k), gap, reach, func(p int) bool {
				difference := new(big.Int).Sub(at(p), constant)
				return !integer(p).ProbablyPrime(0) || difference.Mod(difference, power(p, k)).Sign() == 0
			})
			if g.claims[len(g.claims)-1].want == Refuted {
				break
			}
		}
	}
	q := []int{17, 37, 101, 1009}[g.IntN(4)]
	g.holds("for all primes p > %d: %[1]d^(p - 1) = 1 mod p", q)
	g.failsAt(q, "for all primes p >= 2: %d^(p - 1) = 1 mod p", q)
	g.define("group G = <s, t | s^%d, t^17>", g.between(2, 4))
	g.holds("for all primes p > 17: p | count(G, p)")
	g.failsAt(17, "for all primes p > 3: p | count(G, p)")
}

// An estimate says that a term is lead*(1 + correction/n + O(1/n^2)).
type estimate struct {
	term, lead string
	correction *big.Rat
}

// estimate draws on Stirling's series, and on the binomial theorem.
func (g *generator) estimate() estimate {
	a, b := int64(g.between(1, 3)), int64(g.between(1, 3))
	fill := strings.NewReplacer("A", fmt.Sprint(a), "B", fmt.Sprint(b), "S", fmt.Sprint(a+b)).Replace
	e := []estimate{
		{"(A*n)!", "sqrt(2pi*A*n)*(A*n)^(A*n)*exp(-A*n)", big.NewRat(1, 12*a)},
		{"binomial(S*n, A*n)", "sqrt(S/(2pi*A*B*n))*(S^S/(A^A*B^B))^n", big.NewRat(a*b-(a+b)*(a+b), 12*a*b*(a+b))},
		{"coeff((1 - B*x)^(-A/4), n)", "B^n*n^(A/4 - 1)/gamma(A/4)", big.NewRat(a*(a-4), 32)},
		{"coeff((1 - sqrt(1 - 4*A*x))/(2*A*x) + 10^9/(1 + B*x), n)", "(4*A)^n/sqrt(pi*n^3)", big.NewRat(-9, 8)},
		{"(1 + A/n)^n", "exp(A)", big.NewRat(-a*a, 2)},
		{"sum(k^A for k in B..n)", "n^(A + 1)/(A + 1)", big.NewRat(a+1, 2)},
		{"sum(binomial(n, k)^2*A^n for k in 0..n)", "(4*A)^n/sqrt(pi*n)", big.NewRat(-1, 8)},
	}[g.IntN(7)]
	return estimate{"(" + fill(e.term) + ")", "(" + fill(e.lead) + ")", e.correction}
}

func asymptoticClaims(g *generator) {
	a, b, operator := g.estimate(), g.estimate(), g.oneOf("*", "/")
	if operator == "/" {
		b.correction.Neg(b.correction)
	}
	correction := new(big.Rat).Add(a.correction, b.correction)
	g.define("var x\nlet f(n) = %s\nlet lead(n) = %s\nlet c = %v", a.term+operator+b.term, a.lead+operator+b.lead, correction)
	g.define("let tiny = 1/10^%d", g.between(1, 25))
	g.holds("for large n: f(n) ~ lead(n)")
	g.fails("for large n: f(n) ~ lead(n)*%s", g.oneOf("(1 + tiny)", "n^tiny", "(1 + tiny)^n", "if(n mod 7 = 3, 2, 1)", "(1 + tiny*(-1)^n)", "(1 + tiny*log(n))"))
	g.holds("for large n: f(n) = lead(n)*(1 + c/n + O(1/n^2))")
	g.fails("for large n: f(n) = lead(n)*(1 + c/n + %s + O(1/n^2))", g.oneOf("tiny/n", "tiny*log(n)/n^2", "tiny/n^(3/2)"))
	g.holds("limit(n*(f(n)/lead(n) - 1), n) = c")
	g.holds("for large n: f(n) < lead(n)*(1 + (c + tiny)/n)")
	g.fails("for large n: f(n) < lead(n)*(1 + (c - tiny)/n)")
}

// No method takes a gcd.
func searchedClaims(g *generator) {
	late := g.between(200, 900)
	g.failsAt(late, "for all n >= 1: gcd(n, %d) < %[1]d", late)
	g.holds("for all n >= 1: gcd(n, n + %d) <= %[1]d", late)
}
