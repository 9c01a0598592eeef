package inequality

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var errNoRecurrence = limit.Undecided("no linear recurrence is known for it")

// A recurrence says that the sum of coeffs[i](n) * a(n+i) is zero for every n >= from.
type recurrence struct {
	coeffs [][]*big.Int
	from   int
}

func newRecurrence(coeffs []*poly.Poly, from int) *recurrence {
	common := big.NewInt(1)
	for _, c := range coeffs {
		_, den := c.Ints()
		common.Mul(common, den)
	}
	r := &recurrence{from: from}
	for _, c := range coeffs {
		ints, _ := c.Scale(new(big.Rat).SetInt(common)).Ints()
		r.coeffs = append(r.coeffs, ints)
	}
	return r
}

func (r *recurrence) order() int { return len(r.coeffs) - 1 }

// An unrolling holds the latest terms of a sequence over one denominator, so that a step needs no gcd of large numbers.
type unrolling struct {
	*recurrence
	*scan
	direct func(n int) *big.Rat // nil if that term is not rational
	window []*big.Int
	den    *big.Int
}

// wordsPerWork is how many products of words count as one operation on enclosures.
const wordsPerWork = 400

// advance takes in the term at n, the next index. It reports whether that is rational.
func (u *unrolling) advance(n int) bool {
	abort.Poll(u.ctx)
	order := u.order()
	if u.den == nil {
		u.den = big.NewInt(1)
	}
	lead := valueAt(u.coeffs[order], n-order)
	if len(u.window) < order || n-order < u.recurrence.from || lead.Sign() == 0 {
		r := u.direct(n)
		if r != nil {
			u.push(new(big.Int).Mul(r.Num(), u.den), r.Denom())
		}
		return r != nil
	}
	sum, product := new(big.Int), new(big.Int)
	for i, a := range u.window[len(u.window)-order:] {
		sum.Sub(sum, product.Mul(a, valueAt(u.coeffs[i], n-order)))
	}
	u.spend(2 + order + (order+8)*(len(sum.Bits())+len(u.den.Bits()))*len(lead.Bits())/wordsPerWork)
	u.push(sum, lead)
	return true
}

// push appends the term num/(divisor*u.den), for a small divisor.
func (u *unrolling) push(num, divisor *big.Int) {
	quotient, rest := new(big.Int).QuoRem(num, divisor, new(big.Int))
	if rest.Sign() != 0 {
		common := rest.GCD(nil, nil, rest, divisor)
		quotient.Quo(num, common)
		missing := new(big.Int).Quo(divisor, common)
		u.den.Mul(u.den, missing)
		for _, a := range u.window {
			a.Mul(a, missing)
		}
	}
	u.window = append(u.window[max(0, len(u.window)-u.order()):], quotient)
}

func (u *unrolling) latest() ball.Ball {
	z := ball.FromInt(u.window[len(u.window)-1], precision)
	if u.den.IsInt64() && u.den.Int64() == 1 {
		return z
	}
	return z.Quo(ball.FromInt(u.den, precision))
}
