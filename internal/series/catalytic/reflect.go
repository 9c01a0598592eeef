package catalytic

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An equation in F(t, u) and F(t*u^m, 1) is usual for permutations counted by their
// first entry. Reversing each coefficient gives G(t, u) = u^d * F(t*u^m, 1/u), whose
// equation holds G(t, 1) instead and is catalytic. A solution G gives one of the first
// equation among series with negative powers of u too. There the contraction still
// has only one solution, so F(t, 1) = G(t, 1).
type reflection struct {
	main, u string
	stretch *poly.Poly // t*u^m
	atoms   []*atom    // those at t*u^m and 1
	inner   *Solution
}

// newReflection returns nil if the equations are not of that kind.
func newReflection(it *iteration) *reflection {
	main, sole := it.grading.sole()
	r := &reflection{main: main}
	for _, a := range it.draft.within(it.equations...) {
		if a.symbol == it.draft.symbol(a.unknown) {
			continue
		}
		params := it.draft.unknowns[a.unknown].Params
		at := slices.Index(params, main)
		if !sole || at < 0 || slices.Max(a.orders) > 0 {
			return nil
		}
		stretch, ok := a.args[at].Formula().Poly()
		if !ok || len(stretch.Vars()) != 2 {
			return nil
		}
		u := slices.DeleteFunc(stretch.Vars(), func(v string) bool { return v == main })[0]
		if r.stretch == nil {
			r.u, r.stretch = u, poly.Var(main).Mul(poly.Var(u).Pow(stretch.Degree(u)))
		}
		if !slices.Contains(params, r.u) || r.at(it.draft, a.unknown, r.stretch).Vars()[0] != a.symbol {
			return nil
		}
		r.atoms = append(r.atoms, a)
	}
	if r.atoms == nil {
		return nil
	}
	return r
}

// at returns an unknown with t for the main variable and 1 for u.
func (r *reflection) at(d *Draft, unknown int, t *poly.Poly) *newton.Series {
	images := map[string]*poly.Poly{r.main: t, r.u: poly.Int(1)}
	var args []*newton.Series
	for _, v := range d.unknowns[unknown].Params {
		args = append(args, newton.FromPoly(poly.Var(v).Subst(images)))
	}
	return d.atom(unknown, make([]int, len(args)), args)
}

// solve returns the algebraic solution of the iteration, and aborts if it finds none.
func (r *reflection) solve(ctx context.Context, it *iteration, series map[string]*newton.Series) *algebraic {
	r.solveInner(ctx, it)
	f := &form{it: it, u: r.u}
	for j, rule := range it.rules {
		p, _ := it.lower(it.equations[rule.equation])
		f.function, f.equations = append(f.function, it.draft.symbol(j)), append(f.equations, p)
	}
	for _, a := range r.atoms {
		plain := r.at(it.draft, a.unknown, poly.Var(r.main)).Vars()[0]
		series[plain] = abort.Must(r.inner.Value(ctx, r.at(r.inner.draft, a.unknown, poly.Var(r.main))))
		f.jets = append(f.jets, jet{a.unknown, big.NewRat(1, 1), []string{plain}})
		given := it.given(a.unknown)
		given.Terms, given.Unknown = it.expansionOf(a.symbol), valueSymbol
		given.Relation = newton.FromPoly(abort.Must(series[plain].MinPoly(ctx, valueSymbol)).Subst(map[string]*poly.Poly{r.main: r.stretch}))
		given.Jets = []newton.Jet{{Variable: r.u, Point: big.NewRat(1, 1), Values: []*newton.Series{series[plain]}}}
		series[a.symbol] = abort.Must(given.Series(ctx))
	}
	f.makeFunctions(ctx, series)
	return &algebraic{series: series, reflection: r}
}

// solveInner solves the equations for the reversed unknowns.
func (r *reflection) solveInner(ctx context.Context, it *iteration) {
	inverse := abort.Must(variable(r.u).Pow(ctx, -1))
	change := map[string]*newton.Series{r.main: newton.FromPoly(r.stretch), r.u: inverse}
	reversed := func(p *poly.Poly) *newton.Series { return abort.Must(newton.FromPoly(p).Subst(ctx, change)) }
	inner := NewDraft(it.draft.unknowns...)
	images := map[string]*newton.Series{r.main: change[r.main], r.u: inverse}
	var starts [][]*poly.Poly
	var firsts []*poly.Poly
	n := glance
	for _, first := range it.first {
		n = max(n, len(first))
	}
	for j := range it.parts {
		// The power of u is read off the first terms. If it is too low, no G is found.
		first := reversed(abort.Must(it.terms(ctx, poly.Var(it.draft.symbol(j)), n))).Formula()
		images[it.draft.symbol(j)] = abort.Must(inner.Unknown(j).Quo(ctx, newton.FromPoly(first.Den())))
		firsts, starts = append(firsts, first.Num()), append(starts, []*poly.Poly{first.Num().Coeff(r.main, 0)})
	}
	for _, a := range r.atoms {
		images[a.symbol] = r.at(inner, a.unknown, poly.Var(r.main))
	}
	var equations []*newton.Series
	for _, rule := range it.rules {
		equation, err := it.equations[rule.equation].Subst(ctx, images)
		if err != nil {
			abort.If(errOtherKind)
		}
		equations = append(equations, equation)
	}
	var err error
	if r.inner, err = inner.Solve(ctx, equations, starts); err != nil {
		abort.If(errOtherKind)
	}
	abort.If(r.inner.Unsolved)
	for j, first := range firsts {
		if !truncated(abort.Must(r.inner.given(j).Terms(ctx, n)), r.main, n).Equal(first) {
			abort.If(errOtherKind)
		}
	}
}

func (r *reflection) explain() []string {
	line := fmt.Sprintf("put %v for %s and 1/%s for %[3]s, and clear negative powers, which keeps the values at %[3]s = 1; then", r.stretch, r.main, r.u)
	return append([]string{line}, r.inner.explainCertificate()...)
}
