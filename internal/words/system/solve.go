package system

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/digraph"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A solver writes each unknown as a rational function of the variables and of
// symbols, which stand for the unknowns of the cores. Every denominator is a
// nonzero series.
type solver struct {
	System
	shadow     *shadow
	values     []*poly.Frac
	symbols    map[string]int // the unknown that each stands for
	generators []generator
}

// A generator is a symbol whose minimal polynomial is known.
type generator struct {
	symbol   string
	relation *poly.Poly
	series   *newton.Series
}

// tooLarge is the error for the bounds on work, which all grow with the limit on degrees.
func tooLarge(reason string) error {
	return limit.Undecided("the equations of this series %s (raise the limit with --%s)", reason, limit.Degree.Flag())
}

// Solve returns the series of unknown 0, or an undecided error past a limit.
func (s System) Solve(ctx context.Context) (*newton.Series, error) {
	s, err := s.simplified(ctx)
	if err != nil {
		return nil, err
	}
	solver := &solver{System: s, shadow: newShadow(s), values: make([]*poly.Frac, len(s)), symbols: map[string]int{}}
	components := digraph.Components([]int{0}, s.uses)
	cores := make([][]int, len(components))
	for i, component := range components {
		if cores[i], err = solver.findCore(ctx, component); err != nil {
			return nil, err
		}
	}
	for i, component := range components {
		if err := solver.solveComponent(ctx, component, cores[i]); err != nil {
			return nil, err
		}
	}
	images := map[string]*newton.Series{}
	for _, g := range solver.generators {
		images[g.symbol] = g.series
	}
	return newton.FromFrac(solver.values[0]).Subst(ctx, images)
}

func (s *solver) solveComponent(ctx context.Context, component, core []int) error {
	symbols := make([]string, len(core))
	for i, u := range core {
		symbols[i] = fmt.Sprint("#", u)
		s.symbols[symbols[i]], s.values[u] = u, poly.Var(symbols[i]).Frac()
	}
	for _, part := range s.components(without(component, core...)) {
		if err := s.solveLinear(ctx, part); err != nil {
			return err
		}
	}
	if len(core) == 0 {
		return nil
	}
	equations := make([]*poly.Poly, len(core))
	for i, u := range core {
		c := arithmetic{ctx: ctx}
		equations[i] = c.add(s.linearForm(&c, u)[constant], s.values[u].Neg()).Num()
		if c.err != nil {
			return c.err
		}
	}
	images, err := s.solveCore(ctx, symbols, equations)
	if err != nil || len(images) == 0 {
		return err
	}
	for _, u := range component {
		if s.values[u], err = s.values[u].Subst(ctx, images); err != nil {
			return err
		}
	}
	return nil
}
