package induction

import (
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// An expr is a Coq term: a numeral, a name, or a head with its arguments. Its place says whether it is an
// integer or a rational. Nothing simplifies it, since Coq's tactics find a term by the way it is written.
type expr struct {
	head string
	args []*expr
	text string
}

// The heads that are not written before their arguments, besides + - * / and ^.
const (
	negation = "(-)"
	inverse  = "(/)"
	cast     = "%Z"  // an integer as a rational
	lambda   = "fun" // of an index and a body
)

// maxText bounds an expression, which substitution could double again and again.
const maxText = 100_000

func apply(head string, args ...*expr) *expr {
	x := &expr{head: head, args: args}
	x.text = x.format()
	require(len(x.text) < maxText)
	return x
}

// level says how tightly x binds. A sign is put in brackets.
func (x *expr) level() int {
	if level := slices.Index([]string{"+", "-", "*", "/", "^"}, x.head); level >= 0 {
		return level / 2
	}
	if x.head == cast || x.head == negation || x.head == inverse || len(x.args) == 0 && !strings.Contains(x.head, " ") {
		return 4
	}
	return 3
}

func (x *expr) format() string {
	arg := func(i, level int) string {
		if x.args[i].level() < level {
			return "(" + x.args[i].text + ")"
		}
		return x.args[i].text
	}
	switch x.head {
	case "+", "-", "*", "/":
		return arg(0, x.level()) + " " + x.head + " " + arg(1, x.level()+1)
	case "^":
		return arg(0, 3) + " ^ " + arg(1, 3)
	case lambda:
		return "fun " + arg(0, 0) + " => " + arg(1, 0)
	case negation, inverse:
		if _, ok := x.args[0].numeral(); ok { // -3 would be one numeral
			return "(" + x.head[1:2] + " (" + x.args[0].text + "))"
		}
		return "(" + x.head[1:2] + " " + arg(0, 3) + ")"
	case cast:
		if _, ok := x.args[0].numeral(); !ok && len(x.args[0].args) == 0 {
			return x.args[0].text
		}
		return arg(0, 4) + cast
	}
	words := []string{x.head}
	for i := range x.args {
		words = append(words, arg(i, 4))
	}
	return strings.Join(words, " ")
}

func (x *expr) String() string { return x.text }

// tight is the text of x as an argument.
func (x *expr) tight() string { return strings.TrimPrefix(apply("", x).text, " ") }

func whole(n *big.Int) *expr {
	if n.Sign() < 0 {
		return apply("(" + n.String() + ")")
	}
	return apply(n.String())
}

func number(n int) *expr { return whole(big.NewInt(int64(n))) }

func (x *expr) numeral() (*big.Int, bool) {
	return new(big.Int).SetString(strings.Trim(x.head, "()"), 10)
}

// plus returns x + c, unsimplified.
func (x *expr) plus(c int) *expr {
	switch {
	case c < 0:
		return apply("-", x, number(-c))
	case c > 0:
		return apply("+", x, number(c))
	}
	return x
}

// with puts the values in the place of the names, all at once, as Coq does when it applies a lemma.
func (x *expr) with(names []string, values ...*expr) *expr {
	return x.replace(func(part *expr) *expr {
		if i := slices.Index(names, part.head); i >= 0 {
			return values[i]
		}
		return nil
	})
}

// replace rebuilds x with the images of those parts that have one.
func (x *expr) replace(image func(*expr) *expr) *expr {
	if y := image(x); y != nil {
		return y
	}
	args := make([]*expr, len(x.args))
	for i, arg := range x.args {
		args[i] = arg.replace(image)
	}
	if slices.Equal(args, x.args) {
		return x
	}
	return apply(x.head, args...)
}

// has reports whether one of the heads occurs in x.
func (x *expr) has(heads ...string) bool {
	return slices.Contains(heads, x.head) || slices.ContainsFunc(x.args, func(arg *expr) bool { return arg.has(heads...) })
}

func named(names []string) (xs []*expr) {
	for _, name := range names {
		xs = append(xs, apply(name))
	}
	return xs
}

// join returns the operands under an operator, or the unit if there are none. Nil ones do not count.
func join(op string, unit int, operands ...*expr) (x *expr) {
	for _, operand := range operands {
		if x == nil {
			x = operand
		} else if operand != nil {
			x = apply(op, x, operand)
		}
	}
	if x == nil {
		return number(unit)
	}
	return x
}

// written returns a polynomial over the integers as a sum of monomials in the images of its variables.
func written(p *poly.Poly, image func(string) *expr) *expr {
	var sum *expr
	for t := range p.Terms() {
		var factors []*expr
		for i, v := range p.Vars() {
			if t.Exps[i] > 0 {
				factors = append(factors, power(image(v), t.Exps[i]))
			}
		}
		c, op := t.Coeff.Num(), "+"
		if c.Sign() < 0 && sum != nil {
			c, op = new(big.Int).Neg(c), "-"
		}
		if !c.IsInt64() || c.Int64() != 1 {
			factors = slices.Insert(factors, 0, whole(c))
		}
		sum = join(op, 0, sum, join("*", 1, factors...))
	}
	return join("+", 0, sum)
}

func power(x *expr, n int) *expr {
	if n == 1 {
		return x
	}
	return apply("^", x, number(n))
}

// integer returns a linear form as an integer expression, the same for equal forms.
func integer(p *poly.Poly) *expr { return written(p, func(v string) *expr { return apply(v) }) }

// maxExponent bounds the fixed powers, which Coq multiplies out.
const maxExponent = 64

// polynomial returns x if it is made of numerals and names by arithmetic, and divides only by numbers.
func (x *expr) polynomial() (*poly.Poly, bool) {
	if n, ok := x.numeral(); ok {
		return poly.Const(new(big.Rat).SetInt(n)), true
	}
	if len(x.args) == 0 {
		return poly.Var(x.head), !strings.ContainsAny(x.head, "' ")
	}
	a, okA := x.args[0].polynomial()
	b, okB := a, okA
	if len(x.args) > 1 {
		b, okB = x.args[1].polynomial()
	}
	if !okA || !okB {
		return nil, false
	}
	switch c, fixed := b.Constant(); x.head {
	case cast:
		return a, true
	case negation:
		return a.Neg(), true
	case "+":
		return a.Add(b), true
	case "-":
		return a.Sub(b), true
	case "*":
		require(a.Len()*b.Len() < maxText)
		return a.Mul(b), true
	case "/":
		if fixed && c.Sign() != 0 {
			return a.Scale(new(big.Rat).Inv(c)), true
		}
	case "^":
		if n, ok := x.args[1].numeral(); ok && n.Sign() >= 0 {
			require(n.IsInt64() && n.Int64() <= maxExponent && n.Int64()*int64(a.Len()*(a.TotalDegree()+a.Bits())) < 10*maxExponent)
			return a.Pow(int(n.Int64())), true
		}
	}
	return nil, false
}

// linear returns the value of an integer expression, which must be a linear form. It may round only numbers.
func (x *expr) linear() *poly.Poly {
	p, ok := x.replace(func(part *expr) *expr {
		if part.head != "/" {
			return nil
		}
		n, fixed := part.args[0].linear().Constant()
		d, _ := part.args[1].numeral()
		require(fixed)
		return whole(new(big.Int).Div(n.Num(), d))
	}).polynomial()
	require(ok && p.TotalDegree() <= 1 && p.Bits() < 20)
	return p
}

// split writes a linear form as one without an integer part, and that part.
func split(p *poly.Poly) (class *poly.Poly, offset int) {
	c, _ := p.Truncate(1).Constant()
	floor := new(big.Int).Div(c.Num(), c.Denom())
	require(floor.BitLen() < 20)
	return p.Sub(poly.Int(floor.Int64())), int(floor.Int64())
}

// fixed returns a linear form if it is an integer.
func fixed(p *poly.Poly) (int, bool) {
	class, offset := split(p)
	return offset, class.IsZero()
}

// require gives up unless the condition holds.
func require(condition bool) {
	if !condition {
		abort.If(ErrOutOfReach)
	}
}
