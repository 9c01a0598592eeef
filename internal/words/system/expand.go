package system

import (
	"context"
	"hash/fnv"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/poly"
)

// An expansion computes the solution degree by degree, in a ring of Ts.
type expansion[T any] struct {
	system   System
	zero     T
	add, mul func(a, b T) T
	monomial func(coeff *big.Int, variable string) T
	parts    map[int][]T // of each unknown, by degree
}

// upTo returns at least the homogeneous parts of an unknown below degree n.
func (e *expansion[T]) upTo(ctx context.Context, unknown, n int) ([]T, error) {
	if e.parts[unknown] == nil {
		e.parts[unknown] = []T{e.zero}
	}
	for len(e.parts[unknown]) < n {
		sum := e.zero
		for _, t := range e.system[unknown] {
			part, err := e.part(ctx, t, len(e.parts[unknown]))
			if err != nil {
				return nil, err
			}
			sum = e.add(sum, part)
		}
		e.parts[unknown] = append(e.parts[unknown], sum)
	}
	return e.parts[unknown], ctx.Err()
}

// part is a term's part of one degree. No unknown has a constant term, so a
// product needs only lower parts of its factors.
func (e *expansion[T]) part(ctx context.Context, t Term, degree int) (T, error) {
	if t.Var != "" {
		degree--
	}
	var factors [2][]T
	for i, u := range t.Unknowns {
		var err error
		if factors[i], err = e.upTo(ctx, u, degree+2-len(t.Unknowns)); err != nil {
			return e.zero, err
		}
	}
	product := e.zero
	switch len(t.Unknowns) {
	case 0:
		if degree == 0 {
			return e.monomial(t.Coeff, t.Var), nil
		}
	case 1:
		product = factors[0][degree]
	default:
		for k := 1; k < degree; k++ {
			product = e.add(product, e.mul(factors[0][k], factors[1][degree-k]))
		}
	}
	return e.mul(e.monomial(t.Coeff, t.Var), product), nil
}

func monomial(coeff *big.Int, variable string) *poly.Poly {
	p := poly.Const(new(big.Rat).SetInt(coeff))
	if variable != "" {
		p = p.Mul(poly.Var(variable))
	}
	return p
}

// approximation gives the exact first terms of one unknown.
func (s System) approximation(unknown int) func(ctx context.Context, n int) (*poly.Poly, error) {
	e := &expansion[*poly.Poly]{s, poly.Int(0), (*poly.Poly).Add, (*poly.Poly).Mul, monomial, map[int][]*poly.Poly{}}
	return func(ctx context.Context, n int) (*poly.Poly, error) {
		parts, err := e.upTo(ctx, unknown, n)
		if err != nil {
			return nil, err
		}
		return poly.Sum(parts[:n]...), nil
	}
}

// A shadow is the image of the solution under a ring homomorphism: each variable
// becomes a multiple of one new variable, modulo a prime. What has a nonzero
// shadow is not zero.
type shadow struct {
	expansion[uint64]
	field modular.Field
}

func newShadow(s System) *shadow {
	field := modular.NewField(1<<61 - 1)
	scale := func(coeff *big.Int, variable string) uint64 {
		if variable == "" {
			return field.Big(coeff)
		}
		return field.Mul(field.Big(coeff), slope(variable))
	}
	return &shadow{expansion[uint64]{s, 0, field.Add, field.Mul, scale, map[int][]uint64{}}, field}
}

func slope(variable string) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(variable))
	return hash.Sum64() >> 4
}

// vanishes reports whether the shadow of p, which has integer coefficients, is
// zero below degree n. Each of p's symbols stands for an unknown.
func (s *shadow) vanishes(ctx context.Context, p *poly.Poly, symbols map[string]int, n int) (bool, error) {
	value, err := s.evaluate(ctx, p, symbols, n)
	return len(modular.Trim(value)) == 0, err
}

func (s *shadow) evaluate(ctx context.Context, p *poly.Poly, symbols map[string]int, n int) (modular.Poly, error) {
	vars := p.Vars()
	for _, symbol := range vars {
		unknown, found := symbols[symbol]
		if !found {
			continue
		}
		series, err := s.upTo(ctx, unknown, n)
		if err != nil {
			return nil, err
		}
		var value modular.Poly
		for coeffs := p.Coeffs(symbol); len(coeffs) > 0; coeffs = coeffs[:len(coeffs)-1] {
			coeff, err := s.evaluate(ctx, coeffs[len(coeffs)-1], symbols, n)
			if err != nil {
				return nil, err
			}
			value = s.field.PolyAdd(s.field.MulTrunc(value, modular.Trim(series[:n]), n), coeff)
		}
		return value, nil
	}
	value := make([]uint64, n)
	for t := range p.Terms() {
		degree, c := 0, s.field.Big(t.Coeff.Num())
		for i, exponent := range t.Exps {
			degree, c = degree+exponent, s.field.Mul(c, s.field.Pow(slope(vars[i]), uint64(exponent)))
		}
		if degree < n {
			value[degree] = s.field.Add(value[degree], c)
		}
	}
	return modular.Trim(value), nil
}
