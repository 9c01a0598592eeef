package syntax

import "slices"

// postfix reads an operand with its arguments, indices, primes and factorial signs.
func (p *parser) postfix() Expr {
	start, depth := p.start(), p.depth
	named := p.peek().kind == wordToken || p.peek().kind == pieceToken
	e := p.primary()
	named = named && !p.isUnknown(nameIn(withoutPrimes(e)))
	literal, _ := e.(*List)
	indexed := named || literal != nil && len(literal.Items) > 1 // brackets around one item may only group
	for {
		switch t := p.peek(); {
		case t.is("!"):
			p.next()
			if p.peek().is("!") {
				fail(p.since(start).Errorf("a double factorial is not known; write (n!)! for the factorial of a factorial"))
			}
			e, named = &Builtin{p.since(start), "factorial", []Expr{e}}, false
		case t.is("'"):
			e, named = p.primed(e, start), true
		case indexed && t.is("[") && !t.spaced && !p.formula && mayBeList(e) && !p.mayExtractAt(p.pos):
			at := p.group()
			e = &Index{p.since(start), e, at, !isSum(at) || p.vanishes(at)}
		case named && t.is("(") && !p.atModulus() && (!t.spaced && mayTakeArguments(e) || p.atSeveralItems() && mayBeSeries(e)):
			e = p.application(start, e)
		default:
			p.depth = depth
			return e
		}
		p.descend()
	}
}

// primed reads any number of primes after e.
func (p *parser) primed(e Expr, start int) Expr {
	depth := p.depth
	for p.accept("'") {
		if d := nameIn(e); isNumber(e) || isFunction(d) || d != nil && (d.integer || d.Kind == Variable || d.Kind == Letter) {
			fail(p.since(start).Errorf("a prime is the derivative of a series, and cannot be part of a name"))
		}
		p.descend()
		e = &Builtin{p.since(start), "diff", []Expr{e}}
	}
	p.depth = depth
	return e
}

func isPrimed(e Expr) bool {
	call, ok := e.(*Builtin)
	return ok && call.Name == "diff" && len(call.Args) == 1
}

// atSeveralItems reports whether the bracket that comes next holds a comma, as no factor does.
func (p *parser) atSeveralItems() bool { return p.peek().loop == 0 && len(p.items(p.pos)) > 1 }

// scalars lists the builtins, beside the elementary functions, whose values are neither lists nor functions to apply.
var scalars = []string{
	"sqrt", "abs", "pi", "binomial", "factorial", "I", "O", "infinity", "floor", "ceil", "mod", "det",
	"harmonic", "fibonacci", "lucas", "catalan",
}

func isScalar(builtin string) bool {
	return slices.Contains(scalars, builtin) || slices.Contains(elementary, builtin)
}

// mayBeList tells an index from the square brackets that group in print.
func mayBeList(e Expr) bool {
	switch e := e.(type) {
	case *Name:
		return e.Decl.Kind != Variable && e.Decl.Kind != Letter && e.Decl.Kind != Series && !e.Decl.integer
	case *Builtin:
		return !isScalar(e.Name) && !isPrimed(e)
	case *Apply:
		return mayBeList(e.Callee)
	case *Index, *List:
		return true
	}
	return false
}

// mayTakeArguments tells arguments from a factor in brackets.
func mayTakeArguments(e Expr) bool {
	switch e := e.(type) {
	case *Name:
		return e.Decl.Kind != Variable && e.Decl.Kind != Letter && e.Decl.Kind != Bound
	case *Builtin:
		return !isScalar(e.Name)
	case *Index:
		return true
	}
	return false
}

func mayBeSeries(e Expr) bool {
	d := nameIn(e)
	return mayTakeArguments(e) || d != nil && d.Kind == Bound && !d.integer
}

func (p *parser) application(start int, callee Expr) Expr {
	head, open := brief(p.since(start).Text()), p.start()
	d := nameIn(withoutPrimes(callee))
	if isFunction(d) {
		p.indices++
		defer func() { p.indices-- }()
	}
	args, _ := p.bracketed()
	if len(args) == 0 {
		fail(p.since(open).Errorf("%s needs arguments in these brackets", head))
	}
	if len(args) == 1 && (d == nil || isPrimed(callee) && isSum(args[0]) && !p.vanishes(args[0])) {
		fail(p.since(start).Errorf("%s is ambiguous: write %s*%s for a product, or name %[2]s with let to apply it",
			brief(p.since(start).Text()), head, brief(p.since(open).Text())))
	}
	p.refuseOldFloorItems(args)
	return &Apply{p.since(start), callee, args}
}
