package syntax

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// ParseExpr parses an expression or statement that has no declarations: its
// one-letter names, which digits may follow, are variables.
func ParseExpr(ctx context.Context, text string, cfg Config) (_ Expr, err error) {
	defer abort.Catch(&err)
	p := argumentParser(ctx, "expression", text, cfg.Builtins)
	p.read(0, len(p.source.Text))
	for i, t := range p.tokens {
		if t.kind != wordToken || reserved[t.text] || t.is("up") || t.is("to") || p.known(t.text, true) {
			continue
		}
		for _, name := range p.likelyVariables(t.text, p.tokens[i+1].opens()) {
			if p.lookup(name) == nil {
				d := newDecl(Variable, name, p.span(t))
				p.source.Variables = append(p.source.Variables, name)
				p.declare(d, d.Span)
			}
		}
	}
	e := p.statement()
	p.finish()
	return e, nil
}

// argumentParser returns a parser for text from the command line.
func argumentParser(ctx context.Context, name, text string, builtins map[string]bool) *parser {
	source, err := Decode(name, []byte(text))
	abort.If(err)
	p := newParser(ctx, source, builtins)
	p.inferred = true
	return p
}

// likelyVariables returns the variables that a word introduces: none if it looks
// like a misspelt function or a longer name, for phi is not p*h*i.
func (p *parser) likelyVariables(word string, called bool) []string {
	factors := word
	if called {
		factors = p.withoutFunction(word)
	}
	names := atoms(factors)
	usual := !slices.ContainsFunc(names, func(name string) bool { return !strings.Contains("xyzt", name[:1]) })
	if len(names) == 1 || usual || !called && !isTranscendental(word) && (len(names) == 2 || len(names) == 3 && slices.IsSorted(names)) {
		return names
	}
	return nil
}

// withoutFunction strips the builtin from the end of a word such as xsqrt.
func (p *parser) withoutFunction(word string) string {
	for i := max(0, len(word)-maxName); i < len(word); i++ {
		if _, takesArguments, ok := p.builtin(word[i:]); ok && takesArguments {
			return word[:i]
		}
	}
	return word
}

// atoms cuts a word into letters, each with its accent, digits and subscript.
func atoms(word string) []string {
	var names []string
	for word != "" {
		_, width := utf8.DecodeRuneInString(word)
		rest := word[width:]
		for _, accent := range []string{"hat", "tilde", "bar"} {
			rest = strings.TrimPrefix(rest, accent)
		}
		if subscript, ok := strings.CutPrefix(rest, "_"); ok {
			_, width = utf8.DecodeRuneInString(subscript)
			rest = subscript[width:]
		}
		rest = strings.TrimLeft(rest, "0123456789")
		names, word = append(names, word[:len(word)-len(rest)]), rest
	}
	return names
}
