package guess

import (
	"context"
	"errors"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A series is recognized from so many terms, by an equation with at most so many coefficients.
const (
	recognizedTerms    = 64
	recognizedUnknowns = 48
)

// Recognize returns a power series in one variable in algebraic form, if a small
// equation fits its terms and the zero test proves that it has the root; or else s.
func Recognize(ctx context.Context, s *newton.Series) *newton.Series {
	if s.Exact() || !s.Decidable() || len(s.Vars()) != 1 {
		return s
	}
	if root, err := provedRoot(ctx, s); root != nil && err == nil {
		return root
	}
	return s
}

func provedRoot(ctx context.Context, s *newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	found := abort.Must(Algebraic(ctx, abort.Must(s.Terms(ctx, recognizedTerms)), Options{Unknowns: recognizedUnknowns}))
	if found.Equation == nil {
		return nil, nil
	}
	const unknown = "?"
	for _, root := range abort.Must(newton.Branches(ctx, found.Equation.Rename(map[string]string{"x": s.Vars()[0], "y": unknown}), unknown)) {
		if abort.Must(abort.Must(root.Sub(ctx, s)).IsZero(ctx)) {
			return root, nil
		}
	}
	return nil, nil
}

// Derive is [holonomic.Derive], but where no equation follows from how s is written,
// one that fits its terms is returned if the zero test proves it.
func Derive(ctx context.Context, s *newton.Series) (*holonomic.ODE, error) {
	e, err := holonomic.Derive(ctx, s)
	if errors.Is(err, dfinite.ErrNotDFinite) {
		if e, failure := provedEquation(ctx, s); e != nil && failure == nil {
			return e, nil
		}
	}
	return e, err
}

func provedEquation(ctx context.Context, s *newton.Series) (_ *holonomic.ODE, err error) {
	defer abort.Catch(&err)
	found := abort.Must(Differential(ctx, abort.Must(s.Terms(ctx, recognizedTerms)), false, Options{Unknowns: recognizedUnknowns}))
	if found == nil {
		return nil, nil
	}
	v := s.Vars()[0]
	inOwnVariable := func(p *poly.Poly) *newton.Series { return newton.FromPoly(p.Rename(map[string]string{"x": v})) }
	sum := inOwnVariable(found.Free)
	for _, c := range found.Coeffs {
		sum, s = abort.Must(sum.Add(ctx, abort.Must(s.Mul(ctx, inOwnVariable(c))))), abort.Must(s.Diff(ctx, v))
	}
	if !abort.Must(sum.IsZero(ctx)) {
		return nil, nil
	}
	return &found.ODE, nil
}
