package number

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// [Number.String] shows this many digits. As it cannot be stopped, it does not
// work out a minimal polynomial above this degree.
const (
	shownDigits = 10
	shownDegree = 200
)

// Decimal returns the true leading digits, truncated: 0.5072, -12.50 or 1.234e+50.
// A number that is not real has that many in each part, as in 0.1764 + 0.1663*I.
func (a *Number) Decimal(ctx context.Context, significantDigits int) (_ string, err error) {
	defer abort.Catch(&err)
	if significantDigits < 1 {
		return "", errors.New("the number of digits must be positive")
	}
	return a.decimal(ctx, significantDigits, ""), nil
}

// decimal writes more after the digits of each part that is not zero.
func (a *Number) decimal(ctx context.Context, digits int, more string) string {
	bits := float64(digits)*math.Log2(10) + 32
	// A pending number may be exactly a short decimal.
	if a.pending != nil && bits <= float64(limit.Precision.Of(ctx)) && sharedDigits(a.enclose(ctx, int(bits)), digits, more) == "" {
		a = a.settle(ctx)
	}
	if r, ok := a.Rational(); ok {
		abort.If(limit.CheckBits(ctx, 8*float64(digits), "this number of digits"))
		return truncated(r, digits, more)
	}
	abort.If(limit.Precision.Check(ctx, bits, "this number of digits"))
	var re, im string
	refine(ctx, max(int(bits), 64), a.isExact(), "finding the digits", func(prec int) bool {
		z := a.enclose(ctx, prec)
		if re, im = sharedDigits(z, digits, more), "0"; !a.real {
			im = sharedDigits(z.Im(), digits, more)
			// A part that is exactly a short decimal is never settled by enclosures.
			if re == "" && a.isExact() {
				re = a.re(ctx).decimal(ctx, digits, more)
			}
			if im == "" && a.isExact() {
				im = a.im(ctx).decimal(ctx, digits, more)
			}
		}
		return re != "" && im != ""
	})
	return joinParts(re, im)
}

func joinParts(re, im string) string {
	switch {
	case im == "0":
		return re
	case re == "0":
		return im + "*I"
	case im[0] == '-':
		return re + " - " + im[1:] + "*I"
	}
	return re + " + " + im + "*I"
}

// sharedDigits returns the digits on which the whole real part of z agrees, or "".
func sharedDigits(z ball.Ball, digits int, more string) string {
	if z.Sign() == 0 {
		return ""
	}
	z, shift := nearOne(z.Re())
	lo, hi := z.Interval()
	if text := shifted(lo, shift, digits, more); text == shifted(hi, shift, digits, more) {
		return text
	}
	return ""
}

// nearOne writes a nonzero ball as scaled * 10^shift, so that a huge exponent
// does not become a huge rational.
func nearOne(z ball.Ball) (scaled ball.Ball, shift int) {
	shift = int(z.Upper().Log2() / math.Log2(10))
	return z.Mul(ball.Int(10, z.Prec()+32).Pow(-shift)), shift
}

func truncated(r *big.Rat, digits int, more string) string { return shifted(r, 0, digits, more) }

// shifted returns the leading digits of r * 10^shift.
func shifted(r *big.Rat, shift, digits int, more string) string {
	if r.Sign() == 0 {
		return "0"
	}
	// The scale is chosen to give a few digits too many.
	scale := digits + 2 - int(float64(r.Num().BitLen()-r.Denom().BitLen())*math.Log10(2))
	power := powerOfTen(scale)
	num, den := new(big.Int).Abs(r.Num()), r.Denom()
	if scale >= 0 {
		num.Mul(num, power)
	} else {
		den = power.Mul(power, den)
	}
	text := num.Quo(num, den).String()
	whole := len(text) - scale + shift // digits before the point
	sign := ""
	if text = text[:digits]; r.Sign() < 0 {
		sign = "-"
	}
	switch {
	case whole > digits || whole < -8:
		return fmt.Sprintf("%s%s%se%+d", sign, strings.TrimSuffix(text[:1]+"."+text[1:], "."), more, whole-1)
	case whole <= 0:
		return sign + "0." + strings.Repeat("0", -whole) + text + more
	}
	return sign + strings.TrimSuffix(text[:whole]+"."+text[whole:], ".") + more
}

