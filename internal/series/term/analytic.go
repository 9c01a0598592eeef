package term

import (
	"context"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// An Analytic is a function of a real number at its argument.
type Analytic struct {
	Name string
	Arg  Term
}

// The names that an [Analytic] may have. BigO stands for any sequence that is at
// most a constant times its argument in size, so it has no value at a point.
const (
	Log   = "log"
	Sin   = "sin"
	Cos   = "cos"
	Gamma = "gamma"
	BigO  = "O"
)

func (t *Analytic) String() string { return format(t) }

func (t *Analytic) parts() []Term { return []Term{t.Arg} }

func (t *Analytic) with(_ context.Context, p []Term) (Term, error) {
	return &Analytic{t.Name, p[0]}, nil
}

func (e evaluation) analytic(t *Analytic) Value {
	f := map[string]func(*number.Number, context.Context) (*number.Number, error){
		Log: (*number.Number).Log, Sin: (*number.Number).Sin, Cos: (*number.Number).Cos, Gamma: gamma,
	}[t.Name]
	a, ok := e.value(t.Arg).Number()
	if f == nil || !ok {
		abort.Undecided("%s is not a number", t)
	}
	return numberValue(abort.Must(f(a, e.ctx)))
}

func gamma(a *number.Number, ctx context.Context) (*number.Number, error) {
	s, ok := a.Rational()
	if !ok {
		return nil, limit.Undecided("gamma is known only at rational numbers")
	}
	return number.Gamma(ctx, s)
}

// power returns v to any exponent.
func (v Value) power(ctx context.Context, exponent Value) Value {
	if exponent.rat != nil {
		return v.pow(ctx, exponent.rat)
	}
	base, ok := v.Number()
	if !ok || exponent.number == nil {
		abort.Undecided("the exponent %s is not rational", exponent)
	}
	return numberValue(abort.Must(base.Power(ctx, exponent.number)))
}
