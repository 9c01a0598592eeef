package syntax

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// subscriptEnd is the token that closes a subscript which was part of a word.
const subscriptEnd = "_end"

// isOwn reports whether word is one declared name or core builtin. A function is
// one only if the token next to it calls it.
func (s *scope) isOwn(word string, next token) bool {
	return s.lookup(word) != nil || isCore(word) && s.isBuiltin(word, next)
}

func (s *scope) isBuiltin(word string, next token) bool {
	_, takesArguments, ok := s.builtin(word)
	return ok && (!takesArguments || next.opens() || s.isOperator(word, next))
}

// known reports whether word is one name of any kind.
func (s *scope) known(word string, next token) bool {
	return s.lookup(word) != nil || s.letters[word] != nil || s.isBuiltin(word, next) || s.isEuler(word, next)
}

// A splitting holds, for each place in a word, the ends of up to two names there after which the rest splits too.
type splitting [][2]int

// splitting cuts a word into the stretches that isName accepts.
func (p *parser) splitting(word string, isName func(from, to int) bool) splitting {
	cuts := make(splitting, len(word))
	for i := len(word) - 1; i >= 0; i-- {
		abort.If(p.ctx.Err())
		for j := i + 1; j <= min(len(word), i+p.longest) && utf8.RuneStart(word[i]); j++ {
			if (j == len(word) || cuts[j][0] != 0) && isName(i, j) {
				cuts[i] = [2]int{j, cuts[i][0]}
			}
		}
	}
	return cuts
}

func (s splitting) found() bool { return s[0][0] != 0 }

// following returns the token next, if a stretch of t that ends at to is followed by it.
func following(t token, to int, next token) token {
	if to < len(t.text) {
		return token{}
	}
	return next
}

// ownSplitting cuts a word into declared names and core builtins, with no function left without arguments.
func (p *parser) ownSplitting(t, next token) splitting {
	return p.splitting(t.text, func(from, to int) bool {
		name, next := t.text[from:to], following(t, to, next)
		return p.isOwn(name, next) && (!isFunction(p.lookup(name)) || next.opens() || next.is("_"))
	})
}

// spells reports whether the next token is made of declared names, which no later keyword takes from a file.
func (p *parser) spells() bool { return !p.peek().whole && p.ownSplitting(p.peek(), p.after()).found() }

// resolve returns the word just read if it is one name. Otherwise it returns the first of
// the names that it consists of, and puts back the others. What the file declares comes first.
func (p *parser) resolve(t token) token {
	word, next := t.text, p.peek()
	if p.isOwn(word, next) {
		return t
	}
	name, _, isBuiltin := p.builtin(word)
	single := p.known(word, next) || isBuiltin && slices.Contains(elementary, name)
	if single && (t.whole || p.inferred) {
		return t
	}
	familiar := isFamiliar(word) && (len(word) > 3 || next.opens() || next.is("^"))
	own := p.ownSplitting(t, next)
	switch {
	case own.found() && familiar && isBuiltin:
		fail(p.span(t).Errorf("%s is ambiguous, because declared names spell it: write %s for their product, or rename one of them to call the function", word, reading(word, own, -1)))
	case !own.found() && single:
		return t
	case t.whole, familiar:
		p.undeclared(t)
	case !own.found():
		own = p.splitting(word, func(from, to int) bool {
			return p.known(word[from:to], following(t, to, next)) || p.subscriptAt(t, from, to) != nil
		})
	}
	if !own.found() {
		p.undeclared(t)
	}
	p.putBack(t, own)
	return p.next()
}

// subscriptAt returns the subscript that makes a stretch of a word the value of a function, as in c_4.
func (p *parser) subscriptAt(t token, from, to int) *subscript {
	i, found := slices.BinarySearchFunc(t.subscripts, to, func(s subscript, to int) int { return s.to - to })
	if !found || t.subscripts[i].from <= from || !isFunction(p.lookup(t.text[from:t.subscripts[i].from])) || p.lookup(t.text[from:to]) != nil {
		return nil
	}
	return &t.subscripts[i]
}

func (p *parser) putBack(t token, cuts splitting) {
	var pieces []token
	add := func(kind tokenKind, text string, from, to int) {
		if text != "" {
			pieces = append(pieces, token{kind: kind, text: text, start: t.offset(from), end: t.offset(to)})
		}
	}
	for i := 0; i < len(t.text); i = cuts[i][0] {
		if cuts[i][1] != 0 {
			ambiguous(p.span(t), reading(t.text, cuts, -1), reading(t.text, cuts, i))
		}
		j := cuts[i][0]
		s := p.subscriptAt(t, i, j)
		if s == nil {
			add(pieceToken, t.text[i:j], i, j)
			continue
		}
		p.checkBareSubscript(t, i, *s)
		index := strings.TrimPrefix(t.text[s.from:j], "_")
		names := strings.TrimLeft(index, "0123456789")
		add(pieceToken, t.text[i:s.from], i, s.from)
		add(symbolToken, "_", s.from, s.from)
		add(numberToken, index[:len(index)-len(names)], s.from, j)
		add(wordToken, names, s.from, j)
		add(symbolToken, subscriptEnd, j, j)
	}
	slices.Reverse(pieces)
	p.pending = append(p.pending, pieces...)
}

