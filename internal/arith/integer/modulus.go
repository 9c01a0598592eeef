package integer

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/bigint"
)

// A Modulus reduces many integers by one odd number. It serves one thread.
type Modulus struct {
	value, half Int
	quo, rem    big.Int
	scratch     big.Int
}

// NewModulus prepares for the odd positive number m.
func NewModulus(m Int) *Modulus { return &Modulus{value: m, half: m.Quo(New(2))} }

// Value returns the number.
func (m *Modulus) Value() Int { return m.value }

// Reduce returns the integer of least absolute value that is congruent to a.
func (m *Modulus) Reduce(a Int) Int {
	if a.BitLen() < m.half.BitLen() {
		return a
	}
	if small, ok := m.value.Small(); ok {
		r := int64(a.Residue(uint64(small)))
		if r > small/2 {
			r -= small
		}
		return Int{small: r}
	}
	bigint.QuoRem(&m.quo, &m.rem, a.View(&m.scratch), m.value.large)
	if m.rem.CmpAbs(m.half.View(&m.scratch)) > 0 {
		if m.rem.Sign() > 0 {
			m.rem.Sub(&m.rem, m.value.large)
		} else {
			m.rem.Add(&m.rem, m.value.large)
		}
	}
	return Copy(&m.rem)
}
