package syntax

import (
	"strings"
	"unicode"
)

// A spelling collects the standard form of a word, and where its parts end in the source.
type spelling struct {
	text       []byte
	ends       []int
	subscripts []subscript
}

// A subscript is a stretch of a word. It is part of a name, as in f_0, unless a
// function stands before it: then it is the argument.
type subscript struct {
	from, to int
	braced   bool
}

// lower marks what was added since from as a subscript.
func (s *spelling) lower(from int, braced bool) {
	s.subscripts = append(s.subscripts, subscript{from, len(s.text), braced})
}

func (s *spelling) add(text string, end int) {
	s.text = append(s.text, text...)
	for range len(text) {
		s.ends = append(s.ends, end)
	}
}

func isAlphanumeric(r rune) bool { return isLetter(r) || isDigit(r) }

// word reads a run of letters with their digits, subscripts and accents.
func (l *lexer) word() error { return l.finishWord(l.pos, "", true) }

// finishWord emits a word that begins with head. Further letters belong to it only if run is set.
func (l *lexer) finishWord(start int, head string, run bool) error {
	var s spelling
	s.add(head, l.pos)
	for sealed := !run; ; { // no digit may extend a sealed name: f_{1}2 is not f12
		r, width := l.peek()
		switch from := len(s.text); {
		case isLetter(r) && run, isDigit(r) && !sealed:
			l.pos += width
			s.add(string(r), l.pos)
			sealed = false
		case subscripts.holdsDigit(r) && l.lowDigits(&s):
			s.lower(from, true)
			sealed = true
		case combiningAccents[r] != "":
			l.pos += width
			s.add(combiningAccents[r], l.pos)
		case r == '_' && l.subscript(&s):
			s.lower(from, true)
			sealed = true
		case r == '_' && l.underscore(&s):
			s.lower(from, false)
			run, sealed = run || s.text[from] == '_', false
		case r == '_' && strings.HasPrefix(strings.ReplaceAll(l.rest()[:min(8, l.end-l.pos)], " ", ""), "_]:="): // Mathematica's f[x_] :=
			l.pos += width
		default:
			t := l.emit(wordToken, string(s.text), start)
			t.subscripts = s.subscripts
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

// lowDigits reads ₁₂ as 12, unless the subscript goes on as in ₂ₙ.
func (l *lexer) lowDigits(s *spelling) bool {
	ahead := *l
	digits := ahead.takeWhile(subscripts.holdsDigit)
	if next, _ := ahead.peek(); subscripts.holds(next) {
		return false
	}
	l.pos = ahead.pos
	s.add(strings.Map(subscripts.plainForm, digits), l.pos)
	return true
}

// underscore reads the _0 of f_0 as 0, and the _n of long_name as it stands.
func (l *lexer) underscore(s *spelling) bool {
	ahead := *l
	_, width := ahead.peek()
	ahead.pos += width
	switch next, width := ahead.peek(); {
	case isDigit(next):
		digits := ahead.takeWhile(isDigit)
		s.add(digits, ahead.pos)
	case isLetter(next):
		ahead.pos += width
		s.add("_"+string(next), ahead.pos)
	default:
		return false
	}
	l.pos = ahead.pos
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
	switch name := command[1:]; {
	case isFunctionCommand(name):
		l.emitStandard(name, start)
	case name == "not":
		return l.negated(start)
	case name == "pmod":
		if l.openBrace(")") {
			l.emitStandard("(", start)
		}
		l.emitStandard("mod", start)
		l.spaced = true
	default:
		return l.layoutCommand(start, command)
	}
	return nil
}

// negated reads the relation after \not.
func (l *lexer) negated(start int) error {
	l.takeWhile(unicode.IsSpace)
	var relation string
	if r, width := l.peek(); r == '\\' {
		relation = l.commandName()
	} else {
		relation, l.pos = string(r), l.pos+width
	}
	opposite := map[string]string{"=": "!=", "in": "not in", "|": "∤", "∣": "∤"}[symbols[relation]]
	if opposite == "" {
		return l.since(start).Errorf(`\not stands before =, \equiv, \in or \mid`)
	}
	l.emitStandard(opposite, start)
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
