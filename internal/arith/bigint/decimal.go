package bigint

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/arith/numeral"
)

const (
	limbDigits = 18
	limbBase   = 1_000_000_000_000_000_000
)

// A Decimal is an immutable integer in base 10^18, which prints in linear time.
// It suits numbers that are built by small multiples and then printed.
type Decimal struct {
	limbs    []uint64 // of the absolute value, lowest first, the last not zero
	negative bool
}

// NewDecimal converts x.
func NewDecimal(x *big.Int) Decimal {
	d := parseDecimal(AppendAbs(nil, x))
	d.negative = x.Sign() < 0
	return d
}

func parseDecimal(text []byte) (d Decimal) {
	d.limbs = make([]uint64, 0, len(text)/limbDigits+1)
	for end := len(text); end > 0; end -= limbDigits {
		var limb uint64
		for _, digit := range text[max(0, end-limbDigits):end] {
			limb = 10*limb + uint64(digit-'0')
		}
		d.limbs = append(d.limbs, limb)
	}
	d.limbs = modular.Trim(d.limbs)
	return d
}

// Digits bounds the number of digits of d.
func (d Decimal) Digits() int { return limbDigits*len(d.limbs) + 1 }

// Append appends d in decimal to buf.
func (d Decimal) Append(buf []byte) []byte {
	if len(d.limbs) == 0 {
		return append(buf, '0')
	}
	if d.negative {
		buf = append(buf, '-')
	}
	top := len(d.limbs) - 1
	buf = slices.Grow(strconv.AppendUint(buf, d.limbs[top], 10), limbDigits*top)
	for _, limb := range slices.Backward(d.limbs[:top]) {
		head, middle := limb/1e16, limb/1e8
		buf = append(buf, '0'+byte(head/10), '0'+byte(head%10))
		buf = numeral.AppendEight(numeral.AppendEight(buf, middle-head*1e8), limb-middle*1e8)
	}
	return buf
}

// splitLimb divides hi:lo by the base, which must exceed hi.
func splitLimb(hi, lo uint64) (quo, rem uint64) { return bits.Div64(hi, lo, limbBase) }
