package syntax

import (
	"errors"
	"strings"
	"testing"
)

// describe writes a formula as "variable unknown: body".
func describe(f *Formula) string {
	if f.System == nil {
		return f.Variable.Name + ": " + Format(f.Closed)
	}
	return f.Variable.Name + " " + f.System.Unknowns[0].Name + ": " + Format(f.System.Equations[0])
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
		``:                                `empty`,
		`A = 1 + x*exp(A)`:                `formula:1:11: exp is not algebraic`,
		`A = 1 + x*e^A`:                   `exp`,
		`Log[1-x]`:                        `Log is not algebraic`,
		`Sum_{k>=0} x^k`:                  `Sum is not algebraic`,
		`hypergeom([1/2], [2], 4x)`:       `hypergeom is not algebraic`,
		`1/(1-πx)`:                        `pi is not algebraic`,
		`A(x) = x + A(x^2)`:               `formula:1:12: A(x^2) makes this a functional equation`,
		`y(1-x) = 1`:                      `write y*(1-x)`,
		`z - F + z^3*F^3`:                 `add "= 0"`,
		`A = 1 + x*B^2`:                   `names A and B beside x`,
		`1/(1-x-x2)`:                      `write x^2`,
		`A = 1 + x*A2`:                    `write A^2`,
		`x^2 = 1`:                         `no unknown`,
		`u = 1 + v*u^2`:                   `which of u and v is the variable`,
		`y = 1 + x(y)^2`:                  `ambiguous`,
		`A = 1 + x = 2`:                   `exactly one "="`,
		`1/(1-1e3x)`:                      `scientific`,
		`sqr(1-x)`:                        `did you mean sqrt`,
		`sqrt 1-x`:                        `needs brackets`,
		`sqrt(x, 2)`:                      `one argument`,
		`E.g.f.: 1/(1-x)`:                 `exponential`,
		`B where B = 1 + xC, C = 1 + xB`:  `system`,
		`A = 1 + xB where B = A^2`:        `cannot hold the unknown`,
		`1, 1, 2, 5`:                      `found ","`,
		`1/(1-x) > 0`:                     `found ">"`,
		`A(x) = 1 + xA(x)^2, A(0) = 1`:    `found ","`,
		`1/sqrt(1-4x)sqrt(1-12x)`:         `ambiguous`,
		`A(x, y) = 1 + x*y*A(x, y)^2`:     `one variable`,
		`1/(1-xC) where C(y) = 1/(1 - y)`: `beside`,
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
		if err == nil && (formula.Closed == nil) == (formula.System == nil) || err == nil && describe(formula) == "" {
			t.Fatalf("%q is both or neither of a closed form and an equation", text)
		}
		_, err = ParseExpr(t.Context(), text, testConfig(nil))
		checkError(t, err)
	})
}
