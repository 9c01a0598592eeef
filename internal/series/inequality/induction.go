package inequality

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// An induction finds the sign of a form that is homogeneous in the shifts of a sequence a with a recurrence of order 2.
//
// The pairs (a(n), a(n+1)) whose ratio lies in a corridor make a cone. The recurrence is linear, so if it takes both
// edges of the cone at n into the cone at n+1, it takes the whole cone there. Then a sequence that is once inside
// stays inside. The form is a power of a(n) times a rational function of the ratio, so its sign is that of this
// function on the corridor. All that is left are signs of closed forms. No constant of an expansion of a is needed.
type induction struct {
	*form
	a     term.Term
	l     *sequence.Sequence
	ratio *formalRatio
	// images has each shift over a(n), by the variable for the ratio.
	images map[string]*poly.Frac
	// All the signs that have been found hold from the start on.
	start *big.Int
}

const ratioVariable = "ratio"

// A steady sign is that of a term at every index from the start on.
type steady struct {
	sign  int
	start *big.Int
	lines []string
}

var errNoInduction = limit.Undecided("no induction on its recurrence was found")

// byInduction tries corridors that serve for comparisons to 1/n^2, as in log-convexity, and to 1/n^6.
func (s *scan) byInduction(test term.Term) steady {
	in := s.newForm(test).newInduction()
	defined := in.start
	for _, order := range []int{6, 14} {
		c := in.ratio.corridor(order)
		if c == nil {
			break
		}
		if in.start = defined; in.ratio.radicand != nil {
			in.closed[radical] = in.squareRoot(poly.Const(in.ratio.radicand))
		}
		if sign, lines := in.through(c); sign != 0 {
			lines = append(lines, fmt.Sprintf("On that interval %s is %s.", test, map[int]string{1: "positive", -1: "negative"}[sign]))
			return steady{sign, in.start, lines}
		}
	}
	abort.If(errNoInduction)
	return steady{}
}

func (f *form) newInduction() *induction {
	for _, p := range f.parts() {
		f.degree(p)
	}
	if call, ok := f.sequence.(*term.Application); ok {
		if a, ok := call.Of.(term.Sequence); !ok || len(abort.Must(a.Recurrence(f.ctx)).Coeffs) != 3 {
			abort.If(errNoInduction)
		}
	}
	shifts := slices.Sorted(maps.Keys(f.shifts))
	in := &induction{form: f, a: f.shifted(f.sequence, shifts[0]), images: map[string]*poly.Frac{}}
	if in.l = abort.Must(f.prover.Derive(f.ctx, in.a, f.index, f.from)); in.l.Order() != 2 || in.l.Coeffs[0].IsZero() {
		abort.If(errNoInduction)
	}
	in.ratio, in.start = newFormalRatio(in.l.Coeffs, f.index), big.NewInt(int64(max(in.l.From, 1)))
	for _, root := range abort.Must(ore.IntegerRoots(f.ctx, in.l.Lead(), f.index)) {
		in.startAt(big.NewInt(int64(root) + 1))
	}
	over := []*poly.Frac{poly.Int(1).Frac(), poly.Var(ratioVariable).Frac()}
	for k := 0; len(over) <= shifts[len(shifts)-1]-shifts[0]; k++ {
		times := func(i int) *poly.Frac {
			return abort.Must(over[k+i].Mul(f.ctx, ore.Shifted(in.l.Coeffs[i], f.index, k).Frac()))
		}
		over = append(over, abort.Must(abort.Must(times(0).Add(f.ctx, times(1))).Quo(f.ctx, ore.Shifted(in.l.Lead(), f.index, k).Neg().Frac())))
	}
	for k, name := range f.shifts {
		in.images[name] = over[k-shifts[0]]
	}
	for _, name := range slices.Sorted(maps.Keys(f.closed)) { // each must have a value, even one that cancels
		in.startAt(abort.Must(abort.Must(asymptotic.Signs(f.ctx, f.closed[name], f.index)).From(f.ctx)))
	}
	f.closed[rootOfN], f.closed[rootOfNext] = f.squareRoot(poly.Var(f.index)), f.squareRoot(ore.Shifted(poly.Var(f.index), f.index, 1))
	return in
}

// parts lists the numerator, the denominator and the divisors.
func (f *form) parts() []*poly.Poly {
	return append([]*poly.Poly{f.value.Num(), f.value.Den()}, f.divisors...)
}

func (in *induction) startAt(n *big.Int) { in.start = greater(in.start, n) }

