package value

import (
	"context"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/catalytic"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Functional is an expression in the unknowns of a functional equation, which
// may be differentiated and applied to other arguments.
type Functional struct {
	series    *newton.Series
	draft     *catalytic.Draft
	signature Signature
}

// FunctionalUnknown returns unknown i of a draft.
func FunctionalUnknown(d *catalytic.Draft, i int) Value {
	return Functional{series: d.Unknown(i), draft: d}
}

// InDraft returns v as an expression of the draft.
func InDraft(ctx context.Context, d *catalytic.Draft, v Value) (*newton.Series, error) {
	if f, ok := Plain(v).(Functional); ok && f.draft == d {
		return f.series, nil
	}
	return AsSeries(ctx, v)
}

func (f Functional) with(s *newton.Series, err error) (Value, error) {
	if err != nil {
		return nil, err
	}
	return Functional{series: s, draft: f.draft}, nil
}

func (Functional) Kind() string                  { return "an expression in the unknown" }
func (Functional) Print(Printer) (string, error) { return "the unknown", nil }
func (f Functional) Vars() []string              { return f.draft.Vars(f.series) }
func (f Functional) Neg() Value                  { return Functional{series: f.series.Neg(), draft: f.draft} }
func (f Functional) Signature() Signature        { return f.signature }
func (f Functional) Signed(s Signature) Value    { return Functional{f.series, f.draft, s} }

func (f Functional) Diff(ctx context.Context, v string) (Value, error) {
	return f.with(f.draft.Diff(ctx, f.series, v))
}

func (f Functional) Integral(ctx context.Context, v string) (Value, error) {
	return f.with(f.draft.Integral(ctx, f.series, v))
}

func (f Functional) Substitute(ctx context.Context, images Images) (_ Value, err error) {
	defer abort.Catch(&err)
	series := map[string]*newton.Series{}
	for v, image := range images {
		series[v] = abort.Must(InDraft(ctx, f.draft, image))
	}
	return f.with(f.draft.Subst(ctx, f.series, series))
}

// Coefficient is Taylor's formula.
func (f Functional) Coefficient(ctx context.Context, vars []string, exps []int) (_ Value, err error) {
	defer abort.Catch(&err)
	s := f.series
	for i, v := range vars {
		abort.If(limit.Degree.Check(ctx, float64(exps[i]), "this coefficient of the unknown"))
		if !abort.Must(f.draft.Expands(ctx, s, v)) {
			return nil, beyondFunctional("a coefficient of a quotient that may have several expansions")
		}
		for k := range exps[i] {
			s = abort.Must(abort.Must(f.draft.Diff(ctx, s, v)).Quo(ctx, newton.FromPoly(poly.Int(int64(k+1)))))
		}
		if s, err = f.draft.Subst(ctx, s, map[string]*newton.Series{v: newton.FromPoly(poly.Int(0))}); err != nil {
			return nil, beyondFunctional("a coefficient of something with a pole")
		}
		if exps[i] < 0 {
			return FromInt(0), nil
		}
	}
	return f.with(s, nil)
}

func beyondFunctional(what string) error {
	return limit.Undecided("no method solves a functional equation with %s", what)
}

func (f Functional) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	n, index, err := splitExponent(ctx, exponent)
	switch {
	case err != nil:
		return nil, err
	case index > 1:
		return nil, fmt.Errorf("%w; name it as a further unknown, with its own equation and start", beyondFunctional("a root of its unknown"))
	case n >= 0:
		return f.with(f.series.Pow(ctx, n))
	}
	power, err := intPower(ctx, f, -n)
	if err != nil {
		return nil, err
	}
	return Div(ctx, FromInt(1), power)
}

func (Functional) Raise(context.Context, Value) (Value, error) {
	return nil, beyondFunctional("its unknown in an exponent")
}

func (Functional) PutInto(context.Context, *newton.Series, Images) (Value, error) {
	return nil, beyondFunctional("its unknown inside another series")
}

// Surd refuses what needs all of a series, as exp does.
func (Functional) Surd(context.Context) (surd.Value, error) {
	return nil, beyondFunctional("this function of its unknown")
}

func inFunctionals(ctx context.Context, op Op, a, b Value) (_ Value, applies bool, err error) {
	f, applies := a.(Functional)
	if !applies {
		if f, applies = b.(Functional); !applies {
			return nil, false, nil
		}
	}
	defer abort.Catch(&err)
	s, t := abort.Must(InDraft(ctx, f.draft, a)), abort.Must(InDraft(ctx, f.draft, b))
	var result Value
	switch op {
	case Plus:
		result, err = f.with(s.Add(ctx, t))
	case Times:
		result, err = f.with(s.Mul(ctx, t))
	case Over:
		result, err = f.with(f.draft.Quo(ctx, s, t))
	}
	return result, true, err
}
