package syntax

import (
	"strings"
	"testing"
)

func formatAll(items []Expr) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = Format(item)
	}
	return strings.Join(texts, ", ")
}

// definitionOf writes down a let, a series or a sequence as it was read.
func definitionOf(d *Decl) string {
	var parameters []Expr
	for _, parameter := range d.Params {
		parameters = append(parameters, &Name{Decl: parameter})
	}
	head := strings.TrimSuffix(d.Name+"("+formatAll(parameters)+")", "()")
	switch d.Kind {
	case Series:
		return head + map[bool]string{true: " functional"}[d.System.Functional] + ": " + formatAll(equationsOf(d.System))
	case Sequence:
		if d.Recurrence.From != nil {
			head += " from " + Format(d.Recurrence.From)
		}
		return head + ": " + Format(d.Recurrence.Equation) + " starting " + formatAll(d.Recurrence.Starting)
	}
	var clauses []string
	for _, c := range d.Cases {
		var args []Expr
		for i, fixed := range c.Fixed {
			if fixed == nil {
				fixed = &Name{Decl: c.Params[i]}
			}
			args = append(args, fixed)
		}
		clauses = append(clauses, d.Name+"("+formatAll(args)+") = "+Format(c.Body))
	}
	if d.Body != nil {
		clauses = append(clauses, head+" = "+Format(d.Body))
	}
	return strings.Join(clauses, ", ")
}

// lastOf loads a file, and writes down its claim if it has one, and otherwise its last definition.
func lastOf(t *testing.T, text string) string {
	files := map[string]string{"fib": "let f(0) = 0\nlet f(n) = 1", "free": "group G = Z2*Z3"}
	file, err := NewLoader(testConfig(files)).parseText(t.Context(), []byte(text))
	switch {
	case err != nil:
		return err.Error()
	case file.Claims == nil:
		return definitionOf(file.Decls[len(file.Decls)-1])
	}
	read := Format(file.Claims[0].Statement)
	for _, d := range file.Claims[0].Locals {
		read += "; " + definitionOf(d)
	}
	return read
}

func TestDeclarations(t *testing.T) {
	for _, c := range [][2]string{
		{"sequence a(n): (n+1)a(n) = a_{n-1} + a_0 starting 1, 1/2", "a(n): (n + 1)*a(n) = a(n - 1) + a(0) starting 1, 1/2"},
		{"var n\nsequence q(n) from 1: q_n = Sum_{k=1..n-1} q(k)q(n-k), starting 1.", "q(n) from 1: q(n) = sum(q(k)*q(n - k) for k in 1..n - 1) starting 1"},
		{"sequence a(n): na(n) = 1", "a(n): n*a(n) = 1 starting "},
		{"sequence a(n): a(n) = a(n-1) mod 3 starting 4", "a(n): a(n) = mod(a(n - 1), 3) starting 4"},

		{"var t, u\nseries F: F = 1 + u(F - F(t, 1))", "F(t, u) functional: F = 1 + u*(F - F(t, 1))"},
		{"var t, u\nseries F(u, t): F(u, t) = 1 + F(t, u)", "F(u, t) functional: F = 1 + F(t, u)"},
		{"var t, u, v\nseries C: C = 1 + uC\nseries F: F = C + tF(t, 0)", "F(t, u) functional: F = C + t*F(t, 0)"},
		{"var t, u\nseries F: F = 1 + t*subst(F, u, 1)", "F(t, u) functional: F = 1 + t*subst(F, u, 1)"},
		{"var x\nseries A: A = x + A(x^2)", "A(x) functional: A = x + A(x^2)"},
		{"var x\nseries A(x): A = x + A(x^2 + x^3)", "A(x) functional: A = x + A(x^2 + x^3)"},
		{"var x\nseries A: A'(x) = A''(x)(1-x) + A", "A(x): A' = A''*(1 - x) + A"},
		{"var x\nseries A: A (x + x^2) = x + (A - 1)(2x)", "A: A*(x + x^2) = x + (A - 1)*(2*x)"},

		{"let f(0) = 0\nlet f(1) = 1\nlet f(n) = f(n-1) + f_{n-2}", "f(0) = 0, f(1) = 1, f(n) = f(n - 1) + f(n - 2)"},
		{"let f(n) = nf(n-1)\nlet f(0) = 1", "f(0) = 1, f(n) = n*f(n - 1)"},
		{"var n\nlet f(0) = f(-1) = 1, f(n) = f(n-1).", "f(0) = 1, f(-1) = 1, f(n) = f(n - 1)"},
		{"let b(n, 0) = 1, b(0, k) = k", "b(n, 0) = 1, b(0, k) = k"},

		{"var x\nclaim c: g/(3-2g) = 1 where x*g^3 - g + 1 = 0", "g/(3 - 2*g) = 1; g: x*g^3 - g + 1 = 0"},
		{"var x\nclaim c: h = 1, where h = xg and g satisfies g^2 = 1 - x starting 1.", "h = 1; g: g^2 = 1 - x; h = x*g"},
		{"claim c: for n in 1..3 where n > 1: n < r where r = 4", "for n in 1..3 where n > 1: n < r; r = 4"},
		{"erratum c: printed r = 1 where r = 2 corrected r = 3 where r = 3", "r = 1; r = 2; r = 3"},

		// What a file declares wins.
		{"var e, x, p, I, O\nclaim c: exp = e^x + I + O(x) + \\exp(x)", "e*x*p = e^x + I + O*x + exp(x)"},
		{"var d, e, t, o, i, f\nclaim c: det(t) = oo iff", "d*e*t*t = o*o*i*f*f"},
		{"var t\nlet a(n) = n\nclaim c: for n in 1..2: tan(t) = 0", "for n in 1..2: tan(t) = 0"},
		{"let c(n) = n\nlet c4 = 1\nlet log(n) = n\nclaim c: c_4 = c_5 + log(1)", "c4 = c(5) + log(1)"},
		{"claim c: for all in [1], primes in [2], large >= 0: all = primes", "for all in [1], primes in [2], large >= 0: all = primes"},
		{"var \\phi, \\varphi\nclaim c: \\phi = \\varphi", "φ = ϕ"},
		{"var φ\nclaim c: \\varphi = φ", "φ = φ"},

		{"group G = Z2*Z3\nclaim c: ab = ba", "a*b = b*a"},
		{"include \"free\"\ninclude \"free\"\nclaim c: ab = ba", "a*b = b*a"},
		{"var ab, c\ngroup G = Z2*Z3\nclaim c: abc = 1", "ab*c = 1"},
		{"var b\ngroup G = <(1 2)>*Z2\ngroup H = Z2*Z2\nlet a(n) = n\nclaim c: a(2) = b", "a(2) = b"},
	} {
		if got := lastOf(t, c[0]); got != c[1] {
			t.Errorf("%q reads as %s, want %s", c[0], got, c[1])
		}
	}
}

