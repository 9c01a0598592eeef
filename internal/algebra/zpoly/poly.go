// Package zpoly is the arithmetic of sparse polynomials with integer
// coefficients and numbered variables, on which package poly is built.
//
// Operands must have the same number of variables. Functions that take a
// context give up through package abort.
package zpoly

import (
	"iter"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/integer"
)

// A Poly is an immutable polynomial. Its terms are nonzero and in descending
// lexicographic order, variable 0 being the most significant.
type Poly struct {
	layout
	packed []uint64 // the monomials, one after another
	coeffs []integer.Int
}

// Constant returns c as a polynomial in the given number of variables.
func Constant(vars int, c integer.Int) *Poly {
	p := reserve(layoutFor(vars, 0), 1)
	if !c.IsZero() {
		p.packed, p.coeffs = p.packed[:p.words], append(p.coeffs, c)
	}
	return p
}

// Zero returns 0.
func Zero(vars int) *Poly { return Constant(vars, integer.Int{}) }

// One returns 1.
func One(vars int) *Poly { return Constant(vars, integer.One()) }

// Monomial returns the product of the variables to the given powers.
func Monomial(exps []int) *Poly {
	p := reserve(layoutFor(len(exps), largest(exps)), 1)
	p.packed, p.coeffs = p.pack(p.packed, exps), append(p.coeffs, integer.One())
	return p
}

// Power returns the variable v to the power k.
func Power(vars, v, k int) *Poly {
	exps := make([]int, vars)
	exps[v] = k
	return Monomial(exps)
}

// NumVars returns the number of variables, whether or not they occur.
func (p *Poly) NumVars() int { return p.vars }

// Len returns the number of terms.
func (p *Poly) Len() int { return len(p.coeffs) }

// IsZero reports whether p is 0.
func (p *Poly) IsZero() bool { return len(p.coeffs) == 0 }

// IsConstant reports whether no variable occurs.
func (p *Poly) IsConstant() bool { return p.Len() <= 1 && union(p.packed) == 0 }

// IsOne reports whether p is 1.
func (p *Poly) IsOne() bool { return p.Len() == 1 && p.coeffs[0].IsOne() && p.IsConstant() }

// Coeff returns the coefficient of term i.
func (p *Poly) Coeff(i int) integer.Int { return p.coeffs[i] }

// Exp returns the exponent of variable v in term i.
func (p *Poly) Exp(i, v int) int { return p.field(v).of(p.monomial(i)) }

// Exps stores the exponents of term i in exps, which has one place for each variable.
func (p *Poly) Exps(i int, exps []int) { p.unpack(p.monomial(i), exps) }

func (p *Poly) monomial(i int) []uint64 { return p.packed[i*p.words : (i+1)*p.words] }

// All yields the coefficient and exponents of each term. The slice is reused,
// and the caller may overwrite it.
func (p *Poly) All() iter.Seq2[integer.Int, []int] {
	return func(yield func(integer.Int, []int) bool) {
		exps := make([]int, p.vars)
		for i, c := range p.coeffs {
			if p.Exps(i, exps); !yield(c, exps) {
				return
			}
		}
	}
}

// Equal reports whether p and q are the same polynomial.
func (p *Poly) Equal(q *Poly) bool { return p.Len() == q.Len() && Compare(p, q) == 0 }

// Compare orders polynomials by their monomials, and then by their coefficients.
func Compare(p, q *Poly) int {
	p, q = aligned(p, q)
	if c := slices.Compare(p.packed, q.packed); c != 0 {
		return c
	}
	return slices.CompareFunc(p.coeffs, q.coeffs, integer.Int.Cmp)
}

// Degree returns the degree in variable v, or -1 for 0.
func (p *Poly) Degree(v int) int {
	if v == 0 && !p.IsZero() {
		return p.Exp(0, 0)
	}
	f, degree := p.field(v), -1
	for i := 0; i < len(p.packed); i += p.words {
		degree = max(degree, f.of(p.packed[i:]))
	}
	return degree
}

// Valuation returns the least exponent of variable v, or -1 for 0.
func (p *Poly) Valuation(v int) int {
	if p.IsZero() {
		return -1
	}
	f, least := p.field(v), p.Exp(p.Len()-1, v)
	for i := 0; i < len(p.packed) && least > 0; i += p.words {
		least = min(least, f.of(p.packed[i:]))
	}
	return least
}

// Degrees returns the degree in each variable.
func (p *Poly) Degrees() []int { return p.perVariable(p.Degree) }

// Valuations returns the least exponent of each variable.
func (p *Poly) Valuations() []int { return p.perVariable(p.Valuation) }

func (p *Poly) perVariable(measure func(v int) int) []int {
	all := make([]int, p.vars)
	for v := range all {
		all[v] = measure(v)
	}
	return all
}

// TotalDegrees returns the least and greatest total degree of a term, or -1 twice for 0.
func (p *Poly) TotalDegrees() (least, greatest int) {
	least, greatest = -1, -1
	for _, exps := range p.All() {
		d := total(exps)
		if least < 0 || d < least {
			least = d
		}
		greatest = max(greatest, d)
	}
	return least, greatest
}

// Has reports whether variable v occurs.
func (p *Poly) Has(v int) bool {
	f := p.field(v)
	for i := 0; i < len(p.packed); i += p.words {
		if f.of(p.packed[i:]) != 0 {
			return true
		}
	}
	return false
}

// Bits returns the length of the largest coefficient.
func (p *Poly) Bits() int {
	longest := 0
	for _, c := range p.coeffs {
		longest = max(longest, c.BitLen())
	}
	return longest
}

// ContentWith returns the greatest common divisor of g and the coefficients.
func (p *Poly) ContentWith(g integer.Int) integer.Int {
	for i := 0; i < p.Len() && !g.IsOne(); i++ {
		// From both ends in turn, since neighbours tend to share factors.
		j := i / 2
		if i%2 == 1 {
			j = p.Len() - 1 - j
		}
		g = integer.GCD(g, p.coeffs[j])
	}
	return g
}

// Primitive writes p as an integer times a polynomial whose coefficients are
// coprime and whose first one is positive. For 0 both are 0.
func (p *Poly) Primitive() (integer.Int, *Poly) {
	if p.IsZero() {
		return integer.Int{}, p
	}
	content := p.ContentWith(integer.Int{})
	if p.coeffs[0].Sign() < 0 {
		content = content.Neg()
	}
	return content, p.QuoInt(content)
}
