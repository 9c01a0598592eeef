package checker

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/limit"
	"github.com/gfverify/gfverify/internal/number"
	"github.com/gfverify/gfverify/internal/syntax"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// parameters returns the variables of x, which has the value v, that n
// arguments stand for: those it depends on, or else all that it mentions.
func (e *evaluator) parameters(x syntax.Expr, v value, n int) ([]string, error) {
	sig, used := e.session.signature(e.ctx, x), varsOf(v)
	name, named := x.(*syntax.Name)
	fixed := named && name.Decl.Params != nil
	if fixed {
		sig.variables = name.Decl.Params
	}
	var mentioned []string
	for _, d := range sig.variables {
		mentioned = append(mentioned, e.session.variable(d))
	}
	params := slices.DeleteFunc(slices.Clone(mentioned), func(name string) bool { return !fixed && !slices.Contains(used, name) })
	if len(used) == 1 && n == 1 && (!named || name.Decl.Kind == syntax.Bound) {
		return used, nil
	}
	switch {
	case e.ctx.Err() != nil:
		return nil, e.ctx.Err()
	case !fixed && slices.ContainsFunc(used, func(name string) bool { return !slices.Contains(params, name) }):
		return nil, fmt.Errorf("the order of the variables of %s is not known here; give it a name with parameters", x.Where().Text())
	case len(params) == n:
		return params, nil
	case len(mentioned) == n:
		return mentioned, nil
	case len(params) == 0:
		return nil, fmt.Errorf("%s depends on no variable, so it takes no argument; write * for a product", x.Where().Text())
	}
	return nil, fmt.Errorf("%s takes %s (%s), not %d", x.Where().Text(), counted(len(params), "argument"), strings.Join(params, ", "), n)
}

func (e *evaluator) apply(x *syntax.Apply, in *scope) (value, error) {
	args, err := e.evalAll(x.Args, in)
	if err != nil {
		return nil, err
	}
	if name, ok := x.Callee.(*syntax.Name); ok && name.Decl.Kind == syntax.Function {
		return e.callFunction(name.Decl, args)
	}
	callee, err := e.eval(x.Callee, in)
	if err != nil {
		return nil, err
	}
	params, err := e.parameters(x.Callee, callee, len(args))
	if err != nil {
		return nil, err
	}
	images := map[string]value{}
	for i, param := range params {
		images[param] = plain(args[i])
	}
	return e.substitute(callee, images, e.session.signature(e.ctx, x.Callee).series)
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
		radical, err := e.evaluatePoly(t.Radical.Radicand(), images)
		if err == nil {
			radical, err = e.power(radical, big.NewRat(1, int64(t.Radical.Index)))
		}
		if err == nil {
			terms[i], err = multiply(e.ctx, terms[i], radical)
		}
		if err != nil {
			return nil, err
		}
	}
	return fold(e.ctx, terms, 0, add)
}

func (e *evaluator) substituteSeries(s *newton.Series, images map[string]value, asSeries bool) (value, error) {
	vars := s.Vars()
	f, rational := s.Frac()
	if _, polynomial := s.Formula().Poly(); rational && polynomial {
		asSeries = false
	}
	if len(vars) == 1 && isNumber(images[vars[0]]) && (!rational || asSeries) {
		return e.sumAt(s, images[vars[0]])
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
		} else if sum, err := asSurd(e.ctx, image); err != nil {
			return nil, err
		} else if pure, ok := sum.Series(); ok {
			series[v] = pure
		}
	}
	switch {
	case len(series) < len(vars) && (!rational || asSeries):
		return nil, limit.Undecided("no method puts irrational coefficients or fractional powers into a series")
	case len(series) == len(vars):
		if rational && asSeries && e.draft == nil {
			if err := e.checkFormal(f, series); err != nil {
				return nil, err
			}
		}
		return wrap(fromSeries)(s.Subst(e.ctx, series))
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

// checkFormal makes sure that substituting in the expansion of f adds only
// finitely many terms to each coefficient, as it does if the denominator is a
// constant once the variables whose images vanish at the origin are 0.
func (e *evaluator) checkFormal(f *poly.Frac, images map[string]*newton.Series) error {
	zeros := map[string]*poly.Poly{}
	for v, image := range images {
		constant, err := image.Expand(e.ctx, 1)
		if err != nil && !errors.Is(err, newton.ErrNotPowerSeries) {
			return err
		}
		if err == nil && constant.IsZero() {
			zeros[v] = constant
		}
	}
	if _, ok := f.Den().Subst(zeros).Constant(); !ok {
		return limit.Undecided("no method shows that this series converges where it is taken")
	}
	return nil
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