func TestDeclarationsThatAreRefused(t *testing.T) {
	for text, says := range map[string]string{
		"sequence a(n, k): a(n, k) = 1":                            "one index",
		"sequence a(n): n = 1":                                     "does not hold the sequence a",
		"sequence a(n): a(n) = a(n-1), a(0) = 1":                   `as in "starting 0, 1"`,
		"sequence a(n): a(n) = a(n-1) starting a(1)":               "cannot depend",
		"sequence a(n): a(n) = a(n-1) starting n":                  "n is not declared",
		"var x\nseries A: A = 1 + xA(1 + x)":                       "write A*(1 + x) for a product",
		"var x\nseries A: A = x + A(x + x^2)":                      "write A*(x + x^2) for a product",
		"var x\nseries A(x): A = 1 + xA(A - 1)":                    "write A*(A - 1) for a product",
		"var x\nseries A: A = x + A (x^2)":                         "A(x^2) or A*(x^2)",
		"var t, u, v\nseries F: F = uv + F(t, 1)":                  "2 arguments here, but is a function of 3",
		"let f(n) = 1\nlet g = f(0)\nlet f(0) = 2":                 "before anything else uses it",
		"let f(n) = 1\nclaim c: f(0) = 1\nlet f(0) = 2":            "before anything else uses it",
		"include \"fib\"\nlet f(1) = 2":                            "must stand in that file",
		"let f(n) = 1\nlet f(k) = 2":                               "f is already declared",
		"let f(0) = 1\nlet f(0) = 2":                               "given twice",
		"let f(0) = 1\nlet f(n, k) = 2":                            "2 arguments here",
		"let f(n+1) = 1":                                           "sequence a(n)",
		"var x\nlet P(x) = x\nlet P(0) = 1":                        "P is already declared",
		"var x\nclaim c: x = 1 where x = 1":                        "one new name",
		"var n\nclaim c: for n in 1..2: n = r where r = n":         "cannot hold the index n",
		"claim c: r = 1 where r = 1\nclaim d: r = 1":               "r is not declared",
		"var e, x, p\nclaim c: exp(x) = 1":                         "write e*x*p for their product",
		"var \\phi\nclaim c: \\phi = \\varphi":                     "ϕ is not declared",
		"group G = Z2*Z3\ngroup H = <(1 2)>*Z2\nclaim c: ab = a*b": "a generator of both G and H",
	} {
		if got := lastOf(t, text); !strings.HasPrefix(got, "f:") || !strings.Contains(got, says) {
			t.Errorf("%q: got %s, want %q", text, got, says)
		}
	}
}

func TestAFunctionKeepsAllItsStatements(t *testing.T) {
	file, err := NewLoader(testConfig(nil)).parseText(t.Context(), []byte("let f(0) = 0, f(1) = 1\nlet g = 2\nlet f(n) = g"))
	if err != nil {
		t.Fatal(err)
	}
	if s := file.Decls[0].Statements(); len(s) != 2 || s[0].Text() != "let f(0) = 0, f(1) = 1" || s[1].Text() != "let f(n) = g" {
		t.Errorf("got %v", s)
	}
}
