package builtin

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
)

func fermat(c *call, s *newton.Series, listed []int) (value.Value, error) {
	k := optional(c, 2, value.AsCount, 1)
	if c.err != nil {
		return nil, c.err
	}
	return value.Predicate{Decide: func(ctx context.Context, bound int) (value.Outcome, error) {
		last := slices.Max(append([]int{prove.Reach(s, bound)}, listed...))
		first, err := fermatUpTo(ctx, s, k, listed, last)
		if err != nil || !first.Holds || bound != value.NoBound {
			return first, err
		}
		rest, err := prove.AtEveryPrime(ctx, slices.Max(append([]int{1}, listed...))+1, fermatAt(c, s, k))
		if err != nil {
			return first.Retold(func() string { return first.Reason() + "; no proof, since " + err.Error() }), ctx.Err()
		}
		if rest.Holds {
			return rest.Retold(func() string { return first.Reason() + "; and it " + rest.Reason() }), nil
		}
		return rest, nil
	}}, limit.Degree.Check(c.ctx, float64(k), "this power of a prime")
}

// fermatAt returns the statement that p^k divides the coefficient at p.
func fermatAt(c *call, s *newton.Series, k int) func(context.Context, value.Value) (value.Value, error) {
	name, vars := syntax.OneLine(c.Node.Args[0]), append(slices.Clone(s.Vars()), "x")[:1]
	return func(ctx context.Context, p value.Value) (_ value.Value, err error) {
		defer abort.Catch(&err)
		index := abort.Must(value.AsTerm(ctx, p))
		at, ok := value.CensusOf(c.args[0]).AtPrime(ctx, "coeff("+name, vars, []term.Term{index})
		if n, isFixed := term.AsInt(index); isFixed {
			at = abort.Must(value.Coefficient(ctx, c.args[0], vars, []int{n}))
		} else if !ok {
			at = abort.Must(value.CoefficientAt(ctx, name, c.args[0], vars[0], index))
		}
		return value.Comparison{Left: at, Op: "=", Right: value.FromInt(0), Modulus: abort.Must(value.Pow(ctx, p, value.FromInt(k)))}, nil
	}
}

func fermatUpTo(ctx context.Context, s *newton.Series, k int, listed []int, last int) (value.Outcome, error) {
	terms, err := value.FirstTerms(ctx, s, last+1)
	if err != nil {
		return value.Outcome{}, err
	}
	primes, err := primesBetween(ctx, 2, last)
	exceptions := slices.DeleteFunc(slices.Clone(primes), func(p int) bool {
		modulus := new(big.Int).Exp(big.NewInt(int64(p)), big.NewInt(int64(k)), nil)
		return new(big.Int).Mod(terms[p].Num(), modulus).Sign() == 0
	})
	divisor, which := "p", "with no exception"
	if k != 1 {
		divisor = fmt.Sprintf("p^%d", k)
	}
	if len(exceptions) > 0 {
		which = "except for p in " + value.Show(ctx, value.ListOf(value.FromInt)(exceptions))
	}
	explain := value.Because(fmt.Sprintf("at the %d primes p up to %d, %s divides the coefficient %s", len(primes), last, divisor, which))
	if slices.Equal(exceptions, slices.Compact(slices.Sorted(slices.Values(listed)))) {
		return value.Checked(explain), err
	}
	return value.Refuted(explain), err
}
