package newton

import (
	"context"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// The minimal polynomial of a [Given] series may be very large, and hides what was
// given. So a divided difference of one is handled by Taylor's formula instead.

func (t tower) hasGiven() bool {
	return !t.opaque() && slices.ContainsFunc(t, func(g *generator) bool { return g.given != nil })
}

// withoutZero returns a series with the value of s at v = point, and without the
// factors v - point of its denominator. It returns nil if s has a pole there.
func (s *Series) withoutZero(ctx context.Context, v string, point *Series) (*Series, error) {
	num, den := over(s.frac.Num().Frac(), s.tower), s.frac.Den()
	factor := poly.Var(v).Sub(point.frac.Num())
	for k := int64(1); ; k++ {
		rest, divides := den.Div(factor)
		if !divides {
			return num.Quo(ctx, over(den.Frac(), s.tower))
		}
		value, err := num.Compose(ctx, map[string]*Series{v: point})
		if err != nil {
			return nil, err
		}
		if zero, err := value.IsZero(ctx); !zero || err != nil {
			return nil, err
		}
		if num, err = num.Diff(ctx, v); err != nil {
			return nil, err
		}
		den = rest.Mul(poly.Int(k))
	}
}

// substDifference substitutes a constant at which the denominator of s vanishes
// and s has no pole. It returns nil if there is none.
func (s *Series) substDifference(ctx context.Context, images map[string]*Series) (*Series, error) {
	for _, v := range slices.Sorted(maps.Keys(images)) {
		point := images[v]
		if len(point.Vars()) > 0 || !s.frac.Den().Subst(map[string]*poly.Poly{v: point.frac.Num()}).IsZero() {
			continue
		}
		regular, err := s.withoutZero(ctx, v, point)
		if regular == nil {
			return nil, err
		}
		if regular, err = regular.Compose(ctx, map[string]*Series{v: point}); err != nil {
			return nil, err
		}
		return regular.Compose(ctx, images)
	}
	return nil, nil
}

// isDifference reports whether the denominator of s is a unit times a monomial that divides the numerator.
func (s *Series) isDifference(ctx context.Context) (bool, error) {
	monomial, rest := splitMonomial(s.frac.Den())
	if constant, err := s.tower.expand(ctx, rest, 1); err != nil || constant.IsZero() {
		return false, err
	}
	for _, v := range monomial.Vars() {
		quotient, err := poly.NewFrac(ctx, s.frac.Num(), poly.Var(v).Pow(monomial.Degree(v)))
		if err != nil {
			return false, err
		}
		if regular, err := over(quotient, s.tower).withoutZero(ctx, v, FromPoly(poly.Int(0))); regular == nil {
			return false, err
		}
	}
	return true, nil
}
