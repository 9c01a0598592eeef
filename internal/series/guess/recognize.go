package guess

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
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
