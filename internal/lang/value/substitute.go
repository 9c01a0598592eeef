package value

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Substitute replaces variables in v, all at once.
func Substitute(ctx context.Context, v Value, images Images) (Value, error) {
	switch part := v.(type) {
	case Substitutable:
		return part.Substitute(ctx, images)
	case Container:
		return mapParts(part, func(v Value) (Value, error) { return Substitute(ctx, v, images) })
	case Ratio:
		return part.substitute(ctx, images)
	case Numeric, Infinity, Digits:
		return v, nil
	}
	return nil, Needs(aScalar, v)
}

// Apply is Substitute with the result signed, in a text that declares its
// variables in the given order.
func Apply(ctx context.Context, v Value, images Images, declared []string) (Value, error) {
	result, err := Substitute(ctx, v, images)
	if err != nil {
		return nil, err
	}
	var operands []Value
	renamed := false
	for _, name := range slices.Sorted(maps.Keys(images)) {
		if own, _ := AsVariable(ctx, images[name]); own != name {
			operands = append(operands, images[name])
			renamed = renamed || slices.ContainsFunc(Vars(images[name]), func(other string) bool { return other != name })
		}
	}
	if Is[Ratio](result) { // which has the roots that are left
		return result, nil
	}
	// The result keeps the order of v only if no variable took another's place.
	operands = append(operands, Resign(v, func(_ Value, s Signature) Signature {
		if s.roots = nil; renamed {
			s.Params, s.rival = InOrder(declared, s.Params), nil
		}
		return s
	}))
	return Inherit(result, declared, operands...), nil
}

func (f Formula) Substitute(ctx context.Context, images Images) (Value, error) {
	if IsNumber(f) {
		_, err := substituteRoots(ctx, f.signature.roots, images)
		return f, err
	}
	reading := f.signature.Reading
	result, err := f.substitute(ctx, images, reading != Function)
	if reading == Series && limit.IsUndecided(err) && ctx.Err() == nil {
		result, err = f.substitute(ctx, images, false)
	}
	if err != nil {
		return nil, err
	}
	roots, err := substituteRoots(ctx, f.signature.roots, images)
	if g, ok := result.(Formula); ok {
		// A series that became rational, as C(y - y^2) does, is still a sum.
		if g.symbols() < f.symbols() && hasQuotient(g) {
			reading = SummedSeries
		}
		result = composed(Formula{surd: g.surd, signature: Signature{Reading: reading, roots: roots}, census: f.census.renamed(ctx, images)}, f, images)
	}
	return result, err
}

// symbols counts the series that f is written with and that are not rational.
func (f Formula) symbols() int {
	var names []string
	for _, t := range f.surd {
		names = union(names, t.Series.Formula().Vars())
	}
	return len(names) - len(only(names, f.Vars()))
}

// substitute replaces variables. If formal is set, a rational function has a
// value only where its expansion converges.
func (f Formula) substitute(ctx context.Context, images Images, formal bool) (Value, error) {
	terms := make([]Value, len(f.surd))
	for i, t := range f.surd {
		var err error
		if terms[i], err = substituteSeries(ctx, t.Series, images, formal); err != nil {
			if len(f.surd) > 1 && !limit.IsUndecided(err) {
				// The trouble of one part may cancel against that of another.
				err = limit.Undecided("no method substitutes here, for in one of the parts with irrational coefficients: %w", err)
			}
			return nil, err
		}
		if t.Radical.Index == 1 {
			continue
		}
		radical, err := substituteRadical(ctx, t.Radical, images)
		if err == nil {
			terms[i], err = Mul(ctx, terms[i], radical)
		}
		if err != nil {
			return nil, err
		}
	}
	return Sum(ctx, terms)
}

func substituteSeries(ctx context.Context, s *newton.Series, images Images, formal bool) (Value, error) {
	vars := s.Vars()
	f, rational := s.Frac()
	if _, polynomial := s.Formula().Poly(); rational && polynomial {
		formal = false
	}
	summed := !rational || formal
	if summed && slices.ContainsFunc(vars, func(v string) bool { return IsSymbolic(images[v]) }) {
		return nil, Unsupported("a series at an argument")
	}
	if len(vars) > 0 && summed && !slices.ContainsFunc(vars, func(v string) bool { return !IsNumber(images[v]) }) {
		return sumAtPoint(ctx, s, images)
	}
	if !rational {
		if sum, applies, err := sumCoefficients(ctx, s, images); applies || err != nil {
			return sum, err
		}
	}
	series := map[string]*newton.Series{}
	points := map[string]*number.Number{}
	for _, v := range vars {
		switch image := images.of(v).(type) {
		case Image:
			if summed {
				return image.PutInto(ctx, s, images)
			}
		case Numeric:
			points[v] = image.Number
		case Ratio, Formula:
			sum, _ := AsSurd(ctx, image)
			if pure, ok := sum.Series(); ok {
				series[v] = pure
			}
		}
	}
	switch {
	case len(series) == len(vars):
		return compose(ctx, s, series, formal)
	case summed && len(vars) == 1:
		image, err := AsSurd(ctx, images[vars[0]])
		if err != nil {
			return nil, err
		}
		return Wrap(FromSurd)(surd.Compose(ctx, s, image))
	case summed:
		return nil, surd.ErrIrrationalImage
	case len(points) == len(vars):
		return Wrap(FromNumber)(number.Eval(ctx, f, points))
	}
	return evaluateFrac(ctx, f, images)
}

// compose puts series into s: into its expansion if formal is set.
func compose(ctx context.Context, s *newton.Series, images map[string]*newton.Series, formal bool) (Value, error) {
	substitute := s.Subst
	if formal {
		substitute = s.Compose
	}
	result, failure := substitute(ctx, images)
	if _, rational := s.Frac(); !limit.IsUndecided(failure) || rational || len(images) > 1 {
		return Wrap(FromSeries)(result, failure)
	}
	// In one variable, the constant term may show that there is no value.
	v := s.Vars()[0]
	constant, err := images[v].Expand(ctx, 1)
	if err == nil {
		_, err = sumAt(ctx, s, FromPoly(constant))
	}
	if err != nil && !limit.IsUndecided(err) && !errors.Is(err, poly.ErrDivisionByZero) {
		return nil, fmt.Errorf("in what is put for %s: %w", v, err)
	}
	return nil, failure
}

func evaluateFrac(ctx context.Context, f *poly.Frac, images Images) (Value, error) {
	num, err := evaluatePoly(ctx, f.Num(), images)
	if _, polynomial := f.Poly(); polynomial || err != nil {
		return num, err
	}
	den, err := evaluatePoly(ctx, f.Den(), images)
	if err != nil {
		return nil, err
	}
	return Div(ctx, num, den)
}

// evaluatePoly substitutes values of any kind, term by term.
func evaluatePoly(ctx context.Context, p *poly.Poly, images Images) (Value, error) {
	var terms []Value
	for t := range p.Terms() {
		term := FromRat(t.Coeff)
		for i, v := range p.Vars() {
			factor, err := intPower(ctx, images.of(v), t.Exps[i])
			if err != nil {
				return nil, err
			}
			if term, err = Mul(ctx, term, factor); err != nil {
				return nil, err
			}
		}
		terms = append(terms, term)
	}
	return Sum(ctx, terms)
}
