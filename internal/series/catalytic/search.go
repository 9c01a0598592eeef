package catalytic

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A search finds every way for the unknowns to begin, and follows each until it
// is contradicted or the equations are a contraction from there on.
type search struct {
	ctx     context.Context
	draft   *Draft
	usage   usage
	grading grading
	starts  [][]*poly.Poly // as the user gave them
	steps   int
}

// mostSteps bounds the beginnings that one search examines.
const mostSteps = 100

// A candidate is the one solution, with its beginning, of a contraction. It
// solves the original equations if and only if its conditions vanish.
type candidate struct {
	*iteration
	conditions []*newton.Series
}

// A branch is a state of the search.
type branch struct {
	equations  []*newton.Series
	conditions []*newton.Series
	start      [][]*poly.Poly
	probing    bool // a part was chosen at will, to see whether there are many solutions
	combined   bool // the equations were replaced by combinations of them
}

var errNoContraction = limit.Undecided("no method shows that this has exactly one solution: it is not seen to give each term from the earlier ones")

// follow returns candidates among which is every solution that begins as the branch does.
func (s *search) follow(b branch) []candidate {
	if s.steps++; s.steps > mostSteps {
		abort.If(errNoContraction)
	}
	it := newIteration(s.ctx, s.draft, s.grading, b.equations, b.start)
	if slices.ContainsFunc(it.residuals, func(r *lazy) bool { return firstFinal(r) != nil }) {
		return nil
	}
	if !slices.ContainsFunc(s.draft.within(b.equations...), func(a *atom) bool { return !it.defined(a) }) {
		if it.rules = it.values.rules(b.equations); it.rules != nil {
			return s.conclude(b, it)
		}
		if equations := s.completed(b, it); equations != nil {
			b.equations = equations
			return s.follow(b)
		}
		if equations := it.decoupled(); equations != nil && !b.combined {
			b.equations, b.combined = equations, true
			return s.follow(b)
		}
	}
	unknown, choices := s.nextParts(b)
	var all []candidate
	for _, choice := range choices {
		longer := b
		longer.start = with(b.start, unknown, choice)
		all = append(all, s.follow(longer)...)
	}
	return all
}

// firstFinal returns the lowest part of s, if that is final and not zero.
func firstFinal(s *lazy) *poly.Poly {
	if p := s.part(s.order(horizon)); p.final && !p.IsZero() {
		return p.Poly
	}
	return nil
}

func with(start [][]*poly.Poly, unknown int, next *poly.Poly) [][]*poly.Poly {
	start = slices.Clone(start)
	start[unknown] = append(slices.Clip(start[unknown]), next)
	return start
}

// nextParts picks an unknown, and lists all that its next part can be.
func (s *search) nextParts(b branch) (unknown int, choices []*poly.Poly) {
	order := make([]int, len(b.start))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(j, k int) int { return len(b.start[j]) - len(b.start[k]) })
	for _, j := range order {
		if choices, ok := s.roots(b, j); ok {
			return j, slices.DeleteFunc(choices, func(p *poly.Poly) bool { return !s.allows(j, len(b.start[j]), p) })
		}
	}
	for _, j := range order {
		if n := len(b.start[j]); n < len(s.starts[j]) && s.fixes(j, n) {
			return j, []*poly.Poly{s.starts[j][n]}
		}
	}
	order = slices.DeleteFunc(order, func(j int) bool { return j >= s.draft.asked() })
	for _, j := range order {
		if n := len(b.start[j]); s.isFree(b, j) {
			abort.If(&Free{s.draft.symbol(j), n})
		}
	}
	if j := order[0]; len(b.start[j]) == 0 && len(s.starts[j]) == 0 && !b.probing {
		abort.Undecided("%w; it may help to say how %s starts", errNoContraction, s.draft.unknowns[j].Name)
	}
	abort.If(errNoContraction)
	return 0, nil
}

// isFree reports whether two values for the next part of an unknown each lead to a solution.
func (s *search) isFree(b branch, unknown int) bool {
	n := len(b.start[unknown])
	if b.probing || len(s.draft.divisors) > 0 || slices.ContainsFunc(s.starts, func(start []*poly.Poly) bool { return len(start) > n }) {
		return false
	}
	monomial, ok := s.monomial(unknown, n)
	found := 0
	for c := int64(0); ok && c < 3 && found < 2; c++ {
		probe := b
		probe.start, probe.probing = with(b.start, unknown, monomial.Mul(poly.Int(c))), true
		if all, _ := s.run(probe); slices.ContainsFunc(all, func(c candidate) bool { return len(c.conditions) == 0 }) {
			found++
		}
	}
	return found == 2
}

