package newton

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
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

// checkPower refuses a power whose reduced form would be too large: it has
// about n terms in each variable, of about n bits.
func (s *Series) checkPower(ctx context.Context, n int) error {
	return limit.CheckBits(ctx, math.Pow(math.Abs(float64(n)), float64(len(s.Vars())+1)), "this power of a series")
}
