package syntax

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gfverify/gfverify/internal/base/abort"
)

var statementWords = []string{
	"title", "section", "note", "include", "var", "let", "series", "sequence", "group", "automaton", "grammar",
	"show", "figure", "claim", "erratum",
}

// A fileParser reads statements. Their heads hold ids and raw text, which are not
// made of tokens, so it reads those character by character.
type fileParser struct {
	*parser
	loader   *Loader
	file     *File
	whole    Span   // the statement at hand
	head     *lexer // how far it has been read
	section  string
	claims   map[string]*Claim
	included map[*parsedFile]bool
}

func (p *fileParser) readStatement(s Span) {
	p.whole, p.head = s, newLexer(s)
	switch word := p.head.takeWhile(isAlphanumeric); word {
	case "title":
		p.file.Title = p.onlyText().Value
	case "section":
		p.section = p.onlyText().Value
	case "note":
		p.file.Notes = append(p.file.Notes, p.onlyText().Value)
	case "include":
		p.include(p.onlyText())
	case "var":
		p.variableList()
	case "let":
		p.let()
	case "series":
		p.series()
	case "sequence":
		p.sequence()
	case "group":
		p.generators(p.raw(Group, "="))
	case "automaton":
		p.raw(Automaton, ":")
	case "grammar":
		p.raw(Grammar, ":")
	case "show":
		p.file.Shows = append(p.file.Shows, &Show{s, p.text().Value, p.body()})
	case "figure":
		p.file.Figures = append(p.file.Figures, &Figure{s, p.id("the kind of figure"), p.text().Value, p.body()})
	case "claim", "erratum":
		p.claim(word == "erratum")
	default:
		hint := suggestion(word, statementWords)
		if hint == "" {
			hint = "; indent a line to continue the one above"
		}
		fail(s.Errorf("expected a statement such as var, let, series or claim, found %q%s", brief(strings.Fields(s.Text() + " .")[0]), hint))
	}
}

// here passes blanks and returns the place that the head has been read to.
func (p *fileParser) here() Span {
	p.head.skipBlank()
	return p.head.since(p.head.pos)
}

func (p *fileParser) atText() bool {
	p.here()
	r, _ := p.head.peek()
	return isQuote(r)
}

func (p *fileParser) text() *Text {
	if !p.atText() {
		fail(p.here().Errorf("expected text in double quotes"))
	}
	text, err := p.head.closedString()
	abort.If(err)
	return text
}

func (p *fileParser) onlyText() *Text {
	text := p.text()
	if at := p.here(); at.Start < p.whole.End {
		fail(at.Errorf("expected the end of the statement; an indented line continues the one above"))
	}
	return text
}

func (p *fileParser) id(what string) string {
	at := p.here()
	id := p.head.takeWhile(func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' || r == '_' || r == '.'
	})
	if id == "" {
		fail(at.Errorf("expected %s, made of letters, digits, -, _ and .", what))
	}
	return id
}

func (p *fileParser) mark(mark string) bool {
	p.here()
	return p.head.take(mark)
}

func (p *fileParser) readRest() { p.read(p.head.pos, p.whole.End) }

// body reads the colon and the expression that end a statement.
func (p *fileParser) body() Expr {
	if !p.mark(":") {
		fail(p.here().Errorf(`expected ":"`))
	}
	p.readRest()
	e := p.statement()
	p.finish()
	return e
}

func (p *fileParser) claim(erratum bool) {
	at := p.here()
	c := &Claim{Span: p.whole, ID: p.id("the claim's id"), Section: p.section}
	if old := p.claims[c.ID]; old != nil {
		fail(at.Errorf("the id %s is already used, at %s", brief(c.ID), old.Position()))
	}
	p.claims[c.ID] = c
	p.file.Claims = append(p.file.Claims, c)
	if p.atText() {
		c.Description = p.text().Value
	}
	p.options(c)
	p.readRest()
	if erratum {
		p.expect("printed")
		p.stop = "corrected"
	}
	c.Statement, c.Locals = p.display()
	p.stop = ""
	if erratum {
		_ = p.accept(",") || p.accept(".") || p.accept(";")
		p.expect("corrected")
		correction, locals := p.display()
		c.Correction, c.Locals = correction, append(c.Locals, locals...)
	}
	p.finish()
}

// options reads a claim's head up to and including the colon.
func (p *fileParser) options(c *Claim) {
	var seen []string
	for !p.mark(":") {
		at := p.here()
		option := p.head.takeWhile(isLetter)
		if slices.Contains(seen, option) {
			fail(at.Errorf("%q is given twice", option))
		}
		seen = append(seen, option)
		switch option {
		case "at":
			c.Place = p.text().Value
		case "why":
			c.Why = p.text().Value
		case "from":
			for more := true; more; more = p.mark(",") {
				c.From = append(c.From, p.id("the id of a claim"))
			}
		default:
			fail(at.Errorf(`expected ":" before the statement, as in claim ID "description": STATEMENT`))
		}
	}
}

// add declares a name of this file.
func (p *fileParser) add(d *Decl) {
	p.declare(d, d.Span)
	d.Span = p.whole
	p.file.Decls = append(p.file.Decls, d)
}

// raw reads a declaration whose body another package parses.
func (p *fileParser) raw(kind DeclKind, mark string) *Decl {
	start := p.here().Start
	p.head.takeWhile(func(r rune) bool { return r != ':' && r != '=' })
	p.read(start, p.head.pos)
	d := p.newName(kind)
	if p.peek().kind != endToken || !p.head.take(mark) {
		fail(p.span(p.peek()).Errorf("expected %q after the name", mark))
	}
	d.Raw = Span{p.source, p.here().Start, p.whole.End}
	if d.Raw.Text() == "" {
		fail(d.Raw.Errorf("the definition of %s is missing", d.Name))
	}
	p.add(d)
	return d
}

// generators checks a group. It declares the generators that the text names, and offers the others.
func (p *fileParser) generators(group *Decl) {
	if p.loader.config.Letters == nil {
		return
	}
	spec, at := group.Raw.Uncommented(), group.Raw
	letters, err := p.loader.config.Letters(spec)
	abort.If(at.Locate(err))
	words := strings.FieldsFunc(spec, func(r rune) bool { return !isAlphanumeric(r) })
	for _, letter := range letters {
		d := newDecl(Letter, letter, at)
		d.Owner = group
		if stem := strings.TrimRight(letter, "0123456789"); len(stem) == 1 && unicode.IsLower(rune(stem[0])) && !slices.Contains(words, letter) {
			p.offer(d)
		} else {
			p.add(d)
		}
	}
}
