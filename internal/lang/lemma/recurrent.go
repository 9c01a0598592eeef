package lemma

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/induction"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

const (
	// latestStart bounds the cases that Coq computes before an induction takes over.
	latestStart = 128
	// maxShift bounds the distance at which two terms count as values of one sequence.
	maxShift = 12
	// maxOrder bounds the order of a recurrence, and maxPower an exponent.
	maxOrder, maxPower = 24, 16
	// maxBits bounds the shifts of a claim among which a recurrence is sought. The certificate is larger still.
	maxBits = 400_000
)

var errNotFound = limit.Undecided("not found")

// recurrents reads a term as a rational function of its index and of the values of some sequences,
// which are all the parts that are not arithmetic. It gives up by package abort.
type recurrents struct {
	certificate.Induction
	ctx    context.Context
	index  string
	terms  []term.Term  // what each sequence is
	values [][]*big.Rat // as its recurrence gives them
}

func (r *recurrents) shifted(t term.Term, k int) term.Term {
	return abort.Must(term.Shifted(r.ctx, t, r.index, k))
}

// read moves a sequence back whenever it meets an earlier value, so only a second reading is right.
func (r *recurrents) read(t term.Term) *poly.Frac {
	fold := func(parts []term.Term, op func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error)) *poly.Frac {
		total := r.read(parts[0])
		for _, part := range parts[1:] {
			total = abort.Must(op(total, r.ctx, r.read(part)))
		}
		return total
	}
	switch t := t.(type) {
	case *term.Rational:
		if slices.ContainsFunc(t.Value.Vars(), func(v string) bool { return v != r.index }) {
			abort.If(errNotFound)
		}
		return abort.Must(t.Value.Subst(r.ctx, map[string]*poly.Frac{r.index: poly.Var(certificate.Index).Frac()}))
	case *term.Addition:
		return fold(t.Terms, (*poly.Frac).Add)
	case *term.Multiplication:
		return fold(t.Factors, (*poly.Frac).Mul)
	case *term.Power:
		if max(t.Exponent, -t.Exponent) <= maxPower {
			return abort.Must(r.read(t.Base).Pow(r.ctx, t.Exponent))
		}
	}
	if len(term.Indices(t)) == 0 {
		return poly.Const(r.evaluate(t, 0)).Frac()
	}
	for i, known := range r.terms {
		for k := -maxShift; k <= maxShift; k++ {
			if term.Key(r.shifted(known, k)) == term.Key(t) {
				if k < 0 {
					r.terms[i], k = t, 0
				}
				return poly.Var(certificate.At(certificate.SequenceName(i), k)).Frac()
			}
		}
	}
	r.terms = append(r.terms, t)
	return poly.Var(certificate.At(certificate.SequenceName(len(r.terms)-1), 0)).Frac()
}

func (r *recurrents) evaluate(t term.Term, n int) *big.Rat {
	c, ok := abort.Must(term.Eval(r.ctx, t, term.Point{r.index: n})).Rat()
	if !ok {
		abort.If(errNotFound)
	}
	return c
}

// derive finds the recurrence of each term.
func (r *recurrents) derive() {
	prover := sequence.NewProver(summation.Definite)
	for _, t := range r.terms {
		r.evaluate(t, 0) // which refuses a parameter at once
		l := abort.Must(prover.Derive(r.ctx, t, r.index, 0))
		part := induction.Part{From: l.From, At: func(n int) *big.Rat { return r.evaluate(t, n) }}
		for _, c := range l.Coeffs {
			part.Coeffs = append(part.Coeffs, c.Rename(map[string]string{r.index: certificate.Index}))
		}
		r.define(part)
	}
}

// define adds a sequence, with a start that reaches past the roots of the leading coefficient.
func (r *recurrents) define(part induction.Part) {
	lead, from := part.Coeffs[part.Order()], max(part.From, 0)
	sign := poly.Int(int64(eventualSign(lead)))
	a := certificate.Recurrent{Name: certificate.SequenceName(len(r.Sequences)), Free: cmp.Or(part.Free, poly.Int(0)).Mul(sign)}
	for _, c := range part.Coeffs {
		if !inIndexAlone(c) {
			abort.If(errNotFound)
		}
		a.Coeffs = append(a.Coeffs, c.Mul(sign))
	}
	for _, root := range abort.Must(ore.IntegerRoots(r.ctx, lead, certificate.Index)) {
		from = max(from, root+1)
	}
	if from > latestStart || a.Order() > maxOrder {
		abort.If(certificate.ErrTooLarge)
	}
	for n := range from + a.Order() {
		a.Start = append(a.Start, part.At(n))
	}
	r.Sequences, r.values, r.From = append(r.Sequences, a), append(r.values, slices.Clip(a.Start)), max(r.From, from)
}

// eventualSign is that of a polynomial in one variable at large values.
func eventualSign(p *poly.Poly) int {
	for _, v := range p.Vars() {
		p = p.Lead(v)
	}
	c, _ := p.Constant()
	return c.Sign()
}

// at evaluates a polynomial in the index and the sequences, as Coq will.
func (r *recurrents) at(p *poly.Poly, n int) *big.Rat {
	images := map[string]*poly.Poly{certificate.Index: poly.Int(int64(n))}
	for _, v := range p.Vars() {
		if name, shift, ok := certificate.Place(v); ok {
			images[v] = poly.Const(r.value(r.Number(name), n+shift))
		}
	}
	c, _ := p.Subst(images).Constant()
	return c
}

