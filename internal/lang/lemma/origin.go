package lemma

import (
	"slices"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// noteOrigins records as gaps the things that x rests on and that no lemma
// speaks of, and reports whether there is none. In an identity of series, the
// equations of algebraic series and of roots are hypotheses. Otherwise x stands
// in a lemma as its value, which must be the result of a derivation.
func (h *harvest) noteOrigins(x syntax.Expr, series bool) bool {
	ancestry := eval.AncestryOf(x)
	var gaps []string
	var inner []*syntax.Builtin // within a gap, so not worth naming
	derived := false
	for _, call := range ancestry.Calls {
		derived = derived || h.derived[call]
		if !h.derived[call] && call.Name != "subst" && (!series || call.Name != "sqrt") && !slices.Contains(inner, call) {
			gaps, inner = append(gaps, "the value of "+syntax.OneLine(call)), append(inner, eval.AncestryOf(call).Calls...)
		}
	}
	roots := []syntax.Expr{x}
	for _, d := range ancestry.Decls {
		_, functional := h.workspace.Functional(d.System)
		switch {
		case d.Kind == syntax.Variable, d.Kind == syntax.Series && series && !functional:
		case d.Kind == syntax.Let, d.Kind == syntax.Function && len(d.Cases) == 0:
			roots = append(roots, d.Body)
		case len(gaps) == 0:
			gaps = append(gaps, "the definition of "+d.Name)
		}
	}
	if len(gaps) == 0 && (!series && !derived || slices.ContainsFunc(roots, hasUnknownForm)) {
		gaps = append(gaps, "the value of "+syntax.OneLine(x))
	}
	for _, gap := range gaps {
		h.gap(gap)
	}
	return len(gaps) == 0
}

// hasUnknownForm reports whether x holds more than arithmetic, calls and lists that are written out.
func hasUnknownForm(x syntax.Expr) (unknown bool) {
	syntax.Walk(x, func(part syntax.Expr) bool {
		switch part.(type) {
		case *syntax.Number, *syntax.Name, *syntax.Builtin, *syntax.Apply, *syntax.Index,
			*syntax.Sum, *syntax.Product, *syntax.Power, *syntax.List, *syntax.Compare:
		default:
			unknown = true
		}
		return !unknown
	})
	return unknown
}
