package piecewise

import (
	"errors"
	"maps"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// An Obstacle is a reason why a term has no single form on a cell.
type Obstacle int

// The obstacles, each with what removes it.
const (
	Sign      Obstacle = iota // take the parts where Along is negative and where it is not
	Residue                   // take each residue of the index Along modulo Modulus
	Value                     // take each value of Along, if there are finitely many
	Undefined                 // nothing: the term seems to have no value on the cell
)

// A Split says how a cell must be divided.
type Split struct {
	Obstacle Obstacle
	Along    Linear
	Modulus  int64
}

func (*Split) Error() string { return "the cell must be split" }

func undefined() { abort.If(&Split{Obstacle: Undefined}) }

// Normalize returns a form that equals t at every point of the cell, all of
// which then give t a value; or else how to split the cell. The free indices of
// t must be those of the cell.
func (s *Space) Normalize(t term.Term, cell polyhedron.Cell) (Form, *Split) {
	return s.scope(cell).attempt(t)
}

// A scope is a cell, and what the indices of a term stand for on it.
type scope struct {
	*Space
	cell   polyhedron.Cell
	values map[string]*poly.Poly
	signs  map[Linear]bool
	// A dry scope only looks for obstacles, which saves the algebra that they would waste.
	dry bool
}

func (s *Space) scope(cell polyhedron.Cell) scope {
	return scope{Space: s, cell: cell, values: map[string]*poly.Poly{}, signs: map[Linear]bool{}}
}

// bind returns the scope in which an index stands for f.
func (s scope) bind(index string, f Linear) scope {
	s.values = maps.Clone(s.values)
	s.values[index] = Poly(f, s.cell.Vars)
	return s
}

func (s scope) attempt(t term.Term) (f Form, split *Split) {
	err := abort.Do(func() {
		dry := s
		dry.dry = true
		if dry.form(t); !s.dry {
			f = s.form(t)
		}
	})
	if !errors.As(err, &split) {
		abort.If(err)
	}
	return f, split
}

// holds reports whether f >= 0 throughout the cell or nowhere on it, and otherwise asks for a split.
func (s scope) holds(f Linear) bool {
	if f.IsConst() {
		return f.Const >= 0
	}
	if _, ok := s.signs[f]; !ok {
		s.spend(len(s.cell.Constraints))
		holds := s.cell.Implies(f)
		if !holds && !s.cell.Implies(f.Not()) {
			abort.If(&Split{Obstacle: Sign, Along: f.Tight()})
		}
		s.signs[f] = holds
	}
	return s.signs[f]
}

// vanishes is like holds, for f = 0.
func (s scope) vanishes(f Linear) bool {
	if f.Tight() != f.Neg().Tight().Neg() { // the coefficients have a factor that the constant lacks
		return false
	}
	return !s.cell.Implies(f.Plus(-1)) && !s.cell.Implies(f.Not()) && s.holds(f) && s.holds(f.Neg())
}

// exact returns the form of t even in a dry scope.
func (s scope) exact(t term.Term) Form {
	s.dry = false
	return s.form(t)
}

func (s scope) form(t term.Term) Form {
	s.spend(1)
	switch t := t.(type) {
	case *term.Rational:
		return s.rational(t)
	case *term.Constant:
		return s.algebraic(t.Value, Linear{Const: 1})
	case *term.Addition:
		var all Form
		for _, part := range t.Terms {
			all = append(all, s.form(part)...)
		}
		return s.sumOf(all)
	case *term.Multiplication:
		product := s.form(t.Factors[0])
		for _, factor := range t.Factors[1:] {
			product = s.product(product, s.form(factor))
		}
		return product
	case *term.Power:
		return s.power(t.Base, t.Exponent)
	case *term.Exponential:
		return s.exponential(t)
	case *term.Factorial:
		return s.factorial(s.integer(s.argument(t.Arg)))
	case *term.Binomial:
		return s.binomial(s.argument(t.Top), s.integer(s.argument(t.Bottom)))
	case *term.Floor:
		return constant(s.floor(s.polynomial(s.argument(t.Arg))).Frac())
	case *term.Branch:
		test, _ := s.linear(s.argument(t.Test))
		if t.Is == term.Zero && s.vanishes(test) || t.Is == term.NonNegative && s.holds(test) {
			return s.form(t.Then)
		}
		return s.form(t.Else)
	case *term.Application:
		return s.application(t)
	case *term.Sum:
		return s.sum(t)
	case *term.Product:
		return s.repeatedProduct(t)
	}
	abort.Undecided("no method applies to %s", t)
	return nil
}

func (s scope) rational(t *term.Rational) Form {
	for _, d := range t.Divisors {
		s.divideBy(d.Subst(s.values))
	}
	if s.dry {
		return nil
	}
	if p, ok := t.Value.Poly(); ok {
		return constant(p.Subst(s.values).Frac())
	}
	return constant(abort.Must(poly.NewFrac(s.ctx, t.Value.Num().Subst(s.values), t.Value.Den().Subst(s.values))))
}

// divideBy makes sure that p is nowhere 0 on the cell.
func (s scope) divideBy(p *poly.Poly) {
	if p.IsZero() {
		undefined()
	}
	zeros, ok := s.Zeros(p, s.cell)
	if !ok {
		abort.Undecided("it is not known where %s is 0", term.FormatPoly(p))
	}
	for _, f := range zeros {
		if s.vanishes(f) {
			abort.If(&Split{Obstacle: Value, Along: f})
		}
	}
}

func (s scope) sumOf(f Form) Form {
	if s.dry {
		return nil
	}
	return s.collect(f, s.cell.Vars)
}

func (s scope) product(f, g Form) (product Form) {
	if s.dry {
		return nil
	}
	s.spend(10 * len(f) * len(g))
	for _, a := range f {
		for _, b := range g {
			if len(a.Ranges) > 0 && len(b.Ranges) > 0 {
				product = append(product, s.scope(s.cell).form(s.nest(a, b, s.cell.Vars))...)
			} else {
				product = append(product, s.times(a, b))
			}
		}
	}
	if len(f) == 1 && len(g) == 1 {
		return product
	}
	return s.sumOf(product)
}

func (s scope) power(base term.Term, n int) Form {
	if n >= 0 && s.dry {
		return s.form(base)
	}
	if a, ok := s.irrational(base); ok {
		return s.algebraic(a, Linear{Const: int64(n)})
	}
	f := s.exact(base)
	if len(f) == 1 && f[0].isInvertible() {
		if n < 0 {
			s.divideBy(f[0].Coeff.Num())
		}
		return Form{s.raised(f[0], n)}
	}
	switch {
	case n < 0 && len(f) == 0:
		undefined()
	case n < 0:
		abort.Undecided("the divisor %s is not a product of powers, factorials and polynomials", base)
	}
	result := constant(fracInt(1))
	for range n {
		s.spend(1)
		result = s.product(result, f)
	}
	return result
}

// argument returns t, which must be a rational function on the cell.
func (s scope) argument(t term.Term) *poly.Frac {
	f, ok := s.exact(t).Rational()
	if !ok {
		abort.Undecided("%s is not a rational function of the indices", t)
	}
	return f
}

func (s scope) polynomial(f *poly.Frac) *poly.Poly {
	p, ok := f.Poly()
	if !ok || term.HasParameter(p) {
		abort.Undecided("%s is not a polynomial in the indices", term.FromFrac(f))
	}
	return p
}

// linear writes f as a linear form over a positive integer.
func (s scope) linear(f *poly.Frac) (Linear, int64) {
	form, multiple, ok := AsLinear(s.polynomial(f), s.cell.Vars)
	if !ok {
		abort.Undecided("%s is not linear in the indices", term.FromFrac(f))
	}
	return form, multiple
}

// integer returns f, which has to be an integer, as a linear form.
func (s scope) integer(f *poly.Frac) Linear {
	form, multiple := s.linear(f)
	if multiple > 1 {
		s.floor(f.Num()) // on a residue class only the constant is fractional
		undefined()
	}
	return form
}
