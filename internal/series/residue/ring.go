package residue

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

const (
	// maxModulus keeps a sum of maxLength products of residues within a word.
	maxModulus = 1 << 22
	maxLength  = 1 << 20
	// maxWork is what one statement may cost, in multiplications of residues: about two seconds.
	maxWork = 1_500_000_000
	// slowStep is the cost, in that unit, of a division, and lookup that of finding a state or of keeping a number.
	slowStep = 8
	lookup   = 100
)

// A budget counts work, not time, so that a verdict does not depend on the machine.
type budget struct {
	ctx  context.Context
	left float64
}

func (b *budget) spend(factors ...int) {
	cost := 1.0
	for _, f := range factors {
		cost *= float64(f)
	}
	if cost > b.left {
		abort.If(errTooLarge)
	}
	b.left -= cost
	abort.Poll(b.ctx)
}

var errTooLarge = limit.Undecided("the automaton is too large to build")

// A vector holds residues.
type vector []uint32

// A ring is the integers modulo q = p^k.
type ring struct {
	*budget
	p, k, q int
}

func newRing(b *budget, p, k int) ring {
	q := 1
	for range k {
		if q *= p; q > maxModulus {
			abort.Undecided("%d^%d is too large a modulus for an automaton", p, k)
		}
	}
	return ring{b, p, k, q}
}

func (r ring) vector(factors ...int) vector {
	length := 1
	for _, f := range factors {
		if length *= f; length > maxLength {
			abort.If(errTooLarge)
		}
	}
	r.spend(length, slowStep)
	return make(vector, length)
}

func (r ring) add(a, b uint32) uint32 { return (a + b) % uint32(r.q) }
func (r ring) mul(a, b uint32) uint32 { return uint32(uint64(a) * uint64(b) % uint64(r.q)) }

func (r ring) pow(a uint32, n int) uint32 {
	power := uint32(1)
	for ; n > 0; n, a = n/2, r.mul(a, a) {
		if n%2 == 1 {
			power = r.mul(power, a)
		}
	}
	return power
}

// units is the order of the group of units.
func (r ring) units() int { return r.q / r.p * (r.p - 1) }

func (r ring) inverse(unit uint32) uint32 { return r.pow(unit, r.units()-1) }

// primePower returns p^e as a residue.
func (r ring) primePower(e int) uint32 { return r.pow(uint32(r.p%r.q), e) }

func (r ring) fromInt(n *big.Int) uint32 {
	return uint32(new(big.Int).Mod(n, big.NewInt(int64(r.q))).Uint64())
}

// unitPart writes a nonzero rational as p^order times a unit.
func (r ring) unitPart(c *big.Rat) (order int, unit uint32) {
	above, num := removeFactor(c.Num(), r.p)
	below, den := removeFactor(c.Denom(), r.p)
	return above - below, r.mul(r.fromInt(num), r.inverse(r.fromInt(den)))
}

// order is the exponent of p in a nonzero rational.
func (r ring) order(c *big.Rat) int {
	order, _ := r.unitPart(c)
	return order
}

// removeFactor writes a nonzero n as p^e times the rest.
func removeFactor(n *big.Int, p int) (e int, rest *big.Int) {
	for prime := big.NewInt(int64(p)); ; e++ {
		quo, rem := new(big.Int).QuoRem(n, prime, new(big.Int))
		if rem.Sign() != 0 {
			return e, n
		}
		n = quo
	}
}

// A sum is a vector whose reduction is put off.
type sum []uint64

func (s sum) addMul(v vector, c uint32) {
	if c != 0 {
		s = s[:len(v)]
		for i, a := range v {
			s[i] += uint64(a) * uint64(c)
		}
	}
}

func (r ring) reduced(s sum) vector {
	v := r.vector(len(s))
	for i, a := range s {
		if a != 0 {
			v[i] = uint32(a % uint64(r.q))
		}
	}
	return v
}

// combine returns the sum of coeffs[i] * rows[i], where the rows have the given length.
func (r ring) combine(coeffs vector, rows []vector, length int) vector {
	s, used := make(sum, length), 0
	for i, c := range coeffs {
		if c != 0 {
			s.addMul(rows[i], c)
			used++
		}
	}
	r.spend(used, length)
	return r.reduced(s)
}

func (r ring) scaled(v vector, c uint32) vector { return r.combine(vector{c}, []vector{v}, len(v)) }

func (r ring) dot(a, b vector) uint32 {
	var total uint64
	for i := range a {
		total += uint64(a[i]) * uint64(b[i])
	}
	return uint32(total % uint64(r.q))
}

// floorDiv divides by a positive m, with a remainder that is not negative.
func floorDiv(n, m int) (quo, rem int) {
	rem = (n%m + m) % m
	return (n - rem) / m, rem
}

func lcm(a, b int) int { return a / int(polyhedron.GCD(int64(a), int64(b))) * b }

// A primePower is one part of a factored number.
type primePower struct{ p, k int }

// factor finds the primes of a nonzero n by trial division, which is enough for all that are within reach.
func factor(b *budget, n *big.Int) (parts []primePower) {
	n = new(big.Int).Abs(n)
	for p := 2; n.BitLen() > 1; p++ {
		if n.IsInt64() && int64(p)*int64(p) > n.Int64() {
			p = int(min(n.Int64(), maxModulus+1))
		}
		if p > maxModulus {
			abort.Undecided("the number %v has too large a prime factor", n)
		}
		b.spend(lookup + n.BitLen())
		var k int
		if k, n = removeFactor(n, p); k > 0 {
			parts = append(parts, primePower{p, k})
		}
	}
	return parts
}
