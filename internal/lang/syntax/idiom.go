package syntax

import (
	"slices"
	"strings"
)

// refuseNotation refuses a number or a name in brackets that print gives another meaning than a factor.
func (p *parser) refuseNotation(n neighbours) {
	number, d := isNumber(n.right), nameIn(n.left)
	if p.mayBeUnknownFunction(n) {
		both := p.since(n.written.Start)
		fail(both.Errorf("%s is ambiguous: it may be the value of a function, which only a claims file can define; write %s*%s for a product",
			brief(both.Text()), brief(n.written.Text()), formatAt(n.right, powerLevel)))
	}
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
	default:
		return
	}
	both := p.since(n.written.Start)
	fail(both.Errorf("%s is ambiguous: it may be %s; write %s*%s for a product", brief(both.Text()), other, brief(n.written.Text()), Format(n.right)))
}

// mayBeUnknownFunction recognises f(x), a(n) and Γ(1/2) where letters are variables unless they are known.
// A product would need no brackets there.
func (p *parser) mayBeUnknownFunction(n neighbours) bool {
	d := nameIn(n.left)
	_, signed := n.right.(*Sum)
	if !p.inferred || p.formula || d == nil || d.Kind != Variable || slices.Contains(usualVariables, d.Name) || holds(n.right, d) || n.spaced || signed || n.raised && nameIn(n.right) == nil {
		return false
	}
	return !contains(n.right, func(e Expr) bool {
		v := nameIn(e)
		return v != nil && v.Name != sequenceIndex && v.Name != "y" && !slices.Contains(usualVariables, v.Name)
	})
}

// endsInLabel reports whether what was just read ends in one token in brackets, as a ≡ b (p) and a ≡ 1(4) do.
func (p *parser) endsInLabel() bool {
	return p.pos > 3 && p.tokens[p.pos-3].closer == p.pos-1 &&
		(p.tokens[p.pos-3].spaced && endsOperand(p.tokens[p.pos-4]) || p.tokens[p.pos-4].kind == numberToken)
}

// refuseOldFloor refuses [n/2] and \{n/2\} as numbers. They may only group, but older papers write the
// integer part and the fractional part so. Brackets around a whole side have nothing to group.
func (p *parser) refuseOldFloor(brackets Span, inside Expr, side bool) {
	indices := 0
	others := contains(inside, func(e Expr) bool {
		d := nameIn(e)
		if d != nil {
			indices++
		}
		return d != nil && (d.Kind != Bound || p.isVariable(d))
	})
	doubtful := false
	switch e := inside.(type) {
	case *Builtin:
		doubtful = e.Name == "sqrt" && (side || indices > 0)
	case *Product:
		last := e.Operands[len(e.Operands)-1]
		twoIndices := len(e.Operands) == 2 && nameIn(e.Operands[0].Expr) != nil && nameIn(last.Expr) != nil
		doubtful = last.Inverse && (side || twoIndices || indices == 1 && isNumber(last.Expr))
	}
	if doubtful && !others && !strings.HasPrefix(brackets.Text(), "{") {
		fail(brackets.Errorf("%s is ambiguous: write floor(%s) for the integer part, or round brackets to group", brief(brackets.Text()), brief(Format(inside))))
	}
}

// refuseOldFloors refuses [n/2] as any of the operands, none of which can be a list.
func (p *parser) refuseOldFloors(operands ...Expr) {
	for _, e := range operands {
		if list, ok := e.(*List); ok && len(list.Items) == 1 {
			p.refuseOldFloor(list.Span, list.Items[0], true)
		}
	}
}

// refuseOldFloorItems refuses [n/2] among several items or arguments, unless another is plainly a list.
func (p *parser) refuseOldFloorItems(items []Expr) {
	if len(items) < 2 || slices.ContainsFunc(items, func(e Expr) bool { list, ok := e.(*List); return ok && len(list.Items) != 1 }) {
		return
	}
	for _, e := range items {
		if list, ok := e.(*List); ok {
			p.refuseOldFloor(list.Span, list.Items[0], slices.ContainsFunc(items, isNumber) && contains(list, func(e Expr) bool { return nameIn(e) != nil }))
		}
	}
}

// takesLists names the builtins to which a list of one fraction may be given.
var takesLists = []string{"hypergeom", "subst", "sum", "product", "len", "set", "matrix", "det", "symmetric", "fits", "proportional"}

// refuseOldFloorArguments refuses [n/2] as an argument of a builtin that wants a number there.
func (p *parser) refuseOldFloorArguments(builtin string, args []Expr) {
	switch {
	case len(args) == 1 && slices.Contains([]string{"max", "min", "floor"}, builtin): // a list, or the same on both readings
	case builtin == "if":
		p.refuseOldFloorItems(args)
	case builtin == "hypergeom" || builtin == "subst" && len(args) == 3 && nameIn(args[1]) != nil:
		p.refuseOldFloors(args[min(2, len(args)):]...)
	case !slices.Contains(takesLists, builtin):
		p.refuseOldFloors(args...)
	}
}

// refuseExtraction refuses the brackets just read in √[x^2]C or log[x^n]C, which may hold the argument or take a coefficient.
func (p *parser) refuseExtraction(function, opener token, inside Expr) {
	var m monomial
	if opener.is("[") && p.atFactor() && p.addFactor(&m, inside, false) && m.variables != nil && !m.doubtful {
		head, rest := p.span(function).Text(), p.start()
		p.power()
		tail := brief(p.since(rest).Text())
		ambiguous(p.since(function.start), head+"("+Format(inside)+")*"+tail, head+"(["+Format(inside)+"] "+tail+")")
	}
}

// refuseInterval refuses k in [n], and k ∈ [1, n] with the sign of print, where these stand for a range.
func (p *parser) refuseInterval(sign token, collection Expr) {
	list, ok := collection.(*List)
	if !ok || list.Set || len(list.Items) > 2 || len(list.Items) == 0 || showsVariable(list.Items...) {
		return
	}
	d := nameIn(list.Items[0])
	if p.span(sign).Text() == "in" && (len(list.Items) > 1 || d == nil || !d.integer) {
		return
	}
	fail(list.Errorf("%s is ambiguous: write a..b for the integers from a to b, a <= v <= b for an interval, or braces for just these items", brief(list.Text())))
}

// refuseDerivative refuses \frac{d}{dx}, where d is a variable.
func refuseDerivative(at Span, above, below Expr) {
	leader := func(e Expr) *Decl {
		if product, ok := e.(*Product); ok {
			e = product.Operands[0].Expr
		}
		return nameIn(baseOf(e))
	}
	if _, product := below.(*Product); product && leader(below) != nil && leader(below).Name == "d" && leader(below).Kind == Variable && leader(above) == leader(below) {
		fail(at.Errorf("%s is ambiguous: write diff(f, x) for a derivative, or cancel d in a quotient", brief(at.Text())))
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
		case *Name:
			return side.Decl.integer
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
