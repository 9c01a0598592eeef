package prove

import (
	"errors"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
)

// byNumbers decides whether two numbers are equal, and how real ones are ordered.
func byNumbers(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, ok := s.(value.Comparison)
	switch {
	case !ok:
	case c.Op != "=", value.Is[value.Infinity](value.Plain(c.Left)), value.Is[value.Infinity](value.Plain(c.Right)):
		return answer(p.order(c))
	case value.IsNumber(value.Plain(c.Left)) && value.IsNumber(value.Plain(c.Right)):
		a, b := value.Plain(c.Left), value.Plain(c.Right)
		same, err := value.Same(p.ctx, a, b)
		if errors.Is(err, asymptotic.ErrContinued) && p.agree(a, b) {
			return answer(value.Checked(value.Because("both sides are "+p.show(a)+agreedDigits)), nil)
		}
		return answer(p.sameness(same, a, b), err)
	}
	return pass()
}

func (p Prover) sameness(same bool, a, b value.Value) value.Outcome {
	return value.Decided(same, func() string {
		if same {
			return "both sides are " + p.show(a)
		}
		return "the left side is " + p.show(a) + ", not " + p.show(b)
	})
}

func (p Prover) order(c value.Comparison) (value.Outcome, error) {
	sign, err := value.Cmp(p.ctx, c.Left, c.Right)
	actual := []string{"<", "=", ">"}[sign+1]
	holds := c.Op == actual || len(c.Op) == 2 && (c.Op[:1] == actual || sign == 0)
	return value.Decided(holds, func() string {
		if sign == 0 {
			return "both sides are " + p.show(c.Left)
		}
		return p.apart(c.Left, c.Right, actual)
	}), err
}

// apart prints two different numbers as decimals, long enough to show it.
func (p Prover) apart(a, b value.Value, relation string) string {
	for digits := value.ShownDigits; ; digits *= 4 {
		if x, y := p.leadingDigits(a, digits), p.leadingDigits(b, digits); x != y || digits > value.BriefLength {
			return value.Brief(x) + " " + relation + " " + value.Brief(y)
		}
	}
}

// leadingDigits prints a number as a decimal. An integer is whole, unless it is too long to read.
func (p Prover) leadingDigits(v value.Value, digits int) string {
	text := value.Decimal(p.ctx, v, digits)
	if r, ok := value.Plain(v).(value.Ratio); ok && len(text) > value.BriefLength && digits <= value.BriefLength {
		return value.Decimal(p.ctx, value.Numeric{Number: number.Rat(r.Rat)}, digits)
	}
	return text
}
