package syntax

import (
	"slices"
	"strconv"
)

// commands are the built-in names that LaTeX has a command for.
var commands = map[string]string{
	"pi": `\pi`, "infinity": `\infty`, "gamma": `\Gamma`, "zeta": `\zeta`, "eulergamma": `\gamma`,
	"exp": `\exp`, "log": `\log`, "sin": `\sin`, "cos": `\cos`, "tan": `\tan`, "sec": `\sec`,
	"sinh": `\sinh`, "cosh": `\cosh`, "tanh": `\tanh`, "atan": `\arctan`, "asin": `\arcsin`,
	"gcd": `\gcd`, "det": `\det`, "min": `\min`, "max": `\max`,
}

// A notation is the way in which print writes a call. The zero value stands for name(arguments).
type notation struct {
	level int // an operator that reaches to the end of a product has productLevel
	write func(*printer)
}

// typesetLevel is how tightly the notation of e binds, if it has one.
func typesetLevel(e Expr) int {
	if call, ok := e.(*Builtin); ok {
		if n := notationOf(call); n.write != nil {
			return n.level
		}
	}
	return atomLevel
}

func notationOf(e *Builtin) notation {
	args := e.Args
	between := func(opener, closer string) notation {
		return notation{atomLevel, func(p *printer) { p.items(`\left`+opener+" ", args, `\right`+closer+" ") }}
	}
	infix := func(sign string, level, operands int) notation {
		return notation{level, func(p *printer) {
			p.expr(args[0], operands)
			p.WriteString(" " + sign + " ")
			p.expr(args[1], operands)
		}}
	}
	is := func(name string, count int) bool { return e.Name == name && len(args) == count }
	switch {
	case is("sqrt", 1):
		return notation{atomLevel, func(p *printer) { p.command(`\sqrt`, args...) }}
	case is("binomial", 2):
		return notation{atomLevel, func(p *printer) { p.command(`\binom`, args...) }}
	case is("abs", 1):
		return between(`\lvert`, `\rvert`)
	case is("floor", 1):
		return between(`\lfloor`, `\rfloor`)
	case is("ceil", 1):
		return between(`\lceil`, `\rceil`)
	case is("divides", 2):
		return infix(`\mid`, compareLevel, sumLevel)
	case is("mod", 2):
		return infix(`\bmod`, rangeLevel, powerLevel)
	case is("exp", 1) && isOne(args[0]):
		return notation{atomLevel, func(p *printer) { p.WriteString(`\mathrm e`) }}
	case is("sum", 1):
		return bigOperator(`\sum`, args[0])
	case is("product", 1):
		return bigOperator(`\prod`, args[0])
	case is("limit", 2):
		return limitNotation(args[0])
	case is("hypergeom", 3):
		return hypergeometric(args[0], args[1], args[2])
	case is("integral", 2) && namesVariable(args[1]):
		return notation{productLevel, func(p *printer) {
			p.script(`\int_0^`, args[1])
			p.WriteString(" ")
			p.closed(args[0])
			p.WriteString(`~\mathrm d `)
			p.expr(args[1], atomLevel)
		}}
	case (is("diff", 2) || is("diff", 3)) && namesVariable(args[1]):
		return derivative(args[0], args[1], args[2:])
	case e.Name == "coeff" && len(args) > 1:
		return extraction(args[0], args[1:])
	}
	return notation{}
}

func namesVariable(e Expr) bool { return nameIn(e) != nil && nameIn(e).Kind == Variable }

// closed writes the operand of an operator so that its end is plain to see.
func (p *printer) closed(e Expr) {
	if isFraction(e) {
		p.expr(e, productLevel)
	} else {
		p.expr(e, powerLevel)
	}
}

// bigOperator has a sign for each index, with the condition under the last.
func bigOperator(sign string, over Expr) notation {
	c, ok := over.(*Comprehension)
	if !ok || slices.ContainsFunc(c.Binders, func(b Binder) bool { return b.UpTo != nil || b.Primes }) {
		return notation{}
	}
	return notation{productLevel, func(p *printer) {
		for i, b := range c.Binders {
			relation, low, high := "=", b.From, Expr(&Builtin{Name: "infinity"})
			if r, ok := b.Over.(*Range); ok {
				low, high = r.From, r.To
			} else if b.Over != nil {
				relation, low, high = ` \in `, b.Over, nil
			} else if b.Strict {
				relation, high = ` \gt `, nil
			}
			p.WriteString(sign + "_{" + typesetName(b.Name.Name) + relation)
			if p.small(low); c.Filter != nil && i == len(c.Binders)-1 {
				p.WriteString(` \atop `)
				p.expr(c.Filter, orLevel)
			}
			if p.WriteString("}"); high != nil {
				p.script("^", high)
			}
			p.WriteString(" ")
		}
		p.expr(c.Body, productLevel)
	}}
}

func limitNotation(of Expr) notation {
	c, ok := of.(*Comprehension)
	if !ok || !c.IsLarge() || c.Filter != nil {
		return notation{}
	}
	return notation{productLevel, func(p *printer) {
		p.WriteString(`\lim_{` + typesetName(c.Binders[0].Name.Name) + ` \to \infty} `)
		p.expr(c.Body, productLevel)
	}}
}

func hypergeometric(upper, lower, at Expr) notation {
	above, isUpper := upper.(*List)
	below, isLower := lower.(*List)
	if !isUpper || !isLower || slices.ContainsFunc(slices.Concat(above.Items, below.Items), isRange) {
		return notation{}
	}
	return notation{atomLevel, func(p *printer) {
		p.WriteString("{}_" + argument(strconv.Itoa(len(above.Items))) + "F_" + argument(strconv.Itoa(len(below.Items))))
		p.items("(", above.Items, "; ")
		p.items("", below.Items, "; ")
		p.items("", []Expr{at}, ")")
	}}
}

func derivative(f, variable Expr, order []Expr) notation {
	return notation{productLevel, func(p *printer) {
		sign, power := `\partial `, ""
		if only := soleVariable(f, nil); only == nameIn(variable) {
			sign = `\mathrm d `
		}
		for _, k := range order {
			power = p.apart(func(p *printer) { p.script("^", k) })
		}
		p.WriteString(applied(`\frac`, sign+power, sign+typesetName(nameIn(variable).Name)+power) + " ")
		p.closed(f)
	}}
}

// extraction writes [x^n] S, provided that the text alone shows which variables are meant.
func extraction(series Expr, rest []Expr) notation {
	variables, exponents := extracted(series, rest)
	if variables == nil {
		return notation{}
	}
	return notation{productLevel, func(p *printer) {
		p.write("[")
		for i, v := range variables {
			p.name(v.Name)
			p.script("^", exponents[i])
			p.WriteString(" ")
		}
		p.write("]", " ")
		p.closed(series)
	}}
}
