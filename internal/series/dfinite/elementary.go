package dfinite

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// dummy is the variable of the functions that have names. No other can be spelt so.
const dummy = "#z"

// small returns u, if it is a power series without constant term.
func small(ctx context.Context, name string, u *newton.Series) *newton.Series {
	if err := u.CheckPowerSeries(ctx); errors.Is(err, newton.ErrNotPowerSeries) {
		abort.Undecided("%s of a series with a pole is no power series", name)
	} else {
		abort.If(err)
	}
	if firstTerm(ctx, u).Sign() != 0 {
		abort.Undecided("%s of a series with a constant term has transcendental coefficients, and no method works with those", name)
	}
	return u
}

// named returns the solution of coeffs[0]*f + coeffs[1]*f' + ... = right that starts so.
func named(ctx context.Context, coeffs []*newton.Series, right *newton.Series, start []*newton.Series, derivatives ...namedDerivative) *function {
	f := newFunction(ctx, Equation{dummy, coeffs, right}, start)
	f.spelling = func(k int, argument string) string { return derivatives[k].name + "(" + argument + ")" }
	for _, d := range derivatives {
		f.values = append(f.values, d.value)
	}
	return f
}

type namedDerivative struct {
	name  string
	value numeric
}

func integers(values ...int) (series []*newton.Series) {
	for _, n := range values {
		series = append(series, integer(n))
	}
	return series
}

func addValues(ctx context.Context, v, w surd.Value) surd.Value { return abort.Must(v.Add(ctx, w)) }

func mulValues(ctx context.Context, v, w surd.Value) surd.Value { return abort.Must(v.Mul(ctx, w)) }

func ratio(p, q int) surd.Value { return surd.Constant(big.NewRat(int64(p), int64(q))) }

// halves returns the parameters n/2.
func halves(numerators ...int64) (parameters []*poly.Poly) {
	for _, n := range numerators {
		parameters = append(parameters, poly.Const(big.NewRat(n, 2)))
	}
	return parameters
}

// Exp returns exp(u). Here and below, u has no constant term unless that is said.
func Exp(ctx context.Context, u surd.Value) (_ surd.Value, err error) {
	defer abort.Catch(&err)
	product := ratio(1, 1)
	for i := range u {
		if s, ok := u[i : i+1].Series(); ok {
			exp := named(ctx, integers(-1, 1), integer(0), integers(1), namedDerivative{"exp", (*number.Number).Exp})
			product = mulValues(ctx, product, surd.Of(exp.at(ctx, 0, small(ctx, "exp", s))))
		} else {
			sinh, cosh := sineAndCosine(ctx, u[i:i+1], 1)
			product = mulValues(ctx, product, addValues(ctx, sinh, cosh))
		}
	}
	return product, nil
}

// SinCos returns sin(u) and cos(u).
func SinCos(ctx context.Context, u surd.Value) (sin, cos surd.Value, err error) {
	defer abort.Catch(&err)
	sin, cos = sineAndCosine(ctx, u, -1)
	return sin, cos, nil
}

// SinhCosh returns sinh(u) and cosh(u).
func SinhCosh(ctx context.Context, u surd.Value) (sinh, cosh surd.Value, err error) {
	defer abort.Catch(&err)
	sinh, cosh = sineAndCosine(ctx, u, 1)
	return sinh, cosh, nil
}

// sineAndCosine returns the odd and the even solution of D^2 f = sign*f. It takes
// one radical of u at a time, by the addition formulas.
func sineAndCosine(ctx context.Context, u surd.Value, sign int) (sine, cosine surd.Value) {
	pair := []namedDerivative{{"sinh", (*number.Number).Sinh}, {"cosh", (*number.Number).Cosh}}
	if sign < 0 {
		pair = []namedDerivative{{"sin", (*number.Number).Sin}, {"cos", (*number.Number).Cos}}
	}
	cosine = ratio(1, 1)
	for i := range u {
		var s, c surd.Value
		w, name := u[i:i+1], pair[0].name+" or "+pair[1].name
		if series, ok := w.Series(); ok {
			f := named(ctx, integers(-sign, 0, 1), integer(0), integers(0, 1), pair...)
			s, c = surd.Of(f.at(ctx, 0, small(ctx, name, series))), surd.Of(f.at(ctx, 1, series))
		} else {
			z := mulValues(ctx, mulValues(ctx, w, w), ratio(sign, 4))
			s, c = mulValues(ctx, w, hypergeometric(ctx, name, nil, halves(3), z)), hypergeometric(ctx, name, nil, halves(1), z)
		}
		sine, cosine = addValues(ctx, mulValues(ctx, sine, c), mulValues(ctx, cosine, s)),
			addValues(ctx, mulValues(ctx, cosine, c), mulValues(ctx, mulValues(ctx, sine, s), ratio(sign, 1)))
	}
	return sine, cosine
}

