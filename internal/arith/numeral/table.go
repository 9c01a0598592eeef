package numeral

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"sync"
)

// Numbers of these many words are converted to decimal by a table of the powers
// of 2^52 in base 10^15: a product with a matrix, in which nothing waits for a division.
const (
	tableFrom  = 16
	tableWords = 208
)

const (
	pieceBits   = 52
	tablePieces = tableWords * 64 / pieceBits // a sum of so many products is below 2^110
	tableBase   = 1_000_000_000_000_000
	panelWidth  = 32
)

// A panel holds neighbouring places of the powers from the first that reaches them.
type panel struct {
	first int
	rows  [][panelWidth]uint64
}

var powerTable = sync.OnceValue(func() (panels []panel) {
	power := []uint64{1}
	for i := range tablePieces {
		if len(power) > len(panels)*panelWidth {
			panels = append(panels, panel{i, make([][panelWidth]uint64, tablePieces-i)})
		}
		for j, p := range panels {
			copy(p.rows[i-p.first][:], power[j*panelWidth:])
		}
		var carry uint64
		for j, digit := range power {
			lo, over := bits.Add64(digit<<pieceBits, carry, 0)
			carry, power[j] = bits.Div64(digit>>(64-pieceBits)+over, lo, tableBase)
		}
		for ; carry > 0; carry /= tableBase {
			power = append(power, carry%tableBase)
		}
	}
	return panels
})

// appendByTable appends the digits of the absolute value of x, which is not zero.
func appendByTable(buf []byte, x *big.Int) []byte {
	var space [tableWords + 1]uint64
	var cut [tablePieces]uint64
	Words(space[:], x)
	n := (x.BitLen()-1)/pieceBits + 1
	for i := range n {
		word, shift := i*pieceBits/64, uint(i*pieceBits%64)
		cut[i] = (space[word]>>shift | space[word+1]<<1<<(63-shift)) & (1<<pieceBits - 1)
	}
	digits := make([]uint64, 0, tablePieces+2*panelWidth)
	var carry uint64
	for _, p := range powerTable() {
		if p.first >= n {
			break
		}
		var low, high [panelWidth]uint64
		combineRows(&low, &high, &p.rows[0], &cut[p.first], n-p.first)
		for j, h := range high {
			lo, over := bits.Add64(h<<pieceBits, low[j]+carry, 0)
			carry, lo = bits.Div64(h>>(64-pieceBits)+over, lo, tableBase)
			digits = append(digits, lo)
		}
	}
	digits = append(digits, carry%tableBase, carry/tableBase)
	top := len(digits) - 1
	for digits[top] == 0 {
		top--
	}
	buf = slices.Grow(strconv.AppendUint(buf, digits[top], 10), 15*top)
	for _, digit := range slices.Backward(digits[:top]) {
		// The sixteenth digit is a zero, which lands on the last one written.
		end := len(buf) - 1
		last := buf[end]
		buf = AppendEight(AppendEight(buf[:end], digit/1e8), digit%1e8)
		buf[end] = last
	}
	return buf
}
