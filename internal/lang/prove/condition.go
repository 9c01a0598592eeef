package prove

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
)

// Branch returns the term that is then where a condition holds, and otherwise where it does not.
// The condition may depend on open indices.
func Branch(ctx context.Context, condition value.Clause, then, otherwise term.Term) (_ term.Term, err error) {
	defer abort.Catch(&err)
	return branch(ctx, condition, then, otherwise), nil
}

// branch aborts on failure. Like the prover, it looks at a part only where those before leave the answer open.
func branch(ctx context.Context, condition value.Clause, then, otherwise term.Term) term.Term {
	s := value.Plain(abort.Must(condition.Value(ctx)))
	if c, ok := s.(value.Comparison); ok && value.IsSymbolic(c) {
		return comparisonBranch(ctx, c, then, otherwise)
	}
	c, ok := s.(value.Connective)
	if !ok {
		if abort.Must(Condition(ctx, value.Ready(s))) {
			return then
		}
		return otherwise
	}
	needOneReading(c)
	first, rest := c.Operands[0], c.Operands[1:]
	switch c.Op {
	case "not":
		return branch(ctx, first, otherwise, then)
	case "implies":
		return branch(ctx, first, branch(ctx, rest[0], then, otherwise), then)
	case "and":
		for _, operand := range slices.Backward(c.Operands) {
			then = branch(ctx, operand, then, otherwise)
		}
		return then
	case "or":
		for _, operand := range slices.Backward(c.Operands) {
			otherwise = branch(ctx, operand, then, otherwise)
		}
		return otherwise
	}
	if len(rest) > 1 {
		abort.If(value.Unsupported("a chain of equivalences"))
	}
	return branch(ctx, first, branch(ctx, rest[0], then, otherwise), branch(ctx, rest[0], otherwise, then))
}

func comparisonBranch(ctx context.Context, c value.Comparison, then, otherwise term.Term) term.Term {
	switch c.Op {
	case "in":
		for _, item := range slices.Backward(abort.Must(value.AsItems(ctx, c.Right))) {
			otherwise = branch(ctx, value.Ready(value.Equation(c.Left, item)), then, otherwise)
		}
		return abort.Must(value.AsTerm(ctx, abort.Must(value.Needing(ctx, value.FromTerm(otherwise), c))))
	case "=":
		return term.If(difference(ctx, c), term.Zero, then, otherwise)
	case "!=":
		return term.If(difference(ctx, c), term.Zero, otherwise, then)
	case ">=":
		return term.If(difference(ctx, c), term.NonNegative, then, otherwise)
	case "<":
		return term.If(difference(ctx, c), term.NonNegative, otherwise, then)
	case "<=":
		return term.If(term.Neg(difference(ctx, c)), term.NonNegative, then, otherwise)
	case ">":
		return term.If(term.Neg(difference(ctx, c)), term.NonNegative, otherwise, then)
	}
	abort.If(value.Unsupported("a comparison by %s", c.Op))
	return nil
}

// difference returns the left side minus the right, or the remainder of that by the modulus.
func difference(ctx context.Context, c value.Comparison) term.Term {
	left, right := abort.Must(value.AsTerm(ctx, c.Left)), abort.Must(value.AsTerm(ctx, c.Right))
	if c.Modulus == nil {
		return abort.Must(term.Sub(ctx, left, right))
	}
	return abort.Must(term.Mod(ctx, abort.Must(term.Sub(ctx, sequence.Integral(ctx, left), sequence.Integral(ctx, right))), modulus(ctx, c.Modulus)))
}

// Remainder returns the term mod(n, m), for a fixed m or a power of a prime index.
func Remainder(ctx context.Context, n, m value.Value) (_ term.Term, err error) {
	defer abort.Catch(&err)
	return term.Mod(ctx, sequence.Integral(ctx, abort.Must(value.AsTerm(ctx, n))), modulus(ctx, m))
}

func modulus(ctx context.Context, m value.Value) term.Term {
	if s, ok := value.Plain(m).(value.Sequence); ok && value.PrimePower(ctx, s.Term) > 0 {
		return s.Term
	}
	if n, err := value.AsBig(ctx, m); err != nil || n.Sign() <= 0 {
		abort.If(value.Unsupported("the modulus %s", value.Show(ctx, m)))
	}
	return abort.Must(value.AsTerm(ctx, m))
}

// byOpenIndex stops every other method from taking a term with an open index for a number or a series.
func byOpenIndex(_ Prover, s value.Value) (value.Outcome, bool, error) {
	if c, ok := s.(value.Comparison); ok && value.IsSymbolic(c) {
		return answer(value.Outcome{}, value.Unsupported("this condition"))
	}
	return pass()
}
