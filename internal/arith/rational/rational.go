// Package rational holds the powers and roots that math/big lacks for rationals.
package rational

import (
	"context"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// Bits is the size of r, numerator and denominator together.
func Bits(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

// Pow returns r^n, or refuses if that is over the size limit. If n is negative, r must not be 0.
func Pow(ctx context.Context, r *big.Rat, n *big.Int) (*big.Rat, error) {
	exponent := new(big.Int).Abs(n)
	if growth := log2(r.Num()) + log2(r.Denom()); growth > 0 {
		times, _ := exponent.Float64()
		// Multiplying and printing take several times the room of the result.
		if err := limit.CheckBits(ctx, 16*growth*times, "this power"); err != nil {
			return nil, err
		}
		if !exponent.IsInt64() || exponent.Int64() > math.MaxInt {
			return nil, limit.Size.Exceeded(ctx, "this power")
		}
	} else if exponent.Sign() > 0 {
		exponent.SetInt64(2 - int64(exponent.Bit(0))) // for 0, 1 and -1 only its parity matters
	}
	// The parts stay coprime, so they are set in place and spare a gcd.
	power := new(big.Rat).Set(r)
	power.Num().Set(integer.Copy(r.Num()).Pow(int(exponent.Int64())).Big())
	power.Denom().Set(integer.Copy(r.Denom()).Pow(int(exponent.Int64())).Big())
	if n.Sign() < 0 {
		power.Inv(power)
	}
	return power, nil
}

// Mul sets z to x*y and returns z, with the fast product for large integers.
func Mul(z, x, y *big.Rat) *big.Rat {
	if x.IsInt() && y.IsInt() {
		return z.SetInt(bigint.Mul(new(big.Int), x.Num(), y.Num()))
	}
	return z.Mul(x, y)
}

func log2(n *big.Int) float64 {
	if n.BitLen() > 64 {
		return float64(n.BitLen())
	}
	f, _ := n.Float64()
	return math.Log2(max(math.Abs(f), 1))
}

// Root returns the n-th root of r, if r is not negative and the root is rational.
func Root(r *big.Rat, n int) (*big.Rat, bool) {
	if r.Sign() < 0 {
		return nil, false
	}
	den, ok := intRoot(r.Denom(), n)
	if !ok {
		return nil, false
	}
	num, ok := intRoot(r.Num(), n)
	if !ok {
		return nil, false
	}
	return new(big.Rat).SetFrac(num, den), true
}

// intRoot runs Newton's iteration, which from above falls to the floor of the root.
func intRoot(a *big.Int, n int) (*big.Int, bool) {
	if a.BitLen() <= 1 || n == 1 {
		return a, true
	}
	if a.BitLen() <= n {
		return nil, false
	}
	index, lower := big.NewInt(int64(n)), big.NewInt(int64(n-1))
	x := new(big.Int).Lsh(big.NewInt(1), uint((a.BitLen()+n-1)/n))
	for {
		power := new(big.Int).Exp(x, lower, nil)
		next := new(big.Int).Quo(a, power)
		next.Add(next, new(big.Int).Mul(x, lower)).Quo(next, index)
		if next.Cmp(x) >= 0 {
			return x, power.Mul(power, x).Cmp(a) == 0
		}
		x = next
	}
}

// Floor returns the greatest integer that is not above r.
func Floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }
