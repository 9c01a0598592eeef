package catalytic

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A grading gives variables positive weights; the others weigh 0. A series is
// the sum of its homogeneous parts, each of which must be a polynomial.
type grading map[string]int

// heaviest is the greatest weight that is tried.
const heaviest = 8

// A usage says what the equations do with the variables.
type usage struct {
	vars   []string
	pinned map[string]bool     // something with a constant term is put for it, so it must weigh 0
	tight  map[string]bool     // that is so in every unknown, which is thus a polynomial in it
	zeroed map[string]bool     // 0 is put for it
	points map[string]*big.Rat // the first constant that is
}

func (d *Draft) usage(ctx context.Context, equations []*newton.Series) usage {
	u := usage{pinned: map[string]bool{}, tight: map[string]bool{}, zeroed: map[string]bool{}, points: map[string]*big.Rat{}}
	pinnedIn := make([][]string, len(d.unknowns))
	for _, a := range d.within(equations...) {
		for k, arg := range a.args {
			v := d.unknowns[a.unknown].Params[k]
			if len(arg.Vars()) == 0 && u.points[v] == nil {
				u.points[v], _ = arg.Formula().Num().Constant()
			}
			if arg.Formula().IsZero() {
				u.zeroed[v] = true
			} else if !d.Holds(arg) && hasConstantTerm(ctx, a, arg) {
				u.pinned[v], u.tight[v], pinnedIn[a.unknown] = true, true, append(pinnedIn[a.unknown], v)
			}
		}
	}
	for i, unknown := range d.unknowns {
		for _, v := range unknown.Params {
			u.tight[v] = u.tight[v] && slices.Contains(pinnedIn[i], v)
			if !slices.Contains(u.vars, v) {
				u.vars = append(u.vars, v)
			}
		}
	}
	return u
}

func hasConstantTerm(ctx context.Context, a *atom, arg *newton.Series) bool {
	constant, err := arg.Expand(ctx, 1)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		err = limit.Undecided("an argument of %s has a pole, and no method solves such an equation; a change of variables may remove it", a.symbol)
	}
	return !abort.Must(constant, err).IsZero()
}

// gradings lists those worth trying. One that gives fewer variables a weight
// comes first, since it shows more specialisations to be finite sums.
func (u usage) gradings() []grading {
	var sizes, zeroed []string
	for _, v := range u.vars {
		if u.zeroed[v] && !u.pinned[v] {
			zeroed = append(zeroed, v)
		} else if !u.pinned[v] {
			sizes = append(sizes, v)
		}
	}
	var all []grading
	add := func(heavy []string, weight int, light []string) {
		g := grading{}
		for _, v := range light {
			g[v] = 1
		}
		for _, v := range heavy {
			g[v] = weight
		}
		if len(g) > 0 && !slices.ContainsFunc(all, func(h grading) bool { return maps.Equal(g, h) }) {
			all = append(all, g)
		}
	}
	for _, v := range sizes {
		add([]string{v}, 1, nil)
	}
	add(sizes, 1, nil)
	free := slices.Concat(sizes, zeroed)
	for weight := 1; weight <= heaviest && (weight == 1 || len(free) > 1); weight++ {
		for _, v := range free {
			add([]string{v}, weight, free)
		}
		add(sizes, weight, free)
	}
	for _, v := range zeroed {
		add([]string{v}, 1, nil)
	}
	return all
}

// sole returns the variable that has a weight, if there is just one.
func (g grading) sole() (string, bool) {
	for v := range g {
		return v, len(g) == 1
	}
	return "", false
}

func (g grading) heaviest() int { return slices.Max(slices.Collect(maps.Values(g))) }

// weightless picks the variables of weight 0.
func (g grading) weightless(vars []string) []string {
	return slices.DeleteFunc(slices.Clone(vars), func(v string) bool { return g[v] > 0 })
}

// split returns the homogeneous parts of p that are not zero.
func (g grading) split(p *poly.Poly) map[int]*poly.Poly {
	vars := p.Vars()
	terms := map[int][]poly.Term{}
	for term := range p.Terms() {
		weight := 0
		for i, v := range vars {
			weight += g[v] * term.Exps[i]
		}
		terms[weight] = append(terms[weight], term)
	}
	parts := make(map[int]*poly.Poly, len(terms))
	for weight, list := range terms {
		parts[weight] = poly.FromTerms(vars, list)
	}
	return parts
}

// String says in words what is counted, as in "degree in t".
func (g grading) String() string {
	vars := slices.Sorted(maps.Keys(g))
	if g.heaviest() == 1 {
		return "degree in " + strings.Join(vars, " and ")
	}
	for i, v := range vars {
		vars[i] = fmt.Sprintf("%s weighs %d", v, g[v])
	}
	return "degree (where " + strings.Join(vars, " and ") + ")"
}
