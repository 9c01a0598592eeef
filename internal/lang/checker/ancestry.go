package checker

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// An ancestry is what some expressions rest on.
type ancestry struct {
	decls []*syntax.Decl // each after those it uses
	calls []*syntax.Builtin
}

func ancestryOf(roots ...syntax.Expr) ancestry {
	var a ancestry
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
		a.decls = append(a.decls, d)
	}
	visit = func(x syntax.Expr) bool {
		switch x := x.(type) {
		case *syntax.Name:
			declare(x.Decl)
		case *syntax.Builtin:
			a.calls = append(a.calls, x)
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

// definition returns the expressions in a declaration.
func definition(d *syntax.Decl) []syntax.Expr {
	if d.System == nil {
		return slices.DeleteFunc([]syntax.Expr{d.Body}, func(x syntax.Expr) bool { return x == nil })
	}
	xs := slices.Concat(d.System.Starting...)
	for _, eq := range d.System.Equations {
		xs = append(xs, eq)
	}
	return xs
}

// A signature is what applying an expression needs to know of its text and of
// the definitions behind it.
type signature struct {
	variables []*syntax.Decl // in declared order
	// series is set if one was declared or counted on the way. Then even a
	// rational function stands for its expansion.
	series bool
}

// finiteFunctions make numbers or polynomials of series.
var finiteFunctions = []string{"coeff", "terms", "truncate", "valuation", "minpoly", "numerator", "denominator", "radius", "exponent", "amplitude"}

func (s *Workspace) signature(ctx context.Context, x syntax.Expr) signature {
	return s.signatureOf(ctx, x, []syntax.Expr{x}, nil)
}

// signatureOf reads xs, which are the definition of own if that is not nil. It
// keeps the result under key, so that a chain of definitions takes linear time.
func (s *Workspace) signatureOf(ctx context.Context, key syntax.Expr, xs []syntax.Expr, own *syntax.Decl) signature {
	sig, _ := s.signatures.get(ctx, key, func() (sig signature, _ error) {
		for _, x := range xs {
			var finite syntax.Span // the last call whose value is no series, whatever it is given
			syntax.Walk(x, func(part syntax.Expr) bool {
				counts := part.Where().Start >= finite.End || part.Where().End <= finite.Start
				if call, ok := part.(*syntax.Builtin); ok && counts {
					sig.series = sig.series || call.Name == "gf"
					if slices.Contains(finiteFunctions, call.Name) {
						finite = call.Where()
					}
				}
				name, ok := part.(*syntax.Name)
				if !ok {
					return true
				}
				d := name.Decl
				if sig.series = sig.series || counts && d.Kind == syntax.Series; d.Kind == syntax.Variable {
					sig.variables = append(sig.variables, d)
				} else if own == nil || d != own && (d.System == nil || d.System != own.System) {
					inner := s.signatureOf(ctx, d, definition(d), d)
					sig.variables, sig.series = append(sig.variables, inner.variables...), sig.series || counts && inner.series
				}
				return true
			})
		}
		slices.SortFunc(sig.variables, func(a, b *syntax.Decl) int {
			return cmp.Compare(slices.Index(key.Where().Source.Variables, a.Name), slices.Index(key.Where().Source.Variables, b.Name))
		})
		seen := map[string]bool{} // two included files may each declare x
		sig.variables = slices.DeleteFunc(sig.variables, func(d *syntax.Decl) bool {
			again := seen[d.Name]
			seen[d.Name] = true
			return again
		})
		return sig, ctx.Err()
	})
	return sig
}
