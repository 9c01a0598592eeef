package checker

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/poly"
)

// A harvest gathers the algebraic facts behind one verdict. It takes what it
// can: a part of the claim that gives no lemma is simply not covered.
type harvest struct {
	*evaluator
	lemmas []certificate.Lemma
}

// Lemmas returns the facts behind a proved claim, or a proved correction, that
// a proof assistant can check: those of what was derived, then those of the statement.
func (s *Workspace) Lemmas(ctx context.Context, r *Result) []certificate.Lemma {
	if r.Verdict != Proved && r.Verdict != Erratum || r.Parts[len(r.Parts)-1].Verdict != Proved {
		return nil
	}
	part := r.Parts[len(r.Parts)-1]
	h := &harvest{evaluator: s.evaluator(ctx)}
	for _, call := range ancestryOf(part.Statement).calls {
		if v, ok := s.exprs.peek(call); ok {
			h.derivation(call, v)
		}
	}
	h.statement(part.Statement)
	for _, f := range part.Findings {
		for _, c := range f.Certificates {
			h.implication(fmt.Sprintf("%s, from the equations that define %s", OneLine(f.Statement), strings.Join(c.Symbols, " and ")), &c.Combination)
		}
	}
	return h.lemmas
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

func (h *harvest) derivation(x *syntax.Builtin, result value) {
	c := &call{evaluator: h.evaluator, node: x}
	if !slices.Contains([]string{"resultant", "discriminant", "eliminate", "solve", "factor", "factors", "elementary", "symmetric"}, x.Name) {
		return
	}
	if c.args, c.err = h.evalAll(x.Args, nil); c.err != nil {
		return
	}
	subject := OneLine(x)
	p, _ := asPoly(h.ctx, result)
	switch x.Name {
	case "resultant":
		h.elimination("what "+subject+" eliminates", []*poly.Poly{arg(c, 0, asPoly), arg(c, 1, asPoly)}, []string{arg(c, 2, asVariable)}, p)
	case "eliminate":
		h.elimination("the result of "+subject, arg(c, 0, each(asPoly)), arg(c, 1, asVariables), p)
	case "discriminant":
		f, v := arg(c, 0, asPoly), arg(c, 1, asVariable)
		if combination, err := certificate.Derive(h.ctx, []*poly.Poly{f, f.Diff(v)}, []string{v}, p); err == nil && !p.IsZero() {
			h.implication(subject+" vanishes at a double root", combination)
		}
	case "solve":
		h.solution(subject, arg(c, 0, each(asFrac)), arg(c, 1, asVariables), result)
	case "factor", "factors":
		h.factoring(x.Args[0], arg(c, 0, asFrac))
	case "elementary":
		h.vieta(subject, x.Args[0], arg(c, 1, asVariable), result)
	case "symmetric":
		h.symmetric(c, result)
	}
}

func (h *harvest) solution(subject string, equations []*poly.Frac, vars []string, result value) {
	values, _ := each(asFrac)(h.ctx, result)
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
	h.identity("the factors of "+OneLine(x), whole, certificate.Apply(certificate.Product, factors...))
}

// vieta states that p is its leading coefficient times v^n - sigma1*v^(n-1) + ...
func (h *harvest) vieta(subject string, x syntax.Expr, v string, result value) {
	whole, ok := h.transcribe(x, written{})
	p, err := evalAs(h.evaluator, x, nil, asPoly)
	if !ok || err != nil {
		return
	}
	sigmas, _ := each(asFrac)(h.ctx, result)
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
func (h *harvest) symmetric(c *call, result value) {
	roots, sigmas := arg(c, 1, asVariables), arg(c, 2, asVariables)
	f, ok := h.transcribe(c.node.Args[0], written{})
	reduced, err := asFrac(h.ctx, result)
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
	h.identity(OneLine(c.node.Args[0])+" in the elementary symmetric functions", f, certificate.OfFrac(reduced).Subst(images))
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
				h.equality(OneLine(x), x.Sides[i], x.Sides[i+1])
			}
		}
	case *syntax.Builtin:
		if x.Name != "proportional" {
			return
		}
		if sides, ok := h.transcribeAll(x.Args, written{}); ok {
			if scale, err := certificate.Apply(certificate.Quotient, sides...).Value(h.ctx); err == nil {
				h.identity(OneLine(x), sides[0], certificate.Apply(certificate.Product, certificate.OfFrac(scale), sides[1]))
			}
		}
	}
}

func (h *harvest) equality(says string, left, right syntax.Expr) {
	values, err := h.evalAll([]syntax.Expr{left, right}, nil)
	if err != nil {
		return
	}
	if d, ok := values[1].(digits); ok {
		h.enclosure(says, values[0], d)
	} else if f, ok := values[1].(formula); ok && isNumber(f) {
		h.radicals(says, f)
	}
	if len(varsOf(values[0])) == 0 {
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
func (h *harvest) sides(x syntax.Expr, v value) []certificate.Expr {
	if exprs, ok := h.transcribeAll(items(x), written{}); ok {
		return exprs
	}
	fracs, _ := each(asFrac)(h.ctx, v)
	exprs := make([]certificate.Expr, len(fracs))
	for i, f := range fracs {
		exprs[i] = certificate.OfFrac(f)
	}
	return exprs
}

func (h *harvest) enclosure(says string, v value, d digits) {
	change := certificate.SignChange{Poly: h.minimalPolynomial(v), Low: d.magnitude, High: new(big.Rat).Add(d.magnitude, d.lastPlace())}
	if d.negative {
		change.Low, change.High = new(big.Rat).Neg(change.High), new(big.Rat).Neg(change.Low)
	}
	if change.Poly != nil && change.Holds() {
		h.lemmas = append(h.lemmas, certificate.Lemma{Says: says + ": its minimal polynomial changes sign there", SignChange: &change})
	}
}

// radicals states that a sum of roots of rationals satisfies its minimal polynomial.
func (h *harvest) radicals(says string, f formula) {
	sum := poly.Var("x")
	var hypotheses []*poly.Poly
	var roots []string
	for _, t := range f.surd {
		term := t.Series.Formula().Num()
		if t.Radical.Index > 1 {
			roots = append(roots, fmt.Sprint("r", len(roots)+1))
			root := poly.Var(roots[len(roots)-1])
			term, hypotheses = term.Mul(root), append(hypotheses, root.Pow(t.Radical.Index).Sub(t.Radical.Radicand()))
		}
		sum = sum.Sub(term)
	}
	if p := h.minimalPolynomial(f); p != nil {
		h.elimination(says+": the right side is a root of the left side's minimal polynomial", append(hypotheses, sum), roots, p)
	}
}
