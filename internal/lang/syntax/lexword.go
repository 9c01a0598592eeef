package syntax

import (
	"strings"
	"unicode"
)

// A spelling collects the standard form of a word, and where its parts end in the source.
type spelling struct {
	text []byte
	ends []int
}

func (s *spelling) add(text string, end int) {
	s.text = append(s.text, text...)
	for range len(text) {
		s.ends = append(s.ends, end)
	}
}

func isAlphanumeric(r rune) bool { return isLetter(r) || isDigit(r) }

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// word reads a run of letters with their digits, subscripts and accents.
func (l *lexer) word() error { return l.finishWord(l.pos, "", true) }

// finishWord emits a word that begins with head. Further letters belong to it only if run is set.
func (l *lexer) finishWord(start int, head string, run bool) error {
	var s spelling
	s.add(head, l.pos)
	for sealed := !run; ; { // no digit may extend a sealed name: f_{1}2 is not f12
		r, width := l.peek()
		switch {
		case isLetter(r) && run, isDigit(r) && !sealed:
			l.pos += width
			s.add(string(r), l.pos)
			sealed = false
		case isSubscript(r):
			l.pos += width
			s.add(string(r-'₀'+'0'), l.pos)
			sealed = true
		case combiningAccents[r] != "":
			l.pos += width
			s.add(combiningAccents[r], l.pos)
		case r == '_' && l.subscript(&s):
			sealed = true
		case r == '_' && l.underscore(&s):
			sealed = false
			if next, _ := l.peek(); !run && isLetter(next) {
				run = true
			}
		case r == '_' && isTranscendental(string(s.text)):
			return notAlgebraic(l.since(start), string(s.text))
		default:
			t := l.emit(wordToken, string(s.text), start)
			if t.text != l.since(start).Text() {
				t.ends = s.ends
			}
			return nil
		}
	}
}

// subscript reads _{12} as 12 and _{n} as _n.
func (l *lexer) subscript(s *spelling) bool {
	ahead := *l
	if !ahead.take("_") {
		return false
	}
	text, ok := ahead.braced(isAlphanumeric)
	if !ok {
		return false
	}
	l.pos = ahead.pos
	if !isDigit(rune(text[0])) {
		text = "_" + text
	}
	s.add(text, l.pos)
	return true
}

// underscore passes the _ of f_0, and keeps that of long_name.
func (l *lexer) underscore(s *spelling) bool {
	ahead := *l
	_, width := ahead.peek()
	ahead.pos += width
	next, _ := ahead.peek()
	if !isAlphanumeric(next) {
		return false
	}
	l.pos = ahead.pos
	if isLetter(next) {
		s.add("_", l.pos)
	}
	return true
}

// braced reads {text}, where text is not empty and all of it satisfies ok.
// Otherwise the lexer stays where it is.
func (l *lexer) braced(ok func(rune) bool) (string, bool) {
	ahead := *l
	ahead.takeWhile(unicode.IsSpace)
	if !ahead.take("{") {
		return "", false
	}
	ahead.takeWhile(unicode.IsSpace)
	text := ahead.takeWhile(ok)
	ahead.takeWhile(unicode.IsSpace)
	if text == "" || !ahead.take("}") {
		return "", false
	}
	l.pos = ahead.pos
	return text, true
}

func isLatin(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }

// commandName reads a backslash and the letters, or the one character, after it.
func (l *lexer) commandName() string {
	start := l.pos
	_, width := l.peek()
	l.pos += width
	if l.takeWhile(isLatin) == "" {
		_, width = l.peek()
		l.pos += width
	}
	return l.since(start).Text()
}

// command reads a LaTeX command.
func (l *lexer) command() error {
	start := l.pos
	if name, ok := l.commandLetter(maxAccents); ok {
		return l.finishWord(start, name, false)
	}
	l.pos = start
	command := l.commandName()
	if standard := symbols[command]; standard != "" {
		l.emitStandard(standard, start)
		return nil
	}
	switch strings.TrimSpace(command[1:]) {
	case "", ",", ";", ":":
		l.spaced = true
	case `\`, "quad", "qquad":
		l.spaced, l.parted = true, true
	case "!", "[", "]", "(", ")", "displaystyle", "textstyle", "nonumber", "notag", "limits", "rm", "it":
	case "label", "tag", "end", "begin":
		argument := func(r rune) bool { return r != '{' && r != '}' }
		if name, _ := l.braced(argument); name == "array" && command == `\begin` {
			l.braced(argument)
		}
	case "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "Bigl", "biggl", "Biggl", "bigr", "Bigr", "biggr", "Biggr":
		l.delimiter()
	case "text", "textrm", "textit", "mbox", "mathrm", "mathit", "mathbf", "operatorname":
		l.openBrace("")
	case "pmod":
		l.emitStandard("mod", start)
		if l.openBrace(")") {
			l.spaced = true
			l.emit(symbolToken, "(", start)
		}
	default:
		if isTranscendental(command[1:]) {
			return notAlgebraic(l.since(start), command)
		}
		return unknownSpelling(l.since(start), "LaTeX command", command)
	}
	return nil
}

// openBrace passes a brace, if there is one, whose partner will stand for closer.
func (l *lexer) openBrace(closer string) bool {
	l.takeWhile(unicode.IsSpace)
	found := l.take("{")
	if found {
		l.braces = append(l.braces, closer)
	}
	return found
}

// delimiter passes what follows \left or \Big and is no bracket of the formula.
func (l *lexer) delimiter() {
	if l.openBrace("") || l.take(".") {
		return
	}
	if ahead := *l; ahead.take(`\{`) { // the brace beside a system of equations
		ahead.takeWhile(unicode.IsSpace)
		if strings.HasPrefix(ahead.rest(), `\begin`) {
			l.pos = ahead.pos
		}
	}
}

// maxAccents bounds how deep commands such as \hat{\mathfrak{q}} nest.
const maxAccents = 3

// commandLetter reads a command that spells a name, or the plain letter inside one.
func (l *lexer) commandLetter(depth int) (string, bool) {
	if r, width := l.peek(); r != '\\' {
		l.pos += width
		return string(r), isLetter(r)
	}
	command := l.commandName()
	if letter, ok := greekLetter(command[1:]); ok && letter != 'π' {
		return string(letter), true
	}
	dress := dresser(command)
	if dress == nil || depth == 0 {
		return "", false
	}
	l.takeWhile(unicode.IsSpace)
	braced := l.take("{")
	name, ok := l.commandLetter(depth - 1)
	return dress(name), ok && (!braced || l.take("}"))
}

// dresser returns what an accent or a typeface does to a name, or nil for any other command.
func dresser(command string) func(name string) string {
	if suffix := accents[command]; suffix != "" {
		return func(name string) string { return name + suffix }
	}
	for _, a := range alphabets {
		if a.command == command {
			return func(name string) string {
				if len(name) != 1 || !isLatin(rune(name[0])) {
					return name
				}
				return string(a.form(rune(name[0])))
			}
		}
	}
	return nil
}
