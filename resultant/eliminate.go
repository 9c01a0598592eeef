package resultant

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Eliminate returns a consequence of the equations (each is "= 0") that is free
// of vars: a nonzero, primitive, squarefree polynomial in the other variables.
//
// It vanishes at every common solution, in any field that holds Q. So it is 1
// only if there is none. It may have a factor that belongs to no solution, and a
// solution on no hypersurface of solutions costs a factor that vanishes elsewhere
// too. It is an error if no consequence is found, as with too few equations.
func Eliminate(ctx context.Context, equations []*poly.Poly, vars []string) (*poly.Poly, error) {
	e := newEliminator(ctx, vars)
	relation := e.relation(equations, nil)
	for _, pair := range e.crossings {
		if e.err == nil && !relation.IsZero() && !vanishesOn(ctx, relation, pair) && !vanishesOn(ctx, relation, slices.Concat(pair, equations)) {
			relation = e.either(relation, slices.MinFunc(pair, func(p, q *poly.Poly) int { return p.TotalDegree() - q.TotalDegree() }))
		}
	}
	if e.err == nil && relation.IsZero() {
		return nil, limit.Undecided("elimination finds no relation among the remaining variables: the equations are too few, or dependent")
	}
	return e.finish(relation)
}

type eliminator struct {
	*ring
	vars []string
	// crossings are pairs of coprime polynomials without the variables. A solution
	// that the relations miss is a common zero of some pair.
	crossings [][]*poly.Poly
	// thorough puts off a variable that is in one equation only. Removing it is
	// free, but drops that equation, which may yet become a contradiction.
	thorough bool
}

func newEliminator(ctx context.Context, vars []string) *eliminator {
	return &eliminator{ring: newRing(ctx), vars: slices.Compact(slices.Sorted(slices.Values(vars)))}
}

// vanishesOn reports whether p is shown to vanish wherever the equations do, by
// eliminating every variable. What is then left are constants, which have no
// crossings. Success only saves a factor, so the attempt is kept small.
func vanishesOn(ctx context.Context, p *poly.Poly, equations []*poly.Poly) bool {
	var vars []string
	for _, equation := range equations {
		vars = append(vars, equation.Vars()...)
	}
	e := newEliminator(limit.Size.With(ctx, 1), vars)
	e.thorough = true
	return isUnit(e.relation(equations, []*poly.Poly{p})) && e.err == nil
}

// relation returns a squarefree polynomial, possibly zero, that vanishes where
// all the equations do and none of nonzero does, except perhaps at the crossings.
func (e *eliminator) relation(equations, nonzero []*poly.Poly) *poly.Poly {
	for _, p := range equations {
		for _, v := range e.unknowns(p) {
			// If lead*v^k is a nonzero constant, lead is not zero.
			if lead, tail := e.split(p, v); isUnit(tail) && !slices.ContainsFunc(nonzero, lead.Equal) {
				nonzero = append(slices.Clip(nonzero), lead)
			}
		}
	}
	found := zero
	var open []*poly.Poly
	for _, p := range equations {
		p = e.without(e.squarefree(p), nonzero)
		switch {
		case len(e.unknowns(p)) == 0:
			found = e.both(found, p)
		case !slices.ContainsFunc(open, p.Equal):
			open = append(open, p)
		}
	}
	if e.err != nil || len(open) == 0 || isUnit(found) {
		return found
	}
	return e.both(found, e.step(open, nonzero))
}

// step removes one variable, or splits the solutions into two simpler cases.
func (e *eliminator) step(equations, nonzero []*poly.Poly) *poly.Poly {
	v, with, rest := e.choose(equations)
	pivot, others := with[0], with[1:]
	lead, tail := e.split(pivot, v)

	// Where the leading coefficients vanish so do the resultants, root or no root.
	// That factor, suspect, is examined as a case of its own, without the leading term.
	var resultants []*poly.Poly
	suspect, doubtful := one, e.without(e.squarefree(lead), nonzero)
	for i, q := range others {
		res := e.keep(Resultant(e.ctx, pivot, q, v))
		if e.err != nil {
			return zero
		}
		if res.IsZero() {
			common, unused := e.gcd(pivot, q), slices.Concat(rest, others[:i], others[i+1:])
			return e.either(
				e.relation(slices.Concat(unused, []*poly.Poly{common}), nonzero),
				e.relation(slices.Concat(unused, []*poly.Poly{e.div(pivot, common), e.div(q, common)}), nonzero))
		}
		resultants, suspect = append(resultants, res), e.either(suspect, e.gcd(doubtful, res))
	}
	special := one
	if !isUnit(suspect) {
		special = e.relation(slices.Concat(rest, others, []*poly.Poly{tail, suspect}), nonzero)
		nonzero = append(slices.Clip(nonzero), suspect)
	}

	switch {
	case pivot.Degree(v) == 1 && doubtful.Equal(suspect):
		// The pivot now determines v, so what is nonzero stays so when v is put in.
		nonzero = slices.Clone(nonzero)
		for i, p := range nonzero {
			nonzero[i] = e.keep(Resultant(e.ctx, pivot, p, v))
			if nonzero[i].IsZero() {
				return special
			}
		}
	case pivot.Degree(v) > 1 && len(others) > 1 && len(equations) <= len(e.unknowns(equations...))+1:
		// Two equations may meet the pivot at different roots. A spare one rules that out.
		resultants = append(resultants, e.keep(Resultant(e.ctx, others[0], others[1], v)))
	}
	return e.either(special, e.relation(slices.Concat(rest, resultants), nonzero))
}

