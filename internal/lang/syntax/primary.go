package syntax

import (
	"math/big"
	"strings"
	"unicode/utf8"
)

func (p *parser) primary() Expr {
	before, t := p.last, p.peek()
	switch {
	case t.kind == numberToken:
		return p.number()
	case t.kind == stringToken && !p.formula:
		return &Text{p.span(p.next()), t.text}
	case t.kind == pieceToken, t.kind == wordToken && (!reserved[t.text] || p.builtins[t.text] && p.after().is("(")):
		return p.name()
	case t.is("("):
		return p.group()
	case t.opens():
		return p.list()
	case t.encloses(), t.is("|"):
		return p.enclosed()
	case t.is(`\sum`):
		return p.bigOperator("sum", before, p.next())
	case t.is(`\prod`):
		return p.bigOperator("product", before, p.next())
	case t.is(`\frac`), t.is(`\binom`):
		p.next()
		a, b := p.argument(), p.argument()
		p.refuseOldFloors(a, b)
		if t.is(`\frac`) {
			refuseDerivative(p.since(t.start), a, b)
			return quotient(p.since(t.start), a, b)
		}
		return &Builtin{p.since(t.start), "binomial", []Expr{a, b}}
	case t.is(`\sqrt`):
		p.next()
		var index Expr = integer(p.span(t), 2)
		if p.peek().is("[") {
			index = p.group()
		}
		radicand := p.argument()
		p.refuseOldFloors(radicand)
		return root(p.since(t.start), radicand, index)
	case rootIndex(t) != 0:
		return p.radical()
	}
	p.unexpected("a number, a name or a bracket")
	return nil
}

func (p *parser) number() Expr {
	t := p.next()
	if t.scientific && (p.inferred || p.lookup(p.peek().text) == nil) {
		fail(p.span(t).Errorf("scientific notation is ambiguous here: write 1e5 as 1*10^5, or put * before the name"))
	}
	whole, fraction, _ := strings.Cut(t.text, ".")
	digits, _ := new(big.Int).SetString(whole+fraction, 10)
	value := new(big.Rat).SetInt(digits)
	if fraction != "" {
		value.SetFrac(digits, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil))
	}
	return &Number{p.span(t), value, len(fraction), t.leading}
}

// argument reads the argument of a LaTeX command, which without braces is one character: \frac12.
func (p *parser) argument() Expr {
	p.descend()
	defer p.ascend()
	p.refuseWrapped()
	t := p.peek()
	switch {
	case t.is("{"), t.is("("):
		return p.group()
	case t.kind == numberToken && len(t.text) > 1:
		_, width := utf8.DecodeRuneInString(p.span(t).Text())
		if strings.Contains(t.text, ".") {
			fail(p.span(t).Errorf("put braces around this argument"))
		}
		p.next()
		first := token{kind: numberToken, text: t.text[:1], start: t.start, end: t.start + width}
		t.text, t.start, t.spaced = t.text[1:], first.end, false
		p.pending = append(p.pending, t, first)
	}
	return p.primary()
}

// rootIndex is 2 for √, 3 for ∛, 4 for ∜, and otherwise 0.
func rootIndex(t token) int64 {
	for i, sign := range [...]string{"√", "∛", "∜"} {
		if t.is(sign) {
			return int64(i) + 2
		}
	}
	return 0
}

// radical reads a root sign. It has no bar, so only brackets can show how far it reaches.
func (p *parser) radical() Expr {
	p.descend()
	defer p.ascend()
	sign := p.next()
	index := integer(p.span(sign), rootIndex(sign))
	if opener := p.peek(); opener.opens() {
		radicand := p.group()
		if p.refuseOldFloors(radicand); opener.is("[") {
			p.refuseOldFloor(p.since(opener.start), radicand, false)
		}
		p.refuseExtraction(sign, opener, radicand)
		return root(p.since(sign.start), radicand, index)
	}
	start := p.start()
	radicand := p.postfix()
	if p.peek().is("^") || p.atFactor() && rootIndex(p.peek()) == 0 {
		inner, rest := brief(p.since(start).Text()), p.start()
		if p.accept("^") {
			p.signed(p.exponent)
		} else {
			p.power()
		}
		tail := brief(p.since(rest).Text())
		ambiguous(p.since(sign.start), sign.text+"("+inner+")"+tail, sign.text+"("+inner+tail+")")
	}
	return root(p.since(sign.start), radicand, index)
}

func root(at Span, radicand, index Expr) Expr {
	if n, ok := index.(*Number); ok && !n.Leading && n.Value.Cmp(big.NewRat(2, 1)) == 0 {
		return &Builtin{at, "sqrt", []Expr{radicand}}
	}
	return &Power{at, radicand, quotient(index.Where(), integer(index.Where(), 1), index)}
}
