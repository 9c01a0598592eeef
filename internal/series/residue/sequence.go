package residue

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A sequence holds p^pole times the values of a term, which are then free of p in their denominators. It has a
// scheme, or else repeats a cycle from n = 0 on. A cycle can be read in any base, and for a large p too.
type sequence struct {
	pole   int
	cycle  vector
	scheme *scheme
}

func (r ring) constant(c *big.Rat) sequence {
	if c.Sign() == 0 {
		return sequence{cycle: vector{0}}
	}
	order, unit := r.unitPart(c)
	return r.timesPower(sequence{cycle: vector{unit}}, order)
}

// timesPower returns p^order * a.
func (r ring) timesPower(a sequence, order int) sequence {
	if a.pole -= order; a.pole < 0 {
		return r.withPole(a, 0)
	}
	return a
}

// withPole writes a with a pole that is at least its own.
func (r ring) withPole(a sequence, pole int) sequence {
	a = r.timesResidue(a, r.primePower(pole-a.pole))
	a.pole = pole
	return a
}

func (r ring) timesResidue(a sequence, c uint32) sequence {
	if a.scheme == nil {
		a.cycle = r.scaled(a.cycle, c)
	} else {
		a.scheme = &scheme{r.scaled(a.scheme.start, c), a.scheme.output, a.scheme.next}
	}
	return a
}

func (r ring) schemeOf(a sequence) *scheme {
	if a.scheme == nil {
		return r.repeating(a.cycle)
	}
	return a.scheme
}

func (r ring) plus(a, b sequence) sequence {
	pole := max(a.pole, b.pole)
	a, b = r.withPole(a, pole), r.withPole(b, pole)
	if slices.Equal(a.cycle, vector{0}) {
		return b
	}
	return r.termwise(a, b, pole, r.add, r.added)
}

func (r ring) times(a, b sequence) sequence {
	if len(b.cycle) == 1 {
		a, b = b, a
	}
	if len(a.cycle) == 1 {
		b.pole += a.pole
		return r.timesResidue(b, a.cycle[0])
	}
	return r.termwise(a, b, a.pole+b.pole, r.mul, r.multiplied)
}

func (r ring) termwise(a, b sequence, pole int, op func(a, b uint32) uint32, closure func(a, b *scheme) *scheme) sequence {
	if a.scheme != nil || b.scheme != nil || lcm(len(a.cycle), len(b.cycle)) > maxLength {
		return sequence{pole: pole, scheme: closure(r.schemeOf(a), r.schemeOf(b))}
	}
	cycle := r.vector(lcm(len(a.cycle), len(b.cycle)))
	for n := range cycle {
		cycle[n] = op(a.cycle[n%len(a.cycle)], b.cycle[n%len(b.cycle)])
	}
	return sequence{pole: pole, cycle: shortest(cycle)}
}

func (r ring) power(a sequence, n int) sequence {
	if n == 1 {
		return a
	}
	result := r.power(a, n/2)
	if result = r.times(result, result); n%2 == 1 {
		return r.times(result, a)
	}
	return result
}

// shortest cuts a cycle down to its least period.
func shortest(cycle vector) vector {
	for period := 1; ; period++ {
		if len(cycle)%period == 0 && slices.Equal(cycle[period:], cycle[:len(cycle)-period]) {
			return cycle[:period]
		}
	}
}

// finite returns the sequence that has the given terms, and then zeros.
func (r ring) finite(terms vector) sequence {
	return sequence{scheme: r.build(walk{
		start: terms,
		step: func(v vector, d int) vector {
			next := r.vector(len(v))
			for n := 0; r.p*n+d < len(v); n++ {
				next[n] = v[r.p*n+d]
			}
			return next
		},
		output: func(v vector) uint32 { return v[0] },
	})}
}

