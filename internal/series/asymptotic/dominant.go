package asymptotic

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/memo"
	"github.com/gfverify/gfverify/poly"
)

// dominant holds a sequence u by its recurrence, with the solutions that grow fastest. It is never changed.
type dominant struct {
	op      operator // over the integers
	first   int
	initial []*big.Rat
	formals []formal
	lesser  []*number.Number // roots of the characteristic polynomial
	absent  []*number.Number // larger roots, in whose solutions u has no share
	drift   int              // more than the size of the power of n in any factor

	weights memo.Table[int, []ball.Ball]
}

// factorialPower returns the power of n! in the solutions that grow fastest.
func (a *recurrent) factorialPower() *big.Rat {
	var slopes []*big.Rat
	for i, c := range a.coeffs[:a.order()] {
		if !c.IsZero() {
			slopes = append(slopes, rat(c.Degree(a.index)-a.coeffs[a.order()].Degree(a.index), a.order()-i))
		}
	}
	return slices.MaxFunc(slopes, (*big.Rat).Cmp)
}

// newDominant takes u(n) = a(n) / n!^power, which has no share in so many of the largest roots.
func (a *recurrent) newDominant(power, absent int) *dominant {
	d := &dominant{first: a.first}
	scaled, denominator := slices.Clone(a.coeffs), big.NewInt(1)
	for i := range scaled {
		for j := 1; j <= a.order(); j++ {
			if (j <= i) == (power > 0) {
				scaled[i] = scaled[i].Mul(identity().plus(rat(j, 1)).poly(a.index).Pow(max(power, -power)))
			}
		}
		_, den := scaled[i].Ints()
		denominator.Mul(denominator, den)
	}
	var characteristic []*big.Int
	for i, p := range scaled {
		var row []*big.Rat
		for k := scaled[a.order()].Degree(a.index); k >= 0; k-- {
			c, _ := p.Coeff(a.index, k).Constant()
			row = append(row, times(c, new(big.Rat).SetInt(denominator)))
		}
		d.op, characteristic = append(d.op, row), append(characteristic, row[0].Num())
		if i < a.order() {
			d.initial = append(d.initial, times(a.terms[i], abort.Must(rational.Pow(a.ctx, factorial(a.first+i), big.NewInt(int64(-power))))))
		}
	}
	roots := repeatedRoots(a.ctx, poly.FromInts("z", characteristic))
	slices.SortStableFunc(roots, func(x, y *number.Number) int { return abort.Must(y.CmpAbs(a.ctx, x)) })
	if d.absent, roots = roots[:absent], roots[absent:]; len(roots) == 0 || roots[0].IsZero() {
		abort.Undecided("it grows more slowly than any solution of its recurrence that is expanded")
	}
	for largest := roots[0]; len(roots) > 0; {
		count := countEqual(a.ctx, roots, roots[0])
		if abort.Must(roots[0].CmpAbs(a.ctx, largest)) < 0 {
			d.lesser = append(d.lesser, roots[:count]...)
		} else {
			d.formals = append(d.formals, formalsAt(a.ctx, d.op, roots[0], count)...)
		}
		roots = roots[count:]
	}
	for _, y := range d.formals {
		size := math.Abs(real(y.exponent.Complex()))
		abort.If(limit.Degree.Check(a.ctx, size, "the exponent of this sequence"))
		d.drift = max(d.drift, int(size)+len(y.exponents)+2)
	}
	return d
}

// termsFor returns the length of a factoring whose rest is so many orders below every dominant solution.
func (d *dominant) termsFor(orders int) int { return orders + 3*d.drift + 3*len(d.formals) }

// maxConnection bounds the index to which a sequence is continued, which takes quadratic time.
const maxConnection = 1 << 15

// ErrContinued is the error for asking too many digits of a constant that is found by continuing a sequence.
var ErrContinued = limit.Undecided("a constant that is found by continuation has only about 150 digits, or 40 if it is that of a sum")

// weight returns the share of a formal solution in u.
func (d *dominant) weight(j int) *number.Number {
	return number.Enclosed(func(ctx context.Context, prec int) (ball.Ball, error) {
		if prec > 2*finePrec {
			return ball.Ball{}, ErrContinued
		}
		weights, err := d.weights.Get(ctx, prec, func() ([]ball.Ball, error) {
			return abort.Try(func() []ball.Ball { return d.encloseWeights(ctx, prec) })
		})
		if err != nil {
			return ball.Ball{}, err
		}
		return weights[j], nil
	}, d.formals[j].root.IsReal())
}

func (d *dominant) encloseWeights(ctx context.Context, prec int) (weights []ball.Ball) {
	// At 16 times the reach, each term gains 4 bits.
	terms := d.termsFor(prec / 4)
	f := d.factor(ctx, terms, prec+16*terms)
	for n := max(16*f.reach(), d.first); n <= maxConnection; n *= 2 {
		if c := f.connect(ctx, n); c != nil {
			weights = c.weights
			var size, radius ball.Mag
			for _, z := range weights {
				size, radius = size.Max(z.Lower()), radius.Max(z.Rad())
			}
			// Weights that are all zero are found no better further on.
			if radius.Less(size.Shift(-prec)) || size.IsZero() && radius.Less(one().Shift(-prec)) {
				break
			}
		}
	}
	if weights == nil {
		abort.Undecided("its recurrence settles to its dominant solutions too late to find the constant")
	}
	return weights
}

