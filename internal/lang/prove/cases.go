package prove

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

var errStop = errors.New("the loop has its answer")

// byCases decides each case of a loop. That proves a finite one, and only checks an infinite one.
func byCases(p Prover, s value.Value) (value.Outcome, bool, error) {
	u, ok := s.(value.Universal)
	if !ok {
		return pass()
	}
	var cases, vacuous int
	var failure, partial value.Outcome
	var last []value.Value
	var open error
	err := p.Each(u.Loop, func(bound []value.Value) error {
		cases, last = cases+1, bound
		o, err := p.Clause(u.Body(bound))
		switch {
		case limit.IsUndecided(err) && p.ctx.Err() == nil:
			open = p.inCase(u.Loop, bound, err) // a later case may still refute the whole
		case err != nil:
			return p.inCase(u.Loop, bound, err)
		case !o.Holds:
			failure = o
			return errStop
		case o.Bounded:
			partial = o
		case o.Vacuous():
			vacuous++
		}
		return nil
	})
	if errors.Is(err, errStop) {
		return answer(p.failsAt(u.Loop, last, failure), nil)
	}
	if err != nil || open != nil {
		return answer(value.Outcome{}, cmp.Or(err, open))
	}
	bounds, err := p.boundsOf(u.Loop, last)
	explain := func() string {
		reason := "holds in all " + value.Counted(cases, "case")
		switch {
		case vacuous == cases:
			return "VACUOUS: a loop meets no case, so this says nothing"
		case bounds != "":
			reason = fmt.Sprintf("holds for %s (%s)", bounds, value.Counted(cases, "case"))
		}
		if partial.Bounded {
			reason += ", where " + partial.Reason()
		}
		return reason
	}
	o := value.Proved(explain)
	if bounds != "" || partial.Bounded {
		o = value.Checked(explain)
	}
	o.Findings[0].Vacuous = vacuous == cases
	return answer(o, err)
}

// boundsOf says how far the infinite names of a loop were taken, given its last case.
func (p Prover) boundsOf(loop value.Loop, last []value.Value) (string, error) {
	var bounds []string
	for i, b := range loop.Binders {
		if !b.Infinite {
			continue
		}
		if last == nil {
			return "", errors.New("the bound leaves no case to check")
		}
		r, err := b.Range(p.ctx, last[:i])
		if err != nil {
			return "", err
		}
		_, top, err := p.Ends(r)
		if err != nil {
			return "", err
		}
		if bounds = append(bounds, fmt.Sprintf("%s up to %d", b.Name, top)); b.Primes {
			bounds[len(bounds)-1] = "the primes " + bounds[len(bounds)-1]
		}
	}
	if len(bounds) > 0 && loop.Filter != nil {
		bounds = append(bounds, "where "+syntax.OneLine(loop.Filter(last).Expr))
	}
	return strings.Join(bounds, ", "), nil
}

// failsAt is the outcome of a loop whose body fails in one case.
func (p Prover) failsAt(loop value.Loop, bound []value.Value, failure value.Outcome) value.Outcome {
	return value.Refuted(func() string {
		reason := failure.Reason()
		if part := failure.Findings[0].Statement; part != loop.Body(bound).Expr && len(failure.Findings) == 1 {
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
