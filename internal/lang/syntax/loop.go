package syntax

import (
	"slices"
	"strings"
)

// quantified reads "for BINDERS: S". With no colon, a single comma stands for it.
func (p *parser) quantified() Expr {
	start := p.next().start
	rest := clause{p.pos, len(p.tokens) - 1}
	rest.end = p.find(rest, func(i int) bool { return p.tokens[i].is(":") || p.tokens[i].closes() })
	isComma := func(i int) bool { return p.tokens[i].is(",") && i+1 < rest.end }
	if comma := p.find(rest, isComma); !p.tokens[rest.end].is(":") && comma < rest.end && p.find(clause{comma + 1, rest.end}, isComma) == rest.end {
		p.tokens[comma].text = ":"
	}
	loop := p.loop(true)
	p.expect(":")
	body := p.statement()
	p.unbind(len(loop.Binders))
	return p.forAll(p.since(start), loop, body)
}

// loop reads binders and a condition, and leaves the names bound. In a quantifier,
// unlike a sum or a list, the top of 0 <= k <= n may be a new name too.
func (p *parser) loop(quantifier bool) Loop {
	var loop Loop
	p.binders(&loop, quantifier)
	loop.refuseLateIndex(Binder.isChained)
	if p.accept("where") {
		loop.require(p.statement())
	}
	return loop
}

func (l *Loop) require(condition Expr) {
	if l.Filter != nil {
		at := l.Filter.Where()
		at.End = condition.Where().End
		condition = &Logic{Span: at, Operator: "and", Operands: []Expr{l.Filter, condition}}
	}
	l.Filter = condition
}

func (l *Loop) binds(name string) bool {
	return slices.ContainsFunc(l.Binders, func(b Binder) bool { return b.Name.Name == name })
}

func (p *parser) addBinder(loop *Loop, b Binder) {
	_, interval := b.Over.(*Range)
	b.Name.integer, b.Name.noInteger = interval || b.Over == nil, holdsNoIntegers(b.Over)
	p.bind(b.Name)
	loop.Binders = append(loop.Binders, b)
}

// binders reads the ranges of names, and conditions on those that have one, between commas.
func (p *parser) binders(loop *Loop, quantifier bool) {
	integers := false
	for more := true; more; more = !p.atClosingMark() && !p.after().is(p.stop) && p.accept(",") || p.accept("for") {
		p.acceptAdjective("all", "every", "each")
		if p.largeBinder(loop, quantifier) {
			return
		}
		integers = p.acceptAdjective("integers", "integer") || integers
		known, first := len(loop.Binders), p.pos
		primes := p.acceptAdjective("primes", "prime")
		switch signs := p.orderSigns(); {
		case !primes && len(signs) > 1 && !loop.binds(p.tokens[signs[0]+1].text):
			p.chain(loop, signs, quantifier)
		case loop.binds(p.peek().text) && !p.after().isAny("in", ","), len(loop.Binders) > 0 && p.peek().is("prime") && p.after().is("("):
			loop.require(p.comparison())
			if quantifier && p.peek().is("for") {
				at := Span{p.source, p.tokens[first].start, p.last.end}
				fail(at.Errorf(`%s may be a condition, or a statement with a quantifier of its own: write a condition last, and a statement as another claim`, brief(at.Text())))
			}
		case !primes && len(signs) == 1 && p.tokens[signs[0]].isAny("<", "<=") && !loop.binds(p.tokens[signs[0]+1].text):
			p.chain(loop, signs, true)
		default:
			p.ranges(loop, primes)
		}
		if !integers && slices.ContainsFunc(p.tokens[first:p.pos], isOrder) {
			markReals(loop.Binders[known:])
		}
	}
}

// acceptAdjective passes one of the words, unless it is itself the name being bound.
func (p *parser) acceptAdjective(words ...string) bool {
	next := p.after()
	found := p.peek().isAny(words...) && (next.kind == numberToken || next.is("-") || next.kind == wordToken && !next.is("in"))
	if found {
		p.next()
	}
	return found
}

// ranges reads "m, n in L", "n = a..b", "n >= a [up to b]", "n > a" or "d | n".
func (p *parser) ranges(loop *Loop, primes bool) {
	names := []*Decl{p.newName(Bound)}
	for (!primes || p.atAnotherPrime()) && p.accept(",") {
		names = append(names, p.newName(Bound))
	}
	var b Binder
	listed, assigned := p.peek().is("in"), p.peek().is("=")
	switch start := p.start(); {
	case p.accept(">=") || p.accept(">"):
		b.Strict = p.last.is(">")
		b.From = p.sum()
	case primes:
		b.From = integer(p.span(p.last), 2)
	case p.accept("in") || p.accept("="):
		sign := p.last
		if b.Over = p.interval(); !assigned {
			p.refuseInterval(sign, b.Over)
		}
		interval, ok := b.Over.(*Range)
		if ok && isInfinity(interval.To) {
			b.Over, b.From = nil, interval.From
		} else if assigned && !ok {
			p.unexpected(`".." and the last value`)
		}
	case len(names) == 1 && (p.accept("|") || p.accept("∣")):
		if names[0].Name == "p" {
			fail(names[0].Errorf(`p may run over the prime divisors or over all: write "d | n" for all, and "d | n, prime(d)" for the primes`))
		}
		multiple := p.product()
		at := p.since(start)
		b.Over = &Range{at, integer(at, 1), &Builtin{at, "abs", []Expr{multiple}}}
		loop.require(&Builtin{at, "divides", []Expr{&Name{names[0].Span, names[0]}, multiple}})
	default:
		p.unexpected(`the range of ` + names[0].Name + `, such as "in 1..9" or ">= 0"`)
	}
	if b.Primes = primes; b.From != nil && p.acceptUpTo() {
		b.UpTo = p.sum()
	}
	for _, b.Name = range names {
		p.noteHiding(loop, b, !listed && !assigned && len(names) == 1 && p.mayBeCondition(loop, b), listed && b.Over != nil)
		p.addBinder(loop, b)
	}
}

