package syntax

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
)

type offsetError int

func (e offsetError) Error() string { return "bad group" }
func (e offsetError) Offset() int   { return int(e) }

func testConfig(files map[string]string) Config {
	builtins := map[string]bool{"pi": false, "I": false, "infinity": false}
	for name := range strings.FieldsSeq(`sqrt abs binomial factorial coeff diff roots solve if sum mod terms len subst product
		floor ceil divides det O RootOf exp log sin cos tan atan asin besseli hypergeom integral catalan reversion limit`) {
		builtins[name] = true
	}
	return Config{
		Builtins: builtins,
		ReadFile: func(name string) ([]byte, error) {
			if text, ok := files[name]; ok {
				return []byte(text), nil
			}
			return nil, fs.ErrNotExist
		},
		Letters: func(spec string) ([]string, error) {
			if i := strings.Index(spec, "?"); i >= 0 {
				return nil, offsetError(i)
			}
			if !strings.Contains(spec, "U") {
				return []string{"a", "b"}, nil
			}
			return []string{"U", "S"}, nil
		},
	}
}

// prelude declares the names that the tables use.
const prelude = `var x, y, z, a, b, σ1, σ2, σ3, f0, f1, f3
group G = <U, S | U^3, S^2>
series A: A = 1 + x*A^2
series W: W = x + W^2
let Qhat(x, y) = x
let 𝔇 = x
let L = [1]
let t(n) = n
let qhat(n, m) = n
let R(x) = x
`

func parseIn(text string) (Expr, error) {
	file, err := NewLoader(testConfig(nil)).parseText(context.Background(), []byte(prelude+"claim c:\n "+text))
	if err != nil {
		return nil, err
	}
	return file.Claims[0].Statement, nil
}

// shape writes down all of a tree but its positions.
func shape(e Expr) string {
	var b strings.Builder
	Walk(e, func(e Expr) bool {
		fmt.Fprintf(&b, "%T/%d", e, len(parts(e)))
		switch e := e.(type) {
		case *Number:
			fmt.Fprint(&b, e.Value, e.Decimals, e.Leading)
		case *Text:
			b.WriteString(e.Value)
		case *Name:
			fmt.Fprint(&b, e.Decl.Name, e.Decl.Kind)
		case *Builtin:
			b.WriteString(e.Name)
		case *Sum:
			for _, o := range e.Operands {
				fmt.Fprint(&b, o.Inverse)
			}
		case *Product:
			for _, o := range e.Operands {
				fmt.Fprint(&b, o.Inverse)
			}
		case *List:
			fmt.Fprint(&b, e.Set)
		case *Compare:
			fmt.Fprint(&b, e.Operators, e.Exact)
		case *ForAll:
			for _, binder := range e.Binders {
				fmt.Fprint(&b, binder.Name.Name, binder.Strict, binder.Primes, binder.Over == nil)
			}
		case *Logic:
			b.WriteString(e.Operator)
		}
		b.WriteByte(' ')
		return true
	})
	return b.String()
}

