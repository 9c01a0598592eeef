package syntax

import "strings"

// The levels of precedence, loosest first.
const (
	statementLevel = iota // for, implies, iff
	orLevel
	andLevel
	notLevel
	upToLevel
	compareLevel
	rangeLevel
	sumLevel
	productLevel
	powerLevel
	atomLevel
)

func levelOf(e Expr) int {
	switch e := e.(type) {
	case *ForAll:
		return statementLevel
	case *Logic:
		return map[string]int{"implies": statementLevel, "or": orLevel, "and": andLevel, "not": notLevel}[e.Operator]
	case *UpTo:
		return upToLevel
	case *Compare:
		return compareLevel
	case *Range:
		return rangeLevel
	case *Sum:
		return sumLevel
	case *Product:
		return productLevel
	case *Power:
		return powerLevel
	}
	return atomLevel
}

// Format writes e in plain text that parses back to the same tree.
func Format(e Expr) string { return formatAt(e, statementLevel) }

func formatAt(e Expr, level int) string {
	var p printer
	p.expr(e, level)
	return p.String()
}

// A printer writes plain text or LaTeX. The two share their brackets and their
// order of words, and differ in what the files latex*.go hold.
type printer struct {
	large bool // under "for large n"
	strings.Builder
	latex bool
}

// write adds standard spellings, or their LaTeX.
func (p *printer) write(texts ...string) {
	for _, text := range texts {
		if typeset, ok := typesetting[text]; ok && p.latex {
			text = typeset
		}
		p.WriteString(text)
	}
}

// expr writes e, in brackets if it binds more loosely than level.
func (p *printer) expr(e Expr, level int) {
	if levelOf(e) < level || p.latex && typesetLevel(e) < level {
		p.write("(")
		defer p.write(")")
	}
	if p.latex && p.typeset(e) {
		return
	}
	switch e := e.(type) {
	case *Number:
		p.WriteString(e.Value.FloatString(e.Decimals))
		if e.Leading {
			p.write("...")
		}
	case *Text:
		p.text(e.Value)
	case *Name:
		p.name(e.Decl.Name)
	case *Builtin:
		p.call(e)
	case *Apply:
		p.expr(e.Callee, atomLevel)
		p.items("(", e.Args, ")")
	case *Index:
		p.expr(e.Base, atomLevel)
		p.items("[", []Expr{e.At}, "]")
	case *Sum:
		p.sum(e)
	case *Product:
		p.product(e)
	case *Power:
		p.expr(e.Base, atomLevel)
		p.write("^")
		p.expr(e.Exponent, atomLevel)
	case *List:
		if e.Set {
			p.items("{", e.Items, "}")
		} else if len(e.Items) == 1 && isRange(e.Items[0]) { // [a..b] is the range itself
			p.write("[")
			p.items("[", e.Items, "]")
			p.write("]")
		} else {
			p.items("[", e.Items, "]")
		}
	case *Comprehension:
		p.comprehension("[", e, "]")
	default:
		p.statement(e)
	}
}

// needsTheWordIntegers reports whether a name would be taken for a real number without it.
func needsTheWordIntegers(b Binder) bool {
	return b.Over == nil && !b.Name.Large && !b.Name.maybeReal && b.looksReal()
}

func (p *printer) choose(plain, latex string) string {
	if p.latex {
		return latex + " "
	}
	return plain
}

func (p *printer) text(value string) {
	if strings.HasSuffix(value, `\`) { // it would escape a straight quote
		p.WriteString("“" + strings.ReplaceAll(value, `"`, `\"`) + "”")
		return
	}
	p.WriteString(`"` + strings.ReplaceAll(value, `"`, `\"`) + `"`)
}

func (p *printer) name(name string) {
	if p.latex {
		name = typesetName(name)
	}
	p.WriteString(name)
}

func (p *printer) call(e *Builtin) {
	if e.Name == "factorial" && len(e.Args) == 1 {
		if inner, ok := e.Args[0].(*Builtin); ok && inner.Name == e.Name {
			p.items("(", e.Args, ")")
		} else {
			p.expr(e.Args[0], atomLevel)
		}
		p.write("!")
		return
	}
	if isPrimed(e) {
		p.expr(e.Args[0], atomLevel)
		p.write("'")
		return
	}
	if command := commands[e.Name]; p.latex && command != "" {
		p.WriteString(command + " ")
	} else {
		p.name(e.Name)
	}
	if len(e.Args) > 0 {
		if c, ok := e.Args[0].(*Comprehension); ok && c.IsLarge() {
			p.items("(", []Expr{c.Body, &Name{c.Span, c.Binders[0].Name}}, ")")
			return
		} else if ok && len(e.Args) == 1 {
			p.comprehension("(", c, ")")
			return
		}
	}
	if len(e.Args) > 0 || strings.ContainsAny(e.Text(), "([{") {
		p.items("(", e.Args, ")")
	}
}

func (p *printer) items(opener string, items []Expr, closer string) {
	p.write(opener)
	for i, item := range items {
		if i > 0 {
			p.write(", ")
		}
		p.expr(item, statementLevel)
	}
	p.write(closer)
}

func (p *printer) sum(e *Sum) {
	for i, o := range e.Operands {
		switch {
		case o.Inverse && i == 0:
			p.write("-")
		case o.Inverse:
			p.write(" - ")
		case i > 0:
			p.write(" + ")
		}
		p.expr(o.Expr, productLevel)
	}
}

func (p *printer) product(e *Product) {
	for i, o := range e.Operands {
		if o.Inverse {
			p.write("/")
		} else if i > 0 {
			p.write("*")
		}
		level := powerLevel
		if power, ok := o.Expr.(*Power); ok && i+1 < len(e.Operands) && e.Operands[i+1].Inverse && isOne(power.Exponent) {
			level = atomLevel // x^1/2 would be refused
		}
		p.expr(o.Expr, level)
	}
}

func isOne(e Expr) bool {
	n, ok := e.(*Number)
	return ok && n.Value.IsInt() && n.Value.Num().BitLen() == 1
}
