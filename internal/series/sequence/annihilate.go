package sequence

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/poly"
)

// ErrTooLarge says that a recurrence exists, but would take too much work to derive.
var ErrTooLarge = limit.Undecided("its recurrence is too large")

// maxDimension bounds the monomials that the shifts of a form may hold, and so the order of its recurrence.
const maxDimension = 128

// close takes a step in every chain, also where its atoms have cancelled. That narrows
// the span to where each sequence that the term mentions goes on having a value.
func (r *reader) close() {
	for i := 0; i < len(r.atoms); i++ {
		if r.atoms[i].chain != nil {
			r.next(r.atoms[i])
		}
	}
}

// annihilator returns a recurrence that f satisfies wherever all its terms lie on the span.
func (r *reader) annihilator(f form) ore.Operator {
	if a := f.lastAtom(r.wild); a != nil {
		r.unsupported("%s satisfies no known linear recurrence", a.label)
	}
	var basis []monomial
	places := map[string]int{}
	coordinates := func(f form) ore.Vector {
		var entries []*poly.Frac
		for _, p := range f {
			place, ok := places[p.key]
			if !ok {
				place, places[p.key], basis = len(basis), len(basis), append(basis, p.monomial)
			}
			entries = append(entries, make([]*poly.Frac, max(0, place+1-len(entries)))...)
			entries[place] = p.coeff
		}
		if len(basis) > maxDimension {
			abort.If(ErrTooLarge)
		}
		return abort.Must(ore.NewVector(r.ctx, entries))
	}
	module, v := ore.Module{Algebra: ore.Shifts(m)}, coordinates(f)
	for i := 0; i < len(basis); i++ {
		module.Images = append(module.Images, coordinates(r.shift(form{{basis[i], one}})))
	}
	return affordableAnnihilator(r.ctx, module, v)
}

// maxEffort bounds an estimate of the operations on words that an annihilator takes.
const maxEffort = 3e8

// affordableAnnihilator gives up early, and by a measure that is the same on every machine, so that a search can follow.
func affordableAnnihilator(ctx context.Context, module ore.Module, v ore.Vector) ore.Operator {
	var count, terms, words float64 // the last two add up over the vectors, as they do in a determinant
	coeffs := abort.Must(ore.FirstDependency(ctx, func() (ore.Vector, error) {
		if count++; count > 1 {
			v = abort.Must(module.Apply(ctx, v))
		}
		largest := slices.MaxFunc(append(slices.Clip(v.Num), v.Den), func(a, b *poly.Poly) int { return a.Len() - b.Len() })
		terms, words = terms+float64(largest.Len()), words+float64(largest.Bits())/64
		if count*float64(len(module.Images))*terms*max(words, 1)*(count+words) > maxEffort {
			return v, ErrTooLarge
		}
		return v, nil
	}))
	return module.New(coeffs...)
}

// wild reports whether the shifts of a may span a space of infinite dimension. They do not if the rules of
// the chains that lead back to its own are linear in those chains over the rational functions, and hold no other wild atom.
func (r *reader) wild(a *atom) bool {
	if a.chain == nil {
		return a.divisor != nil
	}
	wild, ok := r.wildChains[a.chain]
	if ok {
		return wild
	}
	cycle := slices.DeleteFunc(r.reachedFrom(a.chain), func(c *chain) bool { return !slices.Contains(r.reachedFrom(c), a.chain) })
	inCycle := func(q power) bool { return slices.Contains(cycle, q.atom.chain) }
	for _, c := range cycle {
		for _, p := range r.rules(c) {
			if slices.ContainsFunc(p.powers, inCycle) {
				r.withoutSigns(form{p})
				wild = wild || p.ratio != nil || len(p.powers) > 1 || p.powers[0].exponent != 1
			} else {
				wild = wild || form{p}.lastAtom(r.wild) != nil
			}
		}
	}
	r.wildChains[a.chain] = wild
	return wild
}

// rules returns the parts of the next values of all atoms of a chain.
func (r *reader) rules(c *chain) (parts []part) {
	for place := range c.order {
		parts = append(parts, r.extend(c, place+c.start.slope)...)
	}
	return parts
}

// reachedFrom returns c and the chains that its rules lead to.
func (r *reader) reachedFrom(c *chain) []*chain {
	reached := []*chain{c}
	for i := 0; i < len(reached); i++ {
		for _, p := range r.rules(reached[i]) {
			for _, q := range p.powers {
				if q.atom.chain != nil && !slices.Contains(reached, q.atom.chain) {
					reached = append(reached, q.atom.chain)
				}
			}
		}
	}
	return reached
}

// maxInductions bounds the wild atoms that are removed from one form.
const maxInductions = 3

// tamed returns a form g without wild atoms if it can, and a count of steps with this meaning:
// g(m) is zero if f is at m, ..., m+steps, and f(m+steps) is zero if g(m) and those before it are.
//
// If f = c*a + d and the next value of a is u*a + v, then c*f(m+1) - c(m+1)*u*f is free of a.
func (r *reader) tamed(f form) (g form, steps int) {
	for ; steps < maxInductions; steps++ {
		a := f.lastAtom(func(a *atom) bool { return a.chain != nil && r.wild(a) })
		if a == nil || a.chain.order != 1 {
			break
		}
		c, u := f.byPowers(a)[1], r.next(a).byPowers(a)[1]
		mayVanish := func(q power) bool { return q.exponent > 0 && q.atom.divisor == nil }
		if len(c) != 1 || slices.ContainsFunc(c[0].powers, mayVanish) {
			break
		}
		r.exclude(c[0].coeff.Num())
		f = r.add(r.mul(c, r.shift(f)), r.mul(r.mul(r.shift(c), u), f).neg())
	}
	return r.cleared(f), steps
}
