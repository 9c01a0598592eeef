package prove

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A goal is one part of a statement for all n: its term must be zero wherever the indices are in their ranges.
type goal struct {
	term    term.Term
	indices []openIndex
	// isDifference is set if the term is the difference of two sides, and not just a mark of failure.
	isDifference bool
}

// An openIndex stands for a name of a loop. The upper end may be nil.
type openIndex struct {
	name, variable string
	from, to       term.Term
}

// maxGoals bounds the parts into which finite loops may split a statement.
const maxGoals = 1000

// goals lets the evaluator work out a statement with its indices open. It aborts on failure.
func (p Prover) goals(clause value.Clause, indices []openIndex) (goals []goal) {
	switch s := value.Plain(abort.Must(clause.Value(p.ctx))).(type) {
	case value.Universal:
		return p.loopGoals(s.Loop, nil, indices)
	case value.List:
		for _, item := range s.Items {
			goals = append(goals, p.goals(value.Ready(item), indices)...)
		}
		return goals
	case value.Connective:
		if rival := s.Rival; rival != nil && !rival.Weaker {
			s.Rival = nil
			return append(p.goals(value.Ready(s), indices), p.goals(rival.Clause, indices)...)
		}
		switch s.Op {
		case "and":
			for _, operand := range s.Operands {
				goals = append(goals, p.goals(operand, indices)...)
			}
			return goals
		case "implies":
			return p.only(s.Operands[0], indices, func() []goal { return p.goals(s.Operands[1], indices) })
		case "or":
			last := len(s.Operands) - 1
			earlier := value.Ready(value.Connective{Op: "or", Operands: s.Operands[:last]})
			none := value.Connective{Op: "not", Operands: []value.Clause{earlier}}
			return p.only(value.Ready(none), indices, func() []goal { return p.goals(s.Operands[last], indices) })
		}
		clause = value.Ready(s)
	case value.Comparison:
		if s.Op == "=" && value.IsSymbolic(s) {
			return p.equationGoals(s, indices)
		}
		clause = value.Ready(s)
	}
	return []goal{{branch(p.ctx, clause, term.Int(0), term.Int(1)), indices, false}}
}

func (p Prover) equationGoals(c value.Comparison, indices []openIndex) (goals []goal) {
	left, isList := value.Plain(c.Left).(value.List)
	right, _ := value.Plain(c.Right).(value.List)
	if !isList || len(left.Items) != len(right.Items) {
		return []goal{{difference(p.ctx, c), indices, c.Modulus == nil}}
	}
	for i := range left.Items {
		goals = append(goals, p.goals(value.Ready(c.With(append([]value.Value{left.Items[i], right.Items[i]}, c.Parts()[2:]...))), indices)...)
	}
	return goals
}

// only restricts goals to where a condition holds.
func (p Prover) only(condition value.Clause, indices []openIndex, inner func() []goal) []goal {
	if holds, err := Condition(p.ctx, condition); err == nil && !holds {
		return nil
	}
	goals := inner()
	if len(goals) == 0 {
		return p.definedGoals(value.FromTerm(branch(p.ctx, condition, term.Int(0), term.Int(0))), indices)
	}
	for i := range goals {
		goals[i].term = branch(p.ctx, condition, goals[i].term, term.Int(0))
	}
	return goals
}

// definedGoals says that v has a value, unless that is plain.
func (p Prover) definedGoals(v value.Value, indices []openIndex) []goal {
	if s, ok := abort.Must(value.Needing(p.ctx, value.FromInt(0), v)).(value.Sequence); ok {
		return []goal{{s.Term, indices, false}}
	}
	return nil
}

func (p Prover) loopGoals(loop value.Loop, bound []value.Value, indices []openIndex) (goals []goal) {
	if len(bound) == len(loop.Binders) {
		body := func() []goal { return p.goals(loop.Body(bound), indices) }
		if loop.Filter == nil {
			return body()
		}
		return p.only(loop.Filter(bound), indices, body)
	}
	binder, bound := loop.Binders[len(bound)], slices.Clip(bound)
	r := abort.Must(binder.Range(p.ctx, bound))
	switch {
	case binder.Primes:
		abort.If(value.Unsupported("a range of primes"))
	case binder.Infinite && r.To != nil:
		abort.If(limit.Undecided("%s has a bound, so it is only checked", binder.Name))
	case binder.Infinite || value.IsSymbolic(r.From) || value.IsSymbolic(r.To):
		v, variable := value.NewIndex(p.ctx, binder.Name)
		index := openIndex{name: binder.Name, variable: variable, from: abort.Must(value.AsTerm(p.ctx, r.From))}
		if r.To != nil {
			index.to = abort.Must(value.AsTerm(p.ctx, r.To))
		}
		return p.loopGoals(loop, append(bound, v), append(slices.Clip(indices), index))
	}
	goals = p.definedGoals(value.List{Items: r.Items}, indices)
	one := value.Loop{Binders: []value.Binder{{Range: func(context.Context, []value.Value) (value.Range, error) { return r, nil }}}}
	abort.If(New(p.ctx).Each(one, func(item []value.Value) error {
		if goals = append(goals, p.loopGoals(loop, append(bound, item[0]), indices)...); len(goals) > maxGoals {
			return limit.Undecided("it falls into more than %d statements", maxGoals)
		}
		return nil
	}))
	return goals
}

// starts returns the first values of the indices, if those are numbers.
func (g goal) starts() (starts []int, ok bool) {
	for _, index := range g.indices {
		from, ok := term.AsInt(index.from)
		if !ok {
			return nil, false
		}
		starts = append(starts, from)
	}
	return starts, true
}

// claim states the goal for package summation. An end that is not linear becomes a branch of the term.
// It aborts on failure.
func (g goal) claim(ctx context.Context) summation.Claim {
	c := summation.Claim{Term: g.term}
	for _, index := range slices.Backward(g.indices) {
		c.Indices = slices.Insert(c.Indices, 0, index.variable)
		margins := []term.Term{abort.Must(term.Sub(ctx, term.Var(index.variable), index.from))}
		if index.to != nil {
			margins = append(margins, abort.Must(term.Sub(ctx, index.to, term.Var(index.variable))))
		}
		for _, margin := range margins {
			if p, ok := term.AsPoly(margin); ok && p.TotalDegree() == 1 {
				c.Conditions = slices.Insert(c.Conditions, 0, p)
			} else {
				c.Term = term.If(margin, term.NonNegative, c.Term, term.Int(0))
			}
		}
	}
	if slices.ContainsFunc(term.Indices(c.Term), func(v string) bool { return !slices.Contains(c.Indices, v) }) {
		abort.If(value.Unsupported("a quantifier in a condition"))
	}
	return c
}
