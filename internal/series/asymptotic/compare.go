package asymptotic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A Verdict says whether a relation holds for large n.
type Verdict struct {
	Holds bool
	// Numerical is set if it holds provided that some constants, which agree to 30 digits, are equal.
	Numerical bool
	Reason    string
	Lines     []string // the expansions behind it
}

// decide puts together the verdicts on the classes. One that fails for certain settles the matter.
func (q *question) decide(onClass func(*work) Verdict) *Verdict {
	verdicts := onClasses(q, func(w *work) Verdict {
		v := onClass(w)
		if v.Numerical = w.assumed; !v.Holds {
			v.Reason = w.where("for ") + map[bool]string{true: ", "}[w.period > 1] + v.Reason
		}
		return v
	})
	all := &Verdict{Holds: true, Reason: verdicts[0].Reason}
	if len(verdicts) > 1 {
		all.Reason = fmt.Sprintf("by the asymptotic expansions on each residue of %s mod %d", q.name, len(verdicts))
	}
	for _, v := range verdicts {
		if !v.Holds && !v.Numerical {
			return &v
		}
		all.Holds, all.Numerical, all.Lines = all.Holds && v.Holds, all.Numerical || v.Numerical, append(all.Lines, v.Lines...)
	}
	if !all.Holds {
		abort.If(errTie)
	}
	return all
}

func (w *work) state(name string, x *expansion) string {
	return fmt.Sprintf("%s is %s%s.", name, w.describe(x), w.where(" for "))
}

// dominates reports that x = o(m), or with orEqual that x = O(m).
func (w *work) dominates(m monomial, x *expansion, orEqual bool) bool {
	within := func(other monomial) bool {
		order := w.compare(other, m)
		return order < 0 || order == 0 && orEqual
	}
	for _, p := range x.parts {
		if !within(p.monomial) && !w.vanishes(p.coeff) {
			return false
		}
	}
	if x.rest != nil && !within(x.rest.monomial) {
		abort.If(errMoreTerms)
	}
	return true
}

// requireSteady gives up unless the size of a level stays above a multiple of its monomials.
func (w *work) requireSteady(level []*part) {
	if _, margin := w.margin(level); margin.IsZero() {
		w.removeRotations(level)
		abort.Undecided("the leading terms of the right side oscillate, and their sum may come arbitrarily close to 0")
	}
}

// Equivalent decides a ~ b, which is a - b = o(b). So where b is 0, a must be.
//
// A level that is not zero is at least a fixed multiple of its monomials infinitely often, since the mean
// square of a sum of c * u^m with distinct |u| = 1 is positive. That makes the refutations right.
func Equivalent(ctx context.Context, a, b term.Term, index string) (_ *Verdict, err error) {
	defer abort.Catch(&err)
	gap := abort.Must(term.Sub(ctx, a, b))
	return newQuestion(ctx, index, a, b).decide(func(w *work) (v Verdict) {
		left, right := w.expand(a), w.expand(b)
		level, _ := w.leading(right)
		if len(level) == 0 {
			level, _ = w.leading(left)
			v.Holds = len(level) == 0
		} else if v.Holds = w.dominates(level[0].monomial, w.difference(left, right), false); v.Holds {
			if _, margin := w.margin(level); margin.IsZero() && !w.expand(gap).isZero() {
				w.requireSteady(level)
			}
		}
		if v.Reason = "both sides are ~ " + w.describeLeading(right); !v.Holds {
			v.Reason = w.contrast(left, right)
		} else if further, ok := w.unmatched(left, right); ok && hasCorrection(b) {
			v.Reason += "; ~ compares no further term, and they differ by about " + further
		}
		w.guard(a, b)
		v.Lines = []string{w.state("The left side", left), w.state("The right side", right)}
		return v
	}), nil
}

// hasCorrection reports whether t is written with a sum, as the first terms of a longer expansion are.
func hasCorrection(t term.Term) bool {
	switch t := t.(type) {
	case *term.Rational:
		return t.Value.Num().Len() > 1
	case *term.Multiplication:
		return slices.ContainsFunc(t.Factors, hasCorrection)
	}
	_, isSum := t.(*term.Addition)
	return isSum
}

