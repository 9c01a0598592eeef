package integer

import "math/bits"

// DigitCount bounds the number of signed digits of an integer of the given length.
func DigitCount(length int) int {
	if length < 64 {
		return 1
	}
	return (length+1)/64 + 1
}

// AppendDigits appends the digits of a in base 2^64, least significant first.
// They are signed, so that they multiply like small integers.
func (a Int) AppendDigits(digits []int64) []int64 {
	if a.large == nil {
		return append(digits, a.small)
	}
	// Reading a word of the two's complement as signed takes 2^64 from it if its
	// top bit is set, and the next word makes up for that.
	sign := uint64(int64(a.Sign()) >> 63)
	negating, owed := sign&1, uint64(0)
	for i := range DigitCount(a.BitLen()) {
		var w, overflow uint64
		w, negating = bits.Add64(a.Word(i)^sign, 0, negating)
		w, overflow = bits.Add64(w, 0, owed)
		digits, owed = append(digits, int64(w)), overflow|w>>63
	}
	return digits
}

// Carry appends the two's complement words of the sum of wide[k] * 2^(64k), where
// sums holds the words of each [Wide] in turn, and none is near overflow.
func Carry(words, sums []uint64) []uint64 {
	var lo, hi uint64
	for ; len(sums) >= 3; sums = sums[3:] {
		sign := uint64(int64(hi) >> 63)
		word, carry := bits.Add64(sums[0], lo, 0)
		lo, carry = bits.Add64(sums[1], hi, carry)
		hi, _ = bits.Add64(sums[2], sign, carry)
		words = append(words, word)
	}
	return append(words, lo, hi)
}
