package inequality

import (
	"math/big"

	"github.com/gfverify/gfverify/poly"
)

// Variables of the polynomials in an induction. No user can write them.
const (
	rootOfN    = "sqrt n"
	rootOfNext = "sqrt n+1"
	radical    = "sqrt d"
	reciprocal = "1/sqrt n"
	sought     = "next term"
)

// A formalRatio is the expansion of a(n+1)/a(n) for the largest solution of a recurrence of order 2: sqrt(n)^growth
// times a series in 1/sqrt(n), whose coefficients may hold the root of one rational. It only proposes bounds.
type formalRatio struct {
	coeffs   []*poly.Poly // of the recurrence, in the reciprocal of sqrt(n), and scaled to fit the growth
	growth   int
	radicand *big.Rat // or nil
	series   *poly.Poly
	terms    int
}

func newFormalRatio(coeffs []*poly.Poly, index string) *formalRatio {
	r := &formalRatio{series: poly.Int(0), growth: coeffs[0].Degree(index) - coeffs[2].Degree(index)}
	if !coeffs[1].IsZero() {
		r.growth = max(r.growth, 2*(coeffs[1].Degree(index)-coeffs[2].Degree(index)))
	}
	top := 2*coeffs[2].Degree(index) + 2*r.growth
	for i, c := range coeffs {
		scaled := poly.Int(0)
		for k, a := range c.Coeffs(index) {
			scaled = scaled.Add(a.Mul(poly.Var(reciprocal).Pow(top - 2*k - i*r.growth)))
		}
		r.coeffs = append(r.coeffs, scaled)
	}
	return r
}

// squareIs replaces the square of a variable.
func squareIs(p *poly.Poly, v string, square *poly.Poly) *poly.Poly {
	var terms []*poly.Poly
	for k, c := range p.Coeffs(v) {
		terms = append(terms, c.Mul(square.Pow(k/2)).Mul(poly.Var(v).Pow(k%2)))
	}
	return poly.Sum(terms...)
}

func (r *formalRatio) reduced(p *poly.Poly) *poly.Poly {
	if r.radicand == nil {
		return p
	}
	return squareIs(p, radical, poly.Const(r.radicand))
}

// extend finds so many terms, and reports whether it could. Each is the largest real number
// that cancels the leading term of c2(n) r(n) r(n+1) + c1(n) r(n) + c0(n).
func (r *formalRatio) extend(terms int) bool {
	s := poly.Var(reciprocal)
	for ; r.terms < terms; r.terms++ {
		now := r.series.Add(poly.Var(sought).Mul(s.Pow(r.terms)))
		// At n+1, sqrt(n)^e gains the factor (1 + 1/n)^(e/2).
		var next []*poly.Poly
		for k, c := range now.Coeffs(reciprocal) {
			binomial := big.NewRat(1, 1)
			for j := 0; k+2*j <= r.terms+2; j++ {
				next = append(next, c.Mul(s.Pow(k+2*j)).Scale(binomial))
				binomial = new(big.Rat).Mul(binomial, big.NewRat(int64(r.growth-k-2*j), int64(2*j+2)))
			}
		}
		residual := r.reduced(r.coeffs[2].Mul(poly.Sum(next...)).Add(r.coeffs[1]).Mul(now).Add(r.coeffs[0]))
		c := r.largestRoot(residual.Coeff(reciprocal, max(residual.Valuation(reciprocal), 0)).Coeffs(sought))
		if c == nil {
			return false
		}
		r.series = r.series.Add(c.Mul(s.Pow(r.terms)))
	}
	return true
}

// largestRoot returns nil unless the root is in the field, or the field is still Q.
func (r *formalRatio) largestRoot(c []*poly.Poly) *poly.Poly {
	if len(c) == 2 {
		conjugate := c[1].Subst(map[string]*poly.Poly{radical: poly.Var(radical).Neg()})
		norm, _ := r.reduced(c[1].Mul(conjugate)).Constant()
		return r.reduced(c[0].Neg().Mul(conjugate)).Scale(new(big.Rat).Inv(norm))
	}
	if len(c) != 3 {
		return nil
	}
	lead, isRational := c[2].Constant()
	if !isRational {
		return nil
	}
	half := c[1].Scale(new(big.Rat).Quo(big.NewRat(-1, 2), lead))
	d, isRational := half.Mul(half).Sub(c[0].Scale(new(big.Rat).Inv(lead))).Constant()
	if !isRational || d.Sign() < 0 {
		return nil
	}
	if root := new(big.Rat).SetFrac(new(big.Int).Sqrt(d.Num()), new(big.Int).Sqrt(d.Denom())); new(big.Rat).Mul(root, root).Cmp(d) == 0 {
		return half.Add(poly.Const(root))
	}
	if r.radicand != nil {
		return nil
	}
	r.radicand = d
	return half.Add(poly.Var(radical))
}

// A corridor is the interval from low/scale to high/scale, where these are polynomials in sqrt(n).
type corridor struct{ low, high, scale *poly.Poly }

// spareTerms is how far the middle of a corridor is expanded beyond its width.
const spareTerms = 3

// corridor returns one round the expansion whose relative width is sqrt(n)^-order, for an even order, or else nil.
func (r *formalRatio) corridor(order int) *corridor {
	if !r.extend(order + spareTerms) {
		return nil
	}
	shift := 2 * max(0, (order+spareTerms-r.growth)/2)
	power := func(k int) *poly.Poly { return poly.Var(rootOfN).Pow(shift + r.growth - k) }
	middle := poly.Int(0)
	for k, c := range r.series.Coeffs(reciprocal) {
		middle = middle.Add(c.Mul(power(k)))
	}
	width := r.series.Coeff(reciprocal, 0).Mul(power(order))
	return &corridor{middle.Sub(width), middle.Add(width), poly.Var(rootOfN).Pow(shift)}
}
