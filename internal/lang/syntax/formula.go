package syntax

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A Formula gives one power series in Variable, by a closed form or by a system
// of one equation in one unknown, or else it gives a sequence.
type Formula struct {
	Variable    *Decl   // nil for a sequence
	Catalytic   []*Decl // the unknown's other variables
	Exponential bool    // it is headed "E.g.f."
	Closed      Expr
	System      *System
	Sequence    *Decl // a(n) = ...: a Function if that is a closed form, and a Sequence if it is a recurrence
	First       int   // the first index of Sequence
}

// The words that the OEIS puts around a formula: "G.f. A(x) satisfies: ... . - _Author_, Jan 01 2020".
var (
	preamble = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[\s\pZ]*(?:%F A\d+ )?(?:(?i:(?:([oe])\.? ?)?g\. ?f\.?|([oe])?gf ?:|(?:the )?generating function)` +
			`(?:[\s\pZ:]*(?:\pL\w*(?:\(\pL\))?[\s\pZ]+)?satisfies| is\b)?[\s\pZ]*[:=]?)?`)
	})
	citation = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`,?[\s\pZ]+is the (?:o\.)?g\.f\. (?:of|for) A\d{6}\.?\s*$`)
	})
	signature = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\.[\s\pZ]+[-–—][\s\pZ]+_?\p{Lu}[\pL .'_-]+, \pL{3} \d\d? \d{4}\.?\s*$`)
	})
)

// ParseFormula parses a closed form or an equation, which "where NAME = ..." may
// follow. Its variable and unknown are found from the way names are used.
func ParseFormula(ctx context.Context, text string, _ Config) (_ *Formula, err error) {
	defer abort.Catch(&err)
	p := argumentParser(ctx, "formula", text, map[string]bool{"sqrt": true})
	p.formula = true
	whole := trimProse(p.source)
	p.read(whole.Start, whole.End)
	if p.atClosingMark() {
		fail(whole.Errorf("the formula is empty"))
	}
	clauses := p.clauses()
	variable, unknown := p.inferNames(clauses)
	f := &Formula{Variable: variable}
	p.declare(variable, whole)
	if unknown != nil {
		f.System = &System{Span: whole, Unknowns: []*Decl{unknown}}
		unknown.System, p.unknowns = f.System, f.System
		p.declare(unknown, whole)
	}
	p.define(clauses[1:], variable)
	p.pos = 0
	if unknown != nil {
		f.System.Equations = []*Compare{p.equation()}
	} else {
		f.Closed = p.sum()
	}
	p.finishClause(clauses[0])
	return f, nil
}

func trimProse(source *Source) Span {
	whole := Span{source, 0, len(source.Text)}
	if strings.ContainsAny(source.Text, "Ff") { // most formulas need no pattern compiled
		found := preamble().FindStringSubmatch(source.Text)
		if strings.EqualFold(found[1]+found[2], "e") {
			fail(whole.Errorf(`this is an exponential generating function; leave out "E.g.f." to get its coefficients a(n)/n!`))
		}
		whole.Start = len(found[0])
	}
	if strings.Contains(source.Text, ", ") {
		if found := signature().FindStringIndex(whole.Text()); found != nil {
			whole.End = whole.Start + found[0]
		}
	}
	if strings.Contains(source.Text, "is the") {
		if found := citation().FindStringIndex(whole.Text()); found != nil {
			whole.End = whole.Start + found[0]
		}
	}
	return whole
}

// A clause is a stretch of tokens: the formula itself, or a definition after "where".
type clause struct{ start, end int }

// maxDefinitions bounds the definitions after "where".
const maxDefinitions = 50

func (p *parser) clauses() []clause {
	clauses := []clause{{0, len(p.tokens) - 1}}
	for i := 0; i < len(p.tokens)-2; i++ {
		t, current := p.tokens[i], &clauses[len(clauses)-1]
		separator := t.is("and") || t.is(",") || t.is(";")
		switch {
		case t.opens():
			i = t.closer
		case separator && p.tokens[i+1].is("where"), t.is(",") && p.tokens[i+1].is("and"):
		case t.is("where"), separator && len(clauses) > 1:
			if len(clauses) > maxDefinitions {
				fail(p.span(t).Errorf("a formula can have at most %d definitions; use a claims file", maxDefinitions))
			}
			current.end = i
			clauses = append(clauses, clause{i + 1, len(p.tokens) - 1})
		}
	}
	return clauses
}

func (p *parser) finishClause(c clause) {
	if p.pos == c.end-1 && slices.ContainsFunc([]string{".", ",", ";"}, p.peek().is) {
		p.next()
	}
	if p.pos != c.end || len(p.pending) > 0 {
		p.unexpected("an operator or the end")
	}
}

// define reads the definitions after "where", each after those that it uses.
func (p *parser) define(definitions []clause, variable *Decl) {
	definitions = slices.Clone(definitions)
	for len(definitions) > 0 {
		i := slices.IndexFunc(definitions, func(c clause) bool {
			return !slices.ContainsFunc(definitions, func(other clause) bool { return other != c && p.mentions(c, p.tokens[other.start].text) })
		})
		if i < 0 {
			fail(p.span(p.tokens[definitions[0].start]).Errorf(`the definitions after "where" form a system of equations; use a claims file`))
		}
		p.pos = definitions[i].start
		d := p.newName(Let)
		bound, variables := p.parameters()
		if len(bound) > 0 && !slices.Equal(variables, []*Decl{variable}) {
			fail(d.Errorf("%s must be a function of %s", d.Name, variable.Name))
		}
		p.expect("=")
		d.Params = variables
		body := p.whereBody(d, p.mentions(definitions[i], d.Name))
		Walk(body, func(e Expr) bool {
			if name := nameIn(e); p.isUnknown(name) {
				fail(e.Where().Errorf(`a definition after "where" cannot hold the unknown %s`, name.Name))
			}
			return true
		})
		p.finishClause(definitions[i])
		d.Span = p.since(d.Start)
		definitions = slices.Delete(definitions, i, i+1)
	}
}

// whereBody reads the right side of the definition of d and declares d: as a
// series if it stands on that side too, as in "where g = 1 + x*g^3".
func (p *parser) whereBody(d *Decl, recursive bool) Expr {
	if !recursive {
		d.Body = p.sum()
		p.declare(d, d.Span)
		return d.Body
	}
	d.Kind, d.System = Series, &System{Unknowns: []*Decl{d}}
	p.declare(d, d.Span)
	outer := p.unknowns
	p.unknowns = d.System
	body := p.sum()
	p.unknowns, d.System.Span = outer, p.since(d.Start)
	d.System.Equations = []*Compare{{Span: d.System.Span, Operators: []string{"="}, Sides: []Expr{&Name{d.Span, d}, body}}}
	return body
}

// mentions reports whether the body of a definition holds a name.
func (p *parser) mentions(definition clause, name string) bool {
	abort.If(p.ctx.Err())
	return slices.ContainsFunc(p.tokens[min(definition.start+1, definition.end):definition.end], func(t token) bool {
		return t.kind == wordToken && (t.text == name || slices.Contains(atoms(p.withoutFunction(t.text)), name))
	})
}
