package inequality

import (
	"context"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

const (
	// Work is counted in operations on enclosures, so that a scan comes equally far on every machine.
	// A scan may do scanWork, or searchWork if there is no argument for large indices.
	scanWork   = 2_000_000
	searchWork = scanWork / 4
	// So many indices are looked at before such an argument is sought, if that is no more than so much work.
	earlyIndices, earlyWork = 1024, 20_000
	// lastIndex ends every scan.
	lastIndex = 1 << 60
)

// A scan goes through the indices of a condition in order.
type scan struct {
	ctx       context.Context
	condition term.Term
	index     string
	from      int
	prover    *sequence.Prover
	tables    map[string]*table
	enclose   enclosure // of the condition
	// The Answer is Late until a failure is met.
	Answer
	work  int
	stuck bool // at a limit, which may have left the tables half made
}

func newScan(ctx context.Context, condition term.Term, index string, from int) *scan {
	if len(term.Parameters(condition)) > 0 || slices.ContainsFunc(term.Indices(condition), func(v string) bool { return v != index }) {
		abort.Undecided("only terms that hold no variable but %s are compared", term.Display(index))
	}
	s := &scan{ctx: ctx, condition: condition, index: index, from: from, prover: sequence.NewProver(summation.Definite), tables: map[string]*table{},
		Answer: Answer{At: from, Late: true}}
	s.enclose = s.compile(condition, index)
	return s
}

var errOverworked = limit.Undecided("this is more work than a scan spends")

// spend gives up within one index if that is far too much work.
func (s *scan) spend(work int) {
	if s.work += work; s.work > 2*scanWork {
		abort.If(errOverworked)
	}
}

// run goes on to the first failure, but stops before the end, or when the scan has done so much work.
// Where the condition is a closed form, one enclosure may settle a long run of indices.
func (s *scan) run(end, work int) {
	longest := 1
	if isClosedForm(s.condition) {
		longest = lastIndex
	}
	_, err := abort.Try(func() bool {
		for length := 1; s.At < end && s.Late && s.work < work && !s.stuck; {
			abort.Poll(s.ctx)
			length = min(length, longest, end-s.At)
			switch z := s.enclose(span{s.At, s.At + length - 1}); {
			case z.IsZero():
				s.At, length = s.At+length, length+1+length/2
			case length > 1:
				length /= 2
			case !z.HasZero():
				s.Late = false
			default:
				s.exactly()
			}
		}
		return true
	})
	if abort.Poll(s.ctx); !limit.IsUndecided(err) {
		abort.If(err)
	}
	s.stuck = s.stuck || err != nil
}

// exactly decides the next index.
func (s *scan) exactly() {
	v, err := s.value(s.condition, s.index, s.At)
	switch {
	case limit.IsUndecided(err):
		abort.If(err)
	case err == nil && v.IsZero():
		s.At++
	default:
		s.Late, s.Err = false, err
	}
}

// value evaluates t directly, and counts what that is likely to take.
func (s *scan) value(t term.Term, index string, n int) (term.Value, error) {
	size, work := min(max(n, -n), 1<<20), 0
	term.Contains(t, func(t term.Term) bool {
		switch t := t.(type) {
		case *term.Exponential:
			work += 2 + max(size/64, s.exponentSize(t, index, n)/8)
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

// exponentSize is how far from 0 an exponent is that may outgrow the index, as in 3^(2^n). It is 0 for any other.
func (s *scan) exponentSize(t *term.Exponential, index string, n int) int {
	if p, ok := term.AsPoly(t.Exponent); ok && p.TotalDegree() <= 1 || !slices.Equal(term.Indices(t.Exponent), []string{index}) {
		return 0
	}
	if base, ok := term.AsInt(t.Base); ok && base >= -1 && base <= 1 {
		return 0
	}
	v, _ := s.value(t.Exponent, index, n)
	exponent, ok := v.Rat()
	if !ok {
		return 0
	}
	size, _ := exponent.Float64()
	return int(min(math.Abs(size), 1<<30))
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
