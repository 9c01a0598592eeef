package residue

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A product is a term taken apart into its factors. It is 0 where the argument of a factorial is negative.
type product struct {
	rational   *poly.Frac
	factorials []raised[*poly.Poly]
	powers     []exponential
	others     []raised[term.Term]
	// divides is set if the factorials need not make an integer.
	divides bool
}

type raised[T any] struct {
	base  T
	power int
}

type exponential struct {
	base     *big.Rat
	exponent *poly.Poly
}

// maxPower bounds the powers of factors, so that sums of their multiples fit a word.
const maxPower = 1 << 12

// gather multiplies a product by t^power. If divisor is set, t must not be 0.
func (s *scope) gather(into *product, t term.Term, power int, divisor bool) {
	ctx := s.work.ctx
	if power == 0 || max(power, -power) > maxPower {
		abort.Undecided("the power of %s is out of reach", t)
	}
	switch t := t.(type) {
	case *term.Multiplication:
		for _, f := range t.Factors {
			s.gather(into, f, power, divisor)
		}
	case *term.Power:
		s.gather(into, t.Base, power*t.Exponent, divisor || t.Exponent < 0)
	case *term.Rational:
		if !s.owns(t.Value.Num()) || !s.owns(t.Value.Den()) {
			abort.Undecided("%s is not a number", t)
		}
		if s.needNonzero(t.Divisors...); divisor {
			s.needNonzero(t.Value.Num())
		}
		into.rational = abort.Must(into.rational.Mul(ctx, abort.Must(t.Value.Pow(ctx, power))))
	case *term.Exponential:
		base, ok := term.AsRat(t.Base)
		if !ok || base.Sign() == 0 && divisor {
			abort.Undecided("no automaton is known for %s", t)
		}
		into.powers = append(into.powers, exponential{ratPow(base, power), s.needPolynomial(t.Exponent)})
	case *term.Factorial:
		into.factorials = append(into.factorials, raised[*poly.Poly]{s.natural(s.needPolynomial(t.Arg)), power})
		into.divides = into.divides || divisor
	case *term.Binomial:
		s.gatherBinomial(into, t, power, divisor)
	default:
		if p, ok := s.simplified(t).(*term.Rational); ok {
			s.gather(into, p, power, divisor)
		} else if b, ok := t.(*term.Branch); ok && s.settles(b) {
			s.gather(into, s.taken(b), power, divisor)
		} else if divisor {
			abort.Undecided("no automaton is known for a quotient by %s", t)
		} else {
			into.others = append(into.others, raised[term.Term]{t, power})
		}
	}
}

// settles reports whether a branch tests a polynomial in n that has no late root.
func (s *scope) settles(t *term.Branch) bool {
	p, ok := s.polynomial(t.Test)
	return ok && (len(p.Vars()) == 0 || slices.Equal(p.Vars(), []string{s.index}) && rootBound(p).Cmp(big.NewRat(lateStart, 1)) <= 0)
}

func (s *scope) natural(p *poly.Poly) *poly.Poly {
	if s.form(p); !s.nonNegative(p) {
		abort.Undecided("%s may be negative in a factorial", term.FormatPoly(p))
	}
	return p
}

// shortBinomial is the largest fixed lower argument for which a binomial is written out.
const shortBinomial = 16

func (s *scope) gatherBinomial(into *product, t *term.Binomial, power int, divisor bool) {
	top, bottom := s.needPolynomial(t.Top), s.needPolynomial(t.Bottom)
	if k, ok := term.AsInt(term.FromPoly(bottom)); ok && 0 <= k && k <= shortBinomial && (top.TotalDegree() != 1 || !polycoeff.AreIntegers(top)) {
		falling := poly.Int(1)
		for i := range int64(k) {
			falling = abort.Must(poly.CheckedMul(s.work.ctx, falling, top.Sub(poly.Int(i)))).Scale(big.NewRat(1, i+1))
		}
		s.gather(into, term.FromPoly(falling), power, divisor)
		return
	}
	s.form(top)
	s.form(bottom)
	if !s.nonNegative(top) {
		// binomial(-1 - a, k) = (-1)^k binomial(a + k, k)
		top = s.natural(poly.Int(-1).Sub(top)).Add(bottom)
		into.powers = append(into.powers, exponential{ratPow(big.NewRat(-1, 1), power), bottom})
	}
	if divisor {
		s.natural(bottom)
		s.natural(top.Sub(bottom))
		into.divides = true
	}
	into.factorials = append(into.factorials, []raised[*poly.Poly]{{top, power}, {bottom, -power}, {top.Sub(bottom), -power}}...)
}

// product reads a product, or a sum of products of factorials.
func (r *reader) product(t term.Term) sequence {
	all := &product{rational: poly.Int(1).Frac()}
	r.gather(all, t, 1, false)
	_, isSum := t.(*term.Sum)
	outside := &product{}
	if _, plain := all.rational.Poly(); isSum || !plain {
		r.enterSums(all)
	}
	if len(r.ranges) == 0 {
		outside.powers, outside.others, all.powers, all.others = all.powers, all.others, nil, nil
	}
	if len(all.others) > 0 {
		abort.Undecided("no automaton is known for a sum over %s", all.others[0].base)
	}
	result := r.hypergeometric(all)
	r.ranges = nil
	for _, e := range outside.powers {
		result = r.times(result, r.geometric(e.base, e.exponent))
	}
	for _, f := range outside.others {
		result = r.times(result, r.power(r.read(f.base), f.power))
	}
	return result
}

