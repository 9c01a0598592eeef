package summation

import (
	"context"
	"maps"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
)

// branch returns the one power series Z that makes the polynomial 0.
func branch(equation string) *newton.Series {
	p, _ := term.AsPoly(parse(equation))
	return abort.Must(newton.Branches(context.Background(), p, "Z"))[0]
}

func function(name string) term.Function {
	equation, ok := map[string]string{"N": "1 + x*Z*(Z - 1 + y) - Z", "D": "(1 - x - y - x*y)*Z - 1", "P": "(1 - x - x*y)*Z - 1"}[name]
	if !ok {
		return fibonacci{}
	}
	return abort.Must(extract.Table(context.Background(), name, branch(equation), []string{"x", "y"}))
}

func TestCoefficients(t *testing.T) {
	for text, want := range map[string]map[string]int{
		"n >= 1, k >= 1: N(n,k) == C(n,k)*C(n,k-1)/n":                                                                    nil,
		"n >= 1, k >= 1, n >= k: N(n,k) == fact(n)*fact(n-1)/(fact(k)*fact(k-1)*fact(n-k)*fact(n-k+1))":                  nil,
		"n >= 1, k >= 0: (n+1)*N(n,k) == (2*n-1)*(N(n-1,k) + N(n-1,k-1)) - (n-2)*(N(n-2,k) - 2*N(n-2,k-1) + N(n-2,k-2))": {"n": 1, "k": 0},
		"n >= 2, k >= 0: (n+1)*N(n,k) == (2*n-1)*(N(n-1,k) + N(n-1,k-1)) - (n-2)*(N(n-2,k) - 2*N(n-2,k-1) + N(n-2,k-2))": nil,
		"n >= 1, k >= 0: D(n,k) == D(n-1,k) + D(n,k-1) + D(n-1,k-1)":                                                     nil,
		"n >= 0, k >= 0: D(n,k) == D(n-1,k) + D(n,k-1) + D(n-1,k-1)":                                                     {"n": 0, "k": 0},
		"n >= 0, k >= 0: D(n,k) == sum(j, 0, n, C(n,j)*C(k,j)*pow(2,j))":                                                 nil,
		"n >= 0, k >= 0: fact(n)*fact(k)*P(n+k,k) == fact(n+k)":                                                          nil,
		"n >= 0, k >= 0: P(n,k) == C(n,k) + ifzero(n-40, ifzero(k-30, 1, 0), 0)":                                         {"n": 40, "k": 30},
		"n >= 1, k >= 0: P(3*n,2*k) == P(3*n-1,2*k) + P(3*n-1,2*k-1)":                                                    nil,
		"n >= 0: N(n,2) == C(n,2)": nil,
		"n >= 0: coeff(pow(1+x+x*x, n), n) == sum(k, 0, n, C(n,2*k)*C(2*k,k))":                                 nil,
		"n >= 0: coeff(pow(x+1/x, 2*n), 0) == C(2*n,n)":                                                        nil,
		"n >= 0: coeff(pow(1+x, n)/pow(1-x, n+1), n) == sum(k, 0, n, C(n,k)*C(n+k,k))":                         nil,
		"n >= 0: coeff(pow(1+x, 2*n)/(1-x), n) == (pow(4,n) + C(2*n,n))/2":                                     nil,
		"n >= 0: coeff((n+x)*pow(2-x*x, n), 2) == -n*n*pow(2,n-1)":                                             nil,
		"n >= 0: coeff(pow(1+x+y*x*x, n), n) == sum(k, 0, n, C(n,2*k)*C(2*k,k)*pow(y,k))":                      nil,
		"n >= 1: coeff(pow(Catalan, n), n) == C(3*n,n)/3":                                                      nil,
		"n >= 0: coeff(pow(Catalan, n), n) == C(3*n,n)/3":                                                      {"n": 0},
		"n >= 0, k >= 1: coeff(pow(Catalan, k), n) == k*C(2*n+k,n)/(2*n+k)":                                    nil,
		"n >= 0, k >= 0: coeff(pow(1+x+x*x, n), k) == sum(j, 0, n, C(n,j)*C(j,k-j))":                           nil,
		"i >= 0, j >= 0, n >= 0: coeff(pow(1+x, i)*pow(1-x, j), n) == sum(k, 0, n, pow(-1,k)*C(j,k)*C(i,n-k))": nil,
	} {
		t.Run("", func(t *testing.T) {
			verdict, err := Decide(t.Context(), claimOf(text))
			if err != nil || !maps.Equal(verdict.Counterexample, point(want)) {
				t.Errorf("%s: got %v, %v", text, verdict.Counterexample, err)
			}
		})
	}
}
