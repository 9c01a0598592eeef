package dfinite

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Hypergeometric returns the sum over n of z^n/n! times the rising factorials of
// upper, over those of lower. One that has an upper parameter -n ends with z^n, and
// then z may be anything.
func Hypergeometric(ctx context.Context, upper, lower []*poly.Poly, z surd.Value) (_ surd.Value, err error) {
	defer abort.Catch(&err)
	last, pole := stopsAt(upper), stopsAt(lower)
	if pole < last {
		return nil, fmt.Errorf("the lower parameter %.0f makes a term of the hypergeometric series divide by zero", 0-pole)
	}
	if math.IsInf(last, 1) {
		return hypergeometric(ctx, "hypergeom", upper, lower, z), nil
	}
	abort.If(limit.Terms.Check(ctx, last, "this hypergeometric sum"))
	sum := ratio(1, 1)
	for n := int(last) - 1; n >= 0; n-- {
		abort.Poll(ctx)
		sum = addValues(ctx, ratio(1, 1), mulValues(ctx, mulValues(ctx, sum, z), termRatio(ctx, upper, lower, n)))
	}
	return sum, nil
}

// stopsAt returns the least natural n such that -n is among the parameters, or infinity.
func stopsAt(parameters []*poly.Poly) float64 {
	least := math.Inf(1)
	for _, p := range parameters {
		if a, ok := p.Constant(); ok && a.IsInt() && a.Sign() <= 0 {
			n, _ := a.Float64()
			least = min(least, -n, math.MaxFloat64)
		}
	}
	return least
}

// termRatio returns the coefficient of z^(n+1) over that of z^n.
func termRatio(ctx context.Context, upper, lower []*poly.Poly, n int) surd.Value {
	num, den := poly.Int(1), poly.Int(int64(n+1))
	for _, a := range upper {
		num = num.Mul(a.Add(poly.Int(int64(n))))
	}
	for _, b := range lower {
		den = den.Mul(b.Add(poly.Int(int64(n))))
	}
	return surd.Of(newton.FromFrac(abort.Must(poly.NewFrac(ctx, num, den))))
}

// hypergeometric needs no parameter to be 0 or a negative integer. Errors call the function by the name.
//
// The terms at even and at odd places are hypergeometric series in z^2, since the
// rising factorial of a over 2k steps is 4^k times those of a/2 and (a+1)/2 over k.
func hypergeometric(ctx context.Context, name string, upper, lower []*poly.Poly, z surd.Value) surd.Value {
	if s, ok := z.Series(); ok {
		return surd.Of(hypergeometricFunction(ctx, upper, lower)(small(ctx, name, s)))
	}
	if len(z) > 1 || z[0].Radical.Index != 2 {
		abort.If(surd.ErrIrrationalImage)
	}
	scale := abort.Must(ratio(4, 1).Pow(ctx, len(upper)-len(lower)-1))
	square := mulValues(ctx, mulValues(ctx, z, z), scale)
	var sum surd.Value
	for parity, factor := range []surd.Value{ratio(1, 1), mulValues(ctx, z, termRatio(ctx, upper, lower, 0))} {
		bisect := func(parameters []*poly.Poly) (halved []*poly.Poly) {
			for _, a := range parameters {
				for _, shift := range halves(int64(parity), int64(parity+1)) {
					halved = append(halved, a.Scale(big.NewRat(1, 2)).Add(shift))
				}
			}
			return halved
		}
		part := hypergeometric(ctx, name, bisect(upper), append(bisect(lower), halves(int64(2*parity+1))...), square)
		sum = addValues(ctx, sum, mulValues(ctx, factor, part))
	}
	return sum
}

// hypergeometricFunction solves T (T + b1 - 1) ... f = z (T + a1) ... f, where T = z d/dz.
func hypergeometricFunction(ctx context.Context, upper, lower []*poly.Poly) func(*newton.Series) *newton.Series {
	byText := func(p, q *poly.Poly) int { return strings.Compare(p.String(), q.String()) }
	upper, lower = slices.SortedFunc(slices.Values(upper), byText), slices.SortedFunc(slices.Values(lower), byText)
	algebra, z := ore.Derivatives(dummy), poly.Var(dummy)
	left, right := algebra.New(poly.Int(0), poly.Int(1)), algebra.New(poly.Int(-1)) // both over z
	for _, b := range lower {
		left = abort.Must(left.Mul(ctx, algebra.New(b.Sub(poly.Int(1)), z)))
	}
	for _, a := range upper {
		right = abort.Must(right.Mul(ctx, algebra.New(a, z)))
	}
	spelling := func(derivative int, argument string) string {
		return fmt.Sprintf("hypergeom%s(%s, %s, %s)", strings.Repeat("'", derivative), listed(upper), listed(lower), argument)
	}
	value := func(z *number.Number, ctx context.Context) (*number.Number, error) {
		return number.Hypergeometric(ctx, constants(upper), constants(lower), z)
	}
	return solution(ctx, polynomialEquation(left.Add(right), poly.Int(0)), integers(1), spelling, value)
}

// polynomialEquation says that the operator takes the unknown to right.
func polynomialEquation(operator ore.Operator, right *poly.Poly) Equation {
	e := Equation{Var: operator.Var, Right: newton.FromPoly(right)}
	for _, c := range operator.Coeffs {
		e.Coeffs = append(e.Coeffs, newton.FromPoly(c))
	}
	return e
}

func listed(parameters []*poly.Poly) string {
	var texts []string
	for _, p := range parameters {
		texts = append(texts, p.String())
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// constants needs parameters without variables, as those of a series that is summed are.
func constants(parameters []*poly.Poly) (values []*big.Rat) {
	for _, p := range parameters {
		value, _ := p.Constant()
		values = append(values, value)
	}
	return values
}

// Bessel returns the Bessel function J of an integer order at u, or I if it is modified.
func Bessel(ctx context.Context, order int, u surd.Value, modified bool) (_ surd.Value, err error) {
	defer abort.Catch(&err)
	abort.If(limit.Degree.Check(ctx, math.Abs(float64(order)), "the order of this Bessel function"))
	half := mulValues(ctx, u, ratio(1, 2))
	z := mulValues(ctx, half, half)
	if !modified {
		if z = z.Neg(); order < 0 {
			half = half.Neg()
		}
	}
	order = max(order, -order)
	first := abort.Must(abort.Must(half.Pow(ctx, order)).Quo(ctx, surd.Of(fallingAt(order, order))))
	return first.Mul(ctx, hypergeometric(ctx, "a Bessel function", nil, halves(int64(2*order+2)), z))
}
