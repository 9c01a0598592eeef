package holonomic

import (
	"context"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Inside this package the series is always y, and its variable x.
var y = poly.Var("y")

// variable returns the name of the one variable of s, and x for a constant.
func variable(s *newton.Series) (string, error) {
	switch vars := s.Vars(); len(vars) {
	case 0:
		return "x", nil
	case 1:
		return vars[0], nil
	default:
		return "", fmt.Errorf("a series in one variable is needed, but this one depends on %s", strings.Join(vars, ", "))
	}
}

// minimalPolynomial returns that of s, which must be a power series, in x and y.
func minimalPolynomial(ctx context.Context, s *newton.Series) *poly.Poly {
	v := abort.Must(variable(s))
	abort.If(s.CheckPowerSeries(ctx))
	return abort.Must(s.MinPoly(ctx, v+"'")).Rename(map[string]string{v: "x", v + "'": "y"})
}

// A functionField is Q(x)[y] modulo the minimal polynomial of a series. An
// element is a fraction whose denominator is free of y and whose numerator has
// lower degree in y than that polynomial. This form is unique, so an element is
// zero, or a polynomial, exactly when it is written as one.
//
// The methods give up through package abort.
type functionField struct {
	ctx     context.Context
	minimal *poly.Poly
	slope   *poly.Frac // y'
}

func newFunctionField(ctx context.Context, s *newton.Series) *functionField {
	k := &functionField{ctx: ctx, minimal: minimalPolynomial(ctx, s)}
	// P_x + P_y*y' = 0. The elements P_y*y^j are a basis, and the coordinates of
	// -P_x in it are those of y' in the powers of y.
	var columns []ore.Vector
	element := k.minimal.Diff("y").Frac()
	for range k.minimal.Degree("y") {
		columns = append(columns, coordinates(element))
		element = k.reduce(element.Num().Mul(y), element.Den())
	}
	c := abort.Must(ore.Dependency(ctx, append(columns, coordinates(k.reduce(k.minimal.Diff("x"), poly.Int(1))))))
	k.slope = k.reduce(poly.FromCoeffs("y", c[:len(columns)]), c[len(columns)])
	return k
}

func (k *functionField) mul(a, b *poly.Poly) *poly.Poly {
	return abort.Must(poly.CheckedMul(k.ctx, a, b))
}

// cancel returns a and b, polynomials in x, divided by their gcd.
func (k *functionField) cancel(a, b *poly.Poly) (*poly.Poly, *poly.Poly) {
	f := abort.Must(poly.NewFrac(k.ctx, a, b))
	return f.Num(), f.Den()
}

// reduce returns the element num/den, where den is free of y.
func (k *functionField) reduce(num, den *poly.Poly) *poly.Frac {
	_, rem, power, err := poly.CheckedPseudoDiv(k.ctx, num, k.minimal, "y")
	abort.If(err)
	scale := abort.Must(poly.CheckedPow(k.ctx, k.minimal.Lead("y"), power))
	return abort.Must(poly.NewFrac(k.ctx, rem, k.mul(den, scale)))
}

// series returns y as an element.
func (k *functionField) series() *poly.Frac { return k.reduce(y, poly.Int(1)) }

// diff returns the derivative of N/D, which is (N_x - N*D'/D + N_y*y')/D.
func (k *functionField) diff(e *poly.Frac) *poly.Frac {
	n, d := e.Num(), e.Den()
	logNum, logDen := k.cancel(d.Diff("x"), d)
	a, b := k.cancel(logDen, k.slope.Den())
	common := k.mul(logDen, b) // = a * the denominator of y'
	num := poly.Sum(k.mul(n.Diff("x"), common), k.mul(n, k.mul(logNum, b).Neg()), k.mul(n.Diff("y"), k.mul(k.slope.Num(), a)))
	return k.reduce(num, k.mul(d, common))
}

// coordinates returns an element in the basis of the powers of y.
func coordinates(e *poly.Frac) ore.Vector { return ore.Vector{Num: e.Num().Coeffs("y"), Den: e.Den()} }