// floorCycle returns one period of the floor of a polynomial in one variable, modulo m.
func (r ring) floorCycle(p *poly.Poly, m int) vector {
	coeffs, den := p.Ints()
	if den.BitLen() > 20 {
		abort.Undecided("the period of a floor is too long")
	}
	cycle := r.vector(int(den.Int64()), m)
	r.spend(len(cycle), len(coeffs), slowStep)
	small, period := make([]int, len(coeffs)), big.NewInt(int64(len(cycle)))
	for i, c := range coeffs {
		small[i] = int(new(big.Int).Mod(c, period).Int64())
	}
	for n := range cycle {
		total := 0
		for _, c := range slices.Backward(small) {
			total = (total*n + c) % len(cycle)
		}
		cycle[n] = uint32(total / int(den.Int64()))
	}
	return shortest(cycle)
}

// linearCycle reads the coefficients of num/den at slope*n + offset as a cycle, unless that is too long.
//
// The last terms decide the next by a linear map on a module of length k*deg(den), so that they repeat after so many steps.
func (r *reader) linearCycle(num, den *poly.Poly, slope, offset int) (_ sequence, ok bool) {
	above, num := num.Primitive()
	below, den := den.Primitive()
	top, _ := num.Ints()
	bottom, _ := den.Ints()
	order, settled := len(bottom)-1, len(top)+r.k*len(bottom)
	if bottom[0].Sign() == 0 || r.order(polycoeff.AtOrigin(den)) != 0 || settled > lateStart {
		return sequence{}, false
	}
	r.suspect(bottom[0])
	unit, feedback := r.inverse(r.fromInt(bottom[0])), make(vector, order)
	for i := range feedback {
		feedback[i] = r.fromInt(new(big.Int).Neg(bottom[order-i]))
	}
	terms := make(vector, order) // after so many zeros
	for n := 0; n <= settled || !slices.Equal(terms[n:], terms[settled:settled+order]); n++ {
		if n*order > 4*maxLength || n > maxLength {
			return sequence{}, false
		}
		next := r.dot(feedback, terms[n:])
		if n < len(top) {
			next = r.add(next, r.fromInt(top[n]))
		}
		terms = append(terms, r.mul(next, unit))
	}
	terms = terms[order:]
	r.spend(len(terms), order+2*slowStep)
	period := len(terms) - settled
	for settled > 0 && terms[settled-1] == terms[settled-1+period] {
		settled--
	}
	if !r.eventually(big.NewRat(int64(slope), 1), big.NewRat(int64(offset-settled), 1)) {
		return sequence{}, false
	}
	cycle := shortest(r.sample(terms[settled:][:period], slope, offset-settled))
	return r.times(r.constant(new(big.Rat).Quo(above, below)), sequence{cycle: cycle}), true
}

// geometric reads base^exponent, where the exponent is a polynomial in n.
func (r *reader) geometric(base *big.Rat, exponent *poly.Poly) sequence {
	r.needIntegerValues(exponent)
	if base.Sign() != 0 && !r.nonNegative(exponent) {
		base, exponent = new(big.Rat).Inv(base), exponent.Neg()
	}
	r.suspect(base.Denom())
	if c, ok := exponent.Constant(); ok && c.Num().BitLen() < 16 && base.Sign() != 0 {
		return r.constant(ratPow(base, int(c.Num().Int64())))
	}
	if base.Sign() == 0 || r.order(base) > 0 {
		if !r.nonNegative(exponent.Sub(poly.Int(int64(r.k)))) {
			abort.Undecided("the exponent of %s is out of reach", base.RatString())
		}
		return sequence{cycle: vector{0}}
	}
	order, unit := r.unitPart(base)
	if order < 0 {
		abort.Undecided("a term has unbounded powers of %d in its denominator", r.p)
	}
	powers := vector{1}
	for next := unit; next != 1; next = r.mul(next, unit) {
		powers = append(powers, next)
	}
	r.spend(len(powers), slowStep)
	cycle := r.floorCycle(exponent, len(powers))
	for n, e := range cycle {
		cycle[n] = powers[e]
	}
	return sequence{cycle: cycle}
}
