package dfinite

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Description gives a generator by an algebraic relation, or else by its derivative, or else by neither.
type Description struct {
	Symbol, Says string
	Relation     *poly.Poly
	Derivative   *newton.Series
}

// Describe lists the generators of the series, each after those in its relation.
// If v is not empty it goes on to those that their derivatives by v bring in.
func Describe(ctx context.Context, v string, series ...*newton.Series) (all []Description, err error) {
	defer abort.Catch(&err)
	var visit func(*newton.Series)
	visit = func(s *newton.Series) {
		for _, g := range s.Generators() {
			if slices.ContainsFunc(all, func(d Description) bool { return d.Symbol == g.Symbol }) {
				continue
			}
			d := Description{Symbol: g.Symbol, Relation: g.Relation}
			a, isApplication := applicationOf(g)
			switch {
			case len(all) > maxGenerators:
				abort.If(errTooLarge)
			case !isApplication && g.Relation == nil:
				abort.If(newton.ErrOpaque)
			case !isApplication:
				d.Says = fmt.Sprintf("the series %v + ...", abort.Must(g.Root.Expand(ctx, 3)))
			case a.derivative >= a.f.order():
				lower := lowered(ctx, g.Root)
				visit(lower)
				d.Relation = lower.Formula().Den().Mul(poly.Var(g.Symbol)).Sub(lower.Formula().Num())
			case v != "":
				d.Derivative = lowered(ctx, derivativeOf(ctx, g, v))
			}
			if isApplication {
				d.Says = new(names).of(g.Root)
			}
			if all = append(all, d); d.Derivative != nil {
				visit(d.Derivative)
			}
		}
	}
	for _, s := range series {
		visit(s)
	}
	return all, nil
}

// EquationOf returns the series that a proof shows to be zero and the equation that it solves, if it argues so.
func EquationOf(proof *newton.Proof) (*newton.Series, Equation, bool) {
	argument := proof.Argument
	if s, ok := argument.(substitution); ok {
		argument = s.rest
	}
	if c, ok := argument.(*certificate); ok {
		return c.series, c.equation, true
	}
	return nil, Equation{}, false
}
