package residue

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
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

// AtPrimes proves a statement whose index is a prime, and whose moduli are all fixed or all powers of it. Where it cannot, and also if
// the statement fails at all large primes, the error is undecided.
func AtPrimes(ctx context.Context, s Statement, index string) (_ *PrimeAnswer, err error) {
	defer abort.Catch(&err)
	if moduli, ok := s.fixedModuli(); ok && len(moduli) > 0 {
		return atUnits(&budget{ctx, maxWork}, s, index, moduli), nil
	}
	r := &primeReader{scope: &scope{work: &budget{ctx, maxWork}, index: index, fixed: true}}
	if !r.holdsFor(s) {
		abort.Undecided("it fails at all large primes")
	}
	return &PrimeAnswer{r.start, primesOf(r.work, r.numbers), r.lines}, nil
}

// fixedModuli lists the moduli of the congruences and remainders, unless one varies.
func (s Statement) fixedModuli() (moduli []*big.Int, ok bool) {
	if s.Op == Congruent {
		m, ok := term.AsInt(s.Modulus)
		return []*big.Int{big.NewInt(int64(m))}, ok && m > 0
	}
	if s.Op == Related {
		return denominatorsInFloors(s.Left)
	}
	for _, operand := range s.Operands {
		more, ok := operand.fixedModuli()
		if moduli = append(moduli, more...); !ok {
			return nil, false
		}
	}
	return moduli, true
}

// denominatorsInFloors lists the moduli of the remainders in t, unless a floor divides by a power of the index.
func denominatorsInFloors(t term.Term) (moduli []*big.Int, ok bool) {
	varies := term.Contains(t, func(t term.Term) bool {
		floor, isFloor := t.(*term.Floor)
		return isFloor && term.Contains(floor.Arg, func(t term.Term) bool {
			r, isRational := t.(*term.Rational)
			if !isRational {
				return false
			}
			if content, _ := r.Value.Num().Primitive(); !content.IsInt() {
				moduli = append(moduli, content.Denom())
			}
			return polycoeff.AtOrigin(r.Value.Den()).Sign() == 0
		})
	})
	return moduli, !varies
}

// atUnits proves a statement at every index that is prime to its moduli, as all but finitely many primes are.
func atUnits(work *budget, s Statement, index string, moduli []*big.Int) *PrimeAnswer {
	excused := Statement{Op: Or}
	primes := primesOf(work, append(moduli, big.NewInt(2)))
	for _, p := range primes {
		excused.Operands = append(excused.Operands, Statement{Op: Congruent, Left: term.Var(index), Right: term.Int(0), Modulus: term.Int(int64(p))})
	}
	excused.Operands = append(excused.Operands, s)
	a := abort.Must(decide(work, excused, index, 2))
	if a.Witness != nil {
		abort.Undecided("it fails at %v, so that only primality could save it", a.Witness)
	}
	return &PrimeAnswer{Start: a.Start, Exceptions: primes, Lines: append([]string{"It holds at every index that is odd and prime to the moduli."}, a.Lines...)}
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
		abort.Undecided("no method compares these remainders at every prime")
	}
	if polycoeff.AtOrigin(modulus.Lead(r.index)).Sign() < 0 {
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
		abort.Undecided("the modulus %s is no power of the prime", term.FormatPoly(modulus))
	}
	a, b := r.read(left), r.read(right)
	if r.order(a) < 0 || r.order(b) < 0 {
		abort.Undecided("a side may have the prime in its denominator")
	}
	b.value = b.value.Neg()
	gap := r.add(a, b)
	if r.order(gap) < k {
		r.needNonzeroValue(gap)
		return false
	}
	return true
}
