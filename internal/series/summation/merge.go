package summation

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
)

// maxOverhang is how far the ends of two sums may differ for them to be merged.
const maxOverhang = 12

// normalize returns the normal form, with like sums whose ends differ a little
// made one. A combination of neighbouring sums is often much simpler than each.
func (p *prover) normalize(t term.Term, cell polyhedron.Cell) (piecewise.Form, *piecewise.Split) {
	f, split := p.space.Normalize(t, cell)
	if split != nil || len(f.ByRanges()) < 2 {
		return f, split
	}
	var terms []term.Term
	changed := false
	for _, like := range f.Groups(classUpToEnds) {
		merged, ok := p.merge(like.ByRanges(), cell)
		if changed = changed || ok; !ok {
			merged = p.space.Term(like, cell.Vars)
		}
		terms = append(terms, merged)
	}
	if !changed {
		return f, nil
	}
	return p.space.Normalize(abort.Must(term.Add(p.ctx, terms...)), cell)
}

func classUpToEnds(m piecewise.Monomial) string {
	m.Ranges = slices.Clone(m.Ranges)
	for i := range m.Ranges {
		m.Ranges[i].Low.Const, m.Ranges[i].High.Const = 0, 0
	}
	return m.Class()
}

// merge extends each summand by 0 to ranges that hold them all.
func (p *prover) merge(sums []piecewise.Form, cell polyhedron.Cell) (_ term.Term, ok bool) {
	if len(sums) < 2 {
		return nil, false
	}
	wide := slices.Clone(sums[0][0].Ranges)
	names := piecewise.Names(cell.Vars, len(wide))
	var summands []term.Term
	for _, sum := range sums {
		for i, r := range sum[0].Ranges {
			below, above := r.Low.Const-wide[i].Low.Const, r.High.Const-wide[i].High.Const
			if max(below, -below, above, -above) > maxOverhang {
				return nil, false
			}
			wide[i].Low, wide[i].High = wide[i].Low.Plus(max(below, 0)), wide[i].High.Plus(max(above, 0))
		}
		summands = append(summands, within(p.space.Summand(sum, names), sum[0].Ranges, names))
	}
	return piecewise.Summed(abort.Must(term.Add(p.ctx, summands...)), wide, names), true
}
