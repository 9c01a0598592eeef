package rational

import (
	"math"
	"math/big"
)

// Cost estimates the work of one operation that gave r, in such operations on small numbers.
func Cost(r *big.Rat) float64 {
	words := float64(len(r.Num().Bits()))
	if r.IsInt() {
		return 1 + words/16 + words*math.Sqrt(words)/300
	}
	below := float64(len(r.Denom().Bits()))
	return 3 + (words+below)/4 + words*below/400
}
