package syntax

import (
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
)

func (p *parser) sum() Expr {
	start := p.start()
	negative := p.accept("-")
	first := p.product()
	if !negative && !p.atSign() {
		return first
	}
	operands := []Operand{{Inverse: negative, Expr: first}}
	for p.atSign() {
		if minus := p.after(); p.peek().is("+") && p.peek().spaced && minus.is("-") && !minus.spaced && p.ahead(2).spaced {
			fail(p.span(p.peek()).Errorf("+- is ambiguous: choose one sign"))
		}
		operands = append(operands, Operand{Inverse: p.next().is("-"), Expr: p.product()})
	}
	return &Sum{p.since(start), operands}
}

func (p *parser) atSign() bool { return p.peek().is("+") || p.peek().is("-") }

func (p *parser) product() Expr {
	start := p.start()
	operands := []Operand{{Expr: p.signed(p.power)}}
	for latest := start; ; { // where the last operand began
		abort.If(p.ctx.Err())
		switch last := operands[len(operands)-1]; {
		case p.peek().is("*") || p.peek().is("/"):
			inverse := p.next().is("/")
			latest = p.start()
			operands = append(operands, Operand{Inverse: inverse, Expr: p.signed(p.power)})
		case p.atFactor() && last.Inverse:
			p.ambiguousQuotient(start, latest)
		case p.atFactor():
			next := p.start()
			operands, latest = append(operands, p.juxtaposed(last.Expr, latest)), next
		case len(operands) == 1:
			return last.Expr
		default:
			run := &Product{p.since(start), operands}
			p.openRuns = append(p.openRuns, run)
			return run
		}
	}
}

// atFactor reports whether the next token would begin a factor without a "*".
func (p *parser) atFactor() bool {
	t := p.peek()
	if t.kind == wordToken && (t.text == p.stop || p.atUpTo() || p.iffLength() > 0) {
		return false
	}
	return startsOperand(t) && !p.atModulus() || p.atOpeningBar()
}

func startsOperand(t token) bool {
	if t.kind == symbolToken {
		return t.encloses() || t.isAny(`\frac`, `\binom`, `\sqrt`, `\sum`, `\prod`) || rootIndex(t) != 0
	}
	return t.kind == numberToken || t.kind == pieceToken || t.kind == wordToken && !reserved[t.text]
}

// signed reads an operand after any number of signs.
func (p *parser) signed(operand func() Expr) Expr {
	if !p.atSign() {
		return operand()
	}
	p.descend()
	defer p.ascend()
	sign := p.next()
	e := p.signed(operand)
	if sign.is("+") {
		return e
	}
	return &Sum{p.since(sign.start), []Operand{{Inverse: true, Expr: e}}}
}

func (p *parser) power() Expr {
	start := p.start()
	base := p.postfix()
	if !p.accept("^") {
		return base
	}
	if d := nameIn(base); d != nil && p.atBracketedExponent(d) {
		fail(p.since(start).Errorf("%s^{(k)} may be a derivative or a rising factorial: write diff(%[1]s, x, k), a product, or %[1]s^k for a power", d.Name))
	}
	if p.atSecondIndex(base) {
		fail(p.since(start).Errorf("%s(k) may have a second index, as a harmonic number of order k does: write that as an argument, or %[1]sk for a power", brief(p.since(start).Text())))
	}
	exponent := p.raised(start)
	if name, ok := base.(*Name); ok && p.isUnknown(name.Decl) && isNumber(exponent) && !p.draft.applied[name] {
		p.acceptOwnVariables(name) // A^2(x) is A(x)^2
	}
	return &Power{p.since(start), base, exponent}
}

// atBracketedExponent reports whether {(k)} comes next. After the name of a series, so do {(k+1)} and {[k]}.
func (p *parser) atBracketedExponent(base *Decl) bool {
	brace, bracket := p.peek(), p.after()
	if !brace.is("{") || bracket.closer != brace.closer-1 {
		return false
	}
	return bracket.is("(") && p.ahead(3).is(")") || bracket.isAny("(", "[") && isApplicable(base)
}

// atSecondIndex reports whether the base has a subscript, and {(k+1)} or (k) comes next.
func (p *parser) atSecondIndex(base Expr) bool {
	call, ok := base.(*Apply)
	if !ok || strings.HasPrefix(strings.TrimSpace(Span{p.source, call.Callee.Where().End, call.End}.Text()), "(") {
		return false
	}
	first, second := p.peek(), p.after()
	return first.is("(") && p.ahead(2).is(")") || first.is("{") && second.is("(") && second.closer == first.closer-1
}

// raised reads the exponent after the ^ of a power that begins at start.
func (p *parser) raised(start int) Expr {
	p.descend()
	defer p.ascend()
	p.refuseWrapped()
	exponentStart, negative := p.start(), p.peek().is("-")
	exponent := p.signed(p.exponent)
	if p.last.is("'") {
		fail(p.span(p.last).Errorf("a prime after an exponent is ambiguous: put brackets around what it belongs to"))
	}
	// In an asymptotic formula n^-3/2 is as likely to lack its brackets as n^1/2 is anywhere.
	if p.last.kind == numberToken && (p.last.text == "1" || negative && p.isLarge()) && p.peek().is("/") && p.after().kind == numberToken {
		whole := brief(p.since(start).Text())
		head := brief(Span{p.source, start, exponentStart}.Text())
		p.next()
		divisor := brief(p.next().text)
		ambiguous(p.since(start), head+"("+brief(p.since(exponentStart).Text())+")", "("+whole+")/"+divisor)
	}
	return exponent
}

// refuseWrapped refuses x^\text{2y}, where the wrapper groups in print, though it is layout elsewhere.
func (p *parser) refuseWrapped() {
	if t := p.peek(); t.layout&wrapped != 0 {
		fail(p.span(t).Errorf("put braces around this argument"))
	}
}

func (p *parser) exponent() Expr {
	if !p.peek().is("{") {
		return p.power()
	}
	e := p.group()
	if p.peek().is("^") {
		fail(p.span(p.peek()).Errorf("a double superscript is ambiguous: write (a^b)^c or a^(b^c)"))
	}
	return e
}

func integer(at Span, n int64) *Number { return &Number{Span: at, Value: big.NewRat(n, 1)} }

func quotient(at Span, a, b Expr) Expr {
	return &Product{at, []Operand{{Expr: a}, {Inverse: true, Expr: b}}}
}
