package syntax

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A lexer reads one span. All spellings meet here, so the parser knows only one.
type lexer struct {
	source   *Source
	pos, end int
	tokens   []token
	spaced   bool
	layout   layout   // what has been passed since the last token
	braces   []string // for each open brace, what its partner stands for: "}", ")" or nothing
}

func newLexer(s Span) *lexer { return &lexer{source: s.Source, pos: s.Start, end: s.End} }

func (l *lexer) rest() string { return l.source.Text[l.pos:l.end] }

func (l *lexer) since(start int) Span { return Span{l.source, start, l.pos} }

// peek returns the next character and its width, which is 0 at the end.
func (l *lexer) peek() (rune, int) {
	r, width := utf8.DecodeRuneInString(l.rest())
	return fold(r), width
}

func (l *lexer) take(prefix string) bool {
	found := strings.HasPrefix(l.rest(), prefix)
	if found {
		l.pos += len(prefix)
	}
	return found
}

// takeWhile returns the next characters that satisfy ok, folded.
func (l *lexer) takeWhile(ok func(rune) bool) string {
	start := l.pos
	for r, width := l.peek(); width > 0 && ok(r); r, width = l.peek() {
		l.pos += width
	}
	return strings.Map(fold, l.since(start).Text())
}

func (l *lexer) skipLine() { l.takeWhile(func(r rune) bool { return r != '\n' }) }

// skipBlank passes white space and comments.
func (l *lexer) skipBlank() {
	for {
		switch r, width := l.peek(); {
		case r == '#':
			l.skipLine()
		case unicode.IsSpace(r):
			l.pos += width
			l.spaced = true
		case isInvisible(r):
			l.pos += width
		default:
			return
		}
	}
}

// skipItem passes a comment, a string or one character, and returns its first character.
func (l *lexer) skipItem() rune {
	r, width := l.peek()
	switch {
	case r == '#':
		l.skipLine()
	case isQuote(r):
		l.quoted()
	case l.take(`\\`), l.take(`\#`): // which begins no comment
	default:
		l.pos += width
	}
	return r
}

func isQuote(r rune) bool { return r == '"' || r == '“' || r == '”' || r == '„' }

// quoted reads the string at the lexer's place. One that is not closed ends
// before the next line that is not indented.
func (l *lexer) quoted() (text *Text, closed bool) {
	opener, width := l.peek()
	l.pos += width
	start := l.pos
	var value []byte
	for l.pos < l.end {
		at := l.pos
		switch r, width := l.peek(); {
		case l.take(`\"`):
			value = append(value, '"')
		case isQuote(r) && (r == '"') == (opener == '"'):
			l.pos += width
			return &Text{Span{l.source, start, at}, string(value)}, true
		case r == '\n':
			for l.take("\n") {
				if l.take("#") {
					l.skipLine()
				}
			}
			if l.takeWhile(isIndent) == "" {
				l.pos = at
				return nil, false
			}
			for len(value) > 0 && value[len(value)-1] == ' ' {
				value = value[:len(value)-1]
			}
			value = append(value, ' ')
		default:
			l.pos += width
			value = append(value, l.since(at).Text()...)
		}
	}
	return nil, false
}

func isIndent(r rune) bool { return r != '\n' && unicode.IsSpace(r) }

func (l *lexer) closedString() (*Text, error) {
	start := l.pos
	text, closed := l.quoted()
	if !closed {
		return nil, l.since(start).Errorf("this quotation mark is never closed")
	}
	return text, nil
}

func (l *lexer) emit(kind tokenKind, text string, start int) *token {
	l.tokens = append(l.tokens, token{kind: kind, text: text, start: start, end: l.pos, spaced: l.spaced, layout: l.layout})
	l.spaced, l.layout = false, 0
	return &l.tokens[len(l.tokens)-1]
}

// emitStandard emits the tokens of a standard spelling.
func (l *lexer) emitStandard(spelling string, start int) {
	for text := range strings.FieldsSeq(spelling) {
		switch first := rune(text[0]); {
		case isDigit(first):
			l.emit(numberToken, text, start)
		case 'a' <= first && first <= 'z':
			l.emit(wordToken, text, start).whole = true
		default:
			l.emit(symbolToken, text, start)
		}
	}
}

