package resultant

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Elementary returns the elementary symmetric functions sigma_1, ..., sigma_n of
// the roots of p, a polynomial of degree n >= 1 in v.
func Elementary(p *poly.Poly, v string) ([]*poly.Frac, error) {
	n := p.Degree(v)
	if n < 1 {
		return nil, fmt.Errorf("the polynomial does not depend on %s, so it has no roots to take symmetric functions of", v)
	}
	ctx := context.Background()
	if err := limit.Terms.Check(ctx, float64(n), "the degree in "+v); err != nil {
		return nil, err
	}
	c := p.Coeffs(v)
	sigmas := make([]*poly.Frac, n)
	for k := 1; k <= n; k++ {
		var err error
		if sigmas[k-1], err = poly.NewFrac(ctx, signed(c[n-k], k), c[n]); err != nil {
			return nil, err
		}
	}
	return sigmas, nil
}

// Symmetric rewrites f, a symmetric function of the variables roots, in their
// elementary symmetric functions, which are named sigmas. Other variables of f
// are parameters. It is an error if f is not symmetric.
func Symmetric(ctx context.Context, f *poly.Frac, roots, sigmas []string) (*poly.Frac, error) {
	if len(roots) != len(sigmas) {
		return nil, fmt.Errorf("%d roots need %[1]d names for their symmetric functions, not %d", len(roots), len(sigmas))
	}
	names := slices.Concat(roots, sigmas)
	for i, name := range names {
		if slices.Contains(names[:i], name) || i >= len(roots) && slices.Contains(f.Vars(), name) {
			return nil, fmt.Errorf("the name %s is used twice: the roots and their symmetric functions need names of their own", name)
		}
	}
	// In lowest terms both parts of a symmetric f are symmetric: were they to change
	// sign under a swap, the difference of the two roots would divide both.
	for i := 1; i < len(roots); i++ {
		swap := map[string]string{roots[i-1]: roots[i], roots[i]: roots[i-1]}
		if !f.Num().Rename(swap).Equal(f.Num()) || !f.Den().Rename(swap).Equal(f.Den()) {
			return nil, fmt.Errorf("the function is not symmetric: it changes when %s and %s are swapped", roots[i-1], roots[i])
		}
	}
	r := newRing(ctx)
	num, den := r.inElementary(f.Num(), roots, sigmas), r.inElementary(f.Den(), roots, sigmas)
	if r.err != nil {
		return nil, r.err
	}
	return poly.NewFrac(ctx, num, den)
}

// inElementary works by induction. With the last root zero, p is a polynomial g
// in the first n-1 sigmas. Then p - g vanishes whenever a root does, so it is
// sigma_n times a symmetric polynomial of lower degree.
func (r *ring) inElementary(p *poly.Poly, roots, sigmas []string) *poly.Poly {
	n := len(roots)
	if n == 0 || !p.Has(roots[0]) {
		return p
	}
	var parts []*poly.Poly
	for power := 0; !p.IsZero() && r.err == nil; {
		k, product := p.Valuation(roots[0]), one
		for _, root := range roots {
			product = r.mul(product, r.pow(poly.Var(root), k))
		}
		p, power = r.div(p, product), power+k
		g := r.inElementary(p.Coeff(roots[n-1], 0), roots[:n-1], sigmas)
		parts = append(parts, r.mul(g, r.pow(poly.Var(sigmas[n-1]), power)))
		p = p.Sub(r.inRoots(g, roots, sigmas))
	}
	return poly.Sum(parts...)
}

// inRoots replaces each sigma in g by its definition.
func (r *ring) inRoots(g *poly.Poly, roots, sigmas []string) *poly.Poly {
	needed := 0
	for k, sigma := range sigmas {
		if g.Has(sigma) {
			needed = k + 1
		}
	}
	generating := coeffs{one}
	for _, root := range roots {
		generating = r.product(generating, coeffs{one, poly.Var(root)}).below(needed + 1)
	}
	definitions := map[string]*poly.Frac{}
	for k, sigma := range sigmas[:needed] {
		definitions[sigma] = generating.at(k + 1).Frac()
	}
	expanded, err := g.Frac().Subst(r.ctx, definitions)
	if err != nil {
		return r.keep(nil, err)
	}
	p, _ := expanded.Poly()
	return p
}
