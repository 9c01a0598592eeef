package syntax

import (
	"slices"
	"strings"
)

// A Sharing is the other reading of "a = b and c = d mod m", in which the modulus is for the earlier comparisons too,
// or that of a quantifier, which is then the only operand of an "and".
type Sharing struct {
	Reading *Logic
	Weaker  bool  // it follows from what is written, since it changes no !=
	Doubt   error // for when the readings differ
}

// joining returns the statements that have just been read, joined by "and" or "or".
func (p *parser) joining(start int, operator string, operands []Expr) *Logic {
	l := &Logic{Span: p.since(start), Operator: operator, Operands: operands}
	places := mayShareModulus(operands)
	if places == nil || operands[len(operands)-1].Where().End != p.last.end {
		return l
	}
	last, first := operands[len(operands)-1].(*Compare), operands[places[0]].Where()
	if sign := (Span{p.source, last.Sides[0].Where().End, last.Sides[1].Where().Start}).Text(); !strings.ContainsAny(sign, "=≠") && !strings.Contains(sign, `\ne`) {
		return l // a ≡ beside an = says which of them the modulus is for
	}
	l.Shared = &Sharing{
		Reading: &Logic{Span: l.Span, Operator: operator, Operands: slices.Clone(operands)},
		Weaker:  true,
		Doubt: first.Errorf("the modulus that follows may be meant for %s too: write %[1]s mod %s, or put the congruence in brackets",
			brief(first.Text()), brief(Format(last.Modulus))),
	}
	for _, i := range places {
		c := *operands[i].(*Compare)
		c.Modulus = last.Modulus
		l.Shared.Reading.Operands[i], l.Shared.Weaker = &c, l.Shared.Weaker && !slices.Contains(c.Operators, "!=")
	}
	return l
}

// mayShareModulus returns the places of the comparisons for which the modulus of the last may be meant, if no other has one.
func mayShareModulus(operands []Expr) (places []int) {
	last, ok := operands[len(operands)-1].(*Compare)
	if !ok || last.Modulus == nil {
		return nil
	}
	isRemainder := func(e Expr) bool { call, ok := e.(*Builtin); return ok && call.Name == "mod" }
	for i, operand := range operands[:len(operands)-1] {
		c, ok := operand.(*Compare)
		switch {
		case !ok || slices.ContainsFunc(c.Operators, func(op string) bool { return op != "=" && op != "!=" }):
		case c.Modulus != nil || slices.ContainsFunc(c.Sides, isRemainder):
			return nil
		case isIndex(c.Sides[0]) && isNumber(c.Sides[1]) && !isIndex(last.Sides[0]): // a case set aside, as in n = 0 or f(n) = 0 mod 2
		default:
			places = append(places, i)
		}
	}
	return places
}

func isIndex(e Expr) bool {
	d := nameIn(e)
	return d != nil && d.Kind == Bound
}
