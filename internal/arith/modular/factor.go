package modular

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// IsSquarefree reports whether a is nonzero and has no repeated factor.
func (f Field) IsSquarefree(a Poly) bool { return len(f.GCD(a, f.Derivative(a))) == 1 }

// A DegreeSplit is a squarefree polynomial, split by the degrees of its irreducible factors.
type DegreeSplit struct {
	Field Field
	parts []degreePart
}

// Degrees returns those of the irreducible factors, in ascending order.
func (s DegreeSplit) Degrees() (degrees []int) {
	for _, part := range s.parts {
		degrees = append(degrees, slices.Repeat([]int{part.degree}, (len(part.product)-1)/part.degree)...)
	}
	return degrees
}

// Factors returns the monic irreducible factors, by degree and then by coefficients.
func (s DegreeSplit) Factors(ctx context.Context) (factors []Poly, err error) {
	defer abort.Catch(&err)
	for _, part := range s.parts {
		factors = append(factors, s.Field.equalDegree(ctx, part)...)
	}
	slices.SortFunc(factors, func(a, b Poly) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	return factors, nil
}

// A frobenius is the linear map g -> g^p modulo a polynomial.
type frobenius struct {
	Field
	modulus Poly
	mul     func(a, b Poly) Poly
	ofX     Poly
	rows    [][]uint64 // the images of the powers of x, once they are needed
}

func (f Field) newFrobenius(m Poly) *frobenius {
	return &frobenius{Field: f, modulus: m, mul: f.mulMod(m, mulModCutoff), ofX: f.PowMod(Poly{0, 1}, f.P, m)}
}

func (frob *frobenius) apply(ctx context.Context, g Poly) Poly {
	abort.Poll(ctx)
	if slices.Equal(g, Poly{0, 1}) {
		return frob.ofX
	}
	n := len(frob.modulus) - 1
	if frob.rows == nil {
		abort.If(limit.CheckBits(ctx, 64*float64(n)*float64(n), "factoring this polynomial"))
		frob.rows = NewMatrix(n, n)
		power := Poly{1}
		for _, row := range frob.rows {
			abort.Poll(ctx)
			copy(row, power)
			power = frob.mul(power, frob.ofX)
		}
	}
	image, sums := make(Poly, n), frob.rowSums(len(g))
	for j, c := range g {
		if c != 0 {
			sums.add(image, frob.rows[j], c)
		}
	}
	sums.finish(image)
	return Trim(image)
}

// A degreePart is the product of all irreducible factors of one degree.
type degreePart struct {
	product Poly
	degree  int
}

// SplitByDegree uses that x^(p^d) - x is the product of the monic irreducible
// polynomials whose degree divides d. The polynomial a is squarefree.
func (f Field) SplitByDegree(ctx context.Context, a Poly) (_ DegreeSplit, err error) {
	defer abort.Catch(&err)
	var parts []degreePart
	var frob *frobenius
	a, power := f.Monic(a), Poly{0, 1}
	for first := 1; 2*first < len(a); {
		if frob == nil || 4*len(a) < 3*len(frob.modulus) { // what is left makes a cheaper modulus
			frob, power = f.newFrobenius(a), f.Rem(power, a)
		}
		// One gcd serves a block of degrees, since most of them have no factor.
		var block []Poly
		product := Poly{1}
		for len(block)*len(block) < first && 2*(first+len(block)) < len(a) {
			power = frob.apply(ctx, power)
			block = append(block, f.PolySub(power, Poly{0, 1}))
			product = frob.mul(product, block[len(block)-1])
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
	return DegreeSplit{f, parts}, nil
}

// equalDegree splits a part as Cantor and Zassenhaus do. The trace of a random
// polynomial is an independent random constant modulo each factor, and a gcd
// separates the factors where that constant is a nonzero square (for p = 2, is 1).
func (f Field) equalDegree(ctx context.Context, part degreePart) []Poly {
	if len(part.product)-1 == part.degree {
		return []Poly{part.product}
	}
	frob := f.newFrobenius(part.product)
	random := rand.New(rand.NewPCG(f.P, uint64(part.degree)))
	pieces := []Poly{part.product}
	for len(pieces)*part.degree < len(part.product)-1 {
		g := make(Poly, len(part.product)-1)
		for i := range g {
			g[i] = random.Uint64N(f.P)
		}
		trace := Trim(g)
		for range part.degree - 1 {
			trace = f.PolyAdd(frob.apply(ctx, trace), g)
		}
		for i, piece := range pieces {
			abort.Poll(ctx)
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
	return pieces
}
