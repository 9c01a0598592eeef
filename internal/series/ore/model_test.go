package ore

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// These operations serve the tests, as checks of the least common multiple and of the tensor product.

// SymmetricProduct returns the operator of least order that annihilates every product of a solution
// of l and one of m. A recurrence holds from the same index as that of LCLM.
func SymmetricProduct(ctx context.Context, l, m Operator) (Operator, error) {
	if l.Order() == 0 || m.Order() == 0 {
		return l.New(poly.Int(1)), nil
	}
	products, err := l.Companion().Tensor(ctx, m.Companion())
	if err != nil {
		return Operator{}, err
	}
	return products.Annihilator(ctx, Unit(0))
}

// RightDivide returns scale*l = quo*m + rem, where scale is a nonzero polynomial and
// rem has a lower order than m, which must not be zero.
func (l Operator) RightDivide(ctx context.Context, m Operator) (scale *poly.Poly, quo, rem Operator, err error) {
	defer abort.Catch(&err)
	if m.IsZero() {
		return nil, quo, rem, poly.ErrDivisionByZero
	}
	multiples := []Operator{m}
	for range l.Order() - m.Order() {
		multiples = append(multiples, multiples[len(multiples)-1].raised())
	}
	scale, quo, rem = poly.Int(1), l.New(), l
	for rem.Order() >= m.Order() {
		k := rem.Order() - m.Order()
		a, b := cancel(ctx, multiples[k].Lead(), rem.Lead())
		rem = l.New(addEntries(scaleEntries(ctx, rem.Coeffs, a), scaleEntries(ctx, multiples[k].Coeffs, b.Neg()))...)
		quo = quo.Scale(a).Add(l.New(append(zeros(k), b)...))
		scale = mul(ctx, scale, a)
	}
	return scale, quo, rem, nil
}