// through returns the sign of the form from the start on, or 0 if the corridor does not show one.
func (in *induction) through(c *corridor) (sign int, lines []string) {
	var signs []int
	for _, p := range in.parts() {
		f := abort.Must(p.Frac().Subst(in.ctx, in.images))
		if signs = append(signs, in.signAcross(f.Num(), c)*in.sign(f.Den())); slices.Contains(signs, 0) {
			return 0, nil
		}
	}
	if in.sign(c.low) <= 0 || !in.keeps(c) {
		return 0, nil
	}
	low, high := in.edge(c.low, c), in.edge(c.high, c)
	signOfA := in.enter(low, high)
	if signOfA == 0 {
		return 0, nil
	}
	if sign = signs[0] * signs[1]; (in.degree(in.value.Num())+in.degree(in.value.Den()))%2 == 1 {
		sign *= signOfA
	}
	name := term.Display(in.index)
	return sign, slices.Concat([]string{fmt.Sprintf("Let a(%s) = %s.", name, in.a)}, in.l.Lines, []string{
		fmt.Sprintf("Let L(%s) = %s.", name, low),
		fmt.Sprintf("Let U(%s) = %s.", name, high),
		fmt.Sprintf("L(%s) <= a(%[1]s+1)/a(%[1]s) <= U(%[1]s) holds at %[1]s = %v, and from there on %s keeps that.", name, in.start, sequence.Format(in.l.Operator, "a")),
	})
}

func (in *induction) reduced(p *poly.Poly) *poly.Poly {
	n := poly.Var(in.index)
	return in.ratio.reduced(squareIs(squareIs(p, rootOfN, n), rootOfNext, n.Add(poly.Int(1))))
}

func (in *induction) edge(p *poly.Poly, c *corridor) term.Term {
	return abort.Must(term.Quo(in.ctx, in.term(in.reduced(p)), in.term(in.reduced(c.scale))))
}

// sign returns the sign that a closed form has from some index on, and starts there. It is 0 if there is none.
func (in *induction) sign(p *poly.Poly) int {
	p = in.reduced(p)
	if c, ok := p.Constant(); ok {
		return c.Sign()
	}
	signs := abort.Must(asymptotic.Signs(in.ctx, in.term(p), in.index))
	if len(slices.Compact(slices.Clone(signs.Classes))) > 1 || signs.Classes[0] == asymptotic.Both {
		return 0
	}
	in.startAt(abort.Must(signs.From(in.ctx)))
	return int(signs.Classes[0])
}

// signAcross returns the sign of a polynomial in the ratio on the whole corridor, or 0. With the ratio written
// as (low + t*high)/(1 + t) for t >= 0, it is that of all the coefficients of a polynomial in t.
func (in *induction) signAcross(p *poly.Poly, c *corridor) (sign int) {
	t, degree := poly.Var(sought), p.Degree(ratioVariable)
	above, below := c.low.Add(t.Mul(c.high)), c.scale.Add(t.Mul(c.scale))
	sum := poly.Int(0)
	for i, coefficient := range slices.Backward(p.Coeffs(ratioVariable)) {
		sum = in.reduced(abort.Must(poly.CheckedMul(in.ctx, sum, above)).Add(coefficient.Mul(below.Pow(degree - i))))
	}
	for i := range degree + 1 {
		next := in.sign(sum.Coeff(sought, i))
		if next == 0 || i > 0 && next != sign {
			return 0
		}
		sign = next
	}
	return sign
}

// keeps reports whether the recurrence takes both edges of the corridor into it. From the ratio r, the next is -(c1*r + c0)/(c2*r).
func (in *induction) keeps(c *corridor) bool {
	next := func(p *poly.Poly) *poly.Poly { return p.Rename(map[string]string{rootOfN: rootOfNext}) }
	k, lead := in.l.Coeffs, in.sign(in.l.Lead())
	for _, edge := range []*poly.Poly{c.low, c.high} {
		image, below := k[1].Mul(edge).Add(k[0].Mul(c.scale)).Neg().Mul(next(c.scale)), k[2].Mul(edge)
		if in.sign(image.Sub(below.Mul(next(c.low)))) != lead || in.sign(image.Sub(below.Mul(next(c.high)))) != -lead {
			return false
		}
	}
	return lead != 0
}

// enter moves the start to an index at which the ratio is within the bounds, and returns the sign of a there, or 0.
func (in *induction) enter(low, high term.Term) int {
	a, lower, upper := in.compile(in.a, in.index), in.compile(low, in.index), in.compile(high, in.index)
	start := firstDoubling(in.start, func(n int) bool {
		here := span{n, n}
		ratio := combine(a(span{n + 1, n + 1}), a(here), ball.Ball.Quo)
		return ratio.Sub(lower(here)).Sign() > 0 && upper(here).Sub(ratio).Sign() > 0
	})
	if start == nil {
		return 0
	}
	in.start = start
	return a(span{int(start.Int64()), int(start.Int64())}).Sign()
}
