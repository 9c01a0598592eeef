package builtin

import (
	"context"
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
)

func asymptoticFunctions() []Function {
	return []Function{
		{Usage: "limit(a, n)", Meaning: "The limit of a as the integer n tends to infinity, which may be infinity.", run: unary(value.As[value.Family], limitOf)},
		{Usage: "radius(S)", Meaning: "The radius of convergence of an algebraic or D-finite series: an exact algebraic number, or infinity.", run: unary(asUnscaled, radius)},
		{Usage: "exponent(S)", Meaning: "The e in a(n) ~ amplitude * radius^-n * n^e.", run: unary(asUnscaled, exponent)},
		{Usage: "amplitude(S)", Meaning: "The constant in that formula, if there is one dominant singularity and it is positive.", run: unary(asUnscaled, amplitude)},
		{Usage: "gamma(s)", Meaning: "The Gamma function at a rational number.", Timing: After,
			run: unary(value.AsRat, func(c *call, s *big.Rat) (value.Value, error) {
				return value.Wrap(value.FromNumber)(number.Gamma(c.ctx, s))
			})},
		{Usage: "zeta(k)", Meaning: "The sum of 1/n^k over n >= 1, for an integer k > 1.", Timing: After, run: unary(value.AsInt, zeta)},
		{Usage: "eulergamma", Meaning: "Euler's constant, the limit of harmonic(n) - log(n).",
			run: func(c *call) (value.Value, error) { return value.Wrap(value.FromNumber)(asymptotic.Zeta(c.ctx, 1)) }},
	}
}

// analyticTerm applies a function of package term to a value that may hold an open index.
func analyticTerm(ctx context.Context, name string, v value.Value) (value.Value, error) {
	t, err := value.AsTerm(ctx, v)
	return value.Sequence{Term: &term.Analytic{Name: name, Arg: t}}, err
}

// expTerm and hyperbolicTerm abort on failure.
func expTerm(ctx context.Context, t term.Term) term.Term {
	return abort.Must(term.Pow(ctx, term.FromNumber(abort.Must(number.Int(1).Exp(ctx))), t))
}

func hyperbolicTerm(ctx context.Context, t term.Term, odd bool) term.Term {
	falling := expTerm(ctx, term.Neg(t))
	if odd {
		falling = term.Neg(falling)
	}
	return abort.Must(term.Quo(ctx, abort.Must(term.Add(ctx, expTerm(ctx, t), falling)), term.Int(2)))
}

func zeta(c *call, k int) (value.Value, error) {
	if k <= 1 {
		return nil, errors.New("zeta takes an integer above 1")
	}
	return value.Wrap(value.FromNumber)(asymptotic.Zeta(c.ctx, k))
}

func limitOf(c *call, f value.Family) (value.Value, error) {
	index, variable := value.NewIndex(c.ctx, f.Binders[0].Name)
	body, err := f.Body([]value.Value{index}).Value(c.ctx)
	var t term.Term
	if err == nil {
		t, err = value.AsTerm(c.ctx, body)
	}
	if err != nil {
		return nil, prove.Unexpanded(err)
	}
	if len(term.Indices(t)) > 1 || len(term.Indices(t)) == 1 && term.Indices(t)[0] != variable {
		return nil, value.Unsupported("a limit")
	}
	a, infinite, err := asymptotic.Limit(c.ctx, t, variable)
	switch {
	case err != nil:
		return nil, err
	case infinite != 0:
		return value.Infinity{Negative: infinite < 0}, nil
	}
	return value.FromNumber(a), nil
}

// asUnscaled takes a series in one variable, less an irrational constant factor.
func asUnscaled(ctx context.Context, v value.Value) (*newton.Series, error) {
	_, rest := value.SplitConstant(v)
	return value.AsUnivariate(ctx, rest)
}

func radius(c *call, s *newton.Series) (_ value.Value, err error) {
	defer abort.Catch(&err)
	var r *number.Number
	if s = abort.Must(asymptotic.WithoutEntireUnits(c.ctx, s)); s.Exact() {
		r = abort.Must(value.Singularities(c.ctx, s)).Radius
	} else {
		r = abort.Must(asymptotic.Radius(c.ctx, s))
	}
	if r == nil {
		return value.Infinity{}, nil
	}
	return value.FromNumber(r), nil
}

func exponent(c *call, s *newton.Series) (_ value.Value, err error) {
	defer abort.Catch(&err)
	if !s.Exact() {
		return value.Wrap(value.FromNumber)(asymptotic.Exponent(c.ctx, s))
	}
	return value.Wrap(value.FromRat)(abort.Must(value.Singularities(c.ctx, s)).Exponent())
}

func amplitude(c *call, s *newton.Series) (_ value.Value, err error) {
	defer abort.Catch(&err)
	var a *number.Number
	if s.Exact() {
		a = abort.Must(abort.Must(value.Asymptotics(c.ctx, s)).Amplitude())
	} else {
		a = abort.Must(abort.Must(asymptotic.Leading(c.ctx, s)).Amplitude())
	}
	constant, _ := value.SplitConstant(c.args[0])
	return value.Mul(c.ctx, constant, value.FromNumber(a))
}
