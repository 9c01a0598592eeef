package piecewise

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// Term writes a form, on a cell with these indices, as a term again.
func (s *Space) Term(f Form, indices []string) term.Term {
	var terms []term.Term
	for _, group := range f.ByRanges() {
		ranges := group[0].Ranges
		names := Names(indices, len(ranges))
		terms = append(terms, Summed(s.Summand(group, names), ranges, names))
	}
	return abort.Must(term.Add(s.ctx, terms...))
}

// Summed returns body summed over the ranges, whose indices are the last of the names.
func Summed(body term.Term, ranges []Range, names []string) term.Term {
	for i, r := range slices.Backward(ranges) {
		k := len(names) - len(ranges) + i
		var high term.Term
		if !r.Endless {
			high = term.FromPoly(End(r.High, k, names))
		}
		body = term.NewSum(names[k], term.FromPoly(End(r.Low, k, names).Neg()), high, body)
	}
	return body
}

// Summand writes f without its ranges as a term.
func (s *Space) Summand(f Form, names []string) term.Term {
	terms := make([]term.Term, len(f))
	for i, m := range f {
		coeff := &term.Rational{Value: m.Coeff}
		for _, d := range s.Factors(m.Coeff.Den()) {
			if term.HasIndex(d.Poly) {
				coeff.Divisors = append(coeff.Divisors, d.Poly)
			}
		}
		factors := []term.Term{coeff}
		for j, base := range m.Bases {
			if base != nil {
				factors = append(factors, abort.Must(term.Pow(s.ctx, term.FromFrac(base), term.Var(names[j]))))
			}
		}
		for _, g := range m.Gammas {
			count := term.FromPoly(Poly(g.Count, names))
			base := term.NewFactorial(count)
			if !isOne(g.Start) {
				base = term.Apply(pochhammer{g.Start}, count)
			}
			factors = append(factors, abort.Must(term.PowInt(s.ctx, base, g.Power)))
		}
		for _, c := range m.Calls {
			factors = append(factors, c.term(s, names))
		}
		terms[i] = abort.Must(term.Mul(s.ctx, factors...))
	}
	return abort.Must(term.Add(s.ctx, terms...))
}

// nest writes the product of two sums as one sum inside the other.
func (s *Space) nest(a, b Monomial, indices []string) term.Term {
	names := Names(indices, len(a.Ranges))
	return Summed(abort.Must(term.Mul(s.ctx, s.Summand(Form{a}, names), s.Term(Form{b}, indices))), a.Ranges, names)
}

// A pochhammer is the function Gamma(start+n) / Gamma(start), for a start that is no integer.
type pochhammer struct{ start *poly.Frac }

func (p pochhammer) Key() string { return "rising " + p.start.String() }

func (p pochhammer) Parameters() []string { return p.start.Vars() }

func (p pochhammer) Format(args []string) string {
	return fmt.Sprintf("rising(%s, %s)", p.start, args[0])
}

func (p pochhammer) At(ctx context.Context, args []int) (_ *poly.Frac, err error) {
	defer abort.Catch(&err)
	return NewSpace(ctx).rising(p.start, 0, int64(args[0])), nil
}
