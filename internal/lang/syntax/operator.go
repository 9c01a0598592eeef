package syntax

import "slices"

// bigOperator reads a sum or product with scripts, \sum_{k=0}^{n} f or Sum_{k=0..n} f, whose sign has been read.
func (p *parser) bigOperator(name string, before, sign token) Expr {
	p.descend()
	defer p.ascend()
	if name == "limit" {
		return p.limitOperator(sign)
	}
	top := p.upperLimit()
	if !p.accept("_") || !p.peek().is("{") && !p.peek().is("(") {
		fail(p.since(sign.start).Errorf(`this %s needs the range of its index, as in \sum_{k=0}^{n} or Sum_{k=0..n}`, name))
	}
	opener, leave := p.next(), p.enter()
	var loop Loop
	if top == nil && p.tokens[opener.closer+1].is("^") {
		inside := p.pos
		p.pos = opener.closer + 1
		top = p.upperLimit()
		end, pending, last := p.pos, p.pending, p.last
		p.pos, p.pending = inside, nil
		p.lowerLimit(&loop, top, opener)
		p.pos, p.pending, p.last = end, pending, last
	} else {
		p.lowerLimit(&loop, top, opener)
	}
	leave()
	head := p.since(sign.start)
	body := p.reach(head, p.isOperatorAt)
	if name == "product" || bindsTightly(before) {
		p.refuseLooseFactor(name, head)
	}
	p.unbind(len(loop.Binders))
	at := p.since(sign.start)
	return &Builtin{at, name, []Expr{&Comprehension{at, body, loop}}}
}

// refuseLooseFactor refuses the operand that has just been read, of the operator that begins with head, if
// its last factor has no index of that operator or of one inside it: \prod_k k/2, and \prod_k \sum_j j/2 too.
func (p *parser) refuseLooseFactor(name string, head Span) {
	for _, run := range p.openRuns {
		last := run.Operands[len(run.Operands)-1].Expr
		isIndex := func(e Expr) bool {
			d := nameIn(e)
			return d != nil && d.Kind == Bound && head.Start <= d.Start && d.Start < last.Where().Start
		}
		if !contains(last, isIndex) {
			fail(last.Where().Errorf("it is ambiguous whether %s belongs under %s: put brackets around what does, or around the whole %s",
				brief(last.Where().Text()), brief(head.Text()), name))
		}
	}
}

func (p *parser) isOperatorAt(i int) bool {
	t := p.tokens[i]
	return t.isAny(`\sum`, `\prod`) || t.kind == wordToken && p.lookup(t.text) == nil && p.isOperator(t.text, p.tokens[i+1])
}

// bindsTightly reports whether the operand after t is a single factor.
func bindsTightly(t token) bool { return t.isAny("/", "^") || rootIndex(t) != 0 }

func holds(e Expr, d *Decl) bool {
	return contains(e, func(part Expr) bool { return nameIn(part) == d })
}

// upperLimit reads the superscript of a sum, if there is one.
func (p *parser) upperLimit() Expr {
	if !p.accept("^") {
		return nil
	}
	if p.peek().opens() {
		return p.group()
	}
	start := p.start()
	top := p.primary()
	if t := p.peek(); !t.spaced && (p.atSign() || isNumber(top) && p.atFactor() && t.kind == wordToken) {
		fail(p.since(start).Errorf("the end of this upper limit is ambiguous: put it in braces"))
	}
	return top
}

// lowerLimit reads the subscript of a sum, from after its opening bracket, and leaves the indices bound.
func (p *parser) lowerLimit(loop *Loop, top Expr, opener token) {
	if top == nil {
		p.binders(loop, false)
		loop.refuseHidings(false)
		loop.refuseLateIndex(anyBinder)
	} else {
		index := p.newName(Bound)
		p.expect("=")
		p.addBinder(loop, between(index, p.sum(), top))
	}
	p.expect(p.tokens[opener.closer].text)
}

// reach reads what a prefix such as \sum or [x^n] applies to: the product after it. A further
// term could be meant too, unless brackets end the operand, or that term has a like prefix of its own.
func (p *parser) reach(prefix Span, isPrefix func(i int) bool) Expr {
	start, first := p.start(), p.peek()
	e := p.product()
	p.openEnd = p.last.end
	if !p.atSign() || first.opens() && p.pos == first.closer+1 {
		return e
	}
	for i := p.pos + 1; !isSeparator(p.tokens[i]) && !p.tokens[i].closes(); i++ {
		t := p.tokens[i]
		if isPrefix(i) {
			return e
		}
		if t.isAny("+", "-") && endsOperand(p.tokens[i-1]) {
			break
		}
		i = max(i, t.closer)
	}
	head, operand, rest := brief(prefix.Text()), brief(p.since(start).Text()), " "+p.peek().text+" ..."
	fail(p.span(p.peek()).Errorf("the reach of %s is ambiguous: write (%[1]s %s)%s or %[1]s (%[2]s%[3]s)", head, operand, rest))
	return nil
}

