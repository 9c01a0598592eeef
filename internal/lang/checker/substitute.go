package checker

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// substituteIn replaces variables in v, which was written as the sources.
func (e *evaluator) substituteIn(sources []syntax.Expr, v value, images map[string]value) (value, error) {
	asSeries := slices.ContainsFunc(sources, func(x syntax.Expr) bool { return e.workspace.signature(e.ctx, x).series })
	result, err := e.substitute(v, images, asSeries)
	if asSeries && limit.IsUndecided(err) && e.ctx.Err() == nil && e.quotientsAreWritten(sources) {
		return e.substitute(v, images, false)
	}
	return result, err
}

// quotientsAreWritten reports whether no series behind the sources is held as a quotient.
// Then each denominator, as in C/(1 + y), is the user's, and stands for no sum.
func (e *evaluator) quotientsAreWritten(sources []syntax.Expr) bool {
	a := ancestryOf(sources...)
	return !slices.ContainsFunc(a.calls, func(call *syntax.Builtin) bool { return call.Name == "gf" }) &&
		!slices.ContainsFunc(a.decls, func(d *syntax.Decl) bool {
			v, _ := e.workspace.decls.peek(d)
			f, ok := v.(formula)
			return ok && d.Kind == syntax.Series && f.surd[0].Series.Formula().Den().Len() > 1
		})
}

// substitute replaces variables in v. If asSeries is set, a rational function
// has a value only where its expansion converges.
func (e *evaluator) substitute(v value, images map[string]value, asSeries bool) (value, error) {
	if l, ok := v.(list); ok {
		l.items = slices.Clone(l.items)
		for i, item := range l.items {
			var err error
			if l.items[i], err = e.substitute(item, images, asSeries); err != nil {
				return nil, err
			}
		}
		return l, nil
	}
	if eq, ok := v.(equation); ok {
		sides, err := e.substitute(list{items: []value{eq.left, eq.right}}, images, asSeries)
		if err != nil {
			return nil, err
		}
		return equation{sides.(list).items[0], sides.(list).items[1]}, nil
	}
	if isNumber(plain(v)) {
		return v, nil
	}
	if p, ok := plain(v).(numericPoly); ok {
		return p.evaluate(e.ctx, func(monomial *poly.Poly) (value, error) { return e.evaluatePoly(monomial, images) })
	}
	sum, err := asSurd(e.ctx, v)
	if err != nil {
		return nil, err
	}
	terms := make([]value, len(sum))
	for i, t := range sum {
		if terms[i], err = e.substituteSeries(t.Series, images, asSeries); err != nil {
			if len(sum) > 1 && !limit.IsUndecided(err) {
				// The trouble of one part may cancel against that of another.
				err = limit.Undecided("no method substitutes here, for in one of the parts with irrational coefficients: %w", err)
			}
			return nil, err
		}
		if t.Radical.Index == 1 {
			continue
		}
		radical, err := e.substituteRadical(t.Radical, images)
		if err == nil {
			terms[i], err = multiply(e.ctx, terms[i], radical)
		}
		if err != nil {
			return nil, err
		}
	}
	return fold(e.ctx, terms, 0, add)
}

// substituteRadical refuses numbers that are not positive or zero, since the
// radical was formed by rules such as sqrt(x)*sqrt(y) = sqrt(x*y).
func (e *evaluator) substituteRadical(r surd.Radical, images map[string]value) (value, error) {
	for _, v := range r.Radicand().Vars() {
		if images[v] == nil || e.draft.holdsUnknown(images[v]) {
			continue
		}
		if positive, err := e.isNonnegative(images[v]); err != nil {
			return nil, err
		} else if !positive {
			return nil, limit.Undecided("%s stands under a root, so only something with a positive leading coefficient can be put for it", v)
		}
	}
	radicand, err := e.evaluatePoly(r.Radicand(), images)
	if err != nil {
		return nil, err
	}
	return e.power(radicand, big.NewRat(1, int64(r.Index)))
}

