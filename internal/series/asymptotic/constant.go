package asymptotic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A constant is a polynomial in powers of atoms, with algebraic coefficients. Holding pi, or a number that is
// known only by enclosures, as a symbol lets it cancel exactly. The empty one is 0.
type constant []summand

type summand struct {
	coeff   *number.Number
	factors []factor // by the id of the atom
}

// A factor has a fractional power only if its atom is positive, and a negative one only if that is not zero.
type factor struct {
	*atom
	power *big.Rat
}

// An atom is a number that is computed with as a symbol.
type atom struct {
	id       int
	value    *number.Number
	positive bool
	unit     bool // its modulus is 1
	// exact is set if the atom is algebraic. It may be slow, or fail.
	exact func(context.Context) (*number.Number, error)
	// The atom is the function of arg, where that is set.
	function string
	arg      constant
}

// A ring holds the atoms of one question.
type ring struct {
	ctx   context.Context
	atoms []*atom
	// assumed is set once a constant is taken to be zero because it vanishes to many digits.
	assumed bool
}

func rat(p, q int) *big.Rat { return big.NewRat(int64(p), int64(q)) }

// plus may return a itself: no rational is changed once it is made.
func plus(a, b *big.Rat) *big.Rat {
	if b.Sign() == 0 {
		return a
	}
	return new(big.Rat).Add(a, b)
}

func minus(a, b *big.Rat) *big.Rat { return plus(a, negative(b)) }

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func over(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func negative(a *big.Rat) *big.Rat { return new(big.Rat).Neg(a) }

// small returns an integer that is used as a count or an exponent.
func small(n *big.Int) int {
	if n.BitLen() > 24 {
		abort.Undecided("the exponent or shift %s is too large for an asymptotic expansion", n)
	}
	return int(n.Int64())
}

func fromRat(r *big.Rat) constant { return fromCoeff(number.Rat(r)) }

func fromInt(n int) constant { return fromRat(rat(n, 1)) }

func fromCoeff(a *number.Number) constant {
	if a.IsZero() {
		return nil
	}
	return constant{{coeff: a}}
}

func (a *atom) to(power *big.Rat) constant {
	if power.Sign() == 0 {
		return fromInt(1)
	}
	return constant{{number.Int(1), []factor{{a, power}}}}
}

func (c constant) rational() (*big.Rat, bool) {
	if len(c) == 0 {
		return new(big.Rat), true
	}
	if len(c) > 1 || len(c[0].factors) > 0 {
		return nil, false
	}
	return c[0].coeff.Rational()
}

func (c constant) neg() constant {
	result := slices.Clone(c)
	for i := range result {
		result[i].coeff = result[i].coeff.Neg()
	}
	return result
}

// all reports whether every coefficient and every atom passes its test.
func (c constant) all(coeff func(*number.Number) bool, atom func(*atom) bool) bool {
	return !slices.ContainsFunc(c, func(s summand) bool {
		return !coeff(s.coeff) || slices.ContainsFunc(s.factors, func(f factor) bool { return !atom(f.atom) })
	})
}

func (c constant) writtenReal() bool {
	return c.all((*number.Number).IsReal, func(a *atom) bool { return a.value.IsReal() })
}

func (c constant) algebraic() bool {
	return c.all((*number.Number).IsAlgebraic, func(a *atom) bool { return a.exact != nil })
}

func sameFactors(a, b []factor) bool {
	return slices.EqualFunc(a, b, func(f, g factor) bool { return f.atom == g.atom && f.power.Cmp(g.power) == 0 })
}

func (r *ring) add(a, b constant) constant {
	sum := slices.Clone(a)
	for _, s := range b {
		sum = r.accumulate(sum, s)
	}
	return sum
}

func (r *ring) accumulate(sum constant, s summand) constant {
	i := slices.IndexFunc(sum, func(t summand) bool { return sameFactors(s.factors, t.factors) })
	if i < 0 {
		return append(sum, s)
	}
	if sum[i].coeff = r.settled(sum[i].coeff.Add(r.ctx, s.coeff)); sum[i].coeff.IsZero() {
		return slices.Delete(sum, i, i+1)
	}
	return sum
}

func (r *ring) settled(a *number.Number, err error) *number.Number {
	abort.If(err)
	return abort.Must(a.Exact(r.ctx))
}

func (r *ring) sub(a, b constant) constant { return r.add(a, b.neg()) }

// maxSummands bounds the work on one product of constants.
const maxSummands = 20_000

func (r *ring) mul(a, b constant) (product constant) {
	if abort.Poll(r.ctx); len(a)*len(b) > maxSummands {
		abort.Undecided("the coefficients of its asymptotic expansion are too large")
	}
	for _, s := range a {
		for _, t := range b {
			product = r.accumulate(product, summand{r.settled(s.coeff.Mul(r.ctx, t.coeff)), mergeFactors(s.factors, t.factors)})
		}
	}
	return product
}

func mergeFactors(a, b []factor) (merged []factor) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].id < b[0].id:
			merged, a = append(merged, a[0]), a[1:]
		case a[0].id > b[0].id:
			merged, b = append(merged, b[0]), b[1:]
		default:
			if power := plus(a[0].power, b[0].power); power.Sign() != 0 {
				merged = append(merged, factor{a[0].atom, power})
			}
			a, b = a[1:], b[1:]
		}
	}
	return append(append(merged, a...), b...)
}

func (r *ring) scale(c constant, by *big.Rat) constant { return r.mul(c, fromRat(by)) }

// raise encloses z^power, where z is positive unless the power is whole.
func raise(z ball.Ball, power *big.Rat) ball.Ball {
	return z.Root(small(power.Denom())).Pow(small(power.Num()))
}

func (s summand) enclose(ctx context.Context, prec int) ball.Ball {
	z := abort.Must(s.coeff.Enclose(ctx, prec))
	for _, f := range s.factors {
		z = z.Mul(raise(abort.Must(f.value.Enclose(ctx, prec)), f.power))
	}
	return z
}

func (c constant) enclose(ctx context.Context, prec int) (z ball.Ball) {
	for _, s := range c {
		z = z.Add(s.enclose(ctx, prec))
	}
	return z
}

// enclosed returns c as a number that is known only by enclosures.
func (c constant) enclosed(isReal bool) *number.Number {
	return number.Enclosed(func(ctx context.Context, prec int) (_ ball.Ball, err error) {
		defer abort.Catch(&err)
		return c.enclose(ctx, prec), nil
	}, isReal)
}

// exact returns c as a number, as exactly as its atoms are known.
func (c constant) exact(ctx context.Context) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	sum := number.Int(0)
	for _, s := range c {
		product := s.coeff
		for _, f := range s.factors {
			value := f.value
			if f.exact != nil {
				value = abort.Must(f.exact(ctx))
			}
			product = abort.Must(product.Mul(ctx, abort.Must(value.Pow(ctx, f.power))))
		}
		sum = abort.Must(sum.Add(ctx, product))
	}
	return sum.Exact(ctx)
}
