package lemma

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
)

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

// elimination concludes the factors of result that have the most variables.
// The others, such as a power of y, become the side condition.
func (h *harvest) elimination(says string, hypotheses []*poly.Poly, vars []string, result *poly.Poly) bool {
	if len(result.Vars()) == 0 || slices.Contains(hypotheses, nil) {
		return false
	}
	factorization, err := poly.Factorize(h.ctx, result)
	if err != nil {
		return false
	}
	target := poly.Int(1)
	widest := slices.MaxFunc(factorization.Factors, func(a, b poly.Factor) int { return len(a.Poly.Vars()) - len(b.Poly.Vars()) })
	for _, f := range factorization.Factors {
		if len(f.Poly.Vars()) == len(widest.Poly.Vars()) {
			target = target.Mul(f.Poly.Pow(f.Power))
		}
	}
	c, err := certificate.Derive(h.ctx, hypotheses, vars, target)
	return err == nil && h.implication(says, c)
}

// derivation reports whether it has stated the lemmas behind the result of a call.
func (h *harvest) derivation(x *syntax.Builtin, result value.Value) bool {
	c := &call{ctx: h.ctx, node: x}
	if !slices.Contains([]string{"resultant", "discriminant", "eliminate", "solve", "factor", "factors", "elementary", "symmetric"}, x.Name) {
		return false
	}
	if c.args, c.err = h.evalAll(x.Args, nil); c.err != nil {
		return false
	}
	subject := syntax.OneLine(x)
	p, err := value.AsPoly(h.ctx, result)
	if err != nil && slices.Contains([]string{"resultant", "discriminant", "eliminate"}, x.Name) {
		return false
	}
	switch x.Name {
	case "resultant":
		return h.elimination("what "+subject+" eliminates", []*poly.Poly{arg(c, 0, value.AsPoly), arg(c, 1, value.AsPoly)}, []string{arg(c, 2, value.AsVariable)}, p)
	case "eliminate":
		return h.elimination("the result of "+subject, arg(c, 0, value.Each(value.AsPoly)), arg(c, 1, value.AsVariables), p)
	case "discriminant":
		f, v := arg(c, 0, value.AsPoly), arg(c, 1, value.AsVariable)
		if c.err != nil || len(p.Vars()) == 0 {
			return false
		}
		combination, err := certificate.Derive(h.ctx, []*poly.Poly{f, f.Diff(v)}, []string{v}, p)
		return err == nil && h.implication(subject+" vanishes at a double root", combination)
	case "solve":
		return h.solution(subject, arg(c, 0, value.Each(value.AsFrac)), arg(c, 1, value.AsVariables), result)
	case "factor", "factors":
		return h.factoring(x.Args[0], arg(c, 0, value.AsFrac))
	case "elementary":
		return h.vieta(subject, x.Args[0], arg(c, 1, value.AsVariable), result)
	case "symmetric":
		return h.symmetric(c, result)
	}
	return false
}

func (h *harvest) solution(subject string, equations []*poly.Frac, vars []string, result value.Value) bool {
	values, _ := value.Each(value.AsFrac)(h.ctx, result)
	hypotheses := make([]*poly.Poly, len(equations))
	for i, f := range equations {
		hypotheses[i] = f.Num()
	}
	stated, complete := false, true
	for i, f := range values {
		target := f.Den().Mul(poly.Var(vars[i])).Sub(f.Num())
		if slices.ContainsFunc(hypotheses, func(p *poly.Poly) bool { return p.Equal(target) || p.Equal(target.Neg()) }) {
			continue
		}
		c, err := certificate.Derive(h.ctx, hypotheses, slices.Delete(slices.Clone(vars), i, i+1), target)
		stated, complete = true, err == nil && h.implication(vars[i]+" in "+subject, c) && complete
	}
	return stated && complete
}

func (h *harvest) factoring(x syntax.Expr, f *poly.Frac) bool {
	if f == nil {
		return false
	}
	p, polynomial := f.Poly()
	whole, ok := h.transcribe(x, written{})
	if !ok || !polynomial || p.IsZero() {
		return false
	}
	factorization, err := poly.Factorize(h.ctx, p)
	if err != nil {
		return false
	}
	factors := []certificate.Expr{certificate.Of(poly.Const(factorization.Unit))}
	for _, f := range factorization.Factors {
		factors = append(factors, certificate.Of(f.Poly).Pow(f.Power))
	}
	return h.identity("the factors of "+syntax.OneLine(x), whole, certificate.Apply(certificate.Product, factors...))
}

// vieta states that p is its leading coefficient times v^n - sigma1*v^(n-1) + ...
func (h *harvest) vieta(subject string, x syntax.Expr, v string, result value.Value) bool {
	whole, ok := h.transcribe(x, written{})
	p, err := eval.As(h.ctx, h.workspace, x, nil, value.AsPoly)
	if !ok || err != nil {
		return false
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
	return h.identity("Vieta's formulas for "+subject, whole,
		certificate.Apply(certificate.Product, certificate.Of(p.Lead(v)), certificate.Apply(certificate.Sum, terms...)))
}

// symmetric states that the result, at the elementary symmetric functions, is f again.
func (h *harvest) symmetric(c *call, result value.Value) bool {
	roots, sigmas := arg(c, 1, value.AsVariables), arg(c, 2, value.AsVariables)
	f, ok := h.transcribe(c.node.Args[0], written{})
	reduced, err := value.AsFrac(h.ctx, result)
	if !ok || err != nil || c.err != nil {
		return false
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
	return h.identity(syntax.OneLine(c.node.Args[0])+" in the elementary symmetric functions", f, certificate.OfFrac(reduced).Subst(images))
}
