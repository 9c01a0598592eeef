package asymptotic

import (
	"fmt"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

func (w *work) expandFactorial(p *poly.Poly) *expansion {
	if c, ok := p.Constant(); ok {
		return w.expand(term.NewFactorial(term.FromPoly(poly.Const(c))))
	}
	if w.polynomialSign(p) < 0 {
		abort.If(fmt.Errorf("the factorial of %s has no value for large %s", term.FormatPoly(p), w.name))
	}
	return w.product(w.polynomial(p), w.gammas([]*poly.Poly{p}, nil))
}

func (w *work) expandBinomial(top, k *poly.Poly) *expansion {
	next, gap := func(p *poly.Poly) *poly.Poly { return p.Add(poly.Int(1)) }, top.Sub(k)
	if w.polynomialSign(k) < 0 {
		return &expansion{}
	}
	if count, ok := k.Constant(); ok {
		abort.If(limit.Degree.Check(w.ctx, float64(small(count.Num())), "this binomial"))
		product := poly.Int(1)
		for i := range small(count.Num()) {
			product = product.Mul(top.Sub(poly.Int(int64(i)))).Scale(rat(1, i+1))
		}
		return w.polynomial(product)
	}
	a, isFixed := top.Constant()
	switch whole := w.isInteger(top); {
	case w.polynomialSign(top) < 0 && (whole || !isFixed):
		return w.product(w.alternating(k), w.expandBinomial(next(gap).Neg(), k))
	case whole && gap.Degree(w.index) <= 0:
		return w.expandBinomial(top, gap)
	case whole && w.polynomialSign(gap) < 0:
		return &expansion{}
	case isFixed:
		return w.product(w.alternating(k), w.constant(w.inverse(w.gamma(negative(a)))), w.gammas([]*poly.Poly{gap.Neg()}, []*poly.Poly{next(k)}))
	}
	if b, ok := gap.Constant(); ok {
		return w.multiple(w.inverse(w.gamma(plus(b, rat(1, 1)))), w.gammas([]*poly.Poly{next(top)}, []*poly.Poly{next(k)}))
	}
	return w.gammas([]*poly.Poly{next(top)}, []*poly.Poly{next(k), next(gap)})
}
