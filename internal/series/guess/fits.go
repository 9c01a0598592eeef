package guess

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Fits returns a basis of all polynomials P, of degree at most degX in x and
// degY in y, with P(x, series) = O(x^len(terms)). The basis is in reduced echelon
// form, scaled to primitive polynomials, so it depends on nothing but the space.
//
// Every member is checked exactly. None is missing, since there are as many as
// modulo some prime, where the rank can only be lower.
func Fits(ctx context.Context, terms []*big.Rat, degX, degY int, x, y string) ([]*poly.Poly, error) {
	if degX < 0 || degY < 0 {
		return nil, fmt.Errorf("degrees cannot be negative, but are %d and %d", degX, degY)
	}
	if x == y {
		return nil, errors.New("the variable and the unknown need different names")
	}
	unknowns := (float64(degX) + 1) * (float64(degY) + 1)
	if err := limit.CheckBits(ctx, 64*unknowns*(float64(len(terms))+4*unknowns), "the linear system for these degrees"); err != nil {
		return nil, err
	}
	box := Degrees{degX, degY}
	var basis []*poly.Poly
	image := func(f modular.Field) (modular.Image, error) { return box.kernel(ctx, f, terms) }
	err := modular.Lift(ctx, image, func(_ []int, nums []*big.Int, _ *big.Int) (bool, error) {
		basis = nil
		for vector := range slices.Chunk(nums, box.unknowns()) {
			var coeffs []*poly.Poly
			for c := range slices.Chunk(vector, degX+1) {
				coeffs = append(coeffs, poly.FromInts(x, c))
			}
			if ok, err := vanishes(ctx, coeffs, terms, x); !ok {
				return false, err
			}
			_, p := poly.FromCoeffs(y, coeffs).Primitive()
			basis = append(basis, p)
		}
		return true, nil
	})
	if err != nil {
		return nil, err
	}
	return basis, nil
}

// kernel solves the system modulo one prime; x^i*y^j is unknown j*(X+1) + i. At
// an unlucky prime there are more solutions, or one of them ends earlier.
func (d Degrees) kernel(ctx context.Context, f modular.Field, terms []*big.Rat) (modular.Image, error) {
	series, ok := reduce(f, terms)
	if !ok {
		return modular.Image{}, nil
	}
	m := modular.NewMatrix(len(terms), d.unknowns())
	power := modular.Poly{1}
	for j := range d.Y + 1 {
		if err := ctx.Err(); err != nil {
			return modular.Image{}, err
		}
		for i := range d.X + 1 {
			for k := 0; k < len(power) && i+k < len(m); k++ {
				m[i+k][j*(d.X+1)+i] = power[k]
			}
		}
		power = f.MulTrunc(power, series, len(terms))
	}
	return kernelImage(ctx, f, m, d.unknowns())
}

// kernelImage returns the reduced basis of the kernel of m, one vector after another.
func kernelImage(ctx context.Context, f modular.Field, m [][]uint64, unknowns int) (modular.Image, error) {
	basis, err := f.Nullspace(ctx, m, unknowns)
	im := modular.Image{Shape: []int{-len(basis)}, Residues: slices.Concat(basis...)}
	for _, v := range basis {
		im.Shape = append(im.Shape, len(modular.Trim(v)))
	}
	return im, err
}

// reduce reports false if the prime divides a denominator.
func reduce(f modular.Field, terms []*big.Rat) (series []uint64, ok bool) {
	series = make([]uint64, len(terms))
	for i, c := range terms {
		if series[i], ok = f.Rat(c); !ok {
			return nil, false
		}
	}
	return series, true
}

// vanishes reports whether the sum of coeffs[j] * series^j is O(x^len(terms)).
func vanishes(ctx context.Context, coeffs []*poly.Poly, terms []*big.Rat, x string) (bool, error) {
	monomials := make([]poly.Term, len(terms))
	for i, c := range terms {
		monomials[i] = poly.Term{Coeff: c, Exps: []int{i}}
	}
	series, value := poly.FromTerms([]string{x}, monomials), poly.Int(0)
	for _, c := range slices.Backward(coeffs) {
		product, err := poly.CheckedMulTrunc(ctx, value, series, len(terms))
		if err != nil {
			return false, err
		}
		value = product.Add(c.Truncate(len(terms)))
	}
	return value.IsZero(), nil
}
