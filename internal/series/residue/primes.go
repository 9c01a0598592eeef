package residue

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// Necklaces is a function that counts the words of a set that is closed under rotation. Its arguments are
// integers that add up to their length, which is the prime in question.
type Necklaces interface {
	// Constant returns how many of them repeat one letter, at each prime length that divides none of the numbers.
	Constant() (words int, unless []int)
}

// A PrimeAnswer says that a statement holds at every prime from Start on, but perhaps the Exceptions.
type PrimeAnswer struct {
	Start      int
	Exceptions []int
	Lines      []string
}

// AtPrimes proves a statement whose moduli are powers of its index, which is a prime. Where it cannot, and also if
// the statement fails at all large primes, the error is undecided.
func AtPrimes(ctx context.Context, s Statement, index string) (_ *PrimeAnswer, err error) {
	defer abort.Catch(&err)
	r := &primeReader{scope: &scope{work: &budget{ctx, maxWork}, index: index, fixed: true}}
	if !r.holdsFor(s) {
		refuse("it fails at all large primes")
	}
	answer := &PrimeAnswer{Start: r.start, Lines: r.lines}
	for _, n := range r.numbers {
		for _, part := range factor(r.work, n) {
			answer.Exceptions = append(answer.Exceptions, part.p)
		}
	}
	slices.Sort(answer.Exceptions)
	answer.Exceptions = slices.Compact(answer.Exceptions)
	return answer, nil
}

// A primeReader works with all primes at once, except those before the start and those that divide a number in doubt.
type primeReader struct {
	*scope
	doubts
	lines []string
	vague term.Term // one that is known only to be an integer
}

func (r *primeReader) say(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !slices.Contains(r.lines, line) {
		r.lines = append(r.lines, line)
	}
}

func (r *primeReader) holdsFor(s Statement) bool {
	switch s.Op {
	case And:
		return !slices.ContainsFunc(s.Operands, func(s Statement) bool { return !r.holdsFor(s) })
	case Or:
		return slices.ContainsFunc(s.Operands, r.holdsFor)
	case Not:
		return !r.holdsFor(s.Operands[0])
	case Congruent:
		return r.congruent(s.Left, s.Right, r.needPolynomial(s.Modulus))
	}
	rest, parts := r.fractions(s.Left)
	if len(parts) == 0 {
		return r.holds(rest, s.Is)
	}
	modulus, ok := parts[0].weight.Poly()
	if !ok || len(parts) > 1 || s.Is != term.Zero {
		refuse("no method compares these remainders at every prime")
	}
	if atOrigin(modulus.Lead(r.index)).Sign() < 0 {
		modulus, rest = modulus.Neg(), rest.Neg()
	}
	dividend, remainder := abort.Must(term.Mul(r.work.ctx, term.FromPoly(modulus), parts[0].term)), rest.Neg()
	r.needInteger(dividend)
	r.needIntegerValues(remainder)
	return r.congruent(dividend, term.FromPoly(remainder), modulus) &&
		r.holds(remainder, term.NonNegative) && !r.holds(remainder.Sub(modulus), term.NonNegative)
}

func (r *primeReader) congruent(left, right term.Term, modulus *poly.Poly) bool {
	k := modulus.TotalDegree()
	if k < 1 || !modulus.Equal(poly.Var(r.index).Pow(k)) {
		refuse("the modulus %s is no power of the prime", term.FormatPoly(modulus))
	}
	a, b := r.read(left), r.read(right)
	if r.order(a) < 0 || r.order(b) < 0 {
		refuse("a side may have the prime in its denominator")
	}
	b.value = b.value.Neg()
	gap := r.add(a, b)
	if r.order(gap) < k {
		r.needNonzeroValue(gap)
		return false
	}
	return true
}
