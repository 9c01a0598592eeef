package singular

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// ErrPolynomial is the error for the asymptotics of a polynomial.
var ErrPolynomial = errors.New("the series is a polynomial: its coefficients are zero in the end")

// Asymptotics is the leading behaviour of the coefficients:
//
//	a(n) = (sum of Constant * Point^-n over the parts) * n^Exponent + o(radius^-n * n^Exponent).
type Asymptotics struct {
	Exponent *big.Rat
	Parts    []Part // dominant singularities with a lower exponent are left out
}

// A Part is the contribution of one dominant singularity. There the first singular
// term of the series is Coefficient * (1 - x/Point)^s, with s = -1 - Exponent, and
// by the transfer theorem Constant = Coefficient / Gamma(-s).
type Part struct {
	Point, Coefficient, Constant *number.Number
}

// Exponent returns the power of n in the growth of the coefficients. It costs
// nothing, unlike the constants.
func (an *Analysis) Exponent() (*big.Rat, error) {
	if an.Radius == nil {
		return nil, ErrPolynomial
	}
	least := slices.MinFunc(an.dominant, func(a, b singularity) int { return a.order().Cmp(b.order()) })
	return new(big.Rat).Sub(big.NewRat(-1, 1), least.order()), nil
}

// Asymptotics returns the leading term of the coefficients.
func (an *Analysis) Asymptotics(ctx context.Context) (_ *Asymptotics, err error) {
	defer abort.Catch(&err)
	as := &Asymptotics{Exponent: abort.Must(an.Exponent())}
	order := new(big.Rat).Sub(big.NewRat(-1, 1), as.Exponent)
	gamma := abort.Must(number.Gamma(ctx, new(big.Rat).Neg(order)))
	for _, s := range an.dominant {
		if s.order().Cmp(order) != 0 {
			continue
		}
		if n := len(as.Parts); n > 0 && abort.Must(s.point.Equal(ctx, as.Parts[n-1].Point.Conj())) {
			twin := as.Parts[n-1]
			as.Parts = append(as.Parts, Part{s.point, twin.Coefficient.Conj(), twin.Constant.Conj()})
			continue
		}
		c := an.curve.constant(ctx, s)
		as.Parts = append(as.Parts, Part{s.point, c, abort.Must(c.Quo(ctx, gamma))})
	}
	return as, nil
}

// Amplitude returns the A in a(n) ~ A * radius^-n * n^Exponent, or an error if
// the coefficients do not have that form.
func (as *Asymptotics) Amplitude() (*number.Number, error) {
	if len(as.Parts) > 1 {
		return nil, fmt.Errorf("there is no single amplitude: %d dominant singularities contribute to the leading term", len(as.Parts))
	}
	sign, err := as.Parts[0].Point.Cmp(context.Background(), number.Int(0))
	if err != nil {
		return nil, err
	}
	if sign < 0 {
		return nil, errors.New("there is no amplitude: the dominant singularity is negative, so the leading term has a factor (-1)^n (replace x by -x)")
	}
	return as.Parts[0].Constant, nil
}

// estimateDigits is the accuracy of [Asymptotics.Estimate].
const estimateDigits = 20

// Estimate returns the leading term at n >= 1, for display beside a(n): it is a
// rational, rounded to 20 digits, and 0 where the parts cancel to that accuracy.
func (as *Asymptotics) Estimate(ctx context.Context, n int) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	if n < 1 {
		return nil, errors.New("an asymptotic estimate needs n >= 1")
	}
	growth := math.Abs(abort.Must(as.Parts[0].Point.Enclose(ctx, ball.Fast)).Upper().Log2())
	abort.If(limit.CheckBits(ctx, growth*float64(n), "this estimate"))
	const bits = 4 * estimateDigits
	for prec := 128; ; prec *= 2 {
		abort.If(limit.Precision.Check(ctx, float64(prec), "this estimate"))
		var sum ball.Ball
		var scale ball.Mag
		for _, part := range as.Parts {
			term := abort.Must(part.Constant.Enclose(ctx, prec)).Mul(abort.Must(part.Point.Enclose(ctx, prec)).Pow(-n))
			sum, scale = sum.Add(term), scale.Max(term.Lower())
		}
		if sum.Upper().Less(scale.Shift(-bits)) {
			return number.Int(0), nil
		}
		if sum.Accurate(bits) {
			power := ball.Int(int64(n), prec).Root(int(as.Exponent.Denom().Int64())).Pow(int(as.Exponent.Num().Int64()))
			return number.Rat(number.Round(sum.Mul(power), estimateDigits)), nil
		}
	}
}

// longestForm is the length above which digits say more than a closed form.
const longestForm = 48

// Formula returns the leading term as text, such as 1/sqrt(pi) * 4^n * n^(-3/2).
// A number that has no short closed form is rounded to the digits, and a pair of
// conjugate parts is written as 2*Re(...).
func (as *Asymptotics) Formula(ctx context.Context, digits int) (_ string, err error) {
	defer abort.Catch(&err)
	text := func(a *number.Number) string {
		if closed, ok := a.ClosedForm(); ok && len(closed) <= longestForm {
			return closed
		}
		return abort.Must(a.Rounded(ctx, digits))
	}
	var terms []string
	for _, part := range as.Parts {
		if abort.Must(part.Point.Enclose(ctx, 128)).Im().Sign() < 0 {
			continue
		}
		term := bracket(text(part.Constant), " ")
		if base := text(abort.Must(number.Int(1).Quo(ctx, part.Point))); base != "1" {
			term = strings.TrimPrefix(term+" * ", "1 * ") + bracket(base, " -*/(e") + "^n"
		}
		if !part.Point.IsReal() {
			term = "2*Re(" + term + ")"
		}
		terms = append(terms, term)
	}
	formula := strings.ReplaceAll(strings.Join(terms, " + "), " + -", " - ")
	if as.Exponent.Sign() == 0 {
		return formula, nil
	}
	if len(terms) > 1 {
		formula = "(" + formula + ")"
	}
	power := strings.TrimSuffix("n^"+bracket(as.Exponent.RatString(), "-/"), "^1")
	if formula == "1" {
		return power, nil
	}
	return formula + " * " + power, nil
}

// bracket puts text in brackets if it contains any of the characters.
func bracket(text, characters string) string {
	if strings.ContainsAny(text, characters) {
		return "(" + text + ")"
	}
	return text
}
