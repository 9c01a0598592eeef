package residue

import (
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// lateStart is how far the first index of a reading may be put off to keep it simple.
const lateStart = 256

// A reader turns terms into sequences modulo one prime power. A term that it reads has a value, and the sequence
// is right, from the scope's start on.
type reader struct {
	ring
	*scope
	known     map[string]sequence
	diagonals map[string]*scheme
	// doubts, if set, collects what may keep the terms from being integers.
	*doubts
}

func newReader(s *scope, p, k int) *reader {
	return &reader{ring: newRing(s.work, p, k), scope: s, known: map[string]sequence{}, diagonals: map[string]*scheme{}}
}

// constant is that of the ring, with a note of its denominator.
func (r *reader) constant(c *big.Rat) sequence {
	r.suspect(c.Denom())
	return r.ring.constant(c)
}

func (r *reader) read(t term.Term) sequence {
	key := term.Key(t)
	if a, ok := r.known[key]; ok {
		return a
	}
	start := r.start
	err := abort.Do(func() { r.known[key] = r.readAnew(t) })
	if limit.IsUndecided(err) && !errors.Is(err, errTooLarge) && mayHideSeries(t) {
		abort.Poll(r.ctx)
		r.ranges = nil
		if g := r.generatingFunction(t, start); g.series != nil {
			r.start = max(r.start, g.first)
			r.known[key], err = r.coefficients(g.series, varX, 1, 0), nil
		}
	}
	abort.If(err)
	return r.known[key]
}

func (r *reader) readAnew(t term.Term) sequence {
	switch t := t.(type) {
	case *term.Addition:
		total := r.constant(new(big.Rat))
		for _, summand := range t.Terms {
			total = r.plus(total, r.read(summand))
		}
		return total
	case *term.Floor:
		if p, ok := r.polynomial(t.Arg); ok {
			return sequence{cycle: r.floorCycle(p, r.q)}
		}
	case *term.Branch:
		return r.branch(t)
	case *term.Application:
		return r.application(t)
	case *term.Sum:
		return r.sum(t)
	case *term.Rational, *term.Multiplication, *term.Power, *term.Exponential, *term.Factorial, *term.Binomial:
		return r.product(t)
	}
	abort.Undecided("no automaton is known for %s", t)
	return sequence{}
}

func (r *reader) branch(t *term.Branch) sequence {
	if whole, ok := wholeness(t); ok {
		r.needInteger(whole)
		return r.read(t.Then)
	}
	test := r.needPolynomial(t.Test)
	if late := test.Degree(r.index) == 1 && rootBound(test).Cmp(big.NewRat(lateStart, 1)) > 0; !late {
		return r.read(r.taken(t))
	}
	// A late exception is one more automaton, not a long list of first terms.
	_, den := test.Ints()
	f := r.form(test.Scale(new(big.Rat).SetInt(den)))
	slope, offset, marks := f.slopes[0], f.offset, sequence{cycle: vector{1}}
	then, otherwise := r.read(t.Then), r.read(t.Else)
	switch {
	case t.Is == term.Zero && slope < 0:
		slope, offset, marks = -slope, -offset, r.finite(vector{1})
	case t.Is == term.Zero:
		marks = r.finite(vector{1})
	case slope < 0:
		slope, offset, then, otherwise = -slope, -offset-1, otherwise, then
	}
	change := r.plus(then, r.timesResidue(otherwise, uint32(r.q-1)))
	return r.plus(otherwise, r.times(change, sequence{scheme: r.along(r.schemeOf(marks), slope, offset)}))
}

func (r *reader) application(t *term.Application) sequence {
	if table, ok := t.Of.(extract.Generated); ok && len(t.Args) == 2 {
		return r.entries(table, r.form(r.natural(r.needPolynomial(t.Args[0]))), r.form(r.natural(r.needPolynomial(t.Args[1]))))
	}
	if len(t.Args) != 1 {
		abort.Undecided("no automaton is known for %s", t)
	}
	index := r.needPolynomial(t.Args[0])
	f := r.form(index)
	if f.slopes[0] < 0 {
		abort.Undecided("the index of %s falls", t)
	}
	s, variable, first := r.seriesOf(t.Of)
	if first != nil && !r.nonNegative(index.Sub(poly.Int(int64(*first)))) {
		abort.Undecided("no automaton is known for %s", t)
	}
	if first != nil {
		f.offset -= *first
	}
	return r.coefficients(s, variable, f.slopes[0], f.offset)
}

// seriesOf returns a series whose coefficients are the values of a function: at every integer if first is nil,
// or else from that index on. A recurrence with constant coefficients gives a rational function.
func (s *scope) seriesOf(f term.Function) (_ *newton.Series, variable string, first *int) {
	if e, ok := f.(Expansion); ok {
		series, variable := e.Series()
		return series, variable, nil
	}
	linear, ok := f.(term.Sequence)
	if !ok {
		abort.Undecided("no automaton is known for %s", f.Format([]string{"n"}))
	}
	ctx := s.work.ctx
	recurrence := abort.Must(linear.Recurrence(ctx))
	backward := slices.Clone(recurrence.Coeffs)
	slices.Reverse(backward)
	den := poly.FromCoeffs(varX, backward)
	varies := func(c *poly.Poly) bool { return len(c.Vars()) > 0 }
	var head []*poly.Poly
	for i := range len(backward) - 1 {
		c := abort.Must(f.At(ctx, []int{recurrence.From + i}))
		head, backward = append(head, c.Num()), append(backward, c.Num(), c.Den())
	}
	if slices.ContainsFunc(backward, varies) {
		abort.Undecided("%s is known only by a recurrence, and no algebraic generating function was found for it", f.Format([]string{"n"}))
	}
	num := poly.FromCoeffs(varX, head).MulTrunc(den, len(head))
	return newton.FromFrac(abort.Must(poly.NewFrac(ctx, num, den))), varX, &recurrence.From
}

func (r *reader) sum(t *term.Sum) sequence {
	if body, ok := t.Body.(*term.Addition); ok && len(term.Indices(t.Body)) > 1 {
		total := r.constant(new(big.Rat))
		for _, summand := range body.Terms {
			total = r.plus(total, r.read(term.NewSum(t.Index, t.Low, t.High, summand)))
		}
		return total
	}
	if a, ok := r.convolution(t); ok {
		return a
	}
	return r.product(t)
}

// convolution reads a sum up to a linear bound h whose factors each depend on n, on k or on h - k alone.
func (r *reader) convolution(t *term.Sum) (_ sequence, ok bool) {
	k, last, body := r.fromZero(t)
	if slope, offset, _ := term.AsLinear(term.FromPoly(last), r.index); slope == nil || slope.Sign() <= 0 || !slope.IsInt() || !offset.IsInt() {
		return sequence{}, false
	}
	factors := []term.Term{body}
	if m, ok := body.(*term.Multiplication); ok {
		factors = m.Factors
	}
	var outside, forward, backward []term.Term
	for _, f := range factors {
		mirrored := abort.Must(term.Subst(r.ctx, f, map[string]*poly.Poly{k: last.Sub(poly.Var(k))}))
		switch {
		case !slices.Contains(term.Indices(f), k):
			outside = append(outside, f)
		case !slices.Contains(term.Indices(f), r.index):
			forward = append(forward, f)
		case !slices.Contains(term.Indices(mirrored), r.index):
			backward = append(backward, mirrored)
		default:
			return sequence{}, false
		}
	}
	a, b, f := r.everyTerm(forward, k), r.everyTerm(backward, k), r.form(last)
	whole := sequence{pole: a.pole + b.pole, scheme: r.along(r.convolved(r.schemeOf(a), r.schemeOf(b)), f.slopes[0], f.offset)}
	return r.times(r.read(abort.Must(term.Mul(r.ctx, outside...))), whole), true
}

// everyTerm reads a product in another index, and mends the terms before the start of that reading.
func (r *reader) everyTerm(factors []term.Term, index string) sequence {
	t := abort.Must(term.Mul(r.ctx, factors...))
	inner := newReader(&scope{work: r.work, index: index, fixed: true}, r.p, r.k)
	inner.diagonals, inner.doubts = r.diagonals, r.doubts
	a := inner.read(t)
	if inner.start > lateStart {
		abort.Undecided("%s settles too late", t)
	}
	if r.reach = max(r.reach, inner.reach); inner.start == 0 {
		return a
	}
	s, gaps := r.schemeOf(a), make(vector, inner.start)
	for n := range gaps {
		value, err := term.Eval(r.ctx, t, term.Point{index: n})
		c, ok := value.Rat()
		if abort.Poll(r.ctx); err != nil || !ok || r.constant(c).pole > a.pole {
			abort.Undecided("%s has a term without a value modulo %d", t, r.p)
		}
		gaps[n] = r.add(r.withPole(r.constant(c), a.pole).cycle[0], uint32(r.q)-r.termOf(s, s.start, n))
	}
	return sequence{pole: a.pole, scheme: r.added(s, r.finite(gaps).scheme)}
}
