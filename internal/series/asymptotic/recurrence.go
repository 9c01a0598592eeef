package asymptotic

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A recurrent sequence has the sum of coeffs[i](n) * a(n+i) zero for n >= first >= 0, where the last
// coefficient is not zero. It is a [term.Sequence].
type recurrent struct {
	*question
	coeffs []*poly.Poly
	first  int
	terms  []*big.Rat // from the first on; at least as many as the order
	// converges, unless it is nil, tries to show that the series of the terms converges at a point.
	converges func(at *big.Rat) bool
}

// maxFirst bounds the index at which a recurrence may start to hold.
const maxFirst = 20_000

// derive returns t, a term in the index, as a recurrent sequence.
func (q *question) derive(t term.Term) *recurrent {
	s, err := q.prover.Derive(q.ctx, t, q.index, 0)
	for _, from := range []int{2, 16} {
		if err != nil && !limit.IsUndecided(err) {
			s, err = q.prover.Derive(q.ctx, t, q.index, from)
		}
	}
	if err != nil {
		abort.Undecided("no asymptotic expansion is known of %s: %v", t, err)
	}
	coeffs := make([]*poly.Poly, len(s.Coeffs))
	for i, c := range s.Coeffs {
		if coeffs[i] = c.Rename(map[string]string{s.Var: q.index}); slices.ContainsFunc(coeffs[i].Vars(), func(v string) bool { return v != q.index }) {
			abort.Undecided("the recurrence of %s holds a parameter", t)
		}
	}
	return q.newRecurrent(coeffs, s.From, func(n int) *big.Rat {
		v, _, err := summation.Value(q.ctx, t, term.Point{q.index: n})
		r, ok := abort.Must(v, err).Rat()
		if !ok {
			abort.Undecided("no asymptotic expansion is known of %s, whose terms are not rational", t)
		}
		return r
	})
}

func (q *question) newRecurrent(coeffs []*poly.Poly, from int, at func(n int) *big.Rat) *recurrent {
	for coeffs[0].IsZero() {
		coeffs, from = slices.Clone(coeffs[1:]), from+1
		for i, c := range coeffs {
			coeffs[i] = ore.Shifted(c, q.index, -1)
		}
	}
	a := &recurrent{question: q, coeffs: coeffs, first: max(from, 0)}
	for _, root := range abort.Must(ore.IntegerRoots(q.ctx, coeffs[a.order()], q.index)) {
		a.first = max(a.first, root+1)
	}
	if a.first > maxFirst {
		abort.Undecided("its recurrence holds only from %s = %d", q.name, a.first)
	}
	for i := range a.order() {
		a.terms = append(a.terms, at(a.first+i))
	}
	return a
}

func (a *recurrent) order() int { return len(a.coeffs) - 1 }

func (a *recurrent) degree() (degree int) {
	for _, c := range a.coeffs {
		degree = max(degree, c.Degree(a.index))
	}
	return degree
}

func (a *recurrent) at(n int) *big.Rat {
	for len(a.terms) <= n-a.first {
		abort.Poll(a.ctx)
		earlier, next := a.terms[len(a.terms)-a.order():], new(big.Rat)
		here := map[string]*poly.Poly{a.index: poly.Int(int64(a.first + len(a.terms) - a.order()))}
		for i, c := range a.coeffs {
			if value, _ := c.Subst(here).Constant(); i < a.order() {
				next.Sub(next, times(value, earlier[i]))
			} else {
				next.Quo(next, value)
			}
		}
		a.terms = append(a.terms, next)
	}
	return a.terms[n-a.first]
}

func (a *recurrent) run(count int) []*big.Rat {
	a.at(a.first + count)
	return a.terms[:count:count]
}

func (a *recurrent) Key() string { return fmt.Sprint(a.coeffs, a.first, a.terms[:a.order()]) }

func (a *recurrent) Format(args []string) string { return "a(" + args[0] + ")" }

func (a *recurrent) Parameters() []string { return nil }

func (a *recurrent) At(_ context.Context, args []int) (*poly.Frac, error) {
	if args[0] < a.first || args[0] > 2*maxFirst {
		return nil, limit.Undecided("the term at %d is out of reach", args[0])
	}
	return abort.Try(func() *poly.Frac { return poly.Const(a.at(args[0])).Frac() })
}

func (a *recurrent) Recurrence(context.Context) (term.Recurrence, error) {
	return term.Recurrence{Index: a.index, Coeffs: a.coeffs, From: a.first}, nil
}

func (a *recurrent) termAt(z line) term.Term { return term.Apply(a, term.FromPoly(z.poly(a.index))) }

// profile chooses the most exact method that applies.
func (a *recurrent) profile() profile { return a.minimal().find() }

func (a *recurrent) find() profile {
	var p profile
	if !slices.ContainsFunc(a.terms, func(r *big.Rat) bool { return r.Sign() != 0 }) {
		p = func(*work, line) *expansion { return &expansion{} }
	} else if a.degree() == 0 {
		p = a.shifted(a.rationalProfile(a.rationalSeries(), "x"))
	} else if a.stride() > 1 {
		p = a.bySections(a.stride())
	} else if hyper, ok := a.hypergeometric(); ok {
		p = hyper
	} else if s := a.algebraicSeries(); s != nil {
		p = a.shifted(a.algebraicProfile(s, "x"))
	} else {
		p = a.byDominantRoots()
	}
	return func(w *work, z line) *expansion {
		w.require(z, rat(a.first, 1))
		return p(w, z)
	}
}

