package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// maxName is the longest name in bytes. It keeps the splitting of words linear.
const maxName = 100

// A scope holds the names in force.
type scope struct {
	builtins map[string]bool
	declared map[string]*Decl
	letters  map[string][]*Decl // the generators that groups leave unnamed, which yield to any declaration
	shadowed []binding          // what each bound name hides, innermost last
	forms    map[rune]rune      // the letters that stand in for each other, such as ϕ and φ
	longest  int                // no name, declared or built in, has more bytes
	inferred bool               // the names come from their use, as in a formula
	euler    string             // the letter, if any, that is exp(1) even without an exponent
}

type binding struct {
	name   string
	hidden *Decl
}

func newScope(builtins map[string]bool, source *Source) *scope {
	s := &scope{
		builtins: builtins, declared: map[string]*Decl{}, letters: map[string][]*Decl{},
		forms: otherForms(source.Text), longest: len(gauss),
	}
	for name := range builtins {
		s.longest = max(s.longest, len(name))
	}
	return s
}

func (s *scope) lookup(name string) *Decl {
	if d := s.declared[name]; d != nil || utf8.RuneCountInString(name) == len(name) {
		return d
	}
	return s.declared[strings.Map(func(r rune) rune {
		if other, ok := s.forms[r]; ok {
			return other
		}
		return r
	}, name)]
}

func (s *scope) declare(d *Decl, at Span) {
	s.demandNew(d.Name, at)
	s.declared[d.Name], s.longest = d, max(s.longest, len(d.Name))
}

func (s *scope) demandNew(name string, at Span) {
	if old := s.declared[name]; old != nil {
		fail(at.Errorf("%s is already declared, at %s", name, old.Position()))
	}
}

func (s *scope) offer(letter *Decl) {
	if !slices.Contains(s.letters[letter.Name], letter) {
		s.letters[letter.Name] = append(s.letters[letter.Name], letter)
	}
}

func (s *scope) bind(d *Decl) {
	s.shadowed = append(s.shadowed, binding{d.Name, s.declared[d.Name]})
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

// isVariable reports whether d is a variable, or a parameter that has the name of one.
func (s *scope) isVariable(d *Decl) bool {
	return d != nil && (d.Kind == Variable || d.Kind == Bound && !d.integer && slices.ContainsFunc(s.shadowed, func(b binding) bool {
		return b.name == d.Name && b.hidden != nil && b.hidden.Kind == Variable
	}))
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

// isFunction reports whether d has no value without arguments.
func isFunction(d *Decl) bool { return d != nil && (d.Kind == Function || d.Kind == Sequence) }
