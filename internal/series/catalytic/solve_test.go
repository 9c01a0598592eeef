package catalytic

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func solve(t *testing.T, text string, start ...int64) (reader, *Solution, error) {
	t.Helper()
	r, equations := read(t.Context(), text)
	var parts []*poly.Poly
	for _, c := range start {
		parts = append(parts, poly.Int(c))
	}
	s, err := r.Solve(t.Context(), equations, [][]*poly.Poly{parts})
	return r, s, err
}

func listed(t *testing.T, s *newton.Series, n int) string {
	t.Helper()
	terms, err := s.Terms(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	texts := make([]string, n)
	for i, c := range terms {
		texts[i] = c.RatString()
	}
	return strings.Join(texts, " ")
}

func TestAlgebraicSolutions(t *testing.T) {
	for _, c := range []struct {
		name, system, of, terms string
		degree                  int
	}{
		{"Dyck paths", "F(t, u): F == 1 + t*u*F + t*delta(F, 0)", "F(t, 0)", "1 0 1 0 2 0 5", 2},
		{"meanders", "F(t, u): F == 1 + t*u*F + t*delta(F, 0)", "F(t, 1)", "1 1 2 3 6 10 20", 2},
		{"kernel form", "F(t, u): (u - t*(1 + u + u*u))*F == u - t*F(t, 0)", "F(t, 0)", "1 1 2 4 9 21 51", 2},
		{"maps", "F(t, u): F == 1 + t*u*u*F*F + t*u*delta(u*F, 1)", "F(t, 1)", "1 2 9 54 378 2916", 2},
		{"Tamari", "F(t, u): F == u + t*u*F*delta(F, 1)", "F(t, 1)", "1 1 3 13 68 399", 4},
		{"2-Tamari", "F(t, u): F == u + t*u*F*delta(F*delta(F, 1), 1)", "F(t, 1)", "1 1 6 58 703 9729", 9},
		{"3-Tamari", "F(t, u): F == u + t*u*F*delta(F*delta(F*delta(F, 1), 1), 1)", "F(t, 1)", "1 1 10 170 3685 91881", 16},
		{"constellations", "F(t, u): F == 1 + t*u*pow(F, 3) + t*u*(2*F + F(t, 1))*delta(F, 1) + t*u*delta(delta(F, 1), 1)", "F(t, 1)", "1 1 6 54 594", 3},
		{"two small roots", "F(t, u): F == 1 + t*(u + u*u)*F + t*delta(F + delta(F, 0), 0)", "F(t, 0)", "1 0 2 2 11 24 93", 4},
		{"three small roots", "F(t, u): F == 1 + t*(u + u*u + u*u*u)*F + t*delta(F + delta(F + delta(F, 0), 0), 0)", "F(t, 0)", "1 0 3 6 35 138", 8},
		{"a weight for u", "f(x, u) g(x, u): f == 1 + x*(f + g) + x*delta(f, 0); g == 2*u*(f - f(x, 0) + g) + u*f(x, 0)", "f(x, 0)", "1 1 2 6 22 90", 2},
		{"two-stack sortable", "F(t, u): F == 1/(1 - t*u) + t*u*delta(u*F, 1)*delta(F, 1)", "F(t, 1)", "1 1 2 6 22 91 408", 3},
		{"a known value put in", "F(t, u): F == 1 + t*u*u*F*F + t*(F - 1 - u*at(diff(F, u), u, 0))/u", "at(diff(F, u), u, 0)", "0 0 1 0 0 4 0 0 32", 3},
		{"a root at the point", "F(t, u): F == 1 + 2*t*u*F - t*u*delta(delta(F, 0), 0)", "at(diff(F, u), u, 0)", "0 2 0 -4", 2},
		{"triangulations", "F(x, u): u*u*F*F + (x + x*u*F(x, 0) - u - u*u)*F + u - x*F(x, 0) == 0", "F(x, 0)", "1 1 3 13 68 399", 4},
		{"two parameters", "F(t, u, a, b): F == 1 + t*a*u*F + t*b*F + t*delta(F, 0)", "F(t, 0, 1, 1)", "1 1 2 4 9 21", 2},
		{"maps by vertices", "F(t, u, y): F == y + t*u*u*F*F + t*u*delta(u*F, 1)", "F(t, 1, 1)", "1 2 9 54 378", 2},
		{"two sizes", "F(x, u, y): F == 1 + x*u*F + y*delta(F, 0)", "F(x, 0, x)", "1 0 1 0 2 0 5", 2},
		{"no divided difference", "F(t, u): F == 1 + t*u*F*F(t, 1)", "F(t, 1)", "1 1 2 5 14", 2},
		{"a square of a difference", "F(t, u): F == u + t*u*pow(delta(F, 0), 2) + t*u*u", "at(diff(F, u), u, 0)", "1 1 2 5 14", 2},
		{"two points", "F(t, u): F == 1 + t*u*F(t, 1) + t*u*F + t*delta(F, 0)", "F(t, 0)", "1 0 2 2", 2},
		{"a coefficient in t", "F(t, u): F == 1 + t*catalan(t)*u*F + t*delta(F, 0)", "F(t, 0)", "1 0 1 1 4 9", 4},
		{"a coefficient in u", "F(t, u): F == catalan(t*u) + t*u*delta(F, 1)", "F(t, 1)", "1 1 3 10", 2},
		{"an unknown without u", "F(t, u) G(t): F == 1 + t*u*F + t*(F - G)/u + t*(G - F(t, 0))/u; G == t*F(t, 0)", "G", "0 1 0 1 0 2", 2},
		{"a chain", "F(t, u) G(t, u): F == 1 + t*G; G == u*F*F + delta(F, 0)", "F(t, 0)", "1 0 1 0 4 0 24", 3},
		{"coupled leads", "F(t, u) G(t, u): F + G == 2 + 2*t*(u*F + delta(G, 0)); F - G == t*(F - G)", "G(t, 0)", "1 0 1 0 2 0 5", 2},
		{"an unknown that the kernel gives", "F(t, u) G(t): (u - t - t*u*u)*F == u - t*G", "G", "1 0 1 0 2 0 5", 2},
		{"two that it gives", "F(t, u) G(t) H(t): (u*u - t*(1 + u + u*u*u + pow(u, 4)))*F == u*u - t*G - t*u*H", "G", "1 0 2 2 11", 4},
		{"a divisor that vanishes elsewhere", "F(t, u): F == u + t*F*u*u/F + t*F(t, 0)", "F(t, 1)", "1 1 0", 1},
		{"by the first entry", "F(t, u): F == t + t*(F - u*F(t*u, 1))/(1 - u)", "F(t, 1)", "0 1 2 5 14 42", 2},
		{"a constant", "A(x): A == 1 + x*A*A*at(diff(A, x), x, 0)/2 + x*A(0)/2", "A", "1 1 1 3/2", 2},
		{"a rational solution", "F(t, u): F == u + t*u*delta(F, 1)", "F(t, 1)", "1 1 1 1", 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			r, s, err := solve(t, c.system)
			if err != nil || s.Unsolved != nil {
				t.Fatal(err, s)
			}
			value := abort.Must(s.Value(t.Context(), r.parse(c.of)))
			if got := listed(t, value, len(strings.Fields(c.terms))); got != c.terms {
				t.Errorf("terms %s, want %s", got, c.terms)
			}
			if got := abort.Must(value.MinPoly(t.Context(), "Z")).Degree("Z"); got != c.degree {
				t.Errorf("degree %d, want %d", got, c.degree)
			}
			_, body, _ := strings.Cut(c.system, ":")
			for equation := range strings.SplitSeq(body, ";") {
				if zero, err := abort.Must(s.Value(t.Context(), r.parse(equation))).IsZero(t.Context()); !zero || err != nil {
					t.Errorf("%s does not hold: %v", equation, err)
				}
			}
		})
	}
}

