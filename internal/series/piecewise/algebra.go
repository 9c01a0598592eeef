package piecewise

import (
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// maxSpread is how far apart two factorials may be for their quotient to be multiplied out.
const maxSpread = 600

func (s *Space) mul(f, g *poly.Frac) *poly.Frac { return abort.Must(f.Mul(s.ctx, g)) }

func (s *Space) pow(f *poly.Frac, n int64) *poly.Frac { return abort.Must(f.Pow(s.ctx, int(n))) }

// times multiplies monomials of which at most one has ranges.
func (s *Space) times(a, b Monomial) Monomial {
	a.Coeff = s.mul(a.Coeff, b.Coeff)
	for i, base := range b.Bases {
		if base != nil && a.Bases[i] != nil {
			base = s.mul(base, a.Bases[i])
		}
		if base != nil {
			a.Bases[i] = base
			if isOne(base) {
				a.Bases[i] = nil
			}
		}
	}
	a.Gammas = joinGammas(a.Gammas, b.Gammas, 1)
	a.Calls = slices.Concat(a.Calls, b.Calls)
	a.Ranges = slices.Concat(a.Ranges, b.Ranges)
	return a
}

// joinGammas returns the factors of a * b^power.
func joinGammas(a, b []Gamma, power int) []Gamma {
	a = slices.Clone(a)
	for _, g := range b {
		i := slices.IndexFunc(a, func(h Gamma) bool { return h.Count == g.Count && h.Start.Equal(g.Start) })
		if i < 0 {
			i, a = len(a), append(a, Gamma{g.Start, g.Count, 0})
		}
		a[i].Power += power * g.Power
	}
	return slices.DeleteFunc(a, func(g Gamma) bool { return g.Power == 0 })
}

// raised returns a power of an invertible monomial.
func (s *Space) raised(m Monomial, n int) Monomial {
	if n == 0 {
		return Monomial{Coeff: fracInt(1)}
	}
	m.Coeff = s.pow(m.Coeff, int64(n))
	for i, base := range m.Bases {
		if base != nil {
			if m.Bases[i] = s.pow(base, int64(n)); isOne(m.Bases[i]) {
				m.Bases[i] = nil
			}
		}
	}
	m.Gammas, m.Calls = joinGammas(nil, m.Gammas, n), slices.Clone(m.Calls)
	for i, c := range m.Calls {
		m.Calls[i].At = polyhedron.Combine(int64(n), c.At, 0, c.At)
	}
	return m
}

// rising returns Gamma(start+to) / Gamma(start+from).
func (s *Space) rising(start *poly.Frac, from, to int64) *poly.Frac {
	switch {
	case to < from:
		return s.pow(s.rising(start, to, from), -1)
	case to == from:
		return fracInt(1)
	case to == from+1:
		return abort.Must(start.Add(s.ctx, fracInt(from)))
	case to-from > maxSpread && len(start.Vars()) > 0:
		abort.Undecided("two factorials differ by more than %d factors", maxSpread)
	}
	abort.If(limit.Terms.Check(s.ctx, float64(to-from), "this factorial"))
	middle := from + (to-from)/2
	return s.mul(s.rising(start, from, middle), s.rising(start, middle, to))
}

// quotient returns the rational function a/b for lists of the same class. It is
// a product of the numbers that lie between two arguments. Those are all
// positive or all no integers, so the quotient has no zero or pole in the cell.
func (s *Space) quotient(a, b []Gamma, names []string) *poly.Frac {
	result := fracInt(1)
	rest := joinGammas(a, b, -1)
	slices.SortStableFunc(rest, func(g, h Gamma) int { return int(h.Count.Const - g.Count.Const) })
	for i := range rest {
		g := rest[i]
		if g.Power == 0 {
			continue
		}
		next := &rest[i+1+slices.IndexFunc(rest[i+1:], func(h Gamma) bool {
			return h.Count.Coeffs == g.Count.Coeffs && h.Start.Equal(g.Start)
		})]
		start := abort.Must(g.Start.Add(s.ctx, Poly(Linear{Coeffs: g.Count.Coeffs}, names).Frac()))
		result = s.mul(result, s.pow(s.rising(start, next.Count.Const, g.Count.Const), int64(g.Power)))
		next.Power += g.Power
	}
	return result
}

// Shift moves the indices of m by step, as a formula, and leaves its ranges alone.
func (s *Space) Shift(m Monomial, step polyhedron.Point, names []string) Monomial {
	values := Translation(step, names)
	m.Coeff = abort.Must(poly.NewFrac(s.ctx, m.Coeff.Num().Subst(values), m.Coeff.Den().Subst(values)))
	for i, base := range m.Bases {
		if base != nil {
			m.Coeff = s.mul(m.Coeff, s.pow(base, step[i]))
		}
	}
	m.Gammas, m.Calls = slices.Clone(m.Gammas), slices.Clone(m.Calls)
	for i, g := range m.Gammas {
		m.Gammas[i].Count.Const = g.Count.At(step)
	}
	for i, c := range m.Calls {
		m.Calls[i].At.Const = c.At.At(step)
	}
	return m
}

// collect adds up like monomials. Calls are rewritten in terms of the earliest
// one over the same ranges, so that each recurrence is used only where it holds.
func (s *Space) collect(f Form, indices []string) (collected Form) {
	for _, group := range f.ByRanges() {
		earliest := map[string]int64{}
		for _, m := range group {
			for _, c := range m.Calls {
				if known, ok := earliest[c.family()]; !ok || c.At.Const < known {
					earliest[c.family()] = c.At.Const
				}
			}
		}
		names := Names(indices, len(group[0].Ranges))
		var reduced Form
		for _, m := range group {
			reduced = append(reduced, s.reduce(m, earliest, names)...)
		}
		for _, like := range reduced.Groups(Monomial.key) {
			total := like[0]
			for _, m := range like[1:] {
				total.Coeff = abort.Must(total.Coeff.Add(s.ctx, s.mul(m.Coeff, s.quotient(m.Gammas, total.Gammas, names))))
			}
			if !total.Coeff.IsZero() {
				collected = append(collected, total)
			}
		}
	}
	return collected
}

// key is the same for monomials that differ only by a rational function.
func (m Monomial) key() string {
	calls := make([]string, len(m.Calls))
	for i, c := range m.Calls {
		calls[i] = fmt.Sprint(c.family(), c.At.Const)
	}
	slices.Sort(calls)
	return fmt.Sprint(m.Class(), calls)
}

// A Module holds, as formulas, the multiples by rational functions of all shifts of one monomial.
type Module struct {
	Basis Form // with coefficients 1

	space *Space
	names []string
	first map[string]int64
}

// Module returns the module of the class of m, whose indices have these names.
func (s *Space) Module(m Monomial, names []string) Module {
	module := Module{space: s, names: names, first: map[string]int64{}}
	calls := m.Calls
	m.Coeff, m.Calls = fracInt(1), nil
	basis := Form{m}
	for _, c := range calls {
		if _, ok := module.first[c.family()]; !ok {
			module.first[c.family()] = c.At.Const
		}
		var longer Form
		for _, b := range basis {
			for i := range int64(c.Of.Order()) {
				c.At.Const = module.first[c.family()] + i
				longer = append(longer, s.times(b, Monomial{Coeff: fracInt(1), Calls: []Call{c}}))
			}
		}
		basis = nil
		for _, like := range longer.Groups(Monomial.key) {
			basis = append(basis, like[0])
		}
	}
	module.Basis = basis
	return module
}

// Coordinates writes f, which lies in the module and is then moved by step, in the
// basis. It leaves out the increments of harmonic numbers, which have fewer calls.
func (module Module) Coordinates(f Form, step polyhedron.Point) []*poly.Frac {
	s := module.space
	coordinates := slices.Repeat([]*poly.Frac{fracInt(0)}, len(module.Basis))
	for _, whole := range f {
		for _, m := range s.reduce(s.Shift(whole, step, module.names), module.first, module.names) {
			key := m.key()
			i := slices.IndexFunc(module.Basis, func(b Monomial) bool { return b.key() == key })
			if i < 0 {
				continue
			}
			c := s.mul(m.Coeff, s.quotient(m.Gammas, module.Basis[i].Gammas, module.names))
			coordinates[i] = abort.Must(coordinates[i].Add(s.ctx, c))
		}
	}
	return coordinates
}
