package number

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// stopsAt returns the least n such that -n is among the parameters, or nil.
func stopsAt(parameters []*big.Rat) (least *big.Int) {
	for _, a := range parameters {
		if n := new(big.Int).Neg(a.Num()); a.IsInt() && n.Sign() >= 0 && (least == nil || n.Cmp(least) < 0) {
			least = n
		}
	}
	return least
}

// Hypergeometric returns the sum of the hypergeometric series at z. One that has
// an upper parameter -n ends with z^n. It is an error if the series diverges.
func Hypergeometric(ctx context.Context, upper, lower []*big.Rat, z *Number) (_ *Number, err error) {
	defer abort.Catch(&err)
	last, pole := stopsAt(upper), stopsAt(lower)
	switch {
	case pole != nil && (last == nil || pole.Cmp(last) < 0):
		return nil, fmt.Errorf("the lower parameter %v makes a term of the hypergeometric series divide by zero", pole.Neg(pole))
	case last != nil:
		count, _ := last.Float64()
		abort.If(limit.Terms.Check(ctx, count, "this hypergeometric sum"))
		return terminating(ctx, upper, lower, z, last.Int64()), nil
	case z.IsZero():
		return Int(1), nil
	case len(upper) <= len(lower):
		return convergent(upper, lower, z), nil
	case z.equal(ctx, Int(0)):
		return Int(1), nil
	case len(upper) > len(lower)+1:
		return nil, errDiverges
	}
	switch abort.Must(z.CmpAbs(ctx, Int(1))) {
	case 1:
		return nil, errDiverges
	case 0:
		return onCircle(ctx, upper, lower, z.settle(ctx))
	}
	return convergent(upper, lower, z), nil
}

var errDiverges = errors.New("the hypergeometric series diverges there")

// terminating sums the terms up to z^last by Horner's rule.
func terminating(ctx context.Context, upper, lower []*big.Rat, z *Number, last int64) *Number {
	sum := Int(1)
	for n := last - 1; n >= 0; n-- {
		abort.Poll(ctx)
		ratio, index := big.NewRat(1, n+1), big.NewRat(n, 1)
		for _, a := range upper {
			ratio.Mul(ratio, new(big.Rat).Add(a, index))
		}
		for _, b := range lower {
			ratio.Quo(ratio, new(big.Rat).Add(b, index))
		}
		sum = sum.mul(ctx, z).mul(ctx, Rat(ratio)).add(ctx, Int(1))
	}
	return sum
}

func convergent(upper, lower []*big.Rat, z *Number) *Number {
	upper, lower = slices.SortedFunc(slices.Values(upper), (*big.Rat).Cmp), slices.SortedFunc(slices.Values(lower), (*big.Rat).Cmp)
	args := []*Number{z}
	for _, r := range slices.Concat(upper, lower) {
		args = append(args, Rat(r))
	}
	return Enclosed(func(ctx context.Context, prec int) (_ ball.Ball, err error) {
		defer abort.Catch(&err)
		var balls []ball.Ball
		for _, a := range args {
			balls = append(balls, a.enclose(ctx, prec+32))
		}
		return ball.Hypergeometric(ctx, balls[1:1+len(upper)], balls[1+len(upper):], balls[0])
	}, z.real).madeBy(fmt.Sprintf("%dF%d", len(upper), len(lower)), args...)
}

// onCircle sums a series of radius 1 at a point of modulus 1, where its terms are
// of the size n^(-excess-1). By Abel's theorem the sum is the limit from inside.
func onCircle(ctx context.Context, upper, lower []*big.Rat, z *Number) (*Number, error) {
	minus := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
	excess := new(big.Rat)
	for _, b := range lower {
		excess.Add(excess, b)
	}
	for _, a := range upper {
		excess.Sub(excess, a)
	}
	atOne := z.equal(ctx, Int(1))
	switch {
	case atOne && excess.Sign() <= 0, excess.Cmp(big.NewRat(-1, 1)) <= 0:
		return nil, errDiverges
	case len(upper) == 1:
		return Int(1).add(ctx, z.Neg()).Pow(ctx, excess)
	case len(upper) > 2 || !z.real:
		return nil, limit.Undecided("no method sums this hypergeometric series on its circle of convergence")
	}
	a, b, c := upper[0], upper[1], lower[0]
	if !atOne { // Pfaff's transformation
		half := abort.Must(Hypergeometric(ctx, []*big.Rat{a, minus(c, b)}, lower, fraction(1, 2)))
		return half.Quo(ctx, abort.Must(Int(2).Pow(ctx, a)))
	}
	if stopsAt([]*big.Rat{minus(c, a), minus(c, b)}) != nil {
		return Int(0), nil
	}
	gamma := func(s *big.Rat) *Number { return abort.Must(Gamma(ctx, s)) }
	return gamma(c).mul(ctx, gamma(excess)).Quo(ctx, gamma(minus(c, a)).mul(ctx, gamma(minus(c, b)))) // Gauss's sum
}

// Bessel returns the Bessel function J of the given order at z, or I if it is modified.
func Bessel(ctx context.Context, order *big.Rat, z *Number, modified bool) (_ *Number, err error) {
	defer abort.Catch(&err)
	half := z.mul(ctx, fraction(1, 2))
	square := half.pow(ctx, 2)
	if !modified {
		square = square.Neg()
	}
	if order.IsInt() && order.Sign() < 0 {
		if order = new(big.Rat).Neg(order); !modified {
			half = half.Neg()
		}
	}
	if !order.IsInt() && (!z.real || z.sign(ctx) < 0) {
		return nil, limit.Undecided("a Bessel function of fractional order is taken only at a positive number")
	}
	next := new(big.Rat).Add(order, big.NewRat(1, 1))
	scale := abort.Must(abort.Must(half.Pow(ctx, order)).Quo(ctx, abort.Must(Gamma(ctx, next))))
	return scale.Mul(ctx, abort.Must(Hypergeometric(ctx, nil, []*big.Rat{next}, square)))
}
