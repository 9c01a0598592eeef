package asymptotic

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// The functions that make atoms.
const (
	standsFor = "="
	expOf     = "exp"
	logOf     = "log"
	gammaOf   = "gamma"
	piItself  = "pi"
	given     = "number"
)

// coefficientDegree is the highest degree of a number that is computed with directly. Sums and products
// of others soon need fields of a high degree, so they are atoms until a zero test asks for more.
const coefficientDegree = 2

func (r *ring) newAtom(value *number.Number) *atom {
	a := &atom{id: len(r.atoms), value: value}
	a.positive = value.IsReal() && abort.Must(value.Enclose(r.ctx, roughPrec)).Sign() > 0
	r.atoms = append(r.atoms, a)
	return a
}

// symbol returns the atom that is the function of arg.
func (r *ring) symbol(function string, arg constant, value func() *number.Number) *atom {
	for _, a := range r.atoms {
		if a.function == function && len(r.sub(a.arg, arg)) == 0 {
			return a
		}
	}
	a := r.newAtom(value())
	a.function, a.arg = function, arg
	return a
}

// opaque returns a new atom for the value, or minus one for its negative. If it is algebraic, exact finds it.
func (r *ring) opaque(value *number.Number, exact func(context.Context) (*number.Number, error)) constant {
	if value.IsReal() && abort.Must(value.Enclose(r.ctx, roughPrec)).Sign() < 0 {
		if exact == nil {
			return r.opaque(value.Neg(), nil).neg()
		}
		return r.opaque(value.Neg(), func(ctx context.Context) (_ *number.Number, err error) {
			defer abort.Catch(&err)
			return abort.Must(exact(ctx)).Neg(), nil
		}).neg()
	}
	a := r.newAtom(value)
	if exact != nil {
		a.exact = remembered(exact)
	}
	return a.to(rat(1, 1))
}

func remembered(find func(context.Context) (*number.Number, error)) func(context.Context) (*number.Number, error) {
	var known atomic.Pointer[number.Number]
	return func(ctx context.Context) (_ *number.Number, err error) {
		defer abort.Catch(&err)
		if known.Load() == nil {
			known.Store(abort.Must(find(ctx)))
		}
		return known.Load(), nil
	}
}

func (r *ring) pi(power *big.Rat) constant { return r.symbol(piItself, nil, number.Pi).to(power) }

// fromNumber takes a apart as far as it remembers how it was made.
func (r *ring) fromNumber(a *number.Number) constant {
	s := a.Structure()
	if s.Algebraic != nil && s.PiHalves != 0 {
		return r.mul(r.fromNumber(s.Algebraic), r.pi(rat(s.PiHalves, 2)))
	}
	if s.Algebraic != nil && s.Degree <= coefficientDegree {
		return fromCoeff(a)
	}
	if c, ok := r.fromFunction(s.Function, s.Args); ok {
		return c
	}
	if a.IsReal() && abort.Must(a.Enclose(r.ctx, roughPrec)).Sign() < 0 {
		return r.givenAtom(a.Neg(), s).neg() // taken apart, -a would lead back to a
	}
	return r.givenAtom(a, s)
}

// givenAtom returns the atom of a number that is not taken apart. Up to sign, it has the structure s.
func (r *ring) givenAtom(a *number.Number, s number.Structure) constant {
	z := abort.Must(a.Enclose(r.ctx, roughPrec))
	for _, known := range r.atoms {
		if known.function == given && abort.Must(known.value.Enclose(r.ctx, roughPrec)).Overlaps(z) {
			if same, err := known.value.Equal(r.ctx, a); err == nil && same {
				return known.to(rat(1, 1))
			}
		}
	}
	fresh := r.newAtom(a)
	if fresh.function = given; s.Algebraic != nil || s.Deferred {
		fresh.exact = a.Exact
	}
	return fresh.to(rat(1, 1))
}

func (r *ring) fromFunction(function string, args []*number.Number) (constant, bool) {
	if !slices.Contains([]string{"+", "*", "^", "root", expOf, logOf, gammaOf}, function) ||
		slices.ContainsFunc(args, func(a *number.Number) bool { return !a.IsReal() }) {
		return nil, false
	}
	first := r.fromNumber(args[0])
	last, _ := args[len(args)-1].Rational()
	switch function {
	case "+":
		return r.add(first, r.fromNumber(args[1])), true
	case "*":
		return r.mul(first, r.fromNumber(args[1])), true
	case "^":
		return r.pow(first, last), true
	case expOf:
		return r.exp(first), true
	case gammaOf:
		return r.gamma(last), true
	}
	if first.enclose(r.ctx, roughPrec).Sign() <= 0 {
		return nil, false
	}
	if function == logOf {
		return r.log(first), true
	}
	return r.pow(first, new(big.Rat).Inv(last)), true
}

// single writes a nonzero c as one summand. If c is known to be positive, so are all its parts.
func (r *ring) single(c constant, positive bool) summand {
	isPositive := func(a *number.Number) bool { return a.IsReal() && abort.Must(a.Enclose(r.ctx, roughPrec)).Sign() > 0 }
	if len(c) == 1 && (!positive || c.all(isPositive, func(a *atom) bool { return a.positive })) {
		return c[0]
	}
	a := r.symbol(standsFor, c, func() *number.Number { return c.enclosed(positive || c.writtenReal()) })
	if a.positive = a.positive || positive; c.algebraic() && a.exact == nil {
		a.exact = remembered(c.exact)
	}
	return a.to(rat(1, 1))[0]
}