// choose returns the variable that is cheapest to remove, the equations with it,
// simplest first, and those without.
func (e *eliminator) choose(equations []*poly.Poly) (v string, with, rest []*poly.Poly) {
	var least []int
	for _, candidate := range e.unknowns(equations...) {
		lacks := func(p *poly.Poly) bool { return !p.Has(candidate) }
		have := slices.DeleteFunc(slices.Clone(equations), lacks)
		slices.SortStableFunc(have, func(p, q *poly.Poly) int {
			return cmp.Or(p.Degree(candidate)-q.Degree(candidate),
				p.Lead(candidate).TotalDegree()-q.Lead(candidate).TotalDegree(), p.Len()-q.Len())
		})
		growth := 0
		for _, q := range have[1:] {
			growth += q.Degree(candidate) * have[0].Len()
		}
		cost := []int{min(len(have), 2), have[0].Degree(candidate), min(have[0].Lead(candidate).TotalDegree(), 1), growth}
		if e.thorough {
			cost[0] = -cost[0]
		}
		if least == nil || slices.Compare(cost, least) < 0 {
			least, v, with = cost, candidate, have
		}
	}
	return v, with, slices.DeleteFunc(slices.Clone(equations), func(p *poly.Poly) bool { return p.Has(v) })
}

// unknowns returns the variables to eliminate that occur in the equations.
func (e *eliminator) unknowns(equations ...*poly.Poly) []string {
	return slices.DeleteFunc(slices.Clone(e.vars), func(v string) bool {
		return !slices.ContainsFunc(equations, func(p *poly.Poly) bool { return p.Has(v) })
	})
}

// both combines two relations that hold together: their gcd vanishes, or else
// both its cofactors do.
func (e *eliminator) both(p, q *poly.Poly) *poly.Poly {
	common := e.gcd(p, q)
	if pair := []*poly.Poly{e.div(p, common), e.div(q, common)}; pair[0].TotalDegree() > 0 && pair[1].TotalDegree() > 0 {
		e.crossings = append(e.crossings, pair)
	}
	return common
}

// either combines the relations of two cases.
func (e *eliminator) either(p, q *poly.Poly) *poly.Poly {
	return e.mul(p, e.div(q, e.gcd(p, q)))
}

// without removes from the squarefree p its factors in common with nonzero.
func (e *eliminator) without(p *poly.Poly, nonzero []*poly.Poly) *poly.Poly {
	for _, q := range nonzero {
		p = e.div(p, e.gcd(p, q))
	}
	return p
}

// split returns the leading coefficient of p in v, and the lower terms.
func (r *ring) split(p *poly.Poly, v string) (lead, tail *poly.Poly) {
	lead = p.Lead(v)
	return lead, p.Sub(r.mul(lead, r.pow(poly.Var(v), p.Degree(v))))
}

func (r *ring) gcd(p, q *poly.Poly) *poly.Poly { return r.keep(poly.GCD(r.ctx, p, q)) }

// squarefree returns the primitive product of the distinct factors of p.
func (r *ring) squarefree(p *poly.Poly) *poly.Poly {
	if p.IsZero() || r.err != nil {
		return zero
	}
	decomposition, err := poly.Squarefree(r.ctx, p)
	product := r.keep(one, err)
	for _, factor := range decomposition.Factors {
		product = r.mul(product, factor.Poly)
	}
	return product
}

func isUnit(p *poly.Poly) bool { return p.TotalDegree() == 0 && !p.IsZero() }
