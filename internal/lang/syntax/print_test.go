package syntax

import "testing"

// printed holds the notations of papers and of other systems, with their readings.
var printed = [][2]string{
	{`for all integers z >= 0: z^2 >= z`, `for integers z >= 0: z^2 >= z`},
	{`t(1) = 2 or t(1) ≡ 1 mod 4`, `t(1) = 2 or (t(1) = 1 (mod 4))`},
	{`[x^3] A = 5`, `coeff(A, x, 3) = 5`},
	{`[x]A + 2[x^{-1}] A/x - [y^2] (A + x) + 1`, `coeff(A, x, 1) + 2*coeff(A/x, x, -1) - coeff(A + x, y, 2) + 1`},
	{`[x^4 y^2] Qhat(x, y)`, `coeff(Qhat(x, y), [x, y], [4, 2])`},
	{`[x^4][y^2] Qhat`, `coeff(coeff(Qhat, y, 2), x, 4)`},
	{`for n in 1..3: t(n)[x^n] A^n W = \left[\frac{x^n}{n!}\right] A`, `for n in 1..3: t(n)*coeff(A^n*W, x, n) = n!*coeff(A, x, n)`},
	{`[1 - xA] A = [x^2+1] * [x-1] + [2x]*A`, `[1 - x*A]*A = [x^2 + 1]*[x - 1] + [2*x]*A`},
	{`A = O(x^4) + \mathcal{O}\left(x^3\right) + O[x]^3`, `A = O(x^4) + O(x^3) + O(x^3)`},
	{`for all sufficiently large n: t(n) \sim 4^n(1 + O(1/n))`, `for large n: t(n) ~ 4^n*(1 + O(1/n))`},
	{`t(n) ∼ n as n → ∞`, `for large n: t(n) ~ n`},
	{`t(n)/n -> 1 - 1/2 as n -> oo`, `limit(t(n)/n, n) = 1 - 1/2`},
	{`for large integers x: t(x) > 1`, `for large integers x: t(x) > 1`},
	{`t(n) > 1 for large odd n`, `for large n where mod(n, 2) = 1: t(n) > 1`},
	{`\lim_{n \to \infty} t(n)/n = Limit[t(n), n -> Infinity] + lim_{k->oo} (t(k))`, `limit(t(n)/n, n) = limit(t(n), n) + limit(t(k), k)`},
	{`2I + xI`, `2*I + x*I`},
	{`A'(x) + A'' + A^{\prime}(0) + (xA)′ + A'(x)(1-x)`, `A'(x) + A'' + A'(0) + (x*A)' + A'(x)*(1 - x)`},
	{`t_4 + t_{2+3} + t₂ + xt_3x^2 + qhat_{1,2} + t (2) + t[2]`, `t(4) + t(2 + 3) + t(2) + x*t(3)*x^2 + qhat(1, 2) + t(2) + t(2)`},
	{`for n in L: t_nx^n + t_{2n}t_{n-1} + tₙ₊₁ = t_n - 1`, `for n in L: t(n)*x^n + t(2*n)*t(n - 1) + t(n + 1) = t(n) - 1`},
	{`2 | 4 and 2 \mid 4 and 3 ∤ 4 and 3 \not| 4`, `divides(2, 4) and divides(2, 4) and not divides(3, 4) and not divides(3, 4)`},
	{`|a| + 2|b - 1| < ||a| - 1| \left|a\right|`, `abs(a) + 2*abs(b - 1) < abs(abs(a) - 1)*abs(a)`},
	{`2a mod 3 = 1 and 0 < (a + 1) mod 2b`, `mod(2*a, 3) = 1 and 0 < mod(a + 1, 2*b)`},
	{`a mod 3 = b mod 5`, `mod(a, 3) = mod(b, 5)`},
	{`a = b \equiv 2 \pmod{3}`, `a = b ≡ 2 (mod 3)`},
	{`a \not\equiv b \pmod 3 or a = b = 1 mod 2`, `a != b (mod 3) or a = b = 1 (mod 2)`},
	{`a = 1 or b = 1 \iff (a = 2 <=> b = 2)`, `a = 1 or b = 1 iff (a = 2 iff b = 2)`},
	{`a = 1 if and only if b = 1 && x = 1`, `a = 1 iff b = 1 and x = 1`},
	{`\left\lfloor a/2 \right\rfloor ⌈b⌉ + Ceiling[a]`, `floor(a/2)*ceil(b) + ceil(a)`},
	{`{8 \choose 4}/5 + {1 \over 1-x}`, `binomial(8, 4)/5 + 1/(1 - x)`},
	{`RootOf(x*_Z^2 - _Z + 1) = \det(L)`, `RootOf(x*_Z^2 - _Z + 1, _Z) = det(L)`},
	{`[1..5] = [(1..5)]`, `1..5 = [[1..5]]`},
	{`for n in L: [n(n+1)/2]^2 = {n/2}x and L = [n/2]`, `for n in L: [n*(n + 1)/2]^2 = {n/2}*x and L = [n/2]`},
	{`2\left{x+1\right}`, `2*{x + 1}`},

	{`\sum_{k=0}^{4} t(k) t(4-k)`, `sum(t(k)*t(4 - k) for k in 0..4)`},
	{`\sum\limits^{10}_{k=1} k = ∑_{k=1}^10 (k + 1) - 10`, `sum(k for k in 1..10) = sum(k + 1 for k in 1..10) - 10`},
	{`Sum_{k=0..4, j=0..k, j != 2} jk - 2Product_{k in L} k`, `sum(j*k for k in 0..4, j in 0..k where j != 2) - 2*product(k for k in L)`},
	{`sum(k, k=0..4) + prod(k=1, 4, k+1) + Sum[jk, {k, 0, 5}, {j, k}]`, `sum(k for k in 0..4) + product(k + 1 for k in 1..4) + sum(j*k for k in 0..5, j in 1..k)`},
	{`\prod_{k=1}^5 (2k-1)k`, `product((2*k - 1)*k for k in 1..5)`},
	{`\sum_{0 \le k < 4} k = \sum_{d \mid 6} d`, `sum(k for k in 0..4 - 1) = sum(d for d in 1..abs(6) where divides(d, 6))`},
	{`\sum_{k \ge 0} x^k = \sum_{k=0}^\infty x^k = Sum[x^k, {k, 0, Infinity}]`, `sum(x^k for k >= 0) = sum(x^k for k >= 0) = sum(x^k for k >= 0)`},
	{`sum(x^k, k=1..oo) = Sum_{k>0} x^k < ∞`, `sum(x^k for k >= 1) = sum(x^k for k > 0) < infinity`},

	{`\exp(x) + \ln(1-x)(1+x) + ArcTan[x] + BesselI[0, x] + \arcsin x`, `exp(x) + log(1 - x)*(1 + x) + atan(x) + besseli(0, x) + asin(x)`},
	{`\sin^2 x + \sin 2x \cos x + sin^2(x) + \log{2}/2`, `sin(x)^2 + sin(2*x)*cos(x) + sin(x)^2 + log(2)/2`},
	{`xe^{-x} + e^x/2 + E^(x+1)`, `x*exp(-x) + exp(x)/2 + exp(x + 1)`},
	{`{{\rm e}^{x}} + \log A(x) + \sin(x)^2 + log(1-x)^2`, `{exp(x)} + log(A(x)) + sin(x)^2 + log(1 - x)^2`},
	{`HypergeometricPFQ[{1, 1}, {2}, x] = Hypergeometric2F1[1, 1, 2, x]`, `hypergeom([1, 1], [2], x) = hypergeom([1, 1], [2], x)`},

	{`for all n > 0: n > 0`, `for n > 0: n > 0`},
	{`for all primes p > 3, primes q: p > q`, `for primes p > 3, primes q >= 2: p > q`},
	{`\sum_{0 \le k < n} k = n for all n >= 0`, `for n >= 0: sum(k for k in 0..n - 1) = n`},
	{`for all 0 <= k <= n: k = n`, `for n >= 0, k in 0..n: k = n`},
	{`for all n > k >= 1 up to 9: k = n`, `for n >= 1 up to 9, k in 1..n - 1: k = n`},
	{`for n in 1..9, 1/2 < j <= k < n: j = k`, `for n in 1..9, k in floor(1/2) + 1..n - 1, j in floor(1/2) + 1..k: j = k`},
	{`for all n >= 0, k >= 0, k <= n: k = n`, `for n >= 0, k >= 0 where k <= n: k = n`},
	{`\forall n \ge 1, t(n) = n`, `for n >= 1: t(n) = n`},
	{`For all n > 1: t(n) = n`, `for n > 1: t(n) = n`},
	{`t_n = n, t_{n+1} > n, \quad n \ge 1.`, `for n >= 1: t(n) = n and t(n + 1) > n`},
	{`t(n) = n, \quad \text{for all } n \ge 1.`, `for n >= 1: t(n) = n`},

	{`A (1 - x) + A[1 - xA] + (1 + y)(x + x^2) + A^2(1 + x)`, `A*(1 - x) + A*[1 - x*A] + (1 + y)*(x + x^2) + A^2*(1 + x)`},
	{`Qhat \left(x, 1\right) + Qhat (2x)`, `Qhat(x, 1) + Qhat*(2*x)`},
	{`\begin{align*} A &= x \\ &+ y \\[2mm] &= 1 \end{align*}`, `A = x + y = 1`},
	{`$a = b$ and $x = y$ (mod $3$)`, `a = b and x = y (mod 3)`},
}

