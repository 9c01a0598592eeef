package syntax

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// A Config tells the parser what lies outside the text.
type Config struct {
	Builtins map[string]bool                          // whether each takes arguments: false for pi
	ReadFile func(name string) ([]byte, error)        // for Load and include
	Letters  func(groupSpec string) ([]string, error) // checks a group and names its generators
}

// reserved holds the words that can never be names. Other keywords, such as
// "from" and "starting", are keywords only in their places.
var reserved = map[string]bool{
	"for": true, "in": true, "where": true, "implies": true, "or": true, "and": true, "not": true, "mod": true,
}

// A parser reads tokens by recursive descent, one method for each level of precedence.
type parser struct {
	ctx context.Context
	*scope
	source   *Source
	tokens   []token
	pos      int
	pending  []token // the rest of a token that was split, last piece first
	last     token   // the token read last
	holdsMod bool    // one of the tokens is "mod"

	depth, maxDepth int
	formula         bool   // brackets around one item group
	valuesOnly      bool   // an equation is being read, so "mod" takes a remainder
	stop            string // a word that ends the expression at hand
	bars            int    // how many absolute values are open in these brackets
	indices         int    // how many argument lists are open that want indices

	openRuns  []*Product // the runs of factors that end with the last token read, innermost first
	openEnd   int        // where the last operand of a \sum or [x^n] ended
	extracted int        // where the last [x^n] in these brackets began

	draft        *draft
	defining     *Decl             // the function whose let is being read
	unused       map[*Decl]bool    // the functions of this file that may still get cases
	dependencies map[*Decl][]*Decl // what parametersOf has found
}

// stackDepth is the nesting that fits in a goroutine's stack, however far the limit is raised.
const stackDepth = 50_000

func newParser(ctx context.Context, source *Source, builtins map[string]bool) *parser {
	return &parser{
		ctx: ctx, source: source, scope: newScope(builtins, source), maxDepth: limit.Nesting.Of(ctx),
		unused: map[*Decl]bool{}, dependencies: map[*Decl][]*Decl{},
	}
}

// fail unwinds the descent to the entry point, which returns err.
func fail(err error) { abort.If(err) }

// read makes the tokens of a span the parser's input.
func (p *parser) read(start, end int) {
	tokens, err := tokenize(p.ctx, Span{p.source, start, end})
	abort.If(err)
	p.tokens, p.pos, p.last = tokens, 0, token{}
	p.holdsMod = slices.ContainsFunc(tokens, func(t token) bool { return t.is("mod") })
}

func (p *parser) peek() token {
	if n := len(p.pending); n > 0 {
		return p.pending[n-1]
	}
	return p.tokens[p.pos]
}

// ahead returns the token n places after the next one.
func (p *parser) ahead(n int) token {
	if n < len(p.pending) {
		return p.pending[len(p.pending)-1-n]
	}
	return p.tokens[min(p.pos+n-len(p.pending), len(p.tokens)-1)]
}

func (p *parser) after() token { return p.ahead(1) }

func (p *parser) next() token {
	p.last, p.openRuns = p.peek(), nil
	if n := len(p.pending); n > 0 {
		p.pending = p.pending[:n-1]
	} else if p.last.kind != endToken {
		p.pos++
	}
	return p.last
}

func (p *parser) accept(text string) bool {
	found := p.peek().is(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(strconv.Quote(text))
	}
}

// atClosingMark reports whether only the punctuation of a sentence is left.
func (p *parser) atClosingMark() bool {
	t := p.peek()
	return t.kind == endToken || isClosingMark(t) && p.after().kind == endToken
}

// isClosingMark reports whether t may end a sentence, or a command of Maple.
func isClosingMark(t token) bool { return t.isAny(".", ",", ";", ":") }

func (p *parser) finish() {
	if !p.atClosingMark() {
		p.unexpected("an operator or the end")
	}
}

func (p *parser) span(t token) Span { return Span{p.source, t.start, t.end} }

// since returns the span from start to the end of the last token read.
func (p *parser) since(start int) Span {
	end := p.last.end
	if p.last.kind == stringToken {
		l := newLexer(Span{p.source, end, len(p.source.Text)})
		_, quote := l.peek()
		end += quote
	}
	return Span{p.source, start, max(start, end)}
}

