package poly_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/poly"
)

var x, y, z, t, u = poly.Var("x"), poly.Var("y"), poly.Var("z"), poly.Var("t"), poly.Var("u")

var names = []string{"x", "y", "z", "t", "u", "v"}

func n(k int64) *poly.Poly { return poly.Int(k) }

func sum(terms ...*poly.Poly) *poly.Poly { return poly.Sum(terms...) }

func mul(factors ...*poly.Poly) *poly.Poly {
	product := n(1)
	for _, f := range factors {
		product = product.Mul(f)
	}
	return product
}

// linear returns c[0] + c[1]*x + c[2]*y + ...
func linear(c ...int64) *poly.Poly {
	p := n(c[0])
	for i, k := range c[1:] {
		p = p.Add(n(k).Mul(poly.Var(names[i])))
	}
	return p
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A source makes seeded random polynomials.
type source struct{ *rand.Rand }

func seeded(seed uint64) source { return source{rand.New(rand.NewPCG(seed, 0))} }

func (s source) pick(choices ...int) int { return choices[s.IntN(len(choices))] }

// integer returns a nonzero integer of at most so many bits.
func (s source) integer(bits int) *big.Int {
	c := new(big.Int)
	for c.Sign() == 0 {
		for i := range bits {
			c.SetBit(c, i, s.UintN(2))
		}
	}
	if s.IntN(2) == 0 {
		c.Neg(c)
	}
	return c
}

// A shape bounds a random polynomial.
type shape struct {
	vars                []string
	terms, degree, bits int
	rational            bool
}

func (s source) poly(sh shape) *poly.Poly {
	terms := make([]poly.Term, sh.terms)
	for i := range terms {
		terms[i].Coeff = new(big.Rat).SetInt(s.integer(sh.bits))
		if sh.rational {
			terms[i].Coeff.Quo(terms[i].Coeff, big.NewRat(1+s.Int64N(12), 1))
		}
		for range sh.vars {
			terms[i].Exps = append(terms[i].Exps, s.IntN(sh.degree+1))
		}
	}
	return poly.FromTerms(sh.vars, terms)
}

// small returns a polynomial, perhaps 0 or constant, in some of the first few variables.
func (s source) small(vars int) *poly.Poly {
	sh := shape{terms: s.IntN(6), degree: s.pick(1, 2, 3, 5), bits: s.pick(1, 2, 4, 4, 62, 64, 130), rational: s.IntN(4) == 0}
	for _, name := range names[:vars] {
		if s.IntN(5) > 0 {
			sh.vars = append(sh.vars, name)
		}
	}
	return s.poly(sh)
}

func (s source) nonzero(vars int) *poly.Poly {
	for {
		if p := s.small(vars); !p.IsZero() {
			return p
		}
	}
}

func expand(f poly.Factorization) *poly.Poly {
	p := poly.Const(f.Unit)
	for _, factor := range f.Factors {
		p = p.Mul(factor.Poly.Pow(factor.Power))
	}
	return p
}

// swinnertonDyer returns the minimal polynomial of the sum of the square roots of the primes.
func swinnertonDyer(primes ...int64) *poly.Poly {
	p := x
	for _, prime := range primes {
		shifted := p.Subst(map[string]*poly.Poly{"x": x.Add(y)})
		_, rem, _ := shifted.PseudoDiv(y.Pow(2).Sub(n(prime)), "y")
		p = rem.Coeff("y", 0).Pow(2).Sub(rem.Coeff("y", 1).Pow(2).Mul(n(prime)))
	}
	return p
}

func wantEqual(tb testing.TB, what string, got, want *poly.Poly) {
	tb.Helper()
	if !got.Equal(want) {
		tb.Fatalf("%s:\n got %.2000s\nwant %.2000s", what, got, want)
	}
}
