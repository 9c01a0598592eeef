// Package certificate holds proofs as data, with checks so small that they can
// be read at a glance and repeated by another system.
package certificate

import (
	"math/big"

	"github.com/gfverify/gfverify/poly"
)

// A Combination says that Multiplier*Target is the sum of its terms. So Target
// vanishes wherever every hypothesis does and Multiplier does not.
type Combination struct {
	Target, Multiplier *poly.Poly
	Terms              []Term
}

// A Term is Cofactor*Hypothesis.
type Term struct{ Hypothesis, Cofactor *poly.Poly }

// Holds checks the identity by multiplying out.
func (c Combination) Holds() bool {
	rest := c.Multiplier.Mul(c.Target)
	for _, t := range c.Terms {
		rest = rest.Sub(t.Cofactor.Mul(t.Hypothesis))
	}
	return rest.IsZero() && !c.Multiplier.IsZero()
}

// Rename returns the same combination in other variables.
func (c Combination) Rename(names map[string]string) Combination {
	renamed := Combination{Target: c.Target.Rename(names), Multiplier: c.Multiplier.Rename(names)}
	for _, t := range c.Terms {
		renamed.Terms = append(renamed.Terms, Term{t.Hypothesis.Rename(names), t.Cofactor.Rename(names)})
	}
	return renamed
}

// Integral returns the same combination with integer coefficients, and without
// the hypotheses that it does not use.
func (c Combination) Integral() Combination {
	content, target := c.Target.Primitive()
	whole := Combination{Target: target, Multiplier: c.Multiplier.Scale(content)}
	for _, t := range c.Terms {
		if !t.Cofactor.IsZero() && !t.Hypothesis.IsZero() {
			content, hypothesis := t.Hypothesis.Primitive()
			whole.Terms = append(whole.Terms, Term{hypothesis, t.Cofactor.Scale(content)})
		}
	}
	clearDenominator := func(p *poly.Poly) {
		content, _ := p.Primitive()
		den := new(big.Rat).SetInt(content.Denom())
		whole.Multiplier = whole.Multiplier.Scale(den)
		for i, t := range whole.Terms {
			whole.Terms[i].Cofactor = t.Cofactor.Scale(den)
		}
	}
	clearDenominator(whole.Multiplier)
	for i := range whole.Terms {
		clearDenominator(whole.Terms[i].Cofactor)
	}
	return whole
}
