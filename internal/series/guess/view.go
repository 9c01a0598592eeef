package guess

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/poly"
)

// A view writes the series as y = x^shift * g(x^step). The equation of g may be
// much smaller than that of y, or the reverse, so several views are searched.
type view struct {
	terms       []*big.Rat // of g
	shift, step int
}

// views returns the series as it is, unless it starts too late for an equation
// with the given number of unknowns; then without the zeros that its start and its
// period force; and then that times x, the usual form of a series reversion.
func views(terms []*big.Rat, offset, unknowns int) []view {
	zeros := func(n int) []*big.Rat { return slices.Repeat([]*big.Rat{new(big.Rat)}, n) }
	first, step := slices.IndexFunc(terms, nonzero), 0
	for i, c := range terms {
		if nonzero(c) {
			step = integer.SmallGCD(step, i-first)
		}
	}
	if step = max(step, 1); first < 0 {
		return []view{{terms, offset, 1}}
	}
	bare := view{shift: offset + first, step: step}
	for i := first; i < len(terms); i += step {
		bare.terms = append(bare.terms, terms[i])
	}
	all := []view{bare, {slices.Concat(zeros(1), bare.terms), bare.shift - step, step}}
	if bare.shift >= 0 && bare.shift < unknowns {
		all = slices.DeleteFunc(all, func(v view) bool { return v.shift == 0 && v.step == 1 })
		all = slices.Insert(all, 0, view{slices.Concat(zeros(bare.shift), terms[first:]), 0, 1})
	}
	return all
}

// restore turns an irreducible equation for g into one for y.
func (v view) restore(p *poly.Poly) *poly.Poly {
	var terms []poly.Term
	for j, c := range p.Coeffs("y") {
		for i, coeff := range c.Coeffs("x") {
			if value, _ := coeff.Constant(); nonzero(value) {
				terms = append(terms, poly.Term{Coeff: value, Exps: []int{i*v.step - j*v.shift, j}})
			}
		}
	}
	lowest := slices.MinFunc(terms, func(a, b poly.Term) int { return a.Exps[0] - b.Exps[0] }).Exps[0]
	for _, t := range terms {
		t.Exps[0] -= lowest
	}
	_, p = poly.FromTerms([]string{"x", "y"}, terms).Primitive()
	return p
}

// spare counts the terms after the first used ones that confirm an equation. A
// zero is no evidence, as gaps and periods produce it for free. The exception is
// a polynomial, confirmed by those final zeros that outnumber all before them.
func (v view) spare(used int, polynomial bool) int {
	count, end := 0, 0
	for i, c := range v.terms {
		if nonzero(c) {
			if end = i + 1; i >= used {
				count++
			}
		}
	}
	if polynomial {
		return max(0, len(v.terms)-2*end)
	}
	return count
}

func nonzero(c *big.Rat) bool { return c.Sign() != 0 }
