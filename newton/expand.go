package newton

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/limit"
	"github.com/gfverify/gfverify/poly"
)

// Expand returns the terms of total degree below n.
func (s *Series) Expand(ctx context.Context, n int) (*poly.Poly, error) {
	if len(s.tower) == 0 && !isUnit(s.frac.Den()) {
		return nil, ErrNotPowerSeries
	}
	if p, ok := s.frac.Poly(); ok {
		return s.tower.expand(ctx, p, max(n, 0))
	}
	if err := limit.Terms.Check(ctx, float64(n), "the expansion of this series"); err != nil {
		return nil, err
	}
	lead, err := s.tower.leading(ctx, s.frac.Den())
	if err != nil {
		return nil, err
	}
	// One term at least, so that a pole is seen.
	reach := max(n, 1) + lead.Order()
	num, err := s.tower.expand(ctx, s.frac.Num(), reach)
	if err != nil {
		return nil, err
	}
	den, err := s.tower.expand(ctx, s.frac.Den(), reach)
	if err != nil {
		return nil, err
	}
	return divide(ctx, num, den, max(n, 0))
}

// Terms returns the first n coefficients of a series in one variable.
func (s *Series) Terms(ctx context.Context, n int) ([]*big.Rat, error) {
	if vars := s.Vars(); len(vars) > 1 {
		return nil, fmt.Errorf("a list of terms needs a series in one variable, and this one has %s", strings.Join(vars, ", "))
	}
	if err := limit.Terms.Check(ctx, float64(n), "this number of terms"); err != nil {
		return nil, err
	}
	p, err := s.Expand(ctx, n)
	if err != nil {
		return nil, err
	}
	coeffs, den := p.Ints()
	terms := make([]*big.Rat, max(n, 0))
	for i := range terms {
		terms[i] = new(big.Rat)
		if i < len(coeffs) {
			terms[i].SetFrac(coeffs[i], den)
		}
	}
	return terms, nil
}

// Leading returns the part of least degree of s, which is 0 only if s is.
func (s *Series) Leading(ctx context.Context) (*poly.Frac, error) {
	if zero, err := s.IsZero(ctx); zero || err != nil {
		return poly.Int(0).Frac(), err
	}
	num, err := s.tower.leading(ctx, s.frac.Num())
	if err != nil {
		return nil, err
	}
	den, err := s.tower.leading(ctx, s.frac.Den())
	if err != nil {
		return nil, err
	}
	return poly.NewFrac(ctx, num, den)
}

// Valuation returns the degree of the leading part of a nonzero series,
// negative at a pole.
func (s *Series) Valuation(ctx context.Context) (int, error) {
	lead, err := s.Leading(ctx)
	if err != nil {
		return 0, err
	}
	if lead.IsZero() {
		return 0, errors.New("the zero series has no valuation")
	}
	return lead.Num().Order() - lead.Den().Order(), nil
}

// glance is how many degrees are expanded before any algebra is tried.
const glance = 6

// leading returns the lowest homogeneous part of p, which is a nonzero series.
func (t tower) leading(ctx context.Context, p *poly.Poly) (*poly.Poly, error) {
	if lead, err := t.leadingBelow(ctx, p, glance); lead != nil || err != nil {
		return lead, err
	}
	// A late leading term is often in plain sight once the relations are used.
	r, err := t.reduce(ctx, p)
	if err != nil {
		return nil, err
	}
	lead, err := t.leadingBelow(ctx, r.remainder, math.MaxInt)
	if err != nil {
		return nil, err
	}
	scale, err := t.leadingBelow(ctx, r.multiplier, math.MaxInt)
	if err != nil {
		return nil, err
	}
	lead, _ = lead.Div(scale)
	return lead, nil
}

// leadingBelow looks for the lowest part of p by expanding ever further. It
// returns nil only if p vanishes below degree n.
func (t tower) leadingBelow(ctx context.Context, p *poly.Poly, n int) (*poly.Poly, error) {
	if p.IsZero() {
		return nil, nil
	}
	if len(t.usedBy(p)) == 0 {
		return lowest(p), nil
	}
	monomial, rest := splitMonomial(p)
	for m := 1; ; m = min(max(2*m, glance), n) {
		terms, err := t.expand(ctx, rest, m)
		if err != nil {
			return nil, err
		}
		if !terms.IsZero() {
			return lowest(terms).Mul(monomial), nil
		}
		if m >= n {
			return nil, nil
		}
	}
}

// checkPower refuses a power whose reduced form would be too large: it has
// about n terms in each variable, of about n bits.
func (s *Series) checkPower(ctx context.Context, n int) error {
	return limit.CheckBits(ctx, math.Pow(float64(n), float64(len(s.Vars())+1)), "this power of a series")
}