// seemsAbsent reports that every weight vanishes to well over 30 digits.
func (d *dominant) seemsAbsent(ctx context.Context) bool {
	for _, prec := range []int{roughPrec, 2 * roughPrec} {
		for j := range d.formals {
			if z := abort.Must(d.weight(j).Enclose(ctx, prec)); !z.HasZero() || !z.Upper().Less(one().Shift(8-prec)) {
				return false
			}
		}
	}
	return true
}

// stride returns the greatest step such that the recurrence joins only terms of one residue class.
func (a *recurrent) stride() (step int) {
	for i, c := range a.coeffs {
		for !c.IsZero() && i > 0 {
			step, i = i, step%i
		}
	}
	return step
}

// bySections treats each residue class of the argument as a sequence of its own.
func (a *recurrent) bySections(step int) profile {
	sections := make([]profile, step)
	return func(w *work, z line) *expansion {
		residue := times(w.fraction(z.over(step).poly(w.index)), rat(step, 1))
		j := small(residue.Num())
		if sections[j] == nil {
			var coeffs []*poly.Poly
			for i := 0; i <= a.order(); i += step {
				coeffs = append(coeffs, a.coeffs[i].Subst(map[string]*poly.Poly{a.index: line{rat(step, 1), residue}.poly(a.index)}))
			}
			sections[j] = a.newRecurrent(coeffs, (a.first+step-1)/step, func(m int) *big.Rat { return a.at(step*m + j) }).profile()
		}
		return sections[j](w, z.plus(negative(residue)).over(step))
	}
}

// byDominantRoots expands a as a combination of the formal solutions of its recurrence.
func (a *recurrent) byDominantRoots() profile {
	power := a.factorialPower()
	if !power.IsInt() {
		abort.If(errIrregular)
	}
	d, assumed := a.newDominant(small(power.Num()), 0), false
	for d.seemsAbsent(a.ctx) {
		// A false singularity. That is certain if the series converges beyond it.
		radius := abort.Must(d.formals[0].root.Enclose(a.ctx, roughPrec)).Abs().Inv().Upper()
		_, beyond := radius.Times(1 + 1.0/1024).Ball(roughPrec).Interval()
		assumed = assumed || power.Sign() != 0 || a.converges == nil || !a.converges(beyond)
		d = a.newDominant(small(power.Num()), len(d.absent)+len(d.formals))
	}
	var weights []constant
	for j := range d.formals {
		weights = append(weights, a.opaque(d.weight(j), nil))
	}
	return func(w *work, z line) *expansion {
		w.assumed = w.assumed || assumed
		terms := d.termsFor(w.order)
		f := d.factor(w.ctx, terms, roughPrec+16*terms)
		growth := w.geometric(w.fromNumber(d.formals[0].root), z)
		summands := []*expansion{w.atMost(w.connectionBound(f, z), w.product(growth, w.power(w.line(z), rat(-f.decay(), 1))))}
		for j := range d.formals {
			summands = append(summands, w.multiple(weights[j], w.expandFormal(f, j, z)))
		}
		factorials := slices.Repeat([]*poly.Poly{z.plus(rat(1, 1)).poly(w.index)}, small(new(big.Int).Abs(power.Num())))
		if power.Sign() < 0 {
			return w.product(w.sum(summands...), w.gammas(nil, factorials))
		}
		return w.product(w.sum(summands...), w.gammas(factorials, nil))
	}
}

// connectionBound uses the latest connection below the start, among a few from the first that is found.
func (w *work) connectionBound(f *factoring, z line) bound {
	const tries = 3
	found := map[int]*connection{}
	return func(at *start) ball.Mag {
		best, first, successes := infinite(), z.at(new(big.Rat).SetInt(at.index)), 0
		for n := max(2*f.reach(), f.first); n <= maxConnection && successes < tries && first.Cmp(rat(n, 1)) >= 0; n *= 2 {
			if _, ok := found[n]; !ok {
				found[n] = f.connect(w.ctx, n)
			}
			if found[n] != nil {
				best, successes = best.Min(found[n].rest), successes+1
			}
		}
		return best
	}
}

// expandFormal returns a truncated formal solution at z: exactly as far as the order, and bounded beyond.
func (w *work) expandFormal(f *factoring, j int, z line) *expansion {
	y, at := f.formals[j], w.line(z)
	exact := coefficients(w.ctx, exactField(w.ctx), f.op, y, w.order)
	inverse, log := w.reciprocal(at), w.logarithm(at)
	var summands []*expansion
	for l, part := range f.solutions[j].parts {
		tail := func(at *start) ball.Mag {
			return part[w.order:].Bound(ball.FromRat(z.at(new(big.Rat).SetInt(at.index)), roughPrec).Inv().Upper())
		}
		sum := w.atMost(tail, w.rational(rat(1, 1)))
		for _, c := range slices.Backward(exact) {
			sum = w.sum(w.constant(w.fromNumber(c[l])), w.product(inverse, sum))
		}
		summands = append(summands, w.product(sum, w.rational(new(big.Rat).Inv(factorial(l))), w.power(log, rat(l, 1))))
	}
	return w.product(w.sum(summands...), w.geometric(w.fromNumber(y.root), z), w.realPower(z, w.fromNumber(y.exponent)))
}

func (w *work) realPower(z line, e constant) *expansion {
	if r, ok := e.rational(); ok {
		return w.power(w.line(z), r)
	}
	return w.exponential(func() *expansion { return w.multiple(e, w.logarithm(w.line(z))) })
}