func TestSolutionsKnownTermByTerm(t *testing.T) {
	const kreweras = "Q(t, x, y): (x*y - t*(x + y + x*x*y*y))*Q == x*y - t*x*Q(t, x, 0) - t*y*Q(t, 0, y)"
	for _, c := range []struct {
		system, of, terms string
		start             []int64
	}{
		{kreweras, "Q(t, 0, 0)", "1 0 0 2 0 0 16 0 0 192", nil},
		{kreweras, "Q(t, 1, 1)", "1 1 3 7 17 47 125", nil},
		{"F(t, u, v): F == u*v + t*u*v*(F(t, 1, v) - F)/(1 - u) + t*u*v*(F(t, u, 1) - F(t, u, v))/(1 - v)", "F(t, 1, 1)", "1 2 6", nil},
		{"F(t, u, v): F == 1 + t*(u*F - v*F(t, v, v))/(u - v)", "F(t, 1, 1)", "1 1 1 1", nil},
		{"A(x): A == x + A(x*x)", "A", "0 1 1 0 1 0 0 0 1", []int64{0}},
		{"A(x): A == x + (A*A + A(x*x))/2", "A", "0 1 1 1 2 3 6 11 23", []int64{0}},
		{"A(x): A == 1 + x*(pow(A, 3) + 3*A*A(x*x) + 2*A(x*x*x))/6", "A", "1 1 1 2 4 8 17 39", nil},
		{"A(x): A == 1 + x*A(x*A)", "A", "1 1 1 2 5 16 59", nil},
		{"A(x): A == 1 + x*A(x/(1 - x))/(1 - x)", "A", "1 1 2 5 15 52 203", nil},
		{"A(x): A == x + x*A(A)", "A", "0 1 1 2 6 23 104", []int64{0}},
		{"A(x): A(A) == x + x*x", "A", "0 1 1/2 -1/4 1/4 -5/16", []int64{0, 1}},
		{"A(x): A == 1 + x*A(x/A)", "A", "1 1 1 0 -2", nil},
		{"A(x): diff(A, x) == 1 + A*A", "A", "0 1 0 1/3 0 2/15", []int64{0}},
		{"A(x): diff(diff(A, x), x) == A*diff(A, x)", "A", "1 1 1/2 1/3 5/24", []int64{1, 1}},
		{"A(x): A == 1 + x*A*A + 2*x*x*diff(A, x)", "A", "1 1 4 25 208", nil},
		{"F(t, q): F == 1 + t*F*F(t*q, q)", "F(t, 2)", "1 1 3 17 171", nil},
		{"F(t, u): F == 1 + t*u*F + t*diff(F, u)", "F(t, 0)", "1 0 1 0 3 0 15", nil},
	} {
		r, s, err := solve(t, c.system, c.start...)
		if err != nil {
			t.Errorf("%s: %v", c.system, err)
			continue
		}
		if got := listed(t, abort.Must(s.Value(t.Context(), r.parse(c.of))), len(strings.Fields(c.terms))); got != c.terms || s.Unsolved == nil {
			t.Errorf("%s: %s is %s (%v), want %s", c.system, c.of, got, s.Unsolved, c.terms)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		system, says string
		undecided    bool
		start        []int64
	}{
		{"F(t, u): F == 1 + t*F/u + t*F(t, 0)", "no power series", false, nil},
		{"F(t, u): F == 1 + t*u*F + t*delta(F, 0) + pow(t, 60)*F/u", "no power series", false, nil},
		{"F(t, u): F == 1 + t*u*F + t*delta(F, 0)", "starts as given", false, []int64{2}},
		{"F(t, u): F == 1/(2 - u) + t*delta(F, 1)", "polynomials in u", false, nil},
		{"F(t, u): F == t*u + F*F + t*delta(F, 0)", "2 power series", false, nil},
		{"F(t, u): F == 1 + t*u*F + t*delta(F, 0); F(t, 0) == 1", "no power series", false, nil},
		{"F(t, u): F == u + t*F(t, 0)/F(t, 0)*u*delta(F, 1)", "no power series", false, nil},
		{"F(t, u): F(t, 0) == 1", "", true, nil},
		{"A(x): A == x + A(x*x)", "term of degree 0 of A(x) open", false, nil},
		{"A(x): A == 1 + x + A(x*x)", "no power series", false, nil},
		{"A(x): x*diff(A, x) == 3*A + x*A*A", "term of degree 3", false, []int64{0}},
		{"A(x): x*diff(A, x) == 3*A + pow(x, 3) + x*A*A", "no power series", false, []int64{0}},
		{"A(x): A == x + A(x*x) + pow(x, 200)*diff(A, x)*A(1)", "", true, []int64{0}},
	} {
		_, s, err := solve(t, c.system, c.start...)
		if !strings.Contains(fmt.Sprint(err), c.says) || err == nil || limit.IsUndecided(err) != c.undecided {
			t.Errorf("%s: %v, %v; want %q, undecided %t", c.system, s, err, c.says, c.undecided)
		}
	}
}
