// Package inequality decides conditions on the signs of terms in one index, for every value of that index.
//
// A condition is a term that is zero where it holds, such as if(a(n) - b(n) >= 0, 0, 1). What becomes of it
// from some N on follows from an asymptotic expansion with its error bound, or from induction on a recurrence.
// Every index below N is then looked at, by enclosures where those decide and exactly where they do not.
// In several indices, [OnRegion] proves comparisons of factorials and binomials.
//
// Inside the package errors travel by package abort; every exported function returns them.
package inequality

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/internal/series/term"
)

// An Answer says whether a condition holds at every index from some start on.
type Answer struct {
	// Holds is set if it does. The argument for large indices takes over at At.
	Holds bool
	// Otherwise At is the first index at which it does not, and Err is set if it has no value there. Or else
	// Late is set: it fails at infinitely many indices, but at none below At, where the work ran out.
	At   int
	Err  error
	Late bool
	// Skipped is set if some indices before the failure were not looked at.
	Skipped bool
	// Method names the argument for large indices, to follow "by", and Lines give it.
	Method string
	Lines  []string
}

// A tail says what becomes of a condition for large indices.
type tail struct {
	holds  bool     // from the start on; otherwise it fails infinitely often
	start  *big.Int // set if it holds
	method string
	lines  []string
}

// overlap is how many indices are looked at although the tail covers them, as a check on it.
const overlap = 8

// Decide decides whether the condition holds at every value of its one index from the given one on.
func Decide(ctx context.Context, condition term.Term, index string, from int) (_ *Answer, err error) {
	defer abort.Catch(&err)
	s, name := newScan(ctx, condition, index, from), term.Display(index)
	// An early failure needs no argument for large indices.
	if s.run(from+earlyIndices, earlyWork); !s.Late {
		return &s.Answer, nil
	}
	t, err := s.tail()
	if err != nil {
		if s.run(lastIndex, searchWork); !s.Late || s.probe() {
			return &s.Answer, nil
		}
		return nil, err
	}
	start, end := 0, lastIndex
	if t.holds && t.start.Cmp(big.NewInt(lastIndex-overlap)) < 0 {
		start = max(from, int(t.start.Int64()))
		end = start + overlap
	}
	s.run(end, scanWork)
	a := &s.Answer
	a.Method, a.Lines = t.method, t.lines
	switch {
	case !a.Late || !t.holds:
	case a.At < end || end == lastIndex:
		if s.probe() {
			break
		}
		return nil, limit.Undecided("it holds for %s < %d and for %s >= %s, but the indices between are too many", name, a.At, name, roundedUp(t.start))
	default:
		if a.Late, a.Holds, a.At = false, true, start; start > from {
			a.Lines = append(a.Lines, fmt.Sprintf("It holds for each %s from %d to %d, by enclosures or exactly.", name, from, start-1))
		}
	}
	return a, nil
}

// roundedUp writes a long bound as the next power of 2.
func roundedUp(n *big.Int) string {
	if digits := n.String(); len(digits) <= 20 {
		return digits
	}
	return fmt.Sprintf("2^%d", n.BitLen())
}

// tail tries the induction first, since that needs no constant and soon sees whether it applies.
func (s *scan) tail() (tail, error) {
	if t, ok := s.induced(s.byInduction); ok {
		return t, nil
	}
	t, err := abort.Try(s.byExpansion)
	if err != nil {
		if t, ok := s.induced(s.byMonotony); ok {
			return t, nil
		}
	}
	return t, err
}

func (s *scan) induced(signOf func(test term.Term) steady) (tail, bool) {
	test, satisfies, ok := plainTest(s.ctx, s.condition)
	if !ok {
		return tail{}, false
	}
	found, err := abort.Try(func() steady { return signOf(test) })
	abort.Poll(s.ctx)
	var lines []string
	for _, line := range found.lines {
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return tail{satisfies(found.sign), found.start, "induction on a recurrence", lines}, err == nil
}

// plainTest returns the test of a condition that depends on one sign alone, and tells which signs satisfy it.
func plainTest(ctx context.Context, condition term.Term) (test term.Term, satisfies func(sign int) bool, ok bool) {
	b, ok := condition.(*term.Branch)
	if !ok {
		return nil, nil, false
	}
	then, thenFixed := term.AsRat(b.Then)
	otherwise, elseFixed := term.AsRat(b.Else)
	if !thenFixed || !elseFixed {
		return nil, nil, false
	}
	// The test is turned so that it should be positive.
	test, turn := b.Test, 1
	if b.Is == term.NonNegative && then.Sign() != 0 {
		test, turn = abort.Must(term.Mul(ctx, term.Int(-1), test)), -1
	}
	return test, func(sign int) bool {
		if sign == 0 || sign*turn > 0 && b.Is == term.NonNegative {
			return then.Sign() == 0
		}
		return otherwise.Sign() == 0
	}, true
}

func (s *scan) byExpansion() tail {
	test, satisfies, ok := plainTest(s.ctx, s.condition)
	if !ok {
		test, satisfies = s.condition, func(sign int) bool { return sign == 0 }
	}
	signs := abort.Must(asymptotic.Signs(s.ctx, test, s.index))
	t := tail{method: "an asymptotic expansion with its error bound"}
	if slices.ContainsFunc(signs.Classes, func(sign asymptotic.Sign) bool {
		if sign == asymptotic.Both {
			return !satisfies(1) || !satisfies(-1)
		}
		return !satisfies(int(sign))
	}) {
		t.lines = signs.Lines()
		return t
	}
	if slices.Contains(signs.Classes, asymptotic.Both) {
		abort.Undecided("the difference changes sign infinitely often, and may be 0 on the way")
	}
	t.holds, t.start = true, abort.Must(signs.From(s.ctx))
	t.lines = append(signs.Lines(), fmt.Sprintf("By the bound on the remainder, the statement holds for every %s >= %s.", term.Display(s.index), roundedUp(t.start)))
	return t
}
