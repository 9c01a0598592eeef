package syntax

import "slices"

func ambiguous(at Span, one, other string) {
	fail(at.Errorf("%s is ambiguous: write %s or %s", brief(at.Text()), one, other))
}

// ambiguousQuotient refuses 1/2x.
func (p *parser) ambiguousQuotient(start, divisor int) {
	quotient, factors := p.since(start), p.start()
	for p.atFactor() {
		p.power()
	}
	ambiguous(p.since(start),
		"("+brief(quotient.Text())+")*"+brief(p.since(factors).Text()),
		brief(Span{p.source, start, divisor}.Text())+"("+brief(p.since(divisor).Text())+")")
}

// juxtaposed reads a factor that follows left, which began at start, without a "*", unless the two may mean something else.
func (p *parser) juxtaposed(left Expr, start int) Operand {
	before, t, written := p.last, p.peek(), p.since(start)
	switch {
	case t.kind == numberToken && before.kind == numberToken:
		fail(p.span(t).Errorf("two numbers in a row: put an operator between them, or write one number without spaces"))
	case t.kind == numberToken && (!p.after().is("^") || !t.spaced && !before.closes()): // n 2^n can only be a product
		fail(p.span(t).Errorf("an operator is missing before %s: write *%[1]s for a factor or ^%[1]s for a power", brief(t.text)))
	case t.spaced && p.pos == 3 && before.is(")") && isNumber(left):
		fail(written.Errorf("%s is ambiguous: it may be the number of an equation; leave it out, or write * after it", written.Text()))
	case t.is("|") && !isNumber(left) && !before.is("|"):
		fail(p.span(t).Errorf("these bars are ambiguous: write *abs(a) for a factor, or divides(a, b)"))
	}
	opener := p.pos
	extracts := t.is("[") && p.mayExtractAt(opener)
	right := p.power()
	both, factor := p.since(start), p.since(t.start)
	switch left := left.(type) {
	case *Number:
		if q, ok := right.(*Product); ok && t.is(`\frac`) && isNumber(q.Operands[0].Expr) && isNumber(q.Operands[1].Expr) {
			ambiguous(both, Format(left)+" + "+Format(q), Format(left)+"*"+Format(q))
		}
	case *Power:
		base := nameIn(left.Base)
		if d := nameIn(right); d != nil && d.Kind == Bound && !t.spaced && !before.closes() && (base == nil || base.Kind != Bound) {
			ambiguous(both, Format(left)+"*"+brief(factor.Text()), formatAt(left.Base, atomLevel)+"^("+Format(left.Exponent)+"*"+brief(factor.Text())+")")
		}
	}
	braced := t.is("{") && p.tokens[opener+1].is("(") && p.tokens[opener+1].closer == t.closer-1 // SymPy's C{(x)}
	if d := nameIn(left); !t.isAny("(", "[") && !braced || extracts && (t.spaced || d == nil || !isApplicable(d)) {
		return Operand{Expr: right}
	}
	n := neighbours{left: left, right: right, written: written, grouped: before.closes(), spaced: t.spaced, square: t.is("["), braced: braced}
	if n.raised = p.last.end > p.tokens[t.closer].end; n.raised {
		if power, ok := right.(*Power); ok {
			n.right = power.Base
		}
	}
	n.right = unbracketed(n.right)
	p.refuseNotation(n)
	return Operand{Expr: right, MaybeArgument: p.mayApply(n)}
}

// Two neighbours are a factor and what the brackets after it hold.
type neighbours struct {
	left, right Expr
	written     Span // left, with its brackets
	grouped     bool // left ends in a bracket
	spaced      bool
	square      bool
	braced      bool // braces stand around the brackets
	raised      bool // an exponent or a factorial sign follows the brackets
}

// mayApply refuses if the brackets could hold an argument of what stands before them,
// and reports whether only the value of the left side can tell.
func (p *parser) mayApply(n neighbours) bool {
	d := nameIn(n.left)
	if d != nil && d.Kind == Bound && !d.integer && !p.isVariable(d) && !n.spaced && !n.square {
		return !isSum(n.right) || !holds(n.right, d) // n(n+1) is a product whatever n is
	}
	if p.mayApplyTerm(n) {
		return true
	}
	if p.needsBrackets(n) {
		return false
	}
	series, unsure := p.subject(n.left)
	if series == nil {
		return unsure
	}
	if n.grouped && d == nil && !isPowerOf(n.left, series) && holds(n.right, series) { // (1 - xC)(xC)
		return false
	}
	both, left, right := p.since(n.written.Start), brief(n.written.Text()), "("+brief(Format(n.right))+")"
	switch power, _ := n.left.(*Power); {
	case d != nil:
		ambiguous(both, d.Name+right, d.Name+"*"+right)
	case isPowerOf(n.left, series):
		ambiguous(both, series.Name+right+"^"+formatAt(power.Exponent, atomLevel), left+"*"+right)
	}
	fail(both.Errorf("%s is ambiguous: write %s*%s for a product, or name %[2]s with let to apply it", brief(both.Text()), left, right))
	return false
}

