package syntax

import (
	"slices"
	"strings"
)

// bindLarge binds the name that comes next as an index that tends to infinity.
// Only integers are tried, and sin(pi*x) shows that this says nothing of a real number.
func (p *parser) bindLarge(loop *Loop, integers bool) {
	index := p.newName(Bound)
	if !integers && slices.Contains(realNames, index.Name) {
		fail(index.Errorf(`%s may be meant as a real number, but only an integer index tends to infinity: name it n, or write "for large integers %[1]s"`, index.Name))
	}
	index.Large = true
	p.addBinder(loop, Binder{Name: index, From: integer(index.Span, 0)})
}

// largeBinder reads "[sufficiently] large [enough] [even] n", if that comes next.
func (p *parser) largeBinder(loop *Loop, quantifier bool) bool {
	if p.peek().is("sufficiently") && p.after().is("large") {
		p.next()
	}
	if !p.acceptAdjective("large") {
		return false
	}
	word := p.last
	p.acceptAdjective("enough")
	parity := slices.IndexFunc([]string{"even", "odd"}, func(word string) bool { return p.acceptAdjective(word) })
	integers := p.acceptAdjective("integers", "integer") || parity >= 0
	if p.bindLarge(loop, integers); !quantifier || len(loop.Binders) > 1 || p.peek().isAny("for", ">=", ">", "in") || p.peek().is(",") && !p.atClosingMark() {
		fail(p.span(word).Errorf(`"large" takes one index and no range, as in "for large n: ..."; another quantifier may stand before it`))
	}
	if index := loop.Binders[0].Name; parity >= 0 {
		remainder := &Builtin{index.Span, "mod", []Expr{&Name{index.Span, index}, integer(index.Span, 2)}}
		loop.require(&Compare{Span: index.Span, Sides: []Expr{remainder, integer(index.Span, int64(parity))}, Operators: []string{"="}})
	}
	return true
}

// IsLarge reports whether the loop is that of "for large n" or of a limit.
func (l *Loop) IsLarge() bool { return len(l.Binders) > 0 && l.Binders[0].Name.Large }

// isLarge reports whether some index in scope tends to infinity.
func (s *scope) isLarge() bool {
	return slices.ContainsFunc(s.shadowed, func(b binding) bool { return s.lookup(b.name).Large })
}

// tendsAt reports whether "n ->" stands at token i.
func (p *parser) tendsAt(i int) bool { return p.tokens[i].kind == wordToken && p.arrowAt(i+1) }

func (p *parser) arrowAt(i int) bool {
	return p.tokens[i].is("→") || p.tokens[i].is("-") && p.tokens[i+1].is(">")
}

// tendsTo reads the "a -> L" of "a -> L as n -> infinity", whose arrow is the given token, as a limit.
func (p *parser) tendsTo(loop Loop, arrow int) Expr {
	start, long := p.start(), p.tokens[arrow].is("-")
	p.tokens[arrow].text = "→" // which ends the term before it
	body := p.sum()
	at := p.since(start)
	if p.expect("→"); long {
		p.next()
	}
	end := p.sum()
	if holds(end, loop.Binders[0].Name) {
		fail(end.Where().Errorf("a limit cannot depend on %s: write ~ for an asymptotic formula", loop.Binders[0].Name.Name))
	}
	limit := &Builtin{at, "limit", limitOf(&Comprehension{at, body, loop})}
	return &Compare{Span: p.since(start), Sides: []Expr{limit, end}, Operators: []string{"="}}
}

// refuseLooseEquation refuses "a = b as n -> infinity" without an O, which is often written for a limit or for ~.
func refuseLooseEquation(e Expr, index *Decl) {
	switch e := e.(type) {
	case *Logic:
		for i, operand := range e.Operands {
			if e.Operator != "implies" || i > 0 {
				refuseLooseEquation(operand, index)
			}
		}
	case *Compare:
		hasBigO := contains(e, func(part Expr) bool { call, ok := part.(*Builtin); return ok && call.Name == "O" })
		if slices.Contains(e.Operators, "=") && !slices.Contains(e.Operators, "~") && e.Modulus == nil && holds(e, index) && !hasBigO {
			fail(e.Errorf(`= is ambiguous as %s tends to infinity: write -> for a limit, ~ for a ratio that tends to 1, or "for large %[1]s:" for an exact equation`, index.Name))
		}
	}
}

