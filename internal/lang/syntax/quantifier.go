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
	q := &ForAll{at, loop, body}
	if len(loop.hidings) > 0 {
		return rivalled(q, withoutHidings(q), loop.hidings[0].doubt())
	}
	if other := overOneSide(q); other != nil {
		return rivalled(q, other, at.Errorf(`the quantifier may be meant for one side of "iff" or for both: write (for ...: S) iff T for one side, and (S implies T) and (T implies S) for both`))
	}
	return q
}

// rivalled returns q with a weaker second reading, so that it is an error if only that one holds.
func rivalled(q *ForAll, other Expr, doubt error) Expr {
	alone := func(e Expr) *Logic { return &Logic{Span: q.Span, Operator: "and", Operands: []Expr{e}} }
	l := alone(q)
	l.Shared = &Sharing{Reading: alone(other), Weaker: true, Doubt: doubt}
	return l
}

// overOneSide returns the reading of a quantified "iff" in which the last indices, which
// one side lacks, are quantified on the other side alone. It is nil if both sides have the last.
func overOneSide(q *ForAll) Expr {
	if next, ok := q.Body.(*ForAll); ok { // the two change places, if the second does not depend on the first
		other := overOneSide(&ForAll{q.Span, q.Loop, next.Body})
		if other == nil || slices.ContainsFunc(q.Binders, func(b Binder) bool { return holds(&ForAll{Loop: next.Loop}, b.Name) }) {
			return nil
		}
		return &ForAll{next.Span, next.Loop, other}
	}
	iff, ok := q.Body.(*Logic)
	if !ok || iff.Operator != "iff" || q.IsLarge() {
		return nil
	}
	for i, side := range iff.Operands {
		cut := len(q.Binders)
		for cut > 0 && !holds(side, q.Binders[cut-1].Name) {
			cut--
		}
		outer, inner := Loop{Binders: q.Binders[:cut]}, Loop{Binders: q.Binders[cut:]}
		usedIn := func(e Expr) bool {
			return slices.ContainsFunc(inner.Binders, func(b Binder) bool { return holds(e, b.Name) })
		}
		if !usedIn(iff.Operands[1-i]) {
			continue
		}
		if usedIn(q.Filter) {
			inner.Filter = q.Filter
		} else {
			outer.Filter = q.Filter
		}
		other := &Logic{Span: iff.Span, Operator: "iff", Operands: []Expr{side, &ForAll{q.Span, inner, iff.Operands[1-i]}}}
		if cut == 0 {
			return other
		}
		return &ForAll{q.Span, outer, other}
	}
	return nil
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
