package syntax

import "strings"

// pairBrackets fills in closer and loop, so that the parser can look past a
// bracket, and read a comprehension's names before its body, at no cost.
func pairBrackets(source *Source, tokens []token) error {
	var open []int
	at := func(t token) Span { return Span{source, t.start, t.end} }
	for i, t := range tokens {
		switch {
		case t.opens():
			open = append(open, i)
		case t.closes():
			if len(open) == 0 {
				return at(t).Errorf("this %s closes no bracket", t.text)
			}
			opener := &tokens[open[len(open)-1]]
			if !strings.Contains("() [] {}", opener.text+t.text) {
				return at(t).Errorf("this %s does not match the %s at %s", t.text, opener.text, at(*opener).Position())
			}
			opener.closer, open = i, open[:len(open)-1]
		case t.is("for") && len(open) > 0:
			if opener := &tokens[open[len(open)-1]]; opener.loop == 0 && endsOperand(tokens[i-1]) {
				opener.loop = i
			}
		}
	}
	if len(open) > 0 {
		t := tokens[open[len(open)-1]]
		return at(t).Errorf("this %s is never closed", t.text)
	}
	return nil
}

func endsOperand(t token) bool {
	if t.kind == symbolToken {
		return t.closes() || t.is("!")
	}
	return t.kind != wordToken || !reserved[t.text]
}

// bracketed reads a bracket pair that holds a comprehension, or any number of
// statements between commas.
func (p *parser) bracketed() (items []Expr, comprehension bool) {
	opener := p.next()
	if opener.loop != 0 {
		return []Expr{p.comprehension(opener)}, true
	}
	stop := p.stop
	p.stop = ""
	for !p.peek().closes() {
		items = append(items, p.statement())
		if !p.accept(",") {
			break
		}
	}
	p.stop = stop
	p.expect(p.tokens[opener.closer].text)
	return items, false
}

func (p *parser) comprehension(opener token) Expr {
	body, stop := p.pos, p.stop
	p.pos, p.stop = opener.loop+1, ""
	loop := p.loop()
	p.expect(p.tokens[opener.closer].text)
	p.pos = body
	c := &Comprehension{Body: p.statement(), Loop: loop}
	if p.pos != opener.loop || len(p.pending) > 0 {
		p.unexpected(`"for"`)
	}
	p.unbind(len(loop.Binders))
	p.pos, p.stop = opener.closer, stop
	p.next()
	c.Span = p.since(opener.start)
	return c
}

// group reads a bracket pair around exactly one statement.
func (p *parser) group() Expr {
	start := p.peek().start
	items, comprehension := p.bracketed()
	switch at := p.since(start); {
	case comprehension:
		fail(at.Errorf("a comprehension goes in square brackets"))
	case len(items) == 0:
		fail(at.Errorf("these brackets are empty"))
	case len(items) > 1:
		fail(at.Errorf("these brackets hold %d items; a list goes in square brackets, and a decimal has a point", len(items)))
	}
	return items[0]
}

// list reads [a, b], {a, b} or a comprehension.
func (p *parser) list() Expr {
	opener := p.peek()
	if p.formula {
		return p.group()
	}
	items, comprehension := p.bracketed()
	if !comprehension {
		return &List{p.since(opener.start), items, opener.is("{")}
	}
	if opener.is("{") {
		fail(p.since(opener.start).Errorf("a comprehension goes in square brackets"))
	}
	return items[0]
}

// loop reads binders and a condition, and leaves the names bound.
func (p *parser) loop() Loop {
	var loop Loop
	for more := true; more; more = p.accept(",") || p.accept("for") {
		if p.peek().is("all") && p.after().kind == wordToken && !p.after().is("in") {
			p.next()
		}
		names := []*Decl{p.newName(Bound)}
		for p.accept(",") {
			names = append(names, p.newName(Bound))
		}
		var b Binder
		switch {
		case p.accept("in"):
			b.Over = p.interval()
		case p.accept(">="):
			b.From = p.sum()
			if p.acceptUpTo() {
				b.UpTo = p.sum()
			}
		default:
			p.unexpected(`"in" or ">="`)
		}
		for _, b.Name = range names {
			p.bind(b.Name)
			loop.Binders = append(loop.Binders, b)
		}
	}
	if p.accept("where") {
		loop.Filter = p.statement()
	}
	return loop
}
