package dfinite

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

// ProveZero tries the derivative by each variable in turn.
func (*application) ProveZero(ctx context.Context, s *newton.Series) (_ newton.Argument, err error) {
	defer abort.Catch(&err)
	if plain := numerator(lowered(ctx, s)); !plain.Formula().Equal(s.Formula()) {
		proof, err := plain.ProveZero(ctx)
		if proof == nil {
			return nil, err
		}
		return substitution{s, proof.Argument}, nil
	}
	for _, v := range promising(s) {
		var c *certificate
		if c, err = certify(ctx, s, v); c != nil {
			return c, nil
		} else if !limit.IsUndecided(err) {
			break
		}
	}
	return nil, err
}

// promising lists the variables of s, first those that are parameters of none of its functions.
func promising(s *newton.Series) []string {
	var first, later []string
	for _, v := range s.Vars() {
		closed := true
		for _, g := range s.Generators() {
			if a, ok := applicationOf(g); ok {
				closed = closed && a.closedUnder(v)
			}
		}
		if closed {
			first = append(first, v)
		} else {
			later = append(later, v)
		}
	}
	return append(first, later...)
}

// A certificate shows that a series is zero: it solves a linear equation without
// right side, and vanishes as far as it takes to single out a solution.
type certificate struct {
	series   *newton.Series
	closure  *closure
	equation Equation
	local
}

// certify returns nil if s is not zero.
func certify(ctx context.Context, s *newton.Series, v string) (_ *certificate, err error) {
	defer abort.Catch(&err)
	c := &certificate{series: s, closure: newClosure(ctx, s, v)}
	if outermost, all := c.closure.outermost(); all {
		c.equation = polynomialEquation(c.closure.operator(ctx, s))
	} else if dependsOn(s, outermost) {
		c.equation = c.closure.nestedEquation(ctx, s, outermost)
	} else {
		return nil, limit.Undecided("the functions in this series are defined by one another, and no linear equation is found")
	}
	if !isZero(ctx, c.equation.Right) {
		return nil, nil
	}
	c.local = c.equation.atOrigin(ctx)
	for seen := 0; seen < c.reach(); {
		n := min(4*seen+32, c.reach())
		for _, term := range along(ctx, s, v, n)[seen:] {
			if !isZero(ctx, term) {
				return nil, nil
			}
		}
		seen = n
	}
	return c, nil
}

func dependsOn(s *newton.Series, symbols []string) bool {
	for _, symbol := range symbols {
		if s.Formula().Num().Has(symbol) {
			return true
		}
	}
	return false
}

func (c *certificate) Summary() string {
	summary := fmt.Sprintf("the difference solves a linear differential equation of order %d", c.equation.order())
	switch c.reach() {
	case 0:
		return summary + " that no power series but 0 solves"
	case 1:
		return summary + fmt.Sprintf(", and vanishes at %s = 0, which singles out the solution 0", c.equation.Var)
	}
	return summary + fmt.Sprintf(", and vanishes below %s^%d, which singles out the solution 0", c.equation.Var, c.reach())
}

func (c *certificate) Lines(ctx context.Context) (lines []string, err error) {
	defer abort.Catch(&err)
	var n names
	v := c.equation.Var
	lines = append(lines, "cleared of denominators, the difference is f = "+n.of(c.series))
	for _, g := range c.closure.generators {
		lines = append(lines, fmt.Sprintf("d/d%s %s = %s", v, n.of(g.Root), n.of(c.closure.rules[g.Symbol])))
	}
	var summands, roots []string
	for k := c.equation.order(); k >= 0; k-- {
		if coeff := c.equation.Coeffs[k]; !blank(coeff) {
			summands = append(summands, strings.TrimPrefix("("+n.of(coeff)+")*f"+strings.Repeat("'", k), "(1)*"))
		}
	}
	lines = append(lines, "by these rules, "+strings.Join(summands, " + ")+" = 0")
	for _, root := range c.roots {
		roots = append(roots, strconv.Itoa(root))
	}
	if len(roots) == 0 {
		lines = append(lines, fmt.Sprintf("its indicial polynomial at %s = 0 has no natural root, so no power of %[1]s can be the lowest in f", v))
	} else {
		lines = append(lines, fmt.Sprintf("the lowest power of %s in a nonzero solution is a root of the indicial polynomial, whose natural roots are %s; f has no term below %[1]s^%[3]d",
			v, strings.Join(roots, ", "), c.reach()))
	}
	return append(lines, n.legend(ctx)...), nil
}

// A substitution shows that a series is zero by putting in the equations of its functions.
type substitution struct {
	series *newton.Series
	rest   newton.Argument // nil if what is left vanishes by algebra
}

func (s substitution) Summary() string {
	if s.rest != nil {
		return s.rest.Summary()
	}
	return "the difference vanishes by the differential equations of its functions"
}

func (s substitution) Lines(ctx context.Context) (lines []string, err error) {
	defer abort.Catch(&err)
	var n names
	for _, g := range s.series.Generators() {
		if a, ok := applicationOf(g); ok && a.derivative >= a.f.order() {
			lines = append(lines, "by its equation, "+n.of(g.Root)+" = "+n.of(lowered(ctx, g.Root)))
		}
	}
	if lines = append(lines, n.legend(ctx)...); s.rest != nil {
		return append(lines, abort.Must(s.rest.Lines(ctx))...), nil
	}
	return append(lines, "with that, "+n.of(s.series)+" is 0"), nil
}
