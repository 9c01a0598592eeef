package polyfactor

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/abort"
	"github.com/gfverify/gfverify/internal/integer"
	"github.com/gfverify/gfverify/internal/limit"
	"github.com/gfverify/gfverify/internal/modular"
	"github.com/gfverify/gfverify/internal/zpoly"
)

func toModular(field modular.Field, f *zpoly.Poly) modular.Poly {
	dense := make(modular.Poly, f.Degree(0)+1)
	for c, exps := range f.All() {
		dense[exps[0]] = c.Residue(field.P)
	}
	return modular.Trim(dense)
}

func fromModular(field modular.Field, a modular.Poly) *zpoly.Poly {
	b := zpoly.NewBuilder(1, len(a), len(a))
	for e, c := range slices.Backward(a) {
		b.Add(integer.New(field.Signed(c)), []int{e})
	}
	return b.Poly()
}

// A ring is the polynomials in one variable modulo an integer. Results have
// the coefficients of least absolute value.
type ring struct {
	ctx     context.Context
	modulus integer.Int
}

func (r ring) reduce(a *zpoly.Poly) *zpoly.Poly {
	abort.Poll(r.ctx)
	return a.MapCoeffs(func(c integer.Int) integer.Int { return c.Balanced(r.modulus) })
}

func (r ring) mul(a, b *zpoly.Poly) *zpoly.Poly { return r.reduce(zpoly.Mul(r.ctx, a, b)) }

func (r ring) mulTrunc(a, b *zpoly.Poly, n int) *zpoly.Poly {
	return r.reduce(zpoly.MulTrunc(r.ctx, a, b, n))
}

func reversed(a *zpoly.Poly, degree int) *zpoly.Poly {
	return a.MapExps(degree, func(exps []int) { exps[0] = degree - exps[0] })
}

// inverse returns 1/a modulo x^n for a(0) = 1, by Newton's iteration.
func (r ring) inverse(a *zpoly.Poly, n int) *zpoly.Poly {
	if n == 1 {
		return zpoly.One(1)
	}
	half := r.inverse(a, (n+1)/2)
	return half.Sub(r.mulTrunc(half, r.mulTrunc(a, half, n).Sub(zpoly.One(1)), n))
}

// quo returns the quotient of a by the monic b: reversed, it is a quotient of power series.
func (r ring) quo(a, b *zpoly.Poly) *zpoly.Poly {
	n := a.Degree(0) - b.Degree(0) + 1
	if n <= 0 {
		return zpoly.Zero(1)
	}
	return reversed(r.mulTrunc(reversed(a, a.Degree(0)), r.inverse(reversed(b, b.Degree(0)), n), n), n-1)
}

func (r ring) rem(a, b *zpoly.Poly) *zpoly.Poly {
	n := b.Degree(0)
	return r.reduce(a.Truncate(n).Sub(zpoly.MulTrunc(r.ctx, r.quo(a, b), b, n)))
}

// A lifting is the monic factors of a polynomial modulo a power of a prime.
type lifting struct {
	ring
	factors []*zpoly.Poly
}

// liftFactors lifts the coprime monic factors of f modulo a prime to a modulus over 2^bits.
func liftFactors(ctx context.Context, field modular.Field, f *zpoly.Poly, local []modular.Poly, bits int) lifting {
	abort.If(limit.CheckBits(ctx, 8*float64(bits)*float64(f.Degree(0)), "factoring this polynomial"))
	prime := integer.New(int64(field.P))
	var moduli []integer.Int // each divides the square of the one before
	for k := int(float64(bits)/math.Log2(float64(field.P))) + 2; k > 1; k = (k + 1) / 2 {
		moduli = append(moduli, prime.Pow(k))
	}
	moduli = append(moduli, prime)
	slices.Reverse(moduli)
	r := ring{ctx, moduli[len(moduli)-1]}
	inverse := new(big.Int).ModInverse(f.Coeff(0).Big(), r.modulus.Big())
	return lifting{r, liftTree(ctx, field, r.reduce(f.MulInt(integer.Take(inverse))), local, moduli)}
}

// liftTree splits the monic f in two by Hensel's lemma, and then each half.
func liftTree(ctx context.Context, field modular.Field, f *zpoly.Poly, local []modular.Poly, moduli []integer.Int) []*zpoly.Poly {
	if len(local) == 1 {
		return []*zpoly.Poly{f}
	}
	half, left, right := len(local)/2, modular.Poly{1}, modular.Poly{1}
	for i, factor := range local {
		if i < half {
			left = field.PolyMul(left, factor)
		} else {
			right = field.PolyMul(right, factor)
		}
	}
	_, overLeft, overRight := field.ExtendedGCD(left, right)
	g, h := fromModular(field, left), fromModular(field, right)
	s, t := fromModular(field, overLeft), fromModular(field, overRight)
	for i, known := range moduli[:len(moduli)-1] {
		// With s*g + t*h = 1, an error e of degree below that of f equals
		// (t*e mod g)*h + (s*e mod h)*g. That corrects the factors, then s and t.
		digit := ring{ctx, moduli[i+1].Quo(known)}
		correction := func(inverse, e, factor *zpoly.Poly) *zpoly.Poly {
			return digit.rem(digit.mul(inverse, e), digit.reduce(factor)).MulInt(known)
		}
		e := digit.reduce(f.Sub(zpoly.Mul(ctx, g, h)).QuoInt(known))
		g, h = g.Add(correction(t, e, g)), h.Add(correction(s, e, h))
		if i+2 < len(moduli) {
			e = digit.reduce(zpoly.One(1).Sub(zpoly.Mul(ctx, s, g)).Sub(zpoly.Mul(ctx, t, h)).QuoInt(known))
			s, t = s.Add(correction(s, e, h)), t.Add(correction(t, e, g))
		}
	}
	return append(liftTree(ctx, field, g, local[:half], moduli), liftTree(ctx, field, h, local[half:], moduli)...)
}
