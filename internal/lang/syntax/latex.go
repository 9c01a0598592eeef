package syntax

import (
	"slices"
	"strings"
)

// LaTeX typesets e in the order in which it was written. It avoids what GitHub
// refuses (\operatorname) and what Markdown would take for its own (\{, *, <, |),
// and writes no needless brace, since GitHub counts them.
func LaTeX(e Expr) string {
	p := printer{latex: true}
	p.expr(e, statementLevel)
	return strings.ReplaceAll(strings.Join(strings.Fields(p.String()), " "), ` }\text{`, " ")
}

var typesetting = map[string]string{
	"(": `\left(`, ")": `\right)`, "[": `\left[`, "]": `\right]`, "{": `\left\lbrace `, "}": `\right\rbrace `,
	"...": `\ldots `, "..": `, \ldots, `, ": ": `\colon `, "for all ": `\text{for all }`,
	"!=": `\ne`, "<": `\lt`, "<=": `\le`, ">": `\gt`, ">=": `\ge`, ">>": `\gg`, "~": `\approx`, "in": `\in`,
	"for ": `\text{for }`, " for ": `\text{ for }`, " where ": `\text{ where }`, " up to ": `\text{ up to }`,
	"not ": `\text{not }`, " and ": `\text{ and }`, " or ": `\text{ or }`, " implies ": ` \implies `,
	" iff ": ` \iff `, "primes ": `\text{primes }`, "large ": `\text{large }`, "integers ": `\text{integers }`,
}

// typeset writes the nodes whose layout differs from plain text, and reports whether e is one.
func (p *printer) typeset(e Expr) bool {
	switch e := e.(type) {
	case *Text:
		p.WriteString(typesetText(e.Value))
	case *Range:
		p.write("{")
		p.statement(e)
		p.write("}")
	case *Product:
		p.fractions(e.Operands)
	case *Power:
		p.expr(e.Base, atomLevel)
		p.script("^", e.Exponent)
	case *Builtin:
		n := notationOf(e)
		if n.write == nil {
			return false
		}
		n.write(p)
	default:
		return false
	}
	return true
}

// apart returns what write prints, and leaves p as it is.
func (p *printer) apart(write func(*printer)) string {
	inner := printer{latex: true, large: p.large}
	write(&inner)
	return inner.String()
}

// argument puts braces around text unless it is a single token.
func argument(text string) string {
	token := strings.TrimSpace(text)
	isCommand := len(token) > 1 && token[0] == '\\' && strings.Trim(token[1:], latin) == ""
	switch {
	case isCommand:
		return token + " "
	case len(token) == 1:
		return token
	}
	return "{" + text + "}"
}

// applied writes a command with its arguments.
func applied(command string, args ...string) string {
	for i, arg := range args {
		if arg = argument(arg); i == 0 && strings.Contains(latin, arg[:1]) {
			command += " "
		}
		command += arg
	}
	return command
}

func (p *printer) command(name string, args ...Expr) {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = p.apart(func(p *printer) { p.expr(arg, statementLevel) })
	}
	p.WriteString(applied(name, texts...))
}

func (p *printer) script(sign string, e Expr) {
	p.WriteString(sign + argument(p.apart(func(p *printer) { p.small(e) })))
}

// small writes for a place in small type, where a lone fraction takes a slash.
func (p *printer) small(e Expr) {
	if sum, ok := e.(*Sum); ok && len(sum.Operands) == 1 && sum.Operands[0].Inverse && isFraction(sum.Operands[0].Expr) {
		p.WriteString("-")
		e = sum.Operands[0].Expr
	}
	if isFraction(e) {
		p.product(e.(*Product))
	} else {
		p.expr(e, statementLevel)
	}
}

func isFraction(e Expr) bool {
	q, ok := e.(*Product)
	return ok && len(q.Operands) == 2 && q.Operands[1].Inverse
}

// fractions writes a*b/c*d as the fraction ab over c, times d.
func (p *printer) fractions(operands []Operand) {
	for first := true; len(operands) > 0; first = false {
		above := 0
		for above < len(operands) && !operands[above].Inverse {
			above++
		}
		below := above
		for below < len(operands) && operands[below].Inverse {
			below++
		}
		if !first {
			p.WriteString(` \cdot `)
		}
		if below == above {
			p.factors(operands)
			return
		}
		p.command(`\frac`, productOf(operands[:above]), productOf(operands[above:below]))
		operands = operands[below:]
	}
}

func productOf(operands []Operand) Expr {
	if len(operands) == 1 {
		return operands[0].Expr
	}
	product := &Product{}
	for _, o := range operands {
		product.Operands = append(product.Operands, Operand{Expr: o.Expr})
	}
	return product
}

// factors juxtaposes, except where that would look like a longer number, a mixed number or a call.
func (p *printer) factors(operands []Operand) {
	for i, o := range operands {
		level, lead := powerLevel, o.Expr
		if isFraction(o.Expr) || i == len(operands)-1 && typesetLevel(o.Expr) == productLevel {
			level = productLevel // a fraction needs no brackets, nor a sum that reaches to the end
		}
		if power, ok := lead.(*Power); ok {
			lead = power.Base
		}
		if i > 0 {
			if needsDot(operands[i-1].Expr, lead) {
				p.WriteString(` \cdot`)
			}
			p.WriteString(" ")
		}
		p.expr(o.Expr, level)
	}
}

func needsDot(left, right Expr) bool {
	if power, ok := left.(*Power); ok {
		left = power.Base
	}
	switch right := right.(type) {
	case *Number, *Product, *List:
		return true
	case *Builtin:
		if right.Name == "factorial" && len(right.Args) == 1 {
			return needsDot(left, right.Args[0])
		}
		standsOut := slices.Contains([]string{"sqrt", "binomial", "sum", "product"}, right.Name) && notationOf(right).write != nil
		return !standsOut && commands[right.Name] == "" || isLongName(nameIn(left))
	case *Apply:
		return isLongName(nameIn(left)) || nameIn(left) != nil && isLongName(nameIn(right.Callee))
	case *Name:
		return isLongName(right.Decl) || mayTakeArguments(left) && isLongName(nameIn(left))
	}
	return mayTakeArguments(left) && levelOf(right) < atomLevel || isLongName(nameIn(left))
}

func isLongName(d *Decl) bool { return d != nil && strings.HasPrefix(typesetName(d.Name), `\mathrm`) }