func (r *recurrents) value(i, n int) *big.Rat {
	for a := r.Sequences[i]; len(r.values[i]) <= n; {
		abort.Poll(r.ctx)
		first := len(r.values[i]) - a.Order()
		sum := r.at(a.Free.Neg(), first)
		for j, c := range a.Coeffs[:a.Order()] {
			sum.Sub(sum, new(big.Rat).Mul(r.at(c, first), r.values[i][first+j]))
		}
		r.values[i] = append(r.values[i], sum.Quo(sum, r.at(a.Coeffs[a.Order()], first)))
	}
	return r.values[i][n]
}

// expanded writes out the values of the claim and of the invariants.
func (r *recurrents) expanded(p *poly.Poly) *poly.Poly {
	images := map[string]*poly.Poly{}
	for i, invariant := range r.Invariants {
		images[certificate.Invariant(i)] = invariant
	}
	p = p.Subst(images)
	for _, v := range p.Vars() {
		if name, shift, _ := certificate.Place(v); name == certificate.ClaimName {
			images[v] = certificate.Shift(r.Claim, shift)
		}
	}
	return p.Subst(images)
}

// reduce writes a multiple of p in the first values of each sequence, by their recurrences.
func (r *recurrents) reduce(p *poly.Poly) certificate.Step {
	p = r.expanded(p)
	var rules []certificate.Rule
	var names []string
	for _, a := range r.Sequences {
		last := -1
		for _, v := range p.Vars() {
			if name, shift, _ := certificate.Place(v); name == a.Name {
				last = max(last, shift)
			}
		}
		for k := range last + 1 - a.Order() {
			rules = append(rules, certificate.Rule{Symbol: certificate.At(a.Name, a.Order()+k), Poly: certificate.Shift(a.Recurrence(), k)})
			names = append(names, certificate.At(a.Name, k))
		}
	}
	c, rest := certificate.Reduce(r.ctx, rules, p)
	step := certificate.Step{Multiplier: c.Multiplier, Rest: rest, Cofactors: map[string]*poly.Poly{}}
	for i, t := range c.Terms {
		if !t.Cofactor.IsZero() {
			step.Cofactors[names[i]] = t.Cofactor
		}
	}
	return step
}

func (r *recurrents) quotient(p, q *poly.Poly) *poly.Frac {
	return abort.Must(poly.NewFrac(r.ctx, p, q))
}

func (r *recurrents) reduced(p *poly.Poly) *poly.Frac {
	step := r.reduce(p)
	return r.quotient(step.Rest, step.Multiplier)
}

// step returns the certificate that p is f, a polynomial in the invariants over one in the index.
func (r *recurrents) step(p *poly.Poly, f *poly.Frac) certificate.Step {
	num, den := certificate.Whole(f)
	step := r.reduce(den.Mul(p).Sub(num))
	if !step.Rest.IsZero() {
		abort.If(errNotFound)
	}
	step.Multiplier, step.Rest = step.Multiplier.Mul(den), step.Multiplier.Mul(num)
	return step
}

// start moves From to where the steps are valid and the invariants hold, and checks the claim below it.
func (r *recurrents) start() bool {
	var positive []*poly.Poly
	for _, a := range r.Sequences {
		positive = append(positive, a.Coeffs[a.Order()])
	}
	for _, s := range r.Steps {
		if positive = append(positive, s.Multiplier); r.Relation != certificate.Zero {
			positive = append(positive, s.Rest)
		}
	}
	sign := min(int(r.Relation), 1)
	for from := r.From; from <= latestStart; from += 1 + from/8 {
		if slices.ContainsFunc(positive, func(p *poly.Poly) bool { return !certificate.StaysPositive(p, from) }) ||
			slices.ContainsFunc(r.Invariants, func(p *poly.Poly) bool { return r.at(r.expanded(p), from).Sign() != sign }) {
			continue
		}
		for n := range from {
			if got := r.at(r.Claim, n).Sign(); got != sign && (got != 0 || r.Relation != certificate.NonNegative) {
				return false
			}
		}
		r.From = from
		return true
	}
	return false
}

// vanish finds a recurrence for the claim. The invariants are as many of its values as that needs.
func (r *recurrents) vanish() bool {
	claim := func(k int) *poly.Poly { return poly.Var(certificate.At(certificate.ClaimName, k)) }
	var basis []*poly.Poly
	order, bits := -1, 0
	operator := abort.Must(ore.FirstDependency(r.ctx, func() (ore.Vector, error) {
		if order++; order > maxOrder {
			return ore.Vector{}, certificate.ErrTooLarge
		}
		f := r.reduced(claim(order))
		if bits += f.Num().Len() * f.Num().Bits(); bits > maxBits {
			return ore.Vector{}, certificate.ErrTooLarge
		}
		monomials, coeffs := certificate.Collect(f.Num())
		entries := slices.Repeat([]*poly.Poly{poly.Int(0)}, len(basis))
		for i, m := range monomials {
			if at := slices.IndexFunc(basis, m.Equal); at >= 0 {
				entries[at] = coeffs[i]
			} else {
				basis, entries = append(basis, m), append(entries, coeffs[i])
			}
		}
		return ore.Vector{Num: entries, Den: f.Den()}, nil
	}))
	values, sum := []*poly.Frac{}, poly.Int(0)
	for k, c := range operator[:order] {
		invariant := poly.Var(certificate.Invariant(k))
		r.Invariants, values, sum = append(r.Invariants, claim(k)), append(values, invariant.Frac()), sum.Sub(c.Mul(invariant))
	}
	values = append(values, r.quotient(sum, operator[order]))
	for k := 1; k <= order; k++ {
		r.Steps = append(r.Steps, r.step(claim(k), values[k]))
	}
	r.Steps = append(r.Steps, r.step(claim(0), values[0]))
	return r.start()
}
