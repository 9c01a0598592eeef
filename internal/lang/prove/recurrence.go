package prove

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A decision is what became of one goal.
type decision struct {
	goal
	// If the goal holds, lines say why, and the proof looks at the special points.
	lines   []string
	special []int
	// Otherwise it fails at a point: by some value, or because the term has none.
	at    term.Point
	first bool
	by    string
	err   error
}

// proofText is a certificate for a reader, one step a line.
type proofText []string

func (t proofText) String() string { return strings.Join(t, "\n") }

// byRecurrence decides a statement for all n whose sides satisfy linear recurrences.
func byRecurrence(p Prover, s value.Value) (value.Outcome, bool, error) {
	u, ok := s.(value.Universal)
	if !ok || !p.isUnbounded(u) {
		return pass()
	}
	// The first cases are the guard of any proof, and most false statements end here.
	if o, err := p.glance(u); !o.Holds && !limit.IsUndecided(err) {
		return answer(o, err)
	}
	ctx, cancel := shareOfTime(p.ctx, 2, 3)
	defer cancel()
	decisions, open := New(ctx).decideGoals(u)
	if ctx.Err() != nil {
		open = limit.Undecided("the search for one ran out of time")
	}
	if failure := earliestFailure(decisions); failure != nil {
		return p.confirm(u, *failure, open == nil)
	}
	if open != nil {
		return obstacle(open)
	}
	return p.guard(u, decisions)
}

// decideGoals decides as many goals as it can, and says why it could not decide another.
func (p Prover) decideGoals(u value.Universal) (decisions []decision, open error) {
	defer abort.Catch(&open)
	prover := sequence.NewProver(summation.Definite)
	for _, g := range p.goals(value.Ready(u), nil) {
		if d, err := p.decideGoal(prover, g); err != nil {
			open = cmp.Or(open, err)
		} else {
			decisions = append(decisions, d)
		}
	}
	return decisions, open
}

func (p Prover) decideGoal(prover *sequence.Prover, g goal) (d decision, err error) {
	defer abort.Catch(&err)
	d, claim := decision{goal: g}, g.claim(p.ctx)
	if slices.ContainsFunc(term.Indices(claim.Term), func(v string) bool { return !slices.Contains(claim.Indices, v) }) {
		return d, value.Unsupported("a quantifier in a condition")
	}
	var first error
	if len(g.indices) == 1 && g.indices[0].to == nil {
		if from, ok := term.AsInt(g.indices[0].from); ok {
			var a *sequence.Answer
			if a, first = prover.Zero(p.ctx, g.term, claim.Indices[0], from); first == nil {
				return d.after(a), nil
			}
		}
	}
	verdict, err := summation.Decide(p.ctx, claim)
	var undefined *summation.Undefined
	switch {
	case errors.As(err, &undefined):
		d.at, d.err = undefined.At, undefined.Err
	case err != nil:
		return d, cmp.Or(first, err)
	case verdict.Proof == nil || verdict.Counterexample != nil:
		d.at, d.first = verdict.Counterexample, verdict.IsFirst && len(g.indices) == 1
	default:
		d.lines = append([]string{"Let T = " + g.term.String() + "."}, verdict.Proof.Lines()...)
	}
	return d, nil
}

func (d decision) after(a *sequence.Answer) decision {
	index := d.indices[0]
	if !a.Holds {
		if d.at, d.first, d.err = (term.Point{index.variable: a.At}), true, a.Err; a.Err == nil {
			d.by = a.Value.String()
		}
		return d
	}
	d.special = a.Evaluated
	d.lines = slices.Concat([]string{fmt.Sprintf("Let d(%s) = %s.", index.name, d.term)}, a.Lines,
		[]string{fmt.Sprintf("That leaves %s = %s, where d is 0.", index.name, runs(a.Evaluated))})
	return d
}

// runs lists ascending integers, as in 0..3, 7.
func runs(list []int) string {
	var parts []string
	for i := 0; i < len(list); i++ {
		start := i
		for i+1 < len(list) && list[i+1] == list[i]+1 {
			i++
		}
		if parts = append(parts, strconv.Itoa(list[start])); i > start {
			parts[len(parts)-1] += ".." + strconv.Itoa(list[i])
		}
	}
	return strings.Join(parts, ", ")
}

