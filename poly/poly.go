// Package poly is exact arithmetic on polynomials and rational functions with
// rational coefficients in any number of variables, with greatest common
// divisors and complete factoring.
//
// Values are immutable and safe for concurrent use. A variable is any non-empty
// string, and operands need not have the same ones. Names have one fixed order:
// x, y, z, t, then those that begin with a lower-case ASCII letter, then the
// rest, bytewise. Terms are listed and printed in descending lexicographic order.
//
// Functions that take a context stop when it is done, and refuse work whose
// result may be too large. The others, like those of math/big, trust the
// caller: use the Checked functions and [Frac] on sizes that a user chose.
package poly

import (
	"iter"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
)

// A Poly is a polynomial over the rationals, used as a *Poly. The zero value is 0.
type Poly struct {
	vars []string // those that occur, in order
	// These are read through num and den, which stand in for the zero value.
	numerator   *zpoly.Poly
	denominator integer.Int // positive, and coprime to the content of the numerator
}

func (p *Poly) num() *zpoly.Poly {
	if p.numerator == nil {
		return zero.numerator
	}
	return p.numerator
}

func (p *Poly) den() integer.Int {
	if p.numerator == nil {
		return integer.One()
	}
	return p.denominator
}

// newPoly returns num / den in the given variables, for den other than 0.
func newPoly(vars []string, num *zpoly.Poly, den integer.Int) *Poly {
	if !den.IsOne() {
		common := num.ContentWith(den.Abs())
		if den.Sign() < 0 {
			common = common.Neg()
		}
		num, den = num.QuoInt(common), den.Quo(common)
	}
	vars, num = dropUnused(vars, num)
	return &Poly{vars, num, den}
}

func integral(vars []string, num *zpoly.Poly) *Poly { return newPoly(vars, num, integer.One()) }

// zero and one are shared, as any Poly may be.
var zero, one = Int(0), Int(1)

// Int returns the constant n.
func Int(n int64) *Poly { return integral(nil, zpoly.Constant(0, integer.New(n))) }

// Const returns the constant c.
func Const(c *big.Rat) *Poly {
	num, den := splitRat(c)
	return &Poly{nil, zpoly.Constant(0, num), den}
}

// Var returns the variable with the given name.
func Var(name string) *Poly { return varPower(name, 1) }

func varPower(name string, k int) *Poly { return integral([]string{name}, zpoly.Power(1, 0, k)) }

// A Term is a coefficient and the exponents of a list of variables.
type Term struct {
	Coeff *big.Rat
	Exps  []int
}

// FromTerms returns the sum of the terms, whose exponents are those of vars. Both
// lists may be in any order. A nil coefficient is 0, as are exponents left off the
// end. It panics if an exponent is negative, or is positive and has no variable.
func FromTerms(vars []string, terms []Term) *Poly {
	den, degree := integer.One(), 0
	for _, t := range terms {
		if t.Coeff != nil && !t.Coeff.IsInt() {
			den = integer.LCM(den, integer.Copy(t.Coeff.Denom()))
		}
		for v, e := range t.Exps {
			if e < 0 {
				panic("poly: negative exponent")
			}
			if e > 0 && v >= len(vars) {
				panic("poly: more exponents than variables")
			}
			degree = max(degree, e)
		}
	}
	b := zpoly.NewBuilder(len(vars), degree, len(terms))
	exps := make([]int, len(vars))
	for _, t := range terms {
		if t.Coeff != nil {
			clear(exps[copy(exps, t.Exps):])
			n, d := splitRat(t.Coeff)
			b.Add(n.Mul(den.Quo(d)), exps)
		}
	}
	return withNames(vars, b.Poly(), den)
}

// FromCoeffs returns the sum of coeffs[k] * v^k.
func FromCoeffs(v string, coeffs []*Poly) *Poly {
	terms := make([]*Poly, 0, len(coeffs))
	for k, c := range slices.Backward(coeffs) {
		if !c.IsZero() {
			terms = append(terms, c.Mul(varPower(v, k)))
		}
	}
	return Sum(terms...)
}

// FromInts returns the sum of coeffs[k] * v^k.
func FromInts(v string, coeffs []*big.Int) *Poly {
	b := zpoly.NewBuilder(1, len(coeffs), len(coeffs))
	for k, c := range slices.Backward(coeffs) {
		b.Add(integer.Copy(c), []int{k})
	}
	return integral([]string{v}, b.Poly())
}

// Terms yields the nonzero terms in descending order. Their exponents follow
// [Poly.Vars], and they are the caller's to keep.
func (p *Poly) Terms() iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for i := range p.Len() {
			exps := make([]int, len(p.vars))
			if p.num().Exps(i, exps); !yield(Term{makeRat(p.coefficient(i)), exps}) {
				return
			}
		}
	}
}

// Ints returns the coefficients of a polynomial in at most one variable, lowest
// power first, over their least common denominator. The list is empty for 0.
// It panics if there are several variables.
func (p *Poly) Ints() (coeffs []*big.Int, den *big.Int) {
	if len(p.vars) > 1 {
		panic("poly: Ints of a polynomial in several variables")
	}
	coeffs = make([]*big.Int, p.TotalDegree()+1)
	for c, exps := range p.num().All() {
		k := 0
		if len(exps) > 0 {
			k = exps[0]
		}
		coeffs[k] = c.Big()
	}
	for k, c := range coeffs {
		if c == nil {
			coeffs[k] = new(big.Int)
		}
	}
	return coeffs, p.den().Big()
}

func splitRat(c *big.Rat) (num, den integer.Int) {
	if c.IsInt() {
		return integer.Copy(c.Num()), integer.One()
	}
	return integer.Copy(c.Num()), integer.Copy(c.Denom())
}

// coefficient returns that of term i in lowest terms.
func (p *Poly) coefficient(i int) (num, den integer.Int) {
	num, den = p.num().Coeff(i), p.den()
	if den.IsOne() || p.Len() == 1 {
		return num, den
	}
	common := integer.GCD(num, den)
	return num.Quo(common), den.Quo(common)
}

// makeRat returns a fraction that is already in lowest terms, without the cost of reducing it again.
func makeRat(num, den integer.Int) *big.Rat {
	var scratch big.Int
	r := new(big.Rat).SetInt(num.View(&scratch))
	r.Denom().Set(den.View(&scratch))
	return r
}