var readings = [][2]string{
	{`-x^2`, `-x^2`},
	{`2^3^2`, `2^(3^2)`},
	{`3^-2*3`, `3^(-2)*3`},
	{`8/4/2 - 1 - 2`, `8/4/2 - 1 - 2`},
	{`a*-b + +x - -y`, `a*(-b) + x - (-y)`},
	{`x**2`, `x^2`},
	{`6y^2x^3`, `6*y^2*x^3`},
	{`x^-1`, `x^(-1)`},
	{`x^2y`, `x^2*y`},
	{`x^3/2`, `x^3/2`},
	{`(x^1)/2`, `(x^1)/2`},
	{`xy^2`, `x*y^2`},
	{`USU^3SU^2`, `U*S*U^3*S*U^2`},
	{`US^{-1}U(SU)^2`, `U*S^(-1)*U*(S*U)^2`},
	{`4xsqrt(1-x)(1+x)`, `4*x*sqrt(1 - x)*(1 + x)`},
	{`xA(x)^2(1-x)`, `x*A(x)^2*(1 - x)`},
	{`A(x)(1-x)`, `A(x)*(1 - x)`},
	{`A (1-x)`, `A*(1 - x)`},
	{`x(1-x)`, `x*(1 - x)`},
	{`x[1-x]^2`, `x*[1 - x]^2`},
	{`L[1][2] + roots(x)[1]^2`, `L[1][2] + roots(x)[1]^2`},
	{`diff(Qhat, x)(1, 2)`, `diff(Qhat, x)(1, 2)`},
	{`xSqrt[1 - 4 x] + Pi`, `x*sqrt(1 - 4*x) + pi`},
	{`cbrt(x) + ∛x + \sqrt[3]{x}`, `x^(1/3) + x^(1/3) + x^(1/3)`},
	{"1\u00a0−\u2009x·y×z⁻¹² ÷ 2", `1 - x*y*z^(-12)/2`},
	{`x²y³ + ２𝑥`, `x^2*y^3 + 2*x`},
	{`√2√3/2 + √(1−x)x + ½x`, `sqrt(2)*sqrt(3)/2 + sqrt(1 - x)*x + (1/2)*x`},
	{`2πx + \pi`, `2*pi*x + pi`},
	{`f_{0} + f_0 + f₀ + f0`, `f0 + f0 + f0 + f0`},
	{`\mathfrak{D} + \mathfrak D + 𝔇 + \sigma_1 + σ₁ + Q̂`, `𝔇 + 𝔇 + 𝔇 + σ1 + σ1 + Qhat`},
	{`\frac12 + \frac1x + \frac xy + \sqrt2x`, `1/2 + 1/x + x/y + sqrt(2)*x`},
	{`x^\frac{1}{2}`, `x^(1/2)`},
	{`$\left(1+x\right)\,\mathrm{A}\left(x\right)$.`, `(1 + x)*A(x)`},
	{`3! + 2^3! + (3!)! + \binom{2a}{a}`, `3! + 2^3! + (3!)! + binomial(2*a, a)`},
	{`[0.10, .5, 1.97..., 1.97…, 1.97_{+}, 1.97\ldots]`, `[0.10, 0.5, 1.97..., 1.97..., 1.97..., 1.97...]`},
	{`[1..5, 1 .. a+1, 1.5..2]`, `[1..5, 1..a + 1, 1.5..2]`},
	{`{a, b} ≠ ∅ and \{a\} \ne {}`, `{a, b} != {} and {a} != {}`},
	{`a ≤ b < x ≥ y ≫ z ≈ 1 == 2`, `a <= b < x >= y >> z ~ 1 = 2`},
	{`a!=b or a! = b`, `a != b or a! = b`},
	{`a ∈ L and a ∉ L and a not in L`, `a in L and not a in L and not a in L`},
	{`a ≡ b mod 3`, `a = b (mod 3)`},
	{`a = A(mod 3)`, `a = A (mod 3)`},
	{`a \equiv b \pmod{x^2}`, `a = b (mod x^2)`},
	{`2(mod(7, 3)) = 2`, `2*mod(7, 3) = 2`},
	{`not a = b up to 5 or a = 1 and b = 1 implies a = 2 implies b = 2`, `not a = b up to 5 or a = 1 and b = 1 implies (a = 2 implies b = 2)`},
	{`a = 1 and for n in 1..3: n > 0 or n < 0`, `a = 1 and (for n in 1..3: n > 0 or n < 0)`},
	{`for all n >= 2 up to 9, k in 0..n where k > 1: t(n)k(n+1) > 0`, `for n >= 2 up to 9, k in 0..n where k > 1: t(n)*k*(n + 1) > 0`},
	{`for all n >= 2: x^ny = n^2n`, `for n >= 2: x^n*y = n^2*n`},
	{`for m, n in L: mn = 1`, `for m, n in L: m*n = 1`},
	{`sum(kx^k for k in 0..3 where k != 2)`, `sum(k*x^k for k in 0..3 where k != 2)`},
	{`[[ij for i in 1..j] for j in L for A in L]`, `[[i*j for i in 1..j] for j in L, A in L]`},
	{`solve([a + b = 1, a = b], [a, b]) = if(a > 0, 1, 0)`, `solve([a + b = 1, a = b], [a, b]) = if(a > 0, 1, 0)`},
	{`len("a#\"b") = len(“"c"\”)`, `len("a#\"b") = len(“\"c\"\”)`},

	// Displays in the styles of a paper.
	{`(y^6-x^6+6y^2x^3)A^3+(x^3-y^2+1)A+1=0.`, `(y^6 - x^6 + 6*y^2*x^3)*A^3 + (x^3 - y^2 + 1)*A + 1 = 0`},
	{`\frac{14}{13}+\frac{6}{13}\sqrt{17},\quad`, `14/13 + (6/13)*sqrt(17)`},
	{`\frac{(x+1)\Big{(}x-(x+2)\sqrt{R(x)}\Big{)}}{2(3x-1)(3x^2+1)},\\`, `((x + 1)*(x - (x + 2)*sqrt(R(x))))/(2*(3*x - 1)*(3*x^2 + 1))`},
	{`\widehat{Q}\Big{(}\frac{x}{1-y^2},y\Big{)}\cdot\frac{1}{1-y^2}`, `Qhat(x/(1 - y^2), y)*(1/(1 - y^2))`},
	{"\\begin{eqnarray}\n A&=&\\frac{y^2}\n {1-x}\\mathfrak{D}.\n \\label{a-df}\n \\end{eqnarray}", `A = (y^2/(1 - x))*𝔇`},
	{`A(x)\gg x^{10}W^{2}(1+W)^{3a-1}`, `A(x) >> x^10*W^2*(1 + W)^(3*a - 1)`},
	{`\frac{W^2x^3}{[1-x^3(1+W)^3][1-y^2]}`, `(W^2*x^3)/([1 - x^3*(1 + W)^3]*[1 - y^2])`},
	{`f_{0}=xf_{1}f_{0}+yf_{3}f_{0}+z,\\`, `f0 = x*f1*f0 + y*f3*f0 + z`},
	{`y^3\frac{\sigma_{2}^{2}-2\sigma_{1}\sigma_{3}}{\sigma_{3}}\\ &=&x`, `y^3*((σ2^2 - 2*σ1*σ3)/σ3) = x`},
	{`a\equiv 0\text{ (mod } 3)\text{ and }b\equiv 0\text{ (mod }x^{3a+6}).`, `a = 0 (mod 3) and b = 0 (mod x^(3*a + 6))`},
	{`\sigma_{1}=\frac{2+y^2}{y},\quad \sigma_{3}=\frac{1}{y}.`, `σ1 = (2 + y^2)/y and σ3 = 1/y`},
	{`\hat{q}(3a,2b-2)\cdot\binom{3a+1}{1}`, `qhat(3*a, 2*b - 2)*binomial(3*a + 1, 1)`},
}

