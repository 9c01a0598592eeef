// Package dfinite makes the power series that linear differential equations
// define, such as exp, log and the hypergeometric series, and decides identities
// between them.
//
// The value of such a function at a series is a generator of package newton, so
// sums, products, quotients, roots and derivatives need nothing new. To show that
// an expression is zero, its derivatives are written in the finitely many products
// of generators that they can hold. They must become linearly dependent, which is
// a differential equation; and a solution is zero if its terms vanish up to the
// last integer root of the indicial polynomial. For a nested function such as
// exp(exp(x) - 1) the coefficients of that equation hold the inner functions, and
// are tested in the same way.
//
// Inside the package errors travel by package abort; every exported function
// returns them.
package dfinite

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An Equation says that the sum of Coeffs[k] times the kth derivative by Var of
// the unknown is Right. Any other variables are parameters.
type Equation struct {
	Var    string
	Coeffs []*newton.Series
	Right  *newton.Series
}

func (e Equation) order() int { return len(e.Coeffs) - 1 }

func (e Equation) parts() []*newton.Series { return append(slices.Clone(e.Coeffs), e.Right) }

// mapped returns the equation with f applied to each part.
func (e Equation) mapped(f func(*newton.Series) *newton.Series) Equation {
	image := Equation{Var: e.Var, Right: f(e.Right)}
	for _, c := range e.Coeffs {
		image.Coeffs = append(image.Coeffs, f(c))
	}
	return image
}

// A function is the one power series that solves an equation and has some first terms.
type function struct {
	Equation // whose parts are power series
	local    // its form at the origin

	start      []*newton.Series // as far as the last root of the indicial polynomial
	known      atomic.Pointer[[]*newton.Series]
	key        string
	parameters []string

	spelling func(derivative int, argument string) string
	values   []numeric // of it and its first derivatives, as far as they have names
	twin     Twin      // or nil
}

// A Twin finds the only power series that solves the same equation, by another method.
// It is asked for a substitution that the equation does not survive.
type Twin func(context.Context) (*newton.Series, error)

// LeftFree is the error for an equation that needs a longer start.
type LeftFree struct {
	place  string
	Needed int // the number of coefficients that single out a solution
}

func (e *LeftFree) Error() string { return "the equation leaves " + e.place + " free" }

// Solve returns the power series that solves the equation and whose first
// coefficients in its variable are start. A coefficient that is left free or
// contradicted is an error. Proofs call the series by the name. The twin may be nil.
func Solve(ctx context.Context, name string, e Equation, start []*newton.Series, twin Twin) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	f := newFunction(ctx, e, start)
	f.spelling, f.twin = primed(name), twin
	return f.applicable(ctx)(variable(e.Var)), nil
}

func primed(name string) func(int, string) string {
	return func(derivative int, argument string) string {
		return name + strings.Repeat("'", derivative) + "(" + argument + ")"
	}
}

// solution returns the solution as a function of a power series without constant term.
func solution(ctx context.Context, e Equation, start []*newton.Series, spelling func(int, string) string, values ...numeric) func(*newton.Series) *newton.Series {
	f := newFunction(ctx, e, start)
	f.spelling, f.values = spelling, values
	return f.applicable(ctx)
}

// applicable is solution for a function that is made.
//
// A coefficient such as 1/c is no power series in the parameter c. Only finitely
// many steps of the recurrence may divide so, and the generator is the solution
// times what they divide by.
func (f *function) applicable(ctx context.Context) func(*newton.Series) *newton.Series {
	scale := f.poles(ctx)
	if len(scale.Vars()) == 0 {
		return func(u *newton.Series) *newton.Series { return f.at(ctx, 0, u) }
	}
	scaled := Equation{f.Var, f.Coeffs, mul(ctx, f.Right, scale)}
	var start []*newton.Series
	for _, c := range f.start {
		start = append(start, mul(ctx, c, scale))
	}
	g := newFunction(ctx, scaled, start)
	g.spelling = func(derivative int, argument string) string {
		return "(" + scale.Formula().String() + ")*" + f.spelling(derivative, argument)
	}
	return func(u *newton.Series) *newton.Series { return quo(ctx, g.at(ctx, 0, u), scale) }
}