func earliestFailure(decisions []decision) (earliest *decision) {
	for i, d := range decisions {
		if d.at != nil && (earliest == nil || d.at[d.indices[0].variable] < earliest.at[earliest.indices[0].variable]) {
			earliest = &decisions[i]
		}
	}
	return earliest
}

// directly has the evaluator decide the statement at one point, unless that is too much work.
func (p Prover) directly(u value.Universal, g goal, at term.Point, meter *value.Meter) (value.Outcome, error) {
	p.ctx, p.searching, p.pins = value.WithMeter(p.ctx, meter), true, map[string]int{}
	for _, index := range g.indices {
		p.pins[index.name] = at[index.variable]
	}
	o, _, err := byCases(p, u)
	return o, err
}

// confirm gives the evaluator's account of a failure. Only one that is beyond its reach goes without.
func (p Prover) confirm(u value.Universal, d decision, isFirst bool) (value.Outcome, bool, error) {
	var where []string
	for _, index := range d.indices {
		where = append(where, fmt.Sprintf("%s = %d", index.name, d.at[index.variable]))
	}
	place, prefix := "at "+strings.Join(where, ", "), ""
	if isFirst && d.first {
		prefix = "first "
	}
	o, err := p.directly(u, d.goal, d.at, &value.Meter{Ceiling: searchWork})
	switch {
	case err == nil && o.Holds && d.err != nil:
		return obstacle(limit.Undecided("%s, its terms are not of a kind that the method takes", place))
	case err == nil && o.Holds:
		return answer(o, limit.Undecided("internal fault: the statement holds %s, where it was found to fail", place))
	case err == nil:
		return answer(value.Refuted(func() string { return prefix + o.Reason() }), nil)
	case !limit.IsUndecided(err) || p.ctx.Err() != nil:
		return answer(o, err)
	case d.err != nil:
		return answer(o, fmt.Errorf("%s: %w", place, d.err))
	case d.isDifference && d.by != "":
		place += ": the left side minus the right is " + value.Brief(d.by)
	}
	return answer(value.Refuted(value.Because(prefix+place)), nil)
}

// guard has the evaluator check a proved statement around each index at which the proof is special.
func (p Prover) guard(u value.Universal, decisions []decision) (value.Outcome, bool, error) {
	meter, seen := &value.Meter{Ceiling: searchWork / 4}, map[int]bool{}
	var evidence []fmt.Stringer
	for _, d := range decisions {
		evidence = append(evidence, proofText(d.lines))
		for _, special := range slices.Backward(d.special) {
			for n := special - 1; n <= special+2 && meter.Spent <= meter.Ceiling; n++ {
				if seen[n] {
					continue
				}
				seen[n] = true
				if o, err := p.directly(u, d.goal, term.Point{d.indices[0].variable: n}, meter); !o.Holds && !limit.IsUndecided(err) {
					return answer(o, limit.Undecided("internal fault: the statement was proved, but fails at %s = %d", d.indices[0].name, n))
				}
			}
		}
	}
	if len(decisions) == 0 || !p.meetsACase(u, decisions[0].goal) {
		return obstacle(limit.Undecided("it is not shown to meet any case"))
	}
	var ranges []string
	for _, index := range decisions[0].indices {
		if index.to == nil {
			ranges = append(ranges, index.name+" >= "+index.from.String())
		} else {
			ranges = append(ranges, index.name+" in "+index.from.String()+".."+index.to.String())
		}
	}
	o := value.Proved(value.Because("holds for every " + strings.Join(ranges, ", ") + ", by a derived recurrence and the terms that it leaves open"))
	o.Findings[0].Evidence = evidence
	return answer(o, p.ctx.Err())
}

// meetsACase reports whether some case passes the filter of the statement, if it has one.
func (p Prover) meetsACase(u value.Universal, g goal) bool {
	if u.Filter == nil {
		return true
	}
	u.Body = func([]value.Value) value.Clause { return value.Ready(value.Refuted(value.Because(""))) }
	if o, err := p.glance(u); err == nil && !o.Holds || len(g.indices) == 0 {
		return !o.Holds
	}
	decisions, _ := p.decideGoals(u)
	return earliestFailure(decisions) != nil
}
