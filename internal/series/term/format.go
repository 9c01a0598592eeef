package term

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/poly"
)

func (t *Rational) String() string       { return format(t) }
func (t *Constant) String() string       { return format(t) }
func (t *Addition) String() string       { return format(t) }
func (t *Multiplication) String() string { return format(t) }
func (t *Power) String() string          { return format(t) }
func (t *Exponential) String() string    { return format(t) }
func (t *Factorial) String() string      { return format(t) }
func (t *Binomial) String() string       { return format(t) }
func (t *Floor) String() string          { return format(t) }
func (t *Branch) String() string         { return format(t) }
func (t *Application) String() string    { return format(t) }
func (t *Sum) String() string            { return format(t) }
func (t *Product) String() string        { return format(t) }

// FormatPoly writes p with its indices under the names that they print as.
func FormatPoly(p *poly.Poly) string { return format(FromPoly(p)) }

// names holds the printed name of each index in scope.
type names map[string]string

// bind gives an index a name that no other in scope has.
func (n names) bind(index string) names {
	inside, name := names{}, Display(index)
	var taken []string
	for v, other := range n {
		inside[v], taken = other, append(taken, other)
	}
	for i := 1; slices.Contains(taken, name); i++ {
		name = fmt.Sprint(Display(index), i)
	}
	inside[index] = name
	return inside
}

func format(t Term) string {
	n := names{}
	for _, index := range Indices(t) {
		n = n.bind(index)
	}
	return n.format(t)
}

func (n names) format(t Term) string {
	switch t := t.(type) {
	case *Rational:
		return n.rational(t)
	case *Constant:
		return t.Value.String()
	case *Addition:
		return strings.ReplaceAll(strings.Join(n.each(t.Terms), " + "), "+ -", "- ")
	case *Multiplication:
		return n.product(t.Factors)
	case *Power:
		if t.Exponent < 0 {
			return n.product([]Term{t})
		}
		return fmt.Sprint(n.atom(t.Base), "^", t.Exponent)
	case *Exponential:
		return n.atom(t.Base) + "^" + n.atom(t.Exponent)
	case *Analytic:
		return t.Name + "(" + n.format(t.Arg) + ")"
	case *Factorial:
		return n.atom(t.Arg) + "!"
	case *Binomial:
		return "binomial(" + n.format(t.Top) + ", " + n.format(t.Bottom) + ")"
	case *Floor:
		return "floor(" + n.format(t.Arg) + ")"
	case *Branch:
		relation := map[Relation]string{Zero: "=", NonNegative: ">="}[t.Is]
		return fmt.Sprintf("if(%s %s 0, %s, %s)", n.format(t.Test), relation, n.format(t.Then), n.format(t.Else))
	case *Application:
		return t.Of.Format(n.each(t.Args))
	case *Sum:
		return "sum(" + n.loop(t.Range, t.Body) + ")"
	case *Product:
		return "product(" + n.loop(t.Range, t.Body) + ")"
	}
	panic("term: unknown node")
}

// rational writes the denominator as a product of the divisors, as far as they go.
func (n names) rational(t *Rational) string {
	text, den := n.polynomial(t.Value.Num()), t.Value.Den()
	if _, ok := t.Value.Poly(); ok {
		return text
	}
	text = bracket(text, " /")
	for _, d := range t.Divisors {
		power := 0
		for quotient, ok := den.Div(d); ok && HasIndex(d); quotient, ok = den.Div(d) {
			den, power = quotient, power+1
		}
		if power > 0 {
			text += "/" + bracket(n.polynomial(d), operators)
		}
		if power > 1 {
			text += fmt.Sprint("^", power)
		}
	}
	if !den.Equal(poly.Int(1)) {
		text += "/" + bracket(n.polynomial(den), operators)
	}
	return text
}

// polynomial writes n - k rather than -k + n.
func (n names) polynomial(p *poly.Poly) string {
	text := p.Rename(n).String()
	if before, after, ok := strings.Cut(text, " + "); ok && text[0] == '-' && p.TotalDegree() == 1 {
		first, rest, _ := strings.Cut(after, " ")
		return strings.TrimSpace(first + " - " + before[1:] + " " + rest)
	}
	return text
}

func (n names) each(terms []Term) []string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = n.format(t)
	}
	return texts
}

func (n names) loop(r Range, body Term) string {
	inside := n.bind(r.Index)
	head := inside.format(body) + " for " + inside[r.Index]
	if r.High == nil {
		return head + " >= " + n.format(r.Low)
	}
	return head + " in " + n.format(r.Low) + ".." + n.format(r.High)
}

func (n names) product(factors []Term) string {
	var above []string
	below := ""
	for _, f := range factors {
		switch p, ok := f.(*Power); {
		case ok && p.Exponent == -1:
			below += "/" + bracket(n.format(p.Base), " */-")
		case ok && p.Exponent < 0:
			below += fmt.Sprint("/", n.atom(p.Base), "^", -p.Exponent)
		default:
			above = append(above, bracket(n.format(f), " "))
		}
	}
	if len(above) == 0 {
		return "1" + below
	}
	text := strings.Join(above, "*") + below
	if rest, ok := strings.CutPrefix(text, "-1*"); ok {
		return "-" + rest
	}
	return text
}

const operators = " */-^!"

func (n names) atom(t Term) string { return bracket(n.format(t), operators) }

// bracket puts text in brackets if one of the characters occurs in it outside any.
func bracket(text, characters string) string {
	depth := 0
	for _, c := range text {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case depth == 0 && strings.ContainsRune(characters, c):
			return "(" + text + ")"
		}
	}
	return text
}
