package residue

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
)

// doubts hold all that can put a prime into the denominator of a term.
type doubts struct {
	numbers []*big.Int
	ratios  [][]part
}

func (d *doubts) suspect(n *big.Int) {
	if d != nil && n.BitLen() > 1 {
		d.numbers = append(d.numbers, n)
	}
}

// needInteger refuses a term unless it is shown to be an integer from the start on. A reading modulo a small prime
// finds the primes that may stand in its denominator, and each of those gets a reading of its own.
func (s *scope) needInteger(t term.Term) {
	if s.plainlyInteger(t) || s.integers[term.Key(t)] {
		return
	}
	if p, ok := s.polynomial(t); ok {
		s.needIntegerValues(p)
		return
	}
	probe := newReader(s, 2, 1)
	probe.doubts = &doubts{}
	probe.read(t)
	for _, p := range probe.primesInDoubt() {
		if !s.integralAt(t, p) {
			abort.Undecided("%s is not always an integer", t)
		}
	}
	if s.integers == nil {
		s.integers = map[string]bool{}
	}
	s.integers[term.Key(t)] = true
}

// plainlyInteger reports whether t is a polynomial over Z in the indices, in factorials and in counts of words.
func (s *scope) plainlyInteger(t term.Term) bool {
	all := func(terms []term.Term) bool {
		return !slices.ContainsFunc(terms, func(t term.Term) bool { return !s.plainlyInteger(t) })
	}
	switch t := t.(type) {
	case *term.Addition:
		return all(t.Terms)
	case *term.Multiplication:
		return all(t.Factors)
	case *term.Application:
		_, counts := t.Of.(Necklaces)
		return counts
	case *term.Factorial:
		p, ok := s.polynomial(t.Arg)
		return ok && polycoeff.AreIntegers(p) && s.nonNegative(p)
	case *term.Branch:
		whole, ok := wholeness(t)
		return ok && s.plainlyInteger(whole) && s.plainlyInteger(t.Then)
	}
	p, ok := s.polynomial(t)
	return ok && polycoeff.AreIntegers(p)
}

func (r *reader) primesInDoubt() []int {
	primes := primesOf(r.work, r.numbers)
	for _, parts := range r.ratios {
		for p := range r.landauBound(parts) + 1 {
			if p < 2 || !modular.IsPrime(uint64(p)) {
				continue
			}
			if nodes, bounded := newRing(r.work, p, 1).carryGraph(parts, 1); !bounded || nodes[0].least < 0 {
				primes = append(primes, p)
			}
		}
	}
	slices.Sort(primes)
	return slices.Compact(primes)
}

// primesOf lists, in order, the primes that divide any of the numbers.
func primesOf(work *budget, numbers []*big.Int) (primes []int) {
	for _, n := range numbers {
		for _, part := range factor(work, n) {
			primes = append(primes, part.p)
		}
	}
	slices.Sort(primes)
	return slices.Compact(primes)
}

// landauBound returns a number above which no prime divides the denominator of a ratio of factorials.
//
// The exponent of p is the sum, over its powers q, of the floors of form/q with their signs. That has period q in n,
// and changes only near the multiples of q/slope. For q above the bound these places are apart, and what happens at
// each depends only on q modulo the slopes. So one q of each class stands for all.
func (r *reader) landauBound(parts []part) int {
	steepest, farthest, period := 1, 0, 1
	for _, f := range parts {
		slope := max(f.slopes[0], -f.slopes[0], 1)
		steepest, farthest, period = max(steepest, slope), max(farthest, f.offset, -f.offset), lcm(period, slope)
		if len(f.slopes) > 1 || period > maxPower {
			abort.Undecided("a sum of quotients of factorials is not known to be an integer")
		}
	}
	bound := 2 * (farthest + 1) * steepest * steepest
	r.spend(period, bound+period, len(parts), slowStep)
	for q := bound + 1; q <= bound+period; q++ {
		for n := 0; n < q && lcm(q, period) == q*period; n++ {
			exponent := 0
			for _, f := range parts {
				floor, _ := floorDiv(f.at([]int{n}, f.offset), q)
				exponent += f.power * floor
			}
			if exponent < 0 {
				abort.Undecided("a quotient of factorials is not known to be an integer")
			}
		}
	}
	return bound
}

// integralAt reports whether no term of t from the start on has p in its denominator.
func (s *scope) integralAt(t term.Term, p int) bool {
	r := newReader(s, p, 1)
	a := r.read(t)
	for a.pole > r.k {
		r = newReader(s, p, a.pole)
		a = r.read(t)
	}
	if a.pole == 0 {
		return true
	}
	late := r.along(r.schemeOf(r.timesResidue(a, r.primePower(r.k-a.pole))), 1, s.start)
	return r.build(r.walkOf(late)).size() == 0
}
