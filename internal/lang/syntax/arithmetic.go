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
		operands = append(operands, Operand{Inverse: p.next().is("-"), Expr: p.product()})
	}
	return &Sum{p.since(start), operands}
}

func (p *parser) atSign() bool { return p.peek().is("+") || p.peek().is("-") }

func (p *parser) product() Expr {
	start := p.start()
	operands := []Operand{{Expr: p.signed(p.power)}}
	for divisor := 0; ; { // divisor is where the operand after the last * or / began
		abort.If(p.ctx.Err())
		switch {
		case p.peek().is("*") || p.peek().is("/"):
			inverse := p.next().is("/")
			divisor = p.start()
			operands = append(operands, Operand{Inverse: inverse, Expr: p.signed(p.power)})
		case !p.atFactor() && len(operands) == 1:
			return operands[0].Expr
		case !p.atFactor():
			return &Product{p.since(start), operands}
		case operands[len(operands)-1].Inverse:
			p.ambiguousQuotient(start, divisor)
		default:
			operands = append(operands, Operand{Expr: p.juxtaposed(operands[len(operands)-1].Expr)})
		}
	}
}

// atFactor reports whether the next token would begin a factor without a "*".
func (p *parser) atFactor() bool {
	switch t := p.peek(); t.kind {
	case numberToken, pieceToken:
		return true
	case wordToken:
		return !reserved[t.text] && t.text != p.stop && !p.atUpTo()
	case symbolToken:
		return t.opens() && !p.atModulus() || t.text[0] == '\\' || rootIndex(t) != 0
	}
	return false
}

func ambiguous(at Span, one, other string) {
	fail(at.Errorf("%s is ambiguous: write %s or %s", brief(at.Text()), one, other))
}

// ambiguousQuotient refuses 1/2x.
func (p *parser) ambiguousQuotient(start, divisor int) {
	quotient, factors := p.since(start), p.start()
	for p.atFactor() {
		p.power()
	}
	ambiguous(p.since(start),
		"("+brief(quotient.Text())+")*"+brief(p.since(factors).Text()),
		brief(Span{p.source, start, divisor}.Text())+"("+brief(p.since(divisor).Text())+")")
}

// juxtaposed reads a factor that follows left without a "*", unless the two may mean something else.
func (p *parser) juxtaposed(left Expr) Expr {
	before, t := p.last, p.peek()
	switch {
	case t.parted:
		fail(p.span(t).Errorf("an operator or a comma is missing at this break in the formula"))
	case t.kind == numberToken && before.kind == numberToken:
		fail(p.span(t).Errorf("two numbers in a row: put an operator between them, or write one number without spaces"))
	case t.kind == numberToken:
		fail(p.span(t).Errorf("an operator is missing before %s: write *%[1]s for a factor or ^%[1]s for a power", brief(t.text)))
	}
	right := p.power()
	both, factor := p.since(left.Where().Start), p.since(t.start)
	switch left := left.(type) {
	case *Number:
		if q, ok := right.(*Product); ok && t.is(`\frac`) && isNumber(q.Operands[0].Expr) && isNumber(q.Operands[1].Expr) {
			ambiguous(both, Format(left)+" + "+Format(q), Format(left)+"*"+Format(q))
		}
	case *Power:
		base := nameIn(left.Base)
		if d := nameIn(right); d != nil && d.Kind == Bound && !t.spaced && !before.closes() && (base == nil || base.Kind != Bound) {
			ambiguous(both, Format(left)+"*"+brief(factor.Text()), formatAt(left.Base, atomLevel)+"^("+Format(left.Exponent)+"*"+brief(factor.Text())+")")
		}
		_, sum := right.(*Sum)
		bare := base != nil && isApplicable(base) && !strings.HasSuffix(left.Base.Where().Text(), ")")
		if bare && t.is("(") && !t.spaced && !sum && right.Where().Start > t.start { // C^2(2x)
			ambiguous(both, base.Name+brief(factor.Text())+"^"+formatAt(left.Exponent, atomLevel), Format(left)+"*"+brief(factor.Text()))
		}
	case *Name:
		if d := nameIn(right); isApplicable(left.Decl) && t.is("(") && d != nil && d.Kind == Variable {
			ambiguous(both, left.Decl.Name+brief(factor.Text()), left.Decl.Name+"*"+brief(factor.Text()))
		}
	}
	return right
}

