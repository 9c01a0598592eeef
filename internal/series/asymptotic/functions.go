package asymptotic

import (
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// compose returns the sum of coeff(k) * u^k for u that tends to 0. The coefficients must be such
// that |coeff(k+j)| is at most tail(k) times the coefficient of u^j in (1 - u)^-pole.
func (w *work) compose(u *expansion, pole int, coeff, tail func(k int) *big.Rat) *expansion {
	if u.isZero() {
		return w.rational(coeff(0))
	}
	size := w.within(w.unit(), w.remainders(u)...)
	w.conditions = append(w.conditions, func(at *start) bool { return size(at).Less(one()) })
	first := sizeOf(tail(w.order))
	sum := w.atMost(func(at *start) ball.Mag { return first.Mul(size(at).Geometric(0).Pow(pole)) }, w.rational(rat(1, 1)))
	for k := w.order - 1; k >= 0; k-- {
		sum = w.sum(w.rational(coeff(k)), w.product(u, sum))
	}
	return sum
}

// factorOut writes x, which is not zero, as its first part times 1 + u.
func (w *work) factorOut(x *expansion) (first *part, u *expansion) {
	level, after := w.leading(x)
	if len(level) == 0 {
		abort.If(fmt.Errorf("%w for infinitely many %s", poly.ErrDivisionByZero, w.name))
	}
	if len(level) > 1 {
		w.removeRotations(level)
		abort.Undecided("it divides by, or takes a root or logarithm of, a term that oscillates")
	}
	first = level[0]
	return first, w.product(exactly(w.inverse(first.coeff), w.raiseMonomial(first.monomial, rat(-1, 1))), after)
}

// requirePositive gives up unless the part is positive.
func (w *work) requirePositive(p *part) {
	if w.removeRotations([]*part{p}); !w.positive(p.base) || w.sign(p.coeff) < 0 {
		abort.Undecided("it takes a root or logarithm of a term that is not always positive")
	}
}

func binomial(top *big.Rat, k int) *big.Rat {
	product := rat(1, 1)
	for i := range k {
		product.Mul(product, over(minus(top, rat(i, 1)), rat(i+1, 1)))
	}
	return product
}

func factorial(k int) *big.Rat { return new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(k))) }

// power returns x^e. Unless e is whole, x must be positive or zero.
func (w *work) power(x *expansion, e *big.Rat) *expansion {
	if e.IsInt() && e.Sign() >= 0 {
		result := w.rational(rat(1, 1))
		for k := small(e.Num()); k > 0; k >>= 1 {
			if k&1 == 1 {
				result = w.product(result, x)
			}
			if k > 1 {
				x = w.product(x, x)
			}
		}
		return result
	}
	if x.isZero() && e.Sign() > 0 {
		return x
	}
	first, u := w.factorOut(x)
	if !e.IsInt() {
		w.requirePositive(first)
	}
	// From one coefficient to the next the ratio is at most (|e| + k)/(k + 1).
	pole := max(1, -small(rational.Floor(negative(new(big.Rat).Abs(e)))))
	coeff := func(k int) *big.Rat { return binomial(e, k) }
	return w.product(exactly(w.pow(first.coeff, e), w.raiseMonomial(first.monomial, e)), w.compose(u, pole, coeff, coeff))
}

func (w *work) reciprocal(x *expansion) *expansion { return w.power(x, rat(-1, 1)) }

// logarithm returns that of a positive x.
func (w *work) logarithm(x *expansion) *expansion {
	if x.isZero() {
		abort.If(fmt.Errorf("the logarithm of 0 is taken for infinitely many %s", w.name))
	}
	first, u := w.factorOut(x)
	w.requirePositive(first)
	if first.logs.Sign() != 0 {
		abort.Undecided("no asymptotic expansion is made of the logarithm of a logarithm")
	}
	coeff := func(k int) *big.Rat {
		if k == 0 {
			return new(big.Rat)
		}
		return rat(2*(k%2)-1, k)
	}
	summands := []*expansion{
		w.compose(u, 1, coeff, coeff), w.constant(w.log(first.coeff)),
		w.multiple(w.log(first.base.value), w.line(w.step())),
	}
	for _, p := range w.excess(first.monomial, w.unit()) {
		summands = append(summands, exactly(p.coeff, monomial{base: w.unit().base, scale: p.scale}))
	}
	return w.sum(summands...)
}

