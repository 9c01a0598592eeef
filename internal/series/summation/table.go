package summation

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// An entry is a weight times a coefficient of a series in several variables.
type entry struct {
	term, weight term.Term
	of           extract.Generated
	args         []polyhedron.Form
}

// asEntry succeeds if t is such a coefficient, and the indices move it off every line.
func asEntry(t term.Term, cell polyhedron.Cell) (e entry, ok bool) {
	application, ok := t.(*term.Application)
	if !ok {
		return e, false
	}
	if e.of, ok = application.Of.(extract.Generated); !ok {
		return e, false
	}
	for _, arg := range application.Args {
		p, ok := term.AsPoly(arg)
		if !ok {
			return e, false
		}
		f, multiple, ok := piecewise.AsLinear(p, cell.Vars)
		if !ok || multiple > 1 {
			return e, false
		}
		e.args = append(e.args, f)
	}
	if !slices.ContainsFunc(e.args, func(f polyhedron.Form) bool { return !f.IsConst() }) {
		return e, false
	}
	_, _, onLine := e.of.Line(e.args)
	return e, !onLine
}

// entries writes weight*t as a sum of entries and of other terms.
func (p *prover) entries(t, weight term.Term, cell polyhedron.Cell) (entries []entry, rest []term.Term) {
	holdsEntry := func(t term.Term) bool {
		return term.Contains(t, func(t term.Term) bool { _, ok := asEntry(t, cell); return ok })
	}
	if e, ok := asEntry(t, cell); ok {
		e.term, e.weight = t, weight
		return []entry{e}, nil
	}
	switch t := t.(type) {
	case *term.Addition:
		for _, part := range t.Terms {
			moreEntries, more := p.entries(part, weight, cell)
			entries, rest = append(entries, moreEntries...), append(rest, more...)
		}
		return entries, rest
	case *term.Multiplication:
		if i := slices.IndexFunc(t.Factors, holdsEntry); i >= 0 {
			others := append(slices.Delete(slices.Clone(t.Factors), i, i+1), weight)
			return p.entries(t.Factors[i], abort.Must(term.Mul(p.ctx, others...)), cell)
		}
	}
	return nil, []term.Term{abort.Must(term.Mul(p.ctx, weight, t))}
}

// byTable is zero for a goal that is linear in coefficients of series in several
// variables. It first makes their exponents the indices, up to constants.
func (p *prover) byTable(g goal, entries []entry, rest term.Term) *polyhedron.Point {
	if len(entries[0].args) != len(g.cell.Vars) {
		abort.Undecided("the exponents of the coefficients do not match the indices one to one")
	}
	first := entries[0].args
	entries = slices.DeleteFunc(entries, func(e entry) bool { // those with other exponents wait their turn
		if slices.EqualFunc(e.args, first, func(a, b polyhedron.Form) bool { return a.Coeffs == b.Coeffs }) {
			return false
		}
		rest = abort.Must(term.Add(p.ctx, rest, abort.Must(term.Mul(p.ctx, e.weight, e.term))))
		return true
	})
	for i, arg := range entries[0].args {
		if arg.Coeffs != polyhedron.Var(i).Coeffs {
			return p.inExponents(g, entries[0].args)
		}
	}

	// Dividing by the first weight, and clearing denominators, must leave polynomials.
	var unit term.Term
	weights := make([]*poly.Frac, len(entries))
	for i, e := range entries {
		weight := e.weight
		if unit != nil {
			weight = abort.Must(term.Quo(p.ctx, weight, unit))
		}
		f, split := p.space.Normalize(weight, g.cell)
		if split != nil {
			return p.divide(g, split)
		}
		if unit == nil && len(f) == 1 && len(f[0].Calls)+len(f[0].Ranges) == 0 {
			m := f[0]
			m.Coeff = poly.Int(1).Frac()
			unit, f = p.space.Term(piecewise.Form{m}, g.cell.Vars), piecewise.Form{{Coeff: f[0].Coeff}}
		}
		var ok bool
		if weights[i], ok = f.Rational(); !ok {
			abort.Undecided("the coefficients of a series have weights that are not rational multiples of each other")
		}
	}
	if unit == nil {
		return p.zero(goal{rest, g.cell, g.name})
	}
	w, split := p.combination(entries, weights, g.cell)
	if split != nil {
		return p.divide(g, split)
	}
	if abort.Must(w.series.IsZero(p.ctx)) {
		p.proof.note(note{kind: expanded, goal: g})
		return p.zero(goal{rest, g.cell, g.name})
	}
	rest = abort.Must(term.Quo(p.ctx, abort.Must(term.Mul(p.ctx, term.FromPoly(w.scale), rest)), unit))
	return p.onQuadrant(w, rest, g.cell)
}

