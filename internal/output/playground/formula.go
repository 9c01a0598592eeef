package playground

import (
	"context"
	"regexp"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/output/report"
)

// A Formula is mathematics as text and, unless it cannot be typeset, as LaTeX.
type Formula struct {
	Text  string `json:"text"`
	LaTeX string `json:"latex,omitempty"`
}

// longestTypeset is the length past which a formula is easier to read, and to copy, as text.
const longestTypeset = 1500

// value typesets a number or a closed form that the engine printed.
func value(ctx context.Context, text string) Formula {
	f := Formula{Text: text}
	if len(text) <= longestTypeset {
		f.LaTeX, _ = report.TypesetValue(ctx, text)
	}
	return f
}

var printedToken = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\^\d+|\^\(-?\d+(?:/\d+)?\)|\.\.\.|e[+-]\d|[a-zA-Z]+|\*[\d-]|(?s:.)`)
})

// printed typesets what the engine printed, symbol for symbol. Parsing it would need its
// declarations: a(n-1) may be a product. Text with words or unknown symbols stays text.
func printed(text string) Formula {
	plain := Formula{Text: text}
	if len(text) > longestTypeset {
		return plain
	}
	var latex strings.Builder
	for _, token := range printedToken().FindAllString(text, -1) {
		switch {
		case token == "...":
			token = `\ldots `
		case token == "*" && !strings.Contains(text, "/"):
			token = `\,`
		case token == ",":
			token = `,\allowbreak `
		case len(token) > 1 && token[0] == '^':
			token = "^{" + strings.Trim(token[1:], "()") + "}"
		case token[0] == '*': // before a digit or a sign, or after a quotient, a space would not do
			token = `\cdot ` + token[1:]
		case len(token) > 1 || !strings.Contains("+-/=()[]'. ", token) && !isAlphanumeric(token[0]):
			return plain
		}
		latex.WriteString(token)
	}
	return Formula{text, latex.String()}
}

func isAlphanumeric(b byte) bool { return '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z' }
