// Package extract gives terms for coefficients that depend on the indices in
// more than one way: those of a series in several variables, and those of a
// varying power such as [x^n] (1+x+x^2)^n.
package extract

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Generated function of several integers has a generating function.
type Generated interface {
	piecewise.Array
	// Series returns the power series whose coefficient of vars^args is the value
	// at args. That need not hold where one of the first signed arguments is negative.
	Series(ctx context.Context) (s *newton.Series, vars []string, signed int, err error)
}

// index is the variable of the recurrences.
var index = term.IndexName("n", 0)

// A table holds the coefficients of a power series, which are 0 at negative indices.
type table struct {
	name   string
	series *newton.Series
	vars   []string

	mutex  sync.Mutex
	degree int // below which the terms are known
	terms  map[string]*big.Rat
	rows   map[int][]*newton.Series // by the place of the variable
}

// Table returns the coefficients of the variables in a power series, as a
// function of their exponents. They print under the given name for s.
func Table(ctx context.Context, name string, s *newton.Series, vars []string) (Generated, error) {
	return newTable(name, s, vars), s.CheckPowerSeries(ctx)
}

// Entry returns the coefficient of vars^args in a power series.
func Entry(ctx context.Context, name string, s *newton.Series, vars []string, args []term.Term) (_ term.Term, err error) {
	defer abort.Catch(&err)
	if err := s.CheckPowerSeries(ctx); errors.Is(err, newton.ErrNotPowerSeries) {
		return nil, limit.Undecided("%s has a pole, and its exponents vary", name)
	} else if err != nil {
		return nil, err
	}
	f, isRational := s.Frac()
	if isRational && len(args) == 2 && len(term.Indices(args[0])) == 1 && slices.Equal(term.Indices(args[0]), term.Indices(args[1])) {
		for i, v := range vars {
			if f.Den().Degree(v) == 1 && sequence.OverIntegers(args[i]) {
				return Coefficient(ctx, geometric(ctx, f, v, args[i]), vars[1-i], args[1-i])
			}
		}
	}
	return term.Apply(newTable(name, s, vars), args...), nil
}

// geometric returns the coefficient of v^n in a quotient whose denominator is
// linear in v. It is made of powers, whose coefficients are known along any line.
func geometric(ctx context.Context, f *poly.Frac, v string, n term.Term) term.Term {
	over := func(p *poly.Poly) term.Term {
		return term.FromFrac(abort.Must(poly.NewFrac(ctx, p, f.Den().Coeff(v, 0))))
	}
	var terms []term.Term
	for shift, c := range f.Num().Coeffs(v) {
		exponent := abort.Must(term.Add(ctx, n, term.Int(int64(-shift))))
		power := abort.Must(term.Mul(ctx, over(c), abort.Must(term.Pow(ctx, over(f.Den().Lead(v).Neg()), exponent))))
		terms = append(terms, term.If(exponent, term.NonNegative, power, term.Int(0)))
	}
	return abort.Must(term.Add(ctx, terms...))
}

func newTable(name string, s *newton.Series, vars []string) *table {
	return &table{name: name, series: s, vars: vars, rows: map[int][]*newton.Series{}}
}

func (t *table) Key() string { return fmt.Sprint(t.vars, t.series.Formula()) }

func (t *table) Parameters() []string { return without(t.series.Vars(), t.vars...) }

func without(vars []string, dropped ...string) []string {
	return slices.DeleteFunc(slices.Clone(vars), func(v string) bool { return slices.Contains(dropped, v) })
}

func (t *table) Format(args []string) string {
	return "coeff(" + t.name + ", " + strings.Join(args, ", ") + ")"
}

func (t *table) Series(context.Context) (*newton.Series, []string, int, error) {
	return t.series, t.vars, 0, nil
}

func (t *table) At(ctx context.Context, args []int) (_ *poly.Frac, err error) {
	defer abort.Catch(&err)
	if slices.Min(args) < 0 {
		return poly.Int(0).Frac(), nil
	}
	if len(t.Parameters()) > 0 {
		return rational(t.section(ctx, args, -1)), nil
	}
	degree := 0
	for _, e := range args {
		degree += e
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if degree >= t.degree {
		t.expand(ctx, degree+degree/4+8)
	}
	if c, ok := t.terms[fmt.Sprint(args)]; ok {
		return poly.Const(c).Frac(), nil
	}
	return poly.Int(0).Frac(), nil
}

func (t *table) expand(ctx context.Context, degree int) {
	abort.If(limit.Terms.Check(ctx, float64(degree)*float64(degree), "the expansion of this series"))
	p := abort.Must(t.series.Expand(ctx, degree))
	t.degree, t.terms = degree, map[string]*big.Rat{}
	vars := p.Vars()
	for monomial := range p.Terms() {
		exps := make([]int, len(t.vars))
		for i, v := range vars {
			exps[slices.Index(t.vars, v)] = monomial.Exps[i]
		}
		t.terms[fmt.Sprint(exps)] = monomial.Coeff
	}
}

func rational(s *newton.Series) *poly.Frac {
	f, ok := s.Frac()
	if !ok {
		abort.Undecided("a coefficient is not a rational function")
	}
	return f
}

// section returns the coefficient of all variables but the one at the free place.
func (t *table) section(ctx context.Context, args []int, free int) *newton.Series {
	s := t.series
	for i, v := range t.vars {
		switch {
		case i == free:
		case args[i] < 0:
			return newton.FromPoly(poly.Int(0))
		case s == t.series:
			s = t.row(ctx, i, args[i])
		default:
			s = abort.Must(dfinite.Along(ctx, s, v, args[i]+1))[args[i]]
		}
	}
	return s
}

func (t *table) row(ctx context.Context, place, n int) *newton.Series {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if n >= len(t.rows[place]) {
		t.rows[place] = abort.Must(dfinite.Along(ctx, t.series, t.vars[place], n+n/4+1))
	}
	return t.rows[place][n]
}

// Line gives the rows and the columns.
func (t *table) Line(args []piecewise.Linear) (term.Sequence, piecewise.Linear, bool) {
	varies := func(f piecewise.Linear) bool { return !f.IsConst() }
	free := slices.IndexFunc(args, varies)
	at := args[free]
	if slices.ContainsFunc(args[free+1:], varies) {
		return nil, at, false
	}
	l, _ := newLine(t, args, at)
	l.derive = func(ctx context.Context) term.Recurrence {
		r := t.recurrence(ctx, l.offsets, free)
		r.ZeroBefore = true
		return r
	}
	return l, at, true
}

func (t *table) recurrence(ctx context.Context, args []int, free int) term.Recurrence {
	v := t.vars[free]
	equation, right, err := dfinite.Derive(ctx, t.section(ctx, args, free), v)
	abort.If(err)
	l, offset := equation.Recurrence(index)
	return term.Recurrence{Index: index, Coeffs: l.Coeffs, From: max(0, right.Degree(v)+1-offset)}
}
