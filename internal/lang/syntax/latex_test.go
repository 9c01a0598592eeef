package syntax

import (
	"strings"
	"testing"
)

// checkLaTeX compares without the sizes of brackets.
func checkLaTeX(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		e, err := parseIn(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.NewReplacer(`\left`, "", `\right`, "").Replace(LaTeX(e)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestLaTeX(t *testing.T) {
	checkLaTeX(t, map[string]string{
		`6y^2x^13 - 2*3`:              `6 y^2 x^{13} - 2 \cdot 3`,
		`(1 - sqrt(1-4x))/(2x)`:       `\frac{1 - \sqrt{1 - 4 x}}{2 x}`,
		`a*b/x/y*z`:                   `\frac{a b}{x y} \cdot z`,
		`(1/2)^(-3/2)`:                `(\frac12)^{-3/2}`,
		`a/12 + 2*3! + sqrt(pi)`:      `\frac a{12} + 2 \cdot 3! + \sqrt\pi`,
		`A*(1+x) >> A(x)`:             `A \cdot (1 + x) \gg A(x)`,
		`Qhat 𝔇 σ1 < 1.50...`:         `\widehat Q \mathfrak D \sigma _1 \lt 1.50\ldots`,
		`a = b mod 3`:                 `a \equiv b \pmod3`,
		`a != b mod 13`:               `a \not\equiv b \pmod{13}`,
		`for n in {1}: abs(n) != pi`:  `\text{for all }n \in \lbrace 1\rbrace \colon \lvert n\rvert \ne \pi`,
		`for all primes p: 2 | t(p)`:  `\text{for all primes }p\colon 2 \mid t(p)`,
		`len("U*|S") = binomial(a,b)`: `\mathrm{len}(\mathtt{"U{\ast}\vert S"}) = \binom ab`,
	})
}

func TestLaTeXShowsWhereAnOperatorEnds(t *testing.T) {
	checkLaTeX(t, map[string]string{
		`2*sum(k*x for k in 0..9/2)`:        `2 \sum_{k=0}^{9/2} k x`,
		`sum(k for k in 0..9)*x`:            `(\sum_{k=0}^9 k) x`,
		`sum(k + x for k in L)^2`:           `(\sum_{k \in L} (k + x))^2`,
		`product(k for k >= 1 where k < 5)`: `\prod_{k=1 \atop k \lt 5}^\infty k`,
		`coeff(A*W, x, 3)*y`:                `([x^3 ] (A W)) y`,
		`diff(A, x)*A`:                      `(\frac{\mathrm d }{\mathrm d x} A) A`,
		`diff(x*y, x, 2)`:                   `\frac{\partial ^2}{\partial x^2} (x y)`,
		`mod(7, 2) + 1 = mod(3 + 1, 2)`:     `(7 \bmod 2) + 1 = (3 + 1) \bmod 2`,
		`limit(1/n + 1, n) = 1`:             `\lim_{n \to \infty} (\frac1n + 1) = 1`,
	})
}

func TestLaTeXNamesOnlyAVariableThatIsCertain(t *testing.T) {
	checkLaTeX(t, map[string]string{
		`coeff(A + W, 3)`:              `[x^3 ] (A + W)`,
		`coeff(R(y), 3)`:               `[y^3 ] R(y)`,
		`coeff(Qhat, 3, 4)`:            `[x^3 y^4 ] \widehat Q`,
		`coeff(Qhat, y, 4)`:            `[y^4 ] \widehat Q`,
		`coeff(Qhat, 𝔇, 4)`:            `\mathrm{coeff}(\widehat Q, \mathfrak D, 4)`,
		`coeff(A*y, 3, 4)`:             `\mathrm{coeff}(A y, 3, 4)`,
		`[coeff(f*x, 1) for f in [y]]`: `[\mathrm{coeff}(f x, 1)\text{ for }f \in [y]]`,
	})
}
