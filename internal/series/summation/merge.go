package summation

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// maxOverhang is how far the ends of two sums may differ for them to be merged.
const maxOverhang = 12

// normalize returns the normal form, with sums made one that are alike but for
// their direction, a shift of their index or a few terms at their ends. A
// combination of such sums is often much simpler than each.
func (p *prover) normalize(t term.Term, cell polyhedron.Cell) (piecewise.Form, *piecewise.Split) {
	f, split := p.space.Normalize(t, cell)
	if split != nil {
		return f, split
	}
	f, changed := p.joined(f, cell)
	classes := f.Groups(classUpToEnds)
	for i := range classes {
		for j := range i {
			if moved, ok := p.reindexed(classes[i], classes[j], cell); ok {
				classes[i], classes[j], changed = nil, append(classes[j], moved...), true
			}
		}
	}
	if !changed && !slices.ContainsFunc(classes, func(like piecewise.Form) bool { return len(like.ByRanges()) > 1 }) {
		return f, nil
	}
	terms := make([]term.Term, len(classes))
	for i, like := range classes {
		terms[i] = p.merge(like, cell)
	}
	return p.space.Normalize(abort.Must(term.Add(p.ctx, terms...)), cell)
}

// joined makes one sum of any two with the same summand, if one starts just where the other ends.
func (p *prover) joined(f piecewise.Form, cell polyhedron.Cell) (_ piecewise.Form, changed bool) {
	names := piecewise.Names(cell.Vars, 1)
	summand := func(m piecewise.Monomial) string { return term.Key(p.space.Summand(piecewise.Form{m}, names)) }
	for i, lower := range f {
		for j, upper := range f {
			if len(lower.Ranges) != 1 || len(upper.Ranges) != 1 || lower.Ranges[0].Endless ||
				lower.Ranges[0].High.Not() != upper.Ranges[0].Low || summand(lower) != summand(upper) {
				continue
			}
			f = slices.Clone(f)
			f[j].Ranges = []piecewise.Range{{Low: lower.Ranges[0].Low, High: upper.Ranges[0].High, Endless: upper.Ranges[0].Endless}}
			f, _ = p.joined(slices.Delete(f, i, i+1), cell)
			return f, true
		}
	}
	return f, false
}

func classUpToEnds(m piecewise.Monomial) string {
	m.Ranges = slices.Clone(m.Ranges)
	for i := range m.Ranges {
		m.Ranges[i].Low.Const, m.Ranges[i].High.Const = 0, 0
	}
	return m.Class()
}

// reindexed returns the single sums f with k replaced by ±k plus a form in the
// other indices, if that brings them into the class of the target.
func (p *prover) reindexed(f, target piecewise.Form, cell polyhedron.Cell) (_ piecewise.Form, ok bool) {
	if len(f) == 0 || len(target) == 0 || len(f[0].Ranges) != 1 || len(target[0].Ranges) != 1 || f[0].Ranges[0].Endless {
		return nil, false
	}
	k, names := len(cell.Vars), piecewise.Names(cell.Vars, 1)
	from, to := f[0].Ranges[0], target[0].Ranges[0]
	for _, start := range []polyhedron.Form{from.Low, from.High} {
		// The image of k takes this end to the target's lower one.
		image, scale := polyhedron.Combine(1, to.Low.Sub(start), start.Coeffs[k], polyhedron.Var(k)), start.Coeffs[k]
		if scale < 0 {
			image, scale = image.Neg(), -scale
		}
		if image.Coeffs[k] != scale && image.Coeffs[k] != -scale || image.Tight().Coeffs[k]*scale != image.Coeffs[k] {
			continue
		}
		images := polyhedron.Identity(k + 1)
		images[k] = image.Tight()
		var sums []term.Term
		for _, sum := range f.ByRanges() {
			r := piecewise.Range{Low: sum[0].Ranges[0].Low.Subst(images), High: sum[0].Ranges[0].High.Subst(images)}
			if r.Low.Coeffs[k] < 0 {
				r.Low, r.High = r.High, r.Low
			}
			if r.High.Coeffs != to.High.Coeffs {
				break
			}
			body := abort.Must(term.Subst(p.ctx, p.space.Summand(sum, names), map[string]*poly.Poly{names[k]: piecewise.Poly(images[k], names)}))
			sums = append(sums, piecewise.Summed(body, []piecewise.Range{r}, names))
		}
		if len(sums) < len(f.ByRanges()) {
			continue
		}
		moved, split := p.space.Normalize(abort.Must(term.Add(p.ctx, sums...)), cell)
		if split == nil && !slices.ContainsFunc(moved, func(m piecewise.Monomial) bool { return classUpToEnds(m) != classUpToEnds(target[0]) }) {
			return moved, true
		}
	}
	return nil, false
}

// merge extends each summand by 0 to ranges that hold them all, if those are near enough.
func (p *prover) merge(like piecewise.Form, cell polyhedron.Cell) term.Term {
	sums := like.ByRanges()
	if len(sums) < 2 {
		return p.space.Term(like, cell.Vars)
	}
	wide := slices.Clone(like[0].Ranges)
	names := piecewise.Names(cell.Vars, len(wide))
	var summands []term.Term
	for _, sum := range sums {
		for i, r := range sum[0].Ranges {
			below, above := r.Low.Const-wide[i].Low.Const, r.High.Const-wide[i].High.Const
			if max(below, -below, above, -above) > maxOverhang {
				return p.space.Term(like, cell.Vars)
			}
			wide[i].Low, wide[i].High = wide[i].Low.Plus(max(below, 0)), wide[i].High.Plus(max(above, 0))
		}
		summands = append(summands, within(p.space.Summand(sum, names), sum[0].Ranges, names))
	}
	return piecewise.Summed(abort.Must(term.Add(p.ctx, summands...)), wide, names)
}