// start returns where the next token begins, with its quotation mark if it has one.
func (p *parser) start() int {
	t := p.peek()
	if t.kind == stringToken {
		return strings.LastIndexFunc(p.source.Text[:t.start], func(r rune) bool { return isQuote(fold(r)) })
	}
	return t.start
}

func (p *parser) unexpected(want string) {
	t := p.peek()
	found := strconv.Quote(brief(p.span(t).Text()))
	switch {
	case t.kind == endToken:
		found = "the end"
	case t.start == t.end:
		found = "a superscript or subscript"
	case p.atCommaInNumber():
		found += "; write numbers with a decimal point and without thousands separators"
	case t.is("mod"):
		found += `; write a = b mod m for a congruence, and (a mod m) for a remainder`
	case t.is("_"):
		found += "; a subscript is part of a name, or the argument of a function or sequence"
	case t.is("where"):
		found += `; definitions after "where" close a claim or a formula`
	}
	fail(p.span(t).Errorf("expected %s, found %s", want, found))
}

func (p *parser) atCommaInNumber() bool {
	return p.peek().is(",") && p.last.kind == numberToken && p.after().kind == numberToken && !p.after().spaced
}

// descend counts one level of nesting, which ascend gives back.
func (p *parser) descend() {
	abort.If(p.ctx.Err())
	if p.depth++; p.depth > p.maxDepth {
		fail(p.span(p.peek()).Errorf("%w", limit.Nesting.Exceeded(p.ctx, "the nesting of this expression")))
	}
	if p.depth > stackDepth {
		fail(p.span(p.peek()).Errorf("%w", limit.Undecided("nesting is over the fixed limit of %d levels", stackDepth)))
	}
}

func (p *parser) ascend() { p.depth-- }

// statement reads the loosest level: an equivalence, or implications, which group to the right.
func (p *parser) statement() Expr {
	p.descend()
	defer p.ascend()
	start := p.start()
	premise := p.disjunction()
	if n := p.iffLength(); n > 0 {
		for range n {
			p.next()
		}
		operands := []Expr{premise, p.disjunction()}
		p.refuseArrow(p.peek().is("implies") || p.iffLength() > 0)
		return &Logic{Span: p.since(start), Operator: "iff", Operands: operands}
	}
	if !p.accept("implies") {
		return premise
	}
	first := p.peek()
	conclusion := p.statement()
	if l, ok := conclusion.(*Logic); ok && l.Operator == "iff" {
		p.refuseArrow(l.Start == first.start)
	}
	return &Logic{Span: p.since(start), Operator: "implies", Operands: []Expr{premise, conclusion}}
}

func (p *parser) disjunction() Expr {
	return p.joined("or", func() Expr { return p.joined("and", p.negation) })
}

// iffLength returns the number of tokens of the "iff" or "if and only if" that comes next, or 0.
func (p *parser) iffLength() int {
	switch t := p.peek(); {
	case t.is("iff") && !p.spells():
		return 1
	case t.is("if") && p.after().is("and") && p.ahead(2).is("only") && p.ahead(3).is("if"):
		return 4
	}
	return 0
}

func (p *parser) refuseArrow(found bool) {
	if found {
		fail(p.span(p.last).Errorf(`"iff" beside "implies" or another "iff" is ambiguous: use brackets`))
	}
}

func (p *parser) joined(operator string, operand func() Expr) Expr {
	start := p.start()
	first := operand()
	if !p.peek().is(operator) {
		return first
	}
	operands := []Expr{first}
	for p.accept(operator) {
		operands = append(operands, operand())
	}
	return p.joining(start, operator, operands)
}

func (p *parser) negation() Expr {
	start := p.start()
	switch {
	case p.accept("not"):
		p.descend()
		defer p.ascend()
		operands := []Expr{p.negation()}
		return &Logic{Span: p.since(start), Operator: "not", Operands: operands}
	case p.peek().is("for"), p.peek().is("For") && !p.spells():
		return p.quantified()
	}
	statement := p.comparison()
	if !p.acceptUpTo() {
		return statement
	}
	bound := p.sum()
	return &UpTo{p.since(start), statement, bound}
}

func (p *parser) atUpTo() bool { return p.peek().is("up") && p.after().is("to") }

func (p *parser) acceptUpTo() bool { return p.atUpTo() && p.accept("up") && p.accept("to") }
