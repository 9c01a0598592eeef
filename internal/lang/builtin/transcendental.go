package builtin

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/positive"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/poly"
)

func transcendentalFunctions() []Function {
	analytic := func(usage, meaning string, f value.Analytic) Function {
		return Function{Usage: usage, Meaning: meaning, Timing: After,
			run: unary(value.AsValue, func(c *call, v value.Value) (value.Value, error) { return f.At(c.ctx, v) })}
	}
	over := func(usage, meaning string, num, den value.Analytic) Function {
		return Function{Usage: usage, Meaning: meaning, Timing: After, run: unary(value.AsValue, func(c *call, v value.Value) (_ value.Value, err error) {
			defer abort.Catch(&err)
			return value.Div(c.ctx, abort.Must(num.At(c.ctx, v)), abort.Must(den.At(c.ctx, v)))
		})}
	}
	sin := value.Analytic{OfNumber: (*number.Number).Sin, OfSeries: oneOf(dfinite.SinCos, 0)}
	cos := value.Analytic{OfNumber: (*number.Number).Cos, OfSeries: oneOf(dfinite.SinCos, 1)}
	sinh := value.Analytic{OfNumber: (*number.Number).Sinh, OfSeries: oneOf(dfinite.SinhCosh, 0)}
	cosh := value.Analytic{OfNumber: (*number.Number).Cosh, OfSeries: oneOf(dfinite.SinhCosh, 1)}
	one := value.Analytic{
		OfNumber: func(*number.Number, context.Context) (*number.Number, error) { return number.Int(1), nil },
		OfSeries: func(context.Context, surd.Value) (surd.Value, error) { return surd.Constant(big.NewRat(1, 1)), nil },
	}
	return []Function{
		analytic("exp(f)", "The exponential of a number, or of a series without constant term. The other functions here take the same.", value.Exp()),
		analytic("log(f)", "The principal natural logarithm of a number, or that of a series that begins with 1.", value.Analytic{OfNumber: (*number.Number).Log, Step: positive.Logarithm, OfSeries: dfinite.Log}),
		analytic("sin(f)", "The sine.", sin),
		analytic("cos(f)", "The cosine.", cos),
		analytic("tan(f)", "sin(f)/cos(f).", value.Analytic{OfNumber: (*number.Number).Tan, OfSeries: dfinite.Tan}),
		over("sec(f)", "1/cos(f).", one, cos),
		analytic("sinh(f)", "The hyperbolic sine.", sinh),
		analytic("cosh(f)", "The hyperbolic cosine.", cosh),
		over("tanh(f)", "sinh(f)/cosh(f).", sinh, cosh),
		over("sech(f)", "1/cosh(f).", one, cosh),
		analytic("atan(f)", "The principal arctangent.", value.Analytic{OfNumber: (*number.Number).Atan, OfSeries: dfinite.Atan}),
		analytic("asin(f)", "The principal arcsine.", value.Analytic{OfNumber: (*number.Number).Asin, OfSeries: dfinite.Asin}),
		{Usage: "besseli(k, f)", Meaning: "The modified Bessel function I of order k, which for a series must be an integer.", Timing: After, run: bessel(true)},
		{Usage: "besselj(k, f)", Meaning: "The Bessel function J, likewise.", Timing: After, run: bessel(false)},
		{Usage: "hypergeom(upper, lower, f)", Timing: After, run: ternary(value.Each(value.AsValue), value.Each(value.AsValue), value.AsValue, hypergeom),
			Meaning: "The hypergeometric series with those lists of parameters. With an upper parameter -n it is a finite sum that ends with f^n."},
		{Usage: "integral(f, x)", Meaning: "The integral of a power series from 0 to x.", run: binary(value.AsValue, value.AsVariable, integral)},
	}
}

// oneOf picks the first or the second of a pair of functions.
func oneOf(pair func(context.Context, surd.Value) (surd.Value, surd.Value, error), which int) func(context.Context, surd.Value) (surd.Value, error) {
	return func(ctx context.Context, u surd.Value) (surd.Value, error) {
		first, second, err := pair(ctx, u)
		return [...]surd.Value{first, second}[which], err
	}
}

func bessel(modified bool) func(*call) (value.Value, error) {
	return binary(value.AsRat, value.AsValue, func(c *call, order *big.Rat, v value.Value) (value.Value, error) {
		return value.Analytic{
			OfNumber: func(z *number.Number, ctx context.Context) (*number.Number, error) {
				return number.Bessel(ctx, order, z, modified)
			},
			OfSeries: func(ctx context.Context, u surd.Value) (surd.Value, error) {
				k, err := value.AsInt(ctx, value.FromRat(order))
				if err != nil {
					return nil, limit.Undecided("a Bessel function is a power series only if its order is a small integer")
				}
				return dfinite.Bessel(ctx, k, u, modified)
			},
		}.At(c.ctx, v)
	})
}

func hypergeom(c *call, upper, lower []value.Value, z value.Value) (_ value.Value, err error) {
	defer abort.Catch(&err)
	var polys [2][]*poly.Poly
	var rats [2][]*big.Rat
	for i, list := range [...][]value.Value{upper, lower} {
		for _, v := range list {
			p, err := value.AsPoly(c.ctx, v)
			if _, failure := value.AsScalar(c.ctx, v); err != nil && failure == nil {
				err = limit.Undecided("no method takes a parameter of hypergeom that is not a rational number or a polynomial over Q")
			}
			polys[i] = append(polys[i], abort.Must(p, err))
			if r, constant := p.Constant(); constant {
				rats[i] = append(rats[i], r)
			}
		}
	}
	if t, ok := value.Plain(z).(value.Truncated); ok && slices.ContainsFunc(polys[1], func(p *poly.Poly) bool { return p.Has(t.Var) }) {
		return nil, limit.Undecided("no method takes an O-term in a variable that a lower parameter of hypergeom holds")
	}
	f := value.Analytic{OfSeries: func(ctx context.Context, u surd.Value) (surd.Value, error) {
		return dfinite.Hypergeometric(ctx, polys[0], polys[1], u)
	}}
	if len(rats[0]) == len(upper) && len(rats[1]) == len(lower) {
		f.OfNumber = func(z *number.Number, ctx context.Context) (*number.Number, error) {
			return number.Hypergeometric(ctx, rats[0], rats[1], z)
		}
	}
	return f.At(c.ctx, z)
}

func integral(c *call, f value.Value, x string) (_ value.Value, err error) {
	if unknown, ok := value.Plain(f).(value.Integrable); ok {
		return unknown.Integral(c.ctx, x)
	}
	defer abort.Catch(&err)
	var sum surd.Value
	for _, part := range abort.Must(value.AsSurd(c.ctx, f)) {
		if part.Radical.Radicand().Has(x) {
			return nil, limit.Undecided("only a power series is integrated, and this holds %v", part.Radical)
		}
		part.Series = abort.Must(dfinite.Integral(c.ctx, part.Series, x))
		sum = abort.Must(sum.Add(c.ctx, surd.Value{part}))
	}
	return value.FromSurd(sum), nil
}
