package integer

import (
	"math/big"
	"math/bits"
	"strconv"

	"github.com/gfverify/gfverify/internal/bigint"
)

// shortWords is the longest number that is converted to decimal on the stack,
// by repeated division.
const shortWords = 8

// appendLarge appends the digits of the absolute value of v.
func appendLarge(buf []byte, v *big.Int) []byte {
	words := v.Bits()
	if bits.UintSize != 64 || len(words) > shortWords {
		return bigint.Append(buf, new(big.Int).SetBits(words))
	}
	const base, digits = 1e18, 18
	var rest [shortWords]uint64
	var groups [shortWords + 1]uint64
	for i, w := range words {
		rest[i] = uint64(w)
	}
	count := 0
	for n := len(words); n > 1; count++ {
		var r uint64
		for i := n - 1; i >= 0; i-- {
			rest[i], r = bits.Div64(r, rest[i], base)
		}
		groups[count] = r
		if rest[n-1] == 0 {
			n--
		}
	}
	buf = strconv.AppendUint(buf, rest[0], 10)
	for count--; count >= 0; count-- {
		// Adding the base pads with zeros; its leading 1 overwrites a digit that is put back.
		last := len(buf) - 1
		kept := buf[last]
		buf = strconv.AppendUint(buf[:last], base+groups[count], 10)
		buf[len(buf)-digits-1] = kept
	}
	return buf
}
