package sparse

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
)

// RandomPoint returns values for n variables: 1 for the main variable, which
// images keep, and random nonzero ones for the others.
func RandomPoint(f modular.Field, random *rand.Rand, n int) []uint64 {
	point := make([]uint64, n)
	for v := range point {
		point[v] = 1 + random.Uint64N(f.P-1)
	}
	point[0] = 1
	return point
}

// A Walk evaluates a polynomial at the first, second, third... power of a point.
// Each step multiplies every term by the value of its monomial. The prime must
// be below 2^63.
type Walk struct {
	field  modular.Field
	steps  []step
	runs   []run
	size   int
	values []uint64 // of the terms; below twice the prime
}

// A step is a multiplier and its quotient by the prime, to 64 bits (Shoup).
type step struct{ ratio, quotient uint64 }

// A run is some neighbouring terms that add to one place of an image.
type run struct{ end, place int }

// Walk starts a walk whose images are polynomials in the main variable.
func (p Poly) Walk(f modular.Field, point []uint64) *Walk {
	return p.walk(f, point, p.mainExps(), p.Degree(0)+1)
}

// WalkPlane starts a walk that also keeps the last variable, for which the
// point has no value. An image is the concatenation of one dense polynomial in
// that variable for each power of the main one.
func (p Poly) WalkPlane(f modular.Field, point []uint64) *Walk {
	last, places := p.levels[len(point)], p.mainExps()
	for i, e := range last.exp {
		places[i] = places[i]*(last.degree+1) + e
	}
	return p.walk(f, append(slices.Clip(point), 1), places, (p.Degree(0)+1)*(last.degree+1))
}

func (p Poly) walk(f modular.Field, point []uint64, places []int, size int) *Walk {
	w := &Walk{field: f, steps: make([]step, len(places)), size: size, values: slices.Clone(p.Coeffs)}
	for i, ratio := range p.monomials(f, point) {
		quotient, _ := bits.Div64(ratio, 0, f.P)
		w.steps[i] = step{ratio, quotient}
		if i+1 == len(places) || places[i+1] != places[i] {
			w.runs = append(w.runs, run{i + 1, places[i]})
		}
	}
	return w
}

// from returns the walk of another polynomial with the same monomials. It takes over the coefficients.
func (w *Walk) from(coeffs []uint64) *Walk {
	other := *w
	other.values = coeffs
	return &other
}

// Next returns the next image, which may have trailing zeros.
func (w *Walk) Next() []uint64 {
	image, start := make([]uint64, w.size), 0
	for _, r := range w.runs {
		hi, lo := advance(w.values[start:r.end], w.steps[start:r.end], w.field.P)
		image[r.place], start = w.field.Add(image[r.place], w.field.Reduce(hi, lo)), r.end
	}
	return image
}

// advance multiplies each value by its ratio modulo p, and returns their sum.
func advance(values []uint64, steps []step, p uint64) (hi, lo uint64) {
	steps = steps[:len(values)]
	for i, x := range values {
		q, _ := bits.Mul64(x, steps[i].quotient)
		x = x*steps[i].ratio - q*p
		values[i] = x
		var carry uint64
		lo, carry = bits.Add64(lo, x, 0)
		hi, _ = bits.Add64(hi, 0, carry)
	}
	return hi, lo
}
