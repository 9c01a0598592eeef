// Package numeral writes integers of up to a few thousand digits in decimal.
package numeral

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// MaxWords returns the length, in 64-bit words, of the longest number that [Append] takes.
func MaxWords() int {
	if hasTable {
		return tableWords
	}
	return shortWords
}

// Append appends the digits of the absolute value of x.
func Append(buf []byte, x *big.Int) []byte {
	switch {
	case x.Sign() == 0:
		return append(buf, '0')
	case hasTable && x.BitLen() > 64*tableFrom:
		return appendByTable(buf, x)
	}
	return appendShort(buf, x)
}

// AppendEight appends v < 10^8 with leading zeros. It halves all the
// groups of digits in the word at once, dividing by reciprocals that are exact in this range.
func AppendEight(buf []byte, v uint64) []byte {
	fours := v/1e4 | v%1e4<<32
	high := fours * 10486 >> 20 & 0x7f_0000_007f
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f_000f_000f_000f
	return binary.LittleEndian.AppendUint64(buf, high|(twos-10*high)<<8|0x3030_3030_3030_3030)
}

// Words returns the absolute value of x in 64-bit words, lowest first, reusing buf.
func Words(buf []uint64, x *big.Int) []uint64 {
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
