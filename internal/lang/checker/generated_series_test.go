package checker

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"
)

// small is a polynomial without constant term.
func (g *generator) small() string { return fmt.Sprintf("(%d*x + %d*x^2)", g.nonzero(), g.IntN(3)) }

// unit is a series that begins with 1.
func (g *generator) unit() string {
	return []string{"A", "B", "(1 + " + g.small() + ")", "sqrt(1 + " + g.small() + ")", "A" + g.small(), "(1 + x*B)"}[g.IntN(6)]
}

func (g *generator) seriesIdentities() [][2]string {
	f, h, p := g.unit(), g.unit(), g.small()
	return [][2]string{
		{"sqrt(" + f + "*" + h + ")", "sqrt(" + f + ")*sqrt(" + h + ")"},
		{"(" + f + "^3)^(1/3)", f},
		{"A" + p, "(1 - sqrt(1 - 4*a*" + p + "))/(2*a*" + p + ")"},
		{"diff(sqrt(" + f + "), x)", "diff(" + f + ", x)/(2*sqrt(" + f + "))"},
		{"diff(B" + p + ", x)", "subst(diff(B, x), x, " + p + ")*diff(" + p + ", x)"},
		{"subst(minpoly(" + f + " + " + h + ", y), y, " + h + " + " + f + ")", "0"},
		{"B(x/(1 + b*x)^3)", "1 + b*x"},
		{"R(x, y)", "(1 - x*(1+y) - sqrt((1 - x*(1+y))^2 - 4x^2*y))/(2x)"},
	}
}

func (g *generator) numberIdentities() [][2]string {
	m, n := g.IntN(20)+2, g.IntN(20)+2
	return [][2]string{
		{fmt.Sprintf("sqrt(%d) + sqrt(%d)", m, n), fmt.Sprintf("sqrt(%d + 2*sqrt(%d))", m+n, m*n)},
		{fmt.Sprintf("sum(roots(x^3 - %d*x^2 + x + %d))", m, n), fmt.Sprint(m)},
		{fmt.Sprintf("A(1/(%d*a))", 4*m), fmt.Sprintf("2*%d*(1 - sqrt(1 - 1/%[1]d))", m)},
		{"radius(B)", "4/(27*abs(b))"},
		{fmt.Sprintf("radius(A(x^%d))", 2+m%3), fmt.Sprintf("(4*abs(a))^(-1/%d)", 2+m%3)},
	}
}

// algebraicSeries declares the series that [generator.unit] uses.
func (g *generator) algebraicSeries() {
	g.define("var x, y\nlet a = %d\nlet b = %d", g.nonzero(), g.nonzero())
	g.define("series A: A = 1 + a*x*A^2\nseries B: B = 1 + b*x*B^3\nseries R: R = x*(R+1)*(R+y)")
}

// equalSeries states an identity, and spoils it by a late term and by a tiny one.
func (g *generator) equalSeries(left, right string) {
	g.holds("%s = %s", left, right)
	g.fails("%s = %s + x^%d", left, right, g.between(30, 70))
	g.fails("%s = %s + x/10^300", left, right)
}

func algebraicClaims(g *generator) {
	g.algebraicSeries()
	for _, sides := range g.seriesIdentities() {
		g.equalSeries(sides[0], sides[1])
	}
	for _, sides := range g.numberIdentities() {
		g.holds("%s = %s", sides[0], sides[1])
		g.fails("%s = %s + 1/10^%d", sides[0], sides[1], g.between(20, 420))
	}
}

