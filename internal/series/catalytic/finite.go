package catalytic

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// A finite system holds no catalytic variable, and has as many equations as
// unknowns or more. It is that of Bousquet-Mélou and Jehanne, written with the
// symmetric functions of the kernel's small roots, so that these may coincide.
//
// Let P(F) = 0 be the equations and J their Jacobian matrix by the functions F. Its
// determinant at the solution is the kernel. By Weierstrass's theorem that is a
// unit times a monic polynomial D in u, whose coefficients are power series, and
// F = N + D*W with N of lower degree than D. Then 0 = P(N) + D*J(N)*W + O(D^2), so
//
//	det J(N) = 0 mod D,   P(N) = 0 mod D,   adj J(N) * P(N) = 0 mod D^2.
//
// For linear equations the kernel is free of N, and adj J * P(0) = 0 mod D is all
// that is needed: this is the kernel method.
//
// The unknowns are the scalars, then the e[i] with D = u^degree - sum e[i]*u^i, and
// then, unless the equations are linear, the coefficients of each N.
type finite struct {
	*form
	// In a peeled system each function is replaced by its divided difference at its
	// jets. That is dearer, but it ties the jets to the function where the kernel does not.
	peeled     bool
	linear     bool
	kernel     *poly.Poly
	late       int                   // the power of the main variable that divides the kernel
	degree     int                   // of D
	moduli     map[string]*poly.Poly // what each function was divided by, if the system is peeled
	identities []identity
	leaves     []*poly.Poly // the polynomials in the variables that the identities refer to
}

// An identity says that the sum of its summands is 0 modulo a power of D, or for
// power 0 that it is 0.
type identity struct {
	power    int
	summands []summand
}

// A summand is a monomial in the functions times a polynomial in u.
type summand struct {
	exps   []int
	coeffs [][]scalarTerm // by power of u
}

// A scalarTerm is a leaf times a monomial in the scalars.
type scalarTerm struct {
	leaf int
	exps []int
}

func newFinite(ctx context.Context, f *form, peeled bool) *finite {
	s := &finite{form: f, peeled: peeled, linear: true, moduli: map[string]*poly.Poly{}}
	images, zeros := map[string]*poly.Poly{}, map[string]*poly.Poly{}
	for _, function := range f.function {
		if zeros[function] = poly.Int(0); peeled {
			interpolant, modulus := f.interpolant(function)
			images[function], s.moduli[function] = interpolant.Add(modulus.Mul(poly.Var(function))), modulus
		}
	}
	var equations []*poly.Poly
	var jacobian [][]*poly.Poly
	for _, equation := range f.equations {
		equation = withoutContent(ctx, f.scale(equation).Subst(images), slices.Concat(f.function, f.scalar))
		var row []*poly.Poly
		for _, function := range f.function {
			row = append(row, equation.Diff(function))
			s.linear = s.linear && !slices.ContainsFunc(f.function, row[len(row)-1].Has)
		}
		equations, jacobian = append(equations, equation), append(jacobian, row)
	}
	s.kernel = determinant(ctx, jacobian)
	s.require(s.kernel, 1)
	for j, equation := range equations {
		cramer := determinant(ctx, withColumn(jacobian, j, equations))
		if s.linear {
			s.require(cramer.Subst(zeros), 1)
			continue
		}
		if s.require(cramer, 2); len(equations) > 1 {
			s.require(equation, 1)
		}
	}
	for _, equation := range f.scalarEquations {
		s.require(f.scale(equation), 0)
	}
	return s
}

func (s *finite) require(p *poly.Poly, power int) {
	id := identity{power: power}
	eachMonomial(p, s.function, nil, func(exps []int, coeff *poly.Poly) {
		sum := summand{exps: exps}
		for _, c := range coeff.Coeffs(s.u) {
			var terms []scalarTerm
			eachMonomial(c, s.scalar, nil, func(exps []int, leaf *poly.Poly) {
				terms, s.leaves = append(terms, scalarTerm{len(s.leaves), exps}), append(s.leaves, leaf)
			})
			sum.coeffs = append(sum.coeffs, terms)
		}
		id.summands = append(id.summands, sum)
	})
	s.identities = append(s.identities, id)
}