// atAnotherPrime reports whether a comma and one more name of a prime come next, as in "primes p, q > 3".
// In "primes p, n >= 0" and "primes p, k in 1..p" the second name has a range of its own.
func (p *parser) atAnotherPrime() bool {
	name, sign, bound := p.after(), p.ahead(2), p.ahead(3)
	if !p.peek().is(",") || name.kind != wordToken || !sign.isAny(",", ":", ">", ">=", "where", "up") && !sign.closes() {
		return false
	}
	if !isOrder(sign) || name.isAny("q", "l", "ℓ") || strings.HasPrefix(name.text, "p") {
		return true
	}
	if !slices.Contains([]string{"0", "1", "-"}, bound.text) {
		fail(p.span(name).Errorf(`%s may be a prime or any integer: write "primes %[1]s" or "integers %[1]s"`, name.text))
	}
	return false
}

// between is the binder of from..to, where to may be infinity.
func between(index *Decl, from, to Expr) Binder {
	if isInfinity(to) {
		return Binder{Name: index, From: from}
	}
	a, b := from.Where(), to.Where()
	return Binder{Name: index, Over: &Range{Span{a.Source, min(a.Start, b.Start), max(a.End, b.End)}, from, to}}
}

func isInfinity(e Expr) bool {
	constant, ok := e.(*Builtin)
	return ok && constant.Name == "infinity"
}

func isOrder(t token) bool { return t.isAny("<", "<=", ">", ">=") }

// orderSigns returns the places of the signs in the chain of inequalities that comes next.
func (p *parser) orderSigns() []int {
	var signs []int
	for i := p.pos; !p.tokens[i].closes() && (isOrder(p.tokens[i]) || !isSeparator(p.tokens[i])); i = max(i, p.tokens[i].closer) + 1 {
		if isOrder(p.tokens[i]) {
			signs = append(signs, i)
		}
	}
	return signs
}

// chain reads low <= j < k <= high, or the same from the top down, as k in low..high, j in low..k-1.
// If open is set, high may be a new name, which has no bound.
func (p *parser) chain(loop *Loop, signs []int, open bool) {
	start, rising := p.start(), p.tokens[signs[0]].isAny("<", "<=")
	var links []Expr
	var strict []bool
	var unbounded *Decl
	for i := 0; i <= len(signs); i++ {
		t, top := p.peek(), rising && i == len(signs) || !rising && i == 0
		alone := t.kind == wordToken && (isSeparator(p.after()) || p.after().closes())
		free := !p.known(t.text, token{}) || p.lookup(t.text) != nil && p.lookup(t.text).Kind == Variable || p.letters[t.text] != nil && p.lookup(t.text) == nil
		switch {
		case 0 < i && i < len(signs), top && open && alone && free:
			index := p.newName(Bound)
			if links = append(links, &Name{index.Span, index}); top {
				unbounded = index
			}
		case top && len(signs) == 1, alone && free && !p.inferred:
			fail(p.span(t).Errorf("this range needs a lower bound, as in 0 <= k <= n, for an index that has none yet"))
		default:
			links = append(links, p.sum())
		}
		if i < len(signs) {
			if p.pos != signs[i] || p.peek().isAny("<", "<=") != rising {
				p.unexpected("the next sign of a range such as 0 <= k <= n")
			}
			strict = append(strict, p.next().isAny("<", ">"))
		}
	}
	if !rising {
		slices.Reverse(links)
		slices.Reverse(strict)
	}
	at, last := p.since(start), len(links)-1
	low := tightened(at, links[0], strict[0], "floor")
	if unbounded != nil {
		b := Binder{Name: unbounded, From: low}
		if p.acceptUpTo() {
			b.UpTo = p.sum()
		}
		p.addBinder(loop, b)
	}
	for i := last - 1; i > 0; i-- {
		b := between(nameIn(links[i]), low, tightened(at, links[i+1], strict[i], "ceil"))
		p.noteHiding(loop, b, last > 2 || unbounded != nil || p.mayBeCondition(loop, b), false)
		p.addBinder(loop, b)
	}
}

// tightened turns a strict bound into the next integer inside it. A lower one is rounded by floor, an upper one by ceil.
func tightened(at Span, bound Expr, strict bool, rounding string) Expr {
	if !strict || isInfinity(bound) {
		return bound
	}
	if !isIntegral(bound) {
		bound = &Builtin{at, rounding, []Expr{bound}}
	}
	return &Sum{at, []Operand{{Expr: bound}, {Inverse: rounding == "ceil", Expr: integer(at, 1)}}}
}

// isIntegral reports whether e is plainly an integer.
func isIntegral(e Expr) bool {
	return !contains(e, func(part Expr) bool {
		switch part := part.(type) {
		case *Number:
			return !part.Value.IsInt()
		case *Name:
			return !part.Decl.integer
		case *Product:
			return slices.ContainsFunc(part.Operands, func(o Operand) bool { return o.Inverse })
		case *Sum:
			return false
		}
		return true
	})
}
