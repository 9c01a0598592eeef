package integer

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/gfverify/gfverify/internal/arith/bigint"
)

// Neg returns -a.
func (a Int) Neg() Int {
	if a.large == nil {
		return Int{small: -a.small}
	}
	v := new(big.Int).SetBits(a.large.Bits()) // shares the digits, which never change
	if a.large.Sign() > 0 {
		v.Neg(v)
	}
	return Int{large: v}
}

// Abs returns the absolute value.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if a.large == nil && b.large == nil {
		if s := a.small + b.small; (s^a.small)&(s^b.small) >= 0 && s != math.MinInt64 {
			return Int{small: s}
		}
	}
	return Take(new(big.Int).Add(a.view(), b.view()))
}

// Sub returns a - b.
func (a Int) Sub(b Int) Int {
	if b.large == nil {
		return a.Add(Int{small: -b.small})
	}
	return Take(new(big.Int).Sub(a.view(), b.large))
}

// Mul returns a * b.
func (a Int) Mul(b Int) Int {
	if a.large == nil && b.large == nil {
		if hi, lo := bits.Mul64(magnitude(a.small), magnitude(b.small)); hi == 0 && lo <= math.MaxInt64 {
			return Int{small: a.small * b.small}
		}
	}
	switch {
	case a.IsOne():
		return b
	case b.IsOne():
		return a
	}
	return Take(bigint.Mul(new(big.Int), a.view(), b.view()))
}

// Pow returns a^n for n >= 0.
func (a Int) Pow(n int) Int {
	r := One()
	for i := bits.Len(uint(n)) - 1; i >= 0; i-- {
		r = r.Mul(r)
		if n>>i&1 == 1 {
			r = r.Mul(a)
		}
	}
	return r
}

// QuoRem returns the quotient by b, rounded towards zero, and the remainder.
func (a Int) QuoRem(b Int) (q, r Int) {
	switch {
	case b.IsOne():
		return a, Int{}
	case a.large == nil && b.large == nil:
		return Int{small: a.small / b.small}, Int{small: a.small % b.small}
	case a.large == nil:
		return Int{}, a
	}
	quo, rem := bigint.QuoRem(new(big.Int), new(big.Int), a.large, b.view())
	return Take(quo), Take(rem)
}

// Quo returns the quotient by b, rounded towards zero.
func (a Int) Quo(b Int) Int {
	q, _ := a.QuoRem(b)
	return q
}

// Lsh returns a * 2^n.
func (a Int) Lsh(n int) Int { return Take(new(big.Int).Lsh(a.view(), uint(n))) }

// Residue returns a modulo m, from 0 to m-1.
func (a Int) Residue(m uint64) uint64 {
	var r uint64
	if a.large == nil {
		if r = magnitude(a.small); r >= m {
			r %= m
		}
	} else {
		words := a.large.Bits()
		for i := len(words) - 1; i >= 0; i-- {
			if bits.UintSize == 64 {
				_, r = bits.Div64(r, uint64(words[i]), m)
			} else {
				_, r = bits.Div64(r>>32, r<<32|uint64(words[i]), m)
			}
		}
	}
	if r != 0 && a.Sign() < 0 {
		return m - r
	}
	return r
}

// GCD returns the greatest common divisor, which is not negative.
func GCD(a, b Int) Int {
	if a.large == nil {
		a, b = b, a
	}
	switch {
	case b.large != nil:
		return Take(new(big.Int).GCD(nil, nil, a.large, b.large))
	case b.small == 0:
		return a.Abs()
	case b.small == 1:
		return b
	}
	x := magnitude(b.small)
	for y := a.Residue(x); y != 0; {
		x, y = y, x%y
	}
	return Int{small: int64(x)}
}

// SmallGCD is [GCD] for machine integers that are not negative.
func SmallGCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// LCM returns the least common multiple of two positive integers.
func LCM(a, b Int) Int { return a.Quo(GCD(a, b)).Mul(b) }
