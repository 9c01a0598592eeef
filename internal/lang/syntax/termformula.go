package syntax

import (
	"slices"
	"strings"
)

// sequenceIndex is the index that makes a formula one for a sequence.
const sequenceIndex = "n"

// sequenceName returns the a of a formula that holds "=" and a(n), a(n+1) or a_n, and otherwise "".
func (p *parser) sequenceName(indices map[string]bool) string {
	whole := clause{0, len(p.tokens) - 1}
	if indices[sequenceIndex] || p.find(whole, func(i int) bool { return p.tokens[i].is("=") }) == whole.end {
		return ""
	}
	for i, t := range p.tokens[:whole.end] {
		stem, lowered := strings.CutSuffix(t.text, "_"+sequenceIndex)
		open := i + 1
		if p.tokens[open].is("_") {
			open++
		}
		if t.kind != wordToken || !lowered && (!p.tokens[open].opens() || !p.tokens[open+1].is(sequenceIndex)) {
			continue
		}
		if _, _, builtin := p.builtin(p.functionIn(stem, p.tokens[open])); builtin || isSeparator(t) || isFamiliar(stem) {
			continue
		}
		if i == 0 && !strings.HasPrefix(stem, sequenceIndex) {
			return stem
		}
		if names := atoms(stem); names[len(names)-1] != sequenceIndex {
			return names[len(names)-1]
		}
	}
	return ""
}

// sequenceFormula reads an equation for a(n), with initial values before or after it, and perhaps "for n >= 2".
func (p *parser) sequenceFormula(f *Formula, name string, whole Span) {
	d, n := newDecl(Sequence, name, whole), newDecl(Bound, sequenceIndex, whole)
	d.Params, n.integer = []*Decl{n}, true
	p.declare(d, whole)
	main := clause{0, len(p.tokens) - 1}
	var definitions []definition
	where := p.find(main, func(i int) bool { return p.tokens[i].is("where") && !p.mentions(clause{i + 1, i + 2}, name) })
	if where < main.end {
		definitions, main.end = p.definitions(clause{where + 1, main.end}), where
	}
	for _, letter := range p.newNames(main) {
		if strings.Contains("xyzt", letter) && !slices.ContainsFunc(definitions, func(d definition) bool { return d.name == letter }) {
			p.declareVariable(letter, whole)
		}
	}
	p.nameEquations(definitions)
	p.define(definitions)
	p.bind(n)
	p.pos, p.tokens = 0, append(p.tokens[:main.end], token{start: p.tokens[main.end].start, end: p.tokens[main.end].start})
	var equation *Compare
	var from Expr
	values := map[int]Expr{}
	for p.stop = "with"; !p.atClosingMark(); {
		switch {
		case p.accept("for"):
			from = p.firstIndex()
		case p.atInitialValue():
			p.initialValue(d, values)
		case equation != nil:
			p.unexpected("an initial value such as " + name + "(0) = 1")
		default:
			equation = p.recurrence(d)
		}
		if !p.atClosingMark() && !p.peek().isAny(",", ";", "and", "with", "where", "for", ":") {
			p.unexpected("an operator or the end")
		}
		for !p.atClosingMark() && p.peek().isAny(",", ";", "and", "with", "where", ":") {
			p.next()
		}
	}
	if equation == nil {
		fail(whole.Errorf("this formula has no equation for %s(n)", name))
	}
	f.Sequence = d
	f.setTerms(equation, values, from)
}

// firstIndex reads "n >= 2" or "n > 1" after "for", and returns the 2.
func (p *parser) firstIndex() Expr {
	p.accept("all")
	p.expect(sequenceIndex)
	strict := p.accept(">")
	if !strict {
		p.expect(">=")
	}
	at := p.span(p.peek())
	first := smallInteger(p.sum())
	if strict {
		first++
	}
	return integer(at, int64(first))
}

