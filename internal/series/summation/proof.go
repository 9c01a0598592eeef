package summation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Proof holds everything that was searched for, in the order of use, and an account for a reader.
type Proof struct {
	Certificates []*telescope.Certificate
	// Points are where a claim's proof is special: one in each of its cases, in the claim's indices.
	Points [][]int

	notes  []note
	labels int
}

// A label names a term, as a function at some arguments: T1(2*n + 1, k).
type label struct {
	name string
	args []*poly.Poly
}

func (p *Proof) newLabel(cell polyhedron.Cell) label {
	l := label{name: "T"}
	if p.labels > 0 {
		l.name += fmt.Sprint(p.labels)
	}
	p.labels++
	for _, index := range cell.Vars {
		l.args = append(l.args, poly.Var(index))
	}
	return l
}

func (l label) subst(values map[string]*poly.Poly) label {
	l.args = slices.Clone(l.args)
	for i, arg := range l.args {
		l.args[i] = arg.Subst(values)
	}
	return l
}

func (l label) String() string {
	if len(l.args) == 0 {
		return l.name
	}
	args := make([]string, len(l.args))
	for i, arg := range l.args {
		args[i] = term.FormatPoly(arg)
	}
	return l.name + "(" + strings.Join(args, ", ") + ")"
}

// visit records a point of a goal, if that is about the claim's own term.
func (p *Proof) visit(g goal, point polyhedron.Point) {
	var indices []int
	for _, arg := range g.name.args {
		f, multiple, _ := piecewise.AsLinear(arg, g.cell.Vars)
		if g.name.name != "T" || f.At(point)%multiple != 0 {
			return
		}
		indices = append(indices, int(f.At(point)/multiple))
	}
	p.Points = append(p.Points, indices)
}

type noteKind int

const (
	evaluated  noteKind = iota // the goal is one point
	cancelled                  // its normal form is 0
	telescoped                 // an operator takes it to rest
	tabulated                  // likewise, by the differential equation of a series
	inducted                   // its rest is 0, and so are its first values
	expanded                   // it is a coefficient of a series that is 0
)

type note struct {
	kind            noteKind
	goal            goal
	operator        operator
	rest            label
	antidifferences []antidifference
}

type antidifference struct {
	index string
	term  term.Term
}

func (p *Proof) note(n note) { p.notes = append(p.notes, n) }

func (p *prover) antidifferences(c *telescope.Certificate, cell polyhedron.Cell) (list []antidifference) {
	names := piecewise.Names(cell.Vars, len(c.Ranges))
	for t, g := range c.Antidifferences {
		list = append(list, antidifference{term.Display(names[len(cell.Vars)+t]), p.space.Summand(g, names)})
	}
	return list
}

// Lines tells the proof, one step a line. T is the term in question.
func (p *Proof) Lines() (lines []string) {
	var points []string
	for i, n := range p.notes {
		switch n.kind {
		case evaluated:
			points = append(points, n.goal.name.String())
			if i+1 == len(p.notes) || p.notes[i+1].kind != evaluated {
				lines, points = append(lines, strings.Join(abridged(points), " = ")+" = 0, by direct evaluation"), nil
			}
		case cancelled:
			lines = append(lines, fmt.Sprintf("%s = 0%s, since all that is left cancels", n.goal.name, describe(n.goal.cell)))
		case expanded:
			lines = append(lines, fmt.Sprintf("in %s%s, the coefficients add up to one of a series that is 0", n.goal.name, describe(n.goal.cell)))
		case inducted:
			lines = append(lines, fmt.Sprintf("so by induction %s = 0%s", n.goal.name, describe(n.goal.cell)))
		default:
			lines = append(lines, n.recurrence()...)
		}
	}
	return lines
}

func abridged(list []string) []string {
	const shown = 6
	if len(list) <= 2*shown {
		return list
	}
	return slices.Concat(list[:shown], []string{"..."}, list[len(list)-shown:])
}

func (n note) recurrence() []string {
	var terms []string
	for i, step := range slices.Backward(n.operator.steps) {
		at := n.goal.name.subst(piecewise.Translation(step, n.goal.cell.Vars)).String()
		c, sign := n.operator.coeffs[i], "+ "
		if content, _ := c.Primitive(); content.Sign() < 0 {
			c, sign = c.Neg(), "- "
		}
		switch {
		case c.Equal(poly.Int(1)):
			terms = append(terms, sign+at)
		case c.Len() == 1:
			terms = append(terms, sign+term.FormatPoly(c)+"*"+at)
		case c.Len() > 1:
			terms = append(terms, sign+"("+term.FormatPoly(c)+")*"+at)
		}
	}
	definition := fmt.Sprintf("%s = %s%s", n.goal.name, n.goal.term, describe(n.goal.cell))
	if n.kind == tabulated {
		definition = "with its coefficients gathered into those of one series W, and a nonzero factor taken out, the term is " + definition
	}
	lines := []string{
		definition,
		fmt.Sprintf("let %s = %s", n.rest, strings.TrimPrefix(strings.Join(terms, " "), "+ ")),
	}
	for _, g := range n.antidifferences {
		lines = append(lines, fmt.Sprintf("  in %s, G(%s+1) - G(%[2]s) telescopes, where G(%[2]s) = %s", n.rest.name, g.index, g.term))
	}
	if n.kind == tabulated {
		lines = append(lines, "  the coefficients of W cancel in "+n.rest.name+", by its differential equation")
	}
	return lines
}

// describe writes a cell as in " for n >= 1, n >= k".
func describe(cell polyhedron.Cell) string {
	var conditions []string
	for _, f := range cell.Constraints {
		var left polyhedron.Form
		for i, c := range f.Coeffs {
			left.Coeffs[i] = max(c, 0)
		}
		larger, smaller := term.FormatPoly(piecewise.Poly(left, cell.Vars)), term.FormatPoly(piecewise.Poly(left.Sub(f), cell.Vars))
		if left.IsConst() {
			larger, smaller = fmt.Sprint(f.Const), term.FormatPoly(piecewise.Poly(f.Neg().Plus(f.Const), cell.Vars))
		}
		conditions = append(conditions, larger+" >= "+smaller)
	}
	if len(conditions) == 0 {
		return ""
	}
	return " for " + strings.Join(conditions, ", ")
}
