package induction

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/poly"
)

// A bound says that a linear form is not negative. One with slack may be moved inward by
// that much, which leaves more first cases, or more terms at the end of a sum, to be taken apart.
type bound struct {
	form  *poly.Poly
	slack int
}

// The slack of the least index, and of the end of a sum.
const indexSlack, endSlack = 40, 6

// A region holds the integer points under some bounds. What it implies, lia proves.
type region struct {
	indices []string
	bounds  []*bound
}

func atLeast(x, low *poly.Poly, slack int) *bound { return &bound{x.Sub(low), slack} }

func constant(n int) *poly.Poly { return poly.Int(int64(n)) }

// from returns the integers from a first one on.
func from(index string, first int) region {
	return region{[]string{index}, []*bound{atLeast(poly.Var(index), constant(first), 0)}}
}

// copied returns r with bounds of its own.
func (r region) copied() region {
	bounds := make([]*bound, len(r.bounds))
	for i, b := range r.bounds {
		bounds[i] = &bound{b.form, b.slack}
	}
	return region{r.indices, bounds}
}

// with returns a part of r in further indices. It shares the bounds of r.
func (r region) with(indices []string, bounds ...*bound) region {
	return region{slices.Concat(r.indices, indices), slices.Concat(r.bounds, bounds)}
}

func (r region) form(p *poly.Poly) polyhedron.Form {
	require(len(r.indices) <= polyhedron.MaxVars)
	f, _, ok := piecewise.AsLinear(p, r.indices)
	require(ok)
	return f
}

func (r region) cell() polyhedron.Cell {
	cell := polyhedron.Cell{Vars: r.indices}
	for _, b := range r.bounds {
		cell = cell.With(r.form(b.form))
	}
	return cell
}

func (r region) implies(p *poly.Poly) bool { return r.cell().Implies(r.form(p)) }

// narrow moves one bound inward by as little as makes the test pass, and reports whether it does.
func (r region) narrow(passes func() bool) bool {
	if passes() {
		return true
	}
	for _, b := range r.bounds {
		was := *b
		passesAt := func(by int) bool {
			*b = bound{was.form.Sub(constant(by)), was.slack - by}
			return passes()
		}
		if was.slack > 0 && passesAt(was.slack) {
			for by := 1; !passesAt(by); {
				by++
			}
			return true
		}
		*b = was
	}
	return false
}

// ensure reports whether p >= least on r, which it narrows if that helps.
func (r region) ensure(p *poly.Poly, least int) bool {
	return r.narrow(func() bool { return r.implies(p.Sub(constant(least))) })
}

// nonzero makes sure that a polynomial in the indices has no root on r. For one that is not linear
// it returns a sum of products of the distances from the lower bounds, which is |p| less a positive number.
func (r region) nonzero(p *poly.Poly) (excess *expr) {
	require(!p.IsZero() && !slices.ContainsFunc(p.Vars(), func(v string) bool { return !slices.Contains(r.indices, v) }))
	_, p = p.Primitive()
	if p.TotalDegree() <= 1 {
		require(r.narrow(func() bool { return r.cell().With(r.form(p).Tight(), r.form(p.Neg()).Tight()).IsEmpty() }))
		return nil
	}
	require(r.narrow(func() bool {
		shifted, distances := p, map[string]*expr{}
		for _, v := range p.Vars() {
			high, ok := r.cell().Max(r.form(poly.Var(v).Neg()))
			if !ok {
				return false
			}
			shifted, distances[v] = shifted.Subst(map[string]*poly.Poly{v: poly.Var(v).Sub(poly.Int(high))}), apply(v).plus(int(high))
		}
		least, _ := shifted.Truncate(1).Constant()
		var terms []*expr
		for t := range shifted.Sub(poly.Const(least)).Terms() {
			if t.Coeff.Sign() != least.Sign() {
				return false
			}
			factors := []*expr{whole(t.Coeff.Abs(t.Coeff).Num())}
			for i, v := range shifted.Vars() {
				factors = append(factors, slices.Repeat([]*expr{distances[v]}, t.Exps[i])...)
			}
			terms = append(terms, join("*", 1, factors...))
		}
		excess = join("+", 0, terms...)
		return true
	}))
	return excess
}

// premises writes the bounds as those of a lemma.
func (r region) premises() (text string) {
	for _, b := range r.bounds {
		class, offset := split(b.form)
		premise := fmt.Sprintf("(%s <= %s)%%Z -> ", number(-offset), integer(class))
		if (offset < 0 || !class.IsZero()) && !strings.Contains(text, premise) {
			text += premise
		}
	}
	return text
}
