package summation

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
)

// Bounds on the work of one proof. They count steps rather than time, so that a
// verdict does not depend on the machine.
const (
	maxCells        = 20_000
	maxCertificates = 300
	narrowCell      = 24  // a cell up to this width is taken slice by slice
	maxSample       = 200 // the greatest index at which a cell is tried before it is proved
)

type prover struct {
	ctx   context.Context
	space *piecewise.Space
	proof *Proof
	// propose finds a certificate for a class of a form. Nothing rests on its being right.
	propose func(piecewise.Form, polyhedron.Cell) *telescope.Certificate
	inner   map[string]*innerSum
	cells   int
}

func newProver(ctx context.Context) *prover {
	p := &prover{ctx: ctx, space: piecewise.NewSpace(ctx), proof: &Proof{}, inner: map[string]*innerSum{}}
	p.propose = p.search
	return p
}

// A goal is to show that a term is 0 on a cell.
type goal struct {
	term term.Term
	cell polyhedron.Cell
	name label
}

func (g goal) where(constraints ...polyhedron.Form) goal {
	g.cell = g.cell.With(constraints...)
	return g
}

// whole is zero for a term as the user wrote it.
func (p *prover) whole(t term.Term, cell polyhedron.Cell) *polyhedron.Point {
	return p.zero(goal{p.nameInnerSums(t, false), cell, p.proof.newLabel(cell)})
}

// zero returns nil if it has proved the goal, and otherwise a point of the cell
// at which direct evaluation gives no value or not 0.
func (p *prover) zero(g goal) *polyhedron.Point {
	if p.cells++; p.cells > maxCells {
		abort.Undecided("the indices fall into more than %d cases", maxCells)
	}
	if g.cell.IsEmpty() {
		return nil
	}
	g.cell = g.cell.Pruned()
	if len(g.cell.Vars) == 0 {
		if p.fails(g, polyhedron.Point{}) {
			return &polyhedron.Point{}
		}
		p.proof.note(note{kind: evaluated, goal: g})
		p.proof.visit(g, polyhedron.Point{})
		return nil
	}
	if f, width, ok := g.cell.Narrowest(); ok && width <= narrowCell {
		return p.slices(g, f, width)
	}
	sample, hasSample := g.cell.Sample()
	if hasSample {
		if p.seemsToFail(g, sample) {
			return &sample
		}
		p.proof.visit(g, sample)
	}
	if entries, rest := p.entries(g.term, term.Int(1), g.cell); len(entries) > 0 {
		return p.byTable(g, entries, abort.Must(term.Add(p.ctx, rest...)))
	}
	f, split := p.normalize(g.term, g.cell)
	switch {
	case split != nil && split.Obstacle == piecewise.Undefined:
		if !hasSample || !p.fails(g, sample) {
			abort.Undecided("it is not known whether every term has a value")
		}
		return &sample
	case split != nil:
		return p.divide(g, split)
	case len(f) == 0:
		p.proof.note(note{kind: cancelled, goal: g})
		return nil
	case len(g.cell.Constraints) == 0: // an induction needs somewhere to start
		return p.divide(g, &piecewise.Split{Obstacle: piecewise.Sign, Along: polyhedron.Var(0)})
	}
	return p.induct(g, f)
}

func (p *prover) divide(g goal, split *piecewise.Split) *polyhedron.Point {
	switch split.Obstacle {
	case piecewise.Sign:
		sides := []polyhedron.Form{split.Along.Not(), split.Along}
		if split.Along.Coeffs[split.Along.Last()] < 0 { // small indices first
			slices.Reverse(sides)
		}
		return p.each(g.where(sides[0]), g.where(sides[1]))
	case piecewise.Residue:
		for remainder := range split.Modulus {
			if failure := p.onChart(g, g.cell.Residue(split.Along.Last(), split.Modulus, remainder)); failure != nil {
				return failure
			}
		}
		return nil
	}
	f, width, ok := g.cell.Narrowest()
	if !ok {
		abort.Undecided("a sequence is used at infinitely many indices that its recurrence does not cover")
	}
	return p.slices(g, f, width)
}

func (p *prover) each(goals ...goal) *polyhedron.Point {
	for _, g := range goals {
		if failure := p.zero(g); failure != nil {
			return failure
		}
	}
	return nil
}

// slices takes in turn the values from 0 to width, which are all that f has.
func (p *prover) slices(g goal, f polyhedron.Form, width int64) *polyhedron.Point {
	if f.Coeffs[f.Last()] < 0 {
		f = f.Neg().Plus(width)
	}
	for value := range width + 1 {
		if chart, ok := g.cell.Slice(f.Plus(-value)); ok {
			if failure := p.onChart(g, chart); failure != nil {
				return failure
			}
		}
	}
	return nil
}

func (p *prover) onChart(g goal, chart polyhedron.Chart) *polyhedron.Point {
	values := substitution(g.cell, chart)
	failure := p.zero(goal{abort.Must(term.Subst(p.ctx, g.term, values)), chart.Cell, g.name.subst(values)})
	if failure != nil {
		*failure = chart.Image(*failure)
	}
	return failure
}

// induct removes one class of monomials from the form of the goal.
func (p *prover) induct(g goal, f piecewise.Form) *polyhedron.Point {
	c := p.certificate(f, g.cell)
	op := operatorOf(c)
	starts, ok := p.starts(op, g.cell)
	if !ok {
		abort.Undecided("it is not known where a recurrence is singular")
	}
	g.term = p.space.Term(f, g.cell.Vars)
	rest := goal{p.remainder(f, c, g.cell), op.domain(g.cell), p.proof.newLabel(g.cell)}
	p.proof.note(note{kind: telescoped, goal: g, operator: op, rest: rest.name, antidifferences: p.antidifferences(c, g.cell)})
	return p.conclude(g, op, starts, rest)
}

// conclude finishes an induction, in which rest is the operator applied to the goal.
func (p *prover) conclude(g goal, op operator, starts []polyhedron.Cell, rest goal) *polyhedron.Point {
	for _, cell := range starts {
		if failure := p.zero(goal{g.term, cell, g.name}); failure != nil {
			return failure
		}
	}
	failure := p.zero(rest)
	if failure == nil {
		p.proof.note(note{kind: inducted, goal: g})
		return nil
	}
	for _, step := range op.steps {
		if point := failure.Add(1, step); p.fails(g, point) {
			return &point
		}
	}
	abort.Undecided("internal fault: a derived recurrence disagrees with direct evaluation")
	return nil
}

// fails reports whether the term has no value at the point, or one that is not 0.
func (p *prover) fails(g goal, point polyhedron.Point) bool {
	value, err := p.value(g.term, named(point, g.cell))
	if limit.IsUndecided(err) {
		abort.If(err)
	}
	if err != nil {
		return true
	}
	a, isNumber := value.Number()
	return !isNumber || !abort.Must(a.Equal(p.ctx, number.Int(0)))
}

// seemsToFail is fails where that is cheap. It guards each cell that is proved, and ends most false claims early.
func (p *prover) seemsToFail(g goal, point polyhedron.Point) bool {
	return slices.Max(point[:]) <= maxSample && slices.Min(point[:]) >= -maxSample && !isEndless(g.term) && p.fails(g, point)
}
