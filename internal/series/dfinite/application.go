package dfinite

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

// An application is a derivative of a function, at a power series without
// constant term. It is the one kind of [newton.Definition] here.
type application struct {
	f          *function
	derivative int
	argument   *newton.Series
	series     *newton.Series
}

// at returns a derivative of f at u.
//
// One that the equation gives in terms of lower ones stays a generator if that
// would divide by something that vanishes at the origin.
func (f *function) at(ctx context.Context, derivative int, u *newton.Series) *newton.Series {
	if zero, err := u.IsZero(ctx); zero {
		return mul(ctx, f.terms(ctx, derivative+1)[derivative], fallingAt(derivative, derivative))
	} else if !limit.IsUndecided(err) {
		abort.If(err)
	}
	if derivative >= f.order() && (f.order() == 0 || firstTerm(ctx, f.Coeffs[f.order()]).Sign() != 0) {
		return f.lowered(ctx, derivative, u)
	}
	a := &application{f: f, derivative: derivative, argument: u}
	a.series = newton.Defined(a)
	return a.series
}

// lowered writes a derivative of f at u in those below the order of the equation.
func (f *function) lowered(ctx context.Context, derivative int, u *newton.Series) *newton.Series {
	// The derivative is free plus the sum of weights[k] times the kth.
	order, lead := f.order(), f.Coeffs[f.order()]
	weights, free := slices.Repeat([]*newton.Series{integer(0)}, order), integer(0)
	top := integer(1) // the weight of the derivative that the equation gives
	for k := order; ; k++ {
		top = quo(ctx, top, lead)
		free = add(ctx, free, mul(ctx, top, f.Right))
		for i := range weights {
			weights[i] = sub(ctx, weights[i], mul(ctx, top, f.Coeffs[i]))
		}
		if k == derivative {
			break
		}
		free, top = abort.Must(free.Diff(ctx, f.Var)), integer(0)
		for i, w := range weights {
			weights[i], top = add(ctx, abort.Must(w.Diff(ctx, f.Var)), top), w
		}
	}
	sum := put(ctx, free, f.Var, u)
	for k, w := range weights {
		if !blank(w) {
			sum = add(ctx, sum, mul(ctx, put(ctx, w, f.Var, u), f.at(ctx, k, u)))
		}
	}
	return sum
}

// family is shared by the derivatives of one function at one argument.
func (a *application) family() string { return a.f.key + " at " + a.argument.Formula().String() }

func (a *application) Key() string { return fmt.Sprint(a.derivative, " ", a.family()) }

func (a *application) Vars() []string { return slices.Concat(a.argument.Vars(), a.f.parameters) }

func (a *application) Decidable() bool {
	return !slices.ContainsFunc(slices.Concat(a.f.parts(), a.f.start, []*newton.Series{a.argument}), func(s *newton.Series) bool { return !s.Decidable() })
}

// closedUnder reports whether the derivatives by v stay within finitely many generators.
func (a *application) closedUnder(v string) bool { return !slices.Contains(a.f.parameters, v) }

func (a *application) Diff(ctx context.Context, v string) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	inner, next := abort.Must(a.argument.Diff(ctx, v)), a.series
	if !a.f.isExp() && !blank(inner) {
		next = a.f.at(ctx, a.derivative+1, a.argument)
	}
	if a.closedUnder(v) {
		return mul(ctx, next, inner), nil
	}
	return add(ctx, mul(ctx, next, inner), a.f.byParameter(ctx, v).derivativeAt(ctx, a.derivative, a.argument)), nil
}

// A univariate is a power series, as a function of one of its variables.
type univariate struct {
	*newton.Series
	v string
}

func (s univariate) derivativeAt(ctx context.Context, derivative int, u *newton.Series) *newton.Series {
	for range derivative {
		s.Series = abort.Must(s.Diff(ctx, s.v))
	}
	return put(ctx, s.Series, s.v, u)
}

// byParameter returns the derivative of f by a parameter. Differentiating the
// equation shows that it solves the same one with another right side.
func (f *function) byParameter(ctx context.Context, p string) univariate {
	e := Equation{f.Var, f.Coeffs, abort.Must(f.Right.Diff(ctx, p))}
	for k, c := range f.Coeffs {
		e.Right = sub(ctx, e.Right, mul(ctx, abort.Must(c.Diff(ctx, p)), f.at(ctx, k, variable(f.Var))))
	}
	var start []*newton.Series
	for _, c := range f.start {
		start = append(start, abort.Must(c.Diff(ctx, p)))
	}
	spelling := func(derivative int, argument string) string {
		return "(d/d" + p + " of the function in " + f.spelling(derivative, argument) + ")"
	}
	return univariate{solution(ctx, e, start, spelling)(variable(f.Var)), f.Var}
}

func (a *application) Compose(ctx context.Context, images map[string]*newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	result, failure := a.composeByEquation(ctx, images)
	return a.orByTwin(ctx, result, failure, func(twin *newton.Series) *newton.Series { return abort.Must(twin.Compose(ctx, images)) }), nil
}

// orByTwin returns a result, or if that is undecided what the method makes of the twin.
func (a *application) orByTwin(ctx context.Context, result *newton.Series, failure error, method func(*newton.Series) *newton.Series) *newton.Series {
	if a.f.twin != nil && limit.IsUndecided(failure) {
		if twin, err := a.f.twin(ctx); err == nil {
			return method(univariate{twin, a.f.Var}.derivativeAt(ctx, a.derivative, a.argument))
		}
	}
	return abort.Must(result, failure)
}

func (a *application) composeByEquation(ctx context.Context, images map[string]*newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	u := abort.Must(a.argument.Compose(ctx, images))
	if err := u.CheckPowerSeries(ctx); err != nil || firstTerm(ctx, u).Sign() != 0 {
		return nil, limit.Undecided("something with a constant term or a pole is put into %s", new(names).of(a.series))
	}
	if !slices.ContainsFunc(a.f.parameters, func(p string) bool { return images[p] != nil }) {
		return a.f.at(ctx, a.derivative, u), nil
	}
	g := a.f.specialized(ctx, images)
	if a.derivative == 0 {
		return g(u), nil
	}
	return univariate{g(variable(index + "0")), index + "0"}.derivativeAt(ctx, a.derivative, u), nil
}

// coefficients returns the first n coefficients of the derivative of the function.
func (a *application) coefficients(ctx context.Context, n int) []*newton.Series {
	coeffs := slices.Clone(a.f.terms(ctx, n+a.derivative)[a.derivative:])
	for i := 0; i < n && a.derivative > 0; i++ {
		coeffs[i] = mul(ctx, coeffs[i], fallingAt(i+a.derivative, a.derivative))
	}
	return coeffs
}

// applicationOf returns the definition of a generator, if it is one of this package.
func applicationOf(g newton.Generator) (*application, bool) {
	a, ok := g.Definition.(*application)
	return a, ok
}
