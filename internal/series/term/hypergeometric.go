package term

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// Hypergeometric returns the hypergeometric series at z, as a sum over the index
// k. It ends at the least natural number whose negative is an upper parameter,
// and has no end if there is none.
func Hypergeometric(ctx context.Context, upper, lower []Term, z Term, k string) (_ Term, err error) {
	defer abort.Catch(&err)
	body := abort.Must(Quo(ctx, abort.Must(Pow(ctx, z, Var(k))), NewFactorial(Var(k))))
	for _, b := range lower {
		body = abort.Must(Quo(ctx, body, abort.Must(Rising(ctx, b, Var(k)))))
	}
	last := Int(-1) // stands for no end
	for _, a := range upper {
		body = abort.Must(Mul(ctx, body, abort.Must(Rising(ctx, a, Var(k)))))
		if r, ok := AsRat(a); len(Parameters(a)) > 0 || ok && (!r.IsInt() || r.Sign() > 0) {
			continue
		}
		earlier := If(last, NonNegative, abort.Must(Min(ctx, last, Neg(a))), Neg(a))
		last = If(Neg(a), NonNegative, If(abort.Must(Sub(ctx, a, NewFloor(a))), Zero, earlier, last), last)
	}
	return If(last, NonNegative, NewSum(k, Int(0), last, body), NewSum(k, Int(0), nil, body)), nil
}
