package polygcd

import (
	"math/rand/v2"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/sparse"
	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// interpolate is cofactors up to sign, for operands whose content in variable 0
// is an integer, given bounds on the degrees of their divisor.
func (s solver) interpolate(a, b *zpoly.Poly, bounds []int) (g, restA, restB *zpoly.Poly) {
	leadA, leadB := a.Lead(0), b.Lead(0)
	lead, _, _ := s.cofactors(leadA, leadB)
	lead = lead.MulInt(leadB.ContentWith(leadA.ContentWith(integer.Int{})))
	// Modulo an unlucky prime the images may not be those of any polynomial, so
	// a search for a recurrence needs an end. It moves out after each failure.
	at, maxTerms := s.newAttempt(a, b, lead, bounds), 16+min(a.Len(), b.Len(), 1000)
	var batch []modular.Field
	for f := range modular.Primes() {
		if at == nil { // start afresh, in case the bounds were not exact
			fresh := boundsModulo(s.ctx, f, a, b)
			for v, bound := range fresh {
				bounds[v] = min(bounds[v], bound)
			}
			if bounds[0] == 0 {
				return zpoly.One(a.NumVars()), a, b
			}
			at = s.newAttempt(a, b, lead, bounds)
		}
		if batch = append(batch, f); len(batch) < at.batchSize() {
			continue
		}
		ok := at.addPrimes(batch, maxTerms)
		if batch = nil; !ok {
			at, maxTerms = nil, min(maxTerms+maxTerms/2, 1<<30)
			continue
		}
		if !at.lift.Plausible() {
			continue
		}
		// A common divisor whose degree meets the bound lacks at most a factor
		// free of variable 0, and the operands have none.
		if g, restA, restB = at.divide(); g != nil && g.Degree(0) == bounds[0] {
			break
		}
		if at.misses++; at.misses == maxMisses {
			at = nil
		}
	}
	return g, restA, restB
}

// maxMisses is the number of plausible candidates that may fail before their residues are distrusted.
const maxMisses = 3

// An attempt interpolates whichever seems smallest: the divisor or one of its cofactors.
//
// An image gives the divisor g only up to a scalar, as the monic g/lc(g). But
// lc(g) divides the greatest common divisor of the leading coefficients, so the
// product with that is a polynomial; so is an operand divided by g/lc(g).
type attempt struct {
	solver
	inputs  []*zpoly.Poly // the operands, then the divisor of their leading coefficients
	target  int           // the operand whose cofactor is wanted, or theDivisor
	degree  int           // of the divisor in variable 0
	degrees []int         // bounds for the target
	maxBits int           // a bound for its coefficients
	reduced []sparse.Poly // the inputs modulo the first prime
	shape   sparse.Poly   // the target modulo that
	lift    sparse.Lift
	misses  int
}

const theDivisor = 2

func (s solver) newAttempt(a, b, lead *zpoly.Poly, bounds []int) *attempt {
	at := &attempt{solver: s, inputs: []*zpoly.Poly{a, b, lead}, degree: bounds[0]}
	degreesA, degreesB, extra := a.Degrees(), b.Degrees(), lead.Degrees()
	smallest := 0.0
	for _, target := range []int{theDivisor, 0, 1} {
		degrees, box := make([]int, len(bounds)), 1.0
		for v, bound := range bounds {
			full := []int{degreesA[v], degreesB[v], min(degreesA[v], degreesB[v])}[target]
			if target != theDivisor {
				bound = full - bound
			}
			degrees[v] = min(full, bound+extra[v])
			box *= float64(degrees[v] + 1)
		}
		if at.degrees == nil || box < smallest {
			at.target, at.degrees, smallest = target, degrees, box
		}
	}
	// The target's Mahler measure is at most that of an operand.
	at.maxBits = max(a.Bits(), b.Bits()) + 3*modular.PrimeBits
	for _, d := range at.degrees {
		at.maxBits += d
	}
	return at
}

// isLarge reports whether threads pay.
func (at *attempt) isLarge() bool { return at.inputs[0].Len() >= 200 }

// batchSize says how many primes to take side by side: so few that little work can be in vain.
// It ignores the number of processors, so that the work is the same on every machine.
func (at *attempt) batchSize() int {
	primes := at.lift.Bits() / modular.PrimeBits
	if !at.isLarge() || primes < 2 {
		return 1
	}
	return 2 * (1 + primes/32)
}

// addPrimes takes in the target modulo more primes, and reports whether all still looks well.
func (at *attempt) addPrimes(fields []modular.Field, maxTerms int) bool {
	residues, found := make([]sparse.Poly, len(fields)), make([]bool, len(fields))
	abort.Each(len(fields), true, func() func(int) {
		return func(i int) { residues[i], found[i] = at.modulo(fields[i], maxTerms) }
	})
	for i, residue := range residues {
		if !found[i] || at.lift.Bits() > at.maxBits+len(fields)*modular.PrimeBits {
			return false
		}
		abort.If(limit.CheckBits(at.ctx, float64(len(residue.Coeffs))*float64(at.lift.Bits()), "this greatest common divisor"))
		at.lift.Add(fields[i], residue)
	}
	return true
}

// modulo returns the target modulo a prime. The first prime, which comes alone, fixes the shapes.
func (at *attempt) modulo(f modular.Field, maxTerms int) (_ sparse.Poly, ok bool) {
	problem := sparse.Problem{
		Field: f, Random: rand.New(rand.NewPCG(f.P, 1)), Inputs: slices.Clone(at.reduced), Degrees: at.degrees,
		Image: func(inputs [][]uint64) (modular.Poly, bool) { return at.image(f, inputs) },
	}
	if at.lift.Poly != nil {
		for i, input := range at.inputs {
			problem.Inputs[i].Coeffs = sparse.Residues(f, input)
		}
		return problem.Like(at.ctx, at.shape)
	}
	for _, input := range at.inputs {
		at.reduced = append(at.reduced, sparse.Reduce(f, input))
	}
	if problem.Inputs = at.reduced; at.isSparse() {
		at.shape, ok = problem.ByRecurrence(at.ctx, maxTerms)
	} else {
		at.shape, ok = problem.ByVariable(at.ctx)
	}
	return at.shape, ok
}

func (at *attempt) isSparse() bool {
	return len(at.degrees) > 1 && slices.Max(at.degrees[1:]) > at.sparseDegree &&
		max(at.inputs[0].Density(), at.inputs[1].Density()) < at.sparseDensity
}

// image returns the image of the target, unless the point is unlucky.
func (at *attempt) image(f modular.Field, inputs [][]uint64) (modular.Poly, bool) {
	a, b := inputs[0], inputs[1]
	if a[len(a)-1] == 0 || b[len(b)-1] == 0 {
		return nil, false
	}
	g := euclid(at.ctx, f, slices.Clone(a), slices.Clone(b))
	if len(g)-1 != at.degree {
		return nil, false
	}
	inverse := f.Inv(g[at.degree])
	if at.target == theDivisor {
		f.Scale(g, f.Mul(inverse, inputs[theDivisor][0]))
		return g, true
	}
	f.Scale(g, inverse)
	rest, _ := f.QuoRem(inputs[at.target], g)
	return rest, true
}

// divide returns the divisor that the lift suggests and its cofactors, if both divisions are exact.
func (at *attempt) divide() (g, restA, restB *zpoly.Poly) {
	low := at.lift.Poly.Valuations()
	_, found := Content(at.ctx, at.lift.Poly.Deflate(low, make([]int, len(low))), 0)
	_, found = found.Primitive()
	var rests [2]*zpoly.Poly
	if g = found; at.target != theDivisor {
		multiple, ok := zpoly.Div(at.ctx, at.inputs[at.target], found)
		if !ok {
			return nil, nil, nil
		}
		var content integer.Int
		content, g = multiple.Primitive()
		rests[at.target] = found.MulInt(content)
	}
	exact := [2]bool{true, true}
	abort.Each(len(rests), at.isLarge(), func() func(int) {
		return func(i int) {
			if i != at.target {
				rests[i], exact[i] = zpoly.Div(at.ctx, at.inputs[i], g)
			}
		}
	})
	if !exact[0] || !exact[1] {
		return nil, nil, nil
	}
	return g, rests[0], rests[1]
}
