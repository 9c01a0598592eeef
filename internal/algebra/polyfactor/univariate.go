package polyfactor

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

const (
	// subsetCutoff is the most modular factors for which trying subsets beats a lattice.
	subsetCutoff = 10
	// firstPrime is small, so that factoring modulo it is quick.
	firstPrime = 11
)

// splitUnivariate returns the irreducible factors of a normal squarefree
// polynomial in one variable, which does not divide it.
func splitUnivariate(ctx context.Context, f *zpoly.Poly, subsetsUpTo int) []*zpoly.Poly {
	if f.Len() == 2 && f.Coeff(0).IsOne() && f.Coeff(1).Abs().IsOne() {
		return splitBinomial(ctx, f.Degree(0), f.Coeff(1).IsOne())
	}
	step := f.Grid().Step[0]
	if step == 1 {
		return splitByLifting(ctx, f, subsetsUpTo)
	}
	// The factors of g(x) split g(x^p), and each part is a smaller problem.
	p := 2
	for step%p != 0 {
		p++
	}
	var factors []*zpoly.Poly
	for _, g := range splitUnivariate(ctx, f.Deflate([]int{0}, []int{p}), subsetsUpTo) {
		factors = append(factors, splitByLifting(ctx, g.Inflate([]int{0}, []int{p}), subsetsUpTo)...)
	}
	return factors
}

// splitByLifting is splitUnivariate by way of the factors modulo a prime.
func splitByLifting(ctx context.Context, f *zpoly.Poly, subsetsUpTo int) []*zpoly.Poly {
	n := f.Degree(0)
	if n == 1 {
		return []*zpoly.Poly{f}
	}
	split, possible := choosePrime(ctx, f)
	if split == nil {
		return []*zpoly.Poly{f}
	}
	local := abort.Must(split.Factors(ctx))
	// A factor, scaled to the leading coefficient of f, has at most the Mahler
	// measure of f, and so coefficients of at most 2^n times the norm (Mignotte).
	certain := n + int(f.LogNorm()) + 3
	// A lattice needs no such bound, and usually gets by with far less if the degree is high.
	const spareBits = 100
	if len(local) <= subsetsUpTo && n < f.Bits()+2*spareBits {
		return newLifting(ctx, split.Field, f, local, certain).bySubsets(f, possible)
	}
	bits := f.Coeff(0).BitLen() + f.Bits()/8 + 2*len(local) + spareBits
	for k, l := newKnapsack(len(local)), newLifting(ctx, split.Field, f, local, bits); ; l.extend(2 * l.modulus.Value().BitLen()) {
		if factors := k.solve(l, f); factors != nil {
			return factors
		}
	}
}

// choosePrime tries a few primes that keep f squarefree and of the same degree,
// and returns the one with the fewest factors. The degree of a true factor is a
// sum of degrees modulo each; those are the bits of possible. If only 0 and the
// whole are left, f is irreducible and there is no prime.
func choosePrime(ctx context.Context, f *zpoly.Poly) (best *modular.DegreeSplit, possible *big.Int) {
	const longDegree = 100 // from here on a prime costs more than it tends to save
	n, fewest, tries := f.Degree(0), 0, 6
	if n >= longDegree {
		tries = 3
	}
	possible = big.NewInt(-1)
	for field := range modular.PrimesFrom(firstPrime) {
		abort.Poll(ctx)
		image := toModular(field, f)
		if len(image) <= n || !field.IsSquarefree(image) {
			continue
		}
		split := abort.Must(field.SplitByDegree(ctx, image))
		degrees, sums := split.Degrees(), big.NewInt(1)
		for _, d := range degrees {
			sums.Or(sums, new(big.Int).Lsh(sums, uint(d)))
		}
		possible.And(possible, sums)
		if int(new(big.Int).Rsh(possible, 1).TrailingZeroBits()) == n-1 {
			return nil, nil
		}
		if best == nil || len(degrees) < fewest {
			best, fewest = &split, len(degrees)
		}
		if tries--; tries == 0 || n >= longDegree && fewest <= 2*subsetCutoff+n/longDegree*5 {
			break
		}
	}
	return best, possible
}

// splitBinomial returns the factors of x^n - 1, or of x^n + 1 if plus is set.
// They are the cyclotomic polynomials, which are irreducible (Gauss), for the orders of its roots.
func splitBinomial(ctx context.Context, n int, plus bool) []*zpoly.Poly {
	var factors []*zpoly.Poly
	for order := 1; order <= 2*n; order++ {
		if 2*n%order == 0 && plus == (n%order != 0) {
			factors = append(factors, cyclotomic(ctx, order))
		}
	}
	return factors
}

func cyclotomic(ctx context.Context, order int) *zpoly.Poly {
	phi, rest := zpoly.Power(1, 0, 1).Sub(zpoly.One(1)), order
	for p := 2; rest > 1; p++ {
		// For one more prime factor p, substitute x^p; if p is new, that also has the old roots.
		for isNew := true; rest%p == 0; isNew, rest = false, rest/p {
			previous := phi
			if phi = phi.Inflate([]int{0}, []int{p}); isNew {
				phi, _ = zpoly.Div(ctx, phi, previous)
			}
		}
	}
	return phi
}
