// Package catalytic solves functional equations for power series: those in which
// an unknown is also differentiated, or applied to other things than its own
// variables, as in F(t, 1) or A(x^2).
//
// It works in two stages. The first finds a grading in which the equations are
// a contraction, which proves that there is one solution and yields its terms.
// The second applies if there is one catalytic variable. It reduces the equations
// to finitely many polynomial ones, as Bousquet-Mélou and Jehanne do, guesses
// their solution and proves it. If that fails the series is known term by term.
package catalytic

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An Unknown is a series to be found.
type Unknown struct {
	Name   string
	Params []string
}

// An atom is a derivative of an unknown, applied to some arguments.
type atom struct {
	symbol  string
	unknown int
	orders  []int // of the derivative, by parameter
	args    []*newton.Series
}

// A Draft is a system of equations as it is being written. Its expressions are
// series with a further variable for each atom, such as "F(t, 1)". They are added
// and multiplied as any others, but divided, differentiated and applied through
// the Draft. It is for one goroutine.
type Draft struct {
	unknowns []Unknown
	atoms    map[string]*atom // by symbol
	divisors []*newton.Series
	// Each integral adds an unknown, after those that were asked for, and one of these equations.
	integrals []*newton.Series
}

// NewDraft starts a system in the unknowns.
func NewDraft(unknowns ...Unknown) *Draft {
	return &Draft{unknowns: unknowns, atoms: map[string]*atom{}}
}

// Unknown returns unknown i, applied to its own variables.
func (d *Draft) Unknown(i int) *newton.Series {
	params := d.unknowns[i].Params
	args := make([]*newton.Series, len(params))
	for k, v := range params {
		args[k] = variable(v)
	}
	return d.atom(i, make([]int, len(params)), args)
}

func variable(name string) *newton.Series { return newton.FromPoly(poly.Var(name)) }

// atom returns the variable that stands for an atom, named as it would be printed.
func (d *Draft) atom(unknown int, orders []int, args []*newton.Series) *newton.Series {
	u := d.unknowns[unknown]
	var by string
	texts := make([]string, len(args))
	for k, arg := range args {
		by, texts[k] = by+strings.Repeat(u.Params[k], orders[k]), arg.Formula().String()
	}
	if by != "" {
		by = "_" + by
	}
	for ; ; by += "'" {
		symbol := fmt.Sprintf("%s%s(%s)", u.Name, by, strings.Join(texts, ", "))
		if d.atoms[symbol] == nil {
			d.atoms[symbol] = &atom{symbol, unknown, orders, args}
		}
		if a := d.atoms[symbol]; a.unknown == unknown && slices.Equal(a.orders, orders) {
			return variable(symbol)
		}
	}
}

// derivative returns that of an atom by its argument k.
func (d *Draft) derivative(a *atom, k int) *newton.Series {
	orders := slices.Clone(a.orders)
	orders[k]++
	return d.atom(a.unknown, orders, a.args)
}

// atomsOf picks the atoms out of a list of variables.
func (d *Draft) atomsOf(vars []string) []*atom {
	var atoms []*atom
	for _, v := range vars {
		if a := d.atoms[v]; a != nil {
			atoms = append(atoms, a)
		}
	}
	return atoms
}

// within lists the atoms of the expressions, each after those in its arguments.
func (d *Draft) within(expressions ...*newton.Series) []*atom {
	var all []*atom
	for _, s := range expressions {
		for _, a := range d.atomsOf(s.Vars()) {
			for _, b := range append(d.within(a.args...), a) {
				if !slices.Contains(all, b) {
					all = append(all, b)
				}
			}
		}
	}
	return all
}

// Vars lists the variables that an expression depends on, also through its atoms.
func (d *Draft) Vars(s *newton.Series) []string {
	vars := s.Vars()
	for _, a := range d.within(s) {
		for _, arg := range a.args {
			vars = append(vars, arg.Vars()...)
		}
	}
	slices.Sort(vars)
	return slices.DeleteFunc(slices.Compact(vars), func(v string) bool { return d.atoms[v] != nil })
}

// Holds reports whether an expression holds an unknown.
func (d *Draft) Holds(s *newton.Series) bool { return len(d.atomsOf(s.Vars())) > 0 }

// Quo returns s / t, and notes that t must not vanish at a solution, even if it cancels.
func (d *Draft) Quo(ctx context.Context, s, t *newton.Series) (*newton.Series, error) {
	quotient, err := s.Quo(ctx, t)
	if err == nil && d.Holds(t) {
		d.divisors = append(d.divisors, t)
	}
	return quotient, err
}