func newFunction(ctx context.Context, e Equation, start []*newton.Series) *function {
	for _, c := range start {
		if slices.Contains(c.Vars(), e.Var) {
			abort.If(fmt.Errorf("a differential equation starts with the coefficients of 1, %s, ..., and these cannot hold %[1]s", e.Var))
		}
	}
	f := &function{Equation: e.cleared(ctx), start: start}
	f.local = f.atOrigin(ctx)
	if f.shift > 0 {
		for n, c := range along(ctx, f.Right, f.Var, f.shift) {
			if !isZero(ctx, c) {
				abort.If(fmt.Errorf("no power series solves this: the equation fails at %s^%d", f.Var, n))
			}
		}
	}
	f.known.Store(new([]*newton.Series))
	f.start = f.terms(ctx, max(f.reach(), len(start)))[:f.reach()]

	hash := sha256.New()
	for _, s := range slices.Concat(f.parts(), f.start) {
		fmt.Fprint(hash, s.Formula(), ";")
		f.parameters = append(f.parameters, s.Vars()...)
	}
	f.key = fmt.Sprintf("%x %d %s", hash.Sum(nil), f.order(), f.Var)
	slices.Sort(f.parameters)
	f.parameters = slices.DeleteFunc(slices.Compact(f.parameters), func(v string) bool { return v == f.Var })
	return f
}

// cleared returns the equation with power series as parts, and its last coefficient not zero.
func (e Equation) cleared(ctx context.Context) Equation {
	for len(e.Coeffs) > 0 && isZero(ctx, e.Coeffs[e.order()]) {
		e.Coeffs = e.Coeffs[:e.order()]
	}
	if len(e.Coeffs) == 0 {
		abort.If(errors.New("the unknown drops out of the differential equation"))
	}
	for i := range len(e.Coeffs) + 1 {
		part := e.parts()[i]
		if i == len(e.Coeffs) && part.CheckPowerSeries(ctx) == nil {
			break
		}
		den := denominator(part)
		e = e.mapped(func(s *newton.Series) *newton.Series { return mul(ctx, s, den) })
	}
	return e
}

// terms returns the first n coefficients, which are free of the variable.
func (f *function) terms(ctx context.Context, n int) []*newton.Series {
	terms := slices.Clip(*f.known.Load())
	if len(terms) >= n {
		return terms[:n]
	}
	abort.If(limit.Terms.Check(ctx, float64(n), "the expansion of this series"))
	// A summand c*x^j*D^k of the equation takes a(m) to the coefficient of x^(m-k+j).
	type summand struct {
		c          *newton.Series
		order, lag int
	}
	var summands []summand
	for k, coeff := range f.Coeffs {
		for j, c := range along(ctx, coeff, f.Var, n+f.shift+k) {
			if lag := j - k - f.shift; lag >= 0 && !blank(c) {
				summands = append(summands, summand{c, k, lag})
			}
		}
	}
	right, bits := along(ctx, f.Right, f.Var, n+f.shift), 0.0
	for m := len(terms); m < n; m++ {
		abort.Poll(ctx)
		lead, rest := integer(0), integer(0)
		if m+f.shift >= 0 {
			rest = right[m+f.shift]
		}
		for _, s := range summands {
			if s.lag == 0 {
				lead = add(ctx, lead, mul(ctx, s.c, fallingAt(m, s.order)))
			} else if m >= s.lag && !blank(terms[m-s.lag]) {
				rest = sub(ctx, rest, mul(ctx, mul(ctx, s.c, fallingAt(m-s.lag, s.order)), terms[m-s.lag]))
			}
		}
		terms = append(terms, f.step(ctx, m, lead, rest))
		num := terms[m].Formula().Num()
		bits += float64(num.Len()) * float64(num.Bits())
		abort.If(limit.CheckBits(ctx, bits, "the expansion of this series"))
	}
	f.known.Store(&terms)
	return terms
}

