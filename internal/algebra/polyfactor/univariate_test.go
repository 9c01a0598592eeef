package polyfactor

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
)

// eisenstein returns a primitive polynomial that is irreducible by the criterion
// at 2. Its coefficients differ widely in size, and it may be even.
func eisenstein(random *rand.Rand) *zpoly.Poly {
	degree, step, bits := 1+random.IntN(6), 1+random.IntN(2), []int{3, 3, 90}[random.IntN(3)]
	draw := func() integer.Int { return integer.New(random.Int64N(9) - 4).Lsh(1 + random.IntN(bits)) }
	b := zpoly.NewBuilder(1, degree*step, 0)
	b.Add(draw().Add(integer.One()), []int{degree * step})
	for e := 1; e < degree; e++ {
		b.Add(draw(), []int{e * step})
	}
	b.Add(draw().Add(integer.One()).Lsh(1), []int{0})
	return normal(b.Poly())
}

// products calls try with products of distinct irreducible polynomials, and those in order.
func products(t *testing.T, try func(f *zpoly.Poly, factors []*zpoly.Poly)) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		factors := make([]*zpoly.Poly, 1+random.IntN(4))
		for i := range factors {
			factors[i] = eisenstein(random)
		}
		slices.SortFunc(factors, zpoly.Compare)
		factors = slices.CompactFunc(factors, (*zpoly.Poly).Equal)
		try(product(factors, func(a, b *zpoly.Poly) *zpoly.Poly { return zpoly.Mul(t.Context(), a, b) }), factors)
	}
}

func TestSubsetsAndLatticeFindTheFactors(t *testing.T) {
	products(t, func(f *zpoly.Poly, want []*zpoly.Poly) {
		for _, cutoff := range []int{0, 20} {
			got := splitUnivariate(t.Context(), f, cutoff)
			if slices.SortFunc(got, zpoly.Compare); !slices.EqualFunc(got, want, (*zpoly.Poly).Equal) {
				t.Fatalf("cutoff %d: got %v, want %v", cutoff, got, want)
			}
		}
	})
}

func TestLogDerivativesAreWithinTheirBounds(t *testing.T) {
	products(t, func(f *zpoly.Poly, factors []*zpoly.Poly) {
		bounds := logDerivativeBits(t.Context(), f)
		for _, g := range append(factors, f) {
			rest, _ := zpoly.Div(t.Context(), f, g)
			for c, exps := range zpoly.Mul(t.Context(), rest, g.Diff(0)).All() {
				if c.BitLen() > bounds[exps[0]] {
					t.Fatalf("coefficient %d for %v in %v is over %d bits", exps[0], g, f, bounds[exps[0]])
				}
			}
		}
	})
}
