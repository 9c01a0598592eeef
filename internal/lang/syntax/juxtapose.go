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
	case t.kind == numberToken:
		fail(p.span(t).Errorf("an operator is missing before %s: write *%[1]s for a factor or ^%[1]s for a power", brief(t.text)))
	case t.is("|") && !isNumber(left) && !before.is("|"):
		fail(p.span(t).Errorf("these bars are ambiguous: write *abs(a) for a factor, or divides(a, b)"))
	}
	extracts := t.is("[") && p.mayExtractAt(p.pos)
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
	if d := nameIn(left); !t.is("(") && !t.is("[") || extracts && (t.spaced || d == nil || !isApplicable(d)) {
		return Operand{Expr: right}
	}
	pair := neighbours{left: left, right: right, written: written, grouped: before.closes(), spaced: t.spaced, square: t.is("[")}
	if pair.raised = p.last.end > p.tokens[t.closer].end; pair.raised {
		if power, ok := right.(*Power); ok {
			pair.right = power.Base
		}
	}
	if list, ok := pair.right.(*List); ok && len(list.Items) == 1 {
		pair.right = list.Items[0]
	}
	return Operand{Expr: right, MaybeArgument: p.mayApply(pair, Span{p.source, t.start, p.tokens[t.closer].end})}
}

// Two neighbours are a factor and what the brackets after it hold.
type neighbours struct {
	left, right Expr
	written     Span // left, with its brackets
	grouped     bool // left ends in a bracket
	spaced      bool
	square      bool
	raised      bool // an exponent or a factorial sign follows the brackets
}

// mayApply decides whether the brackets could hold an argument of what stands before them.
// It refuses if they could, and reports whether only the value of the left side can tell.
//
// Brackets around a sum are taken to be a factor, for a product needs them. Directly after a
// series they still may not be, if the sum could be put into it: that is, if it vanishes at 0.
func (p *parser) mayApply(n neighbours, brackets Span) bool {
	d, sum := nameIn(n.left), isSum(n.right)
	switch {
	case d != nil && d.Kind == Variable && p.inferred && !p.formula && !slices.Contains(usualVariables, d.Name):
		if !n.spaced && !n.raised && isNumber(n.right) { // F(10)
			fail(n.written.Errorf("%s is a variable here, not a function: write %[1]s*%s for a product, or define it in a claims file", d.Name, brief(brackets.Text())))
		}
		return false
	case d != nil && (d.integer || p.isVariable(d) || d.Kind == Letter), isNumber(n.left):
		return false
	case d != nil && d.Kind == Bound && !n.spaced && !n.square:
		return !sum || !holds(n.right, d)
	case d != nil && p.isUnknown(d) && (d.Params == nil || n.grouped) && (sum || n.grouped):
		return false
	case sum && (!p.vanishes(n.right) || isSum(n.left) || d == nil && !isMonomialLike(n.left)):
		return false
	case n.raised && d == nil && (isSum(n.left) || !n.grouped || isApply(n.left)):
		return false
	}
	series, unsure := p.subject(n.left)
	if series == nil {
		return unsure
	}
	one, other := brief(n.written.Text()), brief(Format(n.right))
	if power, ok := n.left.(*Power); ok && nameIn(power.Base) != nil {
		ambiguous(p.since(n.written.Start), series.Name+"("+other+")^"+formatAt(power.Exponent, atomLevel), one+"*("+other+")")
	}
	if d == nil {
		fail(p.since(n.written.Start).Errorf("%s is ambiguous: write %s*(%s) for a product, or name %[2]s with let to apply it", brief(p.since(n.written.Start).Text()), one, other))
	}
	ambiguous(p.since(n.written.Start), one+"("+other+")", one+"*("+other+")")
	return false
}

// isMonomialLike reports whether e is a product without a divisor, which needs no brackets as a factor.
func isMonomialLike(e Expr) bool {
	product, ok := e.(*Product)
	return ok && !slices.ContainsFunc(product.Operands, func(o Operand) bool { return o.Inverse })
}

// subject returns a series in one variable that e holds without arguments, if there is one.
// Otherwise it reports whether e holds a name whose value the parser does not know.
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
			case p.isUnknown(d) && (p.draft.applied[part] || nameIn(e) == nil && !isPowerOf(e, d)):
			case isApplicable(d):
				if len(p.parametersOf(d)) <= 1 {
					series = d
				}
			default:
				unsure = unsure || d.Kind == Let && len(p.parametersOf(d)) == 1 || d.Kind == Bound && !d.integer && !p.isVariable(d) && nameIn(e) != nil
			}
		}
		return true
	})
	return series, unsure
}

func isPowerOf(e Expr, d *Decl) bool {
	power, ok := e.(*Power)
	return ok && nameIn(power.Base) == d
}

// vanishes reports whether e is plainly 0 where the variables are.
func (p *parser) vanishes(e Expr) bool {
	switch e := e.(type) {
	case *Name:
		return p.isVariable(e.Decl)
	case *Power:
		return p.vanishes(e.Base)
	case *Sum:
		return !slices.ContainsFunc(e.Operands, func(o Operand) bool { return !p.vanishes(o.Expr) })
	case *Product:
		return slices.ContainsFunc(e.Operands, func(o Operand) bool { return !o.Inverse && p.vanishes(o.Expr) })
	}
	return false
}

// isSum reports whether e has several terms.
func isSum(e Expr) bool {
	if list, ok := e.(*List); ok && len(list.Items) == 1 {
		return isSum(list.Items[0])
	}
	sum, ok := e.(*Sum)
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
