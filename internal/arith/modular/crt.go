package modular

import "math/big"

// A CRT recovers a vector of integers or rationals from its residues modulo
// more and more primes. The zero value knows nothing yet. Unlike the other
// types here it is an accumulator, for one goroutine.
type CRT struct {
	modulus *big.Int
	values  []big.Int // each of least absolute value in its class
}

// Add takes in the residues modulo a new odd prime; missing trailing ones are
// zero. It reports whether any value changed.
func (c *CRT) Add(f Field, residues []uint64) (changed bool) {
	modulus := c.Modulus()
	if extra := len(residues) - len(c.values); extra > 0 {
		c.values = append(c.values, make([]big.Int, extra)...)
	}
	inverse := f.Inv(f.Big(modulus))
	var digit, step big.Int
	for i := range c.values {
		var r uint64
		if i < len(residues) {
			r = residues[i]
		}
		v := &c.values[i]
		if d := f.Sub(r, f.Big(v)); d != 0 {
			v.Add(v, step.Mul(modulus, digit.SetInt64(f.Signed(f.Mul(d, inverse)))))
			changed = true
		}
	}
	c.modulus = modulus.Mul(modulus, digit.SetUint64(f.P))
	return changed
}

// Modulus returns the product of the primes so far.
func (c *CRT) Modulus() *big.Int {
	if c.modulus == nil {
		return big.NewInt(1)
	}
	return new(big.Int).Set(c.modulus)
}

// Ints returns the integers of least absolute value with the given residues.
func (c *CRT) Ints() []*big.Int {
	ints := make([]*big.Int, len(c.values))
	for i := range ints {
		ints[i] = new(big.Int).Set(&c.values[i])
	}
	return ints
}

// Rats proposes small rationals with the given residues, as numerators over one
// positive denominator, or reports that more primes are needed.
func (c *CRT) Rats() (nums []*big.Int, den *big.Int, ok bool) {
	modulus := c.Modulus()
	bound := new(big.Int).Rsh(modulus, 1) // below its root, a fraction is unique
	bound.Sqrt(bound)
	den = big.NewInt(1)
	nums = make([]*big.Int, len(c.values))
	for i := range nums {
		num, extra, ok := reconstruct(new(big.Int).Mul(&c.values[i], den), modulus, bound)
		if !ok || den.Mul(den, extra).Cmp(bound) > 0 {
			return nil, nil, false
		}
		if extra.BitLen() > 1 {
			for _, earlier := range nums[:i] {
				earlier.Mul(earlier, extra)
			}
		}
		nums[i] = num
	}
	return nums, den, true
}

// reconstruct stops Euclid's algorithm half way; r = t*a modulo m throughout.
func reconstruct(a, m, bound *big.Int) (num, den *big.Int, ok bool) {
	r0, r1 := new(big.Int).Set(m), new(big.Int).Mod(a, m)
	t0, t1 := new(big.Int), big.NewInt(1)
	var q, product big.Int
	for r1.Cmp(bound) > 0 {
		q.QuoRem(r0, r1, r0)
		t0.Sub(t0, product.Mul(&q, t1))
		r0, r1, t0, t1 = r1, r0, t1, t0
	}
	if t1.CmpAbs(bound) > 0 || q.GCD(nil, nil, r1, t1).BitLen() != 1 {
		return nil, nil, false
	}
	if t1.Sign() < 0 {
		r1.Neg(r1)
	}
	return r1, t1.Abs(t1), true
}
