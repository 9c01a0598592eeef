package sequence

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// SetEquation defines the sequence that has the starting terms from the index first on, and goes on so that
// the equation, a term in the index, is zero. Each time it is solved for its latest term.
// If that leaves a term free or is impossible, the error names the index.
func (a *Recursion) SetEquation(ctx context.Context, index string, equation term.Term, first int, starting []*poly.Frac) (err error) {
	for _, f := range starting {
		a.startingVars = append(a.startingVars, f.Vars()...)
	}
	defer abort.Catch(&err)
	shifts := a.shifts(ctx, equation, index)
	if len(shifts) == 0 {
		return fmt.Errorf("the equation must hold a term such as %s(%s) or %[1]s(%[2]s+1), which it is solved for", a.name, term.Display(index))
	}
	top := slices.Max(shifts)
	a.equation = abort.Must(term.Subst(ctx, equation, map[string]*poly.Poly{index: linear{1, -top}.poly()}))
	a.first, a.starting = first, len(starting)
	for i, value := range starting {
		a.known[first+i] = value
	}
	// Only the first terms can depend on some before the start, and only a root of its coefficient leaves one open.
	next := first + len(starting)
	doubtful := []int{max(next, first+min(top-slices.Min(shifts), maxDimension))}
	if lead := a.leadIn(ctx, a.equation); lead != nil && !lead.IsZero() {
		doubtful = append(doubtful, abort.Must(ore.IntegerRoots(ctx, lead.Num(), m))...)
	}
	for i, n := range doubtful {
		if i > 0 && n-next > maxDirect {
			return fmt.Errorf("the equation does not determine %s(%d), whose coefficient is 0 there", a.name, n)
		}
		if n >= next {
			abort.Must(a.At(ctx, []int{n}))
		}
	}
	return nil
}

// shifts returns each c for which t applies a at index + c, also at an end of a sum.
func (a *Recursion) shifts(ctx context.Context, t term.Term, index string) (shifts []int) {
	term.Contains(t, func(part term.Term) bool {
		if arg, ok := a.calls(part); ok {
			if shift, ok := shiftOf(arg, index); ok {
				shifts = append(shifts, shift)
			}
		}
		if sum, ok := part.(*term.Sum); ok {
			for _, end := range []term.Term{sum.Low, sum.High} {
				if p, ok := term.AsPoly(end); ok {
					shifts = append(shifts, a.shifts(ctx, abort.Must(term.Subst(ctx, sum.Body, map[string]*poly.Poly{sum.Index: p})), index)...)
				}
			}
		}
		return false
	})
	return shifts
}

// leadIn returns the coefficient of a(m) in t if that is plainly a rational function, and otherwise nil.
func (a *Recursion) leadIn(ctx context.Context, t term.Term) *poly.Frac {
	switch t := t.(type) {
	case *term.Addition:
		sum := poly.Int(0).Frac()
		for _, summand := range t.Terms {
			lead := a.leadIn(ctx, summand)
			if lead == nil {
				return nil
			}
			sum = abort.Must(sum.Add(ctx, lead))
		}
		return sum
	case *term.Multiplication:
		if c, ok := t.Factors[0].(*term.Rational); ok && len(t.Factors) == 2 {
			if lead := a.leadIn(ctx, t.Factors[1]); lead != nil {
				return abort.Must(lead.Mul(ctx, c.Value))
			}
		}
	}
	if !slices.Contains(a.shifts(ctx, t, m), 0) {
		return poly.Int(0).Frac()
	}
	if _, ok := a.calls(t); ok {
		return one
	}
	return nil
}

// unknown returns a variable for the term at n, with a name that no user can write.
func (a *Recursion) unknown(n int) string { return fmt.Sprintf("%s(%d)", a.name, n) }

// solve evaluates the equation with variables for a(n) and for any terms before the first.
func (a *Recursion) solve(ctx context.Context, n int) (*poly.Frac, error) {
	unknown := a.unknown(n)
	f, err := a.fracAt(ctx, a.equation, n)
	if err != nil {
		return nil, fmt.Errorf("in the equation for %s: %w", unknown, err)
	}
	for _, v := range f.Vars() {
		if v != unknown && strings.HasPrefix(v, a.name+"(") {
			return nil, fmt.Errorf("%s is left free, since its equation needs %s, which lies before the start: give more terms after `starting`", unknown, v)
		}
	}
	switch num := f.Num(); {
	case num.IsZero():
		return nil, fmt.Errorf("%s is left free, since its equation holds for any value: give it after `starting`", unknown)
	case !num.Has(unknown):
		return nil, fmt.Errorf("no value of %s satisfies its equation, which comes down to %s = 0", unknown, f)
	case num.Degree(unknown) > 1 || f.Den().Has(unknown):
		return nil, limit.Undecided("the equation for %s is not linear in it", unknown)
	default:
		return poly.NewFrac(ctx, num.Coeff(unknown, 0).Neg(), num.Coeff(unknown, 1))
	}
}
