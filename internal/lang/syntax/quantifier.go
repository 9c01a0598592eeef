package syntax

import (
	"slices"
	"strings"
)

// realNames are the letters that print keeps for real numbers.
var realNames = strings.Fields("x y z t ε ϵ δ θ")

// markReals notes the names among some binders that only inequalities describe, as in 0 < x < 1.
func markReals(binders []Binder) {
	for _, b := range binders {
		b.Name.maybeReal = b.looksReal()
	}
}

func (b Binder) looksReal() bool {
	return b.UpTo == nil && !b.Primes && slices.Contains(realNames, b.Name.Name)
}

// forAll returns a quantified statement. It refuses one whose name may range over the real
// numbers, or may be meant to reach into a statement that a let has named.
func (p *parser) forAll(at Span, loop Loop, body Expr) Expr {
	for _, b := range loop.Binders {
		if b.Name.maybeReal && !needsInteger(body, b.Name) {
			fail(b.Name.Errorf(`%s may be meant as a real number, but a quantifier ranges over integers: write "for all integers" if those are meant`, b.Name.Name))
		}
		for _, name := range namedStatements(body) {
			if slices.ContainsFunc(p.parametersOf(name.Decl), func(v *Decl) bool { return v.Name == b.Name.Name }) {
				fail(name.Errorf("the bound name %s does not reach the definitions that depend on the variable %[1]s; apply them, as in %s(%[1]s)", b.Name.Name, name.Decl.Name))
			}
		}
	}
	return &ForAll{at, loop, body}
}

// needsInteger reports whether d stands somewhere in e where an integer is expected.
func needsInteger(e Expr, d *Decl) bool {
	return contains(e, func(part Expr) bool {
		switch part := part.(type) {
		case *Power:
			return holds(part.Exponent, d)
		case *Apply:
			return isFunction(nameIn(part.Callee)) && holds(part, d)
		case *Builtin:
			analytic := slices.Contains(elementary, part.Name) || slices.Contains([]string{"sqrt", "abs", "floor", "ceil", "min", "max", "subst"}, part.Name)
			return !analytic && holds(part, d)
		case *Compare:
			return part.Modulus != nil && holds(part, d)
		case *Range, *Index:
			return holds(part, d)
		}
		return false
	})
}

// namedStatements returns the names of lets that stand for e, or for one of the statements that it joins.
func namedStatements(e Expr) (names []*Name) {
	switch e := e.(type) {
	case *Name:
		if e.Decl.Kind == Let {
			names = append(names, e)
		}
	case *Logic:
		for _, operand := range e.Operands {
			names = append(names, namedStatements(operand)...)
		}
	}
	return names
}
