package induction

import (
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// reciprocal is 1/n!, and 0 for negative n. Since it shifts without a division, it absorbs the poles of a certificate.
const reciprocal = "reciprocal'"

// rule returns what x is rewritten to, or nil, and notes the tactic that gives Coq this rule.
func (s *script) rule(x *expr) *expr {
	if x.head == inverse {
		return s.inverted(x.args[0])
	}
	if y := s.tidied(x); y.text != x.text {
		s.note("same' %s %s", x.tight(), y.tight())
		return y
	}
	switch x.head {
	case "factorial":
		return s.factorial(x, x.args[0])
	case reciprocal:
		return s.reciprocal(x, x.args[0])
	case "binomial":
		return s.binomial(x, x.args[0], x.args[1])
	case "^":
		return s.power(x, x.args[0], x.args[1])
	case "sum", "product":
		return s.peeled(x, x.args[0], x.args[1], x.args[2])
	}
	if f := s.functions[x.head]; f != nil {
		return s.call(f, x)
	}
	return nil
}

// tidied returns x with its integer arguments in their one form.
func (s *script) tidied(x *expr) *expr {
	args := slices.Clone(x.args)
	for i, arg := range args {
		switch {
		case i == 2 && (x.head == "sum" || x.head == "product"):
			args[i] = s.tidied(arg)
		case s.functions[x.head] != nil, slices.Contains([]string{"factorial", reciprocal, "sum", "product"}, x.head),
			i == 1 && (x.head == "^" || x.head == "binomial"):
			args[i] = integer(arg.linear())
		}
	}
	return apply(x.head, args...)
}

// by notes a lemma at some arguments, whose conclusion has the given right side.
func (s *script) by(image *expr, lemma string, args ...*expr) *expr {
	s.note("rule' %s", apply(lemma, args...).tight())
	return image
}

// defined notes that x is the image by definition.
func (s *script) defined(x, image *expr) *expr {
	s.note("define' %s %s", x.tight(), image.tight())
	return image
}

// started is the rule for one of the first terms of a sequence. Only computation gets at fibonacci(-30) quickly.
func (s *script) started(x, image *expr) *expr {
	if _, ok := image.numeral(); !ok {
		return s.defined(x, image)
	}
	s.note("assert (%s == %s) by compute'", x, image)
	return image
}

// isPositive reports whether n! is plainly not 0. Within a sum no attempt is made, since that would cost its ends.
func (s *script) isPositive(n *expr) bool { return !n.has(s.summed) && s.ensure(n.linear(), 0) }

// inverted is the rule for 1/x. It brings the inverse to each factorial, which may be that of a negative number.
func (s *script) inverted(x *expr) *expr {
	switch {
	case x.head == "factorial" && !s.isPositive(x.args[0]):
		return s.defined(apply(inverse, x), apply(reciprocal, x.args[0]))
	case x.head == "*" && x.has("factorial"):
		return s.by(apply("*", apply(inverse, x.args[0]), apply(inverse, x.args[1])), "Qinv_mult_distr", x.args...)
	case x.head == "^" && x.has("factorial"):
		return s.by(apply("^", apply(inverse, x.args[0]), x.args[1]), "inverse'power", x.args...)
	}
	return nil
}

func (s *script) factorial(x, n *expr) *expr {
	class, offset := split(n.linear())
	switch {
	case n.text == "0":
		return s.defined(x, number(1))
	case !class.IsZero() && s.aboveBase("!"+class.String(), offset) == 0:
		return nil
	}
	require(s.ensure(n.linear(), 1))
	return s.by(apply("*", apply(cast, n), apply("factorial", n.plus(-1))), "factorial'step", n)
}

func (s *script) reciprocal(x, n *expr) *expr {
	switch class, offset := split(n.linear()); {
	case s.ensure(n.linear().Neg(), 1):
		return s.by(number(0), "reciprocal'negative", n)
	case !class.IsZero() && s.aboveBase("/"+class.String(), -offset) > 0:
		return s.by(apply("*", apply(cast, n.plus(1)), apply(reciprocal, n.plus(1))), "reciprocal'step", n)
	case s.isPositive(n):
		return s.defined(x, apply(inverse, apply("factorial", n)))
	}
	return nil
}

func (s *script) binomial(x, top, k *expr) *expr {
	below := func(top *expr) *expr { return apply("binomial", top, k.plus(-1)) }
	step := func() *expr {
		require(s.ensure(k.linear(), 1))
		return s.by(apply("/", apply("*", below(top), apply("-", top, apply(cast, k)).plus(1)), apply(cast, k)), "binomial'step", top, k)
	}
	switch _, isFixed := fixed(k.linear()); {
	case k.text == "0":
		return s.defined(x, number(1))
	case s.ensure(k.linear().Neg(), 1):
		return s.by(number(0), "binomial'negative", top, k)
	case isFixed:
		return step()
	case top.head == cast && s.ensure(top.args[0].linear(), 0):
		a := top.args[0]
		return s.by(join("*", 1, apply("factorial", a), apply(reciprocal, k), apply(reciprocal, apply("-", a, k))), "binomial'factorials", a, k)
	}
	// Any other top stays. The base of its class is reached down the diagonal, and then along the row.
	p, ok := top.polynomial()
	require(ok)
	if tidy := s.factored(p.Frac()); tidy.text != top.text {
		s.note("top' %s %s %s%%Z", top.tight(), tidy.tight(), k.tight())
		return apply("binomial", tidy, k)
	}
	topClass, topOffset := split(p)
	class, offset := split(k.linear())
	key := fmt.Sprint(topClass, " over ", class)
	switch diagonal, row := s.aboveBase(key, topOffset), s.aboveBase(key+" row", offset-topOffset); {
	case diagonal > 0:
		require(s.ensure(k.linear(), 1))
		return s.by(apply("/", apply("*", below(top.plus(-1)), top), apply(cast, k)), "binomial'diagonal", top, k)
	case row > 0:
		return step()
	}
	return nil
}

func (s *script) power(x, base, e *expr) *expr {
	class, offset := split(e.linear())
	switch {
	case class.IsZero() && offset < 0:
		return s.defined(x, apply(inverse, apply("^", base, number(-offset))))
	case class.IsZero():
		return nil
	}
	require(!base.has(s.indices...))
	if s.aboveBase(base.text+"^"+class.String(), offset) == 0 {
		return nil
	}
	image := apply("*", base, apply("^", base, e.plus(-1)))
	if p, ok := base.polynomial(); ok && !p.IsZero() && !base.has(s.parameters...) {
		return s.by(image, "power'step", base, e)
	}
	require(s.ensure(e.linear(), 1))
	return s.by(image, "power'natural", base, e)
}

// peeled takes terms off the ends of a sum or product, down to the range that its class has in common.
func (s *script) peeled(x, low, high, f *expr) *expr {
	op, unit := "+", 0
	if x.head == "product" {
		op, unit = "*", 1
	}
	at := func(k *expr) *expr { return apply(f.head, append(slices.Clip(f.args), k)...) }
	length := high.linear().Sub(low.linear())
	if s.ensure(length.Neg(), 1) {
		return s.by(number(unit), x.head+"'empty", x.args...)
	}
	lowClass, lowOffset := split(low.linear())
	highClass, highOffset := split(high.linear())
	key := fmt.Sprint(x.head, f, lowClass, "..", highClass)
	switch {
	case lowClass.Equal(highClass) || s.aboveBase(key, highOffset) > 0:
		require(s.ensure(length, 0))
		return s.by(apply(op, apply(x.head, low, high.plus(-1), f), at(high)), x.head+"'last", x.args...)
	case s.aboveBase(key+" low", -lowOffset) > 0:
		require(s.ensure(length, 0))
		return s.by(apply(op, apply(x.head, low.plus(1), high, f), at(low)), x.head+"'first", x.args...)
	}
	return nil
}

// call is the rule for a function of the file: its definition, its first terms, or its recurrence.
func (s *script) call(f *function, x *expr) *expr {
	place := slices.IndexFunc(x.args, func(arg *expr) bool { return arg.has(s.index, s.summed) })
	var rule *lemma
	switch {
	case f.start != nil:
		n, isFixed := fixed(x.args[0].linear())
		if place, rule = 0, f.rule; isFixed && n < f.first {
			return s.started(x, s.flattened(f.start(n), nil))
		}
		if require(rule != nil); isFixed {
			return s.instance(rule, x.args)
		}
	case f == s.opened:
		return s.instance(s.opening, x.args)
	case f.summand == nil || place < 0 || f.hasFixedLength(x.args):
		return s.instance(s.definition(f), x.args)
	default:
		rule = s.recurrence(f, place, s.leastValues(x.args, place))
	}
	args := slices.Clone(x.args)
	class, offset := split(args[place].linear())
	args[place] = integer(class)
	if s.aboveBase(apply(x.head, args...).text, offset) < rule.order {
		return nil
	}
	return s.instance(rule, x.args)
}

// leastValues returns what a recurrence may assume of the arguments that stay: that they are at least 1, 0 or, for -1, nothing.
func (s *script) leastValues(args []*expr, place int) []int {
	least := make([]int, len(args))
	for i, arg := range args {
		for least[i] = 1; i != place && least[i] >= 0 && !s.implies(arg.linear().Sub(constant(least[i]))); {
			least[i]--
		}
	}
	return least
}

func (s *script) instance(l *lemma, args []*expr) *expr {
	values := map[string]*poly.Poly{}
	for i, index := range l.indices {
		if len(l.bounds) > 0 {
			values[index] = args[i].linear()
		}
	}
	for _, b := range l.bounds {
		require(s.ensure(b.form.Subst(values), 0))
	}
	return s.by(l.right.with(l.indices, args...), l.name, args...)
}
