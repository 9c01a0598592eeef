package cogrowth

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/group"
	"github.com/gfverify/gfverify/internal/limit"
	"github.com/gfverify/gfverify/internal/system"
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
	return newton.Root(ctx, p, total, func(_ context.Context, n int) (*poly.Poly, error) {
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
	degree := 1.0
	for factor := range g.Orders() {
		p, err := shareEquation(ctx, g, factor, names)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(kinds, func(k kind) bool { return k.equation.Equal(p) }); i >= 0 {
			kinds[i].copies++
			continue
		}
		kinds, degree = append(kinds, kind{p, 1}), degree*float64(p.Degree(share))
		if err := limit.Degree.Check(ctx, degree, "the equation of this group"); err != nil {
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

// shareEquation is u = g(t/u) for one factor, as an irreducible polynomial: it is
// a birational image of the graph of g.
func shareEquation(ctx context.Context, g *group.Group, factor int, names []string) (*poly.Poly, error) {
	var letters []int
	for letter := range names {
		if g.Factor(letter) == factor {
			letters = append(letters, letter)
		}
	}
	u, order := poly.Var(share), g.Orders()[factor]
	if order == 0 { // g = 1/sqrt(1 - 4ab)
		return u.Pow(2).Sub(poly.Int(4).Mul(poly.Var(names[letters[0]])).Mul(poly.Var(names[letters[1]]))).Sub(poly.Int(1)), nil
	}
	// Unknown e counts the walks from element e that reach 1 only at their end.
	equations := make(system.System, order)
	for element := range equations {
		for _, letter := range letters {
			t := system.Term{Coeff: big.NewInt(1), Var: names[letter]}
			if next := g.Step(element, letter); next != 0 {
				t.Unknowns = []int{next}
			}
			equations[element] = append(equations[element], t)
		}
	}
	solution, err := equations.Solve(ctx)
	if err != nil {
		return nil, err
	}
	first, _ := solution.Frac() // the system is linear
	// g = 1/(1 - first) = den/(den - num)
	den, rest := first.Den(), first.Den().Sub(first.Num())
	degree := max(den.TotalDegree(), rest.TotalDegree()-1)
	_, p := homogeneous(rest, degree+1).Sub(homogeneous(den, degree)).Primitive()
	return p, nil
}

// homogeneous is u^degree p(t/u).
func homogeneous(p *poly.Poly, degree int) *poly.Poly {
	var terms []poly.Term
	for t := range p.Terms() {
		missing := degree
		for _, exponent := range t.Exps {
			missing -= exponent
		}
		terms = append(terms, poly.Term{Coeff: new(big.Rat).Set(t.Coeff), Exps: append(slices.Clone(t.Exps), missing)})
	}
	return poly.FromTerms(append(p.Vars(), share), terms)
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
