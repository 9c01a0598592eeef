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
// It vanishes at every generic common solution, meaning one at which all but one
// of the other variables are algebraically independent; a solution in power
// series is such. It is 1 only if there is no solution at all. A factor that
// belongs to no solution is rare, but possible. It is an error if no consequence
// is found, as with too few equations.
func Eliminate(ctx context.Context, equations []*poly.Poly, vars []string) (*poly.Poly, error) {
	e := eliminator{ring: newRing(ctx), vars: slices.Compact(slices.Sorted(slices.Values(vars))), generic: true}
	relation := e.relation(equations, nil)
	if isUnit(relation) {
		// There may still be special solutions, which 1 would deny.
		e.generic = false
		relation = e.relation(equations, nil)
	}
	if e.err == nil && relation.IsZero() {
		return nil, limit.Undecided("elimination finds no relation among the remaining variables: the equations are too few, or dependent")
	}
	return e.finish(relation)
}

type eliminator struct {
	*ring
	vars []string
	// generic allows two relations to be replaced by their gcd. That loses only
	// solutions at which two coprime polynomials vanish, and these are not generic.
	generic bool
}

// relation returns a squarefree polynomial, possibly zero, that vanishes where
// all the equations do and none of nonzero does.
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

// both combines two relations that hold together.
func (e *eliminator) both(p, q *poly.Poly) *poly.Poly {
	switch {
	case e.generic:
		return e.gcd(p, q)
	case p.IsZero() || !q.IsZero() && q.TotalDegree() < p.TotalDegree():
		return q
	}
	return p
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
