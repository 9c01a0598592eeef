package syntax

import (
	"slices"
	"strings"
)

var relations = []string{"=", "!=", "<", "<=", ">", ">=", ">>", "~", "in"}

func (p *parser) comparison() Expr {
	start, opening := p.start(), p.pos
	first, reduced := p.remainder()
	switch {
	case p.peek().is("not") && p.after().is("in"):
		p.next()
		sign := p.next()
		sides := []Expr{first, p.interval()}
		p.refuseInterval(sign, sides[1])
		return &Logic{Span: p.since(start), Operator: "not", Operands: []Expr{&Compare{Span: p.since(start), Sides: sides, Operators: []string{"in"}}}}
	case p.peek().isAny("∣", "∤"), p.peek().is("|") && p.bars == 0:
		return p.divisibility(start, first)
	case !p.peek().isAny(relations...):
		return first
	}
	c := &Compare{Sides: []Expr{first}}
	var signs []token
	for p.peek().isAny(relations...) {
		sign := p.pos
		operator := p.next()
		p.checkTilde(operator)
		spacedAfter := p.peek().spaced
		// After = a "mod" is the modulus of a congruence, unless the chain takes remainders already.
		var side Expr
		if reduced || p.valuesOnly || isOrder(operator) && !slices.ContainsFunc(signs, p.isCongruence) {
			var also bool
			side, also = p.remainder()
			reduced = reduced || also
		} else {
			side = p.interval()
		}
		if operator.is("in") {
			p.refuseInterval(operator, side)
		}
		if p.span(operator).Text() == "!=" && !operator.spaced && (spacedAfter || p.suggestsFactorial(c.Sides[len(c.Sides)-1], side, opening, sign)) {
			fail(p.span(operator).Errorf(`this != is ambiguous: write "a != b" for unequal, or "a! = b" for a factorial`))
		}
		c.Operators, c.Sides, signs = append(c.Operators, operator.text), append(c.Sides, side), append(signs, operator)
	}
	p.modulus(c, signs)
	p.refuseOldFloorSides(c)
	c.Span = p.since(start)
	p.refuseConstantTilde(c)
	return c
}

func (p *parser) isCongruence(sign token) bool {
	text := p.span(sign).Text()
	return strings.ContainsAny(text, "≡≢") || strings.HasSuffix(text, `\equiv`)
}

// modulus reads "mod m" or "(mod m)" after a chain. If that holds a ≡, it is for those signs alone.
func (p *parser) modulus(c *Compare, signs []token) {
	first := slices.IndexFunc(signs, p.isCongruence)
	bracket := p.atModulus() && p.accept("(")
	if !p.accept("mod") {
		if first >= 0 && p.holdsMod {
			fail(p.span(signs[first]).Errorf("this congruence needs a modulus of its own; write = for an equality"))
		}
		if _, product := c.Sides[len(c.Sides)-1].(*Product); first >= 0 && product && p.endsInLabel() {
			fail(p.span(p.last).Errorf("these brackets may hold a modulus: write (mod m), or * for a factor"))
		}
		return
	}
	if c.Modulus = p.sum(); bracket {
		p.expect(")")
	}
	congruence := p.isCongruence
	if first < 0 { // the OEIS writes == for ≡
		congruence = func(t token) bool { return p.span(t).Text() == "==" }
	}
	if slices.ContainsFunc(signs, congruence) && slices.ContainsFunc(signs, func(t token) bool { return !congruence(t) && (first >= 0 || t.is("=")) }) {
		for _, sign := range signs {
			c.Exact = append(c.Exact, !congruence(sign))
		}
	}
}

// atModulus reports whether "(mod m)" comes next, rather than a call of mod in brackets.
func (p *parser) atModulus() bool {
	return p.peek().is("(") && p.after().is("mod") && (!p.ahead(2).is("(") || p.ahead(2).spaced)
}

func (p *parser) divisibility(start int, divisor Expr) Expr {
	sign := p.next()
	args := []Expr{divisor, p.sum()}
	p.refuseOldFloors(args...)
	divides := &Builtin{p.since(start), "divides", args}
	if sign.is("∤") {
		return &Logic{Span: divides.Span, Operator: "not", Operands: []Expr{divides}}
	}
	return divides
}

// remainder reads a side of a comparison, and reports whether it is "a mod m". Systems differ
// on how tightly that binds, so it takes no sum on either side, and no * or / in m.
func (p *parser) remainder() (Expr, bool) {
	start, first := p.start(), p.peek()
	a := p.interval()
	if !p.peek().is("mod") {
		return a, false
	}
	_, interval := a.(*Range)
	enclosed := first.opens() && p.pos == first.closer+1
	if written := brief(p.since(start).Text()); (isSum(a) || interval) && !enclosed || p.openEnd == p.last.end {
		fail(p.span(p.peek()).Errorf("the reach of this mod is ambiguous: write (%s) mod m, or put brackets around the last term and its modulus", written))
	}
	p.next()
	modulus := p.start()
	m := p.power()
	if t := p.peek(); isNumber(m) && t.kind == wordToken && !t.spaced && p.atFactor() {
		factor := p.power()
		m = &Product{p.since(modulus), []Operand{{Expr: m}, {Expr: factor}}}
	}
	if p.peek().isAny("+", "-", "*", "/") || p.atFactor() {
		fail(p.span(p.peek()).Errorf("the reach of this mod is ambiguous: write (%s) or put brackets around the whole modulus", brief(p.since(start).Text())))
	}
	p.refuseOldFloors(a, m)
	return &Builtin{p.since(start), "mod", []Expr{a, m}}, true
}

func (p *parser) interval() Expr {
	start := p.start()
	from := p.sum()
	if !p.accept("..") {
		return from
	}
	to := p.sum()
	p.refuseOldFloors(from) // the upper end is rounded down in any case
	return &Range{p.since(start), from, to}
}

// atOpeningBar reports whether a bar after an operand opens an absolute value, as in 2|x|.
// Alone in its side of a statement, it says "divides".
func (p *parser) atOpeningBar() bool {
	if !p.peek().is("|") || p.bars > 0 {
		return false
	}
	var bars []int
	for i := p.pos; len(bars) < 2 && !isSeparator(p.tokens[i]) && !p.tokens[i].closes(); i = max(i, p.tokens[i].closer) + 1 {
		if p.tokens[i].is("|") {
			bars = append(bars, i)
		}
	}
	if len(bars) > 1 && (bars[1] == bars[0]+1 || startsOperand(p.tokens[bars[1]+1])) {
		fail(p.span(p.peek()).Errorf(`these bars are ambiguous: write abs(a), divides(a, b) or "or"`))
	}
	return len(bars) > 1
}
