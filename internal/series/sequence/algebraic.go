package sequence

import (
	"context"
	"errors"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A translation turns terms that are made of a recursion by convolutions into rational
// functions of x and of y, the sum of a(first+j)*x^j. No parameter may occur.
type translation struct {
	*Prover
	ctx   context.Context
	of    *Recursion
	first int
}

// algebraicRecurrence serves a recursion that reaches back without bound. Its equation
// holds from some index on, so a polynomial in x and y is zero, and the terms pick its root.
func (p *Prover) algebraicRecurrence(ctx context.Context, a *Recursion, first int) term.Recurrence {
	tr := translation{p, ctx, a, first}
	equation := a.equation
	if equation == nil {
		equation = abort.Must(term.Sub(ctx, a.body, term.Apply(a, term.Var(m))))
	}
	tail, _ := tr.tail(equation, max(first+a.starting, 0))
	if !tail.Num().Has("y") {
		tr.refuse()
	}
	roots := abort.Must(newton.Branches(ctx, tail.Num(), "y"))
	for count := 4; len(roots) > 1; count *= 2 {
		head := tr.head(count)
		roots = slices.DeleteFunc(roots, func(s *newton.Series) bool { return !abort.Must(s.Expand(ctx, count)).Equal(head) })
	}
	if len(roots) == 0 {
		tr.refuse()
	}
	r := abort.Must(newExpansion(a.name, roots[0], "x").Recurrence(ctx))
	coeffs := make([]*poly.Poly, len(r.Coeffs))
	for i, c := range r.Coeffs {
		coeffs[i] = ore.Shifted(c, m, -first)
	}
	// The definition has a value everywhere, since it has one this far and divides by no term.
	tr.head(r.From + len(coeffs))
	return term.Recurrence{Index: m, Coeffs: coeffs, From: r.From + first}
}

func (tr translation) refuse() {
	abort.If(undecided("the definition of " + tr.of.name + " is neither a recurrence of fixed order nor a convolution with constant coefficients"))
}

// head returns the first terms of y.
func (tr translation) head(count int) *poly.Poly {
	return tr.values(term.Apply(tr.of, linear{1, tr.first}.term()), count)
}

func (tr translation) values(t term.Term, count int) *poly.Poly {
	num, den := tr.Prover.head(tr.ctx, t, count)
	if !den.Equal(poly.Int(1)) || slices.ContainsFunc(num.Vars(), func(v string) bool { return v != x }) {
		tr.refuse()
	}
	return num.Rename(map[string]string{x: "x"})
}

// exact returns the sum of t(j)*x^j for j >= 0.
func (tr translation) exact(t term.Term) *poly.Frac {
	tail, from := tr.tail(t, 0)
	return abort.Must(tail.Add(tr.ctx, tr.values(t, from).Frac()))
}

// tail returns the sum of t(j)*x^j for j >= from, where from is at least least.
func (tr translation) tail(t term.Term, least int) (_ *poly.Frac, from int) {
	var f *poly.Frac
	var err error
	func() {
		defer abort.Catch(&err)
		r, err := tr.survey(tr.ctx, class{1, 0}, span{least, endless}, func(r *reader) { f = tr.eventually(r, t) }, func(*reader) {})
		from = abort.Must(r, err).low
	}()
	if errors.As(err, new(finerPeriod)) || errors.Is(err, errUndefined) || from > maxHead {
		tr.refuse()
	}
	abort.If(err)
	pole := poly.Var("x").Pow(f.Den().Valuation("x"))
	count := from + pole.Degree("x")
	num := f.Num().Subst(map[string]*poly.Poly{"y": tr.head(count)}).Mul(pole)
	early := abort.Must(newton.FromFrac(abort.Must(poly.NewFrac(tr.ctx, num, f.Den()))).Expand(tr.ctx, count))
	return abort.Must(f.Sub(tr.ctx, abort.Must(poly.NewFrac(tr.ctx, early, pole)))), from
}

// eventually returns a series whose coefficient of x^m is t on the span.
func (tr translation) eventually(r *reader, t term.Term) *poly.Frac {
	if arg, ok := tr.of.calls(t); ok && mentions(t, m) {
		at := r.index(arg)
		r.require(at, tr.first)
		return tr.placed(poly.Var("y").Frac(), at.plus(-tr.first))
	}
	if !tr.of.occursIn(t) || !mentions(t, m) {
		return tr.rational(r.read(t))
	}
	sum := poly.Int(0).Frac()
	switch t := t.(type) {
	case *term.Branch:
		if !tr.of.occursIn(t.Test) {
			return tr.eventually(r, r.side(t))
		}
	case *term.Addition:
		for _, summand := range t.Terms {
			sum = abort.Must(sum.Add(tr.ctx, tr.eventually(r, summand)))
		}
		return sum
	case *term.Multiplication:
		i := slices.IndexFunc(t.Factors, func(f term.Term) bool { return mentions(f, m) })
		return tr.scaled(r, slices.Concat(t.Factors[:i], t.Factors[i+1:]), tr.eventually(r, t.Factors[i]))
	case *term.Sum:
		return tr.convolutions(r, t)
	}
	tr.refuse()
	return nil
}

func (tr translation) convolutions(r *reader, t *term.Sum) *poly.Frac {
	if t.High == nil || tr.of.occursIn(t.Low) || tr.of.occursIn(t.High) {
		tr.refuse()
	}
	l, sum := r.loop(t.Range, t.Body), poly.Int(0).Frac()
	length := l.high.minus(l.low)
	if length.slope == 0 && length.offset < maxWrittenOut {
		for i := range length.offset + 1 {
			sum = abort.Must(sum.Add(tr.ctx, tr.eventually(r, r.at(l.body, l.index, l.low.plus(i)))))
		}
		return sum
	}
	products, ok := separator{r, l, false}.separate(l.body)
	if r.require(length, 0); !ok || l.low.slope != 0 {
		tr.refuse()
	}
	for _, p := range products {
		rising := tr.exact(r.at(r.productOf(p.rising), l.index, linear{1, l.low.offset}))
		falling := tr.exact(r.at(r.productOf(p.falling), l.index, linear{1, 0}))
		sum = abort.Must(sum.Add(tr.ctx, tr.scaled(r, p.outer, tr.placed(abort.Must(rising.Mul(tr.ctx, falling)), length))))
	}
	return sum
}

// placed returns the series whose coefficient at m is that of f at t.
func (tr translation) placed(f *poly.Frac, t linear) *poly.Frac {
	if t.slope != 1 {
		tr.refuse()
	}
	return abort.Must(f.Mul(tr.ctx, abort.Must(poly.Var("x").Frac().Pow(tr.ctx, -t.offset))))
}

// scaled multiplies f by factors that must be rational numbers.
func (tr translation) scaled(r *reader, factors []term.Term, f *poly.Frac) *poly.Frac {
	if product := r.productOf(factors); !mentions(product, m) {
		if c, ok := r.evaluate(product).Rat(); ok {
			return abort.Must(f.Mul(tr.ctx, poly.Const(c).Frac()))
		}
	}
	tr.refuse()
	return nil
}

// rational returns the generating function of a sum of p(m)*ratio^m, which is p(x d/dx) applied to 1/(1 - ratio*x).
func (tr translation) rational(f form) *poly.Frac {
	variable, sum := poly.Var("x"), poly.Int(0).Frac()
	for _, p := range f {
		ratio := one
		if p.ratio != nil {
			ratio = p.ratio
		}
		coeff, ok := p.coeff.Poly()
		if !ok || len(p.powers) > 0 || !inIndexAlone(coeff.Vars()) || len(ratio.Vars()) > 0 {
			tr.refuse()
		}
		power := abort.Must(poly.NewFrac(tr.ctx, poly.Int(1), poly.Int(1).Sub(variable.Mul(ratio.Num()))))
		for _, c := range coeff.Coeffs(m) {
			sum = abort.Must(sum.Add(tr.ctx, abort.Must(power.Mul(tr.ctx, c.Frac()))))
			power = abort.Must(abort.Must(power.Diff(tr.ctx, "x")).Mul(tr.ctx, variable.Frac()))
		}
	}
	return sum
}
