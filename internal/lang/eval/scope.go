package eval

import (
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// A Scope binds indices, parameters and the unknowns of a series statement. The
// nil scope binds nothing.
type Scope struct {
	name  *syntax.Decl
	value value.Value
	late  bool // the value already holds the images
	outer *Scope
	frame
}

// A frame is what holds throughout the body of one function.
type frame struct {
	images  value.Images // of the variables that are its parameters
	depth   int          // of calls
	shadows bool         // some bound name is also a variable's
	large   bool         // some bound name tends to infinity
	open    bool         // some bound name depends on an open index
}

// With returns the scope that binds one more name.
func (s *Scope) With(name *syntax.Decl, v value.Value) *Scope {
	f := s.current()
	f.shadows = f.shadows || name.Kind == syntax.Bound && slices.Contains(name.Source.Variables, name.Name)
	f.large = f.large || name.Large
	f.open = f.open || value.IsSymbolic(v)
	return &Scope{name: name, value: v, outer: s, frame: f}
}

func (s *Scope) current() frame {
	if s == nil {
		return frame{}
	}
	return s.frame
}

func (s *Scope) find(name *syntax.Decl) *Scope {
	for s != nil && s.name != name {
		s = s.outer
	}
	return s
}

// withoutImages returns the scope in which the variables stand for themselves.
func (s *Scope) withoutImages() *Scope {
	if s == nil || s.name == nil {
		return nil
	}
	formal := *s
	formal.images = nil
	return &formal
}

// checkHidden refuses a value of x that still holds a variable which the writer
// may have meant to replace, since a bound name has its name.
func (e evaluator) checkHidden(x syntax.Expr, in *Scope, v value.Value) error {
	if !in.current().shadows {
		return nil
	}
	var given []string
	for b := in; b != nil; b = b.outer {
		given = append(given, value.Vars(b.value)...)
	}
	left := value.Vars(v)
	for b := in; b != nil; b = b.outer {
		if b.name == nil || b.name.Kind != syntax.Bound || !slices.Contains(left, b.name.Name) {
			continue
		}
		name := b.name.Name
		if own, _ := value.AsVariable(e.ctx, b.value); own != name && (!slices.Contains(given, name) || e.leavesUnapplied(x, name)) {
			return syntax.At(x, fmt.Errorf("the bound name %s does not reach the definitions that depend on the variable %[1]s; apply them, as in S(%[1]s)", name))
		}
	}
	return nil
}

// checkCapture refuses a call that needs a variable, such as a derivative, after a function's parameter
// that is named like a variable has brought that one in. In let f(n, x) = (x^n)', f(3, x^2) has two readings.
func (e evaluator) checkCapture(x *syntax.Builtin, in *Scope) error {
	if !in.current().shadows || in.current().depth == 0 || builtin.Named(x.Name).Timing != builtin.Before || len(x.Args) == 0 {
		return nil
	}
	for b := in; b != nil; b = b.outer {
		if b.name == nil || b.name.Kind != syntax.Bound || b.value == nil || !slices.Contains(b.name.Source.Variables, b.name.Name) {
			continue
		}
		if _, err := value.AsPoly(e.ctx, b.value); err != nil || !anyName(x.Args[0], func(d *syntax.Decl) bool { return d == b.name }) {
			continue
		}
		brought := value.Vars(b.value)
		names := func(arg syntax.Expr) bool {
			return anyName(arg, func(d *syntax.Decl) bool { return d.Kind == syntax.Variable && slices.Contains(brought, d.Name) })
		}
		_, err := value.AsVariable(e.ctx, b.value)
		_, bare := x.Args[0].(*syntax.Name)
		implicit := len(x.Args) == 1 && (x.Name == "diff" || x.Name == "reversion") && err != nil && !bare
		if len(brought) > 0 && (implicit || len(x.Args) > 1 && names(x.Args[0]) && names(x.Args[1])) {
			return fmt.Errorf("%s may be taken before or after %s is put for %s; use subst for the first, or a parameter that is named like no variable for the second",
				x.Name, value.Show(e.ctx, b.value), b.name.Name)
		}
	}
	return nil
}

// leavesUnapplied reports whether x uses, without arguments, a definition that depends on the variable.
func (e evaluator) leavesUnapplied(x syntax.Expr, variable string) (found bool) {
	syntax.Walk(x, func(part syntax.Expr) bool {
		switch part := part.(type) {
		case *syntax.Apply:
			found = found || slices.ContainsFunc(part.Args, func(arg syntax.Expr) bool { return e.leavesUnapplied(arg, variable) })
			return false
		case *syntax.Builtin:
			return builtin.Named(part.Name).Result != builtin.Finite
		case *syntax.Name:
			v, _ := e.KnownName(part.Decl)
			found = found || slices.Contains(value.Vars(v), variable)
		}
		return !found
	})
	return found
}
