package newton

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Root returns a power series that the caller knows to be a root of p in
// unknown. It calls approx only for the first few terms, which tell it from the
// other roots. If p is reducible, the factor that vanishes there is found.
func Root(ctx context.Context, p *poly.Poly, unknown string, approx Expansion) (*Series, error) {
	if !p.Has(unknown) {
		return nil, errWithout(unknown)
	}
	factors, err := factorsWith(ctx, p.Rename(map[string]string{unknown: rootSymbol}), rootSymbol)
	if err != nil {
		return nil, err
	}
	squarefree := poly.Int(1)
	for _, f := range factors {
		squarefree = squarefree.Mul(f)
	}
	root, err := simpleRoot(ctx, squarefree, approx)
	if err != nil {
		return nil, err
	}
	minimal := squarefree
	if len(factors) > 1 {
		// The zero test needs the minimal polynomial, but Newton's method does not:
		// it gives as many terms as it takes to rule out the other factors.
		if minimal, err = tower(nil).vanishingPart(ctx, squarefree, quotient{num: root.Expand}); err != nil {
			return nil, err
		}
	}
	return IrreducibleRoot(ctx, minimal, rootSymbol, root.Expand)
}

// IrreducibleRoot is [Root] without the cost of factoring, for a caller who has
// proved p irreducible. If it is not, answers about the result may be wrong.
func IrreducibleRoot(ctx context.Context, p *poly.Poly, unknown string, approx Expansion) (*Series, error) {
	p = p.Rename(map[string]string{unknown: rootSymbol})
	switch p.Degree(rootSymbol) {
	case -1, 0:
		return nil, errWithout(unknown)
	case 1:
		f, err := linearRoot(ctx, p)
		if err != nil {
			return nil, err
		}
		return FromFrac(f), nil
	}
	return simpleRoot(ctx, p, approx)
}

func errWithout(unknown string) error { return fmt.Errorf("the equation does not hold %s", unknown) }

// simpleRoot makes a generator of the root of the squarefree p that begins as
// approx does. If p' has order k there, Hensel's lemma needs p to vanish to order 2k+1.
func simpleRoot(ctx context.Context, p *poly.Poly, approx Expansion) (*Series, error) {
	var base tower
	derivative := poly.Int(0)
	for n := 1; derivative.IsZero(); n *= 2 {
		err := limit.Degree.Check(ctx, float64(n/2), "the contact between the branches of this equation")
		if err != nil {
			return nil, err
		}
		if derivative, err = base.residual(ctx, p.Diff(rootSymbol), quotient{num: approx}, n); err != nil {
			return nil, err
		}
	}
	slope := derivative.Order()
	terms, err := approx(ctx, slope+1)
	if err != nil {
		return nil, err
	}
	terms = terms.Truncate(slope + 1)
	residual, err := evaluate(ctx, p, map[string]*poly.Poly{rootSymbol: terms}, 2*slope+1)
	if err != nil {
		return nil, err
	}
	if !residual.IsZero() {
		return nil, errNoRoot
	}
	g, err := newGenerator(ctx, p, nil, truncation{terms, slope + 1}, slope, slope)
	if err != nil {
		return nil, err
	}
	return g.series(), nil
}