func transcendentalClaims(g *generator) {
	g.define("var x, y\nseries C: C = 1 + %d*x*C^2", g.nonzero())
	g.define("let f = %s\nlet h = %s", g.oneOf(g.small(), "x*C", "x/(1 - 2x)", "x*y"), g.oneOf(g.small(), "x^2", "sin(x)"))
	g.define("let a = %d/3\nlet b = %d/4\nlet c = %d/5", g.nonzero(), g.nonzero(), g.between(1, 9))
	g.number("k", 1, 4)
	for _, identity := range some(g, 4,
		"exp(f + h) = exp(f)*exp(h)",
		"log((1 + f)*(1 + h)) = log(1 + f) + log(1 + h)",
		"sin(f + h) = sin(f)*cos(h) + cos(f)*sin(h)",
		"atan(f) + atan(x) = atan((f + x)/(1 - f*x))",
		"exp(a*log(1 + f)) = (1 + f)^a",
		"tan(2f) = 2tan(f)/(1 - tan(f)^2)",
		"sin(asin(f)) = f",
		"integral(f*cos(h)*diff(h, x), x) = f*sin(h) - integral(diff(f, x)*sin(h), x)",
		"hypergeom([a], [c], f) = exp(f)*hypergeom([c - a], [c], -f)",
		"hypergeom([a, b], [c], x) = (1 - x)^(-a)*hypergeom([a, c - b], [c], x/(x - 1))",
		"hypergeom([c, 1/3], [c + 5/6], x)^2 = hypergeom([2c, 2/3, c + 1/3], [2c + 2/3, c + 5/6], x)",
		"f*besselj(k - 1, f) + f*besselj(k + 1, f) = 2k*besselj(k, f)",
		"sum(binomial(n, k)*f^n/n! for n >= 0) = f^k*exp(f)/k!",
		"sum(harmonic(n)*(a*x)^n for n >= 1) = -log(1 - a*x)/(1 - a*x)",
		"sum(binomial(2n + k, n)*x^n for n >= 0) = ((1 - sqrt(1 - 4x))/(2x))^k/sqrt(1 - 4x)",
	) {
		left, right, _ := strings.Cut(identity, " = ")
		g.equalSeries(left, right)
	}
}

// Each equation is made from its solution.
func differentialClaims(g *generator) {
	g.define("var x\nlet f = %s\nlet a = %d\nlet b = %d", g.small(), g.nonzero(), g.nonzero())
	for i, c := range some(g, 3,
		[2]string{"diff(S, x) = diff(f, x)*S starting 1", "exp(f)"},
		[2]string{"diff(S, x, 2) + a^2*S = 0 starting b, a", "sin(a*x) + b*cos(a*x)"},
		[2]string{"x*diff(S, x) = (14 + a*x)*S starting " + strings.Repeat("0, ", 14) + "b", "b*x^14*exp(a*x)"},
		[2]string{"(1 + f)*diff(S, x) = diff(f, x) starting b", "b + log(1 + f)"},
		[2]string{"diff(S, x) = diff(f, x)*(1 + S^2) starting 0", "tan(f)"},
		[2]string{"S*exp(S) = f*exp(f) starting 0", "f"},
		[2]string{"S = b + integral(a*S^2, x)", "b/(1 - a*b*x)"},
	) {
		name := fmt.Sprint("S", i)
		g.define("series %s: %s", name, strings.ReplaceAll(c[0], "S", name))
		g.equalSeries(name, c[1])
	}
}

// Walks on the half line are counted here step by step.
func catalyticClaims(g *generator) {
	weights := map[int]int{-1: g.between(1, 3), 0: g.IntN(3), 1: g.between(1, 3)}
	weights[[]int{-2, 0, 2}[g.IntN(3)]] = g.between(1, 2)
	g.define("var t, u")
	g.define("series W(t, u): W = 1 + t*(%d + %d*u + %d*u^2)*W + %d*t*(W - W(t, 0))/u + %d*t*(W - W(t, 0) - u*coeff(W, u, 1))/u^2",
		weights[0], weights[1], weights[2], weights[-1], weights[-2])
	last, point := g.between(40, 90), g.IntN(4)-1
	heights := map[int]*big.Int{0: big.NewInt(1)}
	for range last {
		next := map[int]*big.Int{}
		for height, ways := range heights {
			for step, weight := range weights {
				if height+step >= 0 {
					next[height+step] = plus(cmp.Or(next[height+step], integer(0)), times(ways, integer(weight)))
				}
			}
		}
		heights = next
	}
	total := integer(0)
	for height, ways := range heights {
		total = plus(total, times(ways, power(point, height)))
	}
	g.holds("coeff(W(t, %d), %d) = %v", point, last, total)
	g.fails("coeff(W(t, %d), %d) = %v + 1", point, last, total)
	// A walk leaves each height for the last time.
	if weights[2] == 0 && weights[-2] == 0 {
		g.holds("W = W(t, 0)/(1 - %d*t*u*W(t, 0))", weights[1])
		g.fails("W = W(t, 0)/(1 - %d*t*u*W(t, 0)) + t^%d*u", weights[1], last)
	}
	g.number("c", 1, 4)
	g.define("series M(t, u): M = 1 + c*t*u^2*M^2 + c*t*u*(u*M - M(t, 1))/(u - 1)")
	g.equalTerms(0, "coeff(M(t, 1), n)", "2*(3c)^n*binomial(2n, n)/((n + 1)*(n + 2))")
}