// Diff returns the derivative of an expression by the chain rule.
func (d *Draft) Diff(ctx context.Context, s *newton.Series, v string) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	sum := abort.Must(s.Diff(ctx, v))
	for _, a := range d.atomsOf(s.Vars()) {
		outer := abort.Must(s.Diff(ctx, a.symbol))
		for k, arg := range a.args {
			inner := abort.Must(d.Diff(ctx, arg, v))
			if inner.Formula().IsZero() {
				continue
			}
			term := abort.Must(abort.Must(outer.Mul(ctx, inner)).Mul(ctx, d.derivative(a, k)))
			sum = abort.Must(sum.Add(ctx, term))
		}
	}
	return sum, nil
}

var errInside = limit.Undecided("an unknown stands inside another series, and no method solves a functional equation of that kind")

// Subst replaces variables by expressions, all at once. A divided difference has
// its limit as its value, as (F - F(t, 1))/(u - 1) has at u = 1.
func (d *Draft) Subst(ctx context.Context, s *newton.Series, images map[string]*newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	result, err := d.subst(ctx, s, images)
	if !errors.Is(err, poly.ErrDivisionByZero) {
		return result, err
	}
	moved := slices.DeleteFunc(slices.Sorted(maps.Keys(images)), func(v string) bool { return isVariable(images[v], v) })
	if len(moved) != 1 {
		return nil, err
	}
	num, den := fraction(ctx, s)
	for {
		abort.Poll(ctx)
		top, bottom := abort.Must(d.subst(ctx, num, images)), abort.Must(d.subst(ctx, den, images))
		if !abort.Must(bottom.IsZero(ctx)) {
			return d.Quo(ctx, top, bottom)
		}
		if !abort.Must(top.IsZero(ctx)) {
			return nil, poly.ErrDivisionByZero
		}
		num, den = abort.Must(d.Diff(ctx, num, moved[0])), abort.Must(d.Diff(ctx, den, moved[0]))
	}
}

func (d *Draft) subst(ctx context.Context, s *newton.Series, images map[string]*newton.Series) (*newton.Series, error) {
	all := maps.Clone(images)
	for _, a := range d.atomsOf(s.Vars()) {
		args := make([]*newton.Series, len(a.args))
		for k, arg := range a.args {
			var err error
			if args[k], err = d.subst(ctx, arg, images); err != nil {
				return nil, err
			}
		}
		all[a.symbol] = d.atom(a.unknown, a.orders, args)
	}
	// Each generator on its own, so that the rest is a rational function and no formal series.
	for _, g := range s.Generators() {
		if slices.ContainsFunc(g.Root.Vars(), func(v string) bool { return images[v] != nil && d.Holds(images[v]) }) {
			return nil, errInside
		}
		var err error
		if all[plainName(g.Symbol)], err = g.Root.Subst(ctx, images); err != nil {
			return nil, err
		}
	}
	num, den := lower(s)
	return d.Quo(ctx, abort.Must(newton.FromPoly(num).Subst(ctx, all)), abort.Must(newton.FromPoly(den).Subst(ctx, all)))
}

func isVariable(s *newton.Series, v string) bool { return s.Formula().Equal(poly.Var(v).Frac()) }

// plainName is the variable that stands for a generator in this package's polynomials.
func plainName(symbol string) string { return "#" + symbol }

func renaming(generators []newton.Generator) map[string]string {
	names := map[string]string{}
	for _, g := range generators {
		names[g.Symbol] = plainName(g.Symbol)
	}
	return names
}

// lower writes s as a quotient of polynomials, with a variable for each generator.
func lower(s *newton.Series) (num, den *poly.Poly) {
	names := renaming(s.Generators())
	return s.Formula().Num().Rename(names), s.Formula().Den().Rename(names)
}

// raise is the way back, for a polynomial in the generators of s.
func raise(ctx context.Context, p *poly.Poly, s *newton.Series) *newton.Series {
	roots := map[string]*newton.Series{}
	for _, g := range s.Generators() {
		roots[plainName(g.Symbol)] = g.Root
	}
	return abort.Must(newton.FromPoly(p).Subst(ctx, roots))
}

// fraction returns the numerator and the denominator that s is written with.
func fraction(ctx context.Context, s *newton.Series) (num, den *newton.Series) {
	p, q := lower(s)
	return raise(ctx, p, s), raise(ctx, q, s)
}

// cleared returns the numerator of an equation, without a factor in the variables alone.
func (d *Draft) cleared(ctx context.Context, equation *newton.Series) *newton.Series {
	p, _ := lower(equation)
	var symbols []string
	for _, a := range d.atomsOf(p.Vars()) {
		symbols = append(symbols, a.symbol)
	}
	symbols = slices.AppendSeq(symbols, maps.Values(renaming(equation.Generators())))
	return raise(ctx, withoutContent(ctx, p, symbols), equation)
}

func withoutContent(ctx context.Context, p *poly.Poly, symbols []string) *poly.Poly {
	if p.IsZero() {
		return p
	}
	p, _ = p.Div(abort.Must(polycoeff.FactorWithout(ctx, p, symbols...)))
	_, p = p.Primitive()
	return p
}
