package syntax

import (
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// usualVariables are tried in this order when no name is applied to another.
var usualVariables = []string{"x", "z", "t", "q"}

// A census lists the names of a formula in order of first use.
type census struct {
	names            []string
	first            map[string]Span
	callee, argument string // of the first use like A(x)
}

// inferNames finds a formula's variable and, if it is an equation, its unknown.
func (p *parser) inferNames(clauses []clause) (variable, unknown *Decl) {
	c := p.takeCensus(clauses)
	main := p.tokens[:clauses[0].end]
	equation := slices.ContainsFunc(main, func(t token) bool { return t.is("=") })
	name := c.argument
	for _, usual := range usualVariables {
		if name == "" && slices.Contains(c.names, usual) {
			name = usual
		}
	}
	switch {
	case name != "":
	case !equation && len(c.names) > 0:
		name = c.names[0]
	case len(c.names) > 1:
		fail(c.first[c.names[0]].Errorf("cannot tell which of %s and %s is the variable; call it x, or write the unknown as %[1]s(%[2]s)", c.names[0], c.names[1]))
	default:
		name = usualVariables[0]
		c.first[name] = Span{Source: p.source}
	}
	variable = newDecl(Variable, name, c.first[name])
	others := slices.DeleteFunc(c.names, func(other string) bool { return other == name })
	for _, other := range others {
		if stem := strings.TrimRight(other, "0123456789"); stem != other && (stem == name || slices.Contains(others[:min(2, len(others))], stem)) {
			fail(c.first[other].Errorf("%s would be a name of its own; for a power write %s^%s", brief(other), stem, brief(other[len(stem):])))
		}
	}
	switch {
	case len(others) > 1:
		fail(c.first[others[1]].Errorf("a formula has one variable and at most one unknown, but this one has the names %s and %s beside %s",
			brief(others[0]), brief(others[1]), name))
	case len(others) == 1 && !equation:
		fail(c.first[others[0]].Errorf(`a closed form has one name, but this one has %s beside %s; if it is an equation for %[1]s, add "= 0"`, brief(others[0]), name))
	case len(others) == 0 && equation:
		fail(variable.Errorf("this equation has no unknown beside the variable %s; write one as in A = 1 + %[1]s*A^2", name))
	case equation:
		unknown = newDecl(Series, others[0], c.first[others[0]])
	}
	return variable, unknown
}

func (p *parser) takeCensus(clauses []clause) *census {
	c := &census{first: map[string]Span{}}
	defined := map[string]bool{}
	for _, definition := range clauses[1:] {
		defined[p.tokens[definition.start].text] = true
	}
	long := p.longUnknown()
	for i, t := range p.tokens {
		abort.If(p.ctx.Err())
		if t.scientific {
			p.pos = i
			p.number()
		}
		if t.kind != wordToken || reserved[t.text] || defined[t.text] {
			continue
		}
		names := p.namesIn(i, long, defined)
		for _, name := range names {
			if _, seen := c.first[name]; !seen && !defined[name] {
				c.first[name] = p.span(t)
				c.names = append(c.names, name)
			}
		}
		if n := len(names); n > 0 && c.callee == "" && !defined[names[n-1]] && strings.HasSuffix(t.text, names[n-1]) {
			c.noteCall(p, i, names[n-1], defined)
		}
	}
	return c
}

// argumentAt returns the name x if "(x)" or "[x]" follows token i.
func (p *parser) argumentAt(i int) string {
	if open := p.tokens[i+1]; open.closer != i+3 || open.is("{") || p.tokens[i+2].kind != wordToken || len(atoms(p.tokens[i+2].text)) != 1 {
		return ""
	}
	return p.tokens[i+2].text
}

func (c *census) noteCall(p *parser, i int, callee string, defined map[string]bool) {
	argument := p.argumentAt(i)
	if argument == "" || argument == callee || defined[argument] {
		return
	}
	if i > 0 && slices.Contains(usualVariables, callee) && !slices.Contains(usualVariables, argument) {
		at := Span{p.source, p.tokens[i].start, p.tokens[i+3].end}
		fail(at.Errorf("%s is ambiguous: write %s*%s for a product, or begin the equation with %[2]s(%[3]s) if %[2]s is the unknown", brief(at.Text()), callee, argument))
	}
	c.callee, c.argument = callee, argument
}

// longUnknown returns a name of several letters, such as gf, that is the whole left side of the equation.
func (p *parser) longUnknown() string {
	t := p.tokens[0]
	if t.kind != wordToken || isTranscendental(t.text) || p.withoutFunction(t.text) != t.text {
		return ""
	}
	argument := p.argumentAt(0)
	if argument == "" && !p.tokens[1].is("=") || argument != "" && !p.tokens[4].is("=") {
		return ""
	}
	names := atoms(t.text)
	isVariable := func(name string) bool {
		return name == argument || argument == "" && slices.Contains(usualVariables, name)
	}
	if len(names) == 1 || isVariable(names[0]) || len(names) == 2 && isVariable(names[1]) { // xA(x) = ..., yx = ...
		return ""
	}
	return t.text
}

// namesIn cuts word i into names, and refuses functions that are not algebraic.
func (p *parser) namesIn(i int, long string, defined map[string]bool) []string {
	t, next := p.tokens[i], p.tokens[i+1]
	word := t.text
	if function := transcendentalIn(word, next.opens()); function != "" {
		fail(notAlgebraic(p.span(t), function))
	}
	if strings.EqualFold(word, "pi") {
		fail(notAlgebraic(p.span(t), word))
	}
	if word == "e" && long != word && next.is("^") && p.tokens[i+2].kind != numberToken {
		fail(notAlgebraic(p.span(t), "the power of e, which is exp,"))
	}
	if stem := p.withoutFunction(strings.TrimRight(word, "0123456789")); next.opens() {
		word = p.withoutFunction(word)
	} else if stem == "" {
		fail(p.span(t).Errorf("%s needs brackets around its argument", brief(word)))
	}
	if before, after, found := strings.Cut(word, long); found && long != "" {
		return append(append(atoms(before), long), atoms(after)...)
	}
	names := atoms(word)
	distinct := slices.Compact(slices.Sorted(slices.Values(names)))
	if len(slices.DeleteFunc(distinct, func(name string) bool { return defined[name] })) > 2 {
		what := "name"
		if next.opens() {
			what = "function"
		}
		fail(p.span(t).Errorf("unknown %s %s in a formula%s", what, brief(t.text), suggestion(t.text, []string{"sqrt", cubeRoot})))
	}
	return names
}
