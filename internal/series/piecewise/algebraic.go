package piecewise

import (
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
)

// algebraic returns a power of an irrational number, as a term of the sequence
// of its powers, whose recurrence is the minimal polynomial. Forms thus keep
// rational coefficients. They miss the other relations between such powers, and
// leave those to the points at which an induction starts.
func (s *Space) algebraic(base *number.Number, exponent Linear) Form {
	if base = abort.Must(base.Exact(s.ctx)); !base.IsAlgebraic() {
		abort.Undecided("%s is not algebraic", base)
	}
	i := slices.IndexFunc(s.numbers, func(r *Rule) bool { return abort.Must(r.Base.Equal(s.ctx, base)) })
	if i < 0 {
		recurrence := term.Recurrence{Coeffs: abort.Must(base.CheckedMinPoly(s.ctx, "x")).Coeffs("x"), Always: true}
		i, s.numbers = len(s.numbers), append(s.numbers, &Rule{Recurrence: recurrence, Base: base, id: -1 - len(s.numbers)})
	}
	return Form{{Coeff: fracInt(1), Calls: []Call{{s.numbers[i], exponent}}}}
}

// irrational returns t if it is a fixed number that is not rational.
func (s *Space) irrational(t term.Term) (*number.Number, bool) {
	isConstant := func(t term.Term) bool { _, ok := t.(*term.Constant); return ok }
	if !term.Contains(t, isConstant) || len(term.Indices(t)) > 0 {
		return nil, false
	}
	value, err := term.Eval(s.ctx, t, nil)
	if err != nil && !limit.IsUndecided(err) {
		undefined()
	}
	_, isRational := abort.Must(value, err).Frac()
	a, _ := value.Number()
	return a, !isRational
}

// isInvertible reports whether every power of m is a monomial.
func (m Monomial) isInvertible() bool {
	return len(m.Ranges) == 0 && !slices.ContainsFunc(m.Calls, func(c Call) bool { return c.Of.Base == nil })
}

// term writes a call as a term.
func (c Call) term(s *Space, names []string) term.Term {
	at := term.FromPoly(Poly(c.At, names))
	if c.Of.Base != nil {
		return abort.Must(term.Pow(s.ctx, term.FromNumber(c.Of.Base), at))
	}
	return term.Apply(c.Of.Sequence, at)
}
