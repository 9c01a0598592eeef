package prove

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// byOwnMethod takes the statements that built-in functions make.
func byOwnMethod(p Prover, s value.Value) (value.Outcome, bool, error) {
	switch s := s.(type) {
	case value.Outcome:
		return answer(s, nil)
	case value.Predicate:
		return answer(s.Decide(p.ctx, p.bound))
	}
	return pass()
}

// byLogic takes statements that are made of others.
func byLogic(p Prover, s value.Value) (value.Outcome, bool, error) {
	switch s := s.(type) {
	case value.Connective:
		return answer(p.eitherReading(s))
	case value.Bounded:
		return answer(p.upTo(s))
	case value.Comparison:
		if s.Op == "!=" {
			s.Op = "="
			return answer(negated(p.Decide(s)))
		}
	case value.List, value.Set:
		if items, _ := value.AsItems(p.ctx, s); len(items) > 0 {
			return answer(p.every(len(items), func(i int) (value.Outcome, error) { return p.Decide(items[i]) }))
		}
	}
	return pass()
}

// upTo decides S up to a degree. Numbers have none, so if they fail, the bound may be meant for an index.
func (p Prover) upTo(s value.Bounded) (value.Outcome, error) {
	o, err := p.Within(s.Bound).Clause(s.Statement)
	if err != nil || o.Holds || !p.searching {
		return o, err
	}
	v, err := s.Statement.Value(p.ctx)
	if c, ok := v.(value.Comparison); ok && value.IsNumber(value.Plain(c.Left)) && value.IsNumber(value.Plain(c.Right)) {
		err = fmt.Errorf(`this fails, but "up to" here bounds a degree and not the index; to bound that, write "for all n >= 0 up to %d:"`, s.Bound)
	}
	return o, err
}

func negated(o value.Outcome, err error) (value.Outcome, error) {
	if err != nil {
		return o, err
	}
	return o.Not()
}

// eitherReading refuses a connective whose rival has the opposite outcome. One that has no outcome is not what was meant.
func (p Prover) eitherReading(s value.Connective) (value.Outcome, error) {
	o, err := p.connective(s)
	if err != nil || s.Rival == nil || o.Holds && s.Rival.Weaker {
		return o, err
	}
	if other, err := p.Clause(s.Rival.Clause); err == nil && other.Holds != o.Holds {
		return o, s.Rival.Doubt
	} else if p.ctx.Err() != nil {
		return o, err
	}
	return o, nil
}

// needOneReading aborts if s has a rival, so that its cases are decided one at a time.
func needOneReading(s value.Connective) {
	if s.Rival != nil {
		abort.If(value.Unsupported("a statement that has two readings"))
	}
}

func (p Prover) connective(s value.Connective) (value.Outcome, error) {
	operand := func(i int) (value.Outcome, error) { return p.Clause(s.Operands[i]) }
	switch s.Op {
	case "and":
		return p.every(len(s.Operands), func(i int) (value.Outcome, error) {
			o, err := p.Clause(s.Operands[i])
			p = p.knowing(o)
			return o, err
		})
	case "or":
		return p.some(len(s.Operands), operand)
	case "not":
		o, err := negated(operand(0))
		return value.Decided(o.Holds, o.Reason), err // the reasons now belong to the negation
	case "implies":
		return p.some(2, func(i int) (value.Outcome, error) {
			if i == 0 {
				return negated(p.asPremise(s.Operands[0]))
			}
			return operand(1)
		})
	}
	return p.equivalence(s.Operands)
}

// asPremise decides the left side of "implies", or a side of "iff".
func (p Prover) asPremise(c value.Clause) (value.Outcome, error) {
	syntax.Walk(c.Expr, func(part syntax.Expr) bool {
		name, ok := part.(*syntax.Name)
		p.premise = p.premise || ok && name.Decl.Kind == syntax.Variable
		return !p.premise
	})
	return p.Clause(c)
}

// equivalence decides whether the statements are all true or all false.
func (p Prover) equivalence(operands []value.Clause) (value.Outcome, error) {
	sides := make([]value.Outcome, len(operands))
	for i, operand := range operands {
		var err error
		if sides[i], err = p.asPremise(operand); err != nil {
			return value.Outcome{}, err
		}
	}
	explain := func() string {
		parts := make([]string, len(sides))
		for i, o := range sides {
			parts[i] = fmt.Sprintf("%s is %t (%s)", value.Brief(syntax.OneLine(operands[i].Expr)), o.Holds, o.Reason())
		}
		return strings.Join(parts, ", and ")
	}
	fails := slices.ContainsFunc(sides, func(o value.Outcome) bool { return !o.Holds })
	holds := slices.ContainsFunc(sides, func(o value.Outcome) bool { return o.Holds && !o.Bounded })
	bounded := slices.ContainsFunc(sides, func(o value.Outcome) bool { return o.Bounded })
	switch {
	case fails && holds:
		return value.Refuted(explain), nil
	case fails && bounded:
		return value.Outcome{}, limit.Undecided("one side is false, and another is checked but not proved: %s", explain())
	case bounded:
		return value.Checked(explain), nil
	}
	return value.Proved(explain), nil
}

// every is a conjunction: one false part refutes it, even beside an undecided one.
func (p Prover) every(n int, part func(int) (value.Outcome, error)) (value.Outcome, error) {
	all := value.Outcome{Holds: true}
	var open error
	for i := range n {
		o, err := part(i)
		switch {
		case limit.IsUndecided(err) && p.ctx.Err() == nil:
			open = cmp.Or(open, err)
		case err != nil || !o.Holds:
			return o, err
		default:
			all.Bounded, all.Findings = all.Bounded || o.Bounded, append(all.Findings, o.Findings...)
		}
	}
	return all, open
}

// some is a disjunction: one proved part proves it.
func (p Prover) some(n int, part func(int) (value.Outcome, error)) (value.Outcome, error) {
	var none, best value.Outcome
	var open error
	for i := range n {
		o, err := part(i)
		switch {
		case limit.IsUndecided(err) && p.ctx.Err() == nil:
			open = cmp.Or(open, err)
		case err != nil || o.Holds && !o.Bounded:
			return o, err
		case o.Holds:
			best = o
		default:
			none.Findings = append(none.Findings, o.Findings...)
		}
	}
	if best.Holds {
		return best, nil
	}
	return none, open
}
