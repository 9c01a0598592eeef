package checker

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/newton"
)

// An outcome is a decided statement. One that fails does so for certain; one
// that holds may be bounded, that is, only checked so far.
type outcome struct {
	holds, bounded bool
	findings       []finding
}

// A finding is the reason for one part of a statement. Its text is made only
// if wanted, since most are those of single rounds of a loop.
type finding struct {
	statement syntax.Expr
	explain   func() string
	bounded   bool
	proofs    []*newton.Proof
}

func decided(holds bool, explain func() string) outcome {
	return outcome{holds: holds, findings: []finding{{explain: explain}}}
}

func proved(explain func() string) outcome  { return decided(true, explain) }
func refuted(explain func() string) outcome { return decided(false, explain) }

func checked(explain func() string) outcome {
	o := proved(explain)
	o.bounded, o.findings[0].bounded = true, true
	return o
}

func because(reason string) func() string { return func() string { return reason } }

func (o outcome) reason() string {
	reasons := make([]string, len(o.findings))
	for i, f := range o.findings {
		reasons[i] = f.explain()
	}
	return strings.Join(slices.Compact(reasons), "; ")
}

// not negates an outcome. What is only checked may yet be false, so its negation is open.
func (o outcome) not() (outcome, error) {
	if o.bounded {
		return outcome{}, limit.Undecided("the opposite is checked but not proved: %s", o.reason())
	}
	o.holds = !o.holds
	return o, nil
}

// about names the statement that findings belong to, where they have none yet.
func (o outcome) about(x syntax.Expr) outcome {
	o.findings = slices.Clone(o.findings)
	for i := range o.findings {
		if o.findings[i].statement == nil {
			o.findings[i].statement = x
		}
	}
	return o
}

func (e *evaluator) decide(x syntax.Expr, in *scope) (o outcome, err error) {
	switch x := x.(type) {
	case *syntax.Compare:
		o, err = e.compare(x, in)
	case *syntax.Logic:
		o, err = e.logic(x, in)
	case *syntax.ForAll:
		o, err = e.forAll(x, in)
	case *syntax.UpTo:
		inner := *e
		if inner.bound, err = evalAs(e, x.Bound, in, asCount); err == nil {
			o, err = inner.decide(x.Statement, in)
		}
	default:
		var v value
		if v, err = e.eval(x, in); err == nil {
			o, err = e.truth(v)
		}
	}
	return o.about(x), at(x, err)
}

// truth decides a value: an equation, a decided statement, or a list of them.
func (e *evaluator) truth(v value) (outcome, error) {
	if eq, ok := plain(v).(equation); ok {
		if e.draft.holdsUnknown(eq) {
			return outcome{}, errConditionOnUnknown
		}
		return e.equal(eq.left, eq.right)
	}
	if l, ok := v.(list); ok && len(l.items) > 0 {
		return e.every(len(l.items), func(i int) (outcome, error) { return e.truth(l.items[i]) })
	}
	return as[outcome](e.ctx, v)
}

func (e *evaluator) logic(x *syntax.Logic, in *scope) (outcome, error) {
	operand := func(i int) (outcome, error) {
		o, err := e.decide(x.Operands[i], in)
		if err == nil && (x.Operator == "not" || x.Operator == "implies" && i == 0) {
			if o, err = o.not(); err == nil && x.Operator == "not" {
				o = decided(o.holds, o.reason) // the reasons now belong to the negation
			}
		}
		return o, err
	}
	if x.Operator == "or" || x.Operator == "implies" {
		return e.some(len(x.Operands), operand)
	}
	return e.every(len(x.Operands), operand)
}

// every is a conjunction: one false part refutes it, even beside an undecided one.
func (e *evaluator) every(n int, part func(int) (outcome, error)) (outcome, error) {
	all := outcome{holds: true}
	var open error
	for i := range n {
		o, err := part(i)
		switch {
		case limit.IsUndecided(err) && e.ctx.Err() == nil:
			open = cmp.Or(open, err)
		case err != nil || !o.holds:
			return o, err
		default:
			all.bounded, all.findings = all.bounded || o.bounded, append(all.findings, o.findings...)
		}
	}
	return all, open
}

// some is a disjunction: one proved part proves it.
func (e *evaluator) some(n int, part func(int) (outcome, error)) (outcome, error) {
	var none, best outcome
	var open error
	for i := range n {
		o, err := part(i)
		switch {
		case limit.IsUndecided(err) && e.ctx.Err() == nil:
			open = cmp.Or(open, err)
		case err != nil || o.holds && !o.bounded:
			return o, err
		case o.holds:
			best = o
		default:
			none.findings = append(none.findings, o.findings...)
		}
	}
	if best.holds {
		return best, nil
	}
	return none, open
}
