package induction

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/poly"
)

// A script works out expressions as rational functions of indices and atoms, and notes the rules
// that it uses. The tactic settle' applies the same rules, so Coq arrives at the same functions.
//
// Atoms whose arguments differ by integers form a class, and are written in terms of the few at its base.
// No rule needs a case: its premises hold on the whole region.
type script struct {
	*development
	region
	index, summed string    // the index of the induction, and that of the sum in hand, if any
	opened        *function // the sum that is written out, since its recurrence is being derived
	opening       *lemma    // which writes it out
	bases         map[string]int

	// These belong to one pass.
	moved   bool // a base has moved, so there must be another
	values  map[string]rewritten
	rules   map[string]*expr
	atoms   map[string]*expr
	tactics []string
	depth   int
}

// A rewritten expression has a value, and a size once all rules are applied to it.
type rewritten struct {
	*poly.Frac
	size int
}

// Bounds on the work here, and on what Coq is asked to do, which at these sizes takes it up to a minute.
const (
	maxValues  = 20_000
	maxDepth   = 2000
	maxTerms   = 600
	maxTactics = 600
	maxSize    = 5000
)

func (d *development) script(r region, index string) *script {
	return &script{development: d, region: r, index: index}
}

// evaluate returns the values of the expressions, over common bases.
func (s *script) evaluate(xs ...*expr) []*poly.Frac {
	values := make([]*poly.Frac, len(xs))
	for s.bases, s.moved = map[string]int{}, true; s.moved; {
		s.moved, s.tactics = false, nil
		s.values, s.rules, s.atoms = map[string]rewritten{}, map[string]*expr{}, map[string]*expr{}
		for i, x := range xs {
			values[i] = s.value(x).Frac
		}
	}
	return values
}

// proof returns one that a equals b.
func (s *script) proof(a, b *expr) string {
	values := s.evaluate(a, b)
	require(values[0].Equal(values[1]) && len(s.tactics) <= maxTactics && s.value(a).size+s.value(b).size <= maxSize)
	return strings.Join(s.tactics, "") + "settle'."
}

func (s *script) note(format string, args ...any) {
	if tactic := fmt.Sprintf(format, args...) + ".\n  "; !slices.Contains(s.tactics, tactic) {
		s.tactics = append(s.tactics, tactic)
	}
}

// aboveBase returns how far an offset lies above the least that its class has met.
func (s *script) aboveBase(class string, offset int) int {
	if base, ok := s.bases[class]; !ok || offset < base {
		s.bases[class], s.moved = offset, s.moved || ok
	}
	return offset - s.bases[class]
}

func (s *script) value(x *expr) rewritten {
	v, ok := s.values[x.text]
	if ok {
		return v
	}
	abort.Poll(s.ctx)
	s.depth++
	s.work++
	require(s.depth < maxDepth && len(s.values) < maxValues && s.work < maxWork)
	if image := s.rule(x); image != nil {
		s.rules[x.text], v = image, s.value(image)
	} else {
		v = s.arithmetic(x)
	}
	require(v.Num().Len()+v.Den().Len() < maxTerms)
	s.depth--
	v.size = min(v.size+1, maxSize+1)
	s.values[x.text] = v
	return v
}

func (s *script) arithmetic(x *expr) rewritten {
	binary := func(op func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error), second *expr) rewritten {
		a, b := s.value(x.args[0]), s.value(second)
		return rewritten{abort.Must(op(a.Frac, s.ctx, b.Frac)), a.size + b.size}
	}
	raised := func(n int) rewritten {
		a := s.value(x.args[0])
		require(n <= maxExponent && (n < 3 || n*(a.Num().Len()+a.Num().TotalDegree()) < 4*maxExponent))
		return rewritten{abort.Must(a.Pow(s.ctx, n)), a.size}
	}
	switch x.head {
	case "+":
		return binary((*poly.Frac).Add, x.args[1])
	case "-":
		return binary((*poly.Frac).Sub, x.args[1])
	case "*":
		return binary((*poly.Frac).Mul, x.args[1])
	case "/":
		return binary((*poly.Frac).Mul, apply(inverse, x.args[1]))
	case negation:
		a := s.value(x.args[0])
		return rewritten{a.Neg(), a.size}
	case inverse:
		s.divisor(x.args[0])
		return raised(-1)
	case "^":
		if n, ok := fixed(x.args[1].linear()); ok {
			return raised(n)
		}
	}
	if p, ok := x.polynomial(); ok {
		return rewritten{Frac: p.Frac()}
	}
	require(x.head != cast)
	name := "@" + x.text
	s.atoms[name] = x
	return rewritten{Frac: poly.Var(name).Frac()}
}