// shifted turns the profile of the series of the terms, from the first on, into that of a.
func (a *recurrent) shifted(p profile) profile {
	return func(w *work, z line) *expansion { return p(w, z.plus(rat(-a.first, 1))) }
}

// holds reports that the term is shown to be zero from an index on.
func (a *recurrent) holds(zero term.Term, from int) bool {
	answer, err := a.prover.Zero(a.ctx, zero, a.index, from)
	abort.Poll(a.ctx)
	return err == nil && answer.Holds
}

// maxGuessTerms bounds the terms that an equation is fitted to.
const maxGuessTerms = 160

// minimal returns a with a smaller recurrence, if one is guessed and then proved. A derived recurrence
// may have solutions that outgrow the sequence, and no enclosure can show that their share is zero.
func (a *recurrent) minimal() *recurrent {
	if a.order() < 2 || a.degree() == 0 {
		return a
	}
	terms := a.run(min(maxGuessTerms, (a.order()+1)*(2*a.degree()+3)+20))
	if !slices.ContainsFunc(terms[len(terms)-a.order():], func(r *big.Rat) bool { return r.Sign() != 0 }) {
		return a.newRecurrent([]*poly.Poly{poly.Int(1)}, a.first+len(terms)-a.order(), a.at)
	}
	fit, err := guess.Recurrence(a.ctx, terms, guess.Options{Offset: a.first})
	if abort.Poll(a.ctx); err != nil || fit == nil || fit.Order() >= a.order() {
		return a
	}
	var coeffs []*poly.Poly
	var summands []term.Term
	for i := range fit.Order() + 1 {
		c := ore.Shifted(fit.Coeffs[fit.Order()-i].Rename(map[string]string{"n": a.index}), a.index, fit.Order())
		coeffs = append(coeffs, c)
		summands = append(summands, abort.Must(term.Mul(a.ctx, term.FromPoly(c), a.termAt(identity().plus(rat(i, 1))))))
	}
	if from := max(a.first, fit.From-fit.Order()); a.holds(abort.Must(term.Add(a.ctx, summands...)), from) {
		return a.newRecurrent(coeffs, from, a.at)
	}
	return a
}

// rationalSeries returns the series of the terms from the first on, where the coefficients are constant.
func (a *recurrent) rationalSeries() *poly.Frac {
	den := slices.Clone(a.coeffs)
	slices.Reverse(den)
	var start []*poly.Poly
	for _, r := range a.run(a.order()) {
		start = append(start, poly.Const(r))
	}
	q := poly.FromCoeffs("x", den)
	return abort.Must(poly.NewFrac(a.ctx, q.MulTrunc(poly.FromCoeffs("x", start), a.order()), q))
}

// algebraicSeries returns the series of the terms from the first on, if it is guessed and then proved to be algebraic.
func (a *recurrent) algebraicSeries() *newton.Series {
	if a.order() == 0 || a.factorialPower().Sign() != 0 {
		return nil
	}
	terms := a.run(maxGuessTerms / 2)
	fit, err := guess.Algebraic(a.ctx, terms, guess.Options{})
	if abort.Poll(a.ctx); err != nil || fit.Equation == nil {
		return nil
	}
	branches, _ := newton.Branches(a.ctx, fit.Equation, "y")
	for _, s := range branches {
		if slices.EqualFunc(abort.Must(s.Terms(a.ctx, len(terms))), terms, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 }) {
			index := term.FromPoly(identity().plus(rat(-a.first, 1)).poly(a.index))
			coefficient := abort.Must(abort.Must(sequence.NewCoefficients(a.ctx, "A", s, "x")).At(a.ctx, index))
			if a.holds(abort.Must(term.Sub(a.ctx, a.termAt(identity()), coefficient)), a.first) {
				return s
			}
		}
	}
	return nil
}

// hypergeometric writes a with the Gamma function, if a(n+1)/a(n) is a quotient of linear factors.
func (a *recurrent) hypergeometric() (profile, bool) {
	if a.order() != 1 {
		return nil, false
	}
	var shifts [2][]*big.Rat
	for side, c := range a.coeffs {
		for _, f := range abort.Must(poly.Factorize(a.ctx, c)).Factors {
			slope, offset, ok := term.AsLinear(term.FromPoly(f.Poly), a.index)
			if !ok {
				return nil, false
			}
			if root := negative(over(offset, slope)); root.IsInt() && root.Cmp(rat(a.first, 1)) >= 0 {
				return a.newRecurrent([]*poly.Poly{poly.Int(1)}, small(root.Num())+1, a.at).find(), true
			}
			shifts[side] = append(shifts[side], slices.Repeat([]*big.Rat{over(offset, slope)}, f.Power)...)
		}
	}
	top, _ := a.coeffs[0].Lead(a.index).Constant()
	bottom, _ := a.coeffs[1].Lead(a.index).Constant()
	scale := fromRat(a.terms[0])
	for side := range shifts {
		for _, shift := range shifts[side] {
			scale = a.mul(scale, a.pow(a.gamma(plus(shift, rat(a.first, 1))), rat(2*side-1, 1)))
		}
	}
	return func(w *work, z line) *expansion {
		var args [2][]*poly.Poly
		for side := range shifts {
			for _, shift := range shifts[side] {
				args[side] = append(args[side], z.plus(shift).poly(w.index))
			}
		}
		return w.product(w.constant(scale), w.geometric(fromRat(negative(over(top, bottom))), z.plus(rat(-a.first, 1))), w.gammas(args[0], args[1]))
	}, true
}