// eachMonomial visits the monomials in the symbols that occur in p, with their coefficients.
func eachMonomial(p *poly.Poly, symbols []string, exps []int, visit func(exps []int, coeff *poly.Poly)) {
	if len(symbols) == 0 && !p.IsZero() {
		visit(exps, p)
	} else if len(symbols) > 0 {
		for k, c := range p.Coeffs(symbols[0]) {
			eachMonomial(c, symbols[1:], append(slices.Clip(exps), k), visit)
		}
	}
}

// A ring is where a finite system is evaluated: among truncated series modulo a
// prime to solve it, and in an algebraic function field to prove the solution.
type ring[T any] interface {
	one() T
	leaf(i int) T
	dot(a, b []T) T // the sum of the a[i]*b[i]
}

// residuals returns the left sides of the equations of s, at the unknowns z.
func residuals[T any](s *finite, r ring[T], z []T) []T {
	scalars, e := z[:len(s.scalar)], z[len(s.scalar):][:s.degree]
	remainders := slices.Collect(slices.Chunk(z[len(s.scalar)+s.degree:], s.degree))
	scalar := monomials(scalars, r.one(), func(a, b T) T { return r.dot([]T{a}, []T{b}) })
	function := monomials(remainders, []T{r.one()}, func(a, b []T) []T { return sumOfProducts(r, [][]T{a}, [][]T{b}) })
	var all []T
	for _, id := range s.identities {
		var coeffs, powers [][]T
		for _, sum := range id.summands {
			coeff := make([]T, len(sum.coeffs))
			for k, terms := range sum.coeffs {
				var leaves, values []T
				for _, term := range terms {
					leaves, values = append(leaves, r.leaf(term.leaf)), append(values, scalar(term.exps))
				}
				coeff[k] = r.dot(leaves, values)
			}
			coeffs, powers = append(coeffs, coeff), append(powers, function(sum.exps))
		}
		value := sumOfProducts(r, coeffs, powers)
		if id.power == 0 {
			all = append(all, value...)
		}
		for range id.power {
			divide(r, value, e)
			cut := min(len(value), s.degree)
			all, value = append(all, value[:cut]...), value[cut:]
		}
	}
	return all
}

// monomials returns a function that multiplies powers of the bases, and remembers its results.
func monomials[T any](bases []T, one T, mul func(a, b T) T) func(exps []int) T {
	known := map[string]T{}
	var monomial func(exps []int) T
	monomial = func(exps []int) T {
		at := slices.IndexFunc(exps, func(k int) bool { return k > 0 })
		if at < 0 {
			return one
		}
		key := fmt.Sprint(exps)
		if _, ok := known[key]; !ok {
			lower := slices.Clone(exps)
			lower[at]--
			known[key] = mul(monomial(lower), bases[at])
		}
		return known[key]
	}
	return monomial
}

// sumOfProducts is dot for polynomials in u.
func sumOfProducts[T any](r ring[T], a, b [][]T) []T {
	var sum []T
	for k := 0; ; k++ {
		var left, right []T
		for i := range a {
			for j := max(0, k+1-len(b[i])); j <= k && j < len(a[i]); j++ {
				left, right = append(left, a[i][j]), append(right, b[i][k-j])
			}
		}
		if left == nil {
			return sum
		}
		sum = append(sum, r.dot(left, right))
	}
}

// divide overwrites a polynomial in u with its remainder by D, followed by the quotient.
func divide[T any](r ring[T], a, e []T) {
	for i := len(a) - 2; i >= 0; i-- {
		left, right := []T{a[i]}, []T{r.one()}
		for j, c := range e {
			if k := i - j + len(e); j <= i && k < len(a) {
				left, right = append(left, a[k]), append(right, c)
			}
		}
		a[i] = r.dot(left, right)
	}
}
