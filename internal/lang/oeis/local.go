package oeis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A local is a name that a passage defines, under the name that it has in the claims.
type local struct {
	name     string
	applied  bool     // it was defined with arguments, so brackets after it are no factor
	isSeries bool     // it holds the variable
	implicit []string // the indices that its value depends on, though it is written without them
	open     bool     // its definition is being read
	recurs   bool     // and has used it
}

// definitionsOf returns those of the statement's own sentence if it has any, or else those of the passage.
func (d *draft) definitionsOf(name string) (found []definition) {
	for _, nearby := range []bool{true, false} {
		for _, def := range d.definitions {
			if def.name == name && (def.sentence == d.sentence) == nearby {
				found = append(found, def)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// local returns the meaning that the passage gives to a name, and writes its definition on first use.
func (d *draft) local(name string) *local {
	if l := d.locals[name]; l != nil {
		l.recurs = l.recurs || l.open
		return l
	}
	definitions := d.definitionsOf(name)
	if definitions == nil {
		return nil
	}
	general := definitions[len(definitions)-1]
	l := &local{name: strings.ReplaceAll(name, "_", "") + d.tag, applied: len(general.params) > 0, open: true}
	outer, written := d.bound, len(d.lines)
	d.locals[name], d.bound = l, nil
	err := d.define(l, definitions)
	d.bound, l.open = outer, false
	if _, usual := meaningOf(name, len(general.params)); err != nil && (usual || constants[name] != "") {
		// Words such as "the Catalan numbers" confirm the usual meaning, and nothing else does.
		if delete(d.locals, name); general.sides != nil {
			d.doubts("the definition of " + name + " is not understood")
		}
		d.lines, d.definitions = d.lines[:written], slices.DeleteFunc(slices.Clone(d.definitions), func(def definition) bool { return def.name == name })
		return nil
	}
	abort.If(err)
	return l
}

var (
	seriesOfEntry = compile(`(?:` + generatingFunction + `|generating function) (?:of|for) [^=]*?(A\d{6,7})\b`)
)

func (d *draft) define(l *local, definitions []definition) (err error) {
	defer abort.Catch(&err)
	var general []definition
	for _, def := range definitions {
		if !slices.ContainsFunc(def.params, integer.in) {
			general = append(general, def)
		} else if def.sides != nil {
			d.bound = slices.DeleteFunc(slices.Clone(def.params), integer.in)
			d.lines = append(d.lines, fmt.Sprintf("let %s(%s) = %s", l.name, strings.Join(def.params, ", "), d.formula(def.sides[len(def.sides)-1]).text))
		}
	}
	if len(general) != 1 {
		refuse("%s has no single definition", definitions[0].name)
	}
	def := general[0]
	if found := seriesOfEntry.parts(def.words); def.sides == nil && found != nil && !strings.Contains(def.words, "e.g.f") && !strings.Contains(def.words, "Catalan") {
		l.isSeries = true
		d.lines = append(d.lines, fmt.Sprintf("let %s(x) = %s", l.name, d.seriesOf(found[1])))
		return nil
	}
	if len(def.sides) == 1 && aNumber.in(def.sides[0]) && len(def.params) == 0 { // as in "where Pell = A000129"
		def.params, def.sides, l.applied = []string{"n"}, []string{def.sides[0] + "(n)"}, true
	}
	err = fmt.Errorf("%s is defined in words", def.name)
	sides := slices.Clone(def.sides)
	if slices.Reverse(sides); len(sides) > 1 { // a closed form tends to come last
		q := question{charity, []string{""}}
		for place := len(sides) - 1; place > 0; place-- {
			q.notes = append(q.notes, fmt.Sprintf("%s is given by formula %d of %d, which differ", def.name, place, len(sides)))
		}
		first := d.choose(q.class, q.notes...)
		sides, d.chains = slices.Concat(sides[first:], sides[:first]), append(d.chains, q)
	}
	for i := 0; i < len(sides) && err != nil; i++ {
		err = d.defineAs(l, def, sides[i])
	}
	return err
}

// defineAs writes the definition by one side of its chain.
func (d *draft) defineAs(l *local, def definition, side string) (err error) {
	defer abort.Catch(&err)
	params := def.params
	if len(params) == 0 || len(params) == 1 && params[0] == d.variable {
		params = nil
	}
	d.bound, l.recurs, l.isSeries = slices.Clone(params), false, false
	body := d.formula(side).without(params...)
	l.isSeries = slices.Contains(body.free, "x")
	if others := body.without("x").free; len(others) > 0 && (l.applied || l.recurs) {
		refuse("%s has no value in the definition of %s", others[0], def.name)
	} else if len(others) > 0 {
		l.implicit, params = others, others
	}
	switch {
	case l.recurs && params == nil:
		start := []string{"", " starting 1", " starting 0"}[d.choose(fallback, "", "", "")]
		if start != "" {
			d.doubts("it does not say which solution " + def.name + " is")
		}
		d.lines = append(d.lines, fmt.Sprintf("series %s(x): %[1]s(x) = %s%s", l.name, body.text, start))
		return nil
	case l.recurs && len(params) == 1 && strings.Contains(body.text, l.name+"("+params[0]+" + 1)"):
		// A continued fraction is cut off, and the cut must make no difference to a refutation.
		cut := d.choose(ambiguity, "", "the continued fraction is cut off elsewhere")
		body.text, d.isCut = fmt.Sprintf("if(%s > %d, %d, %s)", params[0], d.entry.offset+d.entry.own+2+3*cut, 1+cut, body.text), true
	case l.recurs && len(d.definitionsOf(def.name)) == 1 && !strings.Contains(body.text, "if("):
		refuse("the recursion of %s has no start", def.name)
	case params == nil && l.isSeries:
		params = []string{"x"}
	}
	head := l.name
	if params != nil {
		head += "(" + strings.Join(params, ", ") + ")"
	}
	d.lines = append(d.lines, "let "+head+" = "+body.text)
	return nil
}

// use reads a local name at the start of the tokens, with its primes and arguments.
func (d *draft) use(l *local, tokens []token) (piece, int) {
	name, used := l.name, 1
	for ; tokenAt(tokens, used).text == "'"; used++ {
		name += "'"
	}
	p := operand(name)
	if l.isSeries || l.open && d.kind != ofTerms {
		p.free = []string{"x"}
	}
	args := tokenAt(tokens, used)
	switch {
	case l.implicit != nil:
		return operand(name+"("+strings.Join(l.implicit, ", ")+")", p, piece{free: l.implicit}), used
	case args.text != "(":
	case l.applied || p.free != nil && (len(args.inner) == 1 && args.inner[0].text == d.variable || !args.spaced && d.either("brackets after a series are a factor", "brackets after a series are its argument") == 1):
		pieces, texts := d.arguments(args.inner)
		return operand(name+"("+strings.Join(texts, ", ")+")", append(pieces, p)...), used + 1
	}
	return p, used
}
