package certificate

import (
	"context"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// A Deduction shows that some polynomials vanish where the given ones do and the nonzero ones do not.
// If it has a variable, it speaks of a field with a derivative by that, in which the constants have derivative 0.
type Deduction struct {
	Variable                   string
	Constants                  []string
	Given, Nonzero, Conclusion []*poly.Poly
	Steps                      []Inference
	// Written, unless nil, is stated in place of the one conclusion: its first two parts differ by the third times that.
	Written *[3]Expr
}

// An Inference finds that Target is zero: as the derivative of an earlier fact, or else as a combination of some.
type Inference struct {
	Combination
	DerivativeOf *poly.Poly
	Factors      poly.Factorization // of the multiplier
}

// DerivativeMark, before a symbol, makes that of its derivative.
const DerivativeMark = "∂"

// IsEmpty reports whether each conclusion is 0 = 0 or a hypothesis.
func (d *Deduction) IsEmpty() bool {
	return d.Written == nil && !slices.ContainsFunc(d.Conclusion, func(p *poly.Poly) bool {
		return !p.IsZero() && !slices.ContainsFunc(d.Given, func(q *poly.Poly) bool { return p.Equal(q) || p.Equal(q.Neg()) })
	})
}

var errNoDeduction = limit.Undecided("not found")

// Deduce finds the steps from the rules, in the order that [Reduce] asks for, to the conclusions. If v is
// not empty, a rule may give a derivative by v, and a conclusion may hold any derivatives of the symbols.
func Deduce(ctx context.Context, v string, rules []Rule, conclusions ...*poly.Poly) (_ *Deduction, err error) {
	defer abort.Catch(&err)
	d := &deducer{Deduction: &Deduction{Variable: v}, ctx: ctx, solved: map[string]*poly.Frac{}}
	for _, r := range rules {
		_, r.Poly = r.Poly.Primitive()
		d.rules, d.Given = append(d.rules, r), append(d.Given, r.Poly)
		if strings.HasPrefix(r.Symbol, DerivativeMark) {
			d.solved[r.Symbol] = d.solve(r)
		}
	}
	for _, p := range conclusions {
		for _, symbol := range p.Vars() {
			d.need(symbol)
		}
		if _, p = p.Primitive(); !p.IsZero() {
			d.infer(d.rules, p)
			d.Conclusion = append(d.Conclusion, p)
		}
	}
	return d.Deduction, nil
}

type deducer struct {
	*Deduction
	ctx    context.Context
	rules  []Rule
	solved map[string]*poly.Frac // each derivative, in symbols that are not derivatives
}

func (d *deducer) rule(symbol string) int {
	return slices.IndexFunc(d.rules, func(r Rule) bool { return r.Symbol == symbol })
}

// solve takes a rule of degree 1.
func (d *deducer) solve(r Rule) *poly.Frac {
	f := abort.Must(poly.NewFrac(d.ctx, r.Poly.Coeff(r.Symbol, 0).Neg(), r.Poly.Lead(r.Symbol)))
	return abort.Must(f.Subst(d.ctx, d.solved))
}

// need adds the rule for a derivative, by differentiating that for the one before it.
func (d *deducer) need(symbol string) {
	before, isDerivative := strings.CutPrefix(symbol, DerivativeMark)
	if !isDerivative || d.rule(symbol) >= 0 {
		return
	}
	if d.need(before); d.rule(before) < 0 {
		abort.If(errNoDeduction)
	}
	p := d.rules[d.rule(before)].Poly
	derivative := Rule{symbol, p.Diff(d.Variable)}
	for _, v := range p.Vars() {
		if d.rule(v) >= 0 || d.rule(DerivativeMark+v) >= 0 {
			if v != before {
				d.need(DerivativeMark + v)
			}
			derivative.Poly = derivative.Poly.Add(p.Diff(v).Mul(poly.Var(DerivativeMark + v)))
		} else if v != d.Variable && !slices.Contains(d.Constants, v) {
			d.Constants = append(d.Constants, v)
		}
	}
	d.Steps = append(d.Steps, Inference{Combination: Combination{Target: derivative.Poly}, DerivativeOf: p})
	d.solved[symbol] = d.solve(derivative)
	solved := Solving(symbol, d.solved[symbol])
	d.infer(append(slices.Clip(d.rules), derivative), solved.Poly)
	d.rules = append(d.rules, solved)
}

func (d *deducer) infer(rules []Rule, target *poly.Poly) {
	c, rest := Reduce(d.ctx, rules, target)
	if !rest.IsZero() {
		abort.If(errNoDeduction)
	}
	c.Terms = slices.DeleteFunc(c.Terms, func(t Term) bool { return t.Cofactor.IsZero() })
	factors := abort.Must(poly.Factorize(d.ctx, c.Multiplier))
	for _, f := range factors.Factors {
		if !slices.ContainsFunc(d.Nonzero, f.Poly.Equal) {
			d.Nonzero = append(d.Nonzero, f.Poly)
		}
	}
	d.Steps = append(d.Steps, Inference{Combination: c, Factors: factors})
}