// tending reads "n -> infinity" or "n = infinity", or where that is optional just "n".
func (p *parser) tending(loop *Loop, optional bool) {
	p.bindLarge(loop, false)
	if p.accept("-") {
		p.expect(">")
	} else if !p.accept("→") && !p.accept("=") {
		if optional {
			return
		}
		p.unexpected(`"->" and infinity`)
	}
	if p.accept("+"); p.lookup("inf") == nil && p.accept("inf") {
		return
	}
	if end := p.sum(); !isInfinity(end) {
		fail(end.Where().Errorf("a limit is taken only as an integer index tends to infinity"))
	}
}

// limitOperator reads \lim_{n \to \infty} a, whose sign has been read.
func (p *parser) limitOperator(sign token) Expr {
	p.expect("_")
	if !p.peek().opens() {
		p.unexpected(`{n -> infinity}`)
	}
	opener, leave := p.next(), p.enter()
	var loop Loop
	p.tending(&loop, false)
	p.expect(p.tokens[opener.closer].text)
	leave()
	body := p.reach(p.since(sign.start), func(int) bool { return false })
	p.unbind(1)
	at := p.since(sign.start)
	return &Builtin{at, "limit", limitOf(&Comprehension{at, body, loop})}
}

// limitArguments reads (a, n) as a comprehension.
func (p *parser) limitArguments(word token) []Expr {
	opener, items := p.peek(), p.items(p.pos)
	if len(items) != 2 {
		fail(p.span(word).Errorf("a limit needs a term and its index, as in limit(a(n), n)"))
	}
	defer p.enter()()
	c := &Comprehension{}
	p.pos = items[1]
	if p.isVariable(p.lookup(p.peek().text)) && p.after().closes() {
		fail(p.span(p.peek()).Errorf("%s is a variable, and a limit is taken only as an integer index tends to infinity", p.peek().text))
	}
	p.tending(&c.Loop, true)
	p.expect(p.tokens[opener.closer].text)
	p.pos = items[0]
	c.Body = p.statement()
	p.expect(",")
	p.pos = opener.closer
	p.next()
	p.unbind(1)
	c.Span = p.since(opener.start)
	return limitOf(c)
}

// limitOf returns the arguments of a limit: the term with its index, and where that tends.
func limitOf(c *Comprehension) []Expr { return []Expr{c, &Builtin{Span: c.Span, Name: "infinity"}} }

// checkTilde refuses a sign that says only "is asymptotic to" where ~ rounds, and one that says only "is about" where it does not.
func (p *parser) checkTilde(sign token) {
	text, large := p.span(sign).Text(), p.isLarge()
	switch {
	case !large && (strings.HasSuffix(text, "∼") || strings.HasSuffix(text, `\sim`)):
		fail(p.span(sign).Errorf(`an asymptotic formula needs its index, as in "for large n: ..."`))
	case large && (strings.HasSuffix(text, "≈") || strings.HasSuffix(text, `\approx`)):
		fail(p.span(sign).Errorf(`this sign rounds a number: write ~ or \sim for an asymptotic formula`))
	}
}

// refuseConstantTilde refuses a ~ between two numbers under "for large n", where it does not round as it does elsewhere.
func (p *parser) refuseConstantTilde(c *Compare) {
	moves := func(e Expr) bool {
		bound := map[*Decl]bool{}
		return contains(e, func(part Expr) bool {
			if limit, ok := part.(*Comprehension); ok && limit.IsLarge() {
				bound[limit.Binders[0].Name] = true
			}
			d := nameIn(part)
			return d != nil && d.Large && !bound[d]
		})
	}
	for i, operator := range c.Operators {
		if operator == "~" && p.isLarge() && !moves(c.Sides[i]) && !moves(c.Sides[i+1]) {
			fail(c.Errorf(`neither side of this ~ holds the large index, so it is ambiguous: to round a number state it outside "for large", or else write =`))
		}
	}
}

// landauAdvice says how to write the order symbols other than O, or is empty for any other word.
func landauAdvice(word string) string {
	switch word {
	case "o":
		return "; for a = b*(1 + o(1)) write a ~ b, and for a = b + o(c) write limit((a - b)/c, n) = 0"
	case "Theta", "Θ":
		return "; for a = Theta(b) write a = O(b) and b = O(a)"
	case "Omega", "Ω":
		return "; for a lower bound a = Omega(b) write b = O(a)"
	}
	return ""
}
