package syntax

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A layout is the set of LaTeX's marks that stand before a token. They make no
// token themselves, so checkLayout refuses them where they might mean something.
type layout uint8

const (
	column  layout = 1 << iota // &, or the invisible bracket of \left.
	row                        // \\ or \quad
	edge                       // $, \[, \begin and their partners
	wrapped                    // \text{ or the like, around more than one character
)

// environments only set formulas apart. Those marked true could be a matrix or a value by
// cases too, so they must hold a whole statement.
var environments = map[string]bool{
	"equation": false, "displaymath": false, "math": false, "eqnarray": false, "align": false, "aligned": false,
	"flalign": false, "alignat": false, "gather": false, "gathered": false, "multline": false, "split": false, "dmath": false,
	"array": true, "cases": true,
}

var rowGap = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\[-?[\d.]+(?:pt|mm|cm|em|ex)\]`) })

// takeLayout passes $ or &. Between two operands && is the "and" of programs.
func (l *lexer) takeLayout() bool {
	switch start := l.pos; {
	case l.take("$"):
		l.layout |= edge
	case l.take("&&"):
		next := strings.TrimLeftFunc(l.rest(), unicode.IsSpace)
		operand := next != "" && (next[0] == '(' || isAlphanumeric(rune(next[0])))
		if n := len(l.tokens); operand && l.layout == 0 && n > 0 && endsOperand(l.tokens[n-1]) {
			l.emitStandard("and", start)
		} else {
			l.layout |= column
		}
	case l.take("&"):
		l.layout |= column
	default:
		return false
	}
	return true
}

// layoutCommand passes a command that only sets type, and refuses any other.
func (l *lexer) layoutCommand(start int, command string) error {
	switch name := strings.TrimSpace(command[1:]); name {
	case "", ",", ";", ":":
		l.spaced = true
	case `\`, "quad", "qquad":
		if name == `\` {
			l.take(rowGap().FindString(l.rest()))
		}
		l.spaced, l.layout = true, l.layout|row
	case "[", "]", "(", ")":
		l.layout |= edge
	case "!", "displaystyle", "textstyle", "nonumber", "notag", "limits", "nolimits", "rm", "it":
	case "label", "tag":
		if _, ok := l.braced(isNoBrace); !ok {
			return l.since(start).Errorf("%s needs its text in braces", command)
		}
	case "begin", "end":
		return l.environment(start, name == "begin")
	case "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "Bigl", "biggl", "Biggl", "bigr", "Bigr", "biggr", "Biggr":
		return l.delimiter(start, name)
	case "text", "textrm", "textit", "mbox", "mathrm", "mathit", "mathbf", "operatorname":
		ahead := *l
		if inside, _ := ahead.braced(isAlphanumeric); l.openBrace("") && len(inside) != 1 {
			l.layout |= wrapped
		}
	default:
		return unknownSpelling(l.since(start), "LaTeX command", command)
	}
	return nil
}

func isNoBrace(r rune) bool { return r != '{' && r != '}' }

func (l *lexer) environment(start int, begins bool) error {
	name, _ := l.braced(isNoBrace)
	name = strings.TrimSuffix(strings.TrimSpace(name), "*")
	alone, known := environments[name]
	if n := len(l.tokens); !known || begins && alone && n > 0 && !l.tokens[n-1].isAny(":", "printed", "corrected") {
		return l.since(start).Errorf("%s cannot be read here; write a matrix as matrix([[a, b], [c, d]]), and cases as if(condition, a, b)", brief(l.since(start).Text()))
	}
	if begins && (name == "array" || name == "alignat") {
		l.braced(isNoBrace)
	}
	l.layout |= edge
	return nil
}

var delimiters = strings.Fields(`( ) [ ] { } | \{ \} \lbrace \rbrace \lbrack \rbrack \vert \lvert \rvert \lfloor \rfloor \lceil \rceil`)

// delimiter reads the bracket after \left or \Big, as far as it is none of the formula's own.
func (l *lexer) delimiter(start int, command string) error {
	left, right := command == "left" || strings.HasSuffix(command, "l"), command == "right" || strings.HasSuffix(command, "r")
	l.takeWhile(unicode.IsSpace)
	if ahead := *l; ahead.take(`\{`) { // the brace beside a system of equations
		ahead.takeWhile(unicode.IsSpace)
		if strings.HasPrefix(ahead.rest(), `\begin`) {
			l.pos = ahead.pos
			return nil
		}
	}
	switch {
	case l.take("."):
		l.layout |= column
	case left && l.take("|"):
		l.emitStandard(`\lvert`, start)
	case right && l.take("|"):
		l.emitStandard(`\rvert`, start)
	case slices.ContainsFunc(delimiters, func(d string) bool { return strings.HasPrefix(l.rest(), "{"+d+"}") }):
		l.openBrace("")
	case !slices.ContainsFunc(delimiters, func(d string) bool { return strings.HasPrefix(l.rest(), d) }) && (left || right || !strings.HasPrefix(l.rest(), "/")):
		return l.since(start).Errorf(`\%s needs a bracket after it`, command)
	}
	return nil
}

// separators are the tokens, beside the relations, that no operand reaches across.
var separators = strings.Fields(`, ; : . .. ∣ ∤ for all primes where and or not implies iff if mod up to from starting with satisfies printed corrected`)

func isSeparator(t token) bool {
	return t.kind == endToken || t.isAny(separators...) || t.isAny(relations...)
}

// checkLayout refuses layout that stands where it could group or part operands. An edge
// may stand beside a separator only, and a break beside an operator too.
func checkLayout(source *Source, tokens []token) error {
	for i, t := range tokens {
		if t.layout&^wrapped == 0 || i == 0 {
			continue
		}
		before, at := tokens[i-1], Span{source, t.start, t.end}
		switch {
		case isSeparator(before), isSeparator(t), before.opens(), t.closes(), t.is("(") && tokens[i+1].is("mod"):
		case t.layout&edge != 0:
			return at.Errorf("a formula ends or begins before this, in the middle of an expression; use brackets to group, and a comma between statements")
		case before.isAny("+", "-", "*", "/"), t.isAny("*", "/"):
		case !t.isAny("+", "-"):
			return at.Errorf("an operator or a comma is missing at this break in the formula")
		case relationOnLine(tokens, i) && relationBefore(tokens, i):
			return at.Errorf("this sign may continue the formula before the break, or begin another; put a comma before the break, or the sign")
		}
	}
	return nil
}

// relationOnLine reports whether the expression at token i ends in a relation on the same row,
// with no other break before a sign, which is asked the same.
func relationOnLine(tokens []token, i int) bool {
	for i++; !isSeparator(tokens[i]) && !tokens[i].closes() && tokens[i].layout&row == 0; i++ {
		if tokens[i].layout&column != 0 && tokens[i].isAny("+", "-") && endsOperand(tokens[i-1]) {
			return false
		}
		i = max(i, tokens[i].closer)
	}
	return tokens[i].isAny(relations...) && tokens[i].layout&row == 0
}

// relationBefore reports whether the expression at token i follows a relation.
func relationBefore(tokens []token, i int) bool {
	for depth := 0; i >= 0 && depth >= 0; i-- {
		switch t := tokens[i]; {
		case t.closes():
			depth++
		case t.opens():
			depth--
		case depth == 0 && isSeparator(t):
			return t.isAny(relations...)
		}
	}
	return false
}
