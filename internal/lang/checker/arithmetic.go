package checker

import (
	"context"
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/poly"
)

// An operator is one operation on each of the four kinds of scalar.
type operator struct {
	rat    func(z, x, y *big.Rat) *big.Rat
	surd   func(surd.Value, context.Context, surd.Value) (surd.Value, error)
	number func(*number.Number, context.Context, *number.Number) (*number.Number, error)
	terms  func(context.Context, []numericTerm, []numericTerm) ([]numericTerm, error)
}

func (op operator) apply(ctx context.Context, a, b value) (value, error) {
	a, b = plain(a), plain(b)
	x, aRatio := a.(ratio)
	y, bRatio := b.(ratio)
	if aRatio && bRatio {
		if bits := rational.Bits(x.rat) + rational.Bits(y.rat); bits > 1<<20 {
			if err := limit.CheckBits(ctx, 16*float64(bits), "this number"); err != nil {
				return nil, err
			}
		}
		return ratio{op.rat(new(big.Rat), x.rat, y.rat)}, nil
	}
	// Numbers stay written in radicals as long as they can, so that they can be coefficients.
	if numbers := isNumber(a) && isNumber(b); !numbers || !eitherNumeric(a, b) {
		result, err := op.onSurds(ctx, a, b)
		if !limit.IsUndecided(err) {
			return result, err
		}
		if !numbers && errors.Is(err, errBeyondSurds) {
			return op.onTerms(ctx, a, b, err)
		} else if !numbers {
			return nil, err
		}
	}
	m, n, err := bothNumbers(ctx, a, b)
	if err != nil {
		return nil, err
	}
	return wrap(fromNumber)(op.number(m, ctx, n))
}

func (op operator) onSurds(ctx context.Context, a, b value) (value, error) {
	u, err := asSurd(ctx, a)
	if err != nil {
		return nil, err
	}
	v, err := asSurd(ctx, b)
	if err != nil {
		return nil, err
	}
	return wrap(fromSurd)(op.surd(u, ctx, v))
}

// onTerms works on polynomials of which one is beyond surds; for others it returns failure.
func (op operator) onTerms(ctx context.Context, a, b value, failure error) (value, error) {
	s, first := numericTerms(a)
	t, second := numericTerms(b)
	if !first || !second {
		return nil, failure
	}
	terms, err := op.terms(ctx, s, t)
	if err != nil {
		return nil, err
	}
	return fromNumericTerms(ctx, terms)
}

func isNumeric(v value) bool {
	_, ok := v.(numeric)
	return ok
}

func eitherNumeric(a, b value) bool { return isNumeric(a) || isNumeric(b) }

func bothNumbers(ctx context.Context, a, b value) (m, n *number.Number, err error) {
	if m, err = orDisguised(asNumber)(ctx, a); err == nil {
		n, err = orDisguised(asNumber)(ctx, b)
	}
	return m, n, err
}

func add(ctx context.Context, a, b value) (value, error) {
	return operator{(*big.Rat).Add, surd.Value.Add, (*number.Number).Add, addTerms}.apply(ctx, a, b)
}

func subtract(ctx context.Context, a, b value) (value, error) {
	b, err := negate(b)
	if err != nil {
		return nil, err
	}
	return add(ctx, a, b)
}

func negate(v value) (value, error) {
	switch v := plain(v).(type) {
	case ratio:
		return ratio{new(big.Rat).Neg(v.rat)}, nil
	case formula:
		return formula{v.surd.Neg()}, nil
	case numeric:
		return numeric{v.number.Neg()}, nil
	case numericPoly:
		return v.negate(), nil
	case digits:
		v.negative = !v.negative
		return v, nil
	case matrix:
		return v.scale(big.NewRat(-1, 1)), nil
	}
	return nil, needs("a number, polynomial or series", v)
}

func multiply(ctx context.Context, a, b value) (value, error) {
	switch a := plain(a).(type) {
	case word:
		return a.times(ctx, b)
	case matrix:
		return a.times(ctx, b)
	}
	return operator{rational.Mul, surd.Value.Mul, (*number.Number).Mul, multiplyTerms}.apply(ctx, a, b)
}

func divide(ctx context.Context, a, b value) (value, error) {
	if r, ok := plain(b).(ratio); ok && r.rat.Sign() == 0 {
		return nil, poly.ErrDivisionByZero
	}
	return operator{(*big.Rat).Quo, surd.Value.Quo, (*number.Number).Quo, divideTerms}.apply(ctx, a, b)
}

// fold combines values in a balanced tree, so that a long sum is not quadratic.
func fold(ctx context.Context, items []value, empty int, op func(context.Context, value, value) (value, error)) (value, error) {
	switch len(items) {
	case 0:
		return fromInt(empty), nil
	case 1:
		return plain(items[0]), ctx.Err()
	}
	left, err := fold(ctx, items[:len(items)/2], empty, op)
	if err != nil {
		return nil, err
	}
	right, err := fold(ctx, items[len(items)/2:], empty, op)
	if err != nil {
		return nil, err
	}
	return op(ctx, left, right)
}

// power returns the principal value of base^exponent.
func power(ctx context.Context, base value, exponent *big.Rat) (value, error) {
	switch b := plain(base).(type) {
	case word:
		return b.power(ctx, exponent)
	case matrix:
		return b.power(ctx, exponent)
	case numericPoly:
		return b.power(ctx, exponent)
	case numeric:
		return wrap(fromNumber)(b.number.Pow(ctx, exponent))
	case ratio:
		if b.rat.Sign() == 0 && exponent.Sign() < 0 {
			return nil, poly.ErrDivisionByZero
		}
		if exponent.IsInt() {
			return wrap(fromRat)(rational.Pow(ctx, b.rat, exponent.Num()))
		}
	}
	result, err := surdPower(ctx, base, exponent)
	if (errors.Is(err, surd.ErrNested) || errors.Is(err, surd.ErrNegative)) && isNumber(plain(base)) {
		n, err := asNumber(ctx, base)
		if err != nil {
			return nil, err
		}
		return power(ctx, numeric{n}, exponent)
	}
	return result, err
}

func surdPower(ctx context.Context, base value, exponent *big.Rat) (value, error) {
	v, err := asSurd(ctx, base)
	if err != nil {
		return nil, err
	}
	n, index, err := splitExponent(ctx, exponent)
	if err != nil {
		return nil, err
	}
	if index > 1 {
		if v, err = v.Root(ctx, index); err != nil {
			return nil, err
		}
	}
	return wrap(fromSurd)(v.Pow(ctx, n))
}

func splitExponent(ctx context.Context, exponent *big.Rat) (n, index int, err error) {
	if n, err = asInt(ctx, fromBig(exponent.Num())); err == nil {
		index, err = asInt(ctx, fromBig(exponent.Denom()))
	}
	if err == nil {
		err = limit.Degree.Check(ctx, float64(index), "the index of this root")
	}
	return n, index, err
}
