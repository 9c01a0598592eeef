package catalytic

import (
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// openSymbol stands for a part of an unknown whose possible values are being sought.
const openSymbol = "#open"

// values gives lazy values to the expressions of a draft, from the first parts of its unknowns.
type values struct {
	*assignment
	draft      *Draft
	parts      [][]*poly.Poly // by unknown
	generators map[string]newton.Generator
	lazies     map[string]*lazy
	arguments  map[*atom][]*lazy
}

func newValues(c *circuit, d *Draft, start [][]*poly.Poly) *values {
	v := &values{draft: d, generators: map[string]newton.Generator{}, lazies: map[string]*lazy{}, arguments: map[*atom][]*lazy{}}
	for _, parts := range start {
		v.parts = append(v.parts, slices.Clone(parts))
	}
	v.assignment = c.assign(v.symbol)
	return v
}

// lower is the function of that name, and notes the generators.
func (v *values) lower(s *newton.Series) (num, den *poly.Poly) {
	for _, g := range s.Generators() {
		v.generators[plainName(g.Symbol)] = g
	}
	return lower(s)
}

func (v *values) expression(s *newton.Series) *lazy {
	num, den := v.lower(s)
	if den.TotalDegree() == 0 {
		return v.evaluate(num)
	}
	if !v.draft.Holds(s) && len(v.grading.weightless(s.Vars())) == 0 {
		return v.expansion(s.Expand)
	}
	inverse := v.inverse(v.evaluate(den))
	quotient := v.product(v.evaluate(num), inverse)
	return v.lazy(func(n int) part {
		if !inverse.part(0).final { // the quotient may then begin before its numerator
			return part{v.zero, false}
		}
		return quotient.part(n)
	})
}

func (v *values) symbol(name string) *lazy {
	if v.lazies[name] == nil {
		if a := v.draft.atoms[name]; a != nil {
			v.lazies[name] = v.atom(a)
		} else if g, ok := v.generators[name]; ok {
			v.lazies[name] = v.generator(g)
		}
	}
	return v.lazies[name]
}

// expansion returns a known series, whose terms count only variables with a weight.
func (v *values) expansion(terms newton.Expansion) *lazy {
	var parts map[int]*poly.Poly
	reach := 0
	return v.lazy(func(n int) part {
		if n >= reach {
			reach = n + n/2 + 4
			parts = v.grading.split(abort.Must(terms(v.ctx, reach)))
		}
		if parts[n] == nil {
			return part{v.zero, true}
		}
		return part{parts[n], true}
	})
}

// generator returns a coefficient of the equations, whose parts must be shown to be polynomials.
func (v *values) generator(g newton.Generator) *lazy {
	weightless := v.grading.weightless(g.Root.Vars())
	if len(weightless) == 0 {
		return v.expansion(g.Root.Expand)
	}
	if g.Given != nil && !slices.ContainsFunc(weightless, func(u string) bool { return !slices.Contains(g.Given.Finite, u) }) {
		return v.expansion(g.Given.Terms)
	}
	failure := limit.Undecided("a series in the equation is not shown to have coefficients that are polynomials in %s", strings.Join(weightless, ", "))
	origin := map[string]*newton.Series{}
	for name := range v.grading {
		origin[name] = newton.FromPoly(v.zero)
	}
	first, rational := abort.Must(g.Root.Subst(v.ctx, origin)).Frac()
	start, polynomial := first.Poly()
	if g.Relation == nil || !rational || !polynomial {
		abort.If(failure)
	}
	name, relation := plainName(g.Symbol), g.Relation.Rename(renaming(g.Root.Generators()))
	slope := v.evaluate(relation.Diff(name).Subst(map[string]*poly.Poly{name: start}))
	if slope.part(0).TotalDegree() != 0 {
		abort.If(failure)
	}
	return v.root(relation, name, []*poly.Poly{start}, v.symbol, failure)
}

// lowered is the weight that the derivative in an atom takes off.
func (v *values) lowered(a *atom) int {
	weight := 0
	for k, param := range v.draft.unknowns[a.unknown].Params {
		weight += a.orders[k] * v.grading[param]
	}
	return weight
}

// stretch returns a lower bound for the weight that the arguments of an atom give
// to a monomial of weight n, though no more than bound. It is less than n if an
// argument may weigh less than its variable, and the atom may then have no value.
func (v *values) stretch(a *atom, n, bound int) int {
	least := bound
	for k, param := range v.draft.unknowns[a.unknown].Params {
		if weight := v.grading[param]; weight > 0 {
			order := v.arguments[a][k].order(max(weight, (bound*weight+n-1)/n))
			least = min(least, order*n/weight)
		}
	}
	return least
}

// atom returns the value of an atom: the sum of the images of the parts of its unknown.
func (v *values) atom(a *atom) *lazy {
	params := v.draft.unknowns[a.unknown].Params
	args := make([]*lazy, len(params))
	polynomials := map[string]*poly.Poly{}
	plain, homogeneous := !slices.ContainsFunc(a.orders, func(k int) bool { return k > 0 }), true
	for k, param := range params {
		args[k] = v.expression(a.args[k])
		if args[k].fixed == nil || len(args[k].fixed) > 1 || len(args[k].fixed) == 1 && args[k].fixed[v.grading[param]] == nil {
			homogeneous = false
		}
		if !isVariable(a.args[k], param) {
			plain = false
			if args[k].fixed != nil {
				polynomials[param], _ = a.args[k].Formula().Poly()
			}
		}
	}
	v.arguments[a] = args
	unknown := v.growing(&v.parts[a.unknown])
	if plain {
		return unknown
	}
	lowered, opaque := v.lowered(a), len(v.grading.weightless(params)) > 0
	derivative := func(n int) part {
		p := unknown.part(n + lowered)
		if opaque && p.Has(openSymbol) {
			return part{v.zero, false} // the symbol hides the variables that the atom acts on
		}
		for k, param := range params {
			for range a.orders[k] {
				p.Poly = p.Diff(param)
			}
		}
		return p
	}
	if homogeneous {
		return v.lazy(func(n int) part {
			p := derivative(n)
			return part{p.Subst(polynomials), p.final}
		})
	}
	image := v.assign(func(name string) *lazy {
		if k := slices.Index(params, name); k >= 0 && !isVariable(a.args[k], name) {
			return args[k]
		}
		return nil
	}).evaluate
	if !slices.ContainsFunc(args, func(arg *lazy) bool { return arg.fixed == nil }) {
		image = func(p *poly.Poly) *lazy { return v.constant(p.Subst(polynomials)) }
	}
	return v.composition(a, derivative, image)
}

// composition adds up the images of the parts of outer under the arguments of an atom.
func (v *values) composition(a *atom, outer func(n int) part, image func(*poly.Poly) *lazy) *lazy {
	var images []*lazy // of the parts that are final and not zero
	next := 0
	return v.lazy(func(n int) part {
		if v.stretch(a, 1, 1) < 1 {
			return part{v.zero, false}
		}
		for ; next == 0 || v.stretch(a, next, n+1) <= n; next++ {
			p := outer(next)
			if !p.final {
				return part{sumOfParts(images, n).Poly, false}
			}
			if !p.IsZero() {
				images = append(images, image(p.Poly))
			}
		}
		return sumOfParts(images, n)
	})
}
