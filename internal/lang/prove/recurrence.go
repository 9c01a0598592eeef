package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/convolution"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A decision is what became of one goal.
type decision struct {
	goal
	// If the goal holds, lines say why, and the proof looks at the special points.
	lines   []string
	special []term.Point
	method  string // names the method, unless that is a recurrence
	// Otherwise it fails at a point: by some value, or because the term has none.
	at    term.Point
	first bool
	by    string
	err   error
	// Or it fails at a point that is out of reach, for this reason.
	late string
}

// proofText is a certificate for a reader, one step a line.
type proofText []string

func (t proofText) String() string { return strings.Join(t, "\n") }

// byRecurrence decides a statement for all n whose sides satisfy linear recurrences, or have asymptotic expansions.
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
		open = errOutOfTime
	}
	late := slices.IndexFunc(decisions, func(d decision) bool { return d.late != "" })
	if failure := earliestFailure(decisions); failure != nil {
		skipped := slices.ContainsFunc(decisions, func(d decision) bool { return d.at != nil && !d.first })
		return p.confirm(u, *failure, open == nil && late < 0 && !skipped)
	}
	if late >= 0 {
		return answer(decisions[late].lateFailure(), nil)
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

// decideGoal tries the arguments in the order that suits the goal. If none applies, it gives the first one's reason.
func (p Prover) decideGoal(prover *sequence.Prover, g goal) (decision, error) {
	exact := func() (decision, error) { return p.decideExactly(prover, g) }
	from, ok := g.onlyStart()
	if g.isDifference || g.isCongruence() {
		return exact()
	}
	arguments := []func() (decision, error){exact, func() (decision, error) { return p.estimate(g, from) }}
	if !ok {
		arguments[1] = func() (decision, error) { return p.onRegion(g) }
	}
	if g.comparesSizes() {
		slices.Reverse(arguments)
	}
	d, err := arguments[0]()
	if err != nil && p.ctx.Err() == nil {
		if other, failure := arguments[1](); failure == nil {
			return other, nil
		}
	}
	return d, err
}

func (p Prover) decideExactly(prover *sequence.Prover, g goal) (d decision, err error) {
	defer abort.Catch(&err)
	d, claim := decision{goal: g}, g.claim(p.ctx)
	var first error
	if starts, ok := g.starts(); ok && len(starts) > 1 {
		if d.lines, err = convolution.Zero(p.ctx, g.term, claim.Indices, starts); err == nil {
			d.method = "an identity of generating functions"
			return d, nil
		}
		if convolution.HasSum(g.term) {
			first = err
		}
	}
	methods := []func() (decision, error){func() (decision, error) { return d.bySums(p.ctx, claim) }}
	if from, ok := g.onlyStart(); ok {
		methods = append(methods, func() (decision, error) {
			a, err := prover.Zero(p.ctx, g.term, claim.Indices[0], from)
			if err != nil {
				return d, err
			}
			return d.after(a), nil
		})
		if definiteSums(g.term, claim.Indices[0]) < 2 { // several may cancel before any has a recurrence
			slices.Reverse(methods)
		}
	}
	for _, method := range methods {
		decided, err := method()
		if err == nil {
			return decided, nil
		}
		if first = cmp.Or(first, err); errors.Is(err, sequence.ErrTooLarge) {
			break
		}
	}
	return d, first
}

// onlyStart returns where the index begins, if there is just one and it has no end.
func (g goal) onlyStart() (int, bool) {
	if len(g.indices) != 1 || g.indices[0].to != nil {
		return 0, false
	}
	return term.AsInt(g.indices[0].from)
}

// definiteSums counts the sums in t whose summand depends on the index.
func definiteSums(t term.Term, index string) (count int) {
	term.Contains(t, func(t term.Term) bool {
		if sum, ok := t.(*term.Sum); ok && slices.Contains(term.Indices(sum.Body), index) {
			count++
		}
		return false
	})
	return count
}

func (d decision) bySums(ctx context.Context, claim summation.Claim) (decision, error) {
	verdict, err := summation.Decide(ctx, claim)
	var undefined *summation.Undefined
	switch {
	case errors.As(err, &undefined):
		d.at, d.err = undefined.At, undefined.Err
	case err != nil:
		return d, err
	case verdict.Proof == nil:
		d.at, d.first = verdict.Counterexample, verdict.IsFirst && len(d.indices) == 1
	default:
		d.lines = append([]string{"Let T = " + d.term.String() + "."}, verdict.Proof.Lines()...)
		for _, point := range verdict.Proof.Points {
			at := term.Point{}
			for i, index := range claim.Indices {
				at[index] = point[i]
			}
			d.special = append(d.special, at)
		}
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
	for _, n := range a.Evaluated {
		d.special = append(d.special, term.Point{index.variable: n})
	}
	d.lines = append([]string{fmt.Sprintf("Let d(%s) = %s.", index.name, d.term)}, a.Lines...)
	return d
}

func earliestFailure(decisions []decision) (earliest *decision) {
	for i, d := range decisions {
		if d.at != nil && (earliest == nil || d.at[d.indices[0].variable] < earliest.at[earliest.indices[0].variable]) {
			earliest = &decisions[i]
		}
	}
	return earliest
}
