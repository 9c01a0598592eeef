package prove

import (
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/value"
)

// byDigits decides v = 1.414... and v ~ 1.414.
func byDigits(p Prover, s value.Value) (value.Outcome, bool, error) {
	if c, ok := s.(value.Comparison); ok && c.Op == "~" {
		return answer(p.rounds(c.Left, c.Right))
	}
	c, equation := value.AsEquation(s)
	d, v, ok := either[value.Digits](c)
	if !equation || !ok {
		return pass()
	}
	holds, err := p.inInterval(v, d.Negative, d.Magnitude, new(big.Rat).Add(d.Magnitude, d.LastPlace()))
	return answer(p.trueDigits(holds, v, d), err)
}

// inInterval decides low <= |v| < high, with v of the sign given.
func (p Prover) inInterval(v value.Value, negative bool, low, high *big.Rat) (bool, error) {
	var err error
	if negative {
		if v, err = value.Neg(v); err != nil {
			return false, err
		}
	}
	if sign, err := value.Cmp(p.ctx, v, value.FromRat(low)); sign < 0 || err != nil {
		return false, err
	}
	sign, err := value.Cmp(p.ctx, v, value.FromRat(high))
	return sign < 0, err
}

func (p Prover) trueDigits(holds bool, v value.Value, d value.Digits) value.Outcome {
	return value.Decided(holds, func() string {
		return "the value is " + value.Decimal(p.ctx, v, max(len(d.Magnitude.FloatString(d.Decimals))+4, value.ShownDigits))
	})
}

// rounds decides v ~ decimal. A half rounds away from zero.
func (p Prover) rounds(v, decimal value.Value) (value.Outcome, error) {
	literal, _ := value.Plain(decimal).(value.Ratio)
	decimals, written := literal.Decimals()
	if !written {
		return value.Outcome{}, errors.New("after ~ comes a plain decimal, whose last digit sets the precision, or a list of them in square brackets")
	}
	d := value.Digits{Magnitude: new(big.Rat).Abs(literal.Rat), Decimals: decimals, Negative: literal.Rat.Sign() < 0}
	half := new(big.Rat).Mul(d.LastPlace(), big.NewRat(1, 2))
	low, high := new(big.Rat).Sub(d.Magnitude, half), new(big.Rat).Add(d.Magnitude, half)
	holds, err := p.inInterval(v, d.Negative, low, high)
	if holds && d.Magnitude.Sign() == 0 {
		holds, err = p.inInterval(v, !d.Negative, low, high)
	}
	return p.trueDigits(holds, v, d), err
}
