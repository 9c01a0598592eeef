package checker

import (
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// inInterval decides low <= |v| < high, with v of the sign given.
func (e *evaluator) inInterval(v value, negative bool, low, high *big.Rat) (bool, error) {
	var err error
	if negative {
		if v, err = negate(v); err != nil {
			return false, err
		}
	}
	if sign, err := e.sign(v, ratio{low}); sign < 0 || err != nil {
		return false, err
	}
	sign, err := e.sign(v, ratio{high})
	return sign < 0, err
}

func (d digits) lastPlace() *big.Rat {
	return new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(d.decimals)), nil))
}

func (e *evaluator) trueDigits(holds bool, v value, d digits) outcome {
	return decided(holds, func() string {
		return "the value is " + e.decimal(v, max(len(d.magnitude.FloatString(d.decimals))+4, shownDigits))
	})
}

func (e *evaluator) beginsWith(v value, d digits) (outcome, error) {
	holds, err := e.inInterval(v, d.negative, d.magnitude, new(big.Rat).Add(d.magnitude, d.lastPlace()))
	return e.trueDigits(holds, v, d), err
}

// rounds decides v ~ decimal. A half rounds away from zero.
func (e *evaluator) rounds(v value, decimal syntax.Expr) (outcome, error) {
	if decimals, ok := decimal.(*syntax.List); ok {
		values, err := asList(e.ctx, v)
		if err != nil {
			return outcome{}, err
		}
		if len(values) != len(decimals.Items) {
			return refuted(func() string { return "the left side has " + counted(len(values), "item") + ": " + e.show(v) }), nil
		}
		return e.every(len(values), func(i int) (outcome, error) { return e.rounds(values[i], decimals.Items[i]) })
	}
	var d digits
	if sum, ok := decimal.(*syntax.Sum); ok && len(sum.Operands) == 1 {
		decimal, d.negative = sum.Operands[0].Expr, sum.Operands[0].Inverse
	}
	literal, ok := decimal.(*syntax.Number)
	if !ok || literal.Leading {
		return outcome{}, at(decimal, errors.New("after ~ comes a plain decimal, whose last digit sets the precision"))
	}
	d.magnitude, d.decimals = literal.Value, literal.Decimals
	half := new(big.Rat).Mul(d.lastPlace(), big.NewRat(1, 2))
	low, high := new(big.Rat).Sub(d.magnitude, half), new(big.Rat).Add(d.magnitude, half)
	holds, err := e.inInterval(v, d.negative, low, high)
	if holds && d.magnitude.Sign() == 0 {
		holds, err = e.inInterval(v, !d.negative, low, high)
	}
	return e.trueDigits(holds, v, d), err
}
