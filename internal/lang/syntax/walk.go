package syntax

// Walk visits e and, if visit returns true, its parts, each before its own parts.
// It does not follow names into their declarations.
func Walk(e Expr, visit func(Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	for _, part := range parts(e) {
		Walk(part, visit)
	}
}

// contains reports whether match accepts e or one of its parts.
func contains(e Expr, match func(Expr) bool) bool {
	found := false
	Walk(e, func(part Expr) bool {
		found = found || match(part)
		return !found
	})
	return found
}

func parts(e Expr) []Expr {
	switch e := e.(type) {
	case *Builtin:
		return e.Args
	case *Apply:
		return append([]Expr{e.Callee}, e.Args...)
	case *Index:
		return []Expr{e.Base, e.At}
	case *Sum:
		return operandParts(e.Operands)
	case *Product:
		return operandParts(e.Operands)
	case *Power:
		return []Expr{e.Base, e.Exponent}
	case *List:
		return e.Items
	case *Range:
		return []Expr{e.From, e.To}
	case *Comprehension:
		return append(e.parts(), e.Body)
	case *ForAll:
		return append(e.parts(), e.Body)
	case *Compare:
		return append(e.Sides[:len(e.Sides):len(e.Sides)], e.Modulus)
	case *UpTo:
		return []Expr{e.Statement, e.Bound}
	case *Logic:
		return e.Operands
	}
	return nil
}

func operandParts(operands []Operand) []Expr {
	parts := make([]Expr, len(operands))
	for i, o := range operands {
		parts[i] = o.Expr
	}
	return parts
}

func (l Loop) parts() []Expr {
	var parts []Expr
	for i, b := range l.Binders {
		if !l.sharesRange(i) {
			parts = append(parts, b.Over, b.From, b.UpTo)
		}
	}
	return append(parts, l.Filter)
}

// sharesRange reports whether binder i has the range of the next one, as m has in "for m, n in L".
func (l Loop) sharesRange(i int) bool {
	return i+1 < len(l.Binders) && l.Binders[i].Over == l.Binders[i+1].Over && l.Binders[i].From == l.Binders[i+1].From
}
