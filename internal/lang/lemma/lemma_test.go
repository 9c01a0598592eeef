package lemma

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/checker"
)

const definitions = `var x, y, t, u
series C: C = 1 + x*C^2
series F: F = 1 + 2x*F
group G = <a, b | a^2, b^3>
series W(t, u): W = 1 + t*(u*W + (W - W(t, 0))/u)
sequence s(n): s(n) = 2*s(n-1) starting 1
let closed = (1 - sqrt(1 - 4x))/(2x)
series D(x, y): D = 1 + x*y*D + x*(D - subst(D, y, 0))/y
series K(x, y), E(x): (y - x - x*y^2)*K = y - x*E
let square(p) = p^2
`

func TestAClaimIsCoveredOnlyIfEachPartIs(t *testing.T) {
	const all, some, none = "every part", "a part", "nothing"
	for statement, want := range map[string]string{
		"square(x + 1) = x^2 + 2x + 1":                         all,
		"(x + 1)^2 - x^2 - 2x = 1":                             all,
		"[(x + 1)^2, x*x] = [x^2 + 2x + 1, x^2]":               all,
		"proportional(2x + 2, x + 1)":                          all,
		"C = closed and (x - 1)*(x + 1) = x^2 - 1":             all,
		"resultant(x^2 + y^2 - 1, x*y - 1, x) = y^4 - y^2 + 1": all,
		"factor(x^2 - 1) = (x - 1)*(x + 1)":                    all,
		"C = closed and coeff(C, 3) = 5":                       some,
		"C = closed and (x = x or x = y)":                      some,
		"C = closed and x = x":                                 some,
		"C = closed and for n in 1..3: n > 0":                  some,
		"C = closed = closed":                                  some,
		"D(x, 0) = closed(x^2)":                                some,
		"(1 - 2x^2*E)^2 = 1 - 4x^2":                            some,
		"C = closed != 0":                                      some,
		"[(x + 1)^2, y] = [x^2 + 2x + 1, y]":                   some,
		"gcd(x^2 - 1, x + 1)^2 = x^2 + 2x + 1":                 some,
		"coeff(C, 2)*C = 2*closed":                             some,
		"F*(1 - 2x)*x = x":                                     some,
		"sum(x^k for k in 0..2)*(1 - x) = 1 - x^3":             some,
		"resultant(x^2 - y, x - gcd(y^2, y), x) = y^2 - y":     some,
		"W(t, 0) = closed(t^2)":                                some,
		"s(3)*(x + 1) = 8x + 8":                                some,
		"for all n >= 0: s(n) = 2^n":                           all,
		"exp(x)*C = exp(x)*closed":                             some,
		"for all n >= 5: s(n) > n^2":                           all,
		"for all n > 0: binomial(2n, n) >= 4^n/(2n + 1)":       all,
		"for all n >= 1: sum(1/k^2 for k in 1..n) <= 2 - 1/n":  all,
		"for all n >= 1: 2^n + (-1)^n > 0":                     none,
		"sqrt(2) = 1.414...":                                   some,
		"C(1/5) = (5 - sqrt(5))/2":                             some,
		"x^2 + 1 = 1 + x^2":                                    none,
		"C = 1 + x*C^2":                                        none,
		"minpoly(sqrt(2), x) = x^2 - 2":                        none,
		"count(G, 5) = 5":                                      none,
		"C = 1 + x + O(x^2)":                                   none,
		"C = closed up to 5":                                   none,
		"for all n >= 1: coeff(F, n) = 2*coeff(F, n - 1)":      some,
	} {
		r, support := supportOf(t, "claim c: "+statement)
		got := all
		if len(support.Lemmas) == 0 {
			got = none
		} else if len(support.Gaps) > 0 {
			got = some
		}
		if got != want || r.Verdict.ExitCode() != 0 || slices.ContainsFunc(support.Lemmas, certificate.Lemma.IsEmpty) {
			t.Errorf("%s is %s, and %s is covered; want %s; gaps: %q", statement, r.Verdict, got, want, support.Gaps)
		}
	}
}

func TestAnInductionIsFoundWhereOneOfItsKindsApplies(t *testing.T) {
	const sequences = `series M: M = 1 + x*M + x^2*M^2
let m(n) = coeff(M, n)
let delannoy(n) = coeff(1/sqrt(1 - 6x + x^2), n)
let f(n) = coeff(x/(1 - x - x^2), n)
`
	for statement, want := range map[string]bool{
		"for all n >= 5: coeff(F, n) > n^2":                                  true,
		"for all n >= 3: coeff(F, n) > 1/n":                                  true,
		"for all n >= 0: m(n) <= coeff(C, n + 1)":                            true,
		"for all n >= 1: m(n)^2 <= m(n-1)*m(n+1)":                            true,
		"for all n >= 1: delannoy(n)^2 <= delannoy(n-1)*delannoy(n+1)":       true,
		"for all n >= 1: m(n+1)/m(n) < 3":                                    true,
		"1/(1 - 3x) >> M":                                                    true,
		"for all n >= 0: f(2n) = f(n)*(2f(n+1) - f(n))":                      true,
		"for all n >= 2: (n+2)*m(n) = (2n+1)*m(n-1) + 3(n-1)*m(n-2)":         false, // it is the definition
		"for all n >= 0: coeff(C^2, n) = coeff(C, n + 1)":                    false, // the two are defined alike
		"for all n >= 1: binomial(2n, n) >= 4^n/(2*sqrt(n))":                 false,
		"for all n >= 0: coeff(1/(1 - x*y), x, n)*y = y^(n+1)":               false,
		"for all n >= 1: (n-200)*(m(n) + binomial(0, n-200)) = (n-200)*m(n)": false,
	} {
		r, support := supportOf(t, sequences+"claim c: "+statement)
		found := slices.ContainsFunc(support.Lemmas, func(l certificate.Lemma) bool {
			_, ok := l.Other.(*certificate.Induction)
			return ok
		})
		if r.Verdict != checker.Proved || found != want || len(support.Gaps) == 0 {
			t.Errorf("%s is %s; induction: %v; gaps: %q", statement, r.Verdict, found, support.Gaps)
		}
	}
}

func supportOf(t *testing.T, claims string) (*checker.Result, certificate.Support) {
	t.Helper()
	files, err := checker.FromFS(fstest.MapFS{"t.claims": {Data: []byte(definitions + claims)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workspace := checker.NewWorkspace()
	r := workspace.CheckFiles(t.Context(), files, nil)[0]
	return r, Of(t.Context(), workspace, r)
}
