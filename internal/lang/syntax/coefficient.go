package syntax

import "slices"

// A monomial is the content of the brackets in [x^4 y^2] S or [x^n/n!] S.
type monomial struct {
	variables, exponents []Expr
	factorials           []Operand // what it is divided by
	doubtful             bool      // it is built from powers of names alone, but may be a factor all the same
	scaled               bool      // it holds a power of a multiple of a variable
	pole                 bool      // a variable is a divisor
}

// addFactor reports whether e, a divisor if inverse is set, may stand in a monomial.
func (p *parser) addFactor(m *monomial, e Expr, inverse bool) bool {
	base, exponent := e, Expr(integer(e.Where(), 1))
	switch e := e.(type) {
	case *Product:
		return !slices.ContainsFunc(e.Operands, func(o Operand) bool { return !p.addFactor(m, o.Expr, inverse != o.Inverse) })
	case *Builtin:
		if inverse && e.Name == "factorial" {
			m.factorials = append(m.factorials, Operand{Expr: e})
			return true
		}
	case *Number:
		m.doubtful = true
		return inverse && m.variables != nil && !m.pole || isOne(e)
	case *Power:
		base, exponent = e.Base, e.Exponent
	}
	base = unbracketed(base) // Maple's {x}^{2}
	d := nameIn(base)
	if d == nil || d.Kind != Variable && (d.Kind != Bound || d.integer) {
		m.doubtful = true
		if inverse { // a weight, as in [x^n/n!^2]
			return m.variables != nil && isIndexFormula(e)
		}
		scaled := base != unbracketed(e) && !isSum(base) && p.vanishes(base) && !holdsSeries(base) // [(-x)^n]
		m.scaled = m.scaled || scaled
		return scaled
	}
	m.pole = m.pole || inverse
	repeated := slices.ContainsFunc(m.variables, func(v Expr) bool { return nameIn(v) == d })
	m.doubtful = m.doubtful || inverse || repeated || !p.isVariable(d)
	m.variables, m.exponents = append(m.variables, base), append(m.exponents, exponent)
	return true
}

// isIndexFormula reports whether e holds no names but those of indices.
func isIndexFormula(e Expr) bool {
	return !contains(e, func(part Expr) bool { d := nameIn(part); return d != nil && d.Kind != Bound && !isFunction(d) })
}

func holdsSeries(e Expr) bool {
	return contains(e, func(part Expr) bool { d := nameIn(part); return d != nil && (d.Kind == Series || d.Kind == Let) })
}

// ends reports whether a product closes with a power of one of the variables, as in
// [x^n] C x^n, which may be the factor that the coefficient is multiplied by.
func (m *monomial) ends(product *Product) bool {
	last := product.Operands[len(product.Operands)-1]
	return !last.Inverse && !isNumber(product.Operands[len(product.Operands)-2].Expr) && slices.ContainsFunc(m.variables, func(v Expr) bool {
		return nameIn(last.Expr) == nameIn(v) || isPowerOf(last.Expr, nameIn(v))
	})
}

// recurs reports whether a later factor of a product has the very power that is extracted, as in [x^k] C * x^k/k!.
func (m *monomial) recurs(product *Product) bool {
	return slices.ContainsFunc(product.Operands[1:], func(o Operand) bool {
		factor := o.Expr
		if fraction, ok := factor.(*Product); ok {
			factor = fraction.Operands[0].Expr
		}
		power, ok := factor.(*Power)
		if !ok || o.Inverse || isSum(power.Base) || nameIn(power.Exponent) == nil || holdsSeries(power.Base) {
			return false
		}
		i := slices.IndexFunc(m.variables, func(v Expr) bool { return holds(power.Base, nameIn(v)) })
		return i >= 0 && nameIn(m.exponents[i]) == nameIn(power.Exponent)
	})
}

// coefficient reads the operand of [x^n], if the brackets just read, around inside, are that. If not, it returns nil.
func (p *parser) coefficient(before, opener token, inside Expr) Expr {
	var m monomial
	negated := p.peek().is("-") && p.peek().spaced && !p.after().spaced
	_, power := inside.(*Power)
	starred := power && p.peek().is("*")
	if !p.atFactor() && !negated && !starred || !p.addFactor(&m, inside, false) || m.variables == nil && !m.scaled && !isOne(inside) {
		return nil
	}
	prefix := p.since(opener.start)
	if m.doubtful || negated || starred {
		fail(prefix.Errorf("%s is ambiguous before this operand: write coeff(S, x, n) for a coefficient, or round brackets to group", brief(prefix.Text())))
	}
	p.descend()
	defer p.ascend()
	operand := p.reach(prefix, p.mayExtractAt)
	if product, ok := operand.(*Product); ok && slices.Contains(p.openRuns, product) {
		if bindsTightly(before) || p.extracted >= prefix.End || m.ends(product) || m.recurs(product) {
			fail(prefix.Errorf("the reach of %s is ambiguous: put brackets around it and its operand, as in (%[1]s S)", brief(prefix.Text())))
		}
	}
	at := p.since(opener.start)
	p.extracted = opener.start
	args := []Expr{operand, m.variables[0], m.exponents[0]}
	if len(m.variables) > 1 {
		args = []Expr{operand, &List{Span: prefix, Items: m.variables}, &List{Span: prefix, Items: m.exponents}}
	}
	coefficient := &Builtin{at, "coeff", args}
	if m.factorials == nil {
		return coefficient
	}
	return &Product{at, append(m.factorials, Operand{Expr: coefficient})}
}

// mayExtractAt reports whether token i opens square brackets that begin with a variable,
// hold no sum, and have an operand after them.
func (p *parser) mayExtractAt(i int) bool {
	opener := p.tokens[i]
	if !opener.is("[") || !startsOperand(p.tokens[opener.closer+1]) {
		return false
	}
	for j := i + 1; j < opener.closer; j = max(j, p.tokens[j].closer) + 1 {
		if t := p.tokens[j]; t.isAny("+", "-", ",") && endsOperand(p.tokens[j-1]) {
			return false
		}
	}
	for i++; p.tokens[i].isAny(`\frac`, "{"); {
		i++
	}
	if first := p.tokens[i]; first.kind == wordToken {
		return p.isVariable(p.lookup(first.text)) || p.lookup(first.text) == nil && p.isVariable(p.lookup(atoms(first.text)[0]))
	}
	return false
}
