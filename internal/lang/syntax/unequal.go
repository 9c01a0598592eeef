package syntax

import "slices"

// suggestsFactorial reports whether the != of "left!=right", which has just been read, may be a factorial and an
// equals sign: in 3!=6, (p-1)!=-1, n*(n-1)!=n!, 2(p-3)!=-1 mod p and "for all n >= 5: n!=0 mod 120". The
// comparison begins at the token opening, and the != is the token sign.
func (p *parser) suggestsFactorial(left, right Expr, opening, sign int) bool {
	congruence := p.peek().is("mod") || p.atModulus()
	last := p.lastOperand(left, sign)
	zero, _ := right.(*Number)
	switch {
	case isNumber(left):
		return true
	case last == nil || !p.mayBeInteger(last, congruence) || p.tokens[sign-1].text == "1": // nobody writes 1!
		return false
	case showsFactorial(left), showsFactorial(right), congruence && p.modulusNames(last):
		return true
	case p.tokens[opening].is("(") && p.tokens[opening].closer == sign-1:
		// No factorial is 0.
		return isIntegral(left) || congruence || zero == nil || zero.Value.Sign() != 0
	}
	return nameIn(left) != nil && isIntegral(left) && congruence && opening > 0 && p.tokens[opening-1].is(":")
}

// lastOperand returns the name, number or brackets with which e ends before the token sign; nil if it ends in a power or a call.
func (p *parser) lastOperand(e Expr, sign int) Expr {
	from := p.tokens[sign-1].start
	for i := sign - 2; i >= 0 && p.tokens[sign-1].closes(); i-- {
		if t := p.tokens[i]; t.opens() && t.closer == sign-1 {
			from = t.start
			break
		}
	}
	for e.Where().Start < from {
		switch e.(type) {
		case *Sum, *Product:
			operands := parts(e)
			e = operands[len(operands)-1]
		default:
			return nil
		}
	}
	return e
}

// mayBeInteger reports whether e is arithmetic on what may be integers. The value of a let counts only in a congruence.
func (p *parser) mayBeInteger(e Expr, congruence bool) bool {
	named := false
	return isIntegral(e) || !contains(e, func(part Expr) bool {
		d := nameIn(part)
		named = named || d != nil
		return d != nil && (p.isVariable(d) || d.noInteger || d.Kind != Bound && (d.Kind != Let || !congruence))
	}) && named
}

// holdsNoIntegers reports whether a list is plainly one of roots, or holds a fraction or a variable.
func holdsNoIntegers(list Expr) bool {
	switch list := list.(type) {
	case *Builtin:
		return list.Name == "roots" || list.Name == "factors"
	case *List:
		return showsVariable(list) || slices.ContainsFunc(list.Items, func(item Expr) bool {
			return !isIntegral(item) && !contains(item, func(e Expr) bool {
				switch e.(type) {
				case *Number, *Sum, *Product:
					return false
				}
				return true
			})
		})
	}
	return false
}

func showsFactorial(e Expr) bool {
	return contains(e, func(part Expr) bool {
		call, ok := part.(*Builtin)
		return ok && slices.Contains([]string{"factorial", "product", "gamma"}, call.Name)
	})
}

// modulusNames reports whether the modulus that comes next begins with a name that e holds.
func (p *parser) modulusNames(e Expr) bool {
	i := 0
	for p.ahead(i).isAny("(", "mod") {
		i++
	}
	return contains(e, func(part Expr) bool { d := nameIn(part); return d != nil && d.Name == p.ahead(i).text })
}
