package holonomic

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// leastPrimeForDigits is the prime from which the digits that a run loses are well below those of the exact terms.
const leastPrimeForDigits = 11

// runWithDigits writes the terms that are left below n, up to one that has no value modulo p. It runs the
// recurrence from its start modulo a power of p, which has a factor to spare for each that it will divide by.
func (o *residueWriter) runWithDigits(r *Recurrence, n int) {
	p, order := new(big.Int).SetUint64(o.field.P), r.Order()
	var rest big.Int
	unitPart := func(a *big.Int) (unit *big.Int, power int64) {
		for unit = a; o.field.Big(unit) == 0; power++ {
			unit = new(big.Int).Quo(unit, p)
		}
		return unit, power
	}
	digits := int64(1)
	for i, lead := r.From, r.summands()[:1]; i < n; i++ {
		abort.Poll(o.ctx)
		_, power := unitPart(lead[0].value())
		digits += power
		advance(lead)
	}
	abort.If(limit.CheckBits(o.ctx, float64(digits)*float64(p.BitLen()*(order+4)), "the state of the recurrence"))
	modulus := new(big.Int).Exp(p, big.NewInt(digits), nil)
	// The window holds the last terms times a unit, which is den modulo p.
	start, summands := newRationalRun(r), r.summands()
	window, den := start.window, o.field.Big(start.den)
	for i := r.From; i < n; i++ {
		abort.Poll(o.ctx)
		next := window[i%len(window)].SetInt64(0)
		for _, s := range summands[1:] {
			next.Sub(next, rest.Mul(window[(i-s.lag)%len(window)], s.value()))
		}
		unit, power := unitPart(summands[0].value())
		for range power {
			if next.QuoRem(next, p, &rest); rest.Sign() != 0 {
				return
			}
			modulus.Quo(modulus, p)
		}
		for _, a := range window {
			if a != next {
				a.Mul(a, unit)
			}
			if a.BitLen() > modulus.BitLen()+1024 {
				a.Rem(a, modulus)
			}
		}
		if den = o.field.Mul(den, o.field.Big(unit)); i == o.count {
			o.add(o.field.Mul(o.field.Big(next), o.field.Inv(den)))
		}
		advance(summands)
	}
}
