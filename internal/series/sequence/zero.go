package sequence

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
)

// An Answer says whether a term is zero at every index from some start on.
type Answer struct {
	// Holds is set if it is. Then Lines say why, and rest on the terms at Evaluated being zero.
	Holds     bool
	Lines     []string
	Evaluated []int
	// Otherwise At is the first index at which it is not. There it has Value, or Err says why it has none.
	At    int
	Value term.Value
	Err   error
}

const (
	// directLength is the length up to which evaluating a span is cheaper than reading it.
	directLength = 32
	// maxPieces bounds the spans that are read in one class, and maxDirect a run of indices that is evaluated one by one.
	maxPieces = 100
	maxDirect = 5000
)

// A plan lists the indices that decide a class. Wherever the term is not zero or has
// no value, the same is so at one of them that is no later.
type plan struct {
	// points holds, where that is known without evaluating the term, its value if all earlier ones are zero.
	points map[int]term.Term
	lines  []string
	// gap, unless nil, says why nothing is known from the index gapAt on.
	gap   error
	gapAt int
}

// Zero decides whether t is zero at every value of its one index from the given one on.
func (p *Prover) Zero(ctx context.Context, t term.Term, index string, from int) (*Answer, error) {
	p.name, p.work = index, 0
	answer, err := p.zero(ctx, t, index, from)
	if err != nil {
		if answer = p.byInduction(ctx, t, index, from); answer != nil {
			return answer, nil
		}
	}
	return answer, err
}

func (p *Prover) zero(ctx context.Context, t term.Term, index string, from int) (_ *Answer, err error) {
	defer abort.Catch(&err)
	all := plan{points: map[int]term.Term{}, gapAt: endless}
	t, all.lines = merged(ctx, t, index)
	for _, one := range eachClass(ctx, t, index, func(c class, t term.Term) plan { return p.plan(ctx, c, t, from) }) {
		maps.Copy(all.points, one.points)
		if all.lines = append(all.lines, one.lines...); one.gapAt < all.gapAt {
			all.gap, all.gapAt = one.gap, one.gapAt
		}
	}
	answer := &Answer{Holds: true, Lines: all.lines}
	for _, n := range slices.Sorted(maps.Keys(all.points)) {
		if n > all.gapAt {
			break
		}
		there := all.points[n]
		if there == nil {
			there, answer.Evaluated = t, append(answer.Evaluated, n)
		}
		v, err := term.Eval(ctx, there, term.Point{index: n})
		if limit.IsUndecided(err) {
			return nil, limit.Undecided("the proof needs the term at %s = %d: %w", term.Display(index), n, err)
		}
		if err != nil || !isZero(ctx, v) {
			return &Answer{At: n, Value: v, Err: err}, nil
		}
	}
	if errors.Is(all.gap, errUndefined) {
		return nil, limit.Undecided("no recurrence is known from %s = %d on", term.Display(index), all.gapAt)
	}
	answer.Lines = append(answer.Lines, fmt.Sprintf("That leaves %s = %s, where d is 0.", term.Display(index), runs(answer.Evaluated)))
	return abort.Must(answer, asUndecided(all.gap)), nil
}

// asUndecided keeps an error of a side computation from being taken for one of the statement.
func asUndecided(err error) error {
	if err == nil || limit.IsUndecided(err) {
		return err
	}
	return limit.Undecided("%v", err)
}

func isZero(ctx context.Context, v term.Value) bool {
	if _, ok := v.Frac(); ok {
		return v.IsZero()
	}
	a, _ := v.Number()
	return abort.Must(a.Equal(ctx, number.Int(0)))
}

// plan cuts a class into spans, from the last to the first.
func (p *Prover) plan(ctx context.Context, c class, t term.Term, from int) plan {
	result := plan{points: map[int]term.Term{}, gapAt: endless}
	rest := span{c.start(from), endless}
	for pieces := 0; rest.high >= rest.low; pieces++ {
		if rest.high != endless && (rest.high-rest.low < directLength || pieces == maxPieces) {
			result.direct(c, rest, undecided("it falls into too many cases"))
			break
		}
		var f patched
		r, err := p.survey(ctx, c, rest, func(r *reader) { f = r.readPatched(t) }, func(r *reader) { result.add(r, c, f) })
		if err != nil && rest.high == endless && !errors.Is(err, errUndefined) {
			abort.If(asUndecided(err))
		}
		if err != nil {
			result.direct(c, r.span, err)
		}
		rest.high = r.low - 1
	}
	return result
}

// direct plans to evaluate a whole span, or else leaves a gap for the given reason.
func (pl *plan) direct(c class, s span, reason error) {
	if s.high == endless || s.high-s.low > maxDirect {
		s.high = s.low + 1
		pl.gap, pl.gapAt = reason, c.member(s.high)
	}
	for n := s.low; n <= s.high; n++ {
		pl.points[c.member(n)] = nil
	}
}

// add plans a span. A recurrence of order r gives each term from the r before it,
// except r places after a root of its leading coefficient.
func (pl *plan) add(r *reader, c class, f patched) {
	tame, steps := r.tamed(f.regular)
	operator := r.annihilator(tame)
	r.close()
	r.checkDivisors()
	order := operator.Order() + steps
	points := map[int]term.Term{}
	evaluate := func(first, count int) {
		for n := max(first, r.low); n < first+count && n <= r.high; n++ {
			points[n] = nil
		}
	}
	evaluate(r.low, max(order, r.warmUp))
	for _, root := range abort.Must(ore.IntegerRoots(r.ctx, operator.Lead(), m)) {
		evaluate(root+order, 1)
	}
	for _, n := range f.indices() {
		excess, isRational := f.excess[n].frac()
		if _, needed := points[n]; needed {
			// The value there says nothing of the regular part, which needs a fresh start.
			evaluate(n+1, max(order, r.warmUp))
		} else if evaluate(n, 1); isRational && r.low <= n && n <= r.high {
			points[n] = r.at(term.FromFrac(excess), m, linear{0, n})
		}
	}
	for n, value := range points {
		pl.points[c.member(n)] = value
	}
	lines := r.explain(c, "d", f.regular, operator)
	if steps > 0 || tame.key() != f.regular.key() {
		how := "Let e be d cleared of its divisors."
		if steps > 0 {
			how = "Let e be the step of an induction that takes the sums and products out of d, cleared of its divisors."
		}
		lines = append([]string{how}, r.explain(c, "e", tame, operator)...)
	}
	if len(f.excess) > 0 {
		lines = append(lines, "The values of d at "+runs(members(c, f.indices()))+" are exceptions to that form.")
	}
	pl.lines = append(lines, pl.lines...)
}

func members(c class, ms []int) (indices []int) {
	for _, n := range ms {
		indices = append(indices, c.member(n))
	}
	return indices
}
