package syntax

import (
	"slices"
	"strings"
)

// name reads one name, which may be the first of several in a word, or a call of a builtin.
func (p *parser) name() Expr {
	before, t := p.last, p.next()
	if t.kind == wordToken {
		t = p.resolve(t)
	}
	if d := p.lookup(t.text); d != nil {
		return p.use(d, t.start)
	}
	name, takesArguments, isBuiltin := p.builtin(t.text)
	switch {
	case p.isEuler(t.text, p.peek()) && (p.letters[t.text] == nil || isBuiltin):
		return p.exponential(t)
	case !isBuiltin:
		return p.letter(t)
	case !takesArguments:
		return &Builtin{Span: p.span(t), Name: name}
	case name == cubeRoot:
		radicand := p.group()
		return root(p.since(t.start), radicand, integer(p.span(t), 3))
	case p.isOperator(t.text, p.peek()):
		return p.bigOperator(name, before, t)
	case slices.Contains(elementary, name):
		return p.elementaryCall(name, t)
	case !p.peek().opens():
		p.undeclared(t)
	}
	return p.call(name, t)
}

// use reads what belongs to a declared name, which has been read.
func (p *parser) use(d *Decl, start int) Expr {
	if d != p.defining {
		delete(p.unused, d)
	}
	name := &Name{p.since(start), d}
	switch {
	case p.isUnknown(d):
		return p.unknown(name)
	case !isFunction(d):
	case p.accept("_"):
		return p.subscripted(name)
	case p.peek().is("(") && !p.atModulus() || p.peek().is("[") && !p.peek().spaced:
		return p.application(start, name)
	}
	return name
}

// subscripted reads the subscript of a function as its arguments.
func (p *parser) subscripted(function *Name) Expr {
	for _, digit := range []string{"0", "1"} {
		if d := p.lookup(function.Decl.Name + digit); d != nil && d.Kind == Let {
			fail(function.Errorf("%s_%s is a name of its own, at %s, and no value of %[1]s: write %[1]s(n), and let %[1]s(%[2]s) = ... for a case", function.Decl.Name, digit, d.Position()))
		}
	}
	switch inWord := p.last.start == p.last.end && len(p.pending) > 0; {
	case inWord:
		p.indices++
		index := p.product()
		p.indices--
		p.expect(subscriptEnd)
		return &Apply{p.since(function.Start), function, []Expr{index}}
	case !p.peek().opens():
		p.unexpected("a subscript in braces")
	}
	return p.application(function.Start, function)
}

// letter is a generator that its group leaves unnamed.
func (p *parser) letter(t token) Expr {
	offered := p.letters[t.text]
	if len(offered) > 1 {
		fail(p.span(t).Errorf("%s is ambiguous: it is a generator of both %s and %s; name the generators of one, as in <s, t | s^2, t^3>",
			t.text, offered[0].Owner.Name, offered[1].Owner.Name))
	}
	return &Name{p.span(t), offered[0]}
}

// exponential reads e^x, where e has been read.
func (p *parser) exponential(e token) Expr {
	if !p.accept("^") {
		return &Builtin{p.span(e), "exp", []Expr{integer(p.span(e), 1)}}
	}
	start := p.start()
	exponent := p.raised(e.start)
	if t := p.peek(); !p.last.closes() && !t.spaced && p.atFactor() && (t.kind == wordToken || t.kind == pieceToken) {
		head, tail := brief(p.since(start).Text()), brief(p.span(t).Text())
		ambiguous(Span{p.source, e.start, t.end}, "exp("+head+")*"+tail, "exp("+head+"*"+tail+")")
	}
	return &Builtin{p.since(e.start), "exp", []Expr{exponent}}
}

