package polyfactor

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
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
	modulus *integer.Modulus
}

func (r ring) reduce(a *zpoly.Poly) *zpoly.Poly {
	abort.Poll(r.ctx)
	return a.MapCoeffs(r.modulus.Reduce)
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

// A divisor is a monic polynomial, ready for division. Reversed, a quotient is one of power series.
type divisor struct {
	ring
	poly, reciprocal *zpoly.Poly
}

// divisor prepares for quotients with at most so many terms.
func (r ring) divisor(b *zpoly.Poly, terms int) divisor {
	b = r.reduce(b)
	return divisor{r, b, r.inverse(reversed(b, b.Degree(0)), terms)}
}

func (d divisor) quo(a *zpoly.Poly) *zpoly.Poly {
	n := a.Degree(0) - d.poly.Degree(0) + 1
	if n <= 0 {
		return zpoly.Zero(1)
	}
	return reversed(d.mulTrunc(reversed(a, a.Degree(0)), d.reciprocal, n), n-1)
}

func (d divisor) rem(a *zpoly.Poly) *zpoly.Poly {
	n := d.poly.Degree(0)
	return d.reduce(a.Truncate(n).Sub(zpoly.MulTrunc(d.ctx, d.quo(a), d.poly, n)))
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
	r := ring{ctx, integer.NewModulus(moduli[len(moduli)-1])}
	inverse := new(big.Int).ModInverse(f.Coeff(0).Big(), r.modulus.Value().Big())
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
		digit := ring{ctx, integer.NewModulus(moduli[i+1].Quo(known))}
		byG, byH := digit.divisor(g, f.Degree(0)), digit.divisor(h, f.Degree(0))
		correction := func(inverse, e *zpoly.Poly, by divisor) *zpoly.Poly {
			return by.rem(digit.mul(inverse, e)).MulInt(known)
		}
		e := digit.reduce(f.Sub(zpoly.Mul(ctx, g, h)).QuoInt(known))
		g, h = g.Add(correction(t, e, byG)), h.Add(correction(s, e, byH))
		if i+2 < len(moduli) {
			e = digit.reduce(zpoly.One(1).Sub(zpoly.Mul(ctx, s, g)).Sub(zpoly.Mul(ctx, t, h)).QuoInt(known))
			s, t = s.Add(correction(s, e, byH)), t.Add(correction(t, e, byG))
		}
	}
	return append(liftTree(ctx, field, g, local[:half], moduli), liftTree(ctx, field, h, local[half:], moduli)...)
}