// checkBareSubscript refuses a_n-1 and a_2n, where braces may have been left out.
func (p *parser) checkBareSubscript(t token, from int, s subscript) {
	stem, index, rest := t.text[from:s.from], strings.TrimPrefix(t.text[s.from:s.to], "_"), t.text[s.to:]
	sign, term := p.peek(), p.after()
	switch next := p.lookup(rest); {
	case s.braced:
		return
	case rest == "" && !isDigit(rune(index[0])) && p.atSign() && !sign.spaced && !term.spaced && (term.kind == numberToken || p.isIndex(term)):
		rest = sign.text + term.text
	case next != nil && next.Kind == Bound && !p.isVariable(next):
		rest = "*" + rest
	default:
		return
	}
	fail(p.span(t).Errorf("the end of this subscript is ambiguous: write %s(%s)%s or %[1]s(%[2]s%[3]s)", stem, index, rest))
}

func (p *parser) isIndex(t token) bool {
	d := p.lookup(t.text)
	return t.kind == wordToken && d != nil && d.Kind == Bound && !p.isVariable(d)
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
func reading(word string, cuts splitting, fork int) string {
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
	if function := familiarIn(word, p.peek().opens()); function != "" {
		fail(p.notKnown(at, function))
	}
	fail(at.Errorf("%s is not declared%s", brief(word), p.advice(t)))
}

// advice is the end of the message about a word that is not declared.
func (p *parser) advice(t token) string {
	word := t.text
	stem := strings.TrimRight(word, "0123456789")
	if len(t.subscripts) > 0 {
		if d := p.lookup(word[:t.subscripts[0].from]); d != nil && d.Kind != Variable {
			return "; only a function or a sequence takes a subscript: write coeff(" + d.Name + ", n) for a coefficient, diff(" + d.Name + ", x) for a derivative, and L[n] for an item of a list"
		}
	}
	switch letter := utf8.RuneCountInString(stem) == 1; {
	case stem != word && p.lookup(stem) != nil:
		return "; for a power write " + stem + "^" + brief(word[len(stem):])
	case landauAdvice(word) != "" && p.peek().opens():
		return landauAdvice(word)
	case slices.Contains(statementWords, word):
		return "; an indented line continues the statement above it"
	case word == "e" && p.builtins["exp"]:
		return `; write exp(1) for Euler's number, or "var e" first for a variable`
	case len(word) == 1 && strings.Contains("nkmijp", word) && !p.peek().is("(") || p.indices > 0 && letter && !strings.Contains("xyz", stem) && unicode.IsLower(rune(word[0])) && !p.peek().is("("):
		return p.indexAdvice(word)
	case letter && p.peek().is("(") && !p.peek().spaced && !strings.Contains("xyz", stem):
		return "; define it first with let, series or sequence"
	case letter && !p.inferred:
		return `; a variable needs "var ` + brief(word) + `" first`
	}
	return suggestion(word, slices.AppendSeq(slices.Collect(maps.Keys(p.declared)), maps.Keys(p.builtins)))
}

func (p *parser) indexAdvice(index string) string {
	advice := `; an index needs a quantifier, as in "for all ` + brief(index) + ` >= 0: ..."`
	if index == "i" {
		advice += ", and the imaginary unit is I"
	}
	if slices.ContainsFunc(p.tokens, func(t token) bool { return t.is("~") }) {
		advice += `; an asymptotic formula begins "for large ` + brief(index) + `:"`
	}
	return advice
}

// familiarIn returns the function that word is or, if it is called, ends in, as in xexp(x).
func familiarIn(word string, called bool) string {
	_, width := utf8.DecodeRuneInString(word)
	switch {
	case isFamiliar(word):
		return brief(word)
	case called && isFamiliar(word[width:]):
		return brief(word[width:])
	}
	return ""
}

// notKnown refuses a function that is no builtin.
func (p *parser) notKnown(at Span, function string) error {
	lower := strings.ToLower(function)
	stem, _, _ := strings.Cut(strings.TrimRight(lower, "0123456789"), "_")
	switch name, _, _ := p.builtin(stem); {
	case stem == "lim" || stem == "limit":
		return at.Errorf("a limit needs a term and its index, as in limit(a(n), n)")
	case stem == "int" || stem == "integrate":
		return at.Errorf("%s is not known; %s", function, integralHint)
	case stem != lower && (name == "sum" || name == "product"):
		return at.Errorf("%s needs the range of its index, as in Sum_{k=0..n}", function)
	}
	return at.Errorf("%s is not a known function", function)
}
