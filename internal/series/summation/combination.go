package summation

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A combination is a power series whose coefficient of vars^(x + offset) is, at
// each point x of a cell, scale times a weighted sum of entries.
type combination struct {
	series *newton.Series
	vars   []string
	offset polyhedron.Point
	scale  *poly.Poly // nowhere 0 on the cell
	term   term.Term  // that coefficient
}

// combination adds up the entries. Shifting an index multiplies the series by a
// power of its variable v, and multiplying by the index applies v*d/dv.
func (p *prover) combination(entries []entry, weights []*poly.Frac, cell polyhedron.Cell) (w combination, _ *piecewise.Split) {
	for _, e := range entries {
		for i, arg := range e.args {
			w.offset[i] = max(w.offset[i], arg.Const)
		}
	}
	cleared := abort.Must(ore.NewVector(p.ctx, weights))
	w.series, w.scale = newton.FromPoly(poly.Int(0)), cleared.Den
	for j, weight := range cleared.Num {
		s, vars, signed, err := entries[j].of.Series(p.ctx)
		abort.If(err)
		if j == 0 {
			w.vars = vars
		}
		if !slices.Equal(vars, w.vars) || slices.ContainsFunc(vars, weight.Has) {
			abort.Undecided("the coefficients are of series in different variables")
		}
		for i, arg := range entries[j].args {
			if i < signed && !cell.Implies(arg) {
				if cell.Implies(arg.Not()) {
					abort.Undecided("a series is raised to negative powers")
				}
				return w, &piecewise.Split{Obstacle: piecewise.Sign, Along: arg}
			}
			s = abort.Must(s.Mul(p.ctx, newton.FromPoly(poly.Var(vars[i]).Pow(int(w.offset[i]-arg.Const)))))
		}
		weight = weight.Subst(piecewise.Translation(polyhedron.Point{}.Add(-1, w.offset), cell.Vars))
		w.series = abort.Must(w.series.Add(p.ctx, p.weighted(s, weight, cell.Vars, vars)))
	}
	args := make([]term.Term, len(cell.Vars))
	for i := range args {
		args[i] = term.FromPoly(piecewise.Poly(polyhedron.Var(i).Plus(w.offset[i]), cell.Vars))
	}
	w.term = term.Apply(abort.Must(extract.Table(p.ctx, "W", w.series, w.vars)), args...)
	return w, nil
}

// weighted multiplies each coefficient of s by a polynomial in its exponents, by Horner's rule.
func (p *prover) weighted(s *newton.Series, weight *poly.Poly, indices, vars []string) *newton.Series {
	if len(indices) == 0 {
		return abort.Must(s.Mul(p.ctx, newton.FromPoly(weight)))
	}
	total := newton.FromPoly(poly.Int(0))
	for _, c := range slices.Backward(weight.Coeffs(indices[0])) {
		total = abort.Must(abort.Must(total.Diff(p.ctx, vars[0])).Mul(p.ctx, newton.FromPoly(poly.Var(vars[0]))))
		total = abort.Must(total.Add(p.ctx, p.weighted(s, c, indices[1:], vars[1:])))
	}
	return total
}

// relation returns an operator, and the term that it takes the coefficients of
// w to at every point. It compares coefficients in a differential equation.
func (p *prover) relation(w combination, cell polyhedron.Cell) (op operator, image term.Term) {
	equation, right, err := dfinite.Derive(p.ctx, w.series, w.vars[0])
	abort.If(err)
	coeffs := map[polyhedron.Point]*poly.Poly{}
	for order, c := range equation.Coeffs {
		eachMonomial(c, w.vars, 0, polyhedron.Point{}, func(exps polyhedron.Point, c *poly.Poly) {
			step := polyhedron.Point{int64(order)}.Add(-1, exps)
			for i := range int64(order) {
				c = c.Mul(poly.Var(cell.Vars[0]).Add(poly.Int(w.offset[0] + step[0] - i)))
			}
			if known, ok := coeffs[step]; ok {
				c = c.Add(known)
			} else {
				op.steps = append(op.steps, step)
			}
			coeffs[step] = c
		})
	}
	slices.SortFunc(op.steps, func(a, b polyhedron.Point) int { return slices.Compare(a[:], b[:]) })
	for _, step := range op.steps {
		op.coeffs = append(op.coeffs, coeffs[step])
	}
	var spikes []term.Term
	eachMonomial(right, w.vars, 0, polyhedron.Point{}, func(exps polyhedron.Point, c *poly.Poly) {
		spike := term.FromPoly(c)
		for i := range w.vars {
			test := piecewise.Poly(polyhedron.Var(i).Plus(w.offset[i]-exps[i]), cell.Vars)
			spike = term.If(term.FromPoly(test), term.Zero, spike, term.Int(0))
		}
		spikes = append(spikes, spike)
	})
	return op, abort.Must(term.Add(p.ctx, spikes...))
}

// eachMonomial visits the terms of q as a polynomial in the variables from place i on.
func eachMonomial(q *poly.Poly, vars []string, i int, exps polyhedron.Point, visit func(polyhedron.Point, *poly.Poly)) {
	if i == len(vars) {
		visit(exps, q)
		return
	}
	for e, c := range q.Coeffs(vars[i]) {
		if exps[i] = int64(e); !c.IsZero() {
			eachMonomial(c, vars, i+1, exps, visit)
		}
	}
}
