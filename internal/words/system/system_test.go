package system

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

func term(coeff int64, variable string, unknowns ...int) Term {
	return Term{big.NewInt(coeff), variable, unknowns}
}

// iterate is the naive model: it applies the equations until the terms below degree n settle.
func iterate(s System, n int) *poly.Poly {
	values := make([]*poly.Poly, len(s))
	for u := range values {
		values[u] = poly.Int(0)
	}
	for changed := true; changed; {
		changed = false
		for u, terms := range s {
			sum := poly.Int(0)
			for _, t := range terms {
				product := monomial(t.Coeff, t.Var)
				for _, v := range t.Unknowns {
					product = product.MulTrunc(values[v], n)
				}
				sum = sum.Add(product)
			}
			values[u], changed = sum, changed || !sum.Equal(values[u])
		}
	}
	return values[0]
}

func randomSystem(random *rand.Rand, variables []string) System {
	s := make(System, 1+random.IntN(4))
	for u := range s {
		for i := range 2 + random.IntN(2) {
			t := term([]int64{1, 1, -1, 2}[random.IntN(4)], variables[random.IntN(len(variables))])
			for range min(i, 1+random.IntN(2)) {
				t.Unknowns = append(t.Unknowns, random.IntN(len(s)))
			}
			if random.IntN(3) == 0 && (len(t.Unknowns) == 2 || len(t.Unknowns) == 1 && t.Unknowns[0] > u) {
				t.Var = ""
			}
			s[u] = append(s[u], t)
		}
	}
	return s
}

func TestRandomSystemsAgainstIteration(t *testing.T) {
	random, undecided := rand.New(rand.NewPCG(11, 12)), 0
	const trials, n = 200, 9
	for trial := range trials {
		s := randomSystem(random, []string{"x", "y"}[:1+trial%2])
		series, err := s.Solve(t.Context())
		if limit.IsUndecided(err) {
			undecided++
			continue
		}
		if err != nil {
			t.Fatalf("%v: %v", s, err)
		}
		if got, err := series.Expand(t.Context(), n); err != nil || !got.Equal(iterate(s, n)) {
			t.Fatalf("%v: got %s (%v), want %s", s, got, err, iterate(s, n))
		}
	}
	if undecided > trials/20 {
		t.Errorf("%d of %d systems were undecided", undecided, trials)
	}
}

func TestEqualUnknownsCancel(t *testing.T) {
	s := System{
		{term(1, "", 1), term(-1, "", 2), term(1, "y", 4)},
		{term(1, "x"), term(1, "", 1, 1)},
		{term(1, "x"), term(1, "", 2, 3)},
		{term(1, "x"), term(1, "", 2, 2)},
		{term(1, "x", 4, 1)},
	}
	if got, err := s.simplified(t.Context()); err != nil || len(got) != 1 || len(got[0]) != 0 {
		t.Errorf("got %v, %v; want the equation 0", got, err)
	}
}
