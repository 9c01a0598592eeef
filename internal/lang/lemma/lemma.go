// Package lemma gathers the facts behind a verdict that a proof assistant can check.
package lemma

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
)

// A harvest gathers the algebraic facts behind one verdict. It takes what it
// can: a part of the claim that gives no lemma is simply not covered.
type harvest struct {
	ctx       context.Context
	workspace *eval.Workspace
	lemmas    []certificate.Lemma
}

// Of returns the facts behind a proved claim, or a proved correction, that
// a proof assistant can check: those of what was derived, then those of the statement.
func Of(ctx context.Context, s *checker.Workspace, r *checker.Result) []certificate.Lemma {
	if r.Verdict != checker.Proved && r.Verdict != checker.Erratum || r.Parts[len(r.Parts)-1].Verdict != checker.Proved {
		return nil
	}
	part := r.Parts[len(r.Parts)-1]
	h := &harvest{ctx: s.Begin(ctx), workspace: &s.Workspace}
	for _, call := range eval.AncestryOf(part.Statement).Calls {
		if v, ok := s.Known(call); ok {
			h.derivation(call, v)
		}
	}
	h.statement(part.Statement)
	for _, f := range part.Findings {
		for _, c := range f.Certificates {
			h.implication(fmt.Sprintf("%s, from the equations that define %s", syntax.OneLine(f.Statement), strings.Join(c.Symbols, " and ")), &c.Combination)
		}
	}
	return h.lemmas
}