// atInitialValue reports whether "a(0) =" or "a_0 =" comes next.
func (p *parser) atInitialValue() bool {
	end := p.find(clause{p.pos, len(p.tokens) - 1}, func(i int) bool { return isSeparator(p.tokens[i]) })
	return p.peek().kind == wordToken && p.tokens[end].is("=") && !slices.ContainsFunc(p.tokens[p.pos:end], func(t token) bool {
		return t.kind == wordToken && (slices.Contains(atoms(t.text), sequenceIndex) && p.lookup(t.text) == nil || t.is(sequenceIndex) || strings.Contains(t.text, "_"+sequenceIndex))
	})
}

// initialValue reads a(0) = VALUE, or a(0) = a(1) = VALUE.
func (p *parser) initialValue(d *Decl, values map[int]Expr) {
	sides := []Expr{p.sum()}
	for p.accept("=") {
		sides = append(sides, p.sum())
	}
	value := sides[len(sides)-1]
	if holds(value, d) || holds(value, d.Params[0]) {
		fail(value.Where().Errorf("an initial value must be a number"))
	}
	for _, side := range sides[:len(sides)-1] {
		term, ok := side.(*Apply)
		if !ok || nameIn(term.Callee) != d || len(term.Args) != 1 {
			fail(side.Where().Errorf("expected an initial value such as %s(0) = 1", d.Name))
		}
		index := smallInteger(term.Args[0])
		if values[index] != nil {
			fail(term.Errorf("%s is given twice", term.Text()))
		}
		values[index] = value
	}
}

// smallInteger returns the index that e spells out.
func smallInteger(e Expr) int {
	if negative, ok := e.(*Sum); ok && len(negative.Operands) == 1 {
		return -smallInteger(negative.Operands[0].Expr)
	}
	n, ok := e.(*Number)
	if !ok || !n.Value.IsInt() || n.Value.Num().BitLen() > 30 {
		fail(e.Where().Errorf("expected an index: an integer, written out"))
	}
	return int(n.Value.Num().Int64())
}

// setTerms completes f.Sequence from its equation, which holds from an index on if that is not nil.
func (f *Formula) setTerms(equation *Compare, values map[int]Expr, from Expr) {
	d := f.Sequence
	if from != nil {
		f.First = smallInteger(from) + highestShift(equation, d)
	}
	reach, first := f.First, true
	for index := range values {
		if first || index < f.First {
			f.First, first = index, false
		}
	}
	var starting []Expr
	for values[f.First+len(starting)] != nil {
		starting = append(starting, values[f.First+len(starting)])
	}
	if next := f.First + len(starting); len(starting) < len(values) || from != nil && next < reach {
		fail(d.Errorf("the value of %s(%d) is missing", d.Name, next))
	}
	term, ok := equation.Sides[0].(*Apply)
	if !ok || len(term.Args) != 1 || nameIn(term.Args[0]) != d.Params[0] || holds(equation.Sides[1], d) {
		d.Recurrence = &Recurrence{d.Span, integer(d.Span, int64(f.First)), equation, starting}
		return
	}
	d.Kind, d.Body = Function, equation.Sides[1]
	for i, value := range starting {
		d.Cases = append(d.Cases, Case{value.Where(), []*Decl{nil}, []Expr{integer(value.Where(), int64(f.First+i))}, value})
	}
}

// highestShift returns the greatest c of the terms a(n + c) in e, or 0 if there is none.
func highestShift(e Expr, a *Decl) int {
	highest := 0
	Walk(e, func(part Expr) bool {
		if term, ok := part.(*Apply); ok && nameIn(term.Callee) == a {
			if sum, ok := term.Args[0].(*Sum); ok && len(sum.Operands) == 2 && !sum.Operands[1].Inverse && isNumber(sum.Operands[1].Expr) {
				highest = max(highest, smallInteger(sum.Operands[1].Expr))
			}
		}
		return true
	})
	return highest
}