// step returns the coefficient of index m, which solves lead*a(m) = rest.
func (f *function) step(ctx context.Context, m int, lead, rest *newton.Series) *newton.Series {
	place, given := fmt.Sprintf("the coefficient of %s^%d", f.Var, m), m < len(f.start)
	if !isZero(ctx, lead) {
		value := quo(ctx, rest, lead)
		if given && !isZero(ctx, sub(ctx, value, f.start[m])) {
			abort.If(fmt.Errorf("the equation makes %s %s, which contradicts the start", place, new(names).of(value)))
		}
		return value
	}
	switch {
	case !isZero(ctx, rest):
		abort.If(fmt.Errorf("no power series that starts so solves this: the equation fails at %s, whatever that is", place))
	case !given:
		abort.If(&LeftFree{place, f.reach()})
	}
	return f.start[m]
}

// poles returns a series in the parameters whose product with every coefficient is a power series.
func (f *function) poles(ctx context.Context) *newton.Series {
	scale := integer(1)
	if len(f.parameters) == 0 {
		return scale
	}
	indicial := poly.Int(0) // where the parameters are 0
	for k, c := range f.lowest {
		indicial = indicial.Add(falling(poly.Var(index), k).Scale(firstTerm(ctx, c)))
	}
	if indicial.IsZero() {
		abort.Undecided("the coefficients divide ever more often by a parameter, so this is no power series in %s", strings.Join(f.parameters, ", "))
	}
	for _, c := range f.terms(ctx, max(f.reach(), past(naturalRoots(ctx, indicial)))) {
		if den := denominator(mul(ctx, c, scale)); firstTerm(ctx, den).Sign() == 0 {
			scale = mul(ctx, scale, den)
		}
	}
	return scale
}

// specialized returns the function with the images put for its parameters in each coefficient.
func (f *function) specialized(ctx context.Context, images map[string]*newton.Series) func(*newton.Series) *newton.Series {
	all, v := map[string]*newton.Series{}, f.Var
	var changes []string
	taken := slices.Clone(f.parameters)
	for _, p := range f.parameters {
		if image := images[p]; image != nil {
			all[p], taken = image, append(taken, image.Vars()...)
			changes = append(changes, p+" = "+new(names).of(image))
		}
	}
	for slices.Contains(taken, v) {
		v += "'"
	}
	all[f.Var] = variable(v)
	e := f.mapped(func(s *newton.Series) *newton.Series { return abort.Must(s.Compose(ctx, all)) })
	e.Var = v
	if isZero(ctx, e.Coeffs[e.order()]) {
		abort.Undecided("the substitution lowers the order of the differential equation of this series")
	}
	// The coefficients are divided by the indicial polynomial, so they have no pole past its roots.
	if !slices.ContainsFunc(f.lowest, func(c *newton.Series) bool { return !isZero(ctx, abort.Must(c.Compose(ctx, all))) }) {
		abort.Undecided("the coefficients of this series may have a pole at what is put in")
	}
	var start []*newton.Series
	for _, c := range f.terms(ctx, e.cleared(ctx).atOrigin(ctx).reach()) {
		start = append(start, abort.Must(c.Subst(ctx, all)))
	}
	return solution(ctx, e, start, func(derivative int, argument string) string {
		return "(" + f.spelling(derivative, argument) + " at " + strings.Join(changes, ", ") + ")"
	})
}

// isPrimitive reports whether the equation only gives the derivative.
func (f *function) isPrimitive() bool { return f.order() == 1 && blank(f.Coeffs[0]) }

// isExp reports whether the function is exp.
func (f *function) isExp() bool {
	is := func(s *newton.Series, n int64) bool { return s.Formula().Equal(poly.Const(big.NewRat(n, 1)).Frac()) }
	return f.order() == 1 && is(f.Coeffs[0], -1) && is(f.Coeffs[1], 1) && blank(f.Right) && is(f.start[0], 1)
}
