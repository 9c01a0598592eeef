// Package prove decides statements whose sides are values.
//
// Each method is one file. The methods stand in one ordered list, and the first
// that applies gives the answer, an undecided one too.
package prove

import (
	"cmp"
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/trace"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/positive"
)

// A Method decides the statements that it applies to.
type Method func(p Prover, s value.Value) (o value.Outcome, applies bool, err error)

// methods is the one list. The search through cases, which may only check, is last.
func methods() []Method {
	return []Method{
		byOwnMethod,
		byOpenIndex,
		byAsymptotics,
		byLogic,
		byMembers,
		byItems,
		byDigits,
		byOrderTerm,
		byCongruence,
		byDominance,
		byNormalForm,
		byNumbers,
		byIdentity,
		byLargePrimes,
		byAutomaton,
		byRecurrence,
		bySearch,
		byCases,
	}
}

// A Prover decides statements under the enclosing "up to".
type Prover struct {
	ctx   context.Context
	bound int // or value.NoBound

	searching bool           // it decides one case of an infinite loop, so it seeks no proof of an inner one
	premise   bool           // it decides a premise that names a variable, where an equation may be meant as a condition
	pins      map[string]int // the only values of these names that it looks at
	obstacle  error          // why the first method that might have decided the statement in hand did not

	nonnegative []*positive.Proof // of the earlier parts of a conjunction
}

// New returns a prover with no bound.
func New(ctx context.Context) Prover { return Prover{ctx: ctx, bound: value.NoBound} }

// Within returns the prover for an "up to".
func (p Prover) Within(bound int) Prover {
	p.bound = bound
	return p
}

// Decide gives the outcome of a statement, or of a list of them.
func (p Prover) Decide(s value.Value) (value.Outcome, error) {
	s, p.obstacle = value.Plain(s), nil
	for _, method := range methods() {
		o, applies, err := method(p, s)
		if reason, ok := err.(passing); ok { //nolint:errorlint // only the method's own answer counts
			p.obstacle = cmp.Or(p.obstacle, reason.error)
		} else if applies || err != nil {
			trace.Answered(p.ctx, method)
			return o, err
		}
	}
	if c, ok := s.(value.Comparison); ok {
		return value.Outcome{}, fmt.Errorf("%s cannot be compared with %s", c.Left.Kind(), c.Right.Kind())
	}
	return value.Outcome{}, value.Needs("a statement", s)
}

// Clause works out a part of a statement and decides it.
func (p Prover) Clause(c value.Clause) (o value.Outcome, err error) {
	s, err := c.Value(p.ctx)
	if err == nil {
		o, err = p.Decide(s)
	}
	if c.Expr != nil {
		o = o.About(c.Expr)
	}
	return o, syntax.At(c.Expr, err)
}

// Condition decides a statement that steers a computation. It must be certain,
// and is not under the bound of any statement around it.
func Condition(ctx context.Context, c value.Clause) (bool, error) {
	o, err := New(ctx).Clause(c)
	if err == nil && o.Bounded {
		err = syntax.At(c.Expr, limit.Undecided("this condition is only checked up to a bound"))
	}
	return o.Holds, err
}

func (p Prover) show(v value.Value) string { return value.Show(p.ctx, v) }

// answer is the result of a method that applies.
func answer(o value.Outcome, err error) (value.Outcome, bool, error) { return o, true, err }

// pass is the result of a method that does not.
func pass() (value.Outcome, bool, error) { return value.Outcome{}, false, nil }

// obstacle is the result of a method that does not apply, for a reason that the search will quote.
func obstacle(reason error) (value.Outcome, bool, error) {
	return value.Outcome{}, false, passing{reason}
}

type passing struct{ error }

// either returns the side of a comparison that is of one kind, and the other side.
func either[T value.Value](c value.Comparison) (side T, other value.Value, ok bool) {
	if side, ok = value.Plain(c.Left).(T); ok {
		return side, value.Plain(c.Right), true
	}
	side, ok = value.Plain(c.Right).(T)
	return side, value.Plain(c.Left), ok
}
