package cogrowth

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// Free convolution. Let G count the loops of the whole group, g_i those of
// factor i alone, and H_i the loops that never leave the base through factor i.
// A loop is a loop of factor i with an H_i before and after each letter, so
// G = H_i g_i(w H_i) for letter weights w. With u_i = G/H_i and t = w G this is
//
//	u_i = g_i(t/u_i),  and  u_1 + ... + u_m = G + m - 1,
//
// the sum because each first return goes through exactly one factor.
//
// At t = 0 the equation of u_i has the simple root 1, and otherwise only 0 or -1.
// So at each stage the true sum is a simple root at the origin, larger than all
// the others, and that tells which irreducible factor of a resultant it solves.

// Symbols that no weight can be called.
const (
	share = "#u" // u_i
	total = "#s" // a sum of the u_i, and in the end the series
)

// convolve derives the series of all words, or of the reduced words.
func convolve(ctx context.Context, g *group.Group, weights []string, reduced bool) (*newton.Series, error) {
	change := plainWalks(weights)
	if reduced {
		var err error
		if change, err = nonBacktracking(ctx, g, weights); err != nil {
			return nil, err
		}
	}
	p, err := sumOfShares(ctx, g, change.names)
	if err != nil {
		return nil, err
	}
	if p, err = change.apply(ctx, p, len(g.Orders())); err != nil {
		return nil, err
	}
	if reduced {
		p, err = factorThrough(ctx, p, 1)
	} else {
		// The change of variables is birational, and adds only a power of G.
		p = poly.FromCoeffs(total, p.Coeffs(total)[p.Valuation(total):])
	}
	if err != nil {
		return nil, err
	}
	return newton.IrreducibleRoot(ctx, p, total, func(_ context.Context, n int) (*poly.Poly, error) {
		if n > 1 {
			return nil, errNotSimple
		}
		return poly.Int(1), nil
	})
}

var errNotSimple = errors.New("the free convolution has no simple root at the origin")

// A kind is a number of factors with the same equation, and so the same u_i.
type kind struct {
	equation *poly.Poly
	copies   int
}

// sumOfShares returns the minimal polynomial of the sum of the u_i, in total and
// in the variables t, which have the given names.
func sumOfShares(ctx context.Context, g *group.Group, names []string) (*poly.Poly, error) {
	var kinds []kind
	for factor := range g.Orders() {
		p, err := shareEquation(ctx, g, factor, names)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(kinds, func(k kind) bool { return k.equation.Equal(p) }); i >= 0 {
			kinds[i].copies++
			continue
		}
		kinds = append(kinds, kind{p, 1})
	}
	if len(g.Orders()) > 1 {
		if err := checkSize(ctx, kinds); err != nil {
			return nil, err
		}
	}
	sum, atOrigin := poly.Var(total), 0
	for i, k := range kinds {
		rest := poly.Var(total).Sub(poly.Int(int64(k.copies)).Mul(poly.Var(share)))
		shifted, err := sum.Frac().Subst(ctx, map[string]*poly.Frac{total: rest.Frac()})
		if err != nil {
			return nil, err
		}
		if sum, err = resultant.Resultant(ctx, shifted.Num(), k.equation, share); err != nil {
			return nil, err
		}
		if atOrigin += k.copies; i > 0 {
			if sum, err = factorThrough(ctx, sum, atOrigin); err != nil {
				return nil, err
			}
		}
	}
	return sum, nil
}

// checkSize estimates the resultant for these kinds. Its total degree is the
// product of theirs, and it is a polynomial in the monomials in t that they hold.
func checkSize(ctx context.Context, kinds []kind) error {
	degree, variables, monomials := 1.0, map[string]int{}, map[string]int{}
	for _, k := range kinds {
		degree *= float64(k.equation.Degree(share))
		for _, coeff := range k.equation.Coeffs(share) {
			for t := range coeff.Terms() {
				monomial := poly.FromTerms(coeff.Vars(), []poly.Term{{Coeff: big.NewRat(1, 1), Exps: t.Exps}})
				monomials[monomial.String()] = max(1, monomial.TotalDegree()) // 1 stands in for total
			}
		}
		for _, v := range k.equation.Vars() {
			variables[v] = 1
		}
	}
	if err := limit.Degree.Check(ctx, degree, "the equation of this group"); err != nil {
		return err
	}
	terms := min(products(variables, degree), products(monomials, degree))
	return limit.CheckBits(ctx, terms*(128+4*degree), "the equation of this group")
}

// products bounds, by the volume of a simplex, the number of products of total
// degree at most bound of things with the given degrees.
func products(degrees map[string]int, bound float64) float64 {
	sorted, volume := slices.Sorted(maps.Values(degrees)), 1.0
	for _, d := range sorted {
		bound += float64(d)
	}
	for i, d := range sorted {
		volume *= bound / float64(d*(i+1))
	}
	return volume
}

// factorThrough is the one irreducible factor of p that vanishes where total has
// the given value and every other variable is 0.
func factorThrough(ctx context.Context, p *poly.Poly, value int) (*poly.Poly, error) {
	factorization, err := poly.Factorize(ctx, p)
	if err != nil {
		return nil, err
	}
	origin := map[string]*poly.Poly{}
	for _, v := range p.Vars() {
		origin[v] = poly.Int(0)
	}
	origin[total] = poly.Int(int64(value))
	factors := slices.DeleteFunc(factorization.Factors, func(f poly.Factor) bool { return !f.Poly.Subst(origin).IsZero() })
	if len(factors) != 1 {
		return nil, fmt.Errorf("%w: %d factors vanish there", errNotSimple, len(factors))
	}
	return factors[0].Poly, nil
}
