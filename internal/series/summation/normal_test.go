package summation

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
)

// expression draws a term of any kind, which may well have no value in places.
func (g generator) expression(depth int, indices ...string) string {
	a, b := g.linear(indices...), g.linear(indices...)
	if depth == 0 {
		return []string{
			a, "C(" + a + "," + b + ")", "C(" + a + "," + b + ")", "C(" + a + "/2," + b + ")", "C(y+" + a + "," + b + ")",
			"1/C(" + a + "," + b + ")", "fact" + a, "1/" + a, "1/(y*" + a + "+" + b + ")", "floor(" + a + "/3)", "min(" + a + "," + b + ")",
			"pow(-2," + a + ")", "pow(0," + a + ")", "pow(-1," + a + "*" + b + ")", "F" + a, "H" + a,
			"product(p," + a + "," + b + ",2*p+" + g.linear(indices[0]) + ")", "product(p,1," + b + ",1/(p+" + a + "))",
		}[g.IntN(18)]
	}
	left, right := g.expression(depth-1, indices...), g.expression(g.IntN(depth), indices...)
	k := []string{"", "k", "j", "i"}[depth]
	switch g.IntN(6) {
	case 0:
		return "(" + left + "-" + right + ")"
	case 1:
		return "ifzero(" + a + "%2," + left + "," + right + ")"
	case 2, 3:
		return fmt.Sprintf("sum(%s, %s, %s/%d, %s)", k, a, b, g.pick(1, 1, 2), g.expression(depth-1, indices[g.IntN(len(indices))], k))
	}
	return left + "*" + right
}

// formAt follows the splits to the cell of one point, and evaluates the normal form there.
func formAt(p *prover, t term.Term, cell polyhedron.Cell, point polyhedron.Point) (_ term.Value, err error) {
	defer abort.Catch(&err)
	f, split := p.normalize(t, cell)
	var chart polyhedron.Chart
	switch {
	case split == nil:
		value, err := term.Eval(p.ctx, p.space.Term(f, cell.Vars), named(point, cell))
		if err != nil && !limit.IsUndecided(err) {
			panic(fmt.Sprint("a normal form has no value: ", t, point))
		}
		return value, err
	case split.Obstacle == piecewise.Sign && split.Along.At(point) < 0:
		return formAt(p, t, cell.With(split.Along.Not()), point)
	case split.Obstacle == piecewise.Sign:
		return formAt(p, t, cell.With(split.Along), point)
	case split.Obstacle != piecewise.Residue:
		return term.Value{}, limit.Undecided("no form")
	}
	i := split.Along.Last()
	quotient := polyhedron.FloorDiv(point[i], split.Modulus)
	chart, point[i] = cell.Residue(i, split.Modulus, point[i]-quotient*split.Modulus), quotient
	return formAt(p, abort.Must(term.Subst(p.ctx, t, substitution(cell, chart))), chart.Cell, point)
}

// Every proof rests on this: a normal form has the value of its term, and exists only where that has one.
func TestNormalFormsAgreeWithDirectEvaluation(t *testing.T) {
	compared, cell := 0, polyhedron.Cell{Vars: []string{index("n"), index("m")}}
	for round := range 10 * rounds() {
		g := generator{rand.New(rand.NewPCG(uint64(round), 4))}
		text := g.expression(1+g.IntN(2), "n", "m")
		p, whole := newProver(t.Context()), parse(text)
		for range 8 {
			point := polyhedron.Point{g.Int64N(13) - 4, g.Int64N(13) - 4}
			got, err := formAt(p, p.nameInnerSums(whole, false), cell, point)
			if limit.IsUndecided(err) {
				continue
			}
			compared++
			if want, wantErr := term.Eval(t.Context(), whole, named(point, cell)); err != nil || wantErr != nil || got.String() != want.String() {
				t.Fatalf("%s at %v: got %v, %v; want %v", text, point, got.Term(), err, wantErr)
			}
		}
	}
	if t.Logf("%d values", compared); compared < 20*rounds() {
		t.Error("too few to show anything")
	}
}
