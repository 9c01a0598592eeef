package syntax

import "slices"

// display reads a claim's statement as print sets it, with a quantifier or definitions after it.
// It returns what a closing "where" defines too.
func (p *parser) display() (Expr, []*Decl) {
	whole := clause{p.pos, len(p.tokens) - 1}
	if p.stop != "" {
		whole.end = p.find(whole, func(i int) bool { return p.tokens[i].is(p.stop) && i > whole.start && !isOperatorSign(p.tokens[i-1]) })
	}
	inLoop, quantifier := false, whole.end
	where := p.find(whole, func(i int) bool {
		if p.tokens[i].is("as") && p.tendsAt(i+1) {
			p.tokens[i].text = "for" // which ends the statement before it
		}
		switch t := p.tokens[i]; {
		case t.isAny("for", "For") && !inLoop, t.is(",") && !inLoop && p.isNewRangeAt(i+1):
			inLoop, quantifier = true, i
		case t.is(":"):
			inLoop, quantifier = false, whole.end
		}
		return p.tokens[i].is("where") && !inLoop
	})
	switch {
	case whole.start < quantifier && quantifier < whole.end && !isOperatorSign(p.tokens[quantifier-1]):
		return p.closingQuantifier(clause{whole.start, quantifier}, whole.end), nil
	case where == whole.end:
		return p.comparisons(whole.end), nil
	}
	definitions := p.definitions(clause{where + 1, whole.end})
	p.nameEquations(definitions)
	locals := p.define(definitions)
	p.pos = whole.start
	e := p.comparisons(where)
	p.finishClause(clause{whole.start, where})
	p.unbind(len(locals))
	p.checkLocals(e, locals, clause{where, whole.end})
	p.pos = whole.end
	return e, locals
}

// isNewRangeAt reports whether "n >= 0" stands at token i, for a letter that has no meaning yet.
func (p *parser) isNewRangeAt(i int) bool {
	t := p.tokens[i]
	return t.kind == wordToken && len(t.text) == 1 && !p.known(t.text, token{}) && p.tokens[i+1].isAny(">=", ">") && !p.tokens[p.pos].isAny("for", "For") &&
		!slices.ContainsFunc(p.tokens[p.pos:], func(t token) bool { return t.is("where") })
}

// isOperatorSign reports whether an operand must follow t.
func isOperatorSign(t token) bool { return !endsOperand(t) && !t.isAny(",", ".", ";") }

// checkLocals refuses a definition that seems to use a name which the statement binds, or to be a local itself.
func (p *parser) checkLocals(statement Expr, locals []*Decl, definitions clause) {
	Walk(statement, func(e Expr) bool {
		if quantified, ok := e.(*ForAll); ok {
			for _, b := range quantified.Binders {
				if p.mentions(definitions, b.Name.Name) {
					fail(locals[0].Errorf(`a definition after "where" cannot hold the index %s; define a function of it with let`, b.Name.Name))
				}
			}
		}
		return true
	})
}

// quantifiedAfter reads "S for all n >= 0", where body is the S.
func (p *parser) quantifiedAfter(body clause) Expr {
	start := p.start()
	if p.peek().is("not") {
		fail(p.span(p.peek()).Errorf(`"not" before a closing quantifier is ambiguous: write "not for all ...: S" or "for all ...: not S"`))
	}
	p.pos = body.end + 1
	var loop Loop
	tends := p.tendsAt(p.pos)
	if tends {
		p.tending(&loop, false)
	} else {
		loop = p.loop(true)
	}
	loop.refuseLateIndex(anyBinder)
	end, last := p.pos, p.last
	p.pos = body.start
	var e Expr
	arrow := p.find(body, p.arrowAt)
	isLimit := tends && arrow < body.end
	if isLimit {
		e = p.tendsTo(loop, arrow)
	} else {
		e = p.comparisons(body.end)
	}
	statementEnd := p.last.end
	p.finishClause(body)
	p.unbind(len(loop.Binders))
	p.checkClosing(loop, clause{body.end + 1, end}, e, statementEnd)
	if p.pos, p.last = end, last; isLimit {
		return e
	}
	if tends {
		refuseLooseEquation(e, loop.Binders[0].Name)
	}
	return p.forAll(p.since(start), loop, e)
}

// comparisons reads a statement, or comparisons between commas as print sets them side by side, before token end.
func (p *parser) comparisons(end int) Expr {
	start := p.start()
	operands := []Expr{p.statement()}
	_, comparison := operands[0].(*Compare)
	for comparison && p.peek().is(",") && p.pos+1 < end && !p.atClosingMark() && !p.atCommaInNumber() {
		p.next()
		next := p.comparison()
		if _, comparison = next.(*Compare); !comparison {
			fail(next.Where().Errorf("expected a comparison after the comma; a list goes in square brackets"))
		}
		operands = append(operands, next)
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return p.joining(start, "and", operands)
}
