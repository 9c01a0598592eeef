package number

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// ClosedForm returns a as an expression, if it is a rational or quadratic
// multiple of a power of sqrt(pi): 3/4, 14/13 + 6*sqrt(17)/13, 1/(2*sqrt(pi)).
func (a *Number) ClosedForm() (string, bool) {
	if !a.isExact() {
		return "", false
	}
	text, err := a.closedForm(context.Background())
	return text, err == nil && text != ""
}

func (a *Number) closedForm(ctx context.Context) (_ string, err error) {
	defer abort.Catch(&err)
	var above, below []string
	switch k := a.piHalves; {
	case k > 0:
		above = []string{piPower(k)}
	case k < 0:
		below = []string{piPower(-k)}
	}
	if r, ok := a.exact.value.Constant(); ok {
		return monomial(r, above, below), nil
	}
	p := a.exact.quadratic(ctx)
	if p == nil {
		return "", nil
	}
	c, _ := p.Ints()
	twice := new(big.Int).Lsh(c[2], 1)
	centre := new(big.Rat).SetFrac(new(big.Int).Neg(c[1]), twice)
	discriminant := new(big.Int).Mul(c[0], c[2])
	outside, d := splitSquare(discriminant.Sub(new(big.Int).Mul(c[1], c[1]), discriminant.Lsh(discriminant, 2)))
	offset := new(big.Rat).SetFrac(outside, twice)
	if z := a.exact.add(ctx, rational(centre).neg()).enclose(ctx, ball.Fast); z.Sign()+z.Im().Sign() < 0 {
		offset.Neg(offset)
	}
	radical := monomial(offset, append([]string{"sqrt(" + d.String() + ")"}, above...), below)
	switch {
	case centre.Sign() == 0:
		return radical, nil
	case offset.Sign() < 0:
		return monomial(centre, above, below) + " - " + radical[1:], nil
	}
	return monomial(centre, above, below) + " + " + radical, nil
}

func piPower(halves int) string {
	switch {
	case halves == 1:
		return "sqrt(pi)"
	case halves == 2:
		return "pi"
	case halves%2 == 0:
		return fmt.Sprintf("pi^%d", halves/2)
	}
	return fmt.Sprintf("pi^(%d/2)", halves)
}

// monomial writes r times the factors above, over the factors below.
func monomial(r *big.Rat, above, below []string) string {
	if num := new(big.Int).Abs(r.Num()).String(); num != "1" || len(above) == 0 {
		above = append([]string{num}, above...)
	}
	if !r.IsInt() {
		below = append([]string{r.Denom().String()}, below...)
	}
	text := strings.Join(above, "*")
	if r.Sign() < 0 {
		text = "-" + text
	}
	switch len(below) {
	case 0:
		return text
	case 1:
		return text + "/" + below[0]
	}
	return text + "/(" + strings.Join(below, "*") + ")"
}
