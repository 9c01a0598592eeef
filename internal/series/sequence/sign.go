package sequence

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A steadySign is the sign of every term from some index on.
type steadySign struct{ sign, from int }

// A remark records a sign that a proof relies on.
type remark struct {
	term term.Term
	steadySign
}

// signHorizon is how far past the start of its recurrence the sign of a sequence may settle.
const signHorizon = 256

func signOf(ctx context.Context, v term.Value) int {
	if c, ok := v.Rat(); ok {
		return c.Sign()
	}
	a, ok := v.Number()
	if !ok {
		abort.If(errNoSign)
	}
	return abort.Must(a.Cmp(ctx, number.Int(0)))
}

var errNoSign = undecided("a value with a variable has no sign")

// eventualSign shows by induction that the sequence t in m keeps one sign, or returns nil.
//
// The state is u, its differences of order below j, and the shifts of its j-th difference. If the
// recurrence gives the next shift with no negative coefficient, a state without negative entries stays so.
func (p *Prover) eventualSign(ctx context.Context, t term.Term, from int) (found *steadySign) {
	var err error
	defer abort.Catch(&err) // with no sign found
	s := p.derive(ctx, t, m, from)
	if slices.ContainsFunc(s.Coeffs, func(c *poly.Poly) bool { return !inIndexAlone(c.Vars()) }) {
		return nil
	}
	first := s.From
	for _, root := range abort.Must(ore.IntegerRoots(ctx, s.Lead(), m)) {
		first = max(first, root+1)
	}
	for distance := 0; distance <= signHorizon; distance = max(1, 2*distance) {
		start := first + distance
		var state []term.Term
		for i := range s.Order() {
			state = append(state, abort.Must(term.Eval(ctx, t, term.Point{m: start + i})).Term())
		}
		signAt := func(i int) int { return signOf(ctx, abort.Must(term.Eval(ctx, state[i], nil))) }
		if !slices.ContainsFunc(state, func(v term.Term) bool { return term.Key(v) != term.Key(term.Int(0)) }) {
			return &steadySign{0, start}
		}
		sign, coeffs := signAt(0), slices.Clone(s.Coeffs)
		for j := 0; j < len(state) && sign != 0; j++ {
			// With j = 0 the terms must be strictly signed. Otherwise u only moves away from 0.
			signed := true
			for i := range state {
				signed = signed && (signAt(i) == sign || j > 0 && signAt(i) == 0)
			}
			if signed && keepsSigns(coeffs, start) {
				return &steadySign{sign, start}
			}
			// Take one more difference. In the operator, that divides by S - 1.
			for i := len(state) - 1; i > j; i-- {
				state[i] = abort.Must(term.Sub(ctx, state[i], state[i-1]))
			}
			for i := len(coeffs) - 2; i >= j; i-- {
				coeffs[i] = coeffs[i].Add(coeffs[i+1])
			}
		}
	}
	return nil
}

// keepsSigns reports whether, for m >= start, the last coefficient is positive,
// no other is, and one of those is negative.
func keepsSigns(coeffs []*poly.Poly, start int) bool {
	last := len(coeffs) - 1
	strict := 0
	for i, c := range coeffs {
		if c = ore.Shifted(c, m, start); i < last {
			c = c.Neg()
		}
		ints, _ := c.Ints()
		for _, entry := range ints {
			if entry.Sign() < 0 {
				return false
			}
		}
		if len(ints) > 0 && ints[0].Sign() > 0 {
			strict++
		} else if i == last {
			return false
		}
	}
	return strict > 1
}

func (r remark) text(show func(term.Term) string) string {
	return fmt.Sprintf("%s %s 0 from %s = %d on, by induction on its recurrence.", show(r.term), [...]string{"<", "=", ">"}[r.sign+1], show(term.Var(m)), r.from)
}