func finiteClaims(g *generator) {
	g.define("var x\ngroup G = <s, t | s^%d, t^%d>", g.number("p", 2, 5), g.number("q", 2, 5))
	a, k, m := g.number("a", 2, 9), g.number("k", 20, 60), g.number("m", 11, 99)
	g.define("series C: C = 1 + a*x*C^2\nlet head = sum(a^n*catalan(n)*x^n for n in 0..k-1)")
	root := new(big.Int).Sqrt(times(integer(a*a+1), power(100, k))).String()
	digits := root[:1] + "." + root[1:]
	spoilt := digits[:len(digits)-1] + string('0'+(digits[len(digits)-1]-'0'+1)%10)
	residue := remainder(power(a, k), m)
	for _, pair := range [][2]string{
		{"C = head + O(x^k)", "C = head + O(x^(k + 1))"},
		{"C = head mod x^k", "C = head mod x^(k + 1)"},
		{fmt.Sprintf("a^k = %d mod m", residue), fmt.Sprintf("a^k = %d mod m", residue+1)},
		{"sqrt(a^2 + 1) = " + digits + "...", "sqrt(a^2 + 1) = " + spoilt + "..."},
		{"exp(1/a^k) > 1 + 1/a^k", "exp(1/a^k) > 1 + 1/a^k + 1/a^(2k)"},
		{"terms(C, k) = [a^n*catalan(n) for n in 0..k-1]", "terms(C, k) = [a^n*catalan(min(n, k - 2)) for n in 0..k-1]"},
		{"set(roots(x^2 - a)) = {sqrt(a), -sqrt(a)}", "sqrt(a) + 1/10^k in roots(x^2 - a)"},
		{"s t^q s^(p - 1) = 1", "s t s^(p - 1) t^(q - 1) = 1"},
		{"irreducible(x^k - 2*(2m + 1))", "irreducible(x^(2k) - m^2)"},
		{"(a > m implies 1 = 2) and not (a = m or k < a)", "a < m iff k < a"},
		{"for n in 1..k: gcd(n, n + 1) = 1", "for n in 1..k: n^2 < k^2"},
		{"sum(1/((n + a)*(n + a + 1)) for n >= 0) = 1/a", "sum(n/a^n for n >= 0) = a/(a - 1)^2 + 1/10^k"},
	} {
		g.holds("%s", pair[0])
		g.fails("%s", pair[1])
	}
}

func dominanceClaims(g *generator) {
	a, m := g.number("a", 1, 2), g.between(21, 32)
	g.define("var x, y\nseries C: C = 1 + a*x*C^2\nseries N: N = 1 + x*N*(N - 1 + a*y)")
	late := times(catalanNumber(m), power(a, m))
	g.holds("C >> %v*x^%d", late, m)
	g.fails("C >> (%v + 1)*x^%d", late, m)
	g.holds("1/(1 - 4a*x) >> C")
	g.fails("10^%d/(1 - (4a - 1)*x) >> C", g.between(3, 20))
	g.holds("%s", g.oneOf("N >> 1/(1 - a*x*y)", "N^2 >> N", "exp(x*N) >> 1", "1/(1 - x*N) >> 1 + x*N"))
	g.fails("N >> 1/(1 - a*x*y) + (x*y)^%d", g.between(11, 20))
}