// isNonnegative reports whether v is seen to be zero or to begin with a positive number.
func (e *evaluator) isNonnegative(v value) (bool, error) {
	if isNumber(v) {
		sign, err := e.sign(v, fromInt(0))
		if errors.Is(err, number.ErrNotReal) {
			return false, nil
		}
		return sign >= 0, err
	}
	sum, err := asSurd(e.ctx, v)
	if err != nil || len(sum) != 1 {
		return false, err
	}
	lead, err := sum[0].Series.Leading(e.ctx)
	if err != nil {
		return false, err
	}
	_, coeff := firstTerm(lead.Num())
	return coeff == nil || coeff.Sign() > 0, nil
}

func (e *evaluator) substituteSeries(s *newton.Series, images map[string]value, asSeries bool) (value, error) {
	vars := s.Vars()
	f, rational := s.Frac()
	if _, polynomial := s.Formula().Poly(); rational && polynomial {
		asSeries = false
	}
	if len(vars) > 0 && (!rational || asSeries) && !slices.ContainsFunc(vars, func(v string) bool { return !isNumber(images[v]) }) {
		return e.sumAtPoint(s, images)
	}
	if !rational {
		if sum, applies, err := e.sumCoefficients(s, images); applies || err != nil {
			return sum, err
		}
	}
	series := map[string]*newton.Series{}
	points := map[string]*number.Number{}
	for _, v := range vars {
		image := images[v]
		if image == nil {
			image = fromPoly(poly.Var(v))
		}
		if !rational && e.draft.holdsUnknown(image) {
			return e.draft.compose(e.ctx, s, images)
		}
		if n, ok := image.(numeric); ok {
			points[v] = n.number
		} else if _, ok := image.(numericPoly); ok {
			continue
		} else if sum, err := asSurd(e.ctx, image); err != nil {
			return nil, err
		} else if pure, ok := sum.Series(); ok {
			series[v] = pure
		}
	}
	switch {
	case len(series) == len(vars):
		return e.compose(s, series, asSeries && (!rational || e.draft == nil))
	case (!rational || asSeries) && len(vars) == 1:
		image, err := asSurd(e.ctx, images[vars[0]])
		if err != nil {
			return nil, err
		}
		return wrap(fromSurd)(surd.Compose(e.ctx, s, image))
	case !rational || asSeries:
		return nil, surd.ErrIrrationalImage
	case len(points) == len(vars):
		return wrap(fromNumber)(number.Eval(e.ctx, f, points))
	}
	num, err := e.evaluatePoly(f.Num(), images)
	if err != nil {
		return nil, err
	}
	den, err := e.evaluatePoly(f.Den(), images)
	if err != nil {
		return nil, err
	}
	return divide(e.ctx, num, den)
}

// compose puts series into s: into its expansion if formal is set.
func (e *evaluator) compose(s *newton.Series, images map[string]*newton.Series, formal bool) (value, error) {
	substitute := s.Subst
	if formal {
		substitute = s.Compose
	}
	result, failure := substitute(e.ctx, images)
	if _, rational := s.Frac(); !limit.IsUndecided(failure) || rational || len(images) > 1 {
		return wrap(fromSeries)(result, failure)
	}
	// In one variable, the constant term may show that there is no value.
	v := s.Vars()[0]
	constant, err := images[v].Expand(e.ctx, 1)
	if err == nil {
		_, err = e.sumAt(s, fromPoly(constant))
	}
	if err != nil && !limit.IsUndecided(err) && !errors.Is(err, poly.ErrDivisionByZero) {
		return nil, fmt.Errorf("in what is put for %s: %w", v, err)
	}
	return nil, failure
}

// evaluatePoly substitutes values of any kind, term by term.
func (e *evaluator) evaluatePoly(p *poly.Poly, images map[string]value) (value, error) {
	var terms []value
	for t := range p.Terms() {
		var term value = ratio{t.Coeff}
		for i, v := range p.Vars() {
			image := images[v]
			if image == nil {
				image = fromPoly(poly.Var(v))
			}
			factor, err := power(e.ctx, image, big.NewRat(int64(t.Exps[i]), 1))
			if err != nil {
				return nil, err
			}
			if term, err = multiply(e.ctx, term, factor); err != nil {
				return nil, err
			}
		}
		terms = append(terms, term)
	}
	return fold(e.ctx, terms, 0, add)
}
