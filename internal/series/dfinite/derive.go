package dfinite

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// ErrNotDFinite says that no equation with polynomial coefficients follows from how a series is written.
var ErrNotDFinite = limit.Undecided("no linear differential equation with polynomial coefficients is known for this series")

// The search for an equation ends at this order, or when a derivative has this many
// terms. They are fixed so that a verdict does not depend on the time allowed.
const (
	maxOrder = 200
	maxTerms = 50000
)

var errTooLarge = limit.Undecided("the differential equation of this series is too large to find")

// Derive returns an operator in the derivative by v, with polynomial coefficients,
// and the polynomial that it takes s to. Other variables are parameters.
func Derive(ctx context.Context, s *newton.Series, v string) (operator ore.Operator, right *poly.Poly, err error) {
	defer abort.Catch(&err)
	s = withoutDivisorExp(ctx, lowered(ctx, s))
	c := newClosure(ctx, s, v)
	if _, all := c.outermost(); !all || len(transcendentalIn(denominator(s))) > 0 {
		return ore.Operator{}, nil, ErrNotDFinite
	}
	operator, right = c.operator(ctx, s)
	return operator, right, nil
}

// withoutDivisorExp writes exp(-u) for each factor exp(u) of the denominator.
func withoutDivisorExp(ctx context.Context, s *newton.Series) *newton.Series {
	for _, g := range s.Generators() {
		if a, ok := applicationOf(g); ok && a.f.isExp() {
			if power := s.Formula().Den().Valuation(g.Symbol); power > 0 {
				one := mul(ctx, g.Root, a.f.at(ctx, 0, a.argument.Neg()))
				s = mul(ctx, s, abort.Must(one.Pow(ctx, power)))
			}
		}
	}
	return s
}

// operator is Derive. It needs all scalars algebraic. Their products, reduced by their
// relations, then join the basis, and the rational functions are the scalars.
func (c *closure) operator(ctx context.Context, s *newton.Series) (ore.Operator, *poly.Poly) {
	field := newReducer(ctx, c)
	var symbols []string
	rules := map[string]*poly.Frac{}
	for _, g := range c.generators {
		symbols, rules[g.Symbol] = append(symbols, g.Symbol), field.rationalized(ctx, c.rules[g.Symbol])
	}
	// The rational part of each derivative, which may have a very high degree, only makes the right side.
	var rational []*poly.Frac
	b, f := newBasis(symbols), field.rationalized(ctx, s)
	found := abort.Must(ore.FirstDependency(ctx, func() (ore.Vector, error) {
		if len(rational) > 0 {
			f = field.reduced(ctx, c.derive(ctx, f, rules))
		}
		if len(rational) > maxOrder || f.Num().Len() > maxTerms {
			return ore.Vector{}, errTooLarge
		}
		entries := b.coordinates(f.Num())
		rational = append(rational, abort.Must(poly.NewFrac(ctx, entries[0], f.Den())))
		return ore.Vector{Num: entries[1:], Den: f.Den()}, nil
	}))
	right := poly.Int(0).Frac()
	for k, coeff := range found {
		right = abort.Must(right.Add(ctx, abort.Must(rational[k].Mul(ctx, coeff.Frac()))))
	}
	content, _ := right.Num().Primitive()
	scale := new(big.Rat).SetInt(content.Denom())
	return ore.Derivatives(c.v).New(found...).Scale(right.Den().Scale(scale)), right.Num().Scale(scale)
}

// A reducer brings formulas to a form whose denominator holds no symbol, and whose
// degree in each root is below that of its relation.
type reducer struct {
	symbols   []string     // each after those in its relation
	relations []*poly.Poly // whose leading coefficients hold no symbol
}

func newReducer(ctx context.Context, c *closure) *reducer {
	r := new(reducer)
	for _, root := range c.generators {
		for _, g := range root.Root.Generators() {
			if g.Relation == nil || slices.Contains(r.symbols, g.Symbol) {
				continue
			}
			lead, top := g.Relation.Lead(g.Symbol), poly.Var(g.Symbol).Pow(g.Relation.Degree(g.Symbol))
			inverse := r.inverse(ctx, c.written(lead.Frac()))
			relation := top.Mul(inverse.Den()).Add(g.Relation.Sub(lead.Mul(top)).Mul(inverse.Num()))
			r.symbols, r.relations = append(r.symbols, g.Symbol), append(r.relations, relation)
		}
	}
	return r
}

