package inequality

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
)

// byMonotony takes a test A + B whose two parts are homogeneous of different degrees in one sequence, as in
// a(n)^2 - n!. If they have opposite signs and |A/B| only rises, then A wins for good once it has won; and if
// that only falls, B does. Whether it rises is a homogeneous question, which an induction answers.
func (s *scan) byMonotony(test term.Term) steady {
	a, b := s.twoParts(test)
	first, both := s.byInduction(a), s.byInduction(abort.Must(term.Mul(s.ctx, a, b)))
	result := steady{first.sign, greater(first.start, both.start), slices.Concat(first.lines, both.lines)}
	if both.sign > 0 {
		return result
	}
	quotient := abort.Must(term.Quo(s.ctx, a, b))
	growth := s.byInduction(abort.Must(term.Sub(s.ctx, abort.Must(term.Quo(s.ctx, s.shifted(quotient, 1), quotient)), term.Int(1))))
	result.sign *= growth.sign
	enclose := s.compile(test, s.index)
	result.start = firstDoubling(greater(result.start, growth.start), func(n int) bool { return enclose(span{n, n}).Sign() == result.sign })
	if result.start == nil {
		abort.If(errNoInduction)
	}
	result.lines = append(append(result.lines, growth.lines...),
		fmt.Sprintf("So the size of %s is monotone, and %s keeps the sign that it has at %s = %v.", quotient, test, term.Display(s.index), result.start))
	return result
}

// twoParts sorts the summands of t by their degree in the sequence. The first part holds the sequence.
func (s *scan) twoParts(t term.Term) (a, b term.Term) {
	byDegree := map[int][]term.Term{}
	for _, summand := range s.summands(t) {
		degree := 0
		if term.Contains(summand, isSequence) {
			f := s.newForm(summand)
			degree = f.degree(f.value.Num()) - f.degree(f.value.Den())
		}
		byDegree[degree] = append(byDegree[degree], summand)
	}
	degrees := slices.Sorted(maps.Keys(byDegree))
	if len(degrees) != 2 {
		abort.If(errNoInduction)
	}
	if degrees[0] == 0 {
		slices.Reverse(degrees)
	}
	return abort.Must(term.Add(s.ctx, byDegree[degrees[0]]...)), abort.Must(term.Add(s.ctx, byDegree[degrees[1]]...))
}

func (s *scan) summands(t term.Term) (all []term.Term) {
	switch t := t.(type) {
	case *term.Addition:
		for _, part := range t.Terms {
			all = append(all, s.summands(part)...)
		}
		return all
	case *term.Multiplication:
		if _, isScaled := t.Factors[0].(*term.Rational); isScaled && len(t.Factors) == 2 {
			for _, part := range s.summands(t.Factors[1]) {
				all = append(all, abort.Must(term.Mul(s.ctx, t.Factors[0], part)))
			}
			return all
		}
	}
	return []term.Term{t}
}

func greater(a, b *big.Int) *big.Int {
	if a.Cmp(b) > 0 {
		return a
	}
	return b
}

// maxStart bounds the index at which an induction starts.
const maxStart = 1 << 15

// firstDoubling returns the first of start, 2*start, 4*start ... that passes, or nil.
func firstDoubling(start *big.Int, passes func(n int) bool) *big.Int {
	for ; start.Cmp(big.NewInt(maxStart)) <= 0; start = new(big.Int).Lsh(start, 1) {
		if passes(int(start.Int64())) {
			return start
		}
	}
	return nil
}
