package polygcd

import (
	"context"
	"math/rand/v2"

	"github.com/gfverify/gfverify/internal/algebra/sparse"
	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// degreeBounds returns upper bounds on the degrees of the common divisors of a and b.
func degreeBounds(ctx context.Context, a, b *zpoly.Poly) (bounds []int) {
	for f := range modular.Primes() {
		if bounds = boundsModulo(ctx, f, a, b); bounds != nil {
			break
		}
	}
	return bounds
}

// boundsModulo is degreeBounds from images modulo one prime, or nil if they are of no use.
//
// The image in variable v sets the others to numbers and scales v. If it keeps
// the degree of a or of b, it keeps that of every common divisor, whose image
// then divides both images. So the bounds are certain, and almost always exact.
func boundsModulo(ctx context.Context, f modular.Field, a, b *zpoly.Poly) []int {
	bounds, degreesB := a.Degrees(), b.Degrees()
	valuesA, valuesB := termValues(f, a, bounds), termValues(f, b, degreesB)
	for v, degreeA := range bounds {
		degreeB := degreesB[v]
		if bounds[v] = 0; degreeA == 0 || degreeB == 0 {
			continue
		}
		const bitsPerDegree = 8 * 64 // several copies of an image
		abort.If(limit.CheckBits(ctx, bitsPerDegree*float64(max(degreeA, degreeB)), "a greatest common divisor of this degree"))
		imageA, imageB := image(f, a, valuesA, v, degreeA), image(f, b, valuesB, v, degreeB)
		if len(imageA) <= degreeA && len(imageB) <= degreeB {
			return nil
		}
		bounds[v] = min(degreeA, degreeB, len(euclid(ctx, f, imageA, imageB))-1)
	}
	return bounds
}

// termValues evaluates each term at a point that depends only on the prime.
func termValues(f modular.Field, p *zpoly.Poly, degrees []int) []uint64 {
	var random rand.PCG
	random.Seed(f.P, 0)
	values := sparse.Residues(f, p)
	for v, degree := range degrees {
		x := random.Uint64() % f.P
		if degree == 0 || len(degrees) == 1 {
			continue
		}
		power := sparse.NewPowers(f, x, degree, p.Len())
		for i, c := range values {
			if e := p.Exp(i, v); e > 0 {
				values[i] = f.Mul(c, power.Of(e))
			}
		}
	}
	return values
}

func image(f modular.Field, p *zpoly.Poly, values []uint64, v, degree int) modular.Poly {
	dense := make(modular.Poly, degree+1)
	for i, c := range values {
		e := p.Exp(i, v)
		dense[e] = f.Add(dense[e], c)
	}
	return modular.Trim(dense)
}

const (
	// shortImage is the length below which Euclid's algorithm saves by not inverting.
	shortImage = 64
	// longImage is the length from which skipping remainders pays.
	longImage  = 500
	skipFactor = 8
	// degreeAllowance is how many times the limit on factoring a dense operand's degree may be.
	degreeAllowance = 10
)

// euclid returns a greatest common divisor of a and b, which it overwrites. The
// limit is on work rather than degree, since sparse operands often need little.
func euclid(ctx context.Context, f modular.Field, a, b modular.Poly) modular.Poly {
	work := 0.0
	for steps := 0; len(b) > 0 && max(len(a), len(b)) > shortImage; steps++ {
		abort.Poll(ctx)
		work += float64(len(a))
		if allowed := degreeAllowance * float64(limit.Degree.Of(ctx)); len(b) > shortImage && work > allowed*allowed/2 {
			abort.If(limit.Degree.Exceeded(ctx, "this greatest common divisor"))
		}
		// Once the remainders prove to be many, skip ahead, by a multiple of the way so far.
		if steps >= skipFactor && len(a) == len(b)+1 && len(b) > longImage {
			before := len(a)
			if a, b = f.SkipRemainders(a, b, min(len(a)/2, skipFactor*skipFactor*steps)); len(b) == 0 {
				break
			}
			steps += before - len(a)
			work += float64(before-len(a)) * float64(before+len(a)) / 2
		}
		if len(a) > len(b)+1 {
			a = f.Rem(a, b)
		}
		for inverse := f.Inv(b[len(b)-1]); len(a) >= len(b); a = modular.Trim(a) { // the usual short quotient, in place
			f.AddMul(a[len(a)-len(b):], b, f.Neg(f.Mul(a[len(a)-1], inverse)))
		}
		a, b = b, a
	}
	for len(b) > 1 {
		for len(a) >= len(b) {
			a = cancelTop(f, a, b)
		}
		a, b = b, a
	}
	if len(b) == 1 {
		return b
	}
	return a
}

// cancelTop overwrites a with a combination of a and b that has lower degree.
func cancelTop(f modular.Field, a, b modular.Poly) modular.Poly {
	shift, top := len(a)-len(b), len(b)-1
	scale, factor := b[top], f.Neg(a[shift+top])
	f.Scale(a[:shift], scale)
	for i, c := range b[:top] {
		a[shift+i] = f.Total(modular.Sum{}.AddMul(a[shift+i], scale).AddMul(c, factor))
	}
	return modular.Trim(a[:shift+top])
}
