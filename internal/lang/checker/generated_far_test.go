package checker

import (
	"fmt"
	"math/big"
)

// unrolled runs lead(n)*a(n) = first(n)*a(n-1) + second(n)*a(n-2) in integers, from a(-1) = 0 and a(0) = 1.
func unrolled(last int, weights func(n int) (lead, first, second int)) *big.Int {
	before, now, scratch := integer(0), integer(1), integer(0)
	for n := 1; n <= last; n++ {
		lead, first, second := weights(n)
		before.Mul(before, integer(second)).Add(before, scratch.Mul(now, integer(first))).Quo(before, integer(lead))
		before, now = now, before
	}
	return now
}

// farClaims takes terms that are far enough to be found modulo m alone, and near enough to be formed here.
func farClaims(g *generator) {
	p, q, last := g.nonzero(), g.nonzero(), g.between(20_001, 23_000)
	k := g.IntN(last)
	g.define("var x\nlet p = %d\nlet q = %d\nlet N = %d", p, q, last)
	g.define("series M: M = 1 + p*x*M + q*x^2*M^2\nsequence s(n): (n + 1)*s(n) = (4n - 2)*p*s(n-1) starting 1")
	g.define("let delannoy(n) = sum(binomial(n, k)*binomial(n + k, k)*p^k for k in 0..n)")
	type farTerm struct {
		text  string
		value func() *big.Int
	}
	recurrent := func(weights func(n int) (lead, first, second int)) func() *big.Int {
		return func() *big.Int { return unrolled(last, weights) }
	}
	for _, term := range some(g, 2,
		farTerm{"coeff(M, N)", recurrent(func(n int) (_, _, _ int) { return n + 2, p * (2*n + 1), (4*q - p*p) * (n - 1) })},
		farTerm{"coeff(1/(1 - p*x - q*x^2), N)", recurrent(func(int) (_, _, _ int) { return 1, p, q })},
		farTerm{"delannoy(N)", recurrent(func(n int) (_, _, _ int) { return n, (2*p + 1) * (2*n - 1), 1 - n })},
		farTerm{"s(N)", func() *big.Int { return times(power(p, last), catalanNumber(last)) }},
		farTerm{fmt.Sprintf("binomial(q*N, %d)", k), func() *big.Int { return choose(q*last, k) }},
		farTerm{"(binomial(2N, N)/(N + 1) - p^N)", func() *big.Int { return new(big.Int).Sub(catalanNumber(last), power(p, last)) }},
		farTerm{"sum(k*k! for k in 0..5N)", func() *big.Int { return plus(factorial(5*last+1), integer(-1)) }},
	) {
		value := term.value()
		for _, m := range some(g, 2, power(2, g.between(1, 70)), power(3, g.between(1, 5)), power(10, g.between(1, 20)), integer(g.between(2, 3000)),
			integer(last+g.between(-2, 2)), integer(10007), power(101, 2), integer(1e9+7), integer(1<<32+1)) {
			residue := new(big.Int).Mod(value, m)
			g.holds(g.oneOf("%s = %v mod %v", "mod(%s, %[3]v) = %[2]v", "%[3]v | %[1]s - %[2]v"), term.text, residue, m)
			g.fails("%s = %v + %v mod %v", term.text, residue, new(big.Int).Rsh(m, 1), m)
		}
	}
}
