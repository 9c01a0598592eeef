package syntax

import "slices"

// let reads one definition, or several between commas.
func (p *fileParser) let() {
	p.readRest()
	for more := true; more; more = !p.atClosingMark() && p.accept(",") {
		p.letClause()
	}
	p.defining = nil
	p.finish()
}

func (p *fileParser) letClause() {
	d := p.newName(Let)
	if p.atFixedArguments() {
		p.functionCases(d)
		return
	}
	bound, variables := p.parameters()
	p.expect("=")
	old := p.lookup(d.Name)
	switch {
	case bound != nil && old != nil && old.Kind == Function && old.Body == nil:
		d = p.extended(d, len(bound))
		d.Params = bound
	case len(variables) < len(bound):
		d = p.extended(d, len(bound))
		d.Params = bound
	default:
		d.Params, d.Body = variables, p.statement()
		p.add(d)
		return
	}
	if d.Body != nil {
		p.demandNew(d.Name, bound[0].Span)
	}
	d.Body = p.bodyOf(bound)
}

// bodyOf reads a function's value with its parameters bound.
func (p *parser) bodyOf(parameters []*Decl) Expr {
	outer := len(p.shadowed)
	for _, parameter := range parameters {
		if parameter != nil {
			p.bind(parameter)
		}
	}
	body := p.statement()
	if list, ok := body.(*List); ok && len(list.Items) == 1 {
		p.refuseOldFloor(list.Span, list.Items[0], false)
	}
	p.unbind(len(p.shadowed) - outer)
	return body
}

// extended returns the function that a let adds to. It declares one, so that it can call
// itself, unless this file has one of that name whose meaning nothing has relied on yet.
func (p *fileParser) extended(name *Decl, arguments int) *Decl {
	d := p.declared[name.Name]
	switch {
	case d == nil || d.Kind != Function:
		d = name
		d.Kind = Function
		p.add(d)
		p.unused[d] = true
	case !p.unused[d]:
		fail(name.Errorf("%s is already declared, at %s; its cases must stand in that file, before anything else uses it", d.Name, d.Position()))
	case len(d.Params) != arguments:
		fail(name.Errorf("%s has %d arguments here, and %d at %s", d.Name, arguments, len(d.Params), d.Position()))
	}
	if !slices.Contains(d.Statements(), p.whole) {
		d.further = append(d.further, p.whole)
	}
	p.defining = d
	return d
}

// isFreeAt reports whether the argument at token i is a single name.
func (p *parser) isFreeAt(i int) bool {
	return p.tokens[i].kind == wordToken && p.tokens[i+1].isAny(",", ")")
}

func (p *parser) atFixedArguments() bool {
	return p.peek().is("(") && !p.after().is(")") && slices.ContainsFunc(p.items(p.pos), func(i int) bool { return !p.isFreeAt(i) })
}

// functionCases reads "(0, k) = VALUE" after a function's name, also as f(0) = f(1) = VALUE.
func (p *fileParser) functionCases(name *Decl) {
	cases := []Case{p.caseHead(name.Start)}
	for p.peek().is(name.Name) && p.after().is("(") && p.tokens[p.after().closer+1].is("=") {
		cases = append(cases, p.caseHead(p.next().start))
	}
	d, body := p.extended(name, len(cases[0].Fixed)), p.pos
	for _, c := range cases {
		if d.Params == nil {
			for range c.Fixed {
				d.Params = append(d.Params, newDecl(Bound, "n", c.Span))
			}
		}
		if len(c.Fixed) != len(d.Params) || slices.ContainsFunc(d.Cases, c.repeats) {
			fail(c.Errorf("this case of %s is given twice, or has another number of arguments", d.Name))
		}
		p.pos = body
		c.Body = p.bodyOf(c.Params)
		c.End = p.last.end
		d.Cases = append(d.Cases, c)
	}
}

func (p *parser) caseHead(start int) Case {
	var c Case
	p.expect("(")
	for more := true; more; more = p.accept(",") {
		if p.isFreeAt(p.pos) {
			d := p.newName(Bound)
			if slices.ContainsFunc(c.Params, func(other *Decl) bool { return other != nil && other.Name == d.Name }) {
				fail(d.Errorf("the parameter %s is given twice", d.Name))
			}
			c.Params, c.Fixed = append(c.Params, d), append(c.Fixed, nil)
			continue
		}
		end := p.find(clause{p.pos, len(p.tokens) - 1}, func(i int) bool { return p.tokens[i].isAny(",", ")") })
		if word := slices.IndexFunc(p.tokens[p.pos:end], func(t token) bool { return t.kind == wordToken }); word >= 0 {
			fail(p.span(p.tokens[p.pos+word]).Errorf(`an argument on the left of a let is one name or a number; for a(n+1) = ... write "sequence a(n): EQUATION"`))
		}
		c.Params, c.Fixed = append(c.Params, nil), append(c.Fixed, p.sum())
	}
	p.expect(")")
	c.Span = p.since(start)
	p.expect("=")
	return c
}

// repeats reports whether c fixes the same arguments as other, as far as their text shows.
func (c Case) repeats(other Case) bool {
	return slices.EqualFunc(c.Fixed, other.Fixed, func(a, b Expr) bool {
		return a == nil && b == nil || a != nil && b != nil && Format(a) == Format(b)
	})
}

// sequence reads: a(n) [from 1]: EQUATION [starting c0, c1].
func (p *fileParser) sequence() {
	p.readRest()
	if t := p.peek(); t.kind == wordToken && len(t.subscripts) == 1 && !p.after().is("(") {
		fail(p.span(t).Errorf("write the index in brackets here, as in sequence a(n); the equation may use a_n"))
	}
	d, r := p.newName(Sequence), &Recurrence{Span: p.whole}
	if d.Params, _ = p.parameters(); len(d.Params) != 1 {
		fail(d.Errorf("a sequence has one index, as in sequence %s(n)", d.Name))
	}
	if p.accept("from") {
		r.From = p.sum()
	}
	p.expect(":")
	d.Recurrence, d.Params[0].integer = r, true
	p.add(d)
	p.bind(d.Params[0])
	p.stop = "starting"
	r.Equation = p.recurrence(d)
	p.stop = ""
	p.unbind(1)
	if p.after().is("starting") {
		_ = p.accept(",") || p.accept(";")
	}
	for more := p.accept("starting"); more; more = !p.atClosingMark() && p.accept(",") {
		r.Starting = append(r.Starting, p.sum())
	}
	checkStarting(r.Starting, d)
	if p.peek().is(",") && !p.atClosingMark() {
		fail(p.span(p.peek()).Errorf(`a sequence has one equation; give its first terms as in "starting 0, 1"`))
	}
	p.finish()
}

// recurrence reads the equation of a sequence.
func (p *parser) recurrence(d *Decl) *Compare {
	p.valuesOnly = true
	equation := p.equation()
	p.valuesOnly = false
	if !holds(equation, d) {
		fail(equation.Errorf("this equation does not hold the sequence %s", d.Name))
	}
	return equation
}
