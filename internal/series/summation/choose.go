package summation

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
)

// certificate takes one for a class of f into the proof.
func (p *prover) certificate(f piecewise.Form, cell polyhedron.Cell) *telescope.Certificate {
	if len(p.proof.Certificates) == maxCertificates {
		abort.Undecided("the proof would take more than %d recurrences", maxCertificates)
	}
	c := p.propose(f, cell)
	if c == nil || !fits(c, cell) {
		abort.If(errors.New("the certificates do not complete the proof"))
	}
	p.proof.Certificates = append(p.proof.Certificates, c)
	return c
}

// fits reports whether the operator involves only the indices of the cell, so that it commutes with the sums.
func fits(c *telescope.Certificate, cell polyhedron.Cell) bool {
	for _, coeff := range c.Coeffs {
		if slices.ContainsFunc(coeff.Vars(), func(v string) bool { return term.IsIndex(v) && !slices.Contains(cell.Vars, v) }) {
			return false
		}
	}
	return len(c.Coeffs) > 0 && len(c.Antidifferences) == len(c.Ranges) && polyhedron.Form{Coeffs: c.Direction}.Last() < len(cell.Vars)
}

// search begins with the deepest sums, since their boundary terms are shallower
// ones, and their operators tend to remove the other side of an identity too.
func (p *prover) search(f piecewise.Form, cell polyhedron.Cell) *telescope.Certificate {
	classes := f.Groups(piecewise.Monomial.Class)
	slices.SortStableFunc(classes, func(a, b piecewise.Form) int {
		return cmp.Or(len(b[0].Ranges)-len(a[0].Ranges), len(b[0].Calls)-len(a[0].Calls), a[0].Coeff.Num().Len()-b[0].Coeff.Num().Len())
	})
	var directions []polyhedron.Point
	for i := range cell.Vars {
		for _, d := range []polyhedron.Form{polyhedron.Var(i), polyhedron.Var(i).Neg()} {
			if (operator{steps: []polyhedron.Point{{}, d.Coeffs}}).descends(cell) {
				directions = append(directions, d.Coeffs)
				break
			}
		}
	}
	usable := func(c *telescope.Certificate) bool {
		_, ok := p.starts(operatorOf(c), cell)
		return ok
	}
	for _, class := range classes {
		if len(class[0].Ranges) < len(classes[0][0].Ranges) {
			break
		}
		if c := telescope.Find(p.ctx, p.space, class, cell.Vars, directions, usable); c != nil {
			return c
		}
	}
	if len(cell.Vars) == 0 {
		abort.Undecided("%s does not telescope", mention(p.space.Term(classes[0], nil)))
	}
	abort.Undecided("no recurrence was found for %s", mention(p.space.Term(classes[0], cell.Vars)))
	return nil
}

// mention writes a term for a message of one line.
func mention(t term.Term) string {
	const longest = 120
	if text := t.String(); len(text) <= longest {
		return text
	}
	return "a long term"
}
