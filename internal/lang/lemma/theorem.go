package lemma

import (
	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/induction"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// theorems restates a statement for all n between sums, closed forms and sequences:
// whole, or else part by part. It returns nil unless every part has a theorem.
func (h *harvest) theorems(x syntax.Expr) (all []certificate.Lemma) {
	loop, ok := x.(*syntax.ForAll)
	if !ok {
		return nil
	}
	if theorem, err := induction.Prove(h.ctx, x); err == nil {
		return []certificate.Lemma{{Says: syntax.OneLine(x), Other: theorem}}
	}
	if theorem, err := h.inequality(x); err == nil {
		return []certificate.Lemma{{Says: syntax.OneLine(x), Other: theorem}}
	}
	for _, part := range conjuncts(loop.Body) {
		theorems := h.theorems(&syntax.ForAll{Span: loop.Span, Loop: loop.Loop, Body: part})
		if theorems == nil {
			return nil
		}
		all = append(all, theorems...)
	}
	return all
}

// conjuncts returns the operands of an "and" or the links of a chain, and nil for anything else.
func conjuncts(x syntax.Expr) (parts []syntax.Expr) {
	switch x := x.(type) {
	case *syntax.Logic:
		if x.Operator == "and" {
			return x.Operands
		}
	case *syntax.Compare:
		if len(x.Operators) > 1 && x.Modulus == nil {
			for i := range x.Operators {
				parts = append(parts, &syntax.Compare{Span: x.Span, Sides: x.Sides[i : i+2], Operators: x.Operators[i : i+1]})
			}
		}
	}
	return parts
}
