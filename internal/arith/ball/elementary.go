package ball

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// maxExpBits bounds the integer part of an argument of Exp, which keeps the
// exponent of the result far from overflow.
const maxExpBits = 28

// Exp encloses exp(a). It halves a until the Taylor series is short, and squares
// the sum back. Below 1/2 the tail is at most the last term taken.
func Exp(ctx context.Context, a Ball) (Ball, error) {
	size := a.Upper().Max(NewMag(1, 0))
	if !size.Less(NewMag(1, maxExpBits)) {
		return Whole(), nil
	}
	halvings := int(size.Log2()) + 2 + int(math.Sqrt(float64(a.Prec())))
	work := a.Prec() + halvings + 64
	z, term := a.Round(work).Shift(-halvings), Int(1, work)
	sum := term
	for k := int64(1); NewMag(1, -work).Less(term.Upper()); k++ {
		if err := ctx.Err(); err != nil {
			return Ball{}, err
		}
		term = term.Mul(z).Quo(Int(k, work))
		sum = sum.Add(term)
	}
	sum = sum.Widen(term.Upper())
	for range halvings {
		sum = sum.Mul(sum)
	}
	return sum.Round(a.Prec()), nil
}

// Log encloses the principal logarithm. It is the whole plane if a may meet the
// cut along the negative axis.
func Log(ctx context.Context, a Ball) (Ball, error) {
	if a.Sign() <= 0 && a.Im().HasZero() {
		return Whole(), nil
	}
	z, exp := a.scaled()
	angle := cmplx.Phase(z)
	if a.Sign() <= 0 {
		angle = math.Copysign(angle, float64(a.Im().Sign()))
	}
	work := a.Prec() + 64
	w := FromComplex(complex(math.Log(modulus(z))+float64(exp)*math.Ln2, angle), 0, work)
	// If a = exp(w) (1 + e), then its logarithm is within |e| + |e|^2 + ... of w.
	excess := func(a Ball, prec int) (Ball, error) {
		inverse, err := Exp(ctx, w.Round(prec).Mid().Neg())
		return a.Round(prec).Mul(inverse).Sub(Int(1, prec)), err
	}
	for correct := 16; correct < work; correct *= 2 {
		prec := min(2*correct+64, work)
		e, err := excess(a.Mid(), prec)
		if err != nil {
			return Ball{}, err
		}
		w = w.Round(prec).Mid().Add(e).Mid()
	}
	w = w.Round(work).Mid()
	e, err := excess(a, work)
	return w.Widen(e.Upper().Geometric(1)).Round(a.Prec()), err
}

// Hypergeometric encloses the sum over n of z^n/n! times the rising factorials of
// upper, over those of lower. It is the whole plane unless the terms are seen to
// fall geometrically.
func Hypergeometric(ctx context.Context, upper, lower []Ball, z Ball) (Ball, error) {
	work := z.Prec() + 64
	lower = append(slices.Clone(lower), Int(1, work))
	if len(upper) > len(lower) || !z.Finite() || len(upper) == len(lower) && !z.Upper().Less(NewMag(1, 0)) {
		return Whole(), nil
	}
	term := Int(1, work)
	sum, largest := term, term.Upper()
	for n := int64(0); sum.Finite(); n++ {
		if err := ctx.Err(); err != nil {
			return Ball{}, err
		}
		if err := limit.Terms.Check(ctx, float64(n), "the sum of this hypergeometric series"); err != nil {
			return Ball{}, err
		}
		tail := term.Upper().Mul(laterRatio(upper, lower, z, n).Geometric(1))
		if tail.Shift(work).Less(largest) {
			return sum.Widen(tail).Round(z.Prec()), nil
		}
		for _, a := range upper {
			term = term.Mul(a.Add(Int(n, work)))
		}
		for _, b := range lower {
			term = term.Quo(b.Add(Int(n, work)))
		}
		term = term.Mul(z)
		sum, largest = sum.Add(term), largest.Max(term.Upper())
	}
	return Whole(), nil
}

// laterRatio bounds the ratio of successive terms from the nth on. For m >= n,
// |b + m| >= n - |b|, and so |a + m| / |b + m| <= 1 + |a - b| / (n - |b|).
func laterRatio(upper, lower []Ball, z Ball, n int64) Mag {
	ratio, one := z.Upper(), NewMag(1, 0)
	for i, b := range lower {
		least := NewMag(float64(n), 0).Gap(b.Upper())
		switch {
		case least.IsZero():
			return infinite
		case i < len(upper):
			ratio = ratio.Mul(one.Add(upper[i].Sub(b).Upper().Quo(least)))
		default:
			ratio = ratio.Quo(least)
		}
	}
	return ratio
}
