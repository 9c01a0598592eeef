package dfinite

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A closure holds generators, and the derivative of each in terms of them all.
type closure struct {
	v          string
	generators []newton.Generator
	rules      map[string]*newton.Series
}

// lowered writes s without the derivatives that their equations give in terms of lower ones.
func lowered(ctx context.Context, s *newton.Series) *newton.Series {
	images, among := map[string]*poly.Frac{}, []*newton.Series{s}
	for _, g := range s.Generators() {
		if a, ok := applicationOf(g); ok && a.derivative >= a.f.order() {
			image := lowered(ctx, a.f.lowered(ctx, a.derivative, a.argument))
			images[g.Symbol], among = image.Formula(), append(among, image)
		}
	}
	if len(images) == 0 {
		return s
	}
	return newton.Written(abort.Must(s.Formula().Subst(ctx, images)), among...)
}

// newClosure differentiates the generators of s by v, and those that then appear.
func newClosure(ctx context.Context, s *newton.Series, v string) *closure {
	c := &closure{v: v, rules: map[string]*newton.Series{}}
	for queue := s.Generators(); len(queue) > 0; queue = queue[1:] {
		g := queue[0]
		if c.rules[g.Symbol] != nil {
			continue
		}
		if !g.Root.Decidable() {
			abort.If(newton.ErrOpaque)
		}
		rule := lowered(ctx, derivativeOf(ctx, g, v))
		c.generators, c.rules[g.Symbol] = append(c.generators, g), rule
		queue = append(queue, rule.Generators()...)
		if len(c.generators) > maxGenerators {
			abort.Undecided("the derivatives by %s bring in ever more functions", v)
		}
	}
	return c
}

// maxGenerators ends the chain of derivatives by a parameter, which may have no end.
const maxGenerators = 40

// derivativeOf differentiates the relation of a root, so that no new root appears.
func derivativeOf(ctx context.Context, g newton.Generator, v string) *newton.Series {
	if g.Relation == nil {
		return abort.Must(g.Root.Diff(ctx, v))
	}
	sum := newton.Written(g.Relation.Diff(v).Frac(), g.Root)
	for _, parent := range g.Root.Generators() {
		if parent.Symbol != g.Symbol && g.Relation.Has(parent.Symbol) {
			sum = add(ctx, sum, mul(ctx, newton.Written(g.Relation.Diff(parent.Symbol).Frac(), g.Root), derivativeOf(ctx, parent, v)))
		}
	}
	return quo(ctx, sum, newton.Written(g.Relation.Diff(g.Symbol).Neg().Frac(), g.Root))
}

// written returns the series for a formula in the generators.
func (c *closure) written(f *poly.Frac) *newton.Series {
	var among []*newton.Series
	for _, g := range c.generators {
		among = append(among, g.Root)
	}
	return newton.Written(f, among...)
}

// derive differentiates a formula by the chain rule.
func (c *closure) derive(ctx context.Context, f *poly.Frac, rules map[string]*poly.Frac) *poly.Frac {
	sum := abort.Must(f.Diff(ctx, c.v))
	for _, symbol := range f.Vars() {
		if rule := rules[symbol]; rule != nil && !rule.IsZero() {
			sum = abort.Must(sum.Add(ctx, abort.Must(abort.Must(f.Diff(ctx, symbol)).Mul(ctx, rule))))
		}
	}
	return sum
}

// transcendentalIn lists the applications that s needs, also through its roots.
func transcendentalIn(s *newton.Series) (symbols []string) {
	for _, g := range s.Generators() {
		if g.Definition != nil {
			symbols = append(symbols, g.Symbol)
		}
	}
	return symbols
}

// outermost returns as many applications as possible whose products, from any one
// on, span a space of finite dimension that is closed under the derivative. The
// other generators, and the variables, make its scalars. It also reports whether
// those are all algebraic.
//
// The derivative of each is linear in its own family, with scalars as coefficients,
// plus a polynomial in families that were made earlier. Give each family the
// weight of that polynomial: then no derivative raises the weight of a product.
func (c *closure) outermost() (symbols []string, all bool) {
	scalar, families := map[string]bool{}, map[string]string{}
	for _, g := range c.generators {
		if a, ok := applicationOf(g); ok {
			families[g.Symbol] = a.family()
		}
	}
	var demote func(symbols ...string)
	demote = func(symbols ...string) {
		for _, symbol := range symbols {
			if families[symbol] != "" && !scalar[symbol] {
				scalar[symbol] = true
				demote(transcendentalIn(c.rules[symbol])...)
			}
		}
	}
	for _, g := range c.generators {
		if g.Definition == nil {
			demote(transcendentalIn(g.Root)...)
			continue
		}
		rule := c.rules[g.Symbol]
		demote(transcendentalIn(denominator(rule))...)
		for _, symbol := range rule.Formula().Num().Vars() {
			if families[symbol] == families[g.Symbol] {
				demote(transcendentalIn(c.written(rule.Formula().Num().Diff(symbol).Frac()))...)
			}
		}
	}
	symbols = slices.DeleteFunc(slices.Sorted(maps.Keys(families)), func(symbol string) bool { return scalar[symbol] })
	return symbols, len(scalar) == 0
}

// A basis numbers the products of some symbols as they turn up.
type basis struct {
	symbols []string
	places  map[string]int
}

// newBasis gives the empty product the first place.
func newBasis(symbols []string) *basis {
	b := &basis{symbols, map[string]int{}}
	b.coordinates(poly.Int(1))
	return b
}

// coordinates returns the coefficient of each product in p.
func (b *basis) coordinates(p *poly.Poly) []*poly.Poly {
	entries := slices.Repeat([]*poly.Poly{poly.Int(0)}, len(b.places))
	var split func(p *poly.Poly, symbols []string, product string)
	split = func(p *poly.Poly, symbols []string, product string) {
		if p.IsZero() {
			return
		}
		if len(symbols) > 0 {
			for k, c := range p.Coeffs(symbols[0]) {
				split(c, symbols[1:], fmt.Sprint(product, " ", k))
			}
		} else if place, ok := b.places[product]; ok {
			entries[place] = p
		} else {
			b.places[product], entries = len(entries), append(entries, p)
		}
	}
	split(p, b.symbols, "")
	return entries
}
