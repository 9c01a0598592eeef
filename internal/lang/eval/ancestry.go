package eval

import (
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// An Ancestry is what some expressions rest on.
type Ancestry struct {
	Decls []*syntax.Decl // each after those it uses
	Calls []*syntax.Builtin
}

// AncestryOf follows the names in some expressions to their definitions. An expression may be nil.
func AncestryOf(roots ...syntax.Expr) Ancestry {
	var a Ancestry
	seen := map[*syntax.Decl]bool{}
	var visit func(syntax.Expr) bool
	var declare func(*syntax.Decl)
	declare = func(d *syntax.Decl) {
		if seen[d] || d.Kind == syntax.Bound {
			return
		}
		seen[d] = true
		for _, x := range definition(d) {
			syntax.Walk(x, visit)
		}
		if d.Owner != nil {
			declare(d.Owner)
		}
		a.Decls = append(a.Decls, d)
	}
	visit = func(x syntax.Expr) bool {
		switch x := x.(type) {
		case *syntax.Name:
			declare(x.Decl)
		case *syntax.Builtin:
			a.Calls = append(a.Calls, x)
		}
		return true
	}
	for _, root := range roots {
		if root != nil {
			syntax.Walk(root, visit)
		}
	}
	return a
}

// definition returns the expressions in a declaration; some may be nil.
func definition(d *syntax.Decl) []syntax.Expr {
	xs := []syntax.Expr{d.Body}
	for _, c := range d.Cases {
		xs = append(append(xs, c.Fixed...), c.Body)
	}
	if r := d.Recurrence; r != nil {
		xs = append(append(xs, r.From, r.Equation), r.Starting...)
	}
	if d.System != nil {
		xs = append(xs, slices.Concat(d.System.Starting...)...)
		for _, eq := range d.System.Equations {
			xs = append(xs, eq)
		}
	}
	return xs
}
