package inequality

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A table holds enclosures of a sequence from its first index on, each made from those before.
type table struct {
	first   int
	entries []ball.Ball
	next    func(n int) ball.Ball
}

// maxEntries bounds the memory of a table.
const maxEntries = 1 << 19

func (t *table) at(n int) ball.Ball {
	if n-t.first >= maxEntries {
		abort.If(errOverworked)
	}
	for len(t.entries) <= n-t.first {
		t.entries = append(t.entries, t.next(t.first+len(t.entries)))
	}
	return t.entries[n-t.first]
}

// running returns the table that begins with start and then takes in the body at each index.
func (s *scan) running(first int, start ball.Ball, body enclosure, op func(a, b ball.Ball) ball.Ball) *table {
	t := &table{first: first, entries: []ball.Ball{start}}
	t.next = func(n int) ball.Ball {
		s.spend(2)
		return combine(t.entries[len(t.entries)-1], body(span{n, n}), op)
	}
	return t
}

// sequence returns the enclosures, one index at a time, of a term that is no closed form.
func (s *scan) sequence(t term.Term, index string) func(int) ball.Ball {
	switch t := t.(type) {
	case *term.Factorial:
		return s.composed(t, s.factorial, t.Arg, index)
	case *term.Binomial:
		return s.binomial(t, index)
	case *term.Application:
		if len(t.Args) == 1 {
			return s.composed(t, s.function(t.Of, index), t.Args[0], index)
		}
	case *term.Sum:
		if at := s.partial(t, t.Range, t.Body, index, whole(0), ball.Ball.Add); at != nil {
			return at
		}
	case *term.Product:
		if at := s.partial(t, t.Range, t.Body, index, whole(1), ball.Ball.Mul); at != nil {
			return at
		}
	}
	return s.recurrent(t, index, func() (*recurrence, error) {
		derived, err := s.prover.Derive(s.ctx, t, index, 0)
		if err != nil {
			return nil, err
		}
		return newRecurrence(derived.Coeffs, derived.From), nil
	})
}

// smallInt returns r if it is an integer that may index a table.
func smallInt(r *big.Rat) (int, bool) {
	if r == nil || !r.IsInt() || r.Num().BitLen() > 31 {
		return 0, false
	}
	return int(r.Num().Int64()), true
}

// composed returns t, which is f at an argument.
func (s *scan) composed(t term.Term, f func(int) ball.Ball, arg term.Term, index string) func(int) ball.Ball {
	exact := s.small(arg, index)
	return func(n int) ball.Ball {
		if k, ok := smallInt(exact(n)); ok {
			return f(k)
		}
		return s.enclosed(s.value(t, index, n))
	}
}

func (s *scan) factorial(n int) ball.Ball {
	if n < 0 {
		return ball.Whole()
	}
	const key = "factorial"
	if s.tables[key] == nil {
		s.tables[key] = s.running(0, whole(1), func(k span) ball.Ball { return whole(k.low) }, ball.Ball.Mul)
	}
	return s.tables[key].at(n)
}

func (s *scan) binomial(t *term.Binomial, index string) func(int) ball.Ball {
	exactTop, exactBottom := s.small(t.Top, index), s.small(t.Bottom, index)
	return func(n int) ball.Ball {
		top, isWhole := smallInt(exactTop(n))
		if k, ok := smallInt(exactBottom(n)); ok && isWhole && 0 <= k && k <= top && top < maxEntries {
			s.spend(4)
			return s.factorial(top).Quo(s.factorial(k).Mul(s.factorial(top - k)))
		}
		return s.enclosed(s.value(t, index, n))
	}
}

// partial returns a sum or product of which only the upper end varies, or else nil.
func (s *scan) partial(t term.Term, r term.Range, body term.Term, index string, empty ball.Ball, op func(a, b ball.Ball) ball.Ball) func(int) ball.Ball {
	low, isFixed := term.AsInt(r.Low)
	if !isFixed || r.High == nil || slices.ContainsFunc(term.Indices(body), func(v string) bool { return v != r.Index }) {
		return nil
	}
	sofar := s.running(low-1, empty, s.compile(body, r.Index), op)
	return s.composed(t, func(high int) ball.Ball { return sofar.at(max(high, low-1)) }, term.NewFloor(r.High), index)
}

func (s *scan) function(f term.Function, index string) func(int) ball.Ball {
	return s.recurrent(term.Apply(f, term.Var(index)), index, func() (*recurrence, error) {
		a, ok := f.(term.Sequence)
		if !ok {
			return nil, errNoRecurrence
		}
		r, err := a.Recurrence(s.ctx)
		if err != nil {
			return nil, err
		}
		return newRecurrence(r.Coeffs, r.From), nil
	})
}

// directTerms is how many terms are evaluated directly before a recurrence is sought.
const directTerms = 48

// recurrent returns the enclosures of t, by a recurrence if one is found. The recurrence is run exactly,
// since enclosures that went through it would soon say nothing.
func (s *scan) recurrent(t term.Term, index string, derive func() (*recurrence, error)) func(int) ball.Ball {
	direct := func(n int) ball.Ball { return s.enclosed(s.value(t, index, n)) }
	key := term.Key(t)
	if s.tables[key] == nil {
		var run *unrolling
		s.tables[key] = &table{next: func(n int) ball.Ball {
			if n == directTerms {
				if r, err := derive(); err == nil {
					run = &unrolling{recurrence: r, scan: s, direct: func(n int) *big.Rat {
						v, _ := s.value(t, index, n)
						r, _ := v.Rat()
						return r
					}}
				}
			}
			if run == nil || !run.advance(n) {
				run = nil
				return direct(n)
			}
			return run.latest()
		}}
	}
	terms := s.tables[key]
	return func(n int) ball.Ball {
		if n < 0 {
			return direct(n)
		}
		return terms.at(n)
	}
}
