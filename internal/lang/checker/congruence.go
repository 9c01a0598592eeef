package checker

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/poly"
)

// congruent decides a = b mod an integer, a power of a variable, or a polynomial.
func (e *evaluator) congruent(a, b, modulus value) (outcome, error) {
	x, aList := a.(list)
	y, bList := b.(list)
	if aList && bList && !x.set && !y.set {
		return e.pairwise(x.items, y.items, func(a, b value) (outcome, error) { return e.congruent(a, b, modulus) })
	}
	if !isNumber(plain(modulus)) {
		m, err := asPoly(e.ctx, modulus)
		if err != nil {
			return outcome{}, err
		}
		return e.congruentModPoly(a, b, m)
	}
	m, err := asBig(e.ctx, modulus)
	if err != nil {
		return outcome{}, err
	}
	if m.Sign() <= 0 {
		return outcome{}, errors.New("a modulus must be positive")
	}
	if !isNumber(plain(a)) || !isNumber(plain(b)) {
		return e.termwise(a, b, "divisible by "+m.String(), func(c *big.Rat) (bool, error) {
			r, err := residue(c, m)
			return err == nil && r.Sign() == 0, err
		})
	}
	var residues [2]*big.Int
	for i, side := range []value{a, b} {
		r, err := asRat(e.ctx, side)
		if err == nil {
			residues[i], err = residue(r, m)
		}
		if err != nil {
			return outcome{}, err
		}
	}
	return decided(residues[0].Cmp(residues[1]) == 0, func() string {
		return fmt.Sprintf("modulo %v the sides are %v and %v", m, residues[0], residues[1])
	}), nil
}

func residue(r *big.Rat, m *big.Int) (*big.Int, error) {
	n := new(big.Int).Mod(r.Num(), m)
	if r.IsInt() {
		return n, nil
	}
	inverse := new(big.Int).ModInverse(r.Denom(), m)
	if inverse == nil {
		return nil, fmt.Errorf("%s has no value modulo %v", brief(r.RatString()), m)
	}
	return n.Mod(n.Mul(n, inverse), m), nil
}

func (e *evaluator) congruentModPoly(a, b value, m *poly.Poly) (outcome, error) {
	difference, err := subtract(e.ctx, a, b)
	if err != nil {
		return outcome{}, err
	}
	if p, err := asPoly(e.ctx, difference); err == nil {
		return e.dividesPoly(m, p, "the difference")
	}
	s, err := asUnivariate(e.ctx, difference)
	if err != nil {
		return outcome{}, err
	}
	if vars := m.Vars(); m.Len() != 1 || len(vars) != 1 || vars[0] != s.Vars()[0] {
		return outcome{}, errors.New("series are congruent modulo an integer or a power of their variable")
	}
	terms, err := s.Expand(e.ctx, m.TotalDegree())
	if err != nil {
		return outcome{}, err
	}
	if terms.IsZero() {
		return proved(because(fmt.Sprintf("the terms below %v agree", m))), nil
	}
	return refuted(func() string { return e.firstDifference(a, b, s) }), nil
}

func (e *evaluator) dividesPoly(m, p *poly.Poly, name string) (outcome, error) {
	quotient, ok := poly.Int(0), p.IsZero()
	if !m.IsZero() {
		var err error
		if quotient, ok, err = poly.CheckedDiv(e.ctx, p, m); err != nil {
			return outcome{}, err
		}
	}
	return decided(ok, func() string {
		if ok {
			return fmt.Sprintf("%s is (%s)*(%s)", name, brief(m.String()), brief(quotient.String()))
		}
		return fmt.Sprintf("%s does not divide %s", brief(m.String()), brief(p.String()))
	}), nil
}