// enterSums makes the indices of sums among the factors indices of the product.
func (s *scope) enterSums(p *product) {
	for len(p.others) == 1 && p.others[0].power == 1 {
		sum, ok := p.others[0].base.(*term.Sum)
		if !ok {
			return
		}
		index, last, body := s.fromZero(sum)
		s.ranges, p.others = append(s.ranges, span{index, last}), nil
		s.gather(p, body, 1, false)
	}
}

// hypergeometric reads a product without other factors, summed over the ranges.
func (r *reader) hypergeometric(h *product) sequence {
	scalar, num := h.rational.Num().Primitive()
	den := abort.Must(poly.Factorize(r.ctx, h.rational.Den()))
	scalar = new(big.Rat).Quo(scalar, den.Unit)
	for _, f := range den.Factors {
		linear := f.Poly
		if r.form(linear); !r.nonNegative(linear.Sub(poly.Int(1))) {
			linear, scalar = linear.Neg(), scalar.Mul(scalar, ratPow(big.NewRat(-1, 1), f.Power))
		}
		h.factorials = append(h.factorials, []raised[*poly.Poly]{{linear, -f.Power}, {r.natural(linear.Sub(poly.Int(1))), f.Power}}...)
		h.divides = true
	}
	if len(h.factorials) == 0 && len(r.ranges) == 0 {
		if len(num.Vars()) == 0 {
			return r.constant(scalar)
		}
		return r.times(r.constant(scalar), sequence{cycle: r.floorCycle(num, r.q)})
	}
	parts, excess := r.parts(h, scalar)
	if h.divides && r.doubts != nil {
		r.ratios = append(r.ratios, parts)
	}
	s, order := r.factorialSum(parts, len(r.indices()), r.evaluator(num))
	result := r.times(r.constant(scalar), r.timesPower(sequence{scheme: s}, order))
	if excess > 0 {
		return sequence{pole: result.pole, cycle: vector{0}}
	}
	return result
}

// parts returns those of a product, divided by (n - lag)!^excess so that the slopes cancel. It multiplies the scalar by what is left over.
func (r *reader) parts(h *product, scalar *big.Rat) (parts []part, excess int) {
	balance := make([]int, len(r.indices()))
	for _, f := range h.factorials {
		parts = append(parts, part{r.form(f.base), f.power, 1})
		for i, slope := range parts[len(parts)-1].slopes {
			balance[i] += slope * f.power
		}
	}
	if excess = balance[0]; excess < 0 || excess > maxPower || slices.ContainsFunc(balance[1:], func(b int) bool { return b != 0 }) {
		abort.Undecided("the factorials of a term do not balance, so its denominators are unbounded")
	}
	lag := 0
	if excess > 0 {
		for _, f := range parts {
			if f.power > 0 {
				lag = max(lag, -f.offset)
			}
		}
		// The rest has bounded denominators or is refused, and p^k divides m! from m = p*k on.
		r.startAt(big.NewInt(int64(r.p*r.k + lag)))
	}
	parts = append(parts, part{r.form(poly.Var(r.index).Sub(poly.Int(int64(lag)))), -excess, 1})
	for _, s := range r.ranges {
		content, _ := s.last.Primitive()
		parts = append(parts, part{r.form(s.last.Sub(poly.Var(s.index)).Scale(new(big.Rat).SetInt(content.Denom()))), 0, 1})
	}
	for _, e := range h.powers {
		parts = append(parts, r.powerParts(e, scalar)...)
	}
	return parts, excess
}

// powerParts writes a power with exponents that are not negative: its own, or else each index.
func (r *reader) powerParts(e exponential, scalar *big.Rat) (parts []part) {
	add := func(base *big.Rat, exponent *poly.Poly) {
		c := r.constant(base)
		if c.pole > 0 {
			abort.Undecided("a term has unbounded powers of %d in its denominator", r.p)
		}
		parts = append(parts, part{r.form(exponent), 0, c.cycle[0]})
	}
	f := r.form(e.exponent)
	if r.nonNegative(e.exponent) {
		add(e.base, e.exponent)
		return parts
	}
	if e.base.Sign() == 0 || max(f.offset, -f.offset, slices.Max(f.slopes), -slices.Min(f.slopes)) > maxPower {
		abort.Undecided("the exponent %s is out of reach", term.FormatPoly(e.exponent))
	}
	scalar.Mul(scalar, ratPow(e.base, f.offset))
	for i, index := range r.indices() {
		add(ratPow(e.base, f.slopes[i]), poly.Var(index))
	}
	return parts
}

// evaluator returns the function of a polynomial over Z in the indices.
func (r *reader) evaluator(p *poly.Poly) func(point []int) uint32 {
	terms, coeffs := slices.Collect(p.Terms()), vector{}
	for _, t := range terms {
		coeffs = append(coeffs, r.fromInt(t.Coeff.Num()))
	}
	var places []int
	for _, v := range p.Vars() {
		places = append(places, slices.Index(r.indices(), v))
	}
	return func(point []int) (total uint32) {
		r.spend(len(terms), len(places), slowStep)
		for i, t := range terms {
			c := coeffs[i]
			for j, e := range t.Exps {
				c = r.mul(c, r.pow(uint32(point[places[j]]), e))
			}
			total = r.add(total, c)
		}
		return total
	}
}
