package asymptotic

import (
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
)

// HasBigO reports whether an O-term occurs in t.
func HasBigO(t term.Term) bool {
	return term.Contains(t, func(t term.Term) bool {
		f, ok := t.(*term.Analytic)
		return ok && f.Name == term.BigO
	})
}

// takeApart writes the set of sequences that t stands for as main + the sum of O(bound). The two sets are
// equal, and not just one within the other, so that a refutation is as good as a proof.
func (w *work) takeApart(t term.Term) (main term.Term, bounds []term.Term) {
	if !HasBigO(t) {
		return t, nil
	}
	switch t := t.(type) {
	case *term.Addition:
		main = term.Int(0)
		for _, summand := range t.Terms {
			m, b := w.takeApart(summand)
			main, bounds = abort.Must(term.Add(w.ctx, main, m)), append(bounds, b...)
		}
		return main, bounds
	case *term.Multiplication:
		main = term.Int(1)
		for _, f := range t.Factors {
			m, b := w.takeApart(f)
			bounds = append(w.pairwise(bounds, append(b, m)), w.pairwise(b, []term.Term{main})...)
			main = abort.Must(term.Mul(w.ctx, main, m))
		}
		return main, bounds
	case *term.Branch:
		if !HasBigO(t.Test) && !HasBigO(t.Else) {
			main, bounds = w.takeApart(t.Then)
			for i := range bounds {
				bounds[i] = term.If(t.Test, t.Is, bounds[i], term.Int(0))
			}
			return term.If(t.Test, t.Is, main, t.Else), bounds
		}
	case *term.Power:
		return w.apartPower(t.Base, term.Int(int64(t.Exponent)))
	case *term.Exponential:
		return w.apartPower(t.Base, t.Exponent)
	case *term.Analytic:
		if t.Name == term.BigO && !HasBigO(t.Arg) {
			return term.Int(0), []term.Term{t.Arg}
		}
		if t.Name == term.Log {
			m, relative := w.relative(t.Arg)
			return &term.Analytic{Name: term.Log, Arg: m}, relative
		}
	}
	abort.Undecided("no method takes an O inside %s", t)
	return nil, nil
}

func (w *work) pairwise(a, b []term.Term) (products []term.Term) {
	abort.If(limit.Degree.Check(w.ctx, float64(len(a)*len(b)), "this product of O-terms"))
	for _, x := range a {
		for _, y := range b {
			products = append(products, abort.Must(term.Mul(w.ctx, x, y)))
		}
	}
	return products
}

// relative writes t as main * (1 + the sum of O(bound)), with bounds that tend to 0.
func (w *work) relative(t term.Term) (main term.Term, bounds []term.Term) {
	main, bounds = w.takeApart(t)
	return main, w.requireSmall(w.pairwise(bounds, []term.Term{&term.Power{Base: main, Exponent: -1}}))
}

func (w *work) requireSmall(bounds []term.Term) []term.Term {
	for _, bound := range bounds {
		if x, err := abort.Try(func() *expansion { return w.expand(bound) }); err != nil && !retries(err) || !w.dominates(w.unit(), abort.Must(x, err), false) {
			abort.Undecided("an O in a power or a logarithm is taken only where its effect tends to 0")
		}
	}
	return bounds
}

// apartPower uses exp(O(e)) = 1 + O(e), for e that tends to 0.
func (w *work) apartPower(base, exponent term.Term) (main term.Term, bounds []term.Term) {
	if k, ok := term.AsInt(exponent); ok && k > 0 && k <= maxExpanded {
		factors := make([]term.Term, k)
		for i := range factors {
			factors[i] = base
		}
		return w.takeApart(&term.Multiplication{Factors: factors})
	}
	base, relative := w.relative(base)
	if HasBigO(exponent) && len(relative) > 0 {
		abort.Undecided("no method takes an O in both a base and its exponent")
	}
	exponent, absolute := w.takeApart(exponent)
	bounds = append(w.pairwise(relative, []term.Term{exponent}), w.pairwise(absolute, []term.Term{&term.Analytic{Name: term.Log, Arg: base}})...)
	main = abort.Must(term.Pow(w.ctx, base, exponent))
	return main, w.pairwise(w.requireSmall(bounds), []term.Term{main})
}
