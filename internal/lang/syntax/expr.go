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
	p.euler = p.eulerLetter()
	indices := p.indexNames(false)
	for i, t := range p.tokens[:len(p.tokens)-1] {
		next := p.tokens[i+1]
		_, _, builtin := p.builtin(t.text)
		if t.kind != wordToken || isSeparator(t) || t.text == rootOfVariable || p.isBuiltin(t.text, next) || builtin && len(t.text) > 1 {
			continue
		}
		for _, name := range p.likelyVariables(t.text, next) {
			if !indices[name] && !p.known(name, token{}) {
				p.declareVariable(name, p.span(t))
			}
		}
	}
	e := p.statement()
	p.finish()
	p.checkConstants(e)
	return e, nil
}

func (p *parser) declareVariable(name string, at Span) *Decl {
	d := newDecl(Variable, name, at)
	p.source.Variables = append(p.source.Variables, name)
	p.declare(d, at)
	return d
}

// eulerLetter returns "e" or "E" if that letter is the base of exp here: it has an exponent
// that holds a name, or it is e beside exp or log.
func (p *parser) eulerLetter() string {
	for i, t := range p.tokens[:len(p.tokens)-1] {
		if t.kind != wordToken || !p.builtins["exp"] {
			continue
		}
		if name, _, _ := p.builtin(p.functionIn(t.text, p.tokens[i+1])); name == "exp" || name == "log" {
			return "e"
		}
		letter := t.text[len(t.text)-1:]
		if letter != "e" && letter != "E" || len(t.text) > 3 || !p.tokens[i+1].is("^") {
			continue
		}
		exponent := i + 2
		if p.tokens[exponent].is("-") {
			exponent++
		}
		if slices.ContainsFunc(p.tokens[exponent:max(exponent, p.tokens[exponent].closer)+1], func(t token) bool { return t.kind == wordToken }) {
			return letter
		}
	}
	return ""
}

// constants holds the letters that print also uses for a number, with its spelling here.
var constants = map[string]string{
	"i": "I", "ⅈ": "I", "ı": "I", "e": "exp(1)", "E": "exp(1)", "ⅇ": "exp(1)", "φ": "(1 + sqrt(5))/2", "ϕ": "(1 + sqrt(5))/2", "ω": "roots(x^3 - 1)[2]",
}

// checkConstants refuses a statement in which a variable is more likely something else: a constant
// that is its only variable, i without j or k, n beside ~, a term such as F_10,
// or the x2 that x^2 becomes when it is copied.
func (p *parser) checkConstants(e Expr) {
	c, statement := e.(*Compare)
	if !statement {
		return
	}
	variables := p.variablesIn(e)
	uses := func(names ...string) bool {
		return slices.ContainsFunc(variables, func(v *Decl) bool { return slices.Contains(names, v.Name) })
	}
	for _, v := range variables {
		stem := strings.TrimRight(v.Name, "0123456789")
		switch constant := constants[v.Name]; {
		case len(variables) == 1 && v.Name == sequenceIndex && slices.Contains(c.Operators, "~"):
			fail(v.Errorf("%s has no value%s", v.Name, p.indexAdvice(v.Name)))
		case constant != "" && (len(variables) == 1 || constant == "I" && !uses("j", "k")):
			fail(v.Errorf("%s is ambiguous: write %s for the number, or x for a variable", v.Name, constant))
		case stem != v.Name && len(variables) == 1 && !strings.Contains(p.source.Text, v.Name) && slices.ContainsFunc(c.Sides, func(side Expr) bool { return nameIn(side) == v }):
			fail(v.Errorf("%s would be a variable here, not a term of a sequence: write a function such as fibonacci(%s), or define the sequence in a claims file", v.Text(), v.Name[len(stem):]))
		case stem != v.Name && !uses(stem+"0", stem+"1") && (uses(stem) || len(variables) == 1) && strings.Contains(p.source.Text, v.Name):
			fail(v.Errorf("%s is ambiguous: write %s^%s for a power, or %[2]s_%[3]s for a variable", v.Name, stem, v.Name[len(stem):]))
		}
	}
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
func (p *parser) likelyVariables(word string, next token) []string {
	called, names := next.opens(), atoms(p.withoutFunction(word, next))
	usual := !slices.ContainsFunc(names, func(name string) bool { return !strings.Contains("xyztI", name[:1]) })
	if len(names) == 1 || usual || !called && !isFamiliar(word) && (len(names) == 2 || len(names) == 3 && slices.IsSorted(names)) {
		return names
	}
	return nil
}

// functionIn returns the builtin that a word such as xsqrt ends in, if the token next to it calls that.
func (p *parser) functionIn(word string, next token) string {
	for i := max(0, len(word)-p.longest); i < len(word) && (next.opens() || next.is("_")); i++ {
		if _, takesArguments, _ := p.builtin(word[i:]); takesArguments && p.isBuiltin(word[i:], next) {
			return word[i:]
		}
	}
	return ""
}

func (p *parser) withoutFunction(word string, next token) string {
	return strings.TrimSuffix(word, p.functionIn(word, next))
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