func TestReadings(t *testing.T) {
	for _, c := range slices.Concat(readings, printed) {
		e, err := parseIn(c[0])
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
			continue
		}
		if got := Format(e); got != c[1] {
			t.Errorf("%s reads as %s, want %s", c[0], got, c[1])
		}
		if again, err := parseIn(c[1]); err != nil || shape(again) != shape(e) {
			t.Errorf("%s does not parse back to the tree of %s: %v", c[1], c[0], err)
		}
	}
}

type refusal struct{ text, at, says string }

func TestRefusals(t *testing.T) {
	checkRefusals(t, []refusal{
		{`1 + 1/2x`, `1/2x`, `ambiguous: write (1/2)*x or 1/(2x)`},
		{`1/xy`, `1/xy`, `(1/x)*y or 1/(xy)`},
		{`1/x(1-x)`, `1/x(1-x)`, `(1/x)*(1-x) or 1/(x(1-x))`},
		{`(1-x)^1/2`, `(1-x)^1/2`, `(1-x)^(1/2) or ((1-x)^1)/2`},
		{`x^-1/2`, `x^-1/2`, `x^(-1/2) or (x^-1)/2`},
		{`for n in L: x^2n = 1`, `x^2n`, `x^2*n or x^(2*n)`},
		{`x^{2}^{3}`, `^{3}`, `double superscript`},
		{`√2x`, `√2x`, `√(2)x or √(2x)`},
		{`√x²`, `√x²`, `ambiguous`},
		{`2\frac{1}{2}`, `2\frac`, `2 + 1/2 or 2*1/2`},
		{`A^2(x)`, `A^2`, `A(x)^2 or A^2*(x)`},
		{`A (x)`, `A (x)`, `A(x) or A*(x)`},
		{`diff(A, x)(1/2)`, `diff`, `ambiguous`},
		{`3!=6`, `!=`, `ambiguous`},
		{`5!!`, `5!!`, `double factorial`},
		{`1e5`, `1e5`, `scientific`},
		{`2.5E-3`, `2.5E`, `scientific`},
		{`x = 1,000`, `1,000`, `thousands`},
		{`x = 1,5`, `,5`, `decimal point`},
		{`x = 1, 2, 3`, `2`, `a list goes in square brackets`},
		{`2 3`, `3`, `two numbers`},
		{`\frac123`, `3`, `two numbers`},
		{`(1+x)2`, `2`, `*2 for a factor or ^2`},
		{`f_{1}2`, `2`, `operator is missing`},
		{`1 + x2`, `x2`, `write x^2`},
		{`x + w`, `w`, `w is not declared`},
		{`sqr(x)`, `sqr`, `did you mean sqrt`},
		{`sqrt x`, `sqrt`, `write sqrt(...)`},
		{`1 + xerf(x)`, `xerf`, `erf is not a known function`},
		{`\sec x`, `\sec`, `sec is not a known function`},
		{`1 + x + \cdots`, `\cdots`, `ellipsis`},
		{`a = x \\ b = y`, `b = y`, `break`},
		{`\foo`, `\foo`, `unknown LaTeX command \foo`},
		{`(x + 1 = x`, `(x`, `never closed`},
		{`(x]`, `]`, `does not match`},
		{`x)`, `)`, `closes no bracket`},
		{`(1, 2)`, `(1`, `square brackets`},
		{`[n for n in L] = [n]`, `n]`, `n is not declared`},
		{`len("abc)`, `"abc`, `never closed`},
	})
}

