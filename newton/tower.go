package newton

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// A tower lists generators, each after all of its parents.
type tower []*generator

func (t tower) merge(u tower) tower {
	if len(t) == 0 {
		return u
	}
	if len(u) == 0 {
		return t
	}
	all := slices.Concat(t, u)
	slices.SortStableFunc(all, func(g, h *generator) int {
		return cmp.Or(cmp.Compare(g.depth, h.depth), cmp.Compare(g.symbol, h.symbol))
	})
	return slices.CompactFunc(all, func(g, h *generator) bool { return g.symbol == h.symbol })
}

// usedBy keeps the generators that occur in the polynomials.
func (t tower) usedBy(polys ...*poly.Poly) tower {
	var used tower
	for _, g := range t {
		if slices.ContainsFunc(polys, func(p *poly.Poly) bool { return p.Has(g.symbol) }) {
			used = append(used, g)
		}
	}
	return used
}

// neededBy keeps the generators that occur in the polynomials, and their parents.
func (t tower) neededBy(polys ...*poly.Poly) tower {
	used := t.usedBy(polys...)
	needed := used
	for _, g := range used {
		needed = needed.merge(g.parents)
	}
	return needed
}

func (t tower) opaque() bool {
	return slices.ContainsFunc(t, func(g *generator) bool { return g.relation == nil })
}

// varsOf lists the variables of the polynomials and of the tower.
func (t tower) varsOf(polys ...*poly.Poly) []string {
	var names []string
	for _, p := range polys {
		names = append(names, p.Vars()...)
	}
	for _, g := range t {
		names = append(names, g.vars...)
	}
	return poly.Sum(variables(slices.DeleteFunc(names, isSymbol))...).Vars()
}

// expansions maps each symbol to its terms of degree below n.
func (t tower) expansions(ctx context.Context, n int) (map[string]*poly.Poly, error) {
	values := make(map[string]*poly.Poly, len(t)+1)
	for _, g := range t {
		terms, err := g.expand(ctx, n)
		if err != nil {
			return nil, err
		}
		values[g.symbol] = terms
	}
	return values, nil
}

// expand returns the terms of degree below n of the power series that p stands for.
func (t tower) expand(ctx context.Context, p *poly.Poly, n int) (*poly.Poly, error) {
	values, err := t.usedBy(p).expansions(ctx, n)
	if err != nil {
		return nil, err
	}
	return evaluate(ctx, p, values, n)
}
