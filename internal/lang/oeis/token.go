package oeis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A token is a word, a number, a sign, or a pair of brackets with what they hold.
type token struct {
	text   string // of brackets, the opening one
	inner  []token
	spaced bool // a space stands before it
}

func (t token) isGroup() bool { return t.text != "" && isOpener(t.text[0]) }
func (t token) isNumber() bool {
	return t.text != "" && isDigit(t.text[0]) && !strings.Contains(t.text, "F")
}
func (t token) isWord() bool {
	return t.text != "" && (isLetter(t.text[0]) || isDigit(t.text[0]) && !t.isNumber())
}

var lexeme = compile(`^(?:\dF\d\b|\d+(?:\.\d+(?:\.\.\.+)?)?|[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*|\.\.+|[<>]=|.)`)

// maxDepth bounds the nesting of brackets, and so the recursion on them.
const maxDepth = 100

// tokensOf aborts if the brackets do not match.
func tokensOf(text string) []token {
	stack := []token{{}}
	for spaced := false; text != ""; {
		t := token{text: text[:1], spaced: spaced}
		if c := text[0]; c != ' ' && !isOpener(c) && !isCloser(c) {
			t.text = lexeme().FindString(text)
		}
		text, spaced = text[len(t.text):], t.text == " "
		top := len(stack) - 1
		switch {
		case spaced:
		case t.isGroup() && top == maxDepth:
			abort.If(errors.New("its brackets nest too deeply"))
		case t.isGroup():
			stack = append(stack, t)
		case !isCloser(t.text[0]):
			stack[top].inner = append(stack[top].inner, t)
		case top == 0 || !strings.Contains("() [] {}", stack[top].text+t.text):
			abort.If(errors.New("its brackets do not match"))
		default:
			stack[top-1].inner, stack = append(stack[top-1].inner, stack[top]), stack[:top]
		}
	}
	if len(stack) > 1 {
		abort.If(errors.New("its brackets do not match"))
	}
	return stack[0].inner
}

// splitAt cuts tokens at each of a sign.
func splitAt(tokens []token, sign string) (parts [][]token) {
	for {
		i := indexOf(tokens, sign)
		if i < 0 {
			return append(parts, tokens)
		}
		parts, tokens = append(parts, tokens[:i]), tokens[i+1:]
	}
}

func indexOf(tokens []token, signs ...string) int {
	return slices.IndexFunc(tokens, func(t token) bool { return slices.Contains(signs, t.text) })
}

// tokenAt returns an empty token past the end.
func tokenAt(tokens []token, i int) token {
	if i < len(tokens) {
		return tokens[i]
	}
	return token{}
}

// refuse gives up on a reading.
func refuse(format string, args ...any) { abort.If(fmt.Errorf(format, args...)) }
