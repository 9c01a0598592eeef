package guess

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/poly"
)

// fieldsFor returns two primes of 62 bits that divide no denominator. They come
// from a hash of the terms, so that no sequence is systematically unlucky.
func fieldsFor(terms []*big.Rat) []modular.Field {
	hash := sha256.New()
	for _, c := range terms {
		hash.Write(c.Num().Bytes())
		hash.Write(append(c.Denom().Bytes(), byte(c.Sign())))
	}
	var fields []modular.Field
	for f := range modular.PrimesFrom(1<<61 + binary.BigEndian.Uint64(hash.Sum(nil))>>4) {
		if !slices.ContainsFunc(terms, func(c *big.Rat) bool { return f.Big(c.Denom()) == 0 }) {
			if fields = append(fields, f); len(fields) == 2 {
				break
			}
		}
	}
	return fields
}

// A search looks for the equation of one view.
type search struct {
	view
	fields   []modular.Field
	series   [][]uint64 // the terms in each field
	minSpare int
	excluded []Degrees
}

func newSearch(v view, fields []modular.Field, spare int) *search {
	s := &search{view: v, fields: fields, minSpare: spare}
	for _, f := range fields {
		series, _ := reduce(f, v.terms)
		s.series = append(s.series, series)
	}
	return s
}

// margin is how many terms beyond the unknowns take part in the linear algebra.
// Later ones only check the outcome.
const margin = 64

// within returns an equation with at most so many coefficients, or nil.
func (s *search) within(ctx context.Context, unknowns int) (*Result, error) {
	f := s.fields[0]
	unknowns = min(unknowns, len(s.terms))
	n := min(len(s.terms), unknowns+margin)
	powers := []modular.Poly{{1}}
	for degY := 1; degY == 1 || 2*(degY+1) <= unknowns; degY++ {
		powers = append(powers, f.MulTrunc(powers[degY-1], s.series[0], n))
		maxX := max(0, unknowns/(degY+1)-1)
		if degY > 1 && maxX == unknowns/(degY+2)-1 {
			continue // the next degrees include these
		}
		found, err := approximate(ctx, f, powers, maxX, n)
		if err != nil {
			return nil, err
		}
		if found.degX > 0 {
			s.excluded = append(s.excluded, Degrees{found.degX - 1, degY})
		}
		if found.degX > maxX {
			continue
		}
		if result, err := s.smallest(ctx, powers, found, n); result != nil || err != nil {
			return result, err
		}
	}
	return nil, nil
}

// smallest lowers the degree in y as far as it goes, and returns the equation
// if it is confirmed. Every true equation is a multiple of the minimal one.
func (s *search) smallest(ctx context.Context, powers []modular.Poly, found fit, n int) (*Result, error) {
	for len(powers) > 2 {
		lower, err := approximate(ctx, s.fields[0], powers[:len(powers)-1], found.degX, n)
		if err != nil {
			return nil, err
		}
		if lower.degX > found.degX {
			break
		}
		found, powers = lower, powers[:len(powers)-1]
	}
	degY := len(powers) - 1
	if found.unique == 0 || s.spare(found.unique, false) < s.minSpare && (degY > 1 || s.spare(0, true) < s.minSpare) {
		return nil, nil
	}
	basis, err := Fits(ctx, s.terms[:n], found.degX, degY, "x", "y")
	if err != nil || len(basis) != 1 || !basis[0].Has("y") {
		return nil, err
	}
	p := basis[0]
	spare := s.spare(found.unique, degY == 1 && !p.Lead("y").Has("x"))
	if spare < s.minSpare || !s.continues(p, 0) || !s.continues(p, 1) {
		return nil, nil
	}
	return &Result{Equation: s.restore(p), Spare: spare}, nil
}

// continues reports whether, in the given field, a root of p has all n terms.
// Changing term k changes P(x, y) at x^(k+v), where v is the order of P_y. So
// P = O(x^n) says nothing of the last v terms, and it takes P = O(x^(n+v)).
func (s *search) continues(p *poly.Poly, field int) bool {
	f, n := s.fields[field], len(s.terms)
	order := func(p *poly.Poly, precision int) int {
		var value modular.Poly
		for _, c := range slices.Backward(p.Coeffs("y")) {
			ints, _ := c.Ints()
			value = f.PolyAdd(f.MulTrunc(value, s.series[field], precision), f.FromInts(ints))
		}
		if i := slices.IndexFunc(value, func(c uint64) bool { return c != 0 }); i >= 0 {
			return min(i, precision)
		}
		return precision
	}
	v := order(p.Diff("y"), n)
	return v < n && order(p, n+v) == n+v
}

// ruledOut returns the excluded degrees that no others include. Where no
// equation exists modulo a prime, there is none over Q.
func (s *search) ruledOut() []Degrees {
	slices.SortFunc(s.excluded, func(a, b Degrees) int { return slices.Compare([]int{b.Y, b.X}, []int{a.Y, a.X}) })
	var corners []Degrees
	for _, d := range s.excluded {
		if len(corners) == 0 || d.X > corners[0].X {
			corners = slices.Insert(corners, 0, d)
		}
	}
	return corners
}
