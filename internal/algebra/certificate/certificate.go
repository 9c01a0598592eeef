// Package certificate holds proofs as data, with checks so small that they can
// be read at a glance and repeated by another system.
package certificate

import "github.com/gfverify/gfverify/poly"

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
