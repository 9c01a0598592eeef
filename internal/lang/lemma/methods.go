package lemma

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/induction"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/positive"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// evidence adds the lemmas behind the methods that decided a conjunct. They never cover all of it.
func (h *harvest) evidence(x syntax.Expr) {
	says := syntax.OneLine(x)
	for _, source := range h.sources(x) {
		switch source := source.(type) {
		case prove.ForAll:
			h.attempt("the induction behind "+says, func() { h.forAll(says, source.Term, source.Index, source.From, source.IsDifference) })
			if source.IsDifference {
				h.allCoefficients(source.Term)
				h.telescopings(source.Term, source.Index, source.From)
			}
		case prove.Vanishing:
			h.attempt("the differential equation behind "+says, func() { h.vanishing(says, source) })
		case *positive.Proof:
			if c, ok := x.(*syntax.Compare); ok && len(c.Sides) == 2 {
				h.attempt("the induction behind "+says, func() { h.dominance(says, c) })
			}
		}
	}
}

// dominance states A >> B in one variable as an inequality between the two sequences of coefficients.
func (h *harvest) dominance(says string, c *syntax.Compare) {
	var sides []*newton.Series
	for _, x := range c.Sides {
		sides = append(sides, abort.Must(eval.As(h.ctx, h.workspace, x, nil, value.AsPowerSeries)))
	}
	vars, n := slices.Compact(slices.Concat(sides[0].Vars(), sides[1].Vars())), term.IndexName("n", 0)
	if len(vars) != 1 || c.Operators[0] != ">>" {
		return
	}
	at := func(i int) term.Term {
		return abort.Must(abort.Must(sequence.NewCoefficients(h.ctx, syntax.OneLine(c.Sides[i]), sides[i], vars[0])).At(h.ctx, term.Var(n)))
	}
	h.forAll(says, term.If(abort.Must(term.Sub(h.ctx, at(0), at(1))), term.NonNegative, term.Int(0), term.Int(1)), n, 0, false)
}

// attempt runs a search that may give up by package abort. A certificate that is too large is named.
func (h *harvest) attempt(what string, search func()) {
	if errors.Is(abort.Do(search), certificate.ErrTooLarge) {
		h.TooLarge = append(h.TooLarge, what)
	}
}

// forAll states that a difference is zero from some index on, or that a test of a sign is.
func (h *harvest) forAll(says string, t term.Term, index string, from int, isDifference bool) {
	r := &recurrents{ctx: h.ctx, index: index}
	t, turn := r.shifted(t, from), poly.Int(1)
	if !isDifference {
		b, ok := t.(*term.Branch)
		if !ok || b.Is != term.NonNegative {
			return
		}
		then, thenFixed := term.AsInt(b.Then)
		if otherwise, fixed := term.AsInt(b.Else); !fixed || !thenFixed || (then == 0) == (otherwise == 0) {
			return
		}
		if t, r.Relation = b.Test, certificate.NonNegative; then != 0 {
			turn, r.Relation = poly.Int(-1), certificate.Positive
		}
	}
	r.read(t)
	num, den := certificate.Whole(r.read(t))
	if r.Claim = num.Mul(turn); !isDifference && (!inIndexAlone(den) || !certificate.StaysPositive(den, 0)) {
		r.Claim = r.Claim.Mul(den)
	}
	if r.derive(); isDifference && (len(r.terms) == 0 || r.IsEmpty() || !r.vanish()) || !isDifference && !r.stayPositive() {
		return
	}
	says += ", cleared of divisors and with " + term.Display(index) + " counted from 0"
	for i, t := range r.terms {
		says += fmt.Sprintf("; %s has the recurrence and the start of %s", certificate.SequenceName(i), t)
	}
	if h.add(certificate.Lemma{Says: says, Other: &r.Induction}) {
		for _, t := range r.terms {
			h.allCoefficients(t)
			h.gap("that " + t.String() + " has the recurrence and the start in the lemma")
		}
	}
}

