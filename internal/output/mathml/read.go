package mathml

import (
	"fmt"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A reader takes LaTeX from the front of rest. The first fault ends the reading.
type reader struct {
	rest string
	err  error
}

func (r *reader) fail(format string, args ...any) node {
	if r.rest = ""; r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
	return node{}
}

// peek returns the next command or character, and nothing at the end.
func (r *reader) peek() string {
	r.rest = strings.TrimLeft(r.rest, " ")
	_, size := utf8.DecodeRuneInString(r.rest)
	if strings.HasPrefix(r.rest, `\`) && len(r.rest) > 1 {
		after := strings.TrimLeftFunc(r.rest[1:], func(c rune) bool { return c < utf8.RuneSelf && unicode.IsLetter(c) })
		size = max(2, len(r.rest)-len(after))
	}
	return r.rest[:size]
}

func (r *reader) next() string {
	token := r.peek()
	r.rest = r.rest[len(token):]
	return token
}

// row reads up to the token end, and takes that too.
func (r *reader) row(end string) []node {
	var nodes []node
	for r.peek() != end && r.peek() != "" {
		if r.peek() == `\atop` {
			r.next()
			return []node{stacked(join(nodes), join(r.row(end)))}
		}
		n := r.scripts(r.atom())
		if n.role == adding && (len(nodes) == 0 || nodes[len(nodes)-1].role != operand) {
			n.xml, n.role = strings.Replace(n.xml, "infix", "prefix", 1), leading
		}
		nodes = append(nodes, n)
	}
	if r.next() != end {
		r.fail("%s is missing", end)
	}
	return nodes
}

func (r *reader) atom() node {
	if next := r.peek(); next == "" || next[0] < '0' || next[0] > '9' {
		return r.argument()
	}
	after := strings.TrimLeft(r.rest, "0123456789.")
	digits := r.rest[:len(r.rest)-len(after)]
	r.rest = after
	return number(digits)
}

// argument reads one token with what belongs to it, or a group.
func (r *reader) argument() node {
	token := r.next()
	first, _ := utf8.DecodeRuneInString(token)
	if s, ok := symbols[token]; ok {
		return s.node()
	}
	if letter, ok := syntax.GreekLetter(token); ok && first == '\\' {
		return identifier(string(letter), unicode.IsUpper(letter))
	}
	if form := syntax.Typeface(token); form != nil {
		return identifier(strings.Map(form, r.argument().text), true)
	}
	switch token {
	case "{":
		return join(r.row("}"))
	case `\left`:
		opener, inner, closer := r.bracket(), r.row(`\right`), r.bracket()
		return fenced(opener, inner, closer)
	case `\frac`:
		return fraction(r.argument(), r.argument())
	case `\binom`:
		return fenced("(", []node{stacked(r.argument(), r.argument())}, ")")
	case `\sqrt`:
		return root(r.argument())
	case `\pmod`:
		modulus := fenced("(", []node{words("mod\u00a0"), r.argument()}, ")")
		n := join([]node{symbols[`\quad`].node(), modulus})
		n.role, n.pieces = relating, nil
		return n
	case `\mathrm`:
		return identifier(r.argument().text, true)
	case `\text`:
		return words(strings.ReplaceAll(r.literal(), " ", "\u00a0"))
	case `\mathtt`:
		return typewritten(r.literal())
	case `\widehat`, `\widetilde`, `\overline`:
		base := r.argument()
		return node{xml: `<mover accent="true">` + base.xml + `<mo stretchy="false">` + accents[token] + "</mo></mover>", width: base.width}
	case ":":
		if r.next() != "=" {
			return r.fail("a colon stands alone")
		}
		return symbol{"≔", relating}.node()
	}
	switch {
	case functions[token]:
		return identifier(token[1:], true)
	case '0' <= first && first <= '9':
		return number(token)
	case unicode.IsLetter(first) || first >= utf8.RuneSelf && token != "":
		return identifier(token, false)
	}
	return r.fail("%q has no MathML", token)
}

func (r *reader) bracket() string {
	token := r.next()
	if brackets[token] == "" {
		r.fail("%q is no bracket", token)
	}
	return brackets[token]
}

// literal reads a group as the text that it spells.
func (r *reader) literal() string {
	var text strings.Builder
	if r.next() != "{" {
		r.fail("{ is missing")
	}
	for depth := 1; ; {
		if strings.HasPrefix(r.rest, " ") {
			text.WriteByte(' ')
		}
		switch token := r.next(); {
		case token == "":
			r.fail("} is missing")
			return ""
		case token == "{":
			depth++
		case token == "}":
			if depth--; depth == 0 {
				return text.String()
			}
		case escaped[token] != "":
			text.WriteString(escaped[token])
			r.peek() // drops the space that ends a command
		default:
			text.WriteString(token)
		}
	}
}

// scripts reads the primes, the subscript and the superscript of base.
func (r *reader) scripts(base node) node {
	var below, above []node
	for {
		switch r.peek() {
		case "_":
			r.next()
			below = append(below, r.argument())
		case "^":
			r.next()
			above = append(above, r.argument())
		case "'":
			r.next()
			base = join([]node{base, element("mtext", "", "′")}) // the glyph is raised already
		default:
			return scripted(base, below, above)
		}
	}
}

func element(tag, attributes, text string) node {
	return node{xml: "<" + tag + attributes + ">" + html.EscapeString(text) + "</" + tag + ">", text: text, width: utf8.RuneCountInString(text)}
}
