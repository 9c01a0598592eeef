package prove

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

var errStop = errors.New("the loop has its answer")

const vacuousReason = "VACUOUS: a loop meets no case, so this says nothing"

// byCases decides each case of a loop. That proves a finite one, and only checks an infinite one.
func byCases(p Prover, s value.Value) (value.Outcome, bool, error) {
	u, ok := s.(value.Universal)
	if !ok {
		return pass()
	}
	t := &tally{Prover: p, loop: u.Loop}
	err := p.Each(u.Loop, t.visit)
	switch {
	case errors.Is(err, errStop):
		return answer(t.refutation(), nil)
	case err != nil || t.open != nil:
		return answer(value.Outcome{}, cmp.Or(err, t.open))
	case !slices.ContainsFunc(u.Binders, isInfinite) || t.cases == 0 && p.searching:
		return answer(t.outcome("", ""), nil)
	case t.cases == 0:
		return answer(value.Outcome{}, errors.New("the bound leaves no case to check"))
	}
	reach := make([]int, len(u.Binders))
	for i, b := range u.Binders {
		r, err := b.Range(p.ctx, t.last[:i])
		if err == nil && b.Infinite {
			_, reach[i], err = p.Ends(r)
		}
		if err != nil {
			return answer(value.Outcome{}, err)
		}
	}
	return answer(t.outcome(t.bounds(reach), ""), nil)
}

// A tally keeps count while the cases of a loop are decided.
type tally struct {
	Prover
	loop             value.Loop
	cases, vacuous   int
	last             []value.Value
	failure, partial value.Outcome
	conventions      *value.Conventions // that the last case used
	open             error              // of a case that is undecided; a later one may still refute the whole
}

// visit decides one case, and returns errStop if it fails.
func (t *tally) visit(bound []value.Value) error {
	t.cases, t.last = t.cases+1, bound
	if t.conventions == nil {
		t.conventions = new(value.Conventions)
		t.ctx = value.WithConventions(t.ctx, t.conventions)
	}
	clear(t.conventions[:])
	o, err := t.Clause(t.loop.Body(bound))
	switch {
	case limit.IsUndecided(err) && t.ctx.Err() == nil && !errors.Is(err, value.ErrOverworked):
		t.open = t.inCase(t.loop, bound, err)
	case err != nil:
		return t.inCase(t.loop, bound, err)
	case !o.Holds:
		t.failure = o
		return errStop
	case o.Bounded:
		t.partial = o
	case o.Vacuous():
		t.vacuous++
	}
	return nil
}

func (t *tally) refutation() value.Outcome {
	o, remark := t.failsAt(t.loop, t.last, t.failure), t.conventions.Remark()
	return value.Refuted(func() string { return o.Reason() + remark })
}

// outcome is that of a loop whose cases all hold. Unless bounds is empty, it was cut off there.
func (t *tally) outcome(bounds, remark string) value.Outcome {
	explain := func() string {
		reason := "holds in all " + value.Counted(t.cases, "case")
		switch {
		case t.vacuous == t.cases:
			return vacuousReason
		case bounds != "":
			reason = fmt.Sprintf("holds for %s (%s)", bounds, value.Counted(t.cases, "case"))
		}
		if t.partial.Bounded {
			reason += ", where " + t.partial.Reason()
		}
		return reason + remark
	}
	o := value.Proved(explain)
	if t.partial.Bounded || slices.ContainsFunc(t.loop.Binders, isInfinite) {
		o = value.Checked(explain)
	}
	o.Findings[0].Vacuous = t.vacuous == t.cases
	return o
}

// bounds says how far the infinite names of the loop were taken.
func (t *tally) bounds(reach []int) string {
	var bounds []string
	for i, b := range t.loop.Binders {
		if b.Primes {
			bounds = append(bounds, fmt.Sprintf("the primes %s up to %d", b.Name, reach[i]))
		} else if b.Infinite {
			bounds = append(bounds, fmt.Sprintf("%s up to %d", b.Name, reach[i]))
		}
	}
	if t.loop.Filter != nil {
		bounds = append(bounds, "where "+syntax.OneLine(t.loop.Filter(t.last).Expr))
	}
	return strings.Join(bounds, ", ")
}

// failsAt is the outcome of a loop whose body fails in one case.
func (p Prover) failsAt(loop value.Loop, bound []value.Value, failure value.Outcome) value.Outcome {
	return value.Refuted(func() string {
		reason := failure.Reason()
		if part := failure.Findings[0].Statement; part != nil && part != loop.Body(bound).Expr && len(failure.Findings) == 1 {
			reason = "in " + value.Brief(syntax.OneLine(part)) + ", " + reason
		}
		return "at " + p.bindings(loop, bound) + ": " + reason
	})
}

// inCase adds the values of the indices to an error.
func (p Prover) inCase(loop value.Loop, bound []value.Value, err error) error {
	var placed *syntax.Error
	if !errors.As(err, &placed) || p.ctx.Err() != nil {
		return err
	}
	return &syntax.Error{Span: placed.Span, Err: fmt.Errorf("at %s: %w", p.bindings(loop, bound), placed.Err)}
}

func (p Prover) bindings(loop value.Loop, bound []value.Value) string {
	parts := make([]string, len(loop.Binders))
	for i, b := range loop.Binders {
		parts[i] = b.Name + " = " + p.show(bound[i])
	}
	return strings.Join(parts, ", ")
}
