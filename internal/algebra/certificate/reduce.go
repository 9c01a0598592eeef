package certificate

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// A Rule is a hypothesis that gives the highest power of a symbol in lower ones.
type Rule struct {
	Symbol string
	Poly   *poly.Poly
}

// ErrTooLarge says that another system would take too long over a certificate.
var ErrTooLarge = limit.Undecided("too large")

// maxTerms bounds each polynomial of a reduction.
const maxTerms = 3000

// Reduce divides the target by each rule, from the last to the first, so a rule may hold only the symbols
// of earlier ones. Multiplier*Target is then the sum of the terms plus rest. Terms[i] is that of rules[i],
// the multiplier divides a product of their leading coefficients, and integers stay integers. It gives up by package abort.
func Reduce(ctx context.Context, rules []Rule, target *poly.Poly) (c Combination, rest *poly.Poly) {
	c, rest = Combination{Target: target, Multiplier: poly.Int(1)}, target
	for _, r := range rules {
		c.Terms = append(c.Terms, Term{r.Poly, poly.Int(0)})
	}
	times := func(p, q *poly.Poly) *poly.Poly {
		if p = abort.Must(poly.CheckedMul(ctx, p, q)); p.Len() > maxTerms {
			abort.If(ErrTooLarge)
		}
		return p
	}
	for i, r := range slices.Backward(rules) {
		for degree := r.Poly.Degree(r.Symbol); degree > 0 && rest.Degree(r.Symbol) >= degree; {
			ratio := abort.Must(poly.NewFrac(ctx, rest.Lead(r.Symbol), r.Poly.Lead(r.Symbol)))
			quotient, scale := Whole(ratio)
			quotient = quotient.Mul(poly.Var(r.Symbol).Pow(rest.Degree(r.Symbol) - degree))
			rest, c.Multiplier = times(rest, scale).Sub(times(quotient, r.Poly)), times(c.Multiplier, scale)
			for j := i; j < len(rules); j++ {
				c.Terms[j].Cofactor = times(c.Terms[j].Cofactor, scale)
			}
			c.Terms[i].Cofactor = c.Terms[i].Cofactor.Add(quotient)
		}
	}
	return c, rest
}

// Whole writes f as a quotient of polynomials with integer coefficients.
func Whole(f *poly.Frac) (num, den *poly.Poly) {
	if f.IsZero() {
		return f.Num(), poly.Int(1)
	}
	above, num := f.Num().Primitive()
	below, den := f.Den().Primitive()
	ratio := new(big.Rat).Quo(above, below)
	return num.Scale(new(big.Rat).SetInt(ratio.Num())), den.Scale(new(big.Rat).SetInt(ratio.Denom()))
}

// Solving returns the rule that a symbol is f.
func Solving(symbol string, f *poly.Frac) Rule {
	num, den := Whole(f)
	return Rule{symbol, den.Mul(poly.Var(symbol)).Sub(num)}
}
