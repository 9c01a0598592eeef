package syntax

import "slices"

// closingQuantifier reads a statement, which is body, and the quantifier after it, which ends before token end.
// That stands inside the opening quantifiers whose indices it uses, as in "for all primes p: S for 0 < k < p".
func (p *parser) closingQuantifier(body clause, end int) Expr {
	if !p.opensFor(body, clause{body.end + 1, end}) {
		return p.quantifiedAfter(body)
	}
	p.descend()
	defer p.ascend()
	start := p.next().start
	loop := p.loop(true)
	p.expect(":")
	e := p.closingQuantifier(clause{p.pos, body.end}, end)
	p.unbind(len(loop.Binders))
	return p.forAll(p.since(start), loop, e)
}

// opensFor reports whether one of the quantifiers that body begins with binds a name in closing.
func (p *parser) opensFor(body, closing clause) bool {
	names := map[string]bool{}
	for i := body.start; i < body.end && p.tokens[i].isAny("for", "For"); {
		colon := p.find(clause{i, body.end}, func(i int) bool { return p.tokens[i].is(":") })
		p.noteIndices(names, i, colon)
		for ; i < colon; i++ {
			if p.tokens[i].isAny("primes", "prime", "integers", "integer", "every", "each", "large") && p.tokens[i+1].kind == wordToken {
				names[p.tokens[i+1].text] = true
			}
		}
		i++
	}
	for name := range names {
		if p.mentions(closing, name) {
			return true
		}
	}
	return false
}

// checkClosing refuses a closing quantifier that shares an index with a quantifier whose reach it may
// be in: one that has been read, or one that is still open at the end of the statement e.
func (p *parser) checkClosing(loop Loop, closing clause, e Expr, end int) {
	refuse := func(index *Decl) {
		fail(p.span(p.tokens[closing.start-1]).Errorf("this quantifier and the one at %s both have %s: put each before its statement, in brackets", index.Position(), index.Name))
	}
	for _, b := range loop.Binders {
		if d := p.lookup(b.Name.Name); d != nil && d.Kind == Bound {
			refuse(d)
		}
	}
	Walk(e, func(part Expr) bool {
		if q, ok := part.(*ForAll); ok && q.End == end {
			if i := slices.IndexFunc(q.Binders, func(b Binder) bool { return p.mentions(closing, b.Name.Name) }); i >= 0 {
				refuse(q.Binders[i].Name)
			}
		}
		return true
	})
}
