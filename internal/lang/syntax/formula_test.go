package syntax

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// describe writes a formula as "variables unknown: body".
func describe(f *Formula) string {
	if f.Sequence != nil {
		return fmt.Sprint("from ", f.First, " ", definitionOf(f.Sequence))
	}
	head := f.Variable.Name
	for _, v := range f.Catalytic {
		head += "," + v.Name
	}
	if f.Exponential {
		head = "egf " + head
	}
	if f.System == nil {
		return head + ": " + Format(f.Closed)
	}
	return head + " " + f.System.Unknowns[0].Name + ": " + Format(f.System.Equations[0])
}

var formulas = [][2]string{
	{`1/sqrt(1-6x+17x^2)`, `x: 1/sqrt(1 - 6*x + 17*x^2)`},
	{`7`, `x: 7`},
	{`1/(1-u)`, `u: 1/(1 - u)`},
	{`1/[1-x{1+x}]`, `x: 1/(1 - x*(1 + x))`},
	{`A(x) = 1 + xA(x)^3`, `x A: A = 1 + x*A^3`},
	{`A[x] == 1 + x A[x]^2`, `x A: A = 1 + x*A^2`},
	{`A (x) = 1 + xA^2(x)`, `x A: A = 1 + x*A^2`},
	{`A(x)(1-x) = 1`, `x A: A*(1 - x) = 1`},
	{`xA(x) = x + A(x)^2(2x)`, `x A: x*A = x + A^2*(2*x)`},
	{`z^2*G^3 - z(2-z)G^2 = 1-z`, `z G: z^2*G^3 - z*(2 - z)*G^2 = 1 - z`},
	{`- x*A^2 + A - 1 = 0`, `x A: -x*A^2 + A - 1 = 0`},
	{`f = t(1+f)^2`, `t f: f = t*(1 + f)^2`},
	{`x(t) = 1 + t*x(t)^2`, `t x: x = 1 + t*x^2`},
	{`x(s) = 1 + s*x(s)^2`, `s x: x = 1 + s*x^2`},
	{`B(u) = 1 + uB^2`, `u B: B = 1 + u*B^2`},
	{`gf(x) = 1 + xgf(x)^2`, `x gf: gf = 1 + x*gf^2`},
	{`Cat = 1 + x*Cat^2`, `x Cat: Cat = 1 + x*Cat^2`},
	{`A000108(x) = 1 + x*A000108(x)^2`, `x A000108: A000108 = 1 + x*A000108^2`},
	{`2E-1 = 1 + xE^2`, `x E: 2*E - 1 = 1 + x*E^2`},
	{`y^2 = 4`, `x y: y^2 = 4`},
	{`y = 4xSqrt[1 - x]`, `x y: y = 4*x*sqrt(1 - x)`},
	{`G.f.: (1 - sqrt(1 - 4*x))/(2*x).`, `x: (1 - sqrt(1 - 4*x))/(2*x)`},
	{`G.f. A(x) satisfies: A(x) = 1 + x*A(x)^2. - _A. N. Other_, Jan 01 2020`, `x A: A = 1 + x*A^2`},
	{`O.g.f. satisfies A = 1 + x*A^2`, `x A: A = 1 + x*A^2`},
	{`G.f. = 1/(1-x)`, `x: 1/(1 - x)`},
	{`G.f. A(x) = 1/(1-x)`, `x A: A = 1/(1 - x)`},
	{`$$\mathfrak{T}(x) = 1 + x\cdot\left(\mathfrak{T}(x)\right)^{2}$$`, `x 𝔗: 𝔗 = 1 + x*𝔗^2`},
	{"v(x)=\\frac{x-\\sqrt{R(x)}}{2},\\\\\n\\text{where }R(x)=81x^8+1.", `x v: v = (x - sqrt(R(x)))/2`},
	{`1/(1-xC), where C = (1-s)/(2x) and s = sqrt(1-4x).`, `x: 1/(1 - x*C)`},
	{`C(x^2)D where C(x) = 1/(1-x), D = C^2`, `x: C(x^2)*D`},
	{`g/(3-2g) where g = 1+x*g^3 is the g.f. of A001764.`, `x: g/(3 - 2*g)`},
	{`g/(3-2g) where x*g^3 - g + 1 = 0`, `x: g/(3 - 2*g)`},
	{`g/(1-h) where g satisfies g^2 = 1 - 4x starting 1, -2 and h = xg`, `x: g/(1 - h)`},
	{`1/(1-g) where x = g - g^2`, `x: 1/(1 - g)`},
	{`A = 1 + xgA where g(x) satisfies: g(x) = 1 + xg(x)^2`, `x A: A = 1 + x*g*A`},
	{`Catalan(x) = 1 + x*Catalan(x)^2`, `x Catalan: Catalan = 1 + x*Catalan^2`},
	{`f[z_] := Series_Reversion(z - z^2):`, `z f: f = reversion(z - z^2)`},
	{`I = 1 + xI^2`, `x I: I = 1 + x*I^2`},

	{`A = 1 + x*exp(A)`, `x A: A = 1 + x*exp(A)`},
	{`A = xe^A`, `x A: A = x*exp(A)`},
	{`E.g.f.: E^x*BesselI[1, 2x]/x`, `egf x: exp(x)*besseli(1, 2*x)/x`},
	{`E.g.f. A(x) satisfies A'(x) = 1 + A(x)^2`, `egf x A: A' = 1 + A^2`},
	{`y'' + y = \sin x`, `x y: y'' + y = sin(x)`},
	{`hypergeom([1/2, 1], [2], 4x)`, `x: hypergeom([1/2, 1], [2], 4*x)`},
	{`hypergeom([1], [], x)`, `x: hypergeom([1], [], x)`},
	{`Sum_{n>=0} x^n/n!`, `x: sum(x^n/n! for n >= 0)`},
	{`sum(x^k/k for k >= 1)`, `x: sum(x^k/k for k >= 1)`},
	{`A(x) = x + A(x^2)`, `x A: A = x + A(x^2)`},
	{`A(x) = x + A(x^2 + x^3)`, `x A: A = x + A(x^2 + x^3)`},
	{`A = 1 + xA(xA)`, `x A: A = 1 + x*A(x*A)`},
	{`F(t,u) = 1 + t*u^2*F(t,u)^2 + t*u*(u*F(t,u) - F(t,1))/(u-1)`, `t,u F: F = 1 + t*u^2*F^2 + t*u*(u*F - F(t, 1))/(u - 1)`},
	{`F = 1 + tuF + t(F - F(t,0))/u`, `t,u F: F = 1 + t*u*F + t*(F - F(t, 0))/u`},
	{`F = 1 + t*u*F + t*subst(diff(F, u), u, 1)`, `t,u F: F = 1 + t*u*F + t*subst(diff(F, u), u, 1)`},
	{`Q(x,y,t) = 1 + t(Q - Q(0,y,t))/x + t(Q - Q(x,0,t))/y`, `t,x,y Q: Q = 1 + t*(Q - Q(0, y, t))/x + t*(Q - Q(x, 0, t))/y`},

	{`a(n) = binomial(2n,n)/(n+1)`, `from 0 a(n) = binomial(2*n, n)/(n + 1)`},
	{`a_n = Sum_{k=0..n} k^2 for n > 0`, `from 1 a(n) = sum(k^2 for k in 0..n)`},
	{`a(n) = [x^n] (1+x+x^2)^n`, `from 0 a(n) = coeff((1 + x + x^2)^n, x, n)`},
	{`a(n) = (r^n + I^n)/s, where r = (1 + s)/2 and s = sqrt(5).`, `from 0 a(n) = (r^n + I^n)/s`},
	{`a(n) = [x^n] g^n where g = 1 + xg^2`, `from 0 a(n) = coeff(g^n, x, n)`},
	{`a(n) = 2a(n-1), where a(1) = 1`, `from 1 a(n) from 1: a(n) = 2*a(n - 1) starting 1`},
	{`a(n) = n mod 3`, `from 0 a(n) = mod(n, 3)`},
	{`a(0) = 1; a(n) = 2^(n-1) for n >= 1.`, `from 0 a(0) = 1, a(n) = 2^(n - 1)`},
	{`a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1`, `from 0 a(n) from 0: a(n) = a(n - 1) + a(n - 2) starting 0, 1`},
	{`F_{n+2} = F_{n+1} + F_n for n >= 1, with F_1 = F_2 = 1`, `from 1 F(n) from 1: F(n + 2) = F(n + 1) + F(n) starting 1, 1`},
	{`(n+1)a(n) = (4n-2)a(n-1) with a(0) = 1`, `from 0 a(n) from 0: (n + 1)*a(n) = (4*n - 2)*a(n - 1) starting 1`},
}