// unbounded cuts x into its parts that do not tend to 0, each a real multiple of a scale, and the others.
func (w *work) unbounded(x *expansion) (large []*part, u *expansion) {
	if x.rest != nil && w.compare(x.rest.monomial, w.unit()) >= 0 {
		abort.If(errMoreTerms)
	}
	u = &expansion{x.parts, x.rest}
	for ; len(u.parts) > 0 && w.compare(u.parts[0].monomial, w.unit()) >= 0; u.parts = u.parts[1:] {
		p := u.parts[0]
		if w.vanishes(p.coeff) {
			continue
		}
		if large = append(large, p); !w.plain(p.monomial) {
			w.removeRotations([]*part{p})
			abort.Undecided("an exponent or an angle oscillates, or grows faster than any power of %s", w.name)
		}
	}
	return large, u
}

// exponentLevels is the most levels that an exponent usually has above those that tend to 0.
const exponentLevels = 4

// exponential returns exp of what compute gives, which it asks for to a higher order.
func (w *work) exponential(compute func() *expansion) *expansion {
	large, u := w.unbounded(w.withOrder(w.order+exponentLevels, compute))
	m, c := w.unit(), fromInt(1)
	for _, p := range large {
		power, isRational := p.coeff.rational()
		switch {
		case p.cmp(w.unit().scale) == 0:
			c = w.mul(c, w.exp(p.coeff))
		case p.cmp(linearScale()) == 0:
			m.base = w.intern(w.exp(w.scale(p.coeff, rat(w.period, 1))))
			c = w.mul(c, w.exp(w.scale(p.coeff, rat(w.residue, 1))))
		case p.cmp(logScale()) == 0 && isRational && power.Denom().BitLen() <= 2*rootBits:
			m.power = power
		default:
			m.pieces = append(m.pieces, piece{p.scale, p.coeff})
		}
	}
	coeff := func(k int) *big.Rat { return new(big.Rat).Inv(factorial(k)) }
	return w.product(exactly(c, m), w.compose(u, 1, coeff, coeff))
}

// cosine returns cos(x - quarters*pi/2), for x that is linear in n but for terms that tend to 0.
func (w *work) cosine(x *expansion, quarters int) *expansion {
	large, u := w.unbounded(x)
	var frequency constant
	phase := w.scale(w.pi(rat(1, 1)), rat(-quarters, 2))
	for _, p := range large {
		switch {
		case p.cmp(w.unit().scale) == 0:
			phase = w.add(phase, p.coeff)
		case p.cmp(linearScale()) == 0:
			frequency = w.scale(p.coeff, rat(w.period, 1))
			phase = w.add(phase, w.scale(p.coeff, rat(w.residue, 1)))
		default:
			abort.Undecided("an angle is not linear in %s", w.name)
		}
	}
	taylor := func(parity int) *expansion {
		return w.compose(u, 1, func(k int) *big.Rat { return over(rat((1-(k+parity)%2)*(1-k&2), 1), factorial(k)) },
			func(k int) *big.Rat { return new(big.Rat).Inv(factorial(k)) })
	}
	cos, sin := taylor(0), taylor(1)
	i := abort.Must(number.Int(-1).Pow(w.ctx, rat(1, 2)))
	turn := func(angle constant) constant {
		value := abort.Must(abort.Must(w.value(angle).Mul(w.ctx, i)).Exp(w.ctx))
		if value.IsAlgebraic() {
			return w.fromNumber(value)
		}
		a := w.symbol("turn", angle, func() *number.Number { return value })
		a.unit = true
		return a.to(rat(1, 1))
	}
	var halves []*expansion
	for _, side := range []int{1, -1} {
		m := w.unit()
		m.base = w.intern(w.pow(turn(frequency), rat(side, 1)))
		wave := exactly(w.scale(w.pow(turn(phase), rat(side, 1)), rat(1, 2)), m)
		halves = append(halves, w.product(wave, w.sum(cos, w.multiple(w.scale(fromCoeff(i), rat(side, 1)), sin))))
	}
	return w.sum(halves...)
}