// maxExpanded is the highest power of a sum of atoms that is multiplied out.
const maxExpanded = 8

// pow returns c^e. If e is negative c must not be zero, and if it is fractional c must be positive.
func (r *ring) pow(c constant, e *big.Rat) constant {
	if e.IsInt() && e.Sign() >= 0 && (len(c) == 0 || len(c) > 1 && small(e.Num()) <= maxExpanded) {
		power := fromInt(1)
		for range small(e.Num()) {
			power = r.mul(power, c)
		}
		return power
	}
	s := r.single(c, !e.IsInt())
	power := r.fromNumber(abort.Must(s.coeff.Pow(r.ctx, e)))
	for _, f := range s.factors {
		power = r.mul(power, f.to(times(f.power, e)))
	}
	return power
}

func (r *ring) inverse(c constant) constant { return r.pow(c, rat(-1, 1)) }

// exp returns exp(c).
func (r *ring) exp(c constant) constant {
	product := fromInt(1)
	for _, s := range c {
		arg, power := constant{s}, rat(1, 1)
		if q, ok := s.coeff.Rational(); ok && arg.writtenReal() && q.Num().BitLen() < 12 && q.Denom().BitLen() <= rootBits {
			arg, power = constant{{number.Int(1), s.factors}}, q
			if len(s.factors) == 1 && s.factors[0].function == logOf && s.factors[0].power.Cmp(rat(1, 1)) == 0 {
				product = r.mul(product, r.pow(s.factors[0].arg, q))
				continue
			}
		}
		a := r.symbol(expOf, arg, func() *number.Number { return abort.Must(r.value(arg).Exp(r.ctx)) })
		product = r.mul(product, a.to(power))
	}
	return product
}

// log returns the logarithm of a positive c, as a sum of those of its primes and atoms.
func (r *ring) log(c constant) constant {
	of := func(arg constant) constant {
		return r.symbol(logOf, arg, func() *number.Number { return abort.Must(r.value(arg).Log(r.ctx)) }).to(rat(1, 1))
	}
	s := r.single(c, true)
	var sum constant
	if square, ok := abort.Must(s.coeff.Mul(r.ctx, s.coeff)).Rational(); ok {
		for side, n := range []*big.Int{square.Num(), square.Denom()} {
			for _, p := range smallFactors(n) {
				sum = r.add(sum, r.scale(of(fromRat(new(big.Rat).SetInt(p.factor))), rat(p.count*(1-2*side), 2)))
			}
		}
	} else {
		sum = of(fromCoeff(s.coeff))
	}
	for _, f := range s.factors {
		if f.function == expOf && f.arg.writtenReal() {
			sum = r.add(sum, r.scale(f.arg, f.power))
		} else {
			sum = r.add(sum, r.scale(of(f.to(rat(1, 1))), f.power))
		}
	}
	return sum
}

type integerPower struct {
	factor *big.Int
	count  int
}

// smallFactors writes a positive n as powers of small primes, and of what remains.
func smallFactors(n *big.Int) (powers []integerPower) {
	const largestTrial = 1000
	n = new(big.Int).Set(n)
	var quo, rem big.Int
	for trial := int64(2); trial < largestTrial && n.BitLen() > 1; trial++ {
		p := integerPower{factor: big.NewInt(trial)}
		for quo.QuoRem(n, p.factor, &rem); rem.Sign() == 0; quo.QuoRem(n, p.factor, &rem) {
			n.Set(&quo)
			p.count++
		}
		if p.count > 0 {
			powers = append(powers, p)
		}
	}
	switch root := new(big.Int).Sqrt(n); {
	case n.BitLen() == 1:
		return powers
	case quo.Mul(root, root).Cmp(n) == 0:
		return append(powers, integerPower{root, 2})
	}
	return append(powers, integerPower{n, 1})
}

// gamma returns Gamma(s), where s is no pole. The formulas of reflection and
// duplication leave few atoms: Gamma(1/3) serves for 2/3, 1/6 and 5/6.
func (r *ring) gamma(s *big.Rat) constant {
	abort.If(limit.Degree.Check(r.ctx, float64(small(s.Num())/small(s.Denom())), "the argument of Gamma"))
	shift, base := ball.GammaShift(s)
	half := rat(1, 2)
	var value constant
	switch q := small(base.Denom()); {
	case q <= 2:
		value = r.pi(rat(q-1, 2))
	case q%4 == 2 && base.Cmp(half) < 0:
		twice := plus(base, base)
		value = r.mul(r.pow(fromInt(2), minus(rat(1, 1), twice)), r.pi(half))
		value = r.mul(r.mul(value, r.gamma(twice)), r.inverse(r.gamma(plus(base, half))))
	case base.Cmp(half) > 0:
		sine := abort.Must(abort.Must(number.Pi().Mul(r.ctx, number.Rat(base))).Sin(r.ctx))
		value = r.mul(r.pi(rat(1, 1)), r.inverse(r.mul(r.fromNumber(sine), r.gamma(minus(rat(1, 1), base)))))
	default:
		value = r.symbol(gammaOf, fromRat(base), func() *number.Number { return abort.Must(number.Gamma(r.ctx, base)) }).to(rat(1, 1))
	}
	return r.scale(value, shift)
}

// value returns c as a number: exactly, unless that is over the limits.
func (r *ring) value(c constant) *number.Number {
	exact, err := c.exact(r.ctx)
	if abort.Poll(r.ctx); err != nil {
		return c.enclosed(c.writtenReal())
	}
	return exact
}
