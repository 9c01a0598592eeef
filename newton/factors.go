package newton

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/poly"
)

// specializeCutoff is the total degree above which a polynomial is tested for
// irreducibility before it is factored: A = 1 + x*A^2 + x^5000 is too large to factor.
const specializeCutoff = 200

// factorsWith returns the distinct irreducible factors of the nonzero p that hold one of vars.
func factorsWith(ctx context.Context, p *poly.Poly, vars ...string) ([]*poly.Poly, error) {
	at := slices.IndexFunc(vars, p.Has)
	if at < 0 {
		return nil, nil
	}
	if p.TotalDegree() > specializeCutoff {
		content, part, err := splitContent(ctx, p, vars[at])
		if err != nil {
			return nil, err
		}
		if irreducibleSomewhere(ctx, part, vars[at]) {
			factors, err := factorsWith(ctx, content, vars...)
			return append(factors, part), err
		}
	}
	factorization, err := poly.Factorize(ctx, p)
	var factors []*poly.Poly
	for _, f := range factorization.Factors {
		if slices.ContainsFunc(vars, f.Poly.Has) {
			factors = append(factors, f.Poly)
		}
	}
	return factors, err
}

// splitContent writes p, up to a constant, as the gcd of its coefficients in v times the rest.
func splitContent(ctx context.Context, p *poly.Poly, v string) (content, part *poly.Poly, err error) {
	if content, err = polycoeff.FactorWithout(ctx, p, v); err != nil {
		return nil, nil, err
	}
	if part, _, err = poly.CheckedDiv(ctx, p, content); err != nil {
		return nil, nil, err
	}
	_, part = part.Primitive()
	return content, part, nil
}

// irreducibleSomewhere reports whether p keeps its degree in v and is
// irreducible at one of a few points. Any factors that hold v would show there.
func irreducibleSomewhere(ctx context.Context, p *poly.Poly, v string) bool {
	for first := int64(1); first <= 3; first++ {
		point := map[string]*poly.Frac{}
		for i, other := range without(p.Vars(), v) {
			point[other] = poly.Int(first + int64(i)).Frac()
		}
		image, err := p.Frac().Subst(ctx, point)
		if err != nil || image.Num().Degree(v) != p.Degree(v) {
			continue
		}
		if f, err := poly.Factorize(ctx, image.Num()); err == nil && len(f.Factors) == 1 && f.Factors[0].Power == 1 {
			return true
		}
	}
	return false
}
