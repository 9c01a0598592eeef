package ball

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
)

// MaxRoot is the highest order of a root: up to it, a machine float tells the
// principal root from its neighbours with a wide margin.
const MaxRoot = 1 << 24

// Root encloses the principal nth root, for n >= 1. It is the whole plane if a
// may meet the cut along the negative axis, or if n is over [MaxRoot].
func (a Ball) Root(n int) Ball {
	if n == 1 || a.IsZero() {
		return a
	}
	if n > MaxRoot || a.Sign() <= 0 && a.Im().HasZero() {
		return Whole()
	}
	z, exp := a.scaled()
	angle := math.Copysign(cmplx.Phase(z), float64(a.Im().Sign()))
	if a.Sign() > 0 {
		angle = cmplx.Phase(z)
	}
	size := math.Exp2((math.Log2(modulus(z)) + float64(exp%n)) / float64(n))
	work := a.Prec() + 64
	mid := a.Mid().Round(work)
	w := FromComplex(cmplx.Rect(size, angle/float64(n)), exp/n, work).Mid()
	one := Int(1, work)
	for correct := 20; correct < 2*work; correct *= 2 {
		excess := mid.Quo(w.Pow(n)).Sub(one)
		w = w.Add(w.Mul(excess).Quo(Int(int64(n), work))).Mid()
	}
	// If a = w^n (1 + e) then its root is w (1 + e)^(1/n), and by the binomial
	// series |(1 + e)^(1/n) - 1| <= (|e| + |e|^2 + ...) / n.
	e := a.Round(work).Quo(w.Pow(n)).Sub(one).Upper()
	return w.Widen(w.Upper().Mul(e.Geometric(1)).Quo(NewMag(float64(n), 0))).Round(a.Prec())
}

// Turn encloses exp(2 pi i / n).
func Turn(n, prec int) Ball { return FromComplex(1i, 0, prec+16).Root(n).Pow(4).Round(prec) }

// Pi encloses pi by Machin's formula 16 atan(1/5) - 4 atan(1/239).
func Pi(ctx context.Context, prec int) (Ball, error) {
	a, err := arccot(ctx, 5, prec+32)
	if err != nil {
		return Ball{}, err
	}
	b, err := arccot(ctx, 239, prec+32)
	return a.Shift(4).Sub(b.Shift(2)).Round(prec), err
}

// arccot sums the series of atan(1/x) in fixed point. Each term is the floor of
// the true one, and the alternating tail is below one unit.
func arccot(ctx context.Context, x int64, prec int) (Ball, error) {
	power := new(big.Int).Lsh(big.NewInt(1), uint(prec))
	power.Quo(power, big.NewInt(x))
	sum, term := new(big.Int), new(big.Int)
	k := int64(0)
	for ; power.Sign() != 0; k++ {
		if err := ctx.Err(); err != nil {
			return Ball{}, err
		}
		term.Quo(power, big.NewInt(2*k+1))
		if k%2 == 1 {
			term.Neg(term)
		}
		sum.Add(sum, term)
		power.Quo(power, big.NewInt(x*x))
	}
	return FromInt(sum, prec).Widen(NewMag(float64(k+1), 0)).Shift(-prec), nil
}

// GammaShift writes Gamma(s) as factor * Gamma(base) with 0 < base <= 1. The
// argument must not be a pole: zero or a negative integer.
func GammaShift(s *big.Rat) (factor, base *big.Rat) {
	one := big.NewRat(1, 1)
	factor, base = big.NewRat(1, 1), new(big.Rat).Set(s)
	for base.Sign() <= 0 {
		factor.Quo(factor, base)
		base.Add(base, one)
	}
	for base.Cmp(one) > 0 {
		factor.Mul(factor, base.Sub(base, one))
	}
	return factor, base
}

// Gamma encloses Gamma(s), which is the whole plane at a pole.
//
// For 0 < s <= 1, Euler's integral up to N is N^s e^-N times the sum of
// N^k / (s (s+1) ... (s+k)), and the rest of it is between 0 and e^-N < 2^-N.
func Gamma(ctx context.Context, s *big.Rat, prec int) (Ball, error) {
	if s.IsInt() && s.Sign() <= 0 || s.Denom().Cmp(big.NewInt(MaxRoot)) > 0 {
		return Whole(), nil
	}
	factor, base := GammaShift(s)
	work := prec + 48
	cut := int64(prec + 8)
	sum, err := risingSum(ctx, cut, base, work)
	if err != nil {
		return Ball{}, err
	}
	expm1, err := risingSum(ctx, cut, big.NewRat(1, 1), work) // (e^N - 1) / N
	if err != nil {
		return Ball{}, err
	}
	n := Int(cut, work)
	power := n.Root(int(base.Denom().Int64())).Pow(int(base.Num().Int64()))
	gamma := power.Mul(sum).Quo(expm1.Mul(n).Add(Int(1, work))).Widen(NewMag(1, -int(cut)))
	return gamma.Mul(FromRat(factor, work)).Round(prec), nil
}

// risingSum encloses the sum over k >= 0 of n^k / (s (s+1) ... (s+k)), for
// 0 < s <= 1. From k = 2n on, each term is at most half the one before, so the
// tail is at most the last term taken.
func risingSum(ctx context.Context, n int64, s *big.Rat, prec int) (Ball, error) {
	p, q := s.Num().Int64(), s.Denom().Int64()
	term := FromRat(big.NewRat(q, p), prec)
	sum, scale := term, Int(n*q, prec)
	for k := int64(1); k <= 2*n || sum.Lower().Less(term.Upper().Shift(prec)); k++ {
		if err := ctx.Err(); err != nil {
			return Ball{}, err
		}
		term = term.Mul(scale).Quo(Int(p+k*q, prec))
		sum = sum.Add(term)
	}
	return sum.Widen(term.Upper()), nil
}