// items returns the first token of each item between the bracket at i and its partner.
func (p *parser) items(i int) []int {
	starts := []int{i + 1}
	for j := i + 1; j < p.tokens[i].closer; j = max(j, p.tokens[j].closer) + 1 {
		if p.tokens[j].is(",") {
			starts = append(starts, j+1)
		}
	}
	return starts
}

// assignsAt reports whether "k =" stands at token i.
func (p *parser) assignsAt(i int) bool { return p.tokens[i].kind == wordToken && p.tokens[i+1].is("=") }

// iteratesAt reports whether "{k," stands at token i.
func (p *parser) iteratesAt(i int) bool {
	return p.tokens[i].is("{") && p.tokens[i+1].kind == wordToken && p.tokens[i+2].is(",")
}

// operatorArguments reads the arguments of sum or product. Maple's (f, k=a..b), PARI's
// (k=a, b, f) and Mathematica's [f, {k, a, b}] become a comprehension.
func (p *parser) operatorArguments() []Expr {
	opener, items := p.peek(), p.items(p.pos)
	pari := len(items) == 3 && p.assignsAt(items[0])
	if opener.loop != 0 || !pari && (len(items) < 2 || !p.assignsAt(items[1]) && !p.iteratesAt(items[1])) {
		args, _ := p.bracketed()
		return args
	}
	c := &Comprehension{}
	defer p.enter()()
	closer := p.tokens[opener.closer].text
	if pari {
		p.next()
		index := p.newName(Bound)
		p.next()
		from := p.sum()
		p.expect(",")
		p.addBinder(&c.Loop, stepping(index, from, p.sum()))
		p.expect(",")
		c.Body = p.statement()
		p.expect(closer)
	} else {
		p.pos = items[1]
		for more := true; more; more = p.accept(",") {
			p.iterator(&c.Loop)
		}
		p.expect(closer)
		p.pos = items[0]
		c.Body = p.statement()
		p.expect(",")
		p.pos = opener.closer
		p.next()
	}
	p.unbind(len(c.Binders))
	c.Span = p.since(opener.start)
	return []Expr{c}
}

// iterator reads k=a..b, {k, a, b} or {k, b}, which starts at 1.
func (p *parser) iterator(loop *Loop) {
	braced := p.accept("{")
	index := p.newName(Bound)
	if !braced {
		p.expect("=")
		from := p.sum()
		p.expect("..")
		p.addBinder(loop, stepping(index, from, p.sum()))
		return
	}
	p.expect(",")
	var from Expr = integer(index.Span, 1)
	to := p.sum()
	if p.accept(",") {
		from, to = to, p.sum()
	}
	p.expect("}")
	p.addBinder(loop, stepping(index, from, to))
}

// stepping is between for the systems that step by 1 from the lower limit, be it an integer or not.
func stepping(index *Decl, from, to Expr) Binder {
	rounded := contains(from, func(e Expr) bool {
		call, ok := e.(*Builtin)
		return ok && (call.Name == "floor" || call.Name == "ceil")
	})
	fractional := contains(from, func(e Expr) bool {
		product, ok := e.(*Product)
		return ok && slices.ContainsFunc(product.Operands, func(o Operand) bool { return o.Inverse }) || isNumber(e) && !isIntegral(e)
	})
	if fractional && !rounded {
		fail(from.Where().Errorf("if this is no integer, %s may start at it or at the next integer: write ceil(%s), or shift the index", index.Name, brief(Format(from))))
	}
	return between(index, from, to)
}

// indexNames returns the names that the sums and products among the tokens bind in the
// notations of print and of other systems, and if loops is set those that "for" binds.
func (p *parser) indexNames(loops bool) map[string]bool {
	names := map[string]bool{}
	for i, t := range p.tokens[:len(p.tokens)-1] {
		next := p.tokens[i+1]
		function, _, _ := p.builtin(p.functionIn(t.text, next))
		operator := t.isAny(`\sum`, `\prod`) || t.kind == wordToken && (function == "sum" || function == "product")
		if operator && next.is("^") && p.tokens[i+2].kind != endToken {
			i = max(i+2, p.tokens[i+2].closer)
			next = p.tokens[i+1]
		}
		switch {
		case loops && t.loop != 0:
			p.noteIndices(names, t.loop, t.closer)
		case operator && next.is("_"):
			p.noteIndices(names, i+2, p.tokens[i+2].closer)
		case operator && next.opens() && next.loop == 0:
			for _, j := range p.items(i + 1) {
				if p.assignsAt(j) {
					names[p.tokens[j].text] = true
				} else if p.iteratesAt(j) && j > i+2 {
					names[p.tokens[j+1].text] = true
				}
			}
		}
	}
	return names
}

// noteIndices adds the names that the binders between two tokens introduce.
func (p *parser) noteIndices(names map[string]bool, after, end int) {
	for i := after + 1; i < end; i = max(i, p.tokens[i].closer) + 1 {
		before, next := p.tokens[i-1], p.tokens[i+1]
		first := (i == after+1 || before.isAny(",", "for", "all")) && next.isAny("=", ">=", ">", "in", "|", "∣", ",")
		if p.tokens[i].kind == wordToken && (first || isOrder(before) && isOrder(next)) {
			names[p.tokens[i].text] = true
		}
	}
}
