package holonomic

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// writeIntegers runs the recurrence in a decimal base, so that printing a term
// costs no more than computing it. It stops before the first term that is not
// an integer, and returns the number written.
func writeIntegers(ctx context.Context, out *output, src source) int {
	window := make([]bigint.Decimal, src.recurrence.Order()+1)
	emit := func(i int, term bigint.Decimal) {
		abort.Poll(ctx)
		window[i%len(window)] = term
		out.add(i, term.Digits(), term.Append)
	}
	for i, c := range src.first {
		if !c.IsInt() {
			return i
		}
		emit(i, bigint.NewDecimal(c.Num()))
	}
	summands := src.recurrence.summands()
	var sum bigint.DecimalSum
	var lead big.Int
	for i := len(src.first); i < src.n; i++ {
		for _, s := range summands[1:] {
			sum.AddMul(window[(i-s.lag)%len(window)], s.value())
		}
		term, exact := sum.Quo(lead.Neg(summands[0].value()))
		if !exact {
			return i
		}
		abort.If(limit.CheckBits(ctx, 3.6*float64(term.Digits())*float64(len(window)), "the state of the recurrence"))
		emit(i, term)
		advance(summands)
	}
	return src.n
}
