package syntax

import "slices"

var partners = map[string]string{"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉", `\lvert`: `\rvert`}

// pairBrackets fills in closer and loop, so that the parser can look past a
// bracket, and read a comprehension's names before its body, at no cost.
func pairBrackets(source *Source, tokens []token) error {
	var open []int
	at := func(t token) Span { return Span{source, t.start, t.end} }
	for i, t := range tokens {
		switch {
		case t.encloses():
			open = append(open, i)
		case t.closes():
			if len(open) == 0 {
				return at(t).Errorf("this %s closes no bracket", t.text)
			}
			opener := &tokens[open[len(open)-1]]
			if partners[opener.text] != t.text {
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
		return t.closes() || t.isAny("!", "'", "|")
	}
	return t.kind != wordToken || !reserved[t.text]
}

// enter begins the inside of a pair of brackets, and returns the function that ends it.
func (p *parser) enter() (leave func()) {
	stop, bars, extracted, valuesOnly := p.stop, p.bars, p.extracted, p.valuesOnly
	p.stop, p.bars, p.valuesOnly = "", 0, false
	return func() { p.stop, p.bars, p.extracted, p.valuesOnly = stop, bars, extracted, valuesOnly }
}

// bracketed reads a bracket pair that holds any number of statements between commas. If the
// brackets are part of their one item instead, as of a comprehension or {n \choose k}, own is set.
func (p *parser) bracketed() (items []Expr, own bool) {
	opener := p.next()
	defer p.enter()()
	if opener.loop != 0 {
		return []Expr{p.comprehension(opener)}, true
	}
	for !p.peek().closes() {
		items = append(items, p.statement())
		if !p.accept(",") {
			break
		}
	}
	sign := p.peek()
	if own = len(items) == 1 && !p.last.is(",") && (p.accept(`\choose`) || p.accept(`\over`)); own {
		items = append(items, p.sum())
	}
	p.expect(p.tokens[opener.closer].text)
	if !own {
		return items, false
	}
	p.refuseOldFloors(items...)
	at := p.since(opener.start)
	if sign.is(`\over`) {
		return []Expr{quotient(at, items[0], items[1])}, true
	}
	return []Expr{&Builtin{at, "binomial", items}}, true
}

func (p *parser) comprehension(opener token) Expr {
	body := p.pos
	p.pos = opener.loop + 1
	loop := p.loop(false)
	loop.refuseHidings(true)
	p.expect(p.tokens[opener.closer].text)
	p.pos = body
	c := &Comprehension{Body: p.statement(), Loop: loop}
	if p.pos != opener.loop || len(p.pending) > 0 {
		p.unexpected(`"for"`)
	}
	p.unbind(len(loop.Binders))
	p.pos = opener.closer
	p.next()
	c.Span = p.since(opener.start)
	return c
}

// group reads a bracket pair around exactly one statement.
func (p *parser) group() Expr {
	opener := p.peek()
	items, _ := p.bracketed()
	switch at := p.since(opener.start); {
	case opener.loop != 0:
		fail(at.Errorf("a comprehension goes in square brackets"))
	case len(items) == 0:
		fail(at.Errorf("these brackets are empty"))
	case len(items) > 1:
		fail(at.Errorf("these brackets hold %d items; a list goes in square brackets, and a decimal has a point", len(items)))
	}
	return items[0]
}

// enclosed reads a floor, a ceiling or an absolute value between its signs.
func (p *parser) enclosed() Expr {
	opener := p.peek()
	var inside Expr
	if p.accept("|") {
		p.descend()
		p.bars++
		inside = p.sum()
		p.bars--
		p.ascend()
		p.expect("|")
	} else {
		inside = p.group()
	}
	p.refuseOldFloors(inside)
	name := map[string]string{"⌊": "floor", "⌈": "ceil", "|": "abs", `\lvert`: "abs"}[opener.text]
	return &Builtin{p.since(opener.start), name, []Expr{inside}}
}

// list reads [a, b], {a, b}, [a..b], a comprehension, or [x^n] with its operand.
func (p *parser) list() Expr {
	before, opener, first := p.last, p.peek(), p.after()
	items, own := p.bracketed()
	at, set := p.since(opener.start), opener.is("{")
	ranges := slices.ContainsFunc(items, isRange)
	switch {
	case opener.loop != 0 && set:
		fail(at.Errorf("a comprehension goes in square brackets"))
	case ranges && (set && len(items) == 1 || slices.ContainsFunc(items, isNumber)):
		fail(at.Errorf("a range in these brackets is ambiguous: a..b is a list already; write [[a..b], [c]] for a list of lists"))
	case own, ranges && len(items) == 1 && items[0].Where().Start == first.start:
		return items[0]
	case len(items) == 1 && !set:
		if e := p.coefficient(before, opener, items[0]); e != nil {
			return e
		}
	}
	argument := before.isAny("(", "[", ",") && p.peek().is(",")
	if len(items) == 1 && !argument && p.wantsNumber(before) {
		p.refuseOldFloor(at, items[0], false)
	}
	if p.formula && len(items) == 1 && !argument {
		return items[0]
	}
	p.refuseOldFloorItems(items)
	return &List{at, items, set}
}

func isRange(e Expr) bool {
	_, ok := e.(*Range)
	return ok
}
