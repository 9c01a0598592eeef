package zpoly

import (
	"math/bits"

	"github.com/gfverify/gfverify/internal/arith/integer"
)

// addRowPortable adds c times the digit of each entry to the two's complement
// number of the given width, 1 to 3, that starts at sums[offset+place].
func addRowPortable(sums []uint64, width int, offset, c int64, row []entry) {
	switch width {
	case 1:
		for _, e := range row {
			sums[offset+e.place] += uint64(c * e.digit)
		}
	case 2:
		for _, e := range row {
			sum := (*[2]uint64)(sums[offset+e.place:])
			hi, lo := integer.MulWide(c, e.digit)
			var carry uint64
			sum[0], carry = bits.Add64(sum[0], lo, 0)
			sum[1], _ = bits.Add64(sum[1], hi, carry)
		}
	default:
		for _, e := range row {
			(*integer.Wide)(sums[offset+e.place:]).AddMul(c, e.digit)
		}
	}
}
