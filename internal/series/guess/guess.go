// Package guess looks for algebraic equations, recurrences and differential
// equations that the first terms of a power series satisfy.
//
// What it finds is a guess; what it rules out is ruled out.
package guess

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// The values used where Options has a zero.
const (
	DefaultSpare    = 5
	DefaultUnknowns = 500
)

// Options adjust the search.
type Options struct {
	Offset   int // the power of x that the first term belongs to
	Spare    int // the least number of terms that must confirm an equation
	Unknowns int // the greatest number of coefficients in an equation that is tried
}

// Degrees bound an equation: at most X in x and at most Y in y.
type Degrees struct{ X, Y int }

func (d Degrees) unknowns() int { return (d.X + 1) * (d.Y + 1) }

// A Result is an equation, or else the degrees in which there is none.
type Result struct {
	// Equation is a polynomial in x and y that has a root with all the given
	// terms, or nil. Spare counts the terms that it predicted: the nonzero ones after
	// those that had singled it out, or for a polynomial some of the final zeros.
	Equation *poly.Poly
	Spare    int

	// RuledOut lists, by ascending Y, the greatest degrees within which no
	// polynomial vanishes at the series divided by x^Shift. Shift is 0, unless the
	// series starts with a negative or a very high power.
	RuledOut []Degrees
	Shift    int
}

// firstUnknowns is the size of the first search; each further one is four times larger.
const firstUnknowns = 32

// Algebraic returns the smallest equation P(x, y) = 0 that fits the terms with
// enough of them to spare. Finding none is not an error.
func Algebraic(ctx context.Context, terms []*big.Rat, opt Options) (*Result, error) {
	spare, most, err := opt.bounds(ctx, terms)
	if err != nil {
		return nil, err
	}
	fields := fieldsFor(terms)
	var searches []*search
	for _, v := range views(terms, opt.Offset, min(most, len(terms))) {
		searches = append(searches, newSearch(v, fields, spare))
	}
	for unknowns := firstUnknowns; ; unknowns *= 4 {
		for _, s := range searches {
			if result, err := s.within(ctx, min(unknowns, most)); result != nil || err != nil {
				return result, err
			}
		}
		if unknowns >= min(most, len(searches[0].terms)+1) {
			return &Result{RuledOut: searches[0].ruledOut(), Shift: searches[0].shift}, nil
		}
	}
}

// bounds returns the least number of spare terms and the greatest number of unknowns.
func (opt Options) bounds(ctx context.Context, terms []*big.Rat) (spare, most int, err error) {
	if len(terms) == 0 {
		return 0, 0, errors.New("there are no terms to guess from")
	}
	if opt.Spare < 0 || opt.Unknowns < 0 {
		return 0, 0, fmt.Errorf("the numbers of spare terms and of unknowns cannot be negative, but are %d and %d", opt.Spare, opt.Unknowns)
	}
	if err := limit.Terms.Check(ctx, math.Abs(float64(opt.Offset)), "the offset"); err != nil {
		return 0, 0, err
	}
	spare = min(cmp.Or(opt.Spare, DefaultSpare), len(terms)+1)
	most = min(cmp.Or(opt.Unknowns, DefaultUnknowns), len(terms)+DefaultUnknowns)
	if err := limit.CheckBits(ctx, 64*float64(most)*float64(most+len(terms)), "a search with so many unknowns"); err != nil {
		return 0, 0, err
	}
	return spare, most, nil
}
