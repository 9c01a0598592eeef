package lemma

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/catalytic"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A tower holds the equations that define some series, in names that a reader can follow.
type tower struct {
	rules  []certificate.Rule
	names  map[string]string
	legend string
}

// towerOf gives the equations of the named series and of the generators of these and the others,
// with their derivatives by v if that is not empty.
func (h *harvest) towerOf(v string, named leaves, others ...*newton.Series) *tower {
	t, generators := &tower{names: map[string]string{}}, abort.Must(dfinite.Describe(h.ctx, v, slices.Concat(named.values, others)...))
	for i, g := range generators {
		if at := named.index(poly.Var(g.Symbol).Frac()); at >= 0 {
			t.names[g.Symbol] = named.names[at]
			continue
		}
		t.names[g.Symbol] = fmt.Sprint("g.", i+1) // no variable is spelt so
		t.legend += fmt.Sprintf("; g_%d is %s", i+1, g.Says)
	}
	var derivatives []certificate.Rule
	for _, g := range generators {
		if name := t.names[g.Symbol]; g.Relation != nil {
			t.rules = append(t.rules, certificate.Rule{Symbol: name, Poly: g.Relation.Rename(t.names)})
		} else if g.Derivative != nil {
			derivatives = append(derivatives, certificate.Solving(certificate.DerivativeMark+name, t.formula(h.ctx, g.Derivative)))
		}
	}
	t.rules = append(t.rules, derivatives...)
	for i, s := range named.values {
		if rule := certificate.Solving(named.names[i], t.formula(h.ctx, s)); !rule.Poly.IsZero() {
			t.rules = append(t.rules, rule)
		}
	}
	return t
}

func (t *tower) formula(ctx context.Context, s *newton.Series) *poly.Frac {
	return abort.Must(poly.NewFrac(ctx, s.Formula().Num().Rename(t.names), s.Formula().Den().Rename(t.names)))
}

func (h *harvest) deduce(says, v string, rules []certificate.Rule, conclusions ...*poly.Poly) {
	h.add(certificate.Lemma{Says: says, Other: abort.Must(certificate.Deduce(h.ctx, v, rules, conclusions...))})
}

// solves states that s solves a linear differential equation, whose parts have no divisors.
func (h *harvest) solves(says string, s *newton.Series, e dfinite.Equation) {
	const unknown = "f."
	t := h.towerOf(e.Var, leaves{[]string{unknown}, []*newton.Series{s}}, append([]*newton.Series{e.Right}, e.Coeffs...)...)
	sum, symbol := t.formula(h.ctx, e.Right).Neg(), unknown
	for _, c := range e.Coeffs {
		sum = abort.Must(sum.Add(h.ctx, abort.Must(t.formula(h.ctx, c).Mul(h.ctx, poly.Var(symbol).Frac()))))
		symbol = certificate.DerivativeMark + symbol
	}
	h.deduce(says+t.legend, e.Var, t.rules, sum.Num())
}

// vanishing states why a series that holds functions such as exp is zero.
func (h *harvest) vanishing(says string, proof prove.Vanishing) {
	if s, e, ok := dfinite.EquationOf(proof.Proof); ok {
		h.solves("the difference in "+says+", cleared of divisors, solves a linear differential equation", s, e)
		h.gap("that the first terms of the difference single out the solution 0")
		return
	}
	t := h.towerOf("", leaves{}, proof.Series)
	h.deduce(says+t.legend, "", t.rules, t.formula(h.ctx, proof.Series).Num())
}

// functional states that the solution of a catalytic equation solves it as it is written, and solves the finite system.
func (h *harvest) functional(system *syntax.System, solution *catalytic.Solution) {
	if solution.Unsolved != nil {
		return
	}
	for _, equation := range system.Equations {
		says := "the solution put into " + syntax.OneLine(equation)
		h.attempt(says, func() { h.substitution(says, equation) })
	}
	says := "the finite system of " + system.Unknowns[0].Name + ", from the small roots of its kernel"
	h.attempt(says, func() {
		if symbols, relations, equations, legend := solution.FiniteSystem(); len(equations) > 0 {
			rules := make([]certificate.Rule, len(symbols))
			for i := range rules {
				rules[i] = certificate.Rule{Symbol: symbols[i], Poly: relations[i]}
			}
			h.deduce(says+"; "+legend, "", rules, equations...)
		}
	})
}

// substitution has a variable for each series in the equation, such as F(t, 1), and gives its value by a hypothesis.
func (h *harvest) substitution(says string, equation *syntax.Compare) {
	in := written{series: &leaves{}}
	sides, ok := h.transcribeAll(equation.Sides, in)
	if !ok {
		return
	}
	difference := abort.Must(certificate.Apply(certificate.Sum, sides[0], certificate.Apply(certificate.Negation, sides[1])).Value(h.ctx))
	t := h.towerOf("", *in.series)
	if d := abort.Must(certificate.Deduce(h.ctx, "", t.rules, difference.Num())); len(d.Conclusion) == 1 {
		num, den := certificate.Whole(abort.Must(difference.Quo(h.ctx, d.Conclusion[0].Frac())))
		d.Written = &[3]certificate.Expr{sides[0], sides[1], certificate.Apply(certificate.Quotient, certificate.Of(num), certificate.Of(den))}
		h.add(certificate.Lemma{Says: says + t.legend, Other: d})
	}
}

// leaves are the series that stand as variables in a transcription.
type leaves struct {
	names  []string
	values []*newton.Series
}

func (l leaves) index(f *poly.Frac) int {
	return slices.IndexFunc(l.values, func(s *newton.Series) bool { return s.Formula().Equal(f) })
}

// leaf returns the variable for x, if that is a series that is not rational, and is not made by arithmetic.
func (h *harvest) leaf(x syntax.Expr, in written) (none certificate.Expr, ok bool) {
	switch x.(type) {
	case *syntax.Sum, *syntax.Product, *syntax.Power, *syntax.Number:
		return none, false
	}
	if in.series == nil {
		return none, false
	}
	s, err := eval.As(h.ctx, h.workspace, x, in.values, value.AsSeries)
	if err != nil || len(s.Generators()) == 0 {
		return none, false
	}
	l := in.series
	i := l.index(s.Formula())
	if i < 0 {
		name := syntax.OneLine(x)
		for slices.Contains(l.names, name) {
			name += "'"
		}
		i, l.names, l.values = len(l.names), append(l.names, name), append(l.values, s)
	}
	return certificate.Of(poly.Var(l.names[i])), true
}
