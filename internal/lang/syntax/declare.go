package syntax

import "slices"

func (p *fileParser) variableList() {
	p.readRest()
	for more := true; more; more = !p.atClosingMark() {
		d := p.newName(Variable)
		if old := p.declared[d.Name]; old == nil || old.Kind != Variable {
			p.source.Variables = append(p.source.Variables, d.Name)
			p.add(d)
		}
		if !p.atClosingMark() {
			p.expect(",")
		}
	}
}

// parameters reads "(a, b)" if it comes next. It returns the names as new bound
// ones, and the variables of those names if every one is a variable.
func (p *parser) parameters() (bound, variables []*Decl) {
	if !p.accept("(") {
		return nil, nil
	}
	seen := map[string]bool{}
	for more := true; more; more = p.accept(",") {
		d := p.newName(Bound)
		if seen[d.Name] {
			fail(d.Errorf("the parameter %s is given twice", d.Name))
		}
		seen[d.Name] = true
		bound = append(bound, d)
		if v := p.lookup(d.Name); v != nil && v.Kind == Variable {
			variables = append(variables, v)
		}
	}
	p.expect(")")
	if len(variables) < len(bound) {
		return bound, nil
	}
	return bound, variables
}

func (p *fileParser) series() {
	p.readRest()
	system := &System{Span: p.whole}
	for more := true; more; more = p.accept(",") {
		d := p.newName(Series)
		bound, variables := p.parameters()
		if len(variables) < len(bound) {
			fail(bound[0].Errorf("the parameters of a series must be declared with var"))
		}
		d.System, d.Params = system, variables
		system.Unknowns = append(system.Unknowns, d)
		p.add(d)
	}
	p.expect(":")
	p.beginSystem(system)
	p.stop = "starting"
	for more := true; more; {
		system.Equations = append(system.Equations, p.equation())
		more = !p.atClosingMark() && (p.accept(";") || p.accept(",")) && !p.peek().is("starting")
	}
	p.endSystem()
	p.stop = ""
	if p.accept("starting") {
		p.starting(system)
	}
	p.finish()
}

func (p *parser) equation() *Compare {
	start := p.start()
	c, ok := p.comparison().(*Compare)
	switch {
	case !ok:
		p.unexpected(`"=" in this equation`)
	case len(c.Operators) > 1 || c.Operators[0] != "=" || c.Modulus != nil:
		fail(p.since(start).Errorf(`expected an equation with exactly one "="`))
	}
	return c
}

func (p *parser) starting(system *System) {
	for more := true; more; more = !p.atClosingMark() && p.accept(";") {
		if len(system.Starting) == len(system.Unknowns) {
			fail(p.span(p.peek()).Errorf("there are more lists of starting terms than unknowns"))
		}
		var terms []Expr
		for more := !p.peek().is(";"); more; more = !p.atClosingMark() && p.accept(",") {
			terms = append(terms, p.sum())
		}
		system.Starting = append(system.Starting, terms)
		checkStarting(terms, system.Unknowns...)
	}
}

func checkStarting(terms []Expr, unknowns ...*Decl) {
	for _, term := range terms {
		Walk(term, func(e Expr) bool {
			if d := nameIn(e); slices.Contains(unknowns, d) {
				fail(e.Where().Errorf("a starting term cannot depend on the unknown %s", d.Name))
			}
			return true
		})
	}
}
