// Package piecewise brings a term to a normal form on a cell of indices.
//
// A binomial is a quotient of factorials only while its arguments keep their
// signs, a floor is linear only on a residue class, and a quotient means
// something only away from its poles. [Normalize] therefore either writes the
// term as a [Form] that equals it at every point of the cell, or says along what
// the cell must be split first. The ranges of sums are split in the same way.
//
// Every part of a Form has a value throughout its cell and its ranges: no
// factorial has a negative argument, and no denominator is 0. So forms can be
// added and multiplied as formulas, with no special points to remember.
//
// Errors travel by package abort.
package piecewise

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Linear is a linear form in the indices, which it knows by position: first
// those of the cell, then those of the ranges.
type Linear = polyhedron.Form

// A Form is a sum of monomials. The empty one is 0.
type Form []Monomial

// A Monomial is a product, summed over its ranges if it has any.
type Monomial struct {
	Coeff  *poly.Frac
	Bases  [polyhedron.MaxVars]*poly.Frac // each raised to the index at its position; nil for 1
	Gammas []Gamma
	Calls  []Call
	Ranges []Range // outermost first
}

// A Gamma is (Gamma(Start+Count) / Gamma(Start))^Power. Either Start is 1, and
// this is a power of a factorial, or Start is no integer and Count may have any sign.
type Gamma struct {
	Start *poly.Frac
	Count Linear
	Power int
}

// A Call is a term of a sequence, at an index from which its recurrence holds
// and determines the later terms.
type Call struct {
	Of *Rule
	At Linear
}

// A Range is given by a constraint that bounds its index below and, unless it is endless, one that bounds it above.
type Range struct {
	Low, High Linear
	Endless   bool
}

// A Space does arithmetic on forms, and remembers what is costly to find again.
// It is for one goroutine.
type Space struct {
	ctx     context.Context
	factors map[string]poly.Factorization
	rules   map[string]*Rule
	numbers []*Rule
	work    int
}

// NewSpace returns a space whose work ends with the context.
func NewSpace(ctx context.Context) *Space {
	return &Space{ctx: ctx, factors: map[string]poly.Factorization{}, rules: map[string]*Rule{}}
}

// maxWork bounds the subterms that one space visits. It counts work rather than
// time, so that a verdict does not depend on the machine.
const maxWork = 3_000_000

func (s *Space) spend(work int) {
	abort.Poll(s.ctx)
	if s.work += work; s.work > maxWork {
		abort.Undecided("the indices fall into too many cases")
	}
}

// Factors returns the irreducible factors of p.
func (s *Space) Factors(p *poly.Poly) []poly.Factor {
	if _, primitive := p.Primitive(); p.TotalDegree() == 1 {
		return []poly.Factor{{Poly: primitive, Power: 1}}
	}
	key := p.String()
	if _, ok := s.factors[key]; !ok {
		s.factors[key] = abort.Must(poly.Factorize(s.ctx, p))
	}
	return s.factors[key].Factors
}

// Names returns the indices of a cell followed by those of that many ranges.
func Names(indices []string, ranges int) []string {
	names := slices.Clone(indices)
	for range ranges {
		letter := "k"
		for _, letter = range []string{"k", "j", "i", "l", "m", "p", "q", "r"} {
			if !slices.ContainsFunc(names, func(name string) bool { return term.Display(name) == letter }) {
				break
			}
		}
		names = append(names, term.Fresh(letter, names))
	}
	return names
}

// Poly returns f as a polynomial in the named indices.
func Poly(f Linear, names []string) *poly.Poly {
	p := poly.Int(f.Const)
	for i, c := range f.Coeffs {
		if c != 0 {
			p = p.Add(poly.Var(names[i]).Scale(big.NewRat(c, 1)))
		}
	}
	return p
}

// AsLinear returns the least positive multiple of p that has integer
// coefficients, if p is linear in the named indices and holds nothing else.
func AsLinear(p *poly.Poly, names []string) (f Linear, multiple int64, ok bool) {
	vars := p.Vars()
	if p.TotalDegree() > 1 || slices.ContainsFunc(vars, func(v string) bool { return !slices.Contains(names, v) }) {
		return f, 0, false
	}
	if p.Bits() > 40 {
		abort.Undecided("an index is too large")
	}
	multiple = 1
	for t := range p.Terms() {
		den := t.Coeff.Denom().Int64()
		multiple *= den / polyhedron.GCD(multiple, den)
	}
	for t := range p.Terms() {
		c := t.Coeff.Num().Int64() * (multiple / t.Coeff.Denom().Int64())
		if i := slices.Index(t.Exps, 1); i >= 0 {
			f.Coeffs[slices.Index(names, vars[i])] = c
		} else {
			f.Const = c
		}
	}
	return f, multiple, true
}

// Translation returns the substitution that moves the named indices by step.
func Translation(step polyhedron.Point, names []string) map[string]*poly.Poly {
	values := map[string]*poly.Poly{}
	for i, name := range names {
		if step[i] != 0 {
			values[name] = poly.Var(name).Add(poly.Int(step[i]))
		}
	}
	return values
}

func fracInt(n int64) *poly.Frac { return poly.Int(n).Frac() }

func isOne(f *poly.Frac) bool { return f.Num().Equal(f.Den()) }

func constant(f *poly.Frac) Form {
	if f.IsZero() {
		return nil
	}
	return Form{{Coeff: f}}
}

// Rational returns f if it is a rational function.
func (f Form) Rational() (*poly.Frac, bool) {
	if len(f) == 0 {
		return fracInt(0), true
	}
	m := f[0]
	return m.Coeff, len(f) == 1 && len(m.Gammas)+len(m.Calls)+len(m.Ranges) == 0 && m.Bases == Monomial{}.Bases
}

// Class is the same for monomials that have the same ranges and differ only by
// a rational function and by shifts of their calls.
func (m Monomial) Class() string {
	var parts []string
	for i, base := range m.Bases {
		if base != nil {
			parts = append(parts, fmt.Sprint("^", i, " ", base))
		}
	}
	powers := map[string]int{}
	for _, g := range m.Gammas {
		powers[g.family()] += g.Power
	}
	for family, power := range powers {
		if power != 0 {
			parts = append(parts, fmt.Sprint(family, power))
		}
	}
	for _, c := range m.Calls {
		parts = append(parts, c.family())
	}
	slices.Sort(parts)
	return fmt.Sprintf("%v%q", m.Ranges, parts)
}

func (g Gamma) family() string { return fmt.Sprint("!", g.Start, g.Count.Coeffs) }
func (c Call) family() string  { return fmt.Sprint("@", c.Of.id, c.At.Coeffs) }

// Groups divides f into the parts whose monomials have the same key.
func (f Form) Groups(key func(Monomial) string) []Form {
	var groups []Form
	place := map[string]int{}
	for _, m := range f {
		k := key(m)
		if _, ok := place[k]; !ok {
			place[k], groups = len(groups), append(groups, nil)
		}
		groups[place[k]] = append(groups[place[k]], m)
	}
	return groups
}

// ByRanges divides f into the parts that are summed over the same ranges.
func (f Form) ByRanges() []Form {
	return f.Groups(func(m Monomial) string { return fmt.Sprint(m.Ranges) })
}
