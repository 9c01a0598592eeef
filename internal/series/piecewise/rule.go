package piecewise

import (
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// maxReach is how many steps of a recurrence may lie between two calls.
const maxReach = 200

// A Rule is a sequence with a recurrence whose first coefficient is not the
// zero polynomial, and whose last has no root from From on.
type Rule struct {
	term.Recurrence
	Sequence term.Sequence
	Base     *number.Number // if Sequence is nil, the terms are its powers
	id       int
}

// Order returns how many terms determine the next.
func (r *Rule) Order() int {
	if r.Increment != nil {
		return 1
	}
	return len(r.Coeffs) - 1
}

func (s *Space) rule(sequence term.Sequence) *Rule {
	key := sequence.Key()
	if r, ok := s.rules[key]; ok {
		return r
	}
	recurrence := abort.Must(sequence.Recurrence(s.ctx))
	r := &Rule{Recurrence: recurrence, Sequence: sequence, id: len(s.rules)}
	idle := slices.IndexFunc(r.Coeffs, func(c *poly.Poly) bool { return !c.IsZero() })
	r.Coeffs, r.From = slices.Clone(r.Coeffs[idle:]), r.From+idle
	for i, c := range r.Coeffs {
		r.Coeffs[i] = ore.Shifted(c, r.Index, -idle)
	}
	for _, root := range abort.Must(ore.IntegerRoots(s.ctx, r.Coeffs[len(r.Coeffs)-1], r.Index)) {
		r.From, r.Always = max(r.From, root+1), false
	}
	s.rules[key] = r
	return r
}

// reduce rewrites each call of m by the terms that begin at the offset first gives for its family.
func (s *Space) reduce(m Monomial, first map[string]int64, names []string) Form {
	calls := m.Calls
	m.Calls = nil
	result := Form{m}
	for _, c := range calls {
		start := c.At
		start.Const = first[c.family()]
		var longer Form
		for _, part := range s.from(start, c, names) {
			for _, m := range result {
				longer = append(longer, s.times(m, part))
			}
		}
		result = longer
	}
	return result
}

// from writes a call by the terms of its sequence that begin at start.
func (s *Space) from(start Linear, c Call, names []string) (f Form) {
	r, offset := c.Of, c.At.Const-start.Const
	if max(offset, -offset) > maxReach {
		abort.Undecided("two terms of a sequence lie more than %d apart", maxReach)
	}
	if r.Increment == nil {
		for i, weight := range s.weights(r, Poly(start, names), offset) {
			if !weight.IsZero() {
				f = append(f, Monomial{Coeff: weight, Calls: []Call{{r, start.Plus(int64(i))}}})
			}
		}
		return f
	}
	total := fracInt(0)
	for i := min(offset, 0); i < max(offset, 0); i++ {
		step := abort.Must(r.Increment.Subst(s.ctx, map[string]*poly.Frac{r.Index: Poly(start.Plus(i), names).Frac()}))
		total = abort.Must(total.Add(s.ctx, step))
	}
	if offset < 0 {
		total = total.Neg()
	}
	return append(constant(total), Monomial{Coeff: fracInt(1), Calls: []Call{{r, start}}})
}

// weights writes a(start+offset) by a(start), ..., a(start+order-1). A negative
// offset divides by the first coefficient, and so gives only a formula.
func (s *Space) weights(r *Rule, start *poly.Poly, offset int64) []*poly.Frac {
	order := int64(r.Order())
	// The weights stand for the terms from start+at on, and that window slides back to start.
	at := max(min(offset, 0), offset-order+1)
	window := slices.Repeat([]*poly.Frac{fracInt(0)}, int(order))
	window[offset-at] = fracInt(1)
	for at != 0 {
		leaving, from := order, at-1
		if at > 0 {
			window, at = slices.Insert(window, 0, fracInt(0)), at-1
		} else {
			window, leaving, from, at = append(window, fracInt(0)), 0, at, at+1
		}
		index := map[string]*poly.Poly{r.Index: start.Add(poly.Int(from))}
		scale := abort.Must(window[leaving].Quo(s.ctx, r.Coeffs[leaving].Subst(index).Frac()))
		for i, c := range r.Coeffs {
			window[i] = abort.Must(window[i].Sub(s.ctx, s.mul(scale, c.Subst(index).Frac())))
		}
		window = slices.Delete(window, int(leaving), int(leaving)+1)
	}
	return window
}
