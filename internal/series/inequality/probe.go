package inequality

import (
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

const (
	// A probe goes to nearProbe, or to farProbe if the scan took so little work an index that the terms must be small.
	nearProbe, farProbe = 1 << 17, 1 << 21
	smallTermsWork      = 32
	maxProbes           = 8
)

// probe looks beyond the scan, at the indices that the condition singles out: where a test or a divisor is 0, as
// at the coefficient of a late term. It reports whether it found a failure, which need not be the first.
func (s *scan) probe() bool {
	reach := nearProbe
	if s.work <= smallTermsWork*(s.At-s.from) {
		reach = farProbe
	}
	var special []int
	add := func(p *poly.Poly) {
		if p.Has(s.index) && len(p.Vars()) == 1 {
			special = append(special, abort.Must(ore.IntegerRoots(s.ctx, p, s.index))...)
		}
	}
	term.Contains(s.condition, func(t term.Term) bool {
		if r, ok := t.(*term.Rational); ok {
			for _, p := range append([]*poly.Poly{r.Value.Num()}, r.Divisors...) {
				add(p)
			}
		}
		return false
	})
	slices.Sort(special)
	special = slices.DeleteFunc(slices.Compact(special), func(n int) bool { return n < s.At || n > reach })
	for _, n := range special[:min(len(special), maxProbes)] {
		v, _, err := summation.Value(s.ctx, s.condition, term.Point{s.index: n})
		if abort.Poll(s.ctx); !limit.IsUndecided(err) && (err != nil || !v.IsZero()) {
			s.Answer = Answer{At: n, Err: err, Skipped: n > s.At}
			return true
		}
	}
	return false
}