func TestFormulas(t *testing.T) {
	for _, c := range formulas {
		f, err := ParseFormula(t.Context(), c[0], testConfig(nil))
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
		} else if got := describe(f); got != c[1] {
			t.Errorf("%s reads as %s, want %s", c[0], got, c[1])
		}
	}
}

func TestFormulaRefusals(t *testing.T) {
	for text, says := range map[string]string{
		``:                                   `empty`,
		`A = 1 + x*erf(A)`:                   `formula:1:11: erf is not a known function`,
		`a(n) = a(n-2), a(0) = 1, a(2) = 1`:  `a(1) is missing`,
		`a(n) = 2a(n-1) for n > 2, a(0) = 1`: `a(1) is missing`,
		`Sum_{n>=0} a(n)x^n = 1/(1-x)`:       `write coeff(a, n)`,
		`(3) a(n) = n`:                       `number of an equation`,
		`a(n) = r where r = n + 1`:           `n is not declared`,
		`1 + x + O(x^2)`:                     `must give every term`,
		`a(n) = b(n-1)`:                      `b is not declared`,
		`F = 1 + tuvF(t, 1)`:                 `cannot tell the variables of F`,
		`1/(1-2x) = A000012(x)/(1-x)`:        `another entry`,
		`A = 1 + xA(1 + A)`:                  `write A*(1 + A)`,
		`y(1-x) = 1`:                         `write y*(1-x)`,
		`z - F + z^3*F^3`:                    `add "= 0"`,
		`A = 1 + x*B^2`:                      `names A and B beside x`,
		`1/(1-x-x2)`:                         `write x^2`,
		`A = 1 + x*A2`:                       `write A^2`,
		`x^2 = 1`:                            `no unknown`,
		`u = 1 + v*u^2`:                      `which of u and v is the variable`,
		`y = 1 + x(y)^2`:                     `ambiguous`,
		`A = 1 + x = 2`:                      `exactly one "="`,
		`1/(1-1e3x)`:                         `scientific`,
		`sqr(1-x)`:                           `did you mean sqrt`,
		`sqrt 1-x`:                           `needs brackets`,
		`sqrt(x, 2)`:                         `one argument`,
		`B where B = 1 + xC, C = 1 + xB`:     `system`,
		`A = 1 + xB where B = A^2`:           `cannot hold the unknown`,
		`1, 1, 2, 5`:                         `found ","`,
		`1/(1-x) > 0`:                        `found ">"`,
		`A(x) = 1 + xA(x)^2, A(0) = 1`:       `found ","`,
		`1/sqrt(1-4x)sqrt(1-12x)`:            `ambiguous`,
		`A(x, y) = 1 + x*y*A(x, y)^2`:        `one variable`,
		`1/(1-xC) where C(y) = 1/(1 - y)`:    `beside`,
	} {
		if f, err := ParseFormula(t.Context(), text, testConfig(nil)); err == nil {
			t.Errorf("%s reads as %s", text, describe(f))
		} else if !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", text, err, says)
		}
	}
}

// checkError demands that an error can be shown.
func checkError(t *testing.T, err error) {
	var e *Error
	if errors.As(err, &e) && (!strings.Contains(e.Error(), ": ") || !strings.HasSuffix(e.Excerpt(), "^") || len(e.Span.Text()) > len(e.Span.Source.Text)) {
		t.Fatalf("malformed error %q", e)
	}
}

func FuzzFormula(f *testing.F) {
	for _, c := range formulas {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := ParseFormula(t.Context(), text, testConfig(nil))
		checkError(t, err)
		if err == nil && (formula.Closed == nil) == (formula.System == nil) && formula.Sequence == nil || err == nil && describe(formula) == "" {
			t.Fatalf("%q is both or neither of a closed form and an equation", text)
		}
		_, err = ParseExpr(t.Context(), text, testConfig(nil))
		checkError(t, err)
	})
}
