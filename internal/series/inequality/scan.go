package inequality

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

const (
	// Work is counted in operations on enclosures, so that a scan comes equally far on every machine.
	// A scan for a proof may do scanWork, and one that only looks for a failure searchWork.
	scanWork   = 4_000_000
	searchWork = scanWork / 8
	// lastIndex ends every scan.
	lastIndex = 1 << 60
)

// A scan goes through the indices of a condition in order.
type scan struct {
	ctx       context.Context
	condition term.Term
	index     string
	prover    *sequence.Prover
	tables    map[string]*table
	work      int
}

func newScan(ctx context.Context, condition term.Term, index string) *scan {
	if len(term.Parameters(condition)) > 0 || slices.ContainsFunc(term.Indices(condition), func(v string) bool { return v != index }) {
		abort.If(limit.Undecided("only terms that hold no variable but %s are compared", term.Display(index)))
	}
	return &scan{ctx: ctx, condition: condition, index: index, prover: sequence.NewProver(summation.Definite), tables: map[string]*table{}}
}

var errOverworked = limit.Undecided("this is more work than a scan spends")

func (s *scan) spend(work int) {
	if s.work += work; s.work > scanWork {
		abort.If(errOverworked)
	}
}

// run returns the first failure from an index on and below end. If the answer is Late, there is none below At.
// Where the condition is a closed form, one enclosure may settle a long run of indices.
func (s *scan) run(from, end int) *Answer {
	a := &Answer{At: from, Late: true}
	_, err := attempt(func() bool {
		enclose, longest := s.compile(s.condition, s.index), 1
		if isClosedForm(s.condition) {
			longest = lastIndex
		}
		for length := 1; a.At < end && a.Late; {
			abort.Poll(s.ctx)
			length = min(length, longest, end-a.At)
			switch z := enclose(span{a.At, a.At + length - 1}); {
			case z.IsZero():
				a.At, length = a.At+length, length+1+length/2
			case length > 1:
				length /= 2
			case !z.HasZero():
				a.Late = false
			default:
				s.exactly(a)
			}
		}
		return true
	})
	// A limit ends the scan where it is, like the end of its work.
	if abort.Poll(s.ctx); !limit.IsUndecided(err) {
		abort.If(err)
	}
	return a
}

// exactly decides the next index.
func (s *scan) exactly(a *Answer) {
	v, err := s.value(s.condition, s.index, a.At)
	switch {
	case limit.IsUndecided(err):
		abort.If(err)
	case err == nil && v.IsZero():
		a.At++
	default:
		a.Late, a.Err = false, err
	}
}

// value evaluates t directly, and counts what that is likely to take.
func (s *scan) value(t term.Term, index string, n int) (term.Value, error) {
	size, work := min(max(n, -n), 1<<20), 0
	term.Contains(t, func(t term.Term) bool {
		switch t.(type) {
		case *term.Sum, *term.Product:
			work += size * (10 + size/50)
		case *term.Constant, *term.Analytic:
			work += 500
		case *term.Rational:
			work++
		default:
			work += 2 + size/64
		}
		return false
	})
	s.spend(work)
	v, _, err := summation.Value(s.ctx, t, term.Point{index: n})
	return v, err
}

func isClosedForm(t term.Term) bool {
	return !term.Contains(t, func(t term.Term) bool {
		switch t.(type) {
		case *term.Application, *term.Sum, *term.Product, *term.Factorial, *term.Binomial:
			return len(term.Indices(t)) > 0
		}
		return false
	})
}
