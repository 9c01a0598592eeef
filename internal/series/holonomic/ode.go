// Package holonomic derives the linear differential equation and the recurrence
// of a D-finite power series in one variable, and uses them to produce many terms
// quickly.
//
// Nothing is fitted to terms: everything follows from the minimal polynomial, or
// from the equations of the functions that the series is written with.
package holonomic

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An ODE says that Free + the sum of Coeffs[k] * (k-th derivative of y) is zero.
// The polynomials are in x, whatever the variable of the series is called. They
// have integer coefficients and no common factor.
type ODE struct {
	Coeffs []*poly.Poly
	Free   *poly.Poly
}

// Derive returns the linear differential equation of least order that s
// satisfies. The order is below the degree of s, so 0 for a rational function.
// For a series that is not algebraic the order need not be the least.
func Derive(ctx context.Context, s *newton.Series) (_ *ODE, err error) {
	defer abort.Catch(&err)
	if !s.Exact() {
		return deriveTranscendental(ctx, s), nil
	}
	// The derivatives lie in a field of finite dimension over Q(x), so one of them
	// is the first to depend on 1 and those before it.
	k := newFunctionField(ctx, s)
	columns := []ore.Vector{coordinates(poly.Int(1).Frac())}
	for e := k.series(); ; e = k.diff(e) {
		columns = append(columns, coordinates(e))
		if c := abort.Must(ore.Dependency(ctx, columns)); c != nil {
			return &ODE{Coeffs: c[1:], Free: c[0]}, nil
		}
	}
}

func deriveTranscendental(ctx context.Context, s *newton.Series) *ODE {
	v := abort.Must(variable(s))
	abort.If(s.CheckPowerSeries(ctx))
	operator, right, err := dfinite.Derive(ctx, s, v)
	abort.If(err)
	rename := map[string]string{v: "x"}
	e := &ODE{Free: right.Neg().Rename(rename)}
	for _, c := range operator.Coeffs {
		e.Coeffs = append(e.Coeffs, c.Rename(rename))
	}
	return e
}

// Order returns the highest derivative that occurs.
func (e *ODE) Order() int { return len(e.Coeffs) - 1 }

// String writes the equation as in (4*x^2 - x)*y' + (2*x - 1)*y + 1 = 0. From the
// fourth on, derivatives are written y^(4).
func (e *ODE) String() string {
	var sum LinearForm
	for k, c := range slices.Backward(e.Coeffs) {
		if k < 4 {
			sum.Add(c, "y"+strings.Repeat("'", k))
		} else {
			sum.Add(c, fmt.Sprintf("y^(%d)", k))
		}
	}
	sum.Add(e.Free, "")
	return sum.String() + " = 0"
}

// A LinearForm is the text of a sum of names with polynomial coefficients.
type LinearForm struct{ strings.Builder }

// Add appends c times the name, which may be empty.
func (f *LinearForm) Add(c *poly.Poly, name string) {
	if c.IsZero() {
		return
	}
	content, _ := c.Primitive()
	negative := content.Sign() < 0
	switch {
	case f.Len() > 0 && negative:
		f.WriteString(" - ")
	case f.Len() > 0:
		f.WriteString(" + ")
	case negative:
		f.WriteString("-")
	}
	if name == "" {
		f.WriteString(strings.TrimPrefix(c.String(), "-"))
		return
	}
	if negative {
		c = c.Neg()
	}
	if text := c.String(); c.Len() > 1 {
		f.WriteString("(" + text + ")*")
	} else if text != "1" {
		f.WriteString(text + "*")
	}
	f.WriteString(name)
}
