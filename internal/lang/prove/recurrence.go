package prove

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// byRecurrence decides for all n a statement that is a linear recurrence, with
// rational functions as coefficients, for the terms of one series.
func byRecurrence(p Prover, s value.Value) (value.Outcome, bool, error) {
	u, ok := s.(value.Universal)
	if !ok || len(u.Binders) > 1 || !u.Binders[0].Infinite || u.Binders[0].Primes || u.Filter != nil || p.bound != value.NoBound {
		return pass()
	}
	index := u.Binders[0].Name
	from, residual, err := p.readRecurrence(u)
	if err != nil {
		return value.Outcome{}, false, p.ctx.Err() // checking case by case will meet any real error
	}
	coeffs, free := map[int]*poly.Poly{}, residual.Frac.Num()
	for name, k := range residual.Shifts {
		if coeffs[k] = free.Coeff(name, 1); free.Degree(name) > 1 || !onlyIndex(coeffs[k]) {
			return pass()
		}
		free = free.Coeff(name, 0)
	}
	if residual.Frac.IsZero() {
		return answer(value.Proved(value.Because("both sides are the same expression in "+index)), nil)
	}
	if residual.Frac.Num().Equal(free) {
		return pass()
	}
	failure, holds, err := holonomic.CheckRecurrence(p.ctx, residual.Series, coeffs, free, value.IndexVar, from)
	if errors.Is(err, newton.ErrOpaque) {
		return pass()
	}
	if err != nil || holds {
		reason := fmt.Sprintf("holds for every %s >= %d: as a differential operator applied to the series, it leaves no term from there on", index, from)
		return answer(value.Proved(value.Because(reason)), err)
	}
	witness := []value.Value{value.FromInt(failure)}
	there, err := p.Clause(u.Body(witness))
	if err == nil && there.Holds {
		err = limit.Undecided("internal fault: the recurrence holds at %d, where it was found to fail", failure)
	}
	return answer(value.Refuted(func() string { return "first at " + p.bindings(u.Loop, witness) + ": " + there.Reason() }), err)
}

var errNotRecurrence = errors.New("not a linear recurrence")

// readRecurrence returns the first index, and the difference of the sides as a sequence.
func (p Prover) readRecurrence(u value.Universal) (from int, residual value.Sequence, err error) {
	defer abort.Catch(&err)
	r := abort.Must(u.Binders[0].Range(p.ctx, nil))
	if r.To != nil {
		return 0, residual, errNotRecurrence
	}
	c, ok := value.AsEquation(abort.Must(u.Body([]value.Value{value.Index()}).Value(p.ctx)))
	if !ok {
		return 0, residual, errNotRecurrence
	}
	from = abort.Must(value.AsInt(p.ctx, r.From))
	residual = abort.Must(value.AsSequence(p.ctx, abort.Must(value.Sub(p.ctx, c.Left, c.Right))))
	// A divisor must be nonzero at every n in range, even if it cancels.
	for _, divisor := range residual.Divisors {
		if !onlyIndex(divisor) {
			return 0, residual, errNotRecurrence
		}
		for _, f := range abort.Must(poly.Factorize(p.ctx, divisor)).Factors {
			if c, _ := f.Poly.Ints(); len(c) == 2 {
				if root := new(big.Rat).SetFrac(c[0], c[1]); root.IsInt() && root.Neg(root).Cmp(big.NewRat(int64(from), 1)) >= 0 {
					return 0, residual, errNotRecurrence
				}
			}
		}
	}
	return from, residual, nil
}

func onlyIndex(p *poly.Poly) bool {
	vars := p.Vars()
	return len(vars) == 0 || len(vars) == 1 && vars[0] == value.IndexVar
}
