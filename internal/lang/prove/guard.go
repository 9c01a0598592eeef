package prove

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

// directly has the evaluator decide the statement at one point, unless that is too much work.
func (p Prover) directly(u value.Universal, g goal, at term.Point, meter *value.Meter) (value.Outcome, error) {
	p.ctx, p.searching, p.pins = value.WithMeter(p.ctx, meter), true, map[string]int{}
	for _, index := range g.indices {
		p.pins[index.name] = at[index.variable]
	}
	o, _, err := byCases(p, u)
	return o, err
}

// place writes a point as in "at n = 3, k = 1".
func (g goal) place(at term.Point) string {
	var where []string
	for _, index := range g.indices {
		where = append(where, fmt.Sprintf("%s = %d", index.name, at[index.variable]))
	}
	return "at " + strings.Join(where, ", ")
}

// confirm gives the evaluator's account of a failure. Only one that is beyond its reach goes without.
func (p Prover) confirm(u value.Universal, d decision, isFirst bool) (value.Outcome, bool, error) {
	place, prefix := d.place(d.at), ""
	if isFirst && d.first {
		prefix = "first "
	}
	ctx, cancel := shareOfTime(p.ctx, 1, 2)
	defer cancel()
	o, err := New(ctx).directly(u, d.goal, d.at, &value.Meter{Ceiling: searchWork})
	switch {
	case err == nil && o.Holds && d.err != nil:
		return obstacle(limit.Undecided("%s, its terms are not of a kind that the method takes", place))
	case err == nil && o.Holds:
		return answer(o, limit.Undecided("internal fault: the statement holds %s, where it was found to fail", place))
	case err == nil:
		return answer(value.Refuted(value.Because(prefix+o.Reason())), nil)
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
	meter, seen := &value.Meter{Ceiling: searchWork / 4}, map[string]bool{}
	var evidence []fmt.Stringer
	for _, d := range decisions {
		evidence = append(evidence, d.evidence())
		for _, special := range slices.Backward(d.special) {
			for step := -1; step <= 2 && len(d.indices) > 0 && meter.Spent <= meter.Ceiling; step++ {
				at := maps.Clone(special)
				at[d.indices[0].variable] += step
				place := d.place(at)
				if seen[place] {
					continue
				}
				seen[place] = true
				if o, err := p.directly(u, d.goal, at, meter); !o.Holds && !limit.IsUndecided(err) {
					return answer(o, limit.Undecided("internal fault: the statement was proved, but fails %s", place))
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
	if u.Filter != nil {
		ranges[len(ranges)-1] += " that passes the filter"
	}
	var means []string
	for _, d := range decisions {
		if method := cmp.Or(d.method, "a recurrence"); !slices.Contains(means, method) {
			means = append(means, method)
		}
	}
	o := value.Proved(value.Because("holds for every " + strings.Join(ranges, ", ") + ", by " + strings.Join(means, " and ")))
	if slices.ContainsFunc(decisions, p.hasNoPoint) {
		o = value.Proved(value.Because(vacuousReason))
		o.Findings[0].Vacuous = true
	}
	o.Findings[0].Evidence = evidence
	return answer(o, p.ctx.Err())
}

// hasNoPoint reports whether the ranges of a goal are shown to be empty: even 1 vanishes throughout them.
func (p Prover) hasNoPoint(d decision) bool {
	if !slices.ContainsFunc(d.indices, func(index openIndex) bool { return index.to != nil }) {
		return false
	}
	one, err := p.decideExactly(sequence.NewProver(summation.Definite), goal{term: term.Int(1), indices: d.indices})
	return err == nil && one.at == nil
}

// meetsACase reports whether some case lies in the ranges of the statement and passes its filter.
func (p Prover) meetsACase(u value.Universal, g goal) bool {
	if u.Filter == nil && len(u.Binders) == 1 {
		return true
	}
	u.Body = func([]value.Value) value.Clause { return value.Ready(value.Refuted(value.Because(""))) }
	if o, err := p.glance(u); err == nil && !o.Holds || len(g.indices) == 0 {
		return !o.Holds
	}
	decisions, _ := p.decideGoals(u)
	return earliestFailure(decisions) != nil
}
