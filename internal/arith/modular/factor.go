package modular

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// IsSquarefree reports whether a is nonzero and has no repeated factor.
func (f Field) IsSquarefree(a Poly) bool { return len(f.GCD(a, f.Derivative(a))) == 1 }

// FactorDegrees returns the degrees of the irreducible factors of the
// squarefree polynomial a, in ascending order.
func (f Field) FactorDegrees(ctx context.Context, a Poly) ([]int, error) {
	_, parts, err := f.distinctDegrees(ctx, a)
	var degrees []int
	for _, part := range parts {
		degrees = append(degrees, slices.Repeat([]int{part.degree}, (len(part.product)-1)/part.degree)...)
	}
	return degrees, err
}

// Factor returns the monic irreducible factors of the squarefree polynomial a,
// by degree and then by coefficients.
func (f Field) Factor(ctx context.Context, a Poly) ([]Poly, error) {
	frob, parts, err := f.distinctDegrees(ctx, a)
	if err != nil {
		return nil, err
	}
	var factors []Poly
	for _, part := range parts {
		found, err := f.equalDegree(ctx, frob, part)
		if err != nil {
			return nil, err
		}
		factors = append(factors, found...)
	}
	slices.SortFunc(factors, func(a, b Poly) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	return factors, nil
}

// frobenius is the linear map g -> g^p modulo a polynomial; row j is the image of x^j.
type frobenius [][]uint64

func (f Field) newFrobenius(ctx context.Context, m Poly) (frobenius, error) {
	n := len(m) - 1
	if err := limit.CheckBits(ctx, 64*float64(n)*float64(n), "factoring this polynomial"); err != nil {
		return nil, err
	}
	rows := NewMatrix(n, n)
	step, power, mul := f.PowMod(Poly{0, 1}, f.P, m), Poly{1}, f.mulMod(m, mulModCutoff)
	for j := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		copy(rows[j], power)
		power = mul(power, step)
	}
	return rows, nil
}

func (frob frobenius) apply(f Field, g Poly) Poly {
	image := make(Poly, len(frob))
	for j, c := range g {
		if c != 0 {
			f.AddMul(image, frob[j], c)
		}
	}
	return Trim(image)
}

// A degreePart is the product of all irreducible factors of one degree.
type degreePart struct {
	product Poly
	degree  int
}

// distinctDegrees uses that x^(p^d) - x is the product of the monic irreducible
// polynomials whose degree divides d.
func (f Field) distinctDegrees(ctx context.Context, a Poly) (frobenius, []degreePart, error) {
	if len(a) < 2 {
		return nil, nil, nil
	}
	a = f.Monic(a)
	frob, err := f.newFrobenius(ctx, a)
	if err != nil {
		return nil, nil, err
	}
	var parts []degreePart
	power, mul := Poly{0, 1}, f.mulMod(a, mulModCutoff)
	for first := 1; 2*first < len(a); {
		// One gcd serves a block of degrees, since most of them have no factor.
		var block []Poly
		product := Poly{1}
		for len(block)*len(block) < first && 2*(first+len(block)) < len(a) {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			power = frob.apply(f, power)
			block = append(block, f.PolySub(power, Poly{0, 1}))
			product = mul(product, block[len(block)-1])
		}
		found := f.GCD(a, product)
		a, _ = f.QuoRem(a, found)
		for i := 0; len(found) > 1; i++ {
			if g := f.GCD(found, block[i]); len(g) > 1 {
				parts = append(parts, degreePart{g, first + i})
				found, _ = f.QuoRem(found, g)
			}
		}
		first += len(block)
	}
	if len(a) > 1 {
		parts = append(parts, degreePart{a, len(a) - 1})
	}
	return frob, parts, nil
}

// equalDegree splits a part as Cantor and Zassenhaus do. The trace of a random
// polynomial is an independent random constant modulo each factor, and a gcd
// separates the factors where that constant is a nonzero square (for p = 2, is 1).
func (f Field) equalDegree(ctx context.Context, frob frobenius, part degreePart) ([]Poly, error) {
	random := rand.New(rand.NewPCG(f.P, uint64(part.degree)))
	pieces := []Poly{part.product}
	for len(pieces)*part.degree < len(part.product)-1 {
		g := make(Poly, len(part.product)-1)
		for i := range g {
			g[i] = random.Uint64N(f.P)
		}
		trace := Trim(g)
		for range part.degree - 1 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			trace = f.PolyAdd(frob.apply(f, trace), g)
		}
		for i, piece := range pieces {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if len(piece)-1 == part.degree {
				continue
			}
			character := f.PowMod(f.Rem(trace, piece), f.P/2, piece)
			if d := f.GCD(piece, f.PolySub(character, Poly{1})); len(d) > 1 && len(d) < len(piece) {
				pieces[i], _ = f.QuoRem(piece, d)
				pieces = append(pieces, d)
			}
		}
	}
	return pieces, nil
}