func checkRefusals(t *testing.T, refusals []refusal) {
	t.Helper()
	for _, c := range refusals {
		_, err := parseIn(c.text)
		var e *Error
		if !errors.As(err, &e) || !strings.Contains(err.Error(), c.says) || !strings.HasPrefix(e.Span.Source.Text[e.Span.Start:], c.at) {
			t.Errorf("%s: got %v, want %q at %q", c.text, err, c.says, c.at)
		}
	}
}

func TestParseExpr(t *testing.T) {
	for text, want := range map[string]string{
		`b^2 - 4ac`:                  `b^2 - 4*a*c`,
		`x1x2 + abc + α`:             `x1*x2 + a*b*c + α`,
		`xysqrt(2) + f(x+1)`:         `x*y*sqrt(2) + f*(x + 1)`,
		`sum(k for k in 1..n)`:       `sum(k for k in 1..n)`,
		`u = p up to 3`:              `u = p up to 3`,
		`phi`:                        `phi is not declared`,
		`foo(x)`:                     `foo is not declared`,
		`e + x + p + exp(x)`:         `exp(1) + x + p + exp(x)`,
		`ln(2)`:                      `log(2)`,
		`e^2 + f`:                    `e^2 + f`,
		`xe^-x`:                      `x*exp(-x)`,
		`2Ix + I^2 + O(x)`:           `2*I*x + I^2 + O(x)`,
		`Sum_{k=0..n} k`:             `sum(k for k in 0..n)`,
		`(\sum_{k=0}^n k) + k`:       `k is not declared`,
		`sum(x for x in 1..3) + x`:   `sum(x for x in 1..3) + x`,
		`sum(k for 0 <= k <= n)`:     `sum(k for k in 0..n)`,
		`RootOf(_Z^2 - x)`:           `RootOf(_Z^2 - x, _Z)`,
		`a(b+c) = ab + ac iff 1 = 1`: `a*(b + c) = a*b + a*c iff 1 = 1`,
		`a(n) ~ 4^n`:                 `the value of a function`,
		`n! ~ n^n`:                   `as in "for all n >= 0: ..."`,
		`F(10) = 55`:                 `the value of a function`,
		`i^2 = -1`:                   `write I for the number`,
		`1e5`:                        `scientific notation`,
		``:                           `found the end`,
	} {
		e, err := ParseExpr(t.Context(), text, testConfig(nil))
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && Format(e) != want {
			t.Errorf("%s: got %v, %v; want %s", text, e, err, want)
		}
	}
}

func TestNestingIsBounded(t *testing.T) {
	const n = 1200
	for _, text := range []string{
		strings.Repeat("(", n) + "1" + strings.Repeat(")", n),
		strings.Repeat("2^", n) + "2",
		strings.Repeat("-", n) + "2",
		strings.Repeat("√", n) + "2",
		strings.Repeat(`\sqrt`, n) + "2",
		strings.Repeat("not ", n) + "1 = 1",
		strings.Repeat("1 = 1 implies ", n) + "1 = 1",
		strings.Repeat("for n in 1..2: ", n) + "1 = 1",
		"roots(x)" + strings.Repeat("[1]", n),
	} {
		if _, err := ParseExpr(t.Context(), text, testConfig(nil)); !limit.IsUndecided(err) {
			t.Errorf("%.20s: got %v, want the limit", text, err)
		}
		if _, err := ParseExpr(limit.Nesting.With(t.Context(), 3*n), text, testConfig(nil)); err != nil {
			t.Errorf("%.20s with a higher limit: %v", text, err)
		}
	}
}

func TestLongFormulasAreFlat(t *testing.T) {
	e, err := ParseExpr(t.Context(), strings.Repeat("2xy + ", 5000)+"1", testConfig(nil))
	if err != nil || len(e.(*Sum).Operands) != 5001 {
		t.Fatal(err)
	}
}

func FuzzFormatParsesBack(f *testing.F) {
	for _, c := range slices.Concat(readings, printed) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		e, err := parseIn(text)
		if err != nil || strings.ContainsAny(text, "\n\r\u0085\u2028\u2029") {
			return
		}
		again, err := parseIn(Format(e))
		if !limit.IsUndecided(err) && (err != nil || shape(again) != shape(e)) {
			t.Fatalf("%q prints as %q, which does not parse back: %v", text, Format(e), err)
		}
		if LaTeX(e) == "" {
			t.Fatalf("%q has no LaTeX", text)
		}
	})
}

func BenchmarkLongFormula(b *testing.B) {
	text := strings.Repeat(`12xy^3 + \frac{1}{x_1} - `, 40000) + "1"
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := ParseExpr(b.Context(), text, testConfig(nil)); err != nil {
			b.Fatal(err)
		}
	}
}
