package value

import (
	"context"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/positive"
	"github.com/gfverify/gfverify/internal/series/surd"
)

// An Analytic function takes numbers, and power series that begin at a point
// where its Taylor coefficients are rational.
type Analytic struct {
	OfNumber func(*number.Number, context.Context) (*number.Number, error) // or nil, to treat numbers as series
	OfSeries func(context.Context, surd.Value) (surd.Value, error)
	Step     positive.Step // if it is known what the function does to the signs of coefficients
}

// At returns the function's value.
func (f Analytic) At(ctx context.Context, v Value) (_ Value, err error) {
	defer abort.Catch(&err)
	switch v := Plain(v).(type) {
	case Implicit:
		v.surd = abort.Must(f.OfSeries(ctx, v.surd))
		return v, nil
	case Truncated:
		if v.Order > 0 && v.valuation(ctx) >= 0 { // f(u + d) - f(u) is then a multiple of d
			v.Known = abort.Must(Analytic{OfSeries: f.OfSeries}.At(ctx, v.Known))
			return v, nil
		}
		return nil, limit.Undecided("no method takes this function of a series that has an O-term and may have a pole")
	}
	if IsNumber(Plain(v)) && f.OfNumber != nil {
		return Wrap(FromNumber)(f.OfNumber(abort.Must(AsNumber(ctx, v)), ctx))
	}
	return madeBy(FromSurd(abort.Must(f.OfSeries(ctx, abort.Must(AsSurd(ctx, v))))), f.Step, v), nil
}

// Exp is the exponential function.
func Exp() Analytic {
	return Analytic{OfNumber: (*number.Number).Exp, OfSeries: dfinite.Exp, Step: positive.Exponential}
}

// generalPower is Pow for an exponent that is not known to be rational.
func generalPower(ctx context.Context, base, exponent Value) (_ Value, err error) {
	defer abort.Catch(&err)
	if IsNumber(Plain(base)) {
		a := abort.Must(AsNumber(ctx, base))
		if IsNumber(Plain(exponent)) {
			return Wrap(FromNumber)(a.Power(ctx, abort.Must(AsNumber(ctx, exponent))))
		}
		if log, err := a.Log(ctx); err == nil && log.IsAlgebraic() { // a power of exp(1)
			return Exp().At(ctx, abort.Must(Mul(ctx, FromNumber(log), exponent)))
		}
	}
	log := abort.Must(Analytic{OfSeries: dfinite.LogOfBase}.At(ctx, base))
	return Exp().At(ctx, abort.Must(Mul(ctx, log, exponent)))
}
