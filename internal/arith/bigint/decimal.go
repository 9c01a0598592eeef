package bigint

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/gfverify/gfverify/internal/arith/modular"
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
	d := Decimal{negative: x.Sign() < 0}
	text := Append(nil, new(big.Int).Abs(x))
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
		buf = binary.LittleEndian.AppendUint64(buf, eightDigits(middle-head*1e8))
		buf = binary.LittleEndian.AppendUint64(buf, eightDigits(limb-middle*1e8))
	}
	return buf
}

// eightDigits returns the text of v < 10^8, first digit lowest. It halves all the
// groups of digits in the word at once, dividing by reciprocals that are exact in this range.
func eightDigits(v uint64) uint64 {
	fours := v/1e4 | v%1e4<<32
	high := fours * 10486 >> 20 & 0x7f_0000_007f
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f_000f_000f_000f
	return (high | (twos-10*high)<<8) + 0x3030_3030_3030_3030
}

// splitLimb divides hi:lo by the base, which must exceed hi.
func splitLimb(hi, lo uint64) (quo, rem uint64) { return bits.Div64(hi, lo, limbBase) }

// words returns the absolute value of x in 64-bit words, lowest first, reusing buf.
func words(buf []uint64, x *big.Int) []uint64 {
	buf = buf[:0]
	for i, w := range x.Bits() {
		if bits.UintSize == 64 || i%2 == 0 {
			buf = append(buf, uint64(w))
		} else {
			buf[i/2] |= uint64(w) << 32
		}
	}
	return buf
}
