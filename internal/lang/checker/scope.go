package checker

import (
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A scope binds indices, parameters and the unknowns of a series statement.
type scope struct {
	name    *syntax.Decl
	value   value
	sources []syntax.Expr // what a value that is no number was written as
	outer   *scope
}

func (s *scope) with(name *syntax.Decl, v value, sources ...syntax.Expr) *scope {
	return &scope{name, v, sources, s}
}

func (s *scope) find(name *syntax.Decl) *scope {
	for s != nil && s.name != name {
		s = s.outer
	}
	return s
}

func (s *scope) lookup(name *syntax.Decl) value {
	if binding := s.find(name); binding != nil {
		return binding.value
	}
	return nil
}

// sourcesOf returns x, which has the value v, and what its bound names were
// written as. So a series is still known for one inside a function or a loop.
func (s *scope) sourcesOf(x syntax.Expr, v value) []syntax.Expr {
	if _, ok := v.(ratio); ok {
		return nil
	}
	sources := []syntax.Expr{x}
	syntax.Walk(x, func(part syntax.Expr) bool {
		if name, ok := part.(*syntax.Name); ok && s.find(name.Decl) != nil {
			for _, source := range s.find(name.Decl).sources {
				if !slices.Contains(sources, source) {
					sources = append(sources, source)
				}
			}
		}
		return true
	})
	return sources
}
