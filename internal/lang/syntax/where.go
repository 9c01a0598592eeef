package syntax

import (
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A clause is a stretch of tokens.
type clause struct{ start, end int }

// A definition is a clause after "where": NAME = VALUE, NAME satisfies EQUATION, or an equation with one new name.
type definition struct {
	clause
	name   string // empty until the new name of an equation is found
	headed bool   // it begins with the name
}

// maxDefinitions bounds the definitions after "where".
const maxDefinitions = 50

// find returns the first token of c outside brackets that match accepts, or c.end.
func (p *parser) find(c clause, match func(i int) bool) int {
	i := c.start
	for i < c.end && !match(i) {
		i = max(i, p.tokens[i].closer) + 1
	}
	return min(i, c.end)
}

// definitions cuts the tokens after "where" at each comma, semicolon and "and".
func (p *parser) definitions(whole clause) []definition {
	var found []definition
	for start := whole.start; start < whole.end || found == nil; {
		if len(found) == maxDefinitions {
			fail(p.span(p.tokens[start]).Errorf(`"where" can have at most %d definitions`, maxDefinitions))
		}
		starting := false
		end := p.find(clause{start, whole.end}, func(i int) bool {
			starting = starting || p.tokens[i].is("starting")
			return p.tokens[i].isAny("and", ";", "where") || p.tokens[i].is(",") && (!starting || p.tokens[i+1].is("and"))
		})
		found = append(found, p.definition(clause{start, end}))
		if start = end + 1; start < whole.end && p.tokens[start].isAny("and", "where") {
			start++
		}
	}
	return found
}

func (p *parser) definition(c clause) definition {
	name := p.tokens[c.start]
	if name.kind == wordToken && isFunction(p.lookup(name.text)) { // c(n) = ... is no equation for n
		p.demandNew(name.text, p.span(name))
	}
	if name.kind != wordToken || p.lookup(name.text) != nil {
		return definition{clause: c}
	}
	after := c.start + 1
	if p.tokens[after].is("(") && p.tokens[after+1].kind == wordToken && p.tokens[after+2].isAny(")", ",") {
		after = p.tokens[after].closer + 1
	}
	// In "g/(1-g) where x = g - g^2" it is not x that is defined, for nothing uses it.
	used := p.mentions(clause{0, c.start}, name.text) || p.mentions(clause{c.end, len(p.tokens)}, name.text)
	if p.tokens[after].is("satisfies") || p.tokens[after].is("=") && (used || !p.holdsNewName(clause{after, c.end})) {
		return definition{c, name.text, true}
	}
	return definition{clause: c}
}

// holdsNewName reports whether c holds a name that is neither declared nor a usual variable.
func (p *parser) holdsNewName(c clause) bool {
	return slices.ContainsFunc(p.newNames(c), func(name string) bool { return !p.formula || !slices.Contains(usualVariables, name) })
}

// newNames returns the letters in c that have no meaning yet.
func (p *parser) newNames(c clause) []string {
	var names []string
	for i := c.start; i < c.end; i++ {
		t, next := p.tokens[i], p.tokens[i+1]
		_, _, builtin := p.builtin(t.text)
		if t.kind != wordToken || t.whole || isSeparator(t) || builtin && len(t.text) > 1 || p.isBuiltin(t.text, next) || p.ownSplitting(t, next).found() {
			continue
		}
		for _, name := range atoms(p.withoutFunction(t.text, next)) {
			if p.lookup(name) == nil && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// nameEquations finds what each equation without a head defines.
func (p *parser) nameEquations(definitions []definition) {
	for i, d := range definitions {
		if d.headed {
			continue
		}
		names := slices.DeleteFunc(p.newNames(d.clause), func(name string) bool {
			return slices.ContainsFunc(definitions, func(other definition) bool { return other.name == name })
		})
		if len(names) != 1 {
			fail(p.span(p.tokens[d.start]).Errorf(`what follows "where" must define one new name, as in "where g = 1 + x*g^3"; ` +
				`write subst(f, x, a) to put in a value, and "for n in L where CONDITION:" for a condition`))
		}
		definitions[i].name = names[0]
	}
}

// define reads the definitions, each after those that it uses, and leaves their names bound.
func (p *parser) define(definitions []definition) []*Decl {
	var decls []*Decl
	for definitions = slices.Clone(definitions); len(definitions) > 0; {
		i := slices.IndexFunc(definitions, func(d definition) bool {
			return !slices.ContainsFunc(definitions, func(other definition) bool { return other.name != d.name && p.mentions(d.clause, other.name) })
		})
		if i < 0 {
			fail(p.span(p.tokens[definitions[0].start]).Errorf(`the definitions after "where" form a system of equations; use a series statement in a claims file`))
		}
		decls = append(decls, p.local(definitions[i]))
		definitions = slices.Delete(definitions, i, i+1)
	}
	return decls
}

// local reads one definition: of a series, unless it gives a value that does not hold the name itself.
func (p *parser) local(c definition) *Decl {
	p.pos = c.start
	d := newDecl(Series, c.name, p.span(p.peek()))
	p.demandNew(d.Name, d.Span)
	if c.headed {
		p.next()
		bound, variables := p.parameters()
		if d.Params = variables; len(variables) < len(bound) {
			fail(d.Errorf(`%s must be a function of variables; define others with let in a claims file`, d.Name))
		}
	}
	if c.headed && p.peek().is("=") && !p.mentions(clause{p.pos, c.end}, d.Name) {
		p.next()
		d.Kind, d.Body = Let, p.sum()
		p.bind(d)
	} else {
		if c.headed && !p.accept("satisfies") {
			p.pos = c.start
		} else if c.headed {
			p.accept(":")
		}
		p.bind(d)
		p.localEquation(d, c.end)
	}
	p.finishClause(c.clause)
	if d.Span = p.since(d.Start); d.Kind == Series {
		d.System.Span = d.Span
	}
	return d
}

func (p *parser) localEquation(d *Decl, end int) {
	stop := p.stop
	d.System = &System{Span: d.Span, Unknowns: []*Decl{d}}
	p.beginSystem(d.System)
	if p.find(clause{p.pos, end}, func(i int) bool { return p.tokens[i].is("starting") }) < end {
		p.stop = "starting"
	}
	d.System.Equations = []*Compare{p.equation()}
	p.endSystem()
	if p.stop = stop; p.accept("starting") {
		var terms []Expr
		for more := true; more; more = p.pos < end-1 && p.accept(",") {
			terms = append(terms, p.sum())
		}
		d.System.Starting = [][]Expr{terms}
		checkStarting(terms, d)
	} else if !p.formula && len(p.variablesIn(d.System.Equations[0])) == 0 && !contains(d.System.Equations[0], isApply) {
		fail(d.System.Equations[0].Errorf("this holds no variable, and does not say which root is meant: write %s = roots(p)[i] or realroots(p)[i]", d.Name))
	}
}

func (p *parser) finishClause(c clause) {
	if p.pos == c.end-1 && isClosingMark(p.peek()) {
		p.next()
	}
	if p.pos != c.end || len(p.pending) > 0 {
		p.unexpected("an operator or the end")
	}
}

// mentions reports whether a name stands in c, on its own or in a run of letters.
func (p *parser) mentions(c clause, name string) bool {
	abort.If(p.ctx.Err())
	for i := c.start; i < min(c.end, len(p.tokens)-1); i++ {
		t, next := p.tokens[i], p.tokens[i+1]
		if t.kind != wordToken || t.text != name && (isSeparator(t) || t.whole || p.known(t.text, next)) {
			continue
		}
		if t.text == name || slices.Contains(atoms(p.withoutFunction(t.text, next)), name) {
			return true
		}
	}
	return false
}
