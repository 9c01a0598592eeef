package eval

import (
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// A survey finds out how a body uses the variables that are given images.
type survey struct {
	evaluator
	images  value.Images
	tainted map[*syntax.Decl]bool // bound names whose values come from those variables
	seen    map[*syntax.Decl]bool
	need    care
}

type careKey struct {
	function  *syntax.Decl
	variables string
}

func (e evaluator) careFor(f *syntax.Decl, images value.Images) care {
	key := careKey{f, strings.Join(slices.Sorted(maps.Keys(images)), ",")}
	need, known := e.cares[key]
	if !known {
		s := &survey{evaluator: e, images: maps.Clone(images), tainted: map[*syntax.Decl]bool{}, seen: map[*syntax.Decl]bool{}}
		syntax.Walk(f.Body, s.visit)
		need, e.cares[key] = s.need, s.need
	}
	return need
}

func (s *survey) depends(xs ...syntax.Expr) bool {
	return slices.ContainsFunc(xs, func(x syntax.Expr) bool {
		return s.reaches(x, s.images) || anyName(x, func(d *syntax.Decl) bool { return s.tainted[d] })
	})
}

func (s *survey) raise(need care, xs ...syntax.Expr) {
	if need > s.need && s.depends(xs...) {
		s.need = need
	}
}

func (s *survey) visit(x syntax.Expr) bool {
	switch x := x.(type) {
	case *syntax.Name:
		if d := x.Decl; !s.seen[d] && (d.Kind == syntax.Function || d.Kind == syntax.Let && d.Params != nil) {
			s.seen[d] = true
			for _, part := range definition(d) {
				syntax.Walk(part, s.visit)
			}
		}
	case *syntax.Apply:
		s.application(x)
	case *syntax.Builtin:
		s.builtinCall(x)
	case *syntax.Power:
		if n, literal := x.Exponent.(*syntax.Number); !literal || !n.Value.IsInt() {
			s.raise(ifFar, x)
		}
	case *syntax.List:
		if x.Set && len(x.Items) > 1 {
			s.raise(always, x)
		}
	case *syntax.Compare:
		if len(x.Operators) > 1 || x.Operators[0] != "=" || x.Modulus != nil {
			s.raise(always, x)
		}
	case *syntax.Comprehension:
		for _, b := range x.Binders {
			s.tainted[b.Name] = s.tainted[b.Name] || s.depends(b.Over)
		}
		s.raise(always, x.Filter)
	case *syntax.Index:
		s.raise(always, x.At)
	case *syntax.Range, *syntax.Logic, *syntax.ForAll, *syntax.UpTo:
		s.raise(always, x)
	}
	return s.need < always
}

func (s *survey) builtinCall(x *syntax.Builtin) {
	s.raise(ifFar, x)
	switch f := builtin.Named(x.Name); {
	case len(x.Args) == 0:
	case f.Lazy:
		s.raise(always, x.Args[0])
	case f.Timing == builtin.Steers, f.Timing == builtin.Either, f.Timing == builtin.Before && s.isParameter(x.Args[0], s.images):
		s.raise(always, x)
	}
}

func (s *survey) application(x *syntax.Apply) {
	if slices.ContainsFunc(x.Args, func(arg syntax.Expr) bool { _, bare := arg.(*syntax.Name); return !bare }) {
		s.raise(ifFar, x.Args...)
	}
	name, ok := x.Callee.(*syntax.Name)
	if !ok || !s.depends(x.Args...) {
		return
	}
	switch d := name.Decl; {
	case d.Kind == syntax.Let && d.Params != nil:
		for _, param := range s.paramsOf(s.ctx, d) {
			if s.images[param] == nil {
				s.images[param], s.seen[d] = value.Variable(param), false // its body is visited again
			}
		}
	case d.Kind == syntax.Function && len(d.Cases) == 0:
		for i, param := range d.Params {
			if i < len(x.Args) && !s.tainted[param] && s.depends(x.Args[i]) {
				s.tainted[param], s.seen[d] = true, false
			}
		}
	case d.Kind == syntax.Function, d.Kind == syntax.Sequence:
		s.need = always
	}
}
