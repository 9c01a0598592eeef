package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
)

// byCongruence decides a = b mod an integer, a power of a variable, or a polynomial.
func byCongruence(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, ok := s.(value.Comparison)
	if !ok || c.Modulus == nil {
		return pass()
	}
	if value.IsNumber(value.Plain(c.Modulus)) {
		return answer(p.congruent(c.Left, c.Right, c.Modulus))
	}
	return answer(p.congruentModPoly(c.Left, c.Right, c.Modulus))
}

func isNoIndexName(variable string) bool { return !value.IsIndexName(variable) }

func (p Prover) congruent(a, b, modulus value.Value) (value.Outcome, error) {
	m, err := value.AsBig(p.ctx, modulus)
	if err != nil {
		return value.Outcome{}, err
	}
	if m.Sign() <= 0 {
		return value.Outcome{}, errors.New("a modulus must be positive")
	}
	if !value.IsNumber(value.Plain(a)) || !value.IsNumber(value.Plain(b)) {
		o, err := p.termwise(a, b, "divisible by "+m.String(), func(c *big.Rat) (bool, error) {
			r, err := remainder(c, m)
			return err == nil && r.Sign() == 0, err
		})
		if vars := value.Vars(value.List{Items: []value.Value{a, b}}); err == nil && !o.Holds && len(vars) > 0 && !slices.ContainsFunc(vars, isNoIndexName) {
			return o, fmt.Errorf(`as polynomials in %s these are not congruent; write "for all %[1]s >= 0:" if their values are meant`, vars[0])
		}
		if err != nil || !o.Bounded || p.bound != value.NoBound || p.searching {
			return o, err
		}
		return p.congruentSeries(a, b, m, o)
	}
	var residues [2]*big.Int
	for i, side := range []value.Value{a, b} {
		r, err := value.AsRat(p.ctx, side)
		if err == nil {
			residues[i], err = remainder(r, m)
		}
		if err != nil {
			return value.Outcome{}, err
		}
	}
	return value.Decided(residues[0].Cmp(residues[1]) == 0, func() string {
		return fmt.Sprintf("modulo %v the sides are %v and %v", m, residues[0], residues[1])
	}), nil
}

func remainder(r *big.Rat, m *big.Int) (*big.Int, error) {
	n := new(big.Int).Mod(r.Num(), m)
	if r.IsInt() {
		return n, nil
	}
	inverse := new(big.Int).ModInverse(r.Denom(), m)
	if inverse == nil {
		return nil, fmt.Errorf("%s has no value modulo %v", value.Brief(r.RatString()), m)
	}
	return n.Mod(n.Mul(n, inverse), m), nil
}

func (p Prover) congruentModPoly(a, b, modulus value.Value) (value.Outcome, error) {
	m, err := value.AsPoly(p.ctx, modulus)
	if err != nil {
		return value.Outcome{}, err
	}
	difference, err := value.Sub(p.ctx, a, b)
	if err != nil {
		return value.Outcome{}, err
	}
	if dividend, err := value.AsPoly(p.ctx, difference); err == nil {
		return Divides(p.ctx, m, dividend, "the difference")
	}
	if m.Len() != 1 || len(m.Vars()) != 1 || !slices.Contains(value.Vars(difference), m.Vars()[0]) && !value.IsNumber(difference) {
		return value.Outcome{}, errors.New("series are congruent modulo an integer or a power of their variable")
	}
	return p.agreeBelow(a, b, m.Vars()[0], m.TotalDegree())
}

// Divides decides whether m divides the polynomial p, which the reason calls by a name.
func Divides(ctx context.Context, m, p *poly.Poly, name string) (value.Outcome, error) {
	quotient, ok := poly.Int(0), p.IsZero()
	if !m.IsZero() {
		var err error
		if quotient, ok, err = poly.CheckedDiv(ctx, p, m); err != nil {
			return value.Outcome{}, err
		}
	}
	return value.Decided(ok, func() string {
		if ok {
			return fmt.Sprintf("%s is (%s)*(%s)", name, value.Brief(m.String()), value.Brief(quotient.String()))
		}
		return fmt.Sprintf("%s does not divide %s", value.Brief(m.String()), value.Brief(p.String()))
	}), nil
}
