package checker

import (
	"context"
	"errors"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/residue"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/newton"
)

// Series returns the power series in one variable that x stands for.
func (s *Workspace) Series(ctx context.Context, x syntax.Expr) (*newton.Series, error) {
	return eval.As(s.Begin(ctx), &s.Workspace, x, nil, value.AsUnivariate)
}

// Singularities returns those of the series that x stands for.
func (s *Workspace) Singularities(ctx context.Context, x syntax.Expr) (*singular.Analysis, error) {
	series, err := s.Series(ctx, x)
	if err != nil {
		return nil, err
	}
	an, err := value.Singularities(s.Begin(ctx), series)
	return an, syntax.At(x, err)
}

// Asymptotics returns the leading term of the coefficients of that series.
func (s *Workspace) Asymptotics(ctx context.Context, x syntax.Expr) (*singular.Asymptotics, error) {
	series, err := s.Series(ctx, x)
	if err != nil {
		return nil, err
	}
	leading, err := value.Asymptotics(s.Begin(ctx), series)
	return leading, syntax.At(x, err)
}

// Group returns the group that x stands for.
func (s *Workspace) Group(ctx context.Context, x syntax.Expr) (*group.Group, error) {
	return eval.As(s.Begin(ctx), &s.Workspace, x, nil, value.AsGroup)
}

// Automata decides a statement, and returns the automata behind the verdict.
func (s *Workspace) Automata(ctx context.Context, x syntax.Expr) (automata []*residue.Automaton, err error) {
	ctx = s.Begin(ctx)
	statement, err := s.Eval(ctx, x, nil)
	if err != nil {
		return nil, err
	}
	o, err := prove.New(ctx).Decide(statement)
	for _, f := range o.Findings {
		for _, evidence := range f.Evidence {
			if a, ok := evidence.(*residue.Automaton); ok {
				automata = append(automata, a)
			}
		}
	}
	if err == nil && len(automata) == 0 {
		err = errors.New("no automaton decides this statement")
	}
	return automata, syntax.At(x, err)
}

// settled returns the value of x with each statement in it decided, except an equation.
func (s *Workspace) settled(ctx context.Context, x syntax.Expr) (value.Value, error) {
	v, err := s.Eval(ctx, x, nil)
	if err == nil {
		v, err = settle(ctx, v)
	}
	return v, syntax.At(x, err)
}

func settle(ctx context.Context, v value.Value) (_ value.Value, err error) {
	if _, equation := value.AsEquation(v); equation {
		return v, nil
	}
	switch v := v.(type) {
	case value.Statement:
		return prove.New(ctx).Decide(v)
	case value.Container:
		parts := slices.Clone(v.Parts())
		for i := 0; i < len(parts) && err == nil; i++ {
			parts[i], err = settle(ctx, parts[i])
		}
		return v.With(parts), err
	}
	return v, nil
}

// Display prints the value of x whole. For an irrational number it also gives
// so many digits, and exact is empty if there is no closed form.
func (s *Workspace) Display(ctx context.Context, x syntax.Expr, digits int) (exact, decimal string, err error) {
	ctx = s.Begin(ctx)
	v, err := s.settled(ctx, x)
	if err != nil {
		return "", "", err
	}
	if _, rational := v.(value.Ratio); rational || !value.IsNumber(v) {
		exact, err = v.Print(value.Printer{Ctx: ctx, Compact: true})
		return exact, "", syntax.At(x, err)
	}
	n, err := value.AsNumber(ctx, v)
	if err == nil {
		exact, _ = n.ClosedForm()
		decimal, err = v.Print(value.Printer{Ctx: ctx, Digits: digits})
	}
	return exact, decimal, syntax.At(x, err)
}