// Rounded returns a for display: each part is rounded to the digits, and one that
// is negligible beside the other is left out. Unlike [Number.Decimal] it does not
// have to decide on which side of a short decimal the number lies.
func (a *Number) Rounded(ctx context.Context, significantDigits int) (_ string, err error) {
	defer abort.Catch(&err)
	if significantDigits < 1 {
		return "", errors.New("the number of digits must be positive")
	}
	bits := int(float64(significantDigits)*math.Log2(10)) + 12
	abort.If(limit.Precision.Check(ctx, float64(bits), "this number of digits"))
	z := a.accurate(ctx, bits)
	part := func(p ball.Ball) string {
		if p.HasZero() || p.Upper().Less(z.Lower().Shift(8-bits)) {
			return "0"
		}
		value, shift := roundParts(p, significantDigits)
		return shifted(value, shift, significantDigits, "")
	}
	return joinParts(part(z.Re()), part(z.Im())), nil
}

// Round returns the real part of the centre of z, which is not 0, rounded to the digits.
func Round(z ball.Ball, significantDigits int) *big.Rat {
	value, shift := roundParts(z.Re(), significantDigits)
	power := new(big.Rat).SetInt(powerOfTen(shift))
	if shift < 0 {
		return value.Quo(value, power)
	}
	return value.Mul(value, power)
}

// roundParts rounds the centre of a real ball to value * 10^shift.
func roundParts(z ball.Ball, digits int) (value *big.Rat, shift int) {
	z, shift = nearOne(z)
	value, _ = z.Mid().Interval()
	value.SetString(new(big.Float).SetRat(value).Text('e', digits-1))
	return value, shift
}

// powerOfTen returns 10^|n|.
func powerOfTen(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil)
}

// accurate encloses a with that many correct bits.
func (a *Number) accurate(ctx context.Context, bits int) (z ball.Ball) {
	refine(ctx, max(bits+8, 64), a.isExact(), "finding the digits", func(prec int) bool {
		z = a.enclose(ctx, prec)
		return z.Accurate(bits)
	})
	return z
}

// Complex approximates a. It is NaN if no enclosure can be computed.
func (a *Number) Complex() complex128 {
	z, err := a.Enclose(context.Background(), 64)
	if err != nil || !z.Finite() {
		return cmplx.NaN()
	}
	return z.Complex()
}

// String returns the closed form if there is one, and otherwise digits with what
// is known exactly: 1.259921049... (root of x^3 - 2).
func (a *Number) String() string {
	if exact, err := a.Exact(limit.Degree.With(context.Background(), shownDegree)); err == nil {
		a = exact
	}
	if text, ok := a.ClosedForm(); ok {
		return text
	}
	text, err := a.leadingDigits(limit.Precision.With(context.Background(), 1<<12))
	if err != nil {
		if text, err = a.Rounded(context.Background(), shownDigits); err != nil {
			text = "0"
		}
		text = "about " + text
	}
	if !a.isExact() || !a.exact.isGenerator() && a.exact.field.degree() > shownDegree {
		return text
	}
	p, err := (&Number{exact: a.exact}).CheckedMinPoly(context.Background(), "x")
	switch {
	case err != nil:
		return text
	case a.piHalves > 0:
		return fmt.Sprintf("%s (%s times a root of %v)", text, piPower(a.piHalves), p)
	case a.piHalves < 0:
		return fmt.Sprintf("%s (1/%s times a root of %v)", text, piPower(-a.piHalves), p)
	}
	return fmt.Sprintf("%s (root of %v)", text, p)
}

func (a *Number) leadingDigits(ctx context.Context) (_ string, err error) {
	defer abort.Catch(&err)
	return a.decimal(ctx, shownDigits, "..."), nil
}
