package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// LaTeX typesets e in the order in which it was written. It avoids what GitHub
// refuses (\operatorname) and what Markdown would take for its own (\{, *, <, |).
func LaTeX(e Expr) string {
	p := printer{latex: true}
	p.expr(e, statementLevel)
	return strings.Join(strings.Fields(p.String()), " ")
}

var typesetting = map[string]string{
	"(": `\left(`, ")": `\right)`, "[": `\left[`, "]": `\right]`, "{": `\left\lbrace `, "}": `\right\rbrace `,
	"...": `\ldots `, "..": `, \ldots, `, ": ": `\colon `, " (mod ": ` \pmod{`,
	"!=": `\ne`, "<": `\lt`, "<=": `\le`, ">": `\gt`, ">=": `\ge`, ">>": `\gg`, "~": `\approx`, "in": `\in`,
	"for ": `\text{for }`, " for ": `\text{ for }`, " where ": `\text{ where }`, " up to ": `\text{ up to }`,
	"not ": `\text{not }`, " and ": `\text{ and }`, " or ": `\text{ or }`, " implies ": ` \implies `,
	" iff ": ` \iff `, "primes ": `\text{primes }`, "large ": `\text{large }`,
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
		p.WriteString("^{")
		if q, ok := e.Exponent.(*Product); ok && len(q.Operands) == 2 && q.Operands[1].Inverse {
			p.product(q)
		} else {
			p.expr(e.Exponent, statementLevel)
		}
		p.WriteString("}")
	case *Builtin:
		switch {
		case e.Name == "sqrt" && len(e.Args) == 1:
			p.command(`\sqrt`, e.Args...)
		case e.Name == "binomial" && len(e.Args) == 2:
			p.command(`\binom`, e.Args...)
		case e.Name == "abs" && len(e.Args) == 1:
			p.items(`\left\lvert `, e.Args, `\right\rvert `)
		case e.Name == "ceil" && len(e.Args) == 1:
			p.items(`\left\lceil `, e.Args, `\right\rceil `)
		default:
			return false
		}
	default:
		return false
	}
	return true
}

func (p *printer) command(name string, args ...Expr) {
	p.WriteString(name)
	for _, arg := range args {
		p.WriteString("{")
		p.expr(arg, statementLevel)
		p.WriteString("}")
	}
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
		if q, ok := o.Expr.(*Product); ok && len(q.Operands) == 2 && q.Operands[1].Inverse {
			level = productLevel // a fraction needs no brackets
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
		return right.Name != "sqrt" && right.Name != "pi"
	case *Name:
		return isLongName(right.Decl) || mayTakeArguments(left) && isLongName(nameIn(left))
	}
	return mayTakeArguments(left) && levelOf(right) < atomLevel || isLongName(nameIn(left))
}

func isLongName(d *Decl) bool { return d != nil && strings.HasPrefix(typesetName(d.Name), `\mathrm`) }

// typesetName undoes the lexer's spelling of names: Qhat, σ1, 𝔇.
func typesetName(name string) string {
	if name == "pi" {
		return `\pi `
	}
	if name == "infinity" {
		return `\infty `
	}
	stem := strings.TrimRight(name, "0123456789")
	if stem != name && stem != "" && !strings.Contains(stem, "_") {
		return typesetName(stem) + "_{" + name[len(stem):] + "}"
	}
	first, width := utf8.DecodeRuneInString(name)
	letter := typesetLetter(first)
	switch rest := name[width:]; {
	case rest == "":
		return letter
	case rest == "hat" || rest == "tilde":
		return `\wide` + rest + "{" + letter + "}"
	case rest == "bar":
		return `\overline{` + letter + "}"
	case rest[0] == '_' && !strings.Contains(rest[1:], "_"):
		return letter + "_{" + rest[1:] + "}"
	}
	var b strings.Builder
	for _, r := range name {
		b.WriteString(typesetLetter(r))
	}
	return `\mathrm{` + b.String() + "}"
}

func typesetLetter(r rune) string {
	for usual, second := range variants {
		if r == second {
			return `\var` + greek[usual-'α'] + " "
		}
	}
	switch {
	case r == '_':
		return `\_`
	case r < utf8.RuneSelf:
		return string(r)
	case 'α' <= r && r <= 'ω' && r != 'ο':
		return `\` + greek[r-'α'] + " "
	case strings.ContainsRune("ΓΔΘΛΞΠΣΥΦΨΩ", r):
		name := greek[r-'Α']
		return `\` + strings.ToUpper(name[:1]) + name[1:] + " "
	}
	for _, a := range alphabets {
		for _, plain := range latin {
			if a.form(plain) == r {
				return a.command + "{" + string(plain) + "}"
			}
		}
	}
	return string(r)
}

// typesetText sets a string in typewriter type. It stays in math mode, where
// every renderer agrees on how special characters are escaped.
func typesetText(text string) string {
	special := map[rune]string{
		'*': `{\ast}`, '|': `\vert `, '{': `\lbrace `, '}': `\rbrace `, '\\': `\backslash `, '^': `{\wedge}`,
		'<': `{\lt}`, '>': `{\gt}`, '~': `{\sim}`, '`': "'", '$': `\$`, '#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`,
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case special[r] != "":
			b.WriteString(special[r])
		case unicode.IsSpace(r):
			b.WriteByte('~')
		default:
			b.WriteRune(r)
		}
	}
	return `\mathtt{"` + b.String() + `"}`
}