// divisor makes sure that x is, once the rules are applied, a product of things that nonzero' can show not to be 0.
func (s *script) divisor(x *expr) {
	s.value(x)
	if image := s.rules[x.text]; image != nil {
		s.divisor(image)
		return
	}
	switch x.head {
	case "*":
		s.divisor(x.args[0])
		s.divisor(x.args[1])
	case "/":
		s.divisor(x.args[0])
		s.divisor(apply(inverse, x.args[1]))
	case negation, inverse, "^":
		s.divisor(x.args[0])
	case "factorial", reciprocal:
		require(s.ensure(x.args[0].linear(), 0))
	default:
		p, ok := x.polynomial()
		if !ok {
			y := s.factored(s.value(x).Frac)
			require(y.text != x.text)
			s.note("equate' %s %s", x.tight(), y.tight())
			s.rules[x.text] = y
			s.divisor(y)
		} else if s.isAssumed(p) {
			return
		} else if excess := s.nonzero(p); excess != nil {
			s.note("positive' %s%%Z", excess.tight())
		}
	}
}

// image returns the index, parameter or atom that a variable of a value stands for.
func (s *script) image(v string) *expr {
	if slices.Contains(s.indices, v) {
		return apply(cast, apply(v))
	}
	return cmp.Or(s.atoms[v], apply(v))
}

// factored writes a value as an expression again, in factors, so that each divisor can be judged alone.
func (s *script) factored(f *poly.Frac) *expr {
	product := func(p *poly.Poly) *expr {
		if p.IsZero() {
			return number(0)
		}
		all := abort.Must(poly.Factorize(s.ctx, p))
		var factors []*expr
		if unit := all.Unit.Num(); !unit.IsInt64() || unit.Int64() != 1 {
			factors = append(factors, whole(unit))
		}
		for _, f := range all.Factors {
			factors = append(factors, power(written(f.Poly, s.image), f.Power))
		}
		if !all.Unit.IsInt() {
			return apply("/", join("*", 1, factors...), whole(all.Unit.Denom()))
		}
		return join("*", 1, factors...)
	}
	if p, ok := f.Poly(); ok {
		return product(p)
	}
	return apply("/", product(f.Num()), product(f.Den()))
}

// byMonomials returns the coefficients of p as a polynomial in the given variables, by the text of their monomials.
func byMonomials(p *poly.Poly, vars []string) map[string][2]*poly.Poly {
	parts := map[string][2]*poly.Poly{}
	var walk func(p, monomial *poly.Poly, vars []string)
	walk = func(p, monomial *poly.Poly, vars []string) {
		switch {
		case p.IsZero():
		case len(vars) == 0:
			parts[monomial.String()] = [2]*poly.Poly{monomial, p}
		default:
			for e, c := range p.Coeffs(vars[0]) {
				walk(c, monomial.Mul(poly.Var(vars[0]).Pow(e)), vars[1:])
			}
		}
	}
	walk(p, poly.Int(1), vars)
	return parts
}

func (s *script) atomNames() []string { return slices.Sorted(maps.Keys(s.atoms)) }

// dependency returns polynomials, free of the atoms and of the summation index, under which the first
// so many values add up to 0, as few as will do. It passes over those that end among the first spare ones.
func (s *script) dependency(values []*poly.Frac, spare int) []*poly.Poly {
	cleared := abort.Must(ore.NewVector(s.ctx, values)).Num
	rows, vectors := map[string]int{}, make([]ore.Vector, len(values))
	for i, p := range cleared {
		parts := byMonomials(p, append(s.atomNames(), s.summed))
		for _, key := range slices.Sorted(maps.Keys(parts)) {
			if _, ok := rows[key]; !ok {
				rows[key] = len(rows)
			}
		}
		vectors[i].Num = slices.Repeat([]*poly.Poly{poly.Int(0)}, len(rows))
		for key, part := range parts {
			vectors[i].Num[rows[key]] = part[1]
		}
	}
	var kept []ore.Vector
	var places []int
	for i, v := range vectors {
		v.Den = poly.Int(1)
		found := abort.Must(ore.Dependency(s.ctx, append(slices.Clip(kept), v)))
		if found == nil {
			kept, places = append(kept, v), append(places, i)
		} else if i >= spare {
			all := slices.Repeat([]*poly.Poly{poly.Int(0)}, len(values))
			for j, place := range append(places, i) {
				all[place] = found[j]
			}
			return all
		}
	}
	return nil
}