func (h *harvest) evalAll(xs []syntax.Expr, in *eval.Scope) ([]value.Value, error) {
	values := make([]value.Value, len(xs))
	for i, x := range xs {
		var err error
		if values[i], err = h.workspace.Eval(h.ctx, x, in); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// A call is one of a built-in function that has succeeded.
type call struct {
	ctx  context.Context
	node *syntax.Builtin
	args []value.Value
	err  error // the first failure of arg
}

func arg[T any](c *call, i int, coerce value.Coercion[T]) T {
	result, err := value.OrDisguised(coerce)(c.ctx, c.args[i])
	c.err = cmp.Or(c.err, err)
	return result
}

func (h *harvest) identity(says string, left, right certificate.Expr) {
	a, errA := left.Value(h.ctx)
	b, errB := right.Value(h.ctx)
	// Two values that we worked out ourselves would leave Coq nothing to check.
	arithmetic := func(x certificate.Expr) bool { return x.Op != certificate.Literal && x.Op != certificate.Quotient }
	if errA == nil && errB == nil && a.Equal(b) && (left.Contains(arithmetic) || right.Contains(arithmetic)) {
		h.lemmas = append(h.lemmas, certificate.Lemma{Says: says, Identity: &[2]certificate.Expr{left, right}})
	}
}

func (h *harvest) implication(says string, c *certificate.Combination) {
	if c != nil && c.Holds() {
		h.lemmas = append(h.lemmas, certificate.Lemma{Says: says, Implication: c})
	}
}

// elimination concludes the factors of result that have the most variables.
// The others, such as a power of y, become the side condition.
func (h *harvest) elimination(says string, hypotheses []*poly.Poly, vars []string, result *poly.Poly) {
	if len(result.Vars()) == 0 {
		return
	}
	factorization, err := poly.Factorize(h.ctx, result)
	if err != nil {
		return
	}
	target := poly.Int(1)
	widest := slices.MaxFunc(factorization.Factors, func(a, b poly.Factor) int { return len(a.Poly.Vars()) - len(b.Poly.Vars()) })
	for _, f := range factorization.Factors {
		if len(f.Poly.Vars()) == len(widest.Poly.Vars()) {
			target = target.Mul(f.Poly.Pow(f.Power))
		}
	}
	if c, err := certificate.Derive(h.ctx, hypotheses, vars, target); err == nil {
		h.implication(says, c)
	}
}

func (h *harvest) derivation(x *syntax.Builtin, result value.Value) {
	c := &call{ctx: h.ctx, node: x}
	if !slices.Contains([]string{"resultant", "discriminant", "eliminate", "solve", "factor", "factors", "elementary", "symmetric"}, x.Name) {
		return
	}
	if c.args, c.err = h.evalAll(x.Args, nil); c.err != nil {
		return
	}
	subject := syntax.OneLine(x)
	p, err := value.AsPoly(h.ctx, result)
	if err != nil && slices.Contains([]string{"resultant", "discriminant", "eliminate"}, x.Name) {
		return
	}
	switch x.Name {
	case "resultant":
		h.elimination("what "+subject+" eliminates", []*poly.Poly{arg(c, 0, value.AsPoly), arg(c, 1, value.AsPoly)}, []string{arg(c, 2, value.AsVariable)}, p)
	case "eliminate":
		h.elimination("the result of "+subject, arg(c, 0, value.Each(value.AsPoly)), arg(c, 1, value.AsVariables), p)
	case "discriminant":
		f, v := arg(c, 0, value.AsPoly), arg(c, 1, value.AsVariable)
		if combination, err := certificate.Derive(h.ctx, []*poly.Poly{f, f.Diff(v)}, []string{v}, p); err == nil && !p.IsZero() {
			h.implication(subject+" vanishes at a double root", combination)
		}
	case "solve":
		h.solution(subject, arg(c, 0, value.Each(value.AsFrac)), arg(c, 1, value.AsVariables), result)
	case "factor", "factors":
		h.factoring(x.Args[0], arg(c, 0, value.AsFrac))
	case "elementary":
		h.vieta(subject, x.Args[0], arg(c, 1, value.AsVariable), result)
	case "symmetric":
		h.symmetric(c, result)
	}
}

func (h *harvest) solution(subject string, equations []*poly.Frac, vars []string, result value.Value) {
	values, _ := value.Each(value.AsFrac)(h.ctx, result)
	hypotheses := make([]*poly.Poly, len(equations))
	for i, f := range equations {
		hypotheses[i] = f.Num()
	}
	for i, f := range values {
		target := f.Den().Mul(poly.Var(vars[i])).Sub(f.Num())
		if slices.ContainsFunc(hypotheses, func(p *poly.Poly) bool { return p.Equal(target) || p.Equal(target.Neg()) }) {
			continue
		}
		if c, err := certificate.Derive(h.ctx, hypotheses, slices.Delete(slices.Clone(vars), i, i+1), target); err == nil {
			h.implication(vars[i]+" in "+subject, c)
		}
	}
}

func (h *harvest) factoring(x syntax.Expr, f *poly.Frac) {
	p, polynomial := f.Poly()
	whole, ok := h.transcribe(x, written{})
	if !ok || !polynomial || p.IsZero() {
		return
	}
	factorization, err := poly.Factorize(h.ctx, p)
	if err != nil {
		return
	}
	factors := []certificate.Expr{certificate.Of(poly.Const(factorization.Unit))}
	for _, f := range factorization.Factors {
		factors = append(factors, certificate.Of(f.Poly).Pow(f.Power))
	}
	h.identity("the factors of "+syntax.OneLine(x), whole, certificate.Apply(certificate.Product, factors...))
}

// vieta states that p is its leading coefficient times v^n - sigma1*v^(n-1) + ...
func (h *harvest) vieta(subject string, x syntax.Expr, v string, result value.Value) {
	whole, ok := h.transcribe(x, written{})
	p, err := eval.As(h.ctx, h.workspace, x, nil, value.AsPoly)
	if !ok || err != nil {
		return
	}
	sigmas, _ := value.Each(value.AsFrac)(h.ctx, result)
	root := certificate.Of(poly.Var(v))
	terms := []certificate.Expr{root.Pow(len(sigmas))}
	for k, sigma := range sigmas {
		term := certificate.Apply(certificate.Product, certificate.OfFrac(sigma), root.Pow(len(sigmas)-k-1))
		if k%2 == 0 {
			term = certificate.Apply(certificate.Negation, term)
		}
		terms = append(terms, term)
	}
	h.identity("Vieta's formulas for "+subject, whole,
		certificate.Apply(certificate.Product, certificate.Of(p.Lead(v)), certificate.Apply(certificate.Sum, terms...)))
}

// symmetric states that the result, at the elementary symmetric functions, is f again.
func (h *harvest) symmetric(c *call, result value.Value) {
	roots, sigmas := arg(c, 1, value.AsVariables), arg(c, 2, value.AsVariables)
	f, ok := h.transcribe(c.node.Args[0], written{})
	reduced, err := value.AsFrac(h.ctx, result)
	if !ok || err != nil || c.err != nil {
		return
	}
	const marker = "?"
	product := poly.Int(1)
	for _, root := range roots {
		product = product.Mul(poly.Int(1).Add(poly.Var(marker).Mul(poly.Var(root))))
	}
	images := map[string]certificate.Expr{}
	for k, sigma := range sigmas {
		images[sigma] = certificate.Of(product.Coeff(marker, k+1))
	}
	h.identity(syntax.OneLine(c.node.Args[0])+" in the elementary symmetric functions", f, certificate.OfFrac(reduced).Subst(images))
}

// statement takes the conjuncts, which all hold.
func (h *harvest) statement(x syntax.Expr) {
	switch x := x.(type) {
	case *syntax.Logic:
		if x.Operator == "and" {
			for _, operand := range x.Operands {
				h.statement(operand)
			}
		}
	case *syntax.Compare:
		for i, op := range x.Operators {
			if op == "=" && x.Modulus == nil {
				h.equality(syntax.OneLine(x), x.Sides[i], x.Sides[i+1])
			}
		}
	case *syntax.Builtin:
		if x.Name != "proportional" {
			return
		}
		if sides, ok := h.transcribeAll(x.Args, written{}); ok {
			if scale, err := certificate.Apply(certificate.Quotient, sides...).Value(h.ctx); err == nil {
				h.identity(syntax.OneLine(x), sides[0], certificate.Apply(certificate.Product, certificate.OfFrac(scale), sides[1]))
			}
		}
	}
}

func (h *harvest) equality(says string, left, right syntax.Expr) {
	values, err := h.evalAll([]syntax.Expr{left, right}, nil)
	if err != nil {
		return
	}
	if d, ok := values[1].(value.Digits); ok {
		h.enclosure(says, values[0], d)
	} else if f, ok := values[1].(value.Formula); ok && value.IsNumber(f) {
		h.radicals(says, f)
	}
	if len(value.Vars(values[0])) == 0 {
		return
	}
	a, b := h.sides(left, values[0]), h.sides(right, values[1])
	for i := 0; i < len(a) && len(a) == len(b); i++ {
		if len(a) > 1 {
			h.identity(fmt.Sprintf("item %d of %s", i+1, says), a[i], b[i])
		} else {
			h.identity(says, a[i], b[i])
		}
	}
}

// sides transcribes one side of an equality, item by item if it is a list.
func (h *harvest) sides(x syntax.Expr, v value.Value) []certificate.Expr {
	if exprs, ok := h.transcribeAll(items(x), written{}); ok {
		return exprs
	}
	fracs, _ := value.Each(value.AsFrac)(h.ctx, v)
	exprs := make([]certificate.Expr, len(fracs))
	for i, f := range fracs {
		exprs[i] = certificate.OfFrac(f)
	}
	return exprs
}

func (h *harvest) enclosure(says string, v value.Value, d value.Digits) {
	change := certificate.SignChange{Poly: value.MinimalPolynomial(h.ctx, v), Low: d.Magnitude, High: new(big.Rat).Add(d.Magnitude, d.LastPlace())}
	if d.Negative {
		change.Low, change.High = new(big.Rat).Neg(change.High), new(big.Rat).Neg(change.Low)
	}
	if change.Poly != nil && change.Holds() {
		h.lemmas = append(h.lemmas, certificate.Lemma{Says: says + ": its minimal polynomial changes sign there", SignChange: &change})
	}
}

// radicals states that a sum of roots of rationals satisfies its minimal polynomial.
func (h *harvest) radicals(says string, f value.Formula) {
	sum := poly.Var("x")
	var hypotheses []*poly.Poly
	var roots []string
	parts, _ := f.Surd(h.ctx)
	for _, t := range parts {
		term := t.Series.Formula().Num()
		if t.Radical.Index > 1 {
			roots = append(roots, fmt.Sprint("r", len(roots)+1))
			root := poly.Var(roots[len(roots)-1])
			term, hypotheses = term.Mul(root), append(hypotheses, root.Pow(t.Radical.Index).Sub(t.Radical.Radicand()))
		}
		sum = sum.Sub(term)
	}
	if p := value.MinimalPolynomial(h.ctx, f); p != nil {
		h.elimination(says+": the right side is a root of the left side's minimal polynomial", append(hypotheses, sum), roots, p)
	}
}