func TestPrintThatIsRefused(t *testing.T) {
	checkRefusals(t, []refusal{
		{`[x^3] A + 1`, `+`, `write ([x^3] A) + ... or [x^3] (A + ...)`},
		{`[x^3] A [x^2] A`, `[x^3]`, `reach of [x^3] is ambiguous`},
		{`[x^3] A/[x^2] A`, `[x^3]`, `reach of [x^3] is ambiguous`},
		{`1/[x^3] A*2`, `[x^3]`, `reach of [x^3] is ambiguous`},
		{`[x^2/2] A`, `[x^2/2]`, `write coeff(S, x, n)`},
		{`[x^3] -A`, `[x^3]`, `write coeff(S, x, n)`},
		{`for v in [x]: [v^2] A = 2`, `[v^2]`, `write coeff(S, x, n)`},
		{`\sum_{k=1}^{3} k + 1`, `+`, `reach of \sum_{k=1}^{3} is ambiguous`},
		{`\prod_{k=1}^{3} k x`, `x`, `whether x belongs under`},
		{`1/\sum_{k=1}^{3} k*2`, `2`, `whether 2 belongs under`},
		{`\sum_{k=1}^3-1 k`, `3`, `put it in braces`},
		{`\sum_{k=1}^3 k mod 2 = 0`, `mod`, `reach of this mod`},
		{`\sum_k k`, `\sum`, `needs the range`},
		{`a + 1 mod 2 = 0`, `mod`, `write (a + 1) mod m`},
		{`a mod 2 + 1 = 0`, `+`, `reach of this mod`},
		{`a ≡ 1, b ≡ 2 (mod 3)`, `≡ 1`, `a modulus of its own`},
		{`a = 1 iff a = 2 implies a = 3`, `2`, `use brackets`},
		{`a = 1 implies a = 2 iff a = 3`, `3`, `use brackets`},
		{`2 | a | b`, `| a`, `these bars are ambiguous`},
		{`a = 1 || a = 2`, `||`, `"or"`},
		{`\sin x^2`, `\sin`, `as in sin(x)`},
		{`\log (1-x)^2`, `^`, `(log(1 - x))^k or log((1 - x)^k)`},
		{`\sin x/2`, `\sin`, `as in sin(x)`},
		{`\sin^{-1}(x)`, `\sin`, `inverse function`},
		{`\log_2(8)`, `_`, `another base`},
		{`e^2x`, `e^2x`, `exp(2)*x or exp(2*x)`},
		{`e + 1`, `e`, `write exp(1)`},
		{`A'(1 - x)`, `A'`, `write A'*(1 - x) for a product`},
		{`x' = 1`, `x'`, `cannot be part of a name`},
		{`for n in L: t_n+1 = 0`, `t_n`, `t(n)+1 or t(n+1)`},
		{`for n in L: t_2n = 0`, `t_2n`, `t(2)*n or t(2*n)`},
		{`A_3`, `A_3`, `write coeff(A, n)`},
		{`for n in L: binomial(n, [n/2]) > 0`, `[n/2]`, `write floor(n/2)`},
		{`for n in L: t(n) = [(n+1)/2]`, `[(n`, `write floor((n + 1)/2)`},
		{`\{7/2\} = 1/2`, `\{`, `ambiguous`},
		{`A^{(1)} = 1`, `A`, `may be a derivative`},
		{`A{\left(x^2 \right)}`, `A`, `A(x^2) or A*(x^2)`},
		{`[x^2] A x^2`, `[x^2]`, `reach of [x^2]`},
		{`[1] A`, `[1]`, `write coeff(S, x, n)`},
		{`a ≡ 1 (b)`, `)`, `may hold a modulus`},
		{`A = 1 + x  (2)`, `x`, `the number of an equation`},
		{`0.3(3)`, `0.3`, `repeating decimal`},
		{`pi(10) = 4`, `pi`, `count of primes`},
		{`Mod(2, 3)^2 = 1`, `Mod`, `no residue classes`},
		{`{1..3}`, `{`, `a..b is a list already`},

		{`A[x] = 1`, `A[x]`, `A(x) or A*(x)`},
		{`A[x] A`, `A[x]`, `ambiguous`},
		{`A \left( x^2 \right)^2`, `A`, `A(x^2) or A*(x^2)`},
		{`A (x - x^2)`, `A`, `A(x - x^2) or A*(x - x^2)`},
		{`(xA)(x^2/(1-2x))`, `(xA)`, `name (xA) with let`},
		{`(A + W)(x + x^2)`, `(A + W)`, `name (A + W) with let`},
		{`A^2(x - x^2)`, `A^2`, `A(x - x^2)^2 or A^2*(x - x^2)`},
		{`(1 + x^2)(2) = 5`, `(1 +`, `the value at a point`},
		{`(1 + A)(0)`, `(1 + A)`, `write (1 + A)*(0) for a product`},

		{`$x = x$ $y = y$`, `y = y`, `a formula ends or begins`},
		{`2\(x + 1\)`, `x + 1`, `a formula ends or begins`},
		{`\begin{cases} x &= x \\ -y &= -y \end{cases}`, `-y &`, `may continue the formula`},
		{`x = \begin{cases} 1 \\ -1 \end{cases}`, `\begin`, `cases as if(`},
		{`\begin{pmatrix} 1 & -1 \end{pmatrix}`, `\begin`, `write a matrix as`},
		{`x = 1 \# 2`, `\#`, `unknown LaTeX command`},
		{`x = 1 +- 2`, `+-`, `choose one sign`},
		{`x & y`, `y`, `break`},
		{`\left. x + 1 \right.^2`, `^`, `break`},
		{`2^\text{x + 1}`, `x + 1`, `put braces`},
		{`\left< x \right>`, `\left`, `needs a bracket`},

		{`t(n) ~ 4^n`, `n)`, `as in "for all n >= 0: ..."; an asymptotic formula begins "for large n:"`},
		{`t(r) = 1`, `r)`, `as in "for all r >= 0: ..."`},
		{`for large n, k: t(n) > 0`, `large`, `takes one index and no range`},
		{`sum(t(n) for large n)`, `large`, `takes one index and no range`},
		{`t(1) \sim 1`, `\sim`, `needs its index`},
		{`for large n: t(n) ≈ n`, `≈`, `this sign rounds a number`},
		{`\lim_{x \to \infty} t(x) = 0`, `x \to`, `may be meant as a real number`},
		{`for large y: t(y) = 0`, `y:`, `may be meant as a real number`},
		{`t(n) = 4 as n -> oo`, `t(n)`, `write -> for a limit`},
		{`t(n) -> 2n as n -> oo`, `2n`, `a limit cannot depend on n`},
		{`for large n: t(n) ~ n and t(1) ~ 0.33`, `t(1)`, `neither side of this ~ holds the large index`},
		{`for large n: limit(t(k), k) ~ 0.33`, `limit`, `neither side of this ~ holds the large index`},
		{`for large n: t(n) ~ n^-3/2`, `n^-3`, `write n^(-3/2) or (n^-3)/2`},
		{`for large n: t(n) = o(n)`, `o(n)`, `write limit((a - b)/c, n) = 0`},
		{`for large n: t(n) = Theta(n)`, `Theta`, `write a = O(b) and b = O(a)`},
		{`limit(t(n)) = 1`, `limit`, `needs a term and its index`},
		{`limit(x, x) = 1`, `x)`, `x is a variable`},
		{`\lim_{n \to 0} t(n) = 1`, `0`, `tends to infinity`},
		{`for all k <= n: k = n`, `k`, `needs a lower bound`},
		{`not t(n) = 1 for all n >= 0`, `not`, `ambiguous`},
	})
}

func TestBracketsThatOnlyTheValueCanTell(t *testing.T) {
	for text, want := range map[string]bool{
		`for p in L: p(0)`: true, `for p in L: xp(1-x)`: true, `𝔇 (2x)`: true, `t(2)(x)`: true, `𝔇[x]`: true,
		`for n in L: n(n+1)`: false, `for n in 1..3: n(2)`: false, `3(x-1)`: false, `t(2)(x+1)`: false, `t(2)(-1)^2`: false,
		`for p in L: p*(0)`: false, `𝔇[1-x]`: false, `for x in L: x(1-y)`: false,
	} {
		e, err := parseIn(text)
		if err != nil {
			t.Fatal(text, err)
		}
		got := contains(e, func(part Expr) bool {
			index, _ := part.(*Index)
			product, _ := part.(*Product)
			return index != nil && index.MaybeArgument || product != nil && product.Operands[len(product.Operands)-1].MaybeArgument
		})
		if got != want {
			t.Errorf("%s: marked is %v", text, got)
		}
	}
}
