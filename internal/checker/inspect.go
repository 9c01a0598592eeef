package checker

import (
	"context"

	"github.com/gfverify/gfverify/internal/group"
	"github.com/gfverify/gfverify/internal/singular"
	"github.com/gfverify/gfverify/internal/syntax"
	"github.com/gfverify/gfverify/newton"
)

// Series returns the power series in one variable that x stands for.
func (s *Session) Series(ctx context.Context, x syntax.Expr) (*newton.Series, error) {
	return evalAs(s.evaluator(ctx), x, nil, asUnivariate)
}

// Singularities returns those of the series that x stands for.
func (s *Session) Singularities(ctx context.Context, x syntax.Expr) (*singular.Analysis, error) {
	series, err := s.Series(ctx, x)
	if err != nil {
		return nil, err
	}
	an, err := s.evaluator(ctx).analysis(series)
	return an, at(x, err)
}

// Group returns the group that x stands for.
func (s *Session) Group(ctx context.Context, x syntax.Expr) (*group.Group, error) {
	return evalAs(s.evaluator(ctx), x, nil, asGroup)
}
