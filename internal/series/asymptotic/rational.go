package asymptotic

import (
	"context"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A pole is the part of a rational function that is the sum of coeffs[j] * (1 - x/point)^(j - len(coeffs)).
type pole struct {
	point  constant
	coeffs []constant
}

// rationalProfile is that of the coefficients of f. By partial fractions it is exact, at every pole.
func (q *question) rationalProfile(f *poly.Frac, x string) profile {
	var poles []pole
	for _, factor := range abort.Must(poly.Factorize(q.ctx, f.Den())).Factors {
		roots, _, err := number.Conjugates(q.ctx, factor.Poly)
		abort.If(err)
		for _, root := range roots {
			poles = append(poles, q.poleAt(f, x, root, factor.Power))
		}
	}
	return func(w *work, z line) *expansion {
		w.require(z, rat(max(0, f.Num().Degree(x)-f.Den().Degree(x)+1), 1))
		var summands []*expansion
		for _, p := range poles {
			growth := w.geometric(w.inverse(p.point), z)
			for j, c := range p.coeffs {
				order := len(p.coeffs) - j
				summands = append(summands, w.product(w.multiple(w.mul(c, w.inverse(w.gamma(rat(order, 1)))), growth), w.transfer(z, rat(-order, 1))))
			}
		}
		return w.sum(summands...)
	}
}

func (q *question) poleAt(f *poly.Frac, x string, root *number.Number, order int) pole {
	p := pole{point: q.fromNumber(root)}
	if root.Structure().Degree <= coefficientDegree {
		for _, c := range principalPart(q.ctx, f, x, root, order) {
			p.coeffs = append(p.coeffs, q.fromNumber(c))
		}
		return p
	}
	for j, c := range principalPart(q.ctx, f, x, number.Enclosed(root.Enclose, root.IsReal()), order) {
		p.coeffs = append(p.coeffs, q.opaque(c, func(ctx context.Context) (*number.Number, error) {
			return abort.Try(func() *number.Number { return principalPart(ctx, f, x, root, order)[j] })
		}))
	}
	return p
}

func principalPart(ctx context.Context, f *poly.Frac, x string, root *number.Number, order int) []*number.Number {
	return laurentSeries(ctx, f.Num(), f.Den(), x, root, order, order)
}

// laurentSeries returns the first coefficients of p/q in powers of 1 - x/root, where q has a root of the given order.
func laurentSeries(ctx context.Context, p, q *poly.Poly, x string, root *number.Number, order, count int) (quotient []*number.Number) {
	taylor := func(p *poly.Poly, from int) (coeffs []*number.Number) {
		for i := range from + count {
			if i >= from {
				coeffs = append(coeffs, abort.Must(number.Eval(ctx, p.Frac(), map[string]*number.Number{x: root})))
			}
			p = p.Diff(x).Mul(poly.Var(x)).Sub(p.Scale(rat(i, 1))).Scale(rat(-1, i+1))
		}
		return coeffs
	}
	num, den := taylor(p, 0), taylor(q, order)
	for j, c := range num {
		for i, earlier := range quotient {
			c = abort.Must(c.Sub(ctx, abort.Must(earlier.Mul(ctx, den[j-i]))))
		}
		quotient = append(quotient, abort.Must(c.Quo(ctx, den[0])))
	}
	return quotient
}
