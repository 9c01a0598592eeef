package syntax

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// maxName is the longest name in bytes. It keeps the splitting of words linear.
const maxName = 100

// cubeRoot is a spelling of the power 1/3, and so never reaches the evaluator.
const cubeRoot = "cbrt"

// A scope holds the names in force.
type scope struct {
	builtins map[string]bool
	declared map[string]*Decl
	shadowed []binding // what each bound name hides, innermost last
	longest  int       // no name, declared or built in, has more bytes
	inferred bool      // the names come from their use, as in a formula
}

type binding struct {
	name   string
	hidden *Decl
}

func newScope(builtins map[string]bool) *scope {
	s := &scope{builtins: builtins, declared: map[string]*Decl{}, longest: len("cuberoot")}
	for name := range builtins {
		s.longest = max(s.longest, len(name))
	}
	return s
}

func (s *scope) lookup(name string) *Decl { return s.declared[name] }

func (s *scope) declare(d *Decl, at Span) {
	if old := s.lookup(d.Name); old != nil {
		fail(at.Errorf("%s is already declared, at %s", d.Name, old.Position()))
	}
	s.declared[d.Name], s.longest = d, max(s.longest, len(d.Name))
}

func (s *scope) bind(d *Decl) {
	s.shadowed = append(s.shadowed, binding{d.Name, s.lookup(d.Name)})
	s.declared[d.Name], s.longest = d, max(s.longest, len(d.Name))
}

// unbind ends the scope of the last n bound names.
func (s *scope) unbind(n int) {
	kept := len(s.shadowed) - n
	for _, b := range slices.Backward(s.shadowed[kept:]) {
		if s.declared[b.name] = b.hidden; b.hidden == nil {
			delete(s.declared, b.name)
		}
	}
	s.shadowed = s.shadowed[:kept]
}

// builtin finds a builtin, also under a capitalised name such as Mathematica's Sqrt.
func (s *scope) builtin(word string) (name string, takesArguments, ok bool) {
	if takesArguments, ok = s.builtins[word]; ok {
		return word, takesArguments, true
	}
	name = strings.ToLower(word)
	if name == cubeRoot || name == "cuberoot" {
		return cubeRoot, true, true
	}
	takesArguments, ok = s.builtins[name]
	// PI may be P times I, and pI is nobody's spelling.
	return name, takesArguments, ok && len(name) > 1 && (name[1:] == word[1:] || len(name) > 3 && word == strings.ToUpper(name))
}

// known reports whether word is one name. A function is one only if it is called.
func (s *scope) known(word string, called bool) bool {
	if s.lookup(word) != nil {
		return true
	}
	_, takesArguments, ok := s.builtin(word)
	return ok && (called || !takesArguments)
}

// newName reads a name that is being introduced.
func (p *parser) newName(kind DeclKind) *Decl {
	if p.peek().kind != wordToken {
		p.unexpected("a name")
	}
	t := p.next()
	return newDecl(kind, t.text, p.span(t))
}

func newDecl(kind DeclKind, name string, at Span) *Decl {
	if reserved[name] {
		fail(at.Errorf("%q is a keyword and cannot be a name", name))
	}
	if len(name) > maxName {
		fail(at.Errorf("a name can have at most %d bytes", maxName))
	}
	return &Decl{Span: at, Kind: kind, Name: name}
}

// split puts back a word that is no name as the names that it consists of.
func (p *parser) split(t token) {
	word, called := t.text, p.peek().opens()
	if isTranscendental(word) && (len(word) > 3 || called || p.peek().is("^")) {
		p.undeclared(t)
	}
	// cuts[i] holds the ends of up to two names at i after which the rest splits too.
	cuts := make([][2]int, len(word))
	for i := len(word) - 1; i >= 0; i-- {
		abort.If(p.ctx.Err())
		for j := i + 1; j <= min(len(word), i+p.longest) && utf8.RuneStart(word[i]); j++ {
			if (j == len(word) || cuts[j][0] != 0) && p.known(word[i:j], called && j == len(word)) {
				cuts[i] = [2]int{j, cuts[i][0]}
			}
		}
	}
	if cuts[0][0] == 0 {
		p.undeclared(t)
	}
	var pieces []token
	for i := 0; i < len(word); i = cuts[i][0] {
		if cuts[i][1] != 0 {
			ambiguous(p.span(t), reading(word, cuts, -1), reading(word, cuts, i))
		}
		j := cuts[i][0]
		pieces = append(pieces, token{kind: pieceToken, text: word[i:j], start: t.offset(i), end: t.offset(j)})
	}
	slices.Reverse(pieces)
	p.pending = append(p.pending, pieces...)
}

// offset returns the place in the source after the first n bytes of a word.
func (t token) offset(n int) int {
	switch {
	case n == len(t.text):
		return t.end
	case n == 0 || t.ends == nil:
		return min(t.start+n, t.end)
	}
	return t.ends[n-1]
}

// reading spells out the split of a word that takes the second choice at fork.
func reading(word string, cuts [][2]int, fork int) string {
	var names []string
	for i := 0; i < len(word); {
		j := cuts[i][0]
		if i == fork {
			j = cuts[i][1]
		}
		names, i = append(names, word[i:j]), j
	}
	return brief(strings.Join(names, "*"))
}

// undeclared explains why a word has no meaning.
func (p *parser) undeclared(t token) {
	at, word := p.span(t), t.text
	if name, _, ok := p.builtin(word); ok {
		fail(at.Errorf("%s is a function: write %[1]s(...)", name))
	}
	if function := transcendentalIn(word, p.peek().opens()); function != "" {
		fail(notAlgebraic(at, function))
	}
	stem := strings.TrimRight(word, "0123456789")
	hint := suggestion(word, slices.AppendSeq(slices.Collect(maps.Keys(p.declared)), maps.Keys(p.builtins)))
	switch {
	case stem != word && p.lookup(stem) != nil:
		hint = "; for a power write " + stem + "^" + brief(word[len(stem):])
	case slices.Contains(statementWords, word):
		hint = "; an indented line continues the statement above it"
	case hint == "" && utf8.RuneCountInString(stem) == 1 && !p.inferred:
		hint = `; a variable needs "var ` + brief(word) + `" first`
	}
	fail(at.Errorf("%s is not declared%s", brief(word), hint))
}

// transcendentalIn returns the function that word is or, if it is called, ends in, as in xexp(x).
func transcendentalIn(word string, called bool) string {
	if isTranscendental(word) {
		return brief(word)
	}
	for _, function := range transcendental {
		if called && len(word) == len(function)+1 && strings.HasSuffix(word, function) {
			return function
		}
	}
	return ""
}
