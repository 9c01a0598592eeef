package syntax

import (
	"cmp"
	"maps"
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
	calls            []int  // the tokens that end in a name before several arguments
}

// inferNames declares a formula's variables, and returns them with its unknown if it is an equation.
func (p *parser) inferNames(main clause, definitions []definition, indices map[string]bool) (variables []*Decl, unknown *Decl) {
	c := p.takeCensus(definitions, indices)
	equation := p.find(main, func(i int) bool { return p.tokens[i].is("=") }) < main.end
	var name string
	if equation {
		name, variables = p.severalVariables(c)
	}
	if variables == nil {
		variables = []*Decl{p.oneVariable(c, equation)}
	}
	p.nameEquations(definitions)
	others := slices.DeleteFunc(c.names, func(other string) bool {
		return p.lookup(other) != nil || slices.ContainsFunc(definitions, func(d definition) bool { return d.name == other })
	})
	if name == "" {
		name = c.onlyUnknown(others, variables[0], equation)
	}
	if name == "" {
		return variables, nil
	}
	if len(name) == len("A000000") && strings.TrimRight(name, "0123456789") == "A" && !p.tokens[0].is(name) {
		fail(c.first[name].Errorf("%s is another entry of the OEIS, whose series is not known here; define it after \"where\"", name))
	}
	unknown = newDecl(Series, name, c.first[name])
	unknown.System = &System{Unknowns: []*Decl{unknown}}
	if len(variables) > 1 {
		unknown.Params = variables
	}
	return variables, unknown
}

// severalVariables finds the unknown F and the variables of an equation that holds F(t, 1) or subst(F, u, 1).
func (p *parser) severalVariables(c *census) (unknown string, variables []*Decl) {
	var names []string
	for _, i := range c.calls {
		callee := atoms(p.tokens[i].text)
		if unknown == "" {
			unknown = callee[len(callee)-1]
			if slices.Contains(c.names, p.tokens[i].text) {
				unknown = p.tokens[i].text
			}
		}
		items := p.items(i + 1)
		names = append(names, make([]string, max(0, len(items)-len(names)))...)
		for place, j := range items {
			if name := p.tokens[j].text; names[place] == "" && p.isFreeAt(j) && slices.Contains(c.names, name) && name != unknown && !slices.Contains(names, name) {
				names[place] = name
			}
		}
	}
	if unknown == "" {
		unknown, names = p.substituted(c)
	}
	rest := slices.DeleteFunc(slices.Clone(c.names), func(name string) bool { return name == unknown || slices.Contains(names, name) })
	if gap := slices.Index(names, ""); gap >= 0 && len(rest) == 1 {
		names[gap], rest = rest[0], nil
	}
	if unknown != "" && (len(rest) > 0 || slices.Contains(names, "")) {
		fail(cmp.Or(c.first[unknown], p.span(p.tokens[0])).Errorf("cannot tell the variables of %s; write it once with all of them, as in %[1]s(t, u), and use no other names", unknown))
	}
	for _, name := range names {
		variables = append(variables, p.declareVariable(name, c.first[name]))
	}
	return unknown, variables
}

// substituted finds F, and t and u, in an equation in three names that holds subst(..., u, 1).
func (p *parser) substituted(c *census) (unknown string, variables []string) {
	i := slices.IndexFunc(p.tokens, func(t token) bool { return t.is("subst") })
	if i < 0 || len(c.names) != 3 || !p.tokens[i+1].opens() || len(p.items(i+1)) != 3 {
		return "", nil
	}
	catalytic := p.tokens[p.items(i + 1)[1]].text
	others := slices.DeleteFunc(slices.Clone(c.names), func(name string) bool { return name == catalytic })
	main := slices.IndexFunc(others, func(name string) bool { return slices.Contains(usualVariables, name) })
	if len(others) != 2 || main < 0 {
		return "", nil
	}
	return others[1-main], []string{others[main], catalytic}
}

func (p *parser) oneVariable(c *census, equation bool) *Decl {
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
	return p.declareVariable(name, c.first[name])
}

// onlyUnknown returns the one name beside the variable that an equation has, and a closed form has not.
func (c *census) onlyUnknown(others []string, variable *Decl, equation bool) string {
	name := variable.Name
	for _, other := range others {
		if stem := strings.TrimRight(other, "0123456789"); stem != other && (stem == name || slices.Contains(others[:min(2, len(others))], stem)) {
			fail(c.first[other].Errorf("%s would be a name of its own; for a power write %s^%s", brief(other), stem, brief(other[len(stem):])))
		}
	}
	switch order := c.first["O"]; {
	case slices.Contains(others, "O") && (len(others) > 1 || !equation) && strings.HasPrefix(order.Source.Text[order.End:], "("):
		fail(order.Errorf("a formula must give every term, so it has no O(...); verify guess fits an equation to a printed series"))
	case len(others) > 1:
		fail(c.first[others[1]].Errorf("a formula has one variable and at most one unknown, but this one has the names %s and %s beside %s",
			brief(others[0]), brief(others[1]), name))
	case len(others) == 1 && !equation:
		fail(c.first[others[0]].Errorf(`a closed form has one name, but this one has %s beside %s; if it is an equation for %[1]s, add "= 0"`, brief(others[0]), name))
	case len(others) == 0 && equation:
		fail(variable.Errorf("this equation has no unknown beside the variable %s; write one as in A = 1 + %[1]s*A^2", name))
	case equation:
		return others[0]
	}
	return ""
}

