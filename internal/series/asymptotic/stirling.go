package asymptotic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// bernoulli returns B(2), B(4), ..., B(2*count), from the tangent numbers.
func bernoulli(count int) (numbers []*big.Rat) {
	tangent := make([]*big.Int, count)
	for k := range tangent {
		tangent[k] = new(big.Int).MulRange(1, int64(k))
	}
	var earlier big.Int
	for k := 1; k <= count; k++ {
		for j := k; j < count; j++ {
			tangent[j].Mul(tangent[j], big.NewInt(int64(j-k+2))).Add(tangent[j], earlier.Mul(tangent[j-1], big.NewInt(int64(j-k))))
		}
		four := new(big.Int).Lsh(big.NewInt(1), uint(2*k))
		b := new(big.Rat).SetFrac(tangent[k-1], four.Mul(four, new(big.Int).Sub(four, big.NewInt(1))))
		numbers = append(numbers, times(b, rat(2*k*(2*(k%2)-1), 1)))
	}
	return numbers
}

// eulerMaclaurin returns the first coefficients of z^(1-s-2k), for k >= 1, in the sum of 1/j^s over j > z.
// For s = 0 they are those in log Gamma(z). For z > 0, what follows any number of terms is less than the next.
func eulerMaclaurin(s, count int) []*big.Rat {
	coeffs := bernoulli(count)
	for i, b := range coeffs {
		k := 2 * (i + 1)
		rising := new(big.Int).MulRange(int64(max(s, 1)), int64(s+k-2))
		coeffs[i] = over(times(b, new(big.Rat).SetInt(rising)), factorial(k))
	}
	return coeffs
}

// corrections adds up those terms for a positive z.
func (w *work) corrections(s int, z *expansion) *expansion {
	coeffs := eulerMaclaurin(s, w.order/2+2)
	inverse := w.reciprocal(z)
	square := w.product(inverse, inverse)
	sum := w.atMost(fixed(sizeOf(coeffs[len(coeffs)-1])), w.rational(rat(1, 1)))
	for k := len(coeffs) - 2; k >= 0; k-- {
		sum = w.sum(w.rational(coeffs[k]), w.product(square, sum))
	}
	return w.product(w.power(inverse, rat(s+1, 1)), sum)
}

// logGamma is Stirling's series, for z that tends to infinity.
func (w *work) logGamma(z *expansion) *expansion {
	twoPi := w.scale(w.pi(rat(1, 1)), rat(2, 1))
	return w.sum(w.product(w.sum(z, w.rational(rat(-1, 2))), w.logarithm(z)), w.multiple(fromInt(-1), z),
		w.constant(w.scale(w.log(twoPi), rat(1, 2))), w.corrections(0, z))
}

// gammas returns the product of Gamma at the arguments above, over that at those below.
func (w *work) gammas(above, below []*poly.Poly) *expansion {
	return w.exponential(func() *expansion {
		var logs []*expansion
		for i, z := range slices.Concat(above, below) {
			log := w.remember("log gamma "+z.String(), func() *expansion { return w.logGamma(w.polynomial(z)) })
			if i >= len(above) {
				log = w.multiple(fromInt(-1), log)
			}
			logs = append(logs, log)
		}
		return w.sum(logs...)
	})
}

// harmonic returns the sum of 1/j^s for j from 1 to z, which tends to infinity.
func (w *work) harmonic(s int, z *expansion) *expansion {
	integral := w.logarithm(z)
	if s > 1 {
		integral = w.multiple(fromRat(rat(-1, s-1)), w.power(z, rat(1-s, 1)))
	}
	half := w.multiple(fromRat(rat(1, 2)), w.power(z, rat(-s, 1)))
	return w.difference(w.sum(w.constant(w.fromNumber(abort.Must(Zeta(w.ctx, s)))), integral, half), w.corrections(s, z))
}

// Zeta returns zeta(s) for s > 1, and Euler's constant for s = 1.
func Zeta(ctx context.Context, s int) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	abort.If(limit.Degree.Check(ctx, float64(s), "the argument of zeta"))
	if s%2 == 0 {
		b := bernoulli(s / 2)[s/2-1]
		twoPi := abort.Must(number.Pi().Mul(ctx, number.Int(2)))
		return abort.Must(twoPi.Pow(ctx, rat(s, 1))).Mul(ctx, number.Rat(over(b.Abs(b), times(rat(2, 1), factorial(s)))))
	}
	return number.Function("zeta", number.Int(int64(s)), func(ctx context.Context, z ball.Ball) (ball.Ball, error) {
		return abort.Try(func() ball.Ball { return encloseZeta(ctx, s, z.Prec()+16) })
	}), nil
}

// encloseZeta reads the constant off the expansion of the harmonic number at z = prec.
func encloseZeta(ctx context.Context, s, prec int) (sum ball.Ball) {
	for j := 1; j <= prec; j++ {
		abort.Poll(ctx)
		sum = sum.Add(ball.Int(int64(j), prec).Pow(-s))
	}
	z := ball.Int(int64(prec), prec)
	if sum = sum.Sub(z.Pow(-s).Shift(-1)); s == 1 {
		sum = sum.Sub(abort.Must(ball.Log(ctx, z)))
	} else {
		sum = sum.Add(z.Pow(1 - s).Quo(ball.Int(int64(s-1), prec)))
	}
	var next ball.Ball
	for k, c := range eulerMaclaurin(s, prec/10+2) {
		sum, next = sum.Add(next), ball.FromRat(c, prec).Mul(z.Pow(-1-s-2*k))
	}
	return sum.Widen(next.Upper())
}