// monomial returns that of weight n in the variables of an unknown that have a weight, if there is just one.
func (s *search) monomial(unknown, n int) (*poly.Poly, bool) {
	params := s.draft.unknowns[unknown].Params
	if n == 0 {
		return poly.Int(1), true
	}
	return poly.Var(params[0]).Pow(n), len(params) == 1 && s.grading[params[0]] == 1
}

// run is follow, with its failure as an error.
func (s *search) run(b branch) (_ []candidate, err error) {
	defer abort.Catch(&err)
	return s.follow(b), nil
}

// fixes reports whether item n of the user's start is the part of weight n. Items
// go by total degree, but where coefficients are polynomials the first is all of part 0.
func (s *search) fixes(unknown, n int) bool {
	weightless := s.grading.weightless(s.draft.unknowns[unknown].Params)
	if n == 0 {
		return !slices.ContainsFunc(weightless, func(v string) bool { return !s.usage.tight[v] })
	}
	return len(weightless) == 0 && s.grading.heaviest() == 1
}

// allows reports whether a part of weight n may agree with the user's start.
func (s *search) allows(unknown, n int, p *poly.Poly) bool {
	start := s.starts[unknown]
	switch {
	case n >= len(start):
		return true
	case n == 0:
		return p.Truncate(1).Equal(start[0].Truncate(1))
	}
	return !s.fixes(unknown, n) || p.Equal(start[n])
}

// roots puts a symbol for the next part of an unknown. If the lowest part of some
// equation is then final, the symbol must be one of its roots.
func (s *search) roots(b branch, unknown int) ([]*poly.Poly, bool) {
	params, n := s.draft.unknowns[unknown].Params, len(b.start[unknown])
	open, ok := s.monomial(unknown, n)
	if !ok {
		return nil, false
	}
	open = open.Mul(poly.Var(openSymbol))
	loose := slices.ContainsFunc(s.grading.weightless(s.usage.vars), func(v string) bool { return !s.usage.tight[v] })
	for _, residual := range newIteration(s.ctx, s.draft, s.grading, b.equations, with(b.start, unknown, open)).residuals {
		lowest := firstFinal(residual)
		if lowest == nil {
			continue
		}
		var roots []*poly.Poly
		for _, f := range abort.Must(poly.Factorize(s.ctx, lowest)).Factors {
			root, ok := linearRoot(f.Poly, openSymbol)
			foreign := func(v string) bool { return s.grading[v] > 0 || !slices.Contains(params, v) }
			if ok && !slices.ContainsFunc(root.Vars(), foreign) {
				roots = append(roots, open.Subst(map[string]*poly.Poly{openSymbol: root}))
			} else if loose && f.Poly.Has(openSymbol) {
				return nil, false // its roots may be power series
			}
		}
		return roots, true
	}
	return nil, false
}

// decoupled multiplies the equations by the adjugate of the matrix of their leads,
// as for F = t + G/2, G = F/2. It returns nil if that matrix is diagonal or singular.
func (it *iteration) decoupled() []*newton.Series {
	n := len(it.parts)
	if n == 1 || len(it.equations) != n {
		return nil
	}
	matrix := make([][]*poly.Poly, n)
	for i, equation := range it.equations {
		responses := it.responses(equation)
		least := slices.MinFunc(responses, func(a, b response) int { return a.gain - b.gain }).gain
		for _, r := range responses {
			switch {
			case r.gain > least:
				matrix[i] = append(matrix[i], it.zero)
			case r.lead == nil || len(indexSymbols(r.lead)) > 0:
				return nil
			default:
				matrix[i] = append(matrix[i], r.lead)
			}
		}
	}
	if determinant(it.ctx, matrix).IsZero() {
		return nil
	}
	combined := make([]*newton.Series, n)
	for j := range combined {
		combined[j] = newton.FromPoly(it.zero)
		for i, equation := range it.equations {
			unit := slices.Repeat([]*poly.Poly{it.zero}, n)
			unit[i] = poly.Int(1)
			cofactor := newton.FromPoly(determinant(it.ctx, withColumn(matrix, j, unit)))
			combined[j] = abort.Must(combined[j].Add(it.ctx, abort.Must(cofactor.Mul(it.ctx, equation))))
		}
		combined[j] = it.draft.cleared(it.ctx, combined[j])
	}
	return combined
}
