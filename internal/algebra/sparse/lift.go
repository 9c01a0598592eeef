package sparse

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
)

// A Lift recovers an integer polynomial from its residues modulo more and more
// odd primes, which need not have the same monomials. The zero value knows nothing.
type Lift struct {
	Poly    *zpoly.Poly // the one with the smallest coefficients that has those residues
	modulus integer.Int
}

// Add takes in the residue modulo a new prime.
func (l *Lift) Add(f modular.Field, residue Poly) {
	next := residue.integers()
	if l.Poly == nil {
		l.Poly, l.modulus = zpoly.Zero(next.NumVars()), integer.One()
	}
	inverse := f.Inv(l.modulus.Residue(f.P))
	var scratch big.Int
	known := l.Poly.MapCoeffs(func(c integer.Int) integer.Int { return integer.New(int64(f.Big(c.View(&scratch)))) })
	digits := next.Sub(known).MapCoeffs(func(c integer.Int) integer.Int {
		return integer.New(f.Signed(f.Mul(c.Residue(f.P), inverse)))
	})
	l.Poly, l.modulus = l.Poly.Add(digits.MulInt(l.modulus)), l.modulus.Mul(integer.New(int64(f.P)))
}

// Bits returns the length of the product of the primes so far.
func (l *Lift) Bits() int { return l.modulus.BitLen() }

// Plausible reports whether the coefficients are so far below the modulus that
// they are worth an exact check.
func (l *Lift) Plausible() bool {
	const margin = 6
	return l.Poly.Bits()+margin < l.Bits()
}
