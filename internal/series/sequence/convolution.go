package sequence

import (
	"context"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// x is the variable of generating functions. It is an index, so that it is no parameter's name.
var x = term.IndexName("x", -1)

// maxHead bounds the first terms of a factor that its recurrence does not give. Each adds to the order of the result.
const maxHead = 100

// convolution returns the sum of f(k)*g(t-k) for k from 0 to t, where f and g are terms in m.
func (r *reader) convolution(f, g term.Term, t linear) form {
	k := poly.Var(term.IndexName("k", -1))
	with := func(t term.Term, p *poly.Poly) term.Term {
		return abort.Must(term.Subst(r.ctx, t, map[string]*poly.Poly{m: p}))
	}
	general := term.NewSum(k.Vars()[0], term.Int(0), term.Var(m), r.productOf([]term.Term{with(f, k), with(g, poly.Var(m).Sub(k))}))
	if t.slope == 0 {
		return r.fixed(r.at(general, m, t))
	}
	if product := r.seriesProduct(f, g); product != nil {
		r.require(t, 0)
		return r.read(abort.Must(product.At(r.ctx, t.term())))
	}
	s := abort.Must(r.remember("convolution "+term.Key(general), func() (_ *Sequence, err error) {
		defer abort.Catch(&err)
		left, right := r.generating(r.ctx, f), r.generating(r.ctx, g)
		products := abort.Must(left.Tensor(r.ctx, right))
		equation := affordableAnnihilator(r.ctx, products, ore.Unit(0))
		recurrence, _ := equation.Recurrence(m)
		reason := "The generating function of " + r.Prover.show(general) + " is a product of two that satisfy linear differential equations, so it satisfies one too."
		return &Sequence{Operator: recurrence, Lines: []string{reason}}, nil
	}))
	return r.known(s, general, t)
}

// seriesProduct returns the convolution of the coefficients of two algebraic series, or nil if f and g are
// not such. The product of the series has an equation of far lower order than the general one.
func (r *reader) seriesProduct(f, g term.Term) *Coefficients {
	product, names := newton.FromPoly(poly.Int(1)), []string{}
	for _, t := range []term.Term{f, g} {
		app, ok := t.(*term.Application)
		if !ok {
			return nil
		}
		e, ok := app.Of.(*expansion)
		if !ok || !e.series.Exact() || len(e.Parameters()) > 0 {
			return nil
		}
		shift, ok := shiftOf(app.Args[0], m)
		if !ok || max(shift, -shift) > maxHead {
			return nil
		}
		s := abort.Must(e.series.Sub(r.ctx, newton.FromPoly(abort.Must(e.series.Expand(r.ctx, max(shift, 0))))))
		s = abort.Must(s.Mul(r.ctx, newton.FromFrac(abort.Must(poly.Var(e.variable).Frac().Pow(r.ctx, -shift)))))
		product, names = abort.Must(product.Mul(r.ctx, s)), append(names, "sum("+r.Prover.show(t)+"*"+e.variable+"^"+term.Display(r.name)+")")
		if len(product.Vars()) != 1 {
			return nil
		}
	}
	return abort.Must(NewCoefficients(r.ctx, strings.Join(names, "*"), product, product.Vars()[0]))
}

// generating returns a module whose first basis vector is the generating function F of t, a term in m.
// Its recurrence says that a differential operator takes F to a polynomial, so the basis is
// F, its derivatives below that order, and 1.
func (p *Prover) generating(ctx context.Context, t term.Term) ore.Module {
	s := p.derive(ctx, t, m, 0)
	if s.From > maxHead {
		abort.If(undecided("the recurrence of " + p.show(t) + " starts too late for a convolution"))
	}
	// Below x^known, the coefficients of L(F) come from the first known terms. From there on they are 0.
	known := s.From + s.Order()
	head, den := p.head(ctx, t, known+1)
	equation := s.Differential(x)
	if equation.Order() == 0 {
		equation = abort.Must(ore.Derivatives(x).New(poly.Int(0), poly.Int(1)).Mul(ctx, equation))
	}
	free := poly.Int(0)
	for _, c := range equation.Coeffs {
		free, head = free.Add(c.Mul(head)), head.Diff(x)
	}
	module := equation.Companion()
	if free = below(free, known); !free.IsZero() {
		last := &module.Images[equation.Order()-1]
		*last = ore.Vector{Num: append(equation.Scale(den).Coeffs[:equation.Order()], free.Neg()), Den: last.Den.Mul(den)}
		module.Images = append(module.Images, ore.Vector{Den: poly.Int(1)})
	}
	return module
}

// head returns the sum of t(i)*x^i for i below count, over a denominator in the parameters.
func (p *Prover) head(ctx context.Context, t term.Term, count int) (num, den *poly.Poly) {
	values := make([]*poly.Frac, count)
	for i := range values {
		v, err := term.Eval(ctx, t, term.Point{m: i})
		var ok bool
		if values[i], ok = v.Frac(); err != nil || !ok {
			abort.Poll(ctx)
			abort.If(undecided("a convolution needs rational terms, which " + p.show(t) + " does not have throughout"))
		}
	}
	v := abort.Must(ore.NewVector(ctx, values))
	return poly.FromCoeffs(x, v.Num), v.Den
}

// below returns the terms of p whose degree in x is less than n.
func below(p *poly.Poly, n int) *poly.Poly {
	coeffs := p.Coeffs(x)
	return poly.FromCoeffs(x, coeffs[:max(0, min(n, len(coeffs)))])
}