// call reads the arguments of a builtin, and puts those of other systems in the form used here.
func (p *parser) call(name string, word token) Expr {
	square := p.peek().is("[")
	var args []Expr
	switch name {
	case "sum", "product":
		args = p.operatorArguments()
	case "limit":
		args = p.limitArguments(word)
	case "RootOf":
		args = p.rootOfArguments(word)
	case "binomial", "factorial", "coeff":
		p.indices++
		args, _ = p.bracketed()
		p.indices--
	default:
		args, _ = p.bracketed()
	}
	switch {
	case word.text == "Mod" && !square:
		fail(p.since(word.start).Errorf("there are no residue classes: write a = b mod m for a congruence, or mod(a, m) for a remainder"))
	case p.formula && name == "sqrt" && len(args) != 1:
		fail(p.since(word.start).Errorf("%s takes one argument", name))
	case name == "O" && square && len(args) == 1 && p.accept("^"): // Mathematica's O[x]^3
		exponent := p.raised(word.start)
		args[0] = &Power{p.since(word.start), args[0], exponent}
	case strings.EqualFold(word.text, gauss) && len(args) == 4:
		at := p.since(word.start)
		args = []Expr{&List{Span: at, Items: args[:2:2]}, &List{Span: at, Items: args[2:3:3]}, args[3]}
	case name == "hypergeom":
		for _, arg := range args[:min(2, len(args))] {
			if parameters, ok := arg.(*List); ok {
				parameters.Set = false // Mathematica's lists are in braces
			}
		}
	}
	p.refuseOldFloorArguments(name, args)
	return &Builtin{p.since(word.start), name, args}
}

func (p *parser) rootOfArguments(word token) []Expr {
	unknown := newDecl(Variable, rootOfVariable, p.span(word))
	p.bind(unknown)
	args, _ := p.bracketed()
	p.unbind(1)
	if len(args) == 1 {
		args = append(args, &Name{p.span(word), unknown})
	}
	return args
}

// elementaryCall reads sin(x), or one of print's forms: sin x, sin 2x, sin^2 x.
func (p *parser) elementaryCall(name string, word token) Expr {
	p.descend()
	defer p.ascend()
	var exponent Expr
	if p.accept("^") {
		if exponent = p.argument(); !isNumber(exponent) {
			fail(p.since(word.start).Errorf("%s may be a power, a derivative or the inverse function; write %s(x)^k for a power", brief(p.since(word.start).Text()), name))
		}
	}
	var args []Expr
	switch t := p.peek(); {
	case t.is("_"):
		fail(p.span(t).Errorf("%s takes no subscript; write log(a)/log(b) for another base", name))
	case t.is("(") || t.is("["):
		args, _ = p.bracketed()
		if len(args) == 1 && strings.ToLower(word.text) == word.text { // Mathematica's Sin[x] takes no coefficient
			p.refuseExtraction(word, t, args[0])
		}
		if typeset := word.whole || t.spaced; typeset && exponent == nil && p.peek().is("^") && len(args) == 1 && (name == "log" || isSum(args[0])) {
			inside := brief(Format(args[0]))
			fail(p.span(p.peek()).Errorf("this exponent is ambiguous: write (%s(%s))^k or %[1]s((%[2]s)^k)", name, inside))
		}
	default:
		args = []Expr{p.bareArgument(name, word)}
	}
	p.refuseOldFloors(args...)
	call := &Builtin{p.since(word.start), name, args}
	if exponent == nil {
		return call
	}
	if p.peek().is("^") {
		fail(p.span(p.peek()).Errorf("a double superscript is ambiguous: write (%s(x)^a)^b", name))
	}
	return &Power{call.Span, call, exponent}
}

// bareArgument reads an argument without brackets, and refuses if it could be longer.
func (p *parser) bareArgument(function string, word token) Expr {
	start, braced := p.start(), p.peek().is("{")
	var arg Expr
	switch {
	case braced:
		arg = p.group()
	case !p.atFactor():
		p.undeclared(word)
	default:
		arg = p.primary()
	}
	if d := nameIn(arg); d != nil && !braced && !p.isUnknown(d) && mayTakeArguments(arg) && p.peek().is("(") && !p.peek().spaced {
		arg = p.application(start, arg)
	}
	if t := p.peek(); !braced && isNumber(arg) && t.kind == wordToken && !t.spaced && p.atFactor() {
		factor := p.primary()
		arg = &Product{p.since(start), []Operand{{Expr: arg}, {Expr: factor}}}
	}
	next := p.peek()
	name, _, _ := p.builtin(next.text)
	another := next.kind == wordToken && p.lookup(next.text) == nil && slices.Contains(elementary, name)
	if next.isAny("^", "!", "'") || !braced && !another && (p.atFactor() || next.is("/") || next.is("*") && p.span(next).Text() == "*") {
		fail(p.since(word.start).Errorf("the end of the argument of %s is ambiguous: put it in brackets, as in %[1]s(%s)", function, brief(p.since(start).Text())))
	}
	return arg
}
