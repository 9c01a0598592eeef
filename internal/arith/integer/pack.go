package integer

import (
	"math/big"
	"math/bits"
)

// Pack returns the sum of digits[i] * 2^(width*places[i]). The places descend,
// and each digit is shorter than the width.
func Pack(digits []Int, places []int, width int) *big.Int {
	const size = bits.UintSize
	var parts [2][]big.Word // the positive digits, and the negative ones
	var scratch big.Int
	for i, digit := range digits {
		part := &parts[(1-digit.Sign())/2]
		start := int64(places[i]) * int64(width)
		if *part == nil {
			*part = make([]big.Word, (start+int64(width))/size+2)
		}
		into, shift := (*part)[start/size:], uint(start%size)
		for k, w := range digit.View(&scratch).Bits() {
			into[k] |= w << shift
			into[k+1] |= w >> 1 >> (size - 1 - shift)
		}
	}
	sum := new(big.Int).SetBits(parts[0])
	return sum.Sub(sum, new(big.Int).SetBits(parts[1]))
}

// An Unpacker undoes [Pack] for digits whose absolute values are below 2^(width-2).
type Unpacker struct {
	packed Int
	width  int
	words  []uint64
	arena  Arena
}

// NewUnpacker takes over the packed integer.
func NewUnpacker(packed *big.Int, width int) *Unpacker {
	return &Unpacker{packed: Take(packed), width: width, words: make([]uint64, (width+63)/64)}
}

// At returns the digit in the given place. That is its field read as signed,
// plus one if the digits below sum to less than zero, which the bit below shows.
func (u *Unpacker) At(place int) Int {
	start := int64(place) * int64(u.width)
	first, shift := int(start/64), uint(start%64)
	low := u.packed.Word(first)
	for k := range u.words {
		high := u.packed.Word(first + k + 1)
		u.words[k], low = low>>shift|high<<1<<(63-shift), high
	}
	top, spare := &u.words[len(u.words)-1], uint(64*len(u.words)-u.width)
	*top = uint64(int64(*top<<spare) >> spare)
	var carry uint64
	if start > 0 {
		carry = u.packed.Word(int((start-1)/64)) >> ((start - 1) % 64) & 1
	}
	// The fields are those of the absolute value, and -(d + carry) = ^d + (1 - carry).
	var sign uint64
	if u.packed.Sign() < 0 {
		sign, carry = ^uint64(0), 1-carry
	}
	for k, w := range u.words {
		u.words[k], carry = bits.Add64(w^sign, 0, carry)
	}
	return u.arena.FromWords(u.words)
}
