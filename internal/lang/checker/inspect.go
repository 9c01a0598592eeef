package checker

import (
	"context"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/newton"
)

// Series returns the power series in one variable that x stands for.
func (s *Workspace) Series(ctx context.Context, x syntax.Expr) (*newton.Series, error) {
	return evalAs(s.evaluator(ctx), x, nil, asUnivariate)
}

// Singularities returns those of the series that x stands for.
func (s *Workspace) Singularities(ctx context.Context, x syntax.Expr) (*singular.Analysis, error) {
	series, err := s.Series(ctx, x)
	if err != nil {
		return nil, err
	}
	an, err := s.evaluator(ctx).analysis(series)
	return an, at(x, err)
}

// Asymptotics returns the leading term of the coefficients of that series.
func (s *Workspace) Asymptotics(ctx context.Context, x syntax.Expr) (*singular.Asymptotics, error) {
	series, err := s.Series(ctx, x)
	if err != nil {
		return nil, err
	}
	leading, err := s.evaluator(ctx).asymptotics(series)
	return leading, at(x, err)
}

// Group returns the group that x stands for.
func (s *Workspace) Group(ctx context.Context, x syntax.Expr) (*group.Group, error) {
	return evalAs(s.evaluator(ctx), x, nil, asGroup)
}

// Display prints the value of x whole. For an irrational number it also gives
// so many digits, and exact is empty if there is no closed form.
func (s *Workspace) Display(ctx context.Context, x syntax.Expr, digits int) (exact, decimal string, err error) {
	e := s.evaluator(ctx)
	v, err := e.eval(x, nil)
	if err != nil {
		return "", "", err
	}
	if _, rational := v.(ratio); rational || !isNumber(v) {
		exact, err = printer{ctx: ctx, compact: true}.print(v)
		return exact, "", at(x, err)
	}
	n, err := asNumber(ctx, v)
	if err == nil {
		exact, _ = n.ClosedForm()
		decimal, err = printer{ctx: ctx, digits: digits}.print(v)
	}
	return exact, decimal, at(x, err)
}