func (p *parser) takeCensus(definitions []definition, indices map[string]bool) *census {
	c := &census{first: map[string]Span{}}
	defined := maps.Clone(indices)
	for _, d := range definitions {
		defined[d.name] = true
	}
	defined[p.euler], defined[rootOfVariable] = true, true
	long := p.longUnknown()
	for i, t := range p.tokens {
		abort.If(p.ctx.Err())
		if t.scientific {
			p.pos = i
			p.number()
		}
		if t.kind != wordToken || isSeparator(t) || defined[t.text] {
			continue
		}
		names := p.namesIn(i, long, defined)
		for _, name := range names {
			if _, seen := c.first[name]; !seen && !defined[name] {
				c.first[name] = p.span(t)
				c.names = append(c.names, name)
			}
		}
		switch n := len(names); {
		case n == 0 || defined[names[n-1]] || p.functionIn(t.text, p.tokens[i+1]) != "":
		case p.tokens[i+1].is("(") && p.tokens[i+1].loop == 0 && len(p.items(i+1)) > 1:
			c.calls = append(c.calls, i)
		case c.callee == "":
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
	last := i
	for p.tokens[last+1].is("'") {
		last++
	}
	argument := p.argumentAt(last)
	if argument == "" || argument == callee || defined[argument] {
		return
	}
	if i > 0 && slices.Contains(usualVariables, callee) && !slices.Contains(usualVariables, argument) {
		at := Span{p.source, p.tokens[i].start, p.tokens[last+3].end}
		fail(at.Errorf("%s is ambiguous: write %s*%s for a product, or begin the equation with %[2]s(%[3]s) if %[2]s is the unknown", brief(at.Text()), callee, argument))
	}
	c.callee, c.argument = callee, argument
}

// longUnknown returns a name of several letters, such as gf, that is the whole left side of the equation.
func (p *parser) longUnknown() string {
	t := p.tokens[0]
	if t.kind != wordToken || isFamiliar(t.text) {
		return ""
	}
	argument := p.argumentAt(0)
	if function := strings.ToLower(p.functionIn(t.text, p.tokens[1])); function == "sqrt" || function == cubeRoot || function != "" && !slices.Contains(usualVariables, argument) {
		return ""
	}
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
	name, _, _ := p.builtin(t.text)
	delete(p.builtins, name)
	return t.text
}

// namesIn cuts word i into names, and refuses functions that are not known.
func (p *parser) namesIn(i int, long string, defined map[string]bool) []string {
	t, next := p.tokens[i], p.tokens[i+1]
	word := p.withoutFunction(t.text, next)
	name, takesArguments, builtin := p.builtin(t.text)
	if word == "" || builtin && (!takesArguments || slices.Contains(elementary, name)) {
		return nil
	}
	if function := familiarIn(word, next.opens()); function != "" && word == t.text {
		fail(p.notKnown(p.span(t), function))
	}
	if word == "e" && long != word && next.is("^") && p.tokens[i+2].kind != numberToken && !p.builtins["exp"] {
		fail(p.notKnown(p.span(t), "exp"))
	}
	if _, _, builtin := p.builtin(strings.TrimRight(word, "0123456789")); builtin && word == t.text {
		fail(p.span(t).Errorf("%s needs brackets around its argument", brief(word)))
	}
	if before, after, found := strings.Cut(word, long); found && long != "" {
		return append(append(atoms(before), long), atoms(after)...)
	}
	names := atoms(word)
	distinct := slices.Compact(slices.Sorted(slices.Values(names)))
	if n := len(slices.DeleteFunc(distinct, func(name string) bool { return defined[name] })); n > 2 && n > p.mostNames() {
		what := "name"
		if next.opens() {
			what = "function"
		}
		fail(p.span(t).Errorf("unknown %s %s in a formula%s", what, brief(t.text), suggestion(t.text, []string{"sqrt", cubeRoot})))
	}
	return names
}

// mostNames is the number of different names that a run of letters may hold: more if there may be several variables.
func (p *parser) mostNames() int {
	if slices.ContainsFunc(p.tokens, func(t token) bool { return t.is(",") }) {
		return 4
	}
	return 2
}
