package positive

import (
	"math/big"

	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Step is the last operation in the making of a series.
type Step int

// The steps. The parts of a Composition are the outer series, and then what was put for its variables.
const (
	Given Step = iota
	Sum
	Product
	Quotient
	Negation
	Exponential
	Logarithm
	Derivative
	Composition
	power
	counting
	solution
)

// A Recipe is a series together with the way in which it was made, which its normal form forgets. It is immutable.
type Recipe struct {
	series *newton.Series
	step   Step
	parts  []*Recipe
	size   int

	exponent *big.Rat // of a power
	letters  []string // the variable that marks each letter, if it counts words at most once each
	system   *System  // of a solution
}

// maxSize bounds the steps that a recipe remembers, and so the series that it keeps alive.
const maxSize = 128

// Made returns the recipe of s, which the step made from the parts.
func Made(s *newton.Series, step Step, parts ...*Recipe) *Recipe {
	r := &Recipe{series: s, step: step, parts: parts, size: 1}
	for _, part := range parts {
		r.size += part.size
	}
	if r.size > maxSize {
		return Made(s, Given)
	}
	return r
}

// Power returns the recipe of s, which is the principal power of the base.
func Power(s *newton.Series, base *Recipe, exponent *big.Rat) *Recipe {
	r := Made(s, power, base)
	r.exponent = exponent
	return r
}

// Counting returns the recipe of a generating function. If that counts a set of words, letters has
// the variable for each letter of the alphabet; otherwise it is nil.
func Counting(s *newton.Series, letters []string) *Recipe {
	return &Recipe{series: s, step: counting, size: 1, letters: letters}
}

// A System says that each series of the solution is its image, with the solution put for the unknowns.
// That is checked before a proof relies on it.
type System struct {
	Unknowns []string
	Images   []*poly.Frac
	Solution []*newton.Series
}

// Recipe returns that of one series of the solution.
func (s *System) Recipe(i int) *Recipe {
	return &Recipe{series: s.Solution[i], step: solution, size: 1, system: s}
}

// Series returns the series that was made.
func (r *Recipe) Series() *newton.Series { return r.series }
