package syntax

func (p *fileParser) variableList() {
	p.readRest()
	for more := true; more; more = !p.atClosingMark() {
		d := p.newName(Variable)
		if old := p.lookup(d.Name); old == nil || old.Kind != Variable {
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

func (p *fileParser) let() {
	p.readRest()
	d := p.newName(Let)
	bound, variables := p.parameters()
	p.expect("=")
	if d.Params = variables; len(variables) < len(bound) {
		d.Kind, d.Params = Function, bound
		p.add(d) // so that it can call itself
		for _, parameter := range bound {
			p.bind(parameter)
		}
	}
	d.Body = p.statement()
	p.finish()
	p.unbind(len(p.shadowed))
	if d.Kind == Let {
		p.add(d)
	}
}

func (p *fileParser) series() {
	p.readRest()
	system := &System{Span: p.whole}
	var unwritten []*Decl
	for more := true; more; more = p.accept(",") {
		d := p.newName(Series)
		bound, variables := p.parameters()
		if len(variables) < len(bound) {
			fail(bound[0].Errorf("the parameters of a series must be declared with var"))
		}
		if d.System, d.Params = system, variables; variables == nil {
			unwritten = append(unwritten, d)
		}
		system.Unknowns = append(system.Unknowns, d)
		p.add(d)
	}
	p.expect(":")
	p.unknowns, p.stop = system, "starting"
	for more := true; more; {
		system.Equations = append(system.Equations, p.equation())
		more = !p.atClosingMark() && (p.accept(";") || p.accept(",")) && !p.peek().is("starting")
	}
	p.unknowns, p.stop = nil, ""
	if p.accept("starting") {
		p.starting(system)
	}
	p.finish()
	checkParameters(system, unwritten)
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
	}
	for _, terms := range system.Starting {
		for _, term := range terms {
			Walk(term, func(e Expr) bool {
				if d := nameIn(e); d != nil && d.System == system {
					fail(e.Where().Errorf("a starting term cannot depend on the unknown %s", d.Name))
				}
				return true
			})
		}
	}
}

// checkParameters refuses G = 1 + x*G(y), where G(y) may be a product. Unknowns
// whose parameters come from such a use must name every variable of the equations.
func checkParameters(system *System, unknowns []*Decl) {
	var used []Expr
	for _, equation := range system.Equations {
		Walk(equation, func(e Expr) bool {
			if d := nameIn(e); d != nil && d.Kind == Variable {
				used = append(used, e)
			}
			return true
		})
	}
	variables := distinctNames(used)
	for _, unknown := range unknowns {
		named := map[*Decl]bool{}
		for _, v := range unknown.Params {
			named[v] = true
		}
		for i := 0; unknown.Params != nil && i < len(variables); i++ {
			if !named[variables[i]] {
				fail(system.Errorf("%s is written as a function of other variables than %s, which its equation holds; list them all, or none",
					unknown.Name, variables[i].Name))
			}
		}
	}
}