// needsBrackets reports whether a product would be written just so, which is taken to show that it is one.
// A sum that vanishes at 0 does not show it, for that is what can be put into a series.
func (p *parser) needsBrackets(n neighbours) bool {
	d := nameIn(n.left)
	switch {
	case p.isUnknown(d) && n.grouped: // A(x)(2x)
		return true
	case isSum(n.right):
		base := nameIn(baseOf(n.left))
		if base != nil && isApplicable(base) && (n.braced || base.Kind == Let && len(base.Params) == 1) {
			return false // f (x + 1), after let f(x)
		}
		return !p.vanishes(n.right) || p.isUnknown(base) && base.Params == nil && (n.spaced || !n.square) // y (x + x^2), with no y(x) before it
	}
	return n.raised && d == nil && (isSum(n.left) || !n.grouped || isApply(n.left))
}

// subject returns a series in one variable that e holds without arguments, if there is one.
// Otherwise it reports whether e holds a value that may be such a series.
func (p *parser) subject(e Expr) (series *Decl, unsure bool) {
	Walk(e, func(part Expr) bool {
		switch part := part.(type) {
		case *Apply:
			unsure = unsure || part == e && isFunction(nameIn(part.Callee))
			return false
		case *Builtin:
			return isScalar(part.Name) || part.Name == "diff"
		case *Name:
			switch d := part.Decl; {
			case p.isUnknown(d) && (p.draft.applied[part] || part != e && !isPowerOf(e, d)):
			case isApplicable(d) && len(p.parametersOf(d)) <= 1:
				series = d
			case d.Kind == Let:
				unsure = unsure || len(p.parametersOf(d)) == 1
			case d.Kind == Bound:
				unsure = unsure || part == e && !d.integer && !p.isVariable(d)
			}
		}
		return true
	})
	return series, unsure
}

// baseOf returns e without its exponent, and without the braces that Maple puts around a base.
func baseOf(e Expr) Expr {
	if power, ok := e.(*Power); ok {
		return unbracketed(power.Base)
	}
	return e
}

func isPowerOf(e Expr, d *Decl) bool {
	power, ok := e.(*Power)
	return ok && nameIn(power.Base) == d
}

// vanishes reports whether e is plainly 0 where the variables are.
func (p *parser) vanishes(e Expr) bool {
	switch e := unbracketed(e).(type) {
	case *Name:
		return p.isVariable(e.Decl)
	case *Builtin:
		return slices.Contains(oddFunctions, e.Name) && len(e.Args) == 1 && p.vanishes(e.Args[0])
	case *Power:
		return p.vanishes(e.Base)
	case *Sum:
		rest := slices.DeleteFunc(slices.Clone(e.Operands), func(o Operand) bool { return p.vanishes(o.Expr) })
		return len(rest) == 0 || len(rest) == 2 && rest[0].Inverse != rest[1].Inverse && p.beginsWithOne(rest[0].Expr) && p.beginsWithOne(rest[1].Expr)
	case *Product:
		return slices.ContainsFunc(e.Operands, func(o Operand) bool { return !o.Inverse && p.vanishes(o.Expr) })
	}
	return false
}

var oddFunctions = []string{"sin", "tan", "sinh", "tanh", "asin", "atan"}

// beginsWithOne reports whether e is 1, or a function such as exp(x) that is plainly 1 where the variables are 0.
func (p *parser) beginsWithOne(e Expr) bool {
	call, ok := unbracketed(e).(*Builtin)
	return isOne(e) || ok && slices.Contains([]string{"exp", "cos", "cosh"}, call.Name) && len(call.Args) == 1 && p.vanishes(call.Args[0])
}

// unbracketed returns e without the square brackets or braces that group it.
func unbracketed(e Expr) Expr {
	if list, ok := e.(*List); ok && len(list.Items) == 1 {
		return unbracketed(list.Items[0])
	}
	return e
}

// isSum reports whether e has several terms.
func isSum(e Expr) bool {
	sum, ok := unbracketed(e).(*Sum)
	return ok && len(sum.Operands) > 1
}

func isApply(e Expr) bool {
	_, ok := e.(*Apply)
	return ok
}

func isNumber(e Expr) bool {
	_, ok := e.(*Number)
	return ok
}

// nameIn returns the declaration of e, or nil if it is no plain name.
func nameIn(e Expr) *Decl {
	if name, ok := e.(*Name); ok {
		return name.Decl
	}
	return nil
}

// isApplicable reports whether d certainly names a function of some variables.
func isApplicable(d *Decl) bool { return d.Kind == Series || d.Kind == Let && d.Params != nil }
