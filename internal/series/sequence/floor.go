package sequence

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// floor takes from each part of the argument a share that is an integer on the span. What is left
// is a rational function with a limit, so it lies between two neighbouring integers in the end.
func (r *reader) floor(t *term.Floor) form {
	arg := r.withoutSigns(r.read(t.Arg))
	var shares []form
	for _, p := range arg {
		if len(p.powers) > 0 || !inIndexAlone(p.coeff.Vars()) {
			return r.unsupported("%s is not the floor of a rational function or of powers", t)
		}
		quo, _, _ := p.coeff.Num().PseudoDiv(p.coeff.Den(), m)
		r.integral(quo)
		if p.ratio == nil {
			shares = append(shares, fromFrac(quo.Sub(quo.Coeff(m, 0)).Frac()))
		} else {
			shares = append(shares, form{p}, fromRat(r.fractionalPart(p, t)).neg())
		}
	}
	whole := r.add(shares...)
	rest, _ := r.add(arg, whole.neg()).frac()
	limit, _, _ := rest.Num().PseudoDiv(rest.Den(), m)
	guess := poly.Const(new(big.Rat).SetInt(rational.Floor(polycoeff.AtOrigin(limit))))
	reaches := func(bound *poly.Poly) bool {
		return r.nonNegative(rest.Num().Sub(bound.Mul(rest.Den())).Mul(rest.Den()))
	}
	if !reaches(guess) {
		guess = guess.Sub(poly.Int(1))
	}
	if !reaches(guess) || reaches(guess.Add(poly.Int(1))) {
		return r.unsupported("%s changes too often", t)
	}
	return r.add(whole, fromFrac(guess.Frac()))
}

// fractionalPart returns what p(m) * ratio^m is modulo 1, where p is a constant c modulo 1 and the ratio is an integer.
// The numbers c * ratio^m modulo 1 run into a cycle, and splitting the class makes its length 1.
func (r *reader) fractionalPart(p part, t term.Term) *big.Rat {
	coeff, isPoly := p.coeff.Poly()
	ratio, isRat := term.AsRat(term.FromFrac(p.ratio))
	if !isPoly || !isRat || !ratio.IsInt() {
		r.unsupported("%s is not the floor of a rational function or of powers of integers", t)
	}
	c, _ := coeff.Coeff(m, 0).Constant()
	seen := map[string]int{}
	residue := new(big.Int).Mod(c.Num(), c.Denom())
	for n := 0; n <= 2*maxPeriod; n++ {
		if start, ok := seen[residue.String()]; ok {
			if n-start > 1 {
				r.split(big.NewInt(int64(n - start)))
			}
			r.require(linear{1, 0}, start)
			return new(big.Rat).SetFrac(residue, c.Denom())
		}
		seen[residue.String()] = n
		residue.Mod(residue.Mul(residue, ratio.Num()), c.Denom())
	}
	r.unsupported("the period of %s is too long", t)
	return nil
}

// OverIntegers reports whether t is a polynomial over Z in indices alone.
func OverIntegers(t term.Term) bool {
	p, ok := term.AsPoly(t)
	return ok && polycoeff.AreIntegers(p) && !term.HasParameter(p)
}

// Integral returns a term that is t where that is an integer, and has no value elsewhere.
func Integral(ctx context.Context, t term.Term) term.Term {
	if _, isFloor := t.(*term.Floor); isFloor || OverIntegers(t) {
		return t
	}
	fraction, err := term.Sub(ctx, t, term.NewFloor(t))
	if err != nil {
		return Undefined()
	}
	return term.If(fraction, term.Zero, t, Undefined())
}