// Log returns log(u), where u has the constant term 1.
func Log(ctx context.Context, u surd.Value) (_ surd.Value, err error) {
	defer abort.Catch(&err)
	at := slices.IndexFunc(u, func(t surd.Term) bool { return t.Radical.Index == 1 })
	if len(abort.Must(u.Trim(ctx))) == 0 {
		return nil, errors.New("the logarithm of 0 is not defined")
	}
	if at < 0 || u[at].Series.CheckPowerSeries(ctx) != nil || firstTerm(ctx, u[at].Series).Cmp(big.NewRat(1, 1)) != 0 {
		return nil, limit.Undecided("log is taken only of a power series that begins with 1: any other has no logarithm with rational coefficients")
	}
	lead := add(ctx, integer(1), variable(dummy))
	log := named(ctx, []*newton.Series{integer(0), lead}, integer(1), integers(0), namedDerivative{"log", func(z *number.Number, ctx context.Context) (_ *number.Number, err error) {
		defer abort.Catch(&err)
		return abort.Must(z.Add(ctx, number.Int(1))).Log(ctx)
	}})
	log.spelling = func(_ int, argument string) string { return "log(1 + " + argument + ")" }
	first := surd.Of(log.at(ctx, 0, sub(ctx, u[at].Series, integer(1))))
	// log(a + w) = log(a) + log(1 + w/a)
	w := abort.Must(slices.Delete(slices.Clone(u), at, at+1).Quo(ctx, u[at:at+1]))
	return addValues(ctx, first, mulValues(ctx, w, hypergeometric(ctx, "log", halves(2, 2), halves(4), w.Neg()))), nil
}

// LogOfBase is Log, for the base of a power.
func LogOfBase(ctx context.Context, base surd.Value) (surd.Value, error) {
	log, err := Log(ctx, base)
	if err != nil && ctx.Err() == nil {
		return nil, limit.Undecided("a series is raised to a power that is not a rational number only if it begins with 1")
	}
	return log, err
}

// Tan returns tan(u).
func Tan(ctx context.Context, u surd.Value) (_ surd.Value, err error) {
	defer abort.Catch(&err)
	sin, cos := sineAndCosine(ctx, u, -1)
	return sin.Quo(ctx, cos)
}

// Atan returns atan(u).
func Atan(ctx context.Context, u surd.Value) (_ surd.Value, err error) {
	defer abort.Catch(&err)
	if s, ok := u.Series(); ok {
		lead := newton.FromPoly(poly.Var(dummy).Pow(2).Add(poly.Int(1)))
		f := named(ctx, []*newton.Series{integer(0), lead}, integer(1), integers(0), namedDerivative{"atan", (*number.Number).Atan})
		return surd.Of(f.at(ctx, 0, small(ctx, "atan", s))), nil
	}
	return mulValues(ctx, u, hypergeometric(ctx, "atan", halves(1, 2), halves(3), mulValues(ctx, u, u).Neg())), nil
}

// Asin returns asin(u).
func Asin(ctx context.Context, u surd.Value) (_ surd.Value, err error) {
	defer abort.Catch(&err)
	if s, ok := u.Series(); ok {
		root := abort.Must(newton.FromPoly(poly.Int(1).Sub(poly.Var(dummy).Pow(2))).NthRoot(ctx, 2))
		f := named(ctx, []*newton.Series{integer(0), root}, integer(1), integers(0), namedDerivative{"asin", (*number.Number).Asin})
		return surd.Of(f.at(ctx, 0, small(ctx, "asin", s))), nil
	}
	return mulValues(ctx, u, hypergeometric(ctx, "asin", halves(1, 1), halves(3), mulValues(ctx, u, u))), nil
}

// Integral returns the integral of the power series s by v that vanishes at v = 0.
func Integral(ctx context.Context, s *newton.Series, v string) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	if s.PolynomialIn(v) {
		coeffs := append([]*poly.Poly{poly.Int(0)}, s.Formula().Num().Coeffs(v)...)
		for k := 1; k < len(coeffs); k++ {
			coeffs[k] = coeffs[k].Scale(big.NewRat(1, int64(k)))
		}
		return newton.Written(abort.Must(poly.NewFrac(ctx, poly.FromCoeffs(v, coeffs), s.Formula().Den())), s), nil
	}
	if err := s.CheckPowerSeries(ctx); errors.Is(err, newton.ErrNotPowerSeries) {
		return nil, limit.Undecided("only a power series is integrated, and this has a pole")
	} else if err != nil {
		return nil, err
	}
	spelling := func(_ int, argument string) string {
		return "integral(" + new(names).of(s) + ", " + v + " = 0.." + argument + ")"
	}
	return solution(ctx, Equation{v, integers(0, 1), s}, integers(0), spelling)(variable(v)), nil
}
