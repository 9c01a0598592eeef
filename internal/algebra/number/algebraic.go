package number

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// An algebraic is a polynomial in the generator of a field, of lower degree than
// the field. That form is unique, so it is rational exactly when the polynomial
// is constant, and then the field is nil.
type algebraic struct {
	field *field
	value *poly.Poly
}

var generatorValue = poly.Var(gen)

func rational(r *big.Rat) algebraic { return algebraic{value: poly.Const(r)} }

func (a algebraic) isZero() bool { return a.value.IsZero() }

func (a algebraic) neg() algebraic { return algebraic{a.field, a.value.Neg()} }

func (a algebraic) scale(r *big.Rat) algebraic { return algebraic{a.field, a.value.Scale(r)} }

func (a algebraic) isGenerator() bool { return a.field != nil && a.value.Equal(generatorValue) }

func (a algebraic) conj() algebraic {
	f := a.field
	if f == nil || f.real {
		return a
	}
	if f.mirror != nil {
		return algebraic{f.mirror, a.value}
	}
	return algebraic{&field{modulus: f.modulus, coeffs: f.coeffs, root: f.root.Conj(), mirror: f}, a.value}
}

// enclose returns a with at least prec correct bits.
func (a algebraic) enclose(ctx context.Context, prec int) (z ball.Ball) {
	if a.isGenerator() {
		return a.field.enclose(ctx, prec)
	}
	coeffs, den := a.value.Ints()
	for guard := range precisions(ctx, 16, "enclosing an algebraic number") {
		work := max(prec, 64) + guard
		var t ball.Ball
		if a.field != nil {
			t = a.field.enclose(ctx, work).Round(work)
		}
		if z = ball.FromInts(coeffs, work).Eval(t).Quo(ball.FromInt(den, work)); z.Accurate(prec) {
			break
		}
	}
	return z
}

// inv returns 1/a by the extended Euclidean algorithm, which keeps r = s*a in
// the field. Primitive remainders keep the coefficients small.
func (a algebraic) inv(ctx context.Context) algebraic {
	if a.isZero() {
		abort.If(poly.ErrDivisionByZero)
	}
	r1, s1 := a.value, poly.Int(1)
	if a.field != nil {
		for r0, s0 := a.field.modulus, poly.Int(0); r1.Has(gen); {
			quo, rem, _, err := poly.CheckedPseudoDiv(ctx, r0, r1, gen)
			abort.If(err)
			content, rem := rem.Primitive()
			s := s0.Sub(abort.Must(poly.CheckedMul(ctx, quo, s1))).Scale(new(big.Rat).Inv(content))
			r0, s0, r1, s1 = r1, s1, rem, s
		}
	}
	c, _ := r1.Constant()
	return a.field.element(ctx, s1.Scale(new(big.Rat).Inv(c)))
}

func (a algebraic) pow(ctx context.Context, n int) algebraic {
	if n < 0 {
		a, n = a.inv(ctx), -n
	}
	if a.field == nil {
		return algebraic{value: abort.Must(poly.CheckedPow(ctx, a.value, n))}
	}
	a.checkPow(ctx, n)
	result := algebraic{value: poly.Int(1)}
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.mul(ctx, a)
		}
		if n > 1 {
			a = a.mul(ctx, a)
		}
	}
	return result
}

func (a algebraic) equal(ctx context.Context, b algebraic) bool {
	if a.field == nil || b.field == nil || a.field.same(ctx, b.field) {
		return a.value.Equal(b.value)
	}
	if !a.enclose(ctx, ball.Fast).Overlaps(b.enclose(ctx, ball.Fast)) {
		return false
	}
	if _, x, y, ok := common(ctx, a, b, 0); ok {
		return x.Equal(y)
	}
	p := a.minPoly(ctx)
	coeffs, _ := p.Ints()
	return p.Equal(b.minPoly(ctx)) && sameRoot(ctx, coeffs, a, b)
}

func (a algebraic) isReal(ctx context.Context) bool {
	if a.field == nil || a.field.real {
		return true
	}
	return !a.isGenerator() && a.equal(ctx, a.conj())
}

// norm returns |a|^2. It is often rational, which is cheap to confirm.
func (a algebraic) norm(ctx context.Context) algebraic {
	z := a.enclose(ctx, guessPrec)
	if r, ok := guessRational(z.Mul(z.Conj())); ok && a.inv(ctx).scale(r).equal(ctx, a.conj()) {
		return rational(r)
	}
	return product(ctx, a, a.conj(), 0) // nothing more is done in their common field
}

// abs returns the modulus of a number that is not real. If a power of the number
// is real, as in a periodic series, the degree is not squared on the way.
func (a algebraic) abs(ctx context.Context) algebraic {
	if k := rotationOrder(ctx, a, a.conj()); k > 0 {
		if power := a.pow(ctx, k); power.isReal(ctx) {
			return power.scale(big.NewRat(int64(power.enclose(ctx, ball.Fast).Sign()), 1)).root(ctx, k)
		}
	}
	return a.norm(ctx).root(ctx, 2)
}

// re returns the real part. It is often rational, which is cheap to confirm.
func (a algebraic) re(ctx context.Context) algebraic {
	if r, ok := guessRational(a.enclose(ctx, guessPrec)); ok {
		if rational(new(big.Rat).Add(r, r)).add(ctx, a.neg()).equal(ctx, a.conj()) {
			return rational(r)
		}
	}
	return a.add(ctx, a.conj()).scale(big.NewRat(1, 2))
}

// im returns the imaginary part.
func (a algebraic) im(ctx context.Context) algebraic {
	return a.mul(ctx, squareRoot(big.NewRat(-1, 1)).neg()).re(ctx)
}

// guessPrec is the accuracy from which a rational is proposed.
const guessPrec = 200

// guessRational proposes a rational of small denominator for the real part of
// z, from the continued fraction of its lower bound.
func guessRational(z ball.Ball) (*big.Rat, bool) {
	lo, hi := z.Interval()
	num, den := new(big.Int).Set(lo.Num()), new(big.Int).Set(lo.Denom())
	p0, q0, p1, q1 := big.NewInt(0), big.NewInt(1), big.NewInt(1), big.NewInt(0)
	for den.Sign() != 0 && q1.BitLen() < guessPrec/3 {
		quo, rem := new(big.Int).DivMod(num, den, new(big.Int))
		num, den = den, rem
		p0, p1 = p1, p0.Add(p0, new(big.Int).Mul(quo, p1))
		q0, q1 = q1, q0.Add(q0, new(big.Int).Mul(quo, q1))
		if r := new(big.Rat).SetFrac(p1, q1); q1.BitLen() < guessPrec/3 && r.Cmp(lo) >= 0 && r.Cmp(hi) <= 0 {
			return r, true
		}
	}
	return nil, false
}
