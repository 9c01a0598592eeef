package oeis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// An agreement is what the listed terms say of a reading.
type agreement int

const (
	unsettled agreement = iota
	agrees
	disagrees
)

// A comparison is a reading set against the listed terms, index by index.
type comparison struct {
	*reading
	agreement
	reason string // why it is unsettled, or how it first fails

	holds, fails []int
	from, to     int  // it holds at each index between these, where it can be compared
	gap          bool // at some index of its stated range it has no value, or needs terms before the first
	lastBad      *int // the last index at which it fails or has no value
	firstFailure int
	aside        string // on an initial value that is not the listed one
	unfinished   bool   // it holds as far as the work went
	later        string // says from where it holds, if it fails only at first
}

// lookAhead is how far past the last term an index is tried, for a formula such as a(n-2) = n^2.
const lookAhead = 4

func (s *sheet) compareCases(ctx context.Context, r *reading, patience int) comparison {
	c := comparison{reading: r}
	start, end := r.first, r.first+len(s.entry.terms)-1+lookAhead
	if r.scope.from != nil {
		start = max(*r.scope.from, start-lookAhead)
	}
	if r.scope.to != nil {
		end = min(end, *r.scope.to)
	}
	statement := r.body
	if r.index != "" {
		statement = r.quantified(start, &end)
	}
	listed := newBench(listedLines(s.entry, "")) // a new one, so that no line's values outlive it
	parsed, err := listed.parse(ctx, s.onTerms(r, statement))
	if err != nil || r.index == "" {
		if err != nil {
			c.reason = causeOf(err)
		}
		return c
	}
	ctx = listed.workspace.Begin(ctx)
	whole, err := listed.workspace.Eval(ctx, parsed.Statement, nil)
	if loop, ok := whole.(value.Universal); ok {
		err = c.scan(ctx, loop.Loop, start, end, patience)
	}
	c.settle(err, s.entry)
	return c
}

// compare gives up after so many failures, unless that is 0.
func (s *sheet) compare(ctx context.Context, r *reading, patience int) comparison {
	c := comparison{reading: r, reason: "it gives no listed term"}
	switch {
	case r.failure != nil:
		c.reason = r.failure.Error()
		return c
	case r.relation != "":
		c = s.compareCases(ctx, r, patience)
	case slices.ContainsFunc(r.initial, func(v initialValue) bool { return v.index >= r.first && v.index-r.first < len(s.entry.terms) }):
		c.agreement = agrees
	}
	if r.unlisted == nil {
		return c
	}
	v := r.unlisted[0]
	clash := fmt.Sprintf("it gives a(%d) = %s, and the entry lists %s", v.index, brief(v.value), brief(s.entry.terms[v.index-r.first]))
	if r.relation != "" && c.agreement == agrees {
		c.aside = clash + "; as the formula holds for the listed terms, its start may follow another convention"
	}
	if r.relation != "" {
		return c
	}
	return comparison{reading: r, agreement: disagrees, reason: clash, firstFailure: v.index}
}

// scan decides each case. It returns what ended it early, or else why the last case without a value has none.
func (c *comparison) scan(ctx context.Context, loop value.Loop, start, end, patience int) (trouble error) {
	for n, missing := start, 0; n <= end && (patience == 0 || len(c.fails) < patience); n++ {
		o, applies, err := caseAt(ctx, loop, n)
		var outside eval.NoItem
		switch isOutside := errors.As(err, &outside); {
		case !applies || c.isGiven(n):
		case isOutside && outside.Index > 0:
		case isOutside && len(c.holds)+len(c.fails) == 0:
			c.gap = c.gap || c.scope.from != nil
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case err != nil:
			if trouble = fmt.Errorf("at %s = %d: %s", c.index, n, causeOf(err)); isOutside {
				trouble = fmt.Errorf("at %s = %d: it needs a term before the first", c.index, n)
			}
			c.lastBad, c.gap = new(n), c.gap || c.scope.from != nil
			if missing++; missing > mostMissing || limit.IsUndecided(err) && missing > 1 {
				return trouble
			}
		case o.Holds:
			c.holds = append(c.holds, n)
		default:
			if c.fails, c.lastBad = append(c.fails, n), new(n); len(c.fails) == 1 {
				c.firstFailure, c.reason = n, fmt.Sprintf("at %s = %d: %s", c.index, n, o.Reason())
			}
		}
	}
	return trouble
}

