package catalytic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var errNoKernel = limit.Undecided("its kernel has no small roots of the kind that the method needs")

// latestKernel bounds the power of the main variable that may divide the kernel.
const latestKernel = 8

// A sliced solution is the true one, by powers of the main variable. If u has a
// weight the slices are series in u, and only their first terms are right.
type sliced struct {
	*finite
	values *assignment
	width  int // how many powers of u are right; 0 for all
}

// slice expands the solution so that its first n slices are right.
func (s *finite) slice(ctx context.Context, n, width int) *sliced {
	v := &sliced{finite: s}
	weight := (n-1)*s.it.grading.heaviest() + 1
	if s.it.grading[s.u] > 0 {
		v.width = width
		weight += s.it.grading[s.u] * (width + len(s.scalar))
	}
	c := newCircuit(ctx, grading{s.main: 1})
	c.budget = s.it.budget
	known := map[string]*lazy{}
	for _, symbol := range slices.Concat(s.function, s.scalar) {
		terms := s.scale(abort.Must(s.it.terms(ctx, poly.Var(symbol), weight)))
		if modulus := s.moduli[symbol]; modulus != nil {
			terms, _, _ = terms.PseudoDiv(modulus, s.u)
		}
		known[symbol] = c.constant(v.cut(truncated(terms, s.main, n)))
	}
	v.values = c.assign(func(symbol string) *lazy { return known[symbol] })
	return v
}

func truncated(p *poly.Poly, v string, n int) *poly.Poly {
	if p.Degree(v) < n {
		return p
	}
	return poly.FromCoeffs(v, p.Coeffs(v)[:n])
}

func (v *sliced) cut(p *poly.Poly) *poly.Poly {
	if v.width == 0 {
		return p
	}
	return truncated(p, v.u, v.width)
}

// slices returns n of those of a polynomial in the symbols, from the given one on.
func (v *sliced) slices(p *poly.Poly, from, n int) []*poly.Poly {
	value := v.values.evaluate(p)
	all := make([]*poly.Poly, n)
	for i := range all {
		all[i] = v.cut(value.part(from+i).Coeff(v.main, from+i))
	}
	return all
}

// findDegree examines the first slice of the kernel, whose roots are those of D at
// the origin: all its roots if it is a polynomial, and u = 0 if it is a series.
func (s *finite) findDegree(ctx context.Context) {
	series := s.it.grading[s.u] > 0
	for ; ; s.late++ {
		first := s.slice(ctx, s.late+1, horizon/3).slices(s.kernel, s.late, 1)[0]
		if s.degree = first.Degree(s.u); series {
			s.degree = first.Valuation(s.u)
		}
		if s.degree >= 0 && first.Coeff(s.u, s.degree).TotalDegree() == 0 {
			return
		}
		if s.degree >= 0 || series || len(s.scaled) > 0 || s.late == latestKernel {
			abort.If(errNoKernel)
		}
	}
}

// truth returns the values that the solution gives to the unknowns of the finite
// system, below power n of the main variable. Each slice costs the degree of D in
// precision, if the slices are series.
func (s *finite) truth(ctx context.Context, n int) []*poly.Poly {
	v := s.slice(ctx, n+s.late, s.degree*(n+1))
	var z []*poly.Poly
	for _, symbol := range s.scalar {
		z = append(z, v.values.value(symbol).below(n))
	}
	coefficients := func(all []*poly.Poly) {
		whole := poly.FromCoeffs(s.main, all)
		for k := range s.degree {
			z = append(z, whole.Coeff(s.u, k))
		}
	}
	d := v.prepare(v.slices(s.kernel, s.late, n))
	negated := make([]*poly.Poly, n)
	for i, p := range d {
		negated[i] = p.Neg()
	}
	coefficients(negated)
	for _, function := range s.function {
		if !s.linear {
			coefficients(v.remainder(v.slices(poly.Var(function), 0, n), d))
		}
	}
	return z
}

// prepare returns the slices of D, where kernel = D*E. Slice n of that reads
// D[0]*E[n] + D[n]*E[0] = what is known, and E[0] has an inverse modulo D[0].
func (v *sliced) prepare(kernel []*poly.Poly) []*poly.Poly {
	lead, _ := kernel[0].Coeff(v.u, v.degree).Constant()
	inverse := poly.Const(new(big.Rat).Inv(lead))
	first := truncated(kernel[0], v.u, v.degree+1).Mul(inverse)
	unit, _ := kernel[0].Div(first)
	for range v.degree {
		inverse = truncated(inverse.Mul(poly.Int(2).Sub(inverse.Mul(unit))), v.u, v.degree)
	}
	d, e := []*poly.Poly{first}, []*poly.Poly{unit}
	for n := 1; n < len(kernel); n++ {
		known := v.less(kernel[n], d, e, n)
		_, next, _ := known.Mul(inverse).PseudoDiv(first, v.u)
		rest, _, _ := known.Sub(next.Mul(unit)).PseudoDiv(first, v.u)
		d, e = append(d, next), append(e, rest)
	}
	return d
}

// remainder returns the slices of N, where f = N + D*W.
func (v *sliced) remainder(f, d []*poly.Poly) []*poly.Poly {
	var quotient, remainder []*poly.Poly
	for n := range f {
		quo, rem, _ := v.less(f[n], d[:n+1], quotient, n).PseudoDiv(d[0], v.u)
		quotient, remainder = append(quotient, quo), append(remainder, rem)
	}
	return remainder
}

// less subtracts from p the products a[i]*b[n-i] with i >= 1.
func (v *sliced) less(p *poly.Poly, a, b []*poly.Poly, n int) *poly.Poly {
	var products []*poly.Poly
	for i := 1; i < len(a); i++ {
		products = append(products, v.values.mul(a[i], b[n-i]))
	}
	return v.cut(p.Sub(poly.Sum(products...)))
}
