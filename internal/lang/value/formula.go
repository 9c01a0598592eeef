package value

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/series/positive"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Formula is a polynomial, rational function or series, or a number written
// with roots of rationals. It is never plainly rational.
type Formula struct {
	surd      surd.Value
	signature Signature
	census    *Census          // what it is the generating function of, or nil
	recipe    *positive.Recipe // how it was made, or nil
}

// FromPoly returns p as a value.
func FromPoly(p *poly.Poly) Value { return FromFrac(p.Frac()) }

// FromFrac returns f as a value.
func FromFrac(f *poly.Frac) Value { return FromSeries(newton.FromFrac(f)) }

// FromSeries returns s as a value.
func FromSeries(s *newton.Series) Value { return FromSurd(surd.Of(s)) }

// FromSurd returns v as a value.
func FromSurd(v surd.Value) Value {
	if s, ok := v.Series(); ok {
		if p, ok := s.Formula().Poly(); ok {
			if c, ok := p.Constant(); ok {
				return FromRat(c)
			}
		}
	}
	return Formula{surd: v}
}

// Variable returns the variable with that name.
func Variable(name string) Value {
	return Formula{surd: surd.Of(newton.FromPoly(poly.Var(name))), signature: Signature{Params: []string{name}}}
}

func (f Formula) Kind() string {
	if len(f.Vars()) == 0 {
		return "an irrational number"
	}
	s, ok := f.surd.Series()
	if !ok {
		return "an expression with irrational coefficients or fractional powers"
	}
	frac, ok := s.Frac()
	if !ok {
		return "a series"
	}
	if _, ok := frac.Poly(); !ok {
		return "a rational function"
	}
	return "a polynomial"
}

func (f Formula) Print(p Printer) (string, error) {
	if IsNumber(f) {
		return p.number(f)
	}
	parts := make([]string, len(f.surd))
	for i, t := range f.surd {
		var err error
		if parts[i], err = p.Series(t.Series); err != nil {
			return "", err
		}
		if parts[i] == "1" && t.Radical.Index > 1 {
			parts[i] = t.Radical.String()
		} else if t.Radical.Index > 1 {
			parts[i] = fmt.Sprintf("%v*(%s)", t.Radical, parts[i])
		}
	}
	return joinTerms(parts), nil
}

func (f Formula) Vars() []string                           { return f.surd.Vars() }
func (f Formula) Neg() Value                               { return madeBy(Formula{surd: f.surd.Neg()}, positive.Negation, f) }
func (f Formula) Surd(context.Context) (surd.Value, error) { return f.surd, nil }
func (f Formula) Signature() Signature                     { return f.signature }
func (f Formula) Signed(s Signature) Value                 { return Formula{f.surd, s, f.census, f.recipe} }

func (f Formula) Diff(ctx context.Context, v string) (Value, error) {
	result, err := Wrap(FromSurd)(f.surd.Diff(ctx, v))
	return madeBy(result, positive.Derivative, f), err
}

func (f Formula) IsZero(ctx context.Context) (bool, error) {
	nonzero, err := f.surd.Trim(ctx)
	return len(nonzero) == 0, err
}

func (f Formula) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	n, index, err := splitExponent(ctx, exponent)
	if err != nil {
		return nil, err
	}
	root := f.surd
	if index > 1 {
		root, err = root.Root(ctx, index)
	}
	if IsNumber(f) && (errors.Is(err, surd.ErrNested) || errors.Is(err, surd.ErrNegative) || err == nil && n < 0 && !root.Invertible(ctx)) {
		// Radicals of rationals cannot write this number.
		base, err := f.number(ctx)
		if err != nil {
			return nil, err
		}
		return Numeric{base}.Power(ctx, exponent)
	}
	if err != nil {
		return nil, err
	}
	power, err := Wrap(FromSurd)(root.Pow(ctx, n))
	power = remembering(power, func(s *newton.Series, base []*positive.Recipe) *positive.Recipe {
		return positive.Power(s, base[0], exponent)
	}, f)
	if err != nil || index%2 == 1 {
		return power, err
	}
	return withRoot(power, root), nil
}

func (f Formula) number(ctx context.Context) (*number.Number, error) {
	if vars := f.Vars(); len(vars) > 0 {
		return nil, fmt.Errorf("a number is needed here, and this depends on %s", strings.Join(vars, ", "))
	}
	sum := number.Int(0)
	for _, t := range f.surd {
		radicand, _ := t.Radical.Radicand().Constant()
		coeff, _ := t.Series.Formula().Num().Constant()
		term, err := number.Rat(radicand).Pow(ctx, big.NewRat(1, int64(t.Radical.Index)))
		if err != nil {
			return nil, err
		}
		if term, err = term.Mul(ctx, number.Rat(coeff)); err != nil {
			return nil, err
		}
		if sum, err = sum.Add(ctx, term); err != nil {
			return nil, err
		}
	}
	return sum, nil
}

// inSurds holds what is written with roots of rationals. Numbers stay so as long
// as they can, so that they can be coefficients.
func inSurds(ctx context.Context, op Op, a, b Value) (Value, bool, error) {
	numbers := IsNumber(a) && IsNumber(b)
	var operands [2]surd.Value
	for i, v := range [...]Value{a, b} {
		n, numeric := v.(Numeric)
		if !Is[Ratio](v) && !Is[Formula](v) && (!numeric || numbers || n.quadratic(ctx) == nil) {
			return nil, false, ctx.Err()
		}
		var err error
		if operands[i], err = AsSurd(ctx, v); err != nil {
			return nil, true, err
		}
	}
	u, v := operands[0], operands[1]
	if numbers && (op != Plus && !u.Multipliable(ctx, v) || op == Over && !v.Invertible(ctx)) {
		return nil, false, nil
	}
	result, err := Wrap(FromSurd)(combineSurds(ctx, op, u, v))
	return madeBy(result, [...]positive.Step{positive.Sum, positive.Product, positive.Quotient}[op], a, b), true, err
}

func combineSurds(ctx context.Context, op Op, u, v surd.Value) (surd.Value, error) {
	type operation = func(surd.Value, context.Context, surd.Value) (surd.Value, error)
	return [...]operation{surd.Value.Add, surd.Value.Mul, surd.Value.Quo}[op](u, ctx, v)
}

// SplitConstant writes v as a root of a rational, which may be 1, times the rest.
func SplitConstant(v Value) (constant, rest Value) {
	if f, ok := Plain(v).(Formula); ok && len(f.surd) == 1 && len(f.surd[0].Radical.Radicand().Vars()) == 0 {
		return FromSurd(f.surd[0].Radical.Value()), FromSeries(f.surd[0].Series)
	}
	return FromInt(1), v
}

// A Factored value is a rational function that prints as a product.
type Factored struct {
	Whole    Value
	Num, Den poly.Factorization
}

func (f Factored) Kind() string             { return f.Whole.Kind() }
func (f Factored) content() Value           { return f.Whole }
func (f Factored) Parts() []Value           { return []Value{f.Whole} }
func (f Factored) With(parts []Value) Value { return Factored{parts[0], f.Num, f.Den} }

func (f Factored) Substitute(ctx context.Context, images Images) (Value, error) {
	return Substitute(ctx, f.Whole, images)
}

func (f Factored) Print(Printer) (string, error) {
	if len(f.Den.Factors) == 0 {
		return f.Num.String(), nil
	}
	return fmt.Sprintf("%v/(%v)", f.Num, f.Den), nil
}