func isNumber(e Expr) bool {
	_, ok := e.(*Number)
	return ok
}

// nameIn returns the declaration of e, or nil if it is no plain name.
func nameIn(e Expr) *Decl {
	if name, ok := e.(*Name); ok {
		return name.Decl
	}
	return nil
}

// isApplicable reports whether d certainly names a function of some variables.
func isApplicable(d *Decl) bool { return d.Kind == Series || d.Params != nil }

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
	p.descend()
	defer p.ascend()
	exponentStart := p.start()
	exponent := p.signed(p.exponent)
	if p.last.kind == numberToken && p.last.text == "1" && p.peek().is("/") && p.after().kind == numberToken {
		whole := brief(p.since(start).Text())
		head := brief(Span{p.source, start, exponentStart}.Text())
		p.next()
		divisor := brief(p.next().text)
		ambiguous(p.since(start), head+"("+brief(p.since(exponentStart).Text())+")", "("+whole+")/"+divisor)
	}
	if d := nameIn(base); p.isUnknown(d) && isNumber(exponent) && p.atPlainVariables() {
		p.ownVariables(d, start) // A^2(x) is A(x)^2
	}
	return &Power{p.since(start), base, exponent}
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

// postfix reads an operand with its arguments, indices and factorial signs.
func (p *parser) postfix() Expr {
	start, depth := p.start(), p.depth
	named := p.peek().kind == wordToken || p.peek().kind == pieceToken
	e := p.primary()
	literal, _ := e.(*List)
	indexed := named || literal != nil && len(literal.Items) > 1 // brackets around one item may only group
	for {
		switch t := p.peek(); {
		case t.is("!"):
			p.next()
			if p.peek().is("!") {
				fail(p.since(start).Errorf("a double factorial is not known; write (n!)! for the factorial of a factorial"))
			}
			e, named = &Builtin{p.since(start), "factorial", []Expr{e}}, false
		case indexed && t.is("[") && !t.spaced && !p.formula && mayBeList(e):
			at := p.group()
			e = &Index{Span: p.since(start), Base: e, At: at}
		case named && t.is("(") && !t.spaced && !p.atModulus() && mayTakeArguments(e) && !p.isUnknown(nameIn(e)):
			e = p.application(start, e)
		default:
			p.depth = depth
			return e
		}
		p.descend()
	}
}

// scalar holds the builtins whose values are neither lists nor functions to apply.
var scalar = map[string]bool{"sqrt": true, "abs": true, "pi": true, "binomial": true, "factorial": true}

// mayBeList tells an index from the square brackets that group in print.
func mayBeList(e Expr) bool {
	switch e := e.(type) {
	case *Name:
		return e.Decl.Kind != Variable && e.Decl.Kind != Letter && e.Decl.Kind != Series
	case *Builtin:
		return !scalar[e.Name]
	case *Apply:
		return mayBeList(e.Callee)
	case *Index, *List:
		return true
	}
	return false
}

// mayTakeArguments tells arguments from a factor in brackets.
func mayTakeArguments(e Expr) bool {
	switch e := e.(type) {
	case *Name:
		return e.Decl.Kind != Variable && e.Decl.Kind != Letter && e.Decl.Kind != Bound
	case *Builtin:
		return !scalar[e.Name]
	case *Index:
		return true
	}
	return false
}

func (p *parser) application(start int, callee Expr) Expr {
	head, open := brief(p.since(start).Text()), p.start()
	args, _ := p.bracketed()
	if _, named := callee.(*Name); !named && len(args) == 1 {
		fail(p.since(start).Errorf("%s is ambiguous: write %s*%s for a product, or name %[2]s with let to apply it",
			brief(p.since(start).Text()), head, brief(p.since(open).Text())))
	}
	if len(args) == 0 {
		fail(p.since(open).Errorf("%s needs arguments in these brackets", head))
	}
	return &Apply{p.since(start), callee, args}
}

func integer(at Span, n int64) *Number { return &Number{Span: at, Value: big.NewRat(n, 1)} }

func quotient(at Span, a, b Expr) Expr {
	return &Product{at, []Operand{{Expr: a}, {Inverse: true, Expr: b}}}
}
