package newton

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// NthRoot returns the n-th root of s whose leading coefficient is positive. It
// fails unless the leading part of s is an n-th power over Q.
func (s *Series) NthRoot(ctx context.Context, n int) (*Series, error) {
	if n < 1 {
		return nil, errors.New("the index of a root must be positive")
	}
	if err := limit.Degree.Check(ctx, float64(n), "the index of this root"); err != nil {
		return nil, err
	}
	lead, err := s.Leading(ctx)
	if err != nil {
		return nil, err
	}
	if lead.IsZero() {
		return FromFrac(lead), nil
	}
	if n == 1 {
		return s, nil
	}
	// The powers in a rational function come out first, so that equal radicals
	// become the same generator and its relation is irreducible.
	source := lead
	if len(s.tower) == 0 {
		source = &s.frac
	}
	parts, err := splitPowers(ctx, source, n)
	if err != nil {
		return nil, err
	}
	outside := FromFrac(parts.outside)
	power, err := outside.Pow(ctx, n)
	if err != nil {
		return nil, err
	}
	inside, err := s.Quo(ctx, power)
	if err != nil {
		return nil, err
	}
	if lead, err = inside.Leading(ctx); err != nil {
		return nil, err
	}
	if len(lead.Vars()) > 0 {
		return nil, limit.Undecided("this root is not a power series: the radicand begins with %v times a perfect power", lead)
	}
	c := polycoeff.AtOrigin(lead.Num())
	scale, ok := rational.Root(c, n)
	if !ok {
		return nil, fmt.Errorf("this root is not a series over Q: the radicand begins with %s times a perfect power", c.RatString())
	}
	if len(s.tower) == 0 {
		inside, n = FromFrac(parts.inside), parts.index
	} else if inside, err = inside.Quo(ctx, FromPoly(poly.Const(c))); err != nil {
		return nil, err
	}
	root, err := inside.unitRoot(ctx, n)
	if err != nil {
		return nil, err
	}
	if outside, err = outside.Mul(ctx, FromPoly(poly.Const(scale))); err != nil {
		return nil, err
	}
	return outside.Mul(ctx, root)
}

// unitRoot returns the n-th root that begins with 1 of a series that does.
func (s *Series) unitRoot(ctx context.Context, n int) (*Series, error) {
	if n == 1 {
		return s, nil
	}
	if err := s.CheckPowerSeries(ctx); errors.Is(err, ErrNotPowerSeries) {
		return nil, limit.Undecided("this root is not a quotient of power series in a way that can be found")
	} else if err != nil {
		return nil, err
	}
	lead, err := s.tower.leading(ctx, s.frac.Den())
	if err != nil {
		return nil, err
	}
	relation := s.frac.Den().Mul(poly.Var(rootSymbol).Pow(n)).Sub(s.frac.Num())
	g, err := newGenerator(ctx, relation, s.tower, truncation{poly.Int(1), 1}, lead.Order(), 0)
	if err != nil {
		return nil, err
	}
	return g.series(), nil
}

// A radical is outside * inside^(1/index). Both parts have leading coefficient
// 1, and inside is no perfect power for any divisor of index.
type radical struct {
	outside, inside *poly.Frac
	index           int
}

// splitPowers writes the n-th root of f, less a constant, as a radical.
func splitPowers(ctx context.Context, f *poly.Frac, n int) (radical, error) {
	var factors [2][]poly.Factor
	g := n
	for i, p := range []*poly.Poly{f.Num(), f.Den()} {
		squarefree, err := poly.Squarefree(ctx, p)
		if err != nil {
			return radical{}, err
		}
		factors[i] = squarefree.Factors
		for _, factor := range factors[i] {
			g = integer.SmallGCD(g, factor.Power)
		}
	}
	var outside, inside [2]*poly.Poly
	for i := range factors {
		outside[i], inside[i] = poly.Int(1), poly.Int(1)
		for _, factor := range factors[i] {
			p := factor.Poly
			for first := range lowest(p).Terms() {
				p = p.Scale(new(big.Rat).Inv(first.Coeff))
				break
			}
			outside[i] = outside[i].Mul(p.Pow(factor.Power / n))
			inside[i] = inside[i].Mul(p.Pow(factor.Power % n / g))
		}
	}
	r := radical{index: n / g}
	var err error
	if r.outside, err = poly.NewFrac(ctx, outside[0], outside[1]); err == nil {
		r.inside, err = poly.NewFrac(ctx, inside[0], inside[1])
	}
	return r, err
}
