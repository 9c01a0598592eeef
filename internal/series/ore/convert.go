package ore

import (
	"math/big"

	"github.com/gfverify/gfverify/poly"
)

// Recurrence turns a nonzero differential operator l into a shift operator r in the index n. For
// every Laurent series f with coefficients a, and every integer n, the sum of r.Coeffs[i](n)*a(n+i)
// is the coefficient of x^(n+offset) in l(f). The first coefficient of r is not zero, and
// r.Lead() at n - r.Order() is the indicial polynomial at 0.
func (l Operator) Recurrence(n string) (r Operator, offset int) {
	// x^j D^k takes a(t)*x^t to t(t-1)...(t-k+1)*a(t)*x^(t+j-k).
	offset = l.Lead().Degree(l.Var) - l.Order()
	for k, c := range l.Coeffs {
		if !c.IsZero() {
			offset = max(offset, c.Degree(l.Var)-k)
		}
	}
	var coeffs []*poly.Poly
	falling := poly.Int(1)
	for k, c := range l.Coeffs {
		for j, coeff := range c.Coeffs(l.Var) {
			if i := offset - j + k; !coeff.IsZero() {
				coeffs = append(coeffs, zeros(max(0, i+1-len(coeffs)))...)
				coeffs[i] = coeffs[i].Add(falling.Mul(coeff))
			}
		}
		falling = falling.Mul(poly.Var(n).Sub(poly.Int(int64(k))))
	}
	for i, c := range coeffs {
		coeffs[i] = Shifted(c, n, i)
	}
	return Shifts(n).New(coeffs...), offset
}

// Differential turns a shift operator l into a differential operator d in x. For every Laurent series f
// with coefficients a, and every integer n, the coefficient of x^(n+l.Order()) in d(f) is the sum of
// l.Coeffs[i](n)*a(n+i). So d(f) is a polynomial if the recurrence holds from some index on.
func (l Operator) Differential(x string) Operator {
	// With p(t) = Coeffs[i](t-i), the i-th part is x^(order-i)*p(xD), and p(xD) is the sum of
	// x^k D^k times the k-th forward difference of p at 0 over k!.
	var coeffs []*poly.Poly
	for i, c := range l.Coeffs {
		p := Shifted(c, l.Var, -i)
		for k := 0; !p.IsZero(); k++ {
			coeffs = append(coeffs, zeros(max(0, k+1-len(coeffs)))...)
			coeffs[k] = coeffs[k].Add(p.Coeff(l.Var, 0).Mul(poly.Var(x).Pow(l.Order() - i + k)))
			p = Shifted(p, l.Var, 1).Sub(p).Scale(big.NewRat(1, int64(k+1)))
		}
	}
	return Derivatives(x).New(coeffs...)
}
