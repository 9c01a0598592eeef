package summation

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Recurrence says that a term t has a value, and that the sum of Coeffs[i](n)
// * t(n+i) is 0, for all n >= From. The coefficients are coprime.
type Recurrence struct {
	Coeffs []*poly.Poly
	From   int
	Proof  *Proof
}

// Annihilator derives a recurrence for a term in one index, which begins at
// from or later. If the term is found to have no value somewhere, the error is
// an [*Undefined] with the least such index.
func Annihilator(ctx context.Context, t term.Term, index string, from int) (_ *Recurrence, err error) {
	defer abort.Catch(&err)
	p := newProver(ctx)
	l, start := p.recurrence(t, index, from)
	return &Recurrence{l.Coeffs, start, p.proof}, nil
}

func (p *prover) recurrence(t term.Term, index string, from int) (_ ore.Operator, start int) {
	cell := Claim{t, []string{index}, []*poly.Poly{poly.Var(index).Sub(poly.Int(int64(from)))}}.cell()
	t = p.nameInnerSums(t, false)
	l, start, defined := p.annihilate(goal{t, cell, p.proof.newLabel(cell)})
	if !defined {
		abort.If(limit.Terms.Check(p.ctx, float64(start-from), "the search for an index without a value"))
		for n := from; n <= start; n++ {
			if _, err := p.value(t, term.Point{index: n}); limit.IsUndecided(err) {
				abort.If(err)
			} else if err != nil {
				abort.If(&Undefined{term.Point{index: n}, err})
			}
		}
		abort.Undecided("it is not known whether every term has a value")
	}
	primitive := abort.Must(l.Primitive(p.ctx))
	content, _ := l.Lead().Div(primitive.Lead())
	return primitive, p.pastRoots(content, index, start)
}

func (p *prover) pastRoots(q *poly.Poly, index string, start int) int {
	for _, root := range abort.Must(ore.IntegerRoots(p.ctx, q, index)) {
		start = max(start, root+1)
	}
	return start
}

// annihilate returns an operator that takes the term to 0 from some start on,
// in a cell with one index and no upper bound. If defined is false, the term
// seems to have no value at start.
func (p *prover) annihilate(g goal) (l ore.Operator, start int, defined bool) {
	shifts := ore.Shifts(g.cell.Vars[0])
	f, split := p.normalize(g.term, g.cell)
	for split != nil && split.Obstacle == piecewise.Sign {
		if split.Along.Coeffs[0] < 0 {
			split.Along = split.Along.Not()
		}
		g = g.where(split.Along)
		f, split = p.normalize(g.term, g.cell)
	}
	start = int(-g.cell.Constraints[0].Const)
	switch {
	case split == nil && len(f) == 0:
		p.proof.note(note{kind: cancelled, goal: g})
		return shifts.New(poly.Int(1)), start, true
	case split == nil:
		c := p.certificate(f, g.cell)
		g.term = p.space.Term(f, g.cell.Vars)
		rest := goal{p.remainder(f, c, g.cell), g.cell, p.proof.newLabel(g.cell)}
		p.proof.note(note{kind: telescoped, goal: g, operator: operatorOf(c), rest: rest.name, antidifferences: p.antidifferences(c, g.cell)})
		if l, start, defined = p.annihilate(rest); !defined {
			abort.Undecided("internal fault: a boundary term has no value")
		}
		return abort.Must(l.Mul(p.ctx, shifts.New(c.Coeffs...))), start, true
	case split.Obstacle == piecewise.Residue:
		return p.interlace(g, split.Modulus)
	case split.Obstacle == piecewise.Value:
		abort.Undecided("a sequence is used at infinitely many indices that its recurrence does not cover")
	}
	return l, start, false
}

// interlace finds an operator for each residue class. All step by the modulus,
// and so does their common multiple, which therefore holds on every class.
func (p *prover) interlace(g goal, modulus int64) (l ore.Operator, start int, defined bool) {
	index := g.cell.Vars[0]
	n, shifts := poly.Var(index), ore.Shifts(index)
	substituted := func(coeffs []*poly.Poly, value *poly.Poly) []*poly.Poly {
		coeffs = slices.Clone(coeffs)
		for i, c := range coeffs {
			coeffs[i] = c.Subst(map[string]*poly.Poly{index: value})
		}
		return coeffs
	}
	perStep := n.Scale(big.NewRat(1, modulus))
	start = int(-g.cell.Constraints[0].Const)
	common := shifts.New(poly.Int(1)) // in n/modulus
	for remainder := range modulus {
		chart := g.cell.Residue(0, modulus, remainder)
		values := substitution(g.cell, chart)
		part, from, defined := p.annihilate(goal{abort.Must(term.Subst(p.ctx, g.term, values)), chart.Cell, g.name.subst(values)})
		from = int(chart.Image(polyhedron.Point{int64(from)})[0])
		if !defined {
			return l, from, false
		}
		part = shifts.New(substituted(part.Coeffs, n.Sub(poly.Const(big.NewRat(remainder, modulus))))...)
		start = max(start, from-int(modulus)+1)
		for _, lead := range substituted([]*poly.Poly{part.Lead(), common.Lead()}, perStep) {
			start = p.pastRoots(lead, index, start)
		}
		common = abort.Must(ore.LCLM(p.ctx, common, part))
	}
	coeffs := slices.Repeat([]*poly.Poly{poly.Int(0)}, common.Order()*int(modulus)+1)
	for i, c := range substituted(common.Coeffs, perStep) {
		coeffs[i*int(modulus)] = c
	}
	return shifts.New(coeffs...), start, true
}
