package syntax

import (
	"slices"
	"strings"
)

// mayApplyTerm deals with the brackets in P_n(1 - x) and P(n)(x), where P is a function whose values
// may be polynomials. It refuses if they plainly are, since P_0 may still be a number, and reports
// whether only the value can tell.
func (p *parser) mayApplyTerm(n neighbours) bool {
	term, ok := baseOf(n.left).(*Apply)
	if !ok || n.spaced || n.square || !isFunction(nameIn(term.Callee)) {
		return false
	}
	lowered := !strings.HasPrefix(strings.TrimPrefix(term.Text(), term.Callee.Where().Text()), "(")
	if !lowered && (isSum(n.right) && !p.vanishes(n.right) || n.raised && nameIn(n.right) == nil) {
		return false
	}
	if showsVariable(nameIn(term.Callee).bodies()...) {
		fail(Operand{Expr: n.right}.Doubt(n.left))
	}
	return true
}

func (d *Decl) bodies() []Expr {
	var bodies []Expr
	for _, c := range d.Cases {
		bodies = append(bodies, c.Body)
	}
	if d.Body != nil {
		bodies = append(bodies, d.Body)
	}
	return bodies
}

// showsVariable reports whether a variable or a series stands in the expressions, outside any call that could remove it.
func showsVariable(expressions ...Expr) (found bool) {
	for _, e := range expressions {
		Walk(e, func(part Expr) bool {
			switch part := part.(type) {
			case *Name:
				found = found || part.Decl.Kind == Variable || part.Decl.Kind == Series
			case *Builtin:
				return isScalar(part.Name) || slices.Contains([]string{"sum", "product", "if"}, part.Name)
			case *Apply, *Compare, *Index:
				return false
			}
			return !found
		})
	}
	return found
}
