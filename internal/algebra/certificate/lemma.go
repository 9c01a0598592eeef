package certificate

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// A Support is the lemmas behind one claim.
type Support struct {
	Lemmas   []Lemma
	Gaps     []string // the parts and values of the claim that they do not cover, in words
	TooLarge []string // the lemmas that are left out for their size
	Stated   bool     // each part of the claim is itself a lemma
}

// A Lemma is one fact behind a verdict. Exactly one of its forms is set.
type Lemma struct {
	Says string // in words

	Identity    *[2]Expr
	Implication *Combination
	SignChange  *SignChange
	Other       Form
}

// A Form is a kind of lemma that speaks of more than the elements of a field.
type Form interface {
	// IsEmpty reports whether the lemma would hold whatever its data were.
	IsEmpty() bool
}

// IsEmpty reports whether the lemma would hold whatever its polynomials were:
// its sides are written alike, or its conclusion is 0 = 0 or one of its hypotheses.
func (l Lemma) IsEmpty() bool {
	switch {
	case l.Other != nil:
		return l.Other.IsEmpty()
	case l.Identity != nil:
		return l.Identity[0].spelling() == l.Identity[1].spelling()
	case l.Implication != nil:
		_, target := l.Implication.Target.Primitive()
		return target.IsZero() || slices.ContainsFunc(l.Implication.Terms, func(t Term) bool {
			_, hypothesis := t.Hypothesis.Primitive()
			return hypothesis.Equal(target)
		})
	}
	return false
}

// A SignChange says that a polynomial in one variable has opposite signs at two points.
type SignChange struct {
	Poly      *poly.Poly
	Low, High *big.Rat
}

// Holds evaluates the polynomial at both.
func (s SignChange) Holds() bool {
	sign := -1
	for _, point := range []*big.Rat{s.Low, s.High} {
		value, _ := s.Poly.Subst(map[string]*poly.Poly{s.Poly.Vars()[0]: poly.Const(point)}).Constant()
		sign *= value.Sign()
	}
	return sign > 0
}