// inExponents takes the linear parts of the arguments as new indices. If those
// skip some integers, as in coeff(S, 3n, 2k), it proves more than was asked.
func (p *prover) inExponents(g goal, args []polyhedron.Form) *polyhedron.Point {
	names := g.cell.Vars
	matrix, right := make([][]*poly.Frac, len(args)), make([]*poly.Frac, len(args))
	for i, arg := range args {
		for _, c := range arg.Coeffs[:len(names)] {
			matrix[i] = append(matrix[i], poly.Int(c).Frac())
		}
		right[i] = poly.Var(names[i]).Frac()
	}
	solution, err := resultant.SolveLinear(p.ctx, matrix, right)
	if err != nil {
		abort.Undecided("the exponents of the coefficients do not match the indices one to one")
	}
	values, cell := map[string]*poly.Poly{}, polyhedron.Cell{Vars: names}
	for i, f := range solution {
		values[names[i]] = f.Num()
	}
	for _, f := range g.cell.Constraints {
		image, _, _ := piecewise.AsLinear(piecewise.Poly(f, names).Subst(values), names)
		cell = cell.With(image)
	}
	failure := p.zero(goal{abort.Must(term.Subst(p.ctx, g.term, values)), cell, g.name.subst(values)})
	if failure == nil {
		return nil
	}
	var point polyhedron.Point
	for i, f := range solution {
		image, multiple, _ := piecewise.AsLinear(f.Num(), names)
		if point[i] = image.At(*failure) / multiple; image.At(*failure)%multiple != 0 {
			abort.Undecided("the relation between the coefficients does not hold for the exponents that the claim skips")
		}
	}
	return &point
}

// onQuadrant shows that the coefficients of w, plus rest, are 0 on the cell.
//
// The induction starts from the sides of its cell, and only along the axes are
// the coefficients known to be sequences. So a cell with other sides, such as a
// triangle, is widened, on the guess that the formula still holds outside it,
// or else that the coefficients are 0 there.
func (p *prover) onQuadrant(w combination, rest term.Term, cell polyhedron.Cell) *polyhedron.Point {
	quadrant, clipped := polyhedron.Cell{Vars: cell.Vars}, rest
	for i := range cell.Vars {
		if least, ok := cell.Max(polyhedron.Var(i).Neg()); ok {
			quadrant = quadrant.With(polyhedron.Var(i).Plus(least))
		}
	}
	for _, f := range cell.Constraints {
		if !quadrant.Implies(f) {
			clipped = term.If(term.FromPoly(piecewise.Poly(f, cell.Vars)), term.NonNegative, clipped, term.Int(0))
		}
	}
	op, right := p.relation(w, quadrant)
	starts, ok := p.starts(op, quadrant)
	if !ok {
		abort.Undecided("it is not known where a recurrence is singular")
	}
	for _, formula := range slices.Compact([]term.Term{rest, clipped}) {
		g := goal{abort.Must(term.Add(p.ctx, w.term, formula)), quadrant, p.proof.newLabel(cell)}
		image := goal{abort.Must(term.Add(p.ctx, right, p.apply(op, formula, cell.Vars))), op.domain(quadrant), p.proof.newLabel(cell)}
		told := len(p.proof.notes)
		p.proof.note(note{kind: tabulated, goal: g, operator: op, rest: image.name})
		if failure := p.conclude(g, op, starts, image); failure == nil || cell.Contains(*failure) {
			return failure
		}
		p.proof.notes = p.proof.notes[:told]
	}
	abort.Undecided("the formula for the coefficients does not extend to a whole quadrant")
	return nil
}
