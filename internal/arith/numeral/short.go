package numeral

import (
	"math/big"
	"math/bits"
	"strconv"
)

// shortWords is the longest number that is converted to decimal on the stack, by repeated division.
const shortWords = 96

// appendShort appends the digits of the absolute value of x, which is not zero.
func appendShort(buf []byte, x *big.Int) []byte {
	const tinyWords = 4 // spares the commonest case from clearing a large array
	if x.BitLen() <= 64*tinyWords {
		var space [2*tinyWords + 2]uint64
		return appendByDivision(buf, Words(space[:], x), space[tinyWords:tinyWords])
	}
	var space [2*shortWords + 4]uint64
	return appendByDivision(buf, Words(space[:], x), space[shortWords:shortWords])
}

// appendByDivision overwrites the words in rest, and works in the capacity of groups.
func appendByDivision(buf []byte, rest, groups []uint64) []byte {
	for len(rest) > 1 {
		// Each division waits for the one before, so a long number gets two chains that overlap.
		var first, second uint64
		twice := len(rest) > 2
		for i := len(rest) - 1; i >= 0; i-- {
			if rest[i], first = divideByGroup(first, rest[i]); twice {
				rest[i], second = divideByGroup(second, rest[i])
			}
		}
		if groups = append(groups, first); twice {
			groups = append(groups, second)
		}
		for len(rest) > 1 && rest[len(rest)-1] == 0 {
			rest = rest[:len(rest)-1]
		}
	}
	buf = strconv.AppendUint(buf, rest[0], 10)
	for i := len(groups) - 1; i >= 0; i-- {
		top, low := groups[i]/1e16, groups[i]%1e16
		buf = append(buf, byte('0'+top/100), byte('0'+top/10%10), byte('0'+top%10))
		buf = AppendEight(AppendEight(buf, low/1e8), low%1e8)
	}
	return buf
}

// divideByGroup divides hi*2^64 + lo by 10^19, which is above hi, through its
// reciprocal (Möller and Granlund).
func divideByGroup(hi, lo uint64) (quo, rem uint64) {
	const group, reciprocal = 1e19, (1<<128-1)/10_000_000_000_000_000_000 - 1<<64
	quo, fraction := bits.Mul64(hi, reciprocal)
	fraction, carry := bits.Add64(fraction, lo, 0)
	quo += hi + carry + 1
	rem = lo - quo*group
	_, over := bits.Sub64(fraction, rem, 0)
	quo, rem = quo-over, rem+group&-over
	if rem >= group {
		return quo + 1, rem - group
	}
	return quo, rem
}
