package syntax

import "slices"

func (p *printer) statement(e Expr) {
	switch e := e.(type) {
	case *Range:
		p.expr(e.From, sumLevel)
		p.write("..")
		p.expr(e.To, sumLevel)
	case *ForAll:
		if p.latex && !e.IsLarge() {
			p.write("for all ")
		} else {
			p.write("for ")
		}
		if slices.ContainsFunc(e.Binders, needsTheWordIntegers) {
			p.write("integers ")
		}
		p.loop(e.Loop)
		p.write(": ")
		defer func(outer bool) { p.large = outer }(p.large)
		p.large = p.large || e.IsLarge()
		p.expr(e.Body, statementLevel)
	case *Compare:
		p.expr(e.Sides[0], rangeLevel)
		for i := range e.Operators {
			p.write(" ", p.relation(e, i), " ")
			p.expr(e.Sides[i+1], rangeLevel)
		}
		if e.Modulus != nil && p.latex {
			p.command(` \pmod`, e.Modulus)
		} else if e.Modulus != nil {
			p.write(" (mod ")
			p.expr(e.Modulus, sumLevel)
			p.write(")")
		}
	case *UpTo:
		p.expr(e.Statement, compareLevel)
		p.write(" up to ")
		p.expr(e.Bound, sumLevel)
	case *Logic:
		if e.Operator == "not" {
			p.write("not ")
			p.expr(e.Operands[0], notLevel)
			return
		}
		for i, operand := range e.Operands {
			if i > 0 {
				p.write(" " + e.Operator + " ")
			}
			if i > 0 && i == len(e.Operands)-1 && !p.latex && e.Shared == nil && (e.Operator == "and" || e.Operator == "or") && mayShareModulus(e.Operands) != nil {
				p.expr(operand, atomLevel)
			} else {
				p.expr(operand, levelOf(e)+1)
			}
		}
	}
}

// relation returns sign i of a chain. Plain text tells ≡ from = only where the chain has both.
func (p *printer) relation(c *Compare, i int) string {
	operator := c.Operators[i]
	switch {
	case operator == "~" && p.large:
		return p.choose("~", `\sim`)
	case c.Modulus == nil || c.Exact != nil && c.Exact[i]:
	case operator == "=" && (p.latex || c.Exact != nil):
		return p.choose("≡", `\equiv`)
	case operator == "!=" && (p.latex || c.Exact != nil):
		return p.choose("≢", `\not\equiv`)
	}
	return operator
}

func (p *printer) comprehension(opener string, c *Comprehension, closer string) {
	p.write(opener)
	p.expr(c.Body, orLevel)
	p.write(" for ")
	p.loop(c.Loop)
	p.write(closer)
}

func (p *printer) loop(l Loop) {
	for i, b := range l.Binders {
		if i > 0 {
			p.write(", ")
		}
		if b.Primes && (i == 0 || !l.sharesRange(i-1)) {
			p.write("primes ")
		}
		if b.Name.Large {
			p.write("large ")
		}
		if b.Name.Large && slices.Contains(realNames, b.Name.Name) {
			p.write("integers ")
		}
		p.name(b.Name.Name)
		switch {
		case l.sharesRange(i), b.Name.Large:
		case p.latex && b.Primes && !b.Strict && b.UpTo == nil && b.From != nil && Format(b.From) == "2": // all of them
		case b.Over != nil:
			p.write(" ", "in", " ")
			p.expr(b.Over, rangeLevel)
		default:
			p.write(" ", map[bool]string{false: ">=", true: ">"}[b.Strict], " ")
			p.expr(b.From, sumLevel)
			if b.UpTo != nil {
				p.write(" up to ")
				p.expr(b.UpTo, sumLevel)
			}
		}
	}
	if l.Filter != nil {
		p.write(" where ")
		p.expr(l.Filter, orLevel)
	}
}
