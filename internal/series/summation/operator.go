package summation

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// An operator takes T to the sum of coeffs[i](x) * T(x + steps[i]). It is solved for its last term.
type operator struct {
	steps  []polyhedron.Point
	coeffs []*poly.Poly
}

func operatorOf(c *telescope.Certificate) operator {
	op := operator{coeffs: c.Coeffs}
	for i := range c.Coeffs {
		op.steps = append(op.steps, polyhedron.Point{}.Add(int64(i), c.Direction))
	}
	return op
}

func (op operator) last() polyhedron.Point { return op.steps[len(op.steps)-1] }

// reach returns the least and the greatest change of f over the steps.
func (op operator) reach(f polyhedron.Form) (least, greatest int64) {
	least, greatest = f.Slope(op.last()), f.Slope(op.last())
	for _, step := range op.steps {
		least, greatest = min(least, f.Slope(step)), max(greatest, f.Slope(step))
	}
	return least, greatest
}

// domain returns the points from which all steps land in the cell.
func (op operator) domain(cell polyhedron.Cell) polyhedron.Cell {
	domain := polyhedron.Cell{Vars: cell.Vars}
	for _, f := range cell.Constraints {
		least, _ := op.reach(f)
		domain = domain.With(f.Plus(least))
	}
	return domain
}

// descends reports whether going back from the last step to the others must
// come to an end within the cell: each lowers the first constraint, from some
// list of them, that it changes at all.
func (op operator) descends(cell polyhedron.Cell) bool {
	open := slices.Clone(op.steps[:len(op.steps)-1])
	for range cell.Constraints {
		for _, f := range cell.Constraints {
			top := f.Slope(op.last())
			if !slices.ContainsFunc(open, func(step polyhedron.Point) bool { return f.Slope(step) > top }) {
				open = slices.DeleteFunc(open, func(step polyhedron.Point) bool { return f.Slope(step) < top })
			}
		}
	}
	return len(open) == 0
}

// starts returns the parts of the cell, all narrow, at which the operator does
// not give a term from earlier ones: it would reach outside the cell, or its
// last coefficient may be 0.
func (p *prover) starts(op operator, cell polyhedron.Cell) (parts []polyhedron.Cell, ok bool) {
	lead := op.coeffs[len(op.coeffs)-1]
	if lead.IsZero() || !op.descends(cell) {
		return nil, false
	}
	domain := op.domain(cell)
	zeros, ok := p.space.Zeros(lead, domain)
	back := func(f polyhedron.Form) polyhedron.Form { return f.Plus(-f.Slope(op.last())) }
	for _, f := range domain.Constraints {
		parts, cell = append(parts, cell.With(back(f).Not())), cell.With(back(f))
	}
	for _, f := range zeros {
		parts = append(parts, cell.With(back(f), back(f).Neg()))
	}
	return parts, ok
}

// apply returns the operator applied to a term in the named indices.
func (p *prover) apply(op operator, t term.Term, names []string) term.Term {
	var terms []term.Term
	for i, step := range op.steps {
		if !op.coeffs[i].IsZero() {
			terms = append(terms, abort.Must(term.Mul(p.ctx, term.FromPoly(op.coeffs[i]), p.shift(t, step, names))))
		}
	}
	return abort.Must(term.Add(p.ctx, terms...))
}

func (p *prover) shift(t term.Term, step polyhedron.Point, names []string) term.Term {
	return abort.Must(term.Subst(p.ctx, t, piecewise.Translation(step, names)))
}

// substitution gives the indices of a cell in those of one of its charts.
func substitution(cell polyhedron.Cell, chart polyhedron.Chart) map[string]*poly.Poly {
	values := map[string]*poly.Poly{}
	for i, index := range cell.Vars {
		values[index] = piecewise.Poly(chart.Images[i], chart.Cell.Vars)
	}
	return values
}