// unmatched describes the first term in which two expansions plainly differ.
func (w *work) unmatched(left, right *expansion) (string, bool) {
	gap := w.difference(left, right)
	if len(gap.parts) == 0 || gap.parts[0].coeff.enclose(w.ctx, roughPrec).HasZero() {
		return "", false
	}
	return w.describeLeading(gap), true
}

// Within decides a = b, where b holds O-terms: that some sequences within their bounds make it true for large n.
// If a holds some too, that must be so whatever they stand for.
func Within(ctx context.Context, a, b term.Term, index string) (_ *Verdict, err error) {
	defer abort.Catch(&err)
	return newQuestion(ctx, index, a, b).decide(func(w *work) (v Verdict) {
		left, slack := w.takeApart(a)
		right, bounds := w.takeApart(b)
		var largest []*part
		for _, bound := range bounds {
			if level, _ := w.leading(w.expand(bound)); len(level) > 0 && (largest == nil || w.compare(level[0].monomial, largest[0].monomial) > 0) {
				largest = level
			}
		}
		for _, gap := range append(slack, abort.Must(term.Sub(ctx, left, right))) {
			if v = w.isWithin(w.expand(gap), largest); !v.Holds {
				break
			}
		}
		w.guard(left, right)
		return v
	}), nil
}

// isWithin decides gap = O(level), where an empty level is 0.
func (w *work) isWithin(gap *expansion, level []*part) Verdict {
	v, order := Verdict{Lines: []string{w.state("The difference", gap)}}, "0"
	if len(level) == 0 {
		first, _ := w.leading(gap)
		v.Holds = len(first) == 0
	} else if order, v.Holds = "O("+w.describeSize(level[0].monomial)+")", w.dominates(level[0].monomial, gap, true); v.Holds && !gap.isZero() {
		w.requireSteady(level)
	}
	if v.Reason = "by their asymptotic expansions, the sides differ by " + order; !v.Holds {
		v.Reason = fmt.Sprintf("the sides differ by about %s, which is not %s", w.describeLeading(gap), order)
	}
	return v
}

// errNoLimit is wrapped by the error for a term that has no limit, not even an infinite one.
var errNoLimit = errors.New("there is no limit")

// Limit returns that of t: a number, or else the sign of an infinite one.
func Limit(ctx context.Context, t term.Term, index string) (_ *number.Number, infinite int, err error) {
	defer abort.Catch(&err)
	type answer struct {
		value    constant
		infinite int
	}
	q := newQuestion(ctx, index, t)
	onClass := func(w *work) answer {
		x := w.expand(t)
		w.guard(t)
		if w.dominates(w.unit(), x, false) {
			return answer{}
		}
		level, _ := w.leading(x)
		growing := w.compare(level[0].monomial, w.unit()) > 0
		if !growing && len(level) == 1 && level[0].base == w.unit().base {
			return answer{value: level[0].coeff}
		}
		if !growing && slices.ContainsFunc(level, func(p *part) bool { return turning(p.base) }) || w.eventualSign(x) == Both {
			abort.If(fmt.Errorf("%w: the term oscillates", errNoLimit))
		}
		if !growing {
			abort.If(errTie)
		}
		return answer{infinite: int(w.eventualSign(x))}
	}
	answers := onClasses(q, func(w *work) answer {
		a, err := abort.Try(func() answer { return onClass(w) })
		if !retries(err) {
			w.requireCertain()
		}
		return abort.Must(a, err)
	})
	for i, a := range answers {
		if a.infinite != answers[0].infinite || !q.vanishes(q.sub(a.value, answers[0].value)) {
			return nil, 0, fmt.Errorf("%w: the term tends to different values for %s = 0 and %d mod %d", errNoLimit, q.name, i, len(answers))
		}
	}
	q.requireCertain()
	value := q.value(answers[0].value)
	if !value.IsReal() {
		value, err = value.Re(ctx)
	}
	return value, answers[0].infinite, err
}