// tokenize returns the tokens of a span, with brackets paired and an end token last.
func tokenize(ctx context.Context, s Span) ([]token, error) {
	l := newLexer(s)
	last := s.Start
	for l.skipBlank(); l.pos < l.end; l.skipBlank() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := l.scan(); err != nil {
			return nil, err
		}
		last = l.pos
	}
	l.pos = last
	l.emit(endToken, "", last)
	if err := pairBrackets(s.Source, l.tokens); err != nil {
		return nil, err
	}
	return l.tokens, checkLayout(s.Source, l.tokens)
}

// scan reads one item, which makes any number of tokens.
func (l *lexer) scan() error {
	start := l.pos
	r, width := l.peek()
	switch {
	case superscripts.holds(r):
		l.script(superscripts)
		return nil
	case subscripts.holds(r):
		l.script(subscripts)
		return nil
	case isDigit(r) || l.atFraction():
		return l.number()
	case isLetter(r):
		return l.word()
	case isQuote(r):
		text, err := l.closedString()
		if err == nil {
			t := l.emit(stringToken, text.Value, text.Start)
			t.end = text.End
		}
		return err
	case l.takeDots():
		return l.since(start).Errorf("the terms that an ellipsis stands for cannot be guessed; write them out, or write a range as 1..5")
	case r == '\\':
		return l.command()
	case l.takeLayout(), l.takeRaisedPrimes():
		return nil
	case l.take(rootOfVariable):
		l.emit(wordToken, rootOfVariable, start).whole = true
		return nil
	case l.take(`{\rm e}^`), l.take(`{\mathrm e}^`): // as Maple typesets it
		l.emitStandard("e ^", start)
		return nil
	case l.take("{"):
		l.braces = append(l.braces, "}")
		l.emit(symbolToken, "{", start)
		return nil
	case len(l.braces) > 0 && l.take("}"):
		last := len(l.braces) - 1
		l.emitStandard(l.braces[last], start)
		l.braces = l.braces[:last]
		return nil
	}
	spelling := string(r)
	for n := 2; n <= min(3, l.end-l.pos); n++ {
		if longer := l.rest()[:n]; symbols[longer] != "" {
			spelling, width = longer, n
		}
	}
	l.pos += width
	if symbols[spelling] == "" {
		return unknownSpelling(l.since(start), "character", spelling)
	}
	l.emitStandard(symbols[spelling], start)
	return nil
}

func unknownSpelling(at Span, kind, spelling string) error {
	hint := hints[spelling]
	if hint != "" {
		hint = "; " + hint
	}
	if kind == "character" {
		return at.Errorf("unexpected character %q%s", spelling, hint)
	}
	return at.Errorf("unknown %s %s%s", kind, brief(spelling), hint)
}

func (l *lexer) atFraction() bool {
	rest := l.rest()
	return len(rest) > 1 && rest[0] == '.' && isDigit(rune(rest[1]))
}

func (l *lexer) takeDots() bool {
	return l.take("...") || l.take("…") || l.take("⋯") || l.take(`\ldots`) || l.take(`\dots`) || l.take(`\cdots`)
}

func (l *lexer) number() error {
	start := l.pos
	text := l.takeWhile(isDigit)
	if n := len(l.tokens); n > 1 && len(text) == 3 && text[0] == '0' && !l.spaced && l.tokens[n-1].is(",") && l.tokens[n-2].kind == numberToken {
		return Span{l.source, l.tokens[n-2].start, l.pos}.Errorf("write numbers without thousands separators")
	}
	decimal := l.atFraction()
	if decimal {
		l.pos++
		text += "." + l.takeWhile(isDigit)
	}
	leading := l.takeDots() || decimal && (l.take("_{+}") || l.take("_+") || l.take("₊"))
	t := l.emit(numberToken, text, start)
	t.leading = leading
	if ahead := *l; ahead.take("e") || ahead.take("E") {
		signed := ahead.take("-") || ahead.take("+")
		next, _ := ahead.peek()
		// 2E-1 is more likely twice a series E, less one.
		t.scientific = isDigit(next) && (!signed || l.rest()[0] == 'e' || decimal || text == "1")
	}
	return nil
}
