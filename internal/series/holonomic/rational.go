package holonomic

import "math/big"

// A rationalRun continues a recurrence exactly. It keeps the last terms over one
// denominator, so that a step needs no gcd of two large numbers.
type rationalRun struct {
	summands []summand
	n        int        // the next index
	window   []*big.Int // the numerator of a(i) is at i modulo the length
	den      *big.Int
	primes   *big.Int // a small number that every prime factor of den divides
}

func newRationalRun(r *Recurrence) *rationalRun {
	run := &rationalRun{summands: r.summands(), n: r.From, window: make([]*big.Int, r.Order()+1), den: big.NewInt(1)}
	first := r.From - r.Order()
	for _, c := range r.Initial[first:] {
		lcm(run.den, c.Denom())
	}
	run.primes = new(big.Int).Set(run.den)
	*run.at(r.From) = new(big.Int)
	for i, c := range r.Initial[first:] {
		num := new(big.Int).Quo(run.den, c.Denom())
		*run.at(first + i) = num.Mul(num, c.Num())
	}
	return run
}

// lcm sets z to the least common multiple of z and a.
func lcm(z, a *big.Int) {
	g := new(big.Int).GCD(nil, nil, z, a)
	z.Mul(z, g.Quo(a, g))
}

func (run *rationalRun) at(i int) **big.Int { return &run.window[i%len(run.window)] }

// next returns the numerator of the next term, valid until the following call.
func (run *rationalRun) next() *big.Int {
	var sum, product, rem big.Int
	for _, s := range run.summands[1:] {
		sum.Sub(&sum, product.Mul(*run.at(run.n - s.lag), s.value()))
	}
	num, lead := *run.at(run.n), run.summands[0].value()
	if num.QuoRem(&sum, lead, &rem); rem.Sign() != 0 {
		missing := rem.Quo(lead, rem.GCD(nil, nil, &rem, lead))
		missing.Abs(missing)
		for _, earlier := range run.window {
			earlier.Mul(earlier, missing)
		}
		run.den.Mul(run.den, missing)
		lcm(run.primes, missing)
		num.Quo(sum.Mul(&sum, missing), lead)
	}
	advance(run.summands)
	run.n++
	return num
}

// lowestTerms returns num over the denominator as a new rational.
func (run *rationalRun) lowestTerms(num *big.Int) *big.Rat {
	c := new(big.Rat).SetInt(num)
	if num.Sign() == 0 {
		return c
	}
	// Num and Denom refer into c. Every prime that they still share divides g.
	num, den := c.Num(), c.Denom().Set(run.den)
	for g := new(big.Int).Set(run.primes); g.BitLen() > 1; g.Mul(g, g) {
		g.GCD(nil, nil, g, num).GCD(nil, nil, g, den)
		num.Quo(num, g)
		den.Quo(den, g)
	}
	return c
}
