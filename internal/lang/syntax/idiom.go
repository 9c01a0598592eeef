package syntax

import (
	"slices"
	"strings"
)

// refuseNotation refuses a number or a name in brackets that print gives another meaning than a factor.
func (p *parser) refuseNotation(n neighbours) {
	number, d := isNumber(n.right), nameIn(n.left)
	if n.raised || !number && nameIn(n.right) == nil {
		return
	}
	decimal, _ := n.left.(*Number)
	constant, _ := n.left.(*Builtin)
	var other string
	switch {
	case n.spaced && number && p.atClosingMark() && decimal == nil && (d == nil || !isApplicable(d)):
		other = "the number of an equation"
	case n.spaced || n.square:
		return
	case number && decimal != nil && decimal.Decimals > 0:
		other = "a repeating decimal"
	case number && n.grouped && !p.formula && p.draft == nil && contains(n.left, func(e Expr) bool { return p.isVariable(nameIn(e)) }):
		other = "the value at a point, which subst gives"
	case constant != nil && constant.Name == "pi":
		other = "a count of primes"
	case (number || nameIn(n.right).Name == sequenceIndex) && d != nil && d.Kind == Variable && p.inferred && !p.formula && !slices.Contains(usualVariables, d.Name):
		other = "the value of a function, which only a claims file can define"
	default:
		return
	}
	both := p.since(n.written.Start)
	fail(both.Errorf("%s is ambiguous: it may be %s; write %s*%s for a product", brief(both.Text()), other, brief(n.written.Text()), Format(n.right)))
}

// endsInLabel reports whether what was just read ends in one token in brackets after a space, as a ≡ b (p) does.
func (p *parser) endsInLabel() bool {
	return p.pos > 3 && p.tokens[p.pos-3].closer == p.pos-1 && p.tokens[p.pos-3].spaced && endsOperand(p.tokens[p.pos-4])
}

// refuseOldFloor refuses [n/2] and \{n/2\} as numbers, and [7/2] too if constants is set. They
// may only group, but older papers write the integer part and the fractional part so.
func (p *parser) refuseOldFloor(brackets Span, inside Expr, constants bool) {
	q, ok := inside.(*Product)
	if !ok || !q.Operands[len(q.Operands)-1].Inverse || !isNumber(q.Operands[len(q.Operands)-1].Expr) || strings.HasPrefix(brackets.Text(), "{") {
		return
	}
	indices := 0
	others := contains(inside, func(e Expr) bool {
		switch e := e.(type) {
		case *Name:
			indices++
			return e.Decl.Kind != Bound || p.isVariable(e.Decl)
		case *Number, *Sum, *Product:
			return false
		}
		return true
	})
	if !others && (indices == 1 || indices == 0 && constants) {
		fail(brackets.Errorf("%s is ambiguous: write floor(%s) for the integer part, or round brackets to group", brief(brackets.Text()), brief(Format(inside))))
	}
}

// wantsNumber reports whether the brackets just read, which follow before, cannot be a list.
func (p *parser) wantsNumber(before token) bool {
	operators := []string{"+", "-", "*", "/", "^", "!"}
	return p.formula || p.indices > 0 || p.peek().isAny(operators...) || before.isAny(operators...) || p.atFactor() ||
		before.kind != endToken && endsOperand(before) && !isSeparator(before)
}

// refuseOldFloorSides refuses [n/2] as a side of a comparison whose other side is plainly no list.
func (p *parser) refuseOldFloorSides(c *Compare) {
	scalar := slices.ContainsFunc(c.Sides, func(side Expr) bool {
		switch side := side.(type) {
		case *Number, *Sum, *Product, *Apply:
			return true
		case *Builtin:
			return isScalar(side.Name) || side.Name == "coeff" || side.Name == "sum"
		}
		return false
	})
	for _, side := range c.Sides {
		if list, ok := side.(*List); ok && scalar && len(list.Items) == 1 && !slices.Contains(c.Operators, "in") {
			p.refuseOldFloor(list.Span, list.Items[0], true)
		}
	}
}