// inequality states one for all n between sums, closed forms and sequences.
func (h *harvest) inequality(x syntax.Expr) (certificate.Form, error) {
	return induction.Compare(h.ctx, x, func(claim *poly.Poly, relation certificate.Relation, parts []induction.Part) *certificate.Induction {
		r := &recurrents{ctx: h.ctx, Induction: certificate.Induction{Claim: claim, Relation: relation}}
		for _, part := range parts {
			r.define(part)
		}
		if !r.stayPositive() {
			abort.If(errNotFound)
		}
		return &r.Induction
	})
}

func (h *harvest) allCoefficients(t term.Term) {
	term.Contains(t, func(t term.Term) bool {
		if call, ok := t.(*term.Application); ok {
			h.coefficients(call.Of)
		}
		return false
	})
}

// coefficients states the differential equation of a series in one variable, and that it gives the recurrence.
func (h *harvest) coefficients(f term.Function) {
	a, ok := f.(interface {
		term.Sequence
		Series() (*newton.Series, string)
	})
	if !ok || len(f.Parameters()) > 0 || h.seen[f.Key()] {
		return
	}
	h.seen[f.Key()] = true
	name := f.Format([]string{"n"})
	h.attempt("the differential equation behind "+name, func() {
		s, v := a.Series()
		e := abort.Must(guess.Derive(h.ctx, s))
		h.passage("the differential equation behind "+name+" gives its recurrence", e, abort.Must(a.Recurrence(h.ctx)))
		equation := dfinite.Equation{Var: v}
		side := func(p *poly.Poly) *newton.Series { return newton.FromPoly(p.Rename(map[string]string{"x": v})) }
		for _, c := range e.Coeffs {
			equation.Coeffs = append(equation.Coeffs, side(c))
		}
		equation.Right = side(e.Free.Neg())
		if len(s.Generators()) > 0 {
			h.solves("the series behind "+name+" solves its differential equation", s, equation)
		}
	})
}

// passage takes the first power at which every summand of the equation has begun, and the multiplier is plainly positive.
func (h *harvest) passage(says string, e *holonomic.ODE, r term.Recurrence) {
	const x = "x"
	p := &certificate.Passage{Coeffs: e.Coeffs, Free: e.Free, Power: e.Free.Degree(x) + 1}
	for _, c := range e.Coeffs {
		p.Power = max(p.Power, c.Degree(x))
	}
	shifts, offset := ore.Derivatives(x).New(e.Coeffs...).Recurrence(certificate.Index)
	if shifts.Order() != len(r.Coeffs)-1 {
		return
	}
	y := certificate.Recurrent{Name: "y"}
	for _, c := range r.Coeffs {
		y.Coeffs = append(y.Coeffs, c.Rename(map[string]string{r.Index: certificate.Index}))
	}
	multiplier, scale := certificate.Whole(abort.Must(poly.NewFrac(h.ctx, shifts.Lead(), y.Coeffs[y.Order()])))
	sign := poly.Int(int64(eventualSign(multiplier)))
	for ; p.Power <= latestStart; p.Power++ {
		if first := p.Power - offset; first >= 0 && certificate.StaysPositive(multiplier.Mul(sign), first) {
			p.Multiplier, p.Scale = certificate.Shift(multiplier.Mul(sign), first), certificate.Shift(scale.Mul(sign), first)
			p.Recurrence = certificate.Shift(y.Recurrence(), first)
			if (certificate.Recurrent{Name: y.Name, Coeffs: shifts.Coeffs}).Recurrence().Mul(scale).Equal(y.Recurrence().Mul(multiplier)) {
				h.add(certificate.Lemma{Says: says, Other: p})
			}
			return
		}
	}
	abort.If(certificate.ErrTooLarge)
}

func inIndexAlone(p *poly.Poly) bool {
	return !slices.ContainsFunc(p.Vars(), func(v string) bool { return v != certificate.Index })
}
