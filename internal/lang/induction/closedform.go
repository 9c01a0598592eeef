package induction

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// link returns a tactic that proves one equation of a claim.
func (d *development) link(r region, sides [2]*expr) string {
	tactic, err := func() (_ string, err error) {
		defer abort.Catch(&err)
		return d.equal(r, sides), nil
	}()
	for i, side := range sides {
		if f := d.functions[side.head]; err != nil && f != nil && f.step != nil && len(r.bounds) == 1 && side.args[0].text == r.indices[0] {
			return fmt.Sprintf("%sapply (%s); premise'", strings.Repeat("symmetry; ", i), d.closedForm(r, f, sides[1-i]).name)
		}
	}
	abort.If(err)
	return tactic
}

// closedForm proves that a sequence equals a formula, by putting that into its equation. So the
// equation may be a convolution, or hold all earlier terms, or fail to be linear.
func (d *development) closedForm(r region, f *function, formula *expr) *lemma {
	g, n := d.define(d.helper("G"), r.indices, formula), f.indices[0]
	low, _ := fixed(poly.Var(r.indices[0]).Sub(r.bounds[0].form))
	require(low <= f.first && f.first-low < indexSlack)
	later := from(n, f.first)
	reachesBack(f.step, f.name, later, low)

	var starts string
	for i := low; i < f.first; i++ {
		sides := [2]*expr{f.start(i), g.at(number(i))}
		starts += fmt.Sprintf("case' %s %s%%Z. change (%s == %s); %s.\n  ", n, number(i), sides[0], sides[1], d.equal(region{}, sides))
	}
	step := renamed(f.step, f.name, g.at)
	index := apply(r.indices[0])
	return d.equation(r, f.at(index), formula, fmt.Sprintf(
		"apply (recursive'unique (%s) _ _ _ eq_refl %s (%s)); [clear dependent %s .. | lia].\n  intros %s ?. %slia.\n  intros %[5]s f' ? Same'. transitivity (%[7]s); [agree' Same' | %s].",
		f.head, number(low), g.head, index, n, starts, step, d.equal(later, [2]*expr{step, g.at(apply(n))})))
}

// reachesBack makes sure that x takes only terms from low up to the one before the first index, and only where agree' looks.
func reachesBack(x *expr, name string, r region, low int) {
	switch {
	case x.head == name:
		require(r.implies(x.args[0].linear().Sub(constant(low))) && r.implies(poly.Var(r.indices[0]).Sub(x.args[0].plus(1).linear())))
	case x.head == "sum" && x.has(name):
		k, body := x.args[2].args[0].head, x.args[2].args[1]
		reachesBack(body, name, r.with([]string{k}, atLeast(poly.Var(k), x.args[0].linear(), 0), atLeast(x.args[1].linear(), poly.Var(k), 0)), low)
	case x.has(name):
		require(slices.Contains([]string{"+", "-", "*", "/", "^", negation}, x.head))
		for _, arg := range x.args {
			reachesBack(arg, name, r, low)
		}
	}
}