// mostMissing is how many cases may have no value before the rest are left.
const mostMissing = 6

func caseAt(ctx context.Context, loop value.Loop, n int) (o value.Outcome, applies bool, err error) {
	at := []value.Value{value.FromInt(n)}
	if loop.Filter != nil {
		if applies, err = prove.Condition(ctx, loop.Filter(at)); !applies || err != nil {
			return o, err != nil, err
		}
	}
	o, err = prove.New(ctx).Clause(loop.Body(at))
	return o, true, err
}

// isGiven reports whether an initial value takes the place of the formula at the start of its range.
func (c *comparison) isGiven(n int) bool {
	return c.left == "a(n)" && len(c.holds) == 0 && slices.ContainsFunc(c.initial, func(v initialValue) bool { return v.index == n })
}

// isRecurrence reports whether it relates several terms.
func (r *reading) isRecurrence() bool {
	return r.kind == ofTerms && strings.Count(r.body, r.terms+"(") > 1
}

// The least numbers of cases on which a verdict rests.
const (
	fewestAfterFailure = 3 // for a statement that holds only from some index on
	fewestInDoubt      = 5
	fewestFailures     = 4 // of a recurrence without a range, which may yet begin to hold
)

// relapses reports whether it fails after it has begun to hold, so that its failures are not just those of a late start.
func (c *comparison) relapses() bool {
	return len(c.fails) > 0 && len(c.holds) >= fewestAfterFailure && c.holds[fewestAfterFailure-1] < c.fails[len(c.fails)-1]
}

// settle weighs the cases.
func (c *comparison) settle(trouble error, e *entry) {
	tail := c.holds
	if c.lastBad != nil {
		at, _ := slices.BinarySearch(c.holds, *c.lastBad)
		tail = c.holds[at:]
	}
	cases, binding := len(c.holds)+len(c.fails), c.scope.from != nil || c.kind != ofTerms
	binding = binding || c.relapses() && !c.isRecurrence()
	needed := 1
	if c.doubt != "" || c.class == charity {
		needed = max(fewestInDoubt, cases*3/4)
	} else if c.lastBad != nil {
		needed = max(fewestAfterFailure, cases/3)
	}
	if len(tail) > 0 {
		c.from, c.to = tail[0], tail[len(tail)-1]
	}
	cut := limit.IsUndecided(trouble)
	switch {
	case cut && len(c.fails) < fewestFailures && (len(tail) == 0 || c.to < c.first+e.own-1 || len(c.fails) > 0):
		c.reason = "it could not be compared with all the terms: " + trouble.Error()
		c.unfinished = len(c.fails) == 0 && len(tail) >= max(needed, fewestAfterFailure)
	case len(tail) >= needed && (!binding || len(c.fails) == 0) && (!cut || len(c.fails) == 0):
		c.agreement = agrees
	case len(c.fails) == 0 && trouble != nil, trouble != nil && !cut && c.lastBad != nil && !slices.Contains(c.fails, *c.lastBad):
		c.reason = "it could not be worked out " + trouble.Error()
	case len(c.fails) == 0:
		c.reason = "too few terms are listed to compare it with"
	case !binding && (c.isRecurrence() && len(c.fails) < fewestFailures || len(tail) > 0 && len(c.holds)-len(tail) <= 1):
		c.reason = fmt.Sprintf("it states no range and fails up to %s = %d, and too few terms are listed to tell whether it holds later", c.index, *c.lastBad)
	default:
		if c.agreement = disagrees; len(tail) >= fewestAfterFailure && len(tail) >= cases/2 {
			c.later = fmt.Sprintf("; it holds from %s = %d on", c.index, c.from)
		}
	}
}