func (r *reducer) reduced(ctx context.Context, f *poly.Frac) *poly.Frac {
	num, den := f.Num(), f.Den()
	for i, relation := range slices.Backward(r.relations) {
		_, rem, k, err := poly.CheckedPseudoDiv(ctx, num, relation, r.symbols[i])
		abort.If(err)
		num, den = rem, den.Mul(abort.Must(poly.CheckedPow(ctx, relation.Lead(r.symbols[i]), k)))
	}
	return abort.Must(poly.NewFrac(ctx, num, den))
}

// inverse inverts a nonzero algebraic series d without denominator. Its minimal
// polynomial m0 + d*(m1 + m2*d + ...) has m0 nonzero.
func (r *reducer) inverse(ctx context.Context, d *newton.Series) *poly.Frac {
	if len(d.Generators()) == 0 {
		return abort.Must(d.Formula().Pow(ctx, -1))
	}
	m, sum := abort.Must(d.MinPoly(ctx, index)).Coeffs(index), poly.Int(0).Frac()
	for _, c := range slices.Backward(m[1:]) {
		sum = r.reduced(ctx, abort.Must(abort.Must(sum.Mul(ctx, d.Formula())).Add(ctx, c.Frac())))
	}
	return abort.Must(sum.Quo(ctx, m[0].Neg().Frac()))
}

// rationalized needs an algebraic denominator.
func (r *reducer) rationalized(ctx context.Context, s *newton.Series) *poly.Frac {
	return r.reduced(ctx, abort.Must(s.Formula().Num().Frac().Mul(ctx, r.inverse(ctx, denominator(s)))))
}

// nestedEquation returns an equation for s, a polynomial in the outermost symbols,
// whose coefficients hold the other generators. Those may be related, so the
// elimination tests each entry for zero as a series.
func (c *closure) nestedEquation(ctx context.Context, s *newton.Series, outermost []string) Equation {
	type row struct {
		entries []*newton.Series // 1 at the pivot, and 0 at those of earlier rows
		weights []*newton.Series // of 1, s, s', ..., whose sum the row is
		pivot   int
	}
	subtract := func(from, other []*newton.Series, times *newton.Series) {
		for i, entry := range other {
			if from[i] = sub(ctx, from[i], mul(ctx, entry, times)); from[i].Formula().Num().Len() > maxTerms/10 {
				abort.If(errTooLarge)
			}
		}
	}
	rules := map[string]*poly.Frac{}
	for symbol, rule := range c.rules {
		rules[symbol] = rule.Formula()
	}
	b, one := newBasis(outermost), []*newton.Series{integer(1)}
	rows := []row{{one, one, 0}}
	for f := s.Formula(); len(rows) <= maxOrder && f.Num().Len() <= maxTerms/10; f = c.derive(ctx, f, rules) {
		r := row{weights: append(slices.Repeat([]*newton.Series{integer(0)}, len(rows)), integer(1))}
		for _, entry := range b.coordinates(f.Num()) {
			r.entries = append(r.entries, c.written(abort.Must(poly.NewFrac(ctx, entry, f.Den()))))
		}
		for _, known := range rows {
			times := r.entries[known.pivot]
			subtract(r.entries, known.entries, times)
			subtract(r.weights, known.weights, times)
		}
		if r.pivot = slices.IndexFunc(r.entries, func(entry *newton.Series) bool { return !isZero(ctx, entry) }); r.pivot < 0 {
			return Equation{c.v, r.weights[1:], r.weights[0].Neg()}.cleared(ctx)
		}
		pivot := r.entries[r.pivot]
		for _, list := range [][]*newton.Series{r.entries, r.weights} {
			for i := range list {
				list[i] = quo(ctx, list[i], pivot)
			}
		}
		rows = append(rows, r)
	}
	abort.If(errTooLarge)
	return Equation{}
}
