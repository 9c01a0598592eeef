package builtin

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
)

func sequenceFunctions() []Function {
	named := func(s term.Sequence) func(*call) (value.Value, error) {
		return unary(value.AsValue, func(c *call, n value.Value) (value.Value, error) { return value.Defined{Of: s}.At(c.ctx, n) })
	}
	return []Function{
		{Usage: "fibonacci(n)", Meaning: "0, 1, 1, 2, 3, ... from n = 0, and by the same recurrence before.", Timing: After, run: named(sequence.Fibonacci())},
		{Usage: "lucas(n)", Meaning: "2, 1, 3, 4, 7, ... likewise.", Timing: After, run: named(sequence.Lucas())},
		{Usage: "catalan(n)", Meaning: "binomial(2n, n)/(n+1), for n >= 0.", Timing: After, run: unary(value.AsCount, catalan)},
		{Usage: "harmonic(n[, r])", Meaning: "1 + 1/2 + ... + 1/n, or the sum of the r-th powers of those, for n >= 0.", Timing: After,
			run: func(c *call) (value.Value, error) {
				order := optional(c, 1, value.AsCount, 1)
				if n, err := value.AsInt(c.ctx, c.args[0]); err == nil && c.err == nil {
					c.err = value.MeterOf(c.ctx).Spend(4 * float64(n) * float64(order))
				}
				return named(sequence.Harmonic(order))(c)
			}},
	}
}

func catalan(c *call, n int) (value.Value, error) {
	central, err := binomial(c, value.FromInt(2*n), n)
	if err != nil {
		return nil, err
	}
	return value.FromBig(new(big.Int).Quo(central.(value.Ratio).Rat.Num(), big.NewInt(int64(n)+1))), nil
}
