package summation

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// Value is [term.Eval], but also adds up sums without end that have finitely
// many terms, or telescope as geometric ones do, or are values of a hypergeometric series.
func Value(ctx context.Context, t term.Term, at term.Point) (term.Value, *Proof, error) {
	p := newProver(ctx)
	value, err := p.value(t, at)
	return value, p.proof, err
}

func isEndless(t term.Term) bool {
	return term.Contains(t, func(t term.Term) bool {
		sum, ok := t.(*term.Sum)
		return ok && sum.High == nil
	})
}

func (p *prover) value(t term.Term, at term.Point) (_ term.Value, err error) {
	defer abort.Catch(&err)
	if value, err := term.Eval(p.ctx, t, at); !limit.IsUndecided(err) || !isEndless(t) {
		return value, err
	}
	values := map[string]*poly.Poly{}
	for index, value := range at {
		values[index] = poly.Int(int64(value))
	}
	return term.Eval(p.ctx, p.closed(p.nameInnerSums(abort.Must(term.Subst(p.ctx, t, values)), false)), nil)
}

// closed returns a term without indices as one whose sums all have an end.
func (p *prover) closed(t term.Term) term.Term {
	if !isEndless(t) {
		return t
	}
	together := false
	switch t := t.(type) {
	case *term.Sum, *term.Product, *term.Branch:
		together = true
	case *term.Addition: // two sums may telescope where neither does alone
		together = slices.ContainsFunc(t.Terms[slices.IndexFunc(t.Terms, isEndless)+1:], isEndless)
	}
	if !together {
		return abort.Must(term.Rebuild(p.ctx, t, p.closed))
	}
	var point polyhedron.Cell
	f, split := p.normalize(t, point)
	if split != nil {
		p.findUndefined(t)
		abort.Undecided("it is not known whether every term of %s has a value", mention(t))
	}
	endless := slices.DeleteFunc(slices.Clone(f), func(m piecewise.Monomial) bool { return len(m.Ranges) == 0 || !m.Ranges[0].Endless })
	if len(endless) == 0 {
		return p.space.Term(f, nil)
	}
	class := endless.Groups(piecewise.Monomial.Class)[0]
	if telescope.Find(p.ctx, p.space, class, nil, nil, func(*telescope.Certificate) bool { return true }) == nil && len(class[0].Calls) == 0 {
		others := slices.DeleteFunc(slices.Clone(f), func(m piecewise.Monomial) bool { return m.Class() == class[0].Class() })
		return abort.Must(term.Add(p.ctx, p.hypergeometric(class), p.closed(p.space.Term(others, nil))))
	}
	c := p.certificate(endless, point)
	if c.Order() > 0 || c.Coeffs[0].IsZero() {
		abort.Undecided("%s does not telescope", mention(t))
	}
	p.proof.note(note{
		kind: telescoped, goal: goal{p.space.Term(f, nil), point, p.proof.newLabel(point)},
		operator: operatorOf(c), rest: p.proof.newLabel(point), antidifferences: p.antidifferences(c, point),
	})
	return abort.Must(term.Quo(p.ctx, p.closed(p.remainder(f, c, point)), term.FromPoly(c.Coeffs[0])))
}

// hypergeometric writes a convergent sum that does not telescope by a value of the
// hypergeometric series, which is exact in a few cases and otherwise an enclosure.
func (p *prover) hypergeometric(f piecewise.Form) term.Term {
	names := piecewise.Names(nil, 1)
	k, module := names[0], p.space.Module(f[0], names)
	ratio := abort.Must(module.Coordinates(f, polyhedron.Point{1})[0].Quo(p.ctx, module.Coordinates(f, polyhedron.Point{})[0]))
	low := int(-f[0].Ranges[0].Low.Const)
	start := p.pastRoots(ratio.Num().Mul(ratio.Den()), k, low)
	// The ratio at start + k is z times the product of k + a over that of k + b and k + 1.
	ratio = abort.Must(ratio.Subst(p.ctx, map[string]*poly.Frac{k: poly.Var(k).Add(poly.Int(int64(start))).Frac()}))
	ratio = abort.Must(ratio.Mul(p.ctx, poly.Var(k).Add(poly.Int(1)).Frac()))
	constant := func(num, den *poly.Poly) *big.Rat {
		r, ok := term.AsRat(term.FromFrac(abort.Must(poly.NewFrac(p.ctx, num, den))))
		if !ok {
			abort.Undecided("%s does not telescope", mention(p.space.Term(f, nil)))
		}
		return r
	}
	parameters := func(q *poly.Poly) (list []*big.Rat) {
		for _, factor := range p.space.Factors(q) {
			rest := factor.Poly.Sub(factor.Poly.Coeff(k, 1).Mul(poly.Var(k)))
			list = append(list, slices.Repeat([]*big.Rat{constant(rest, factor.Poly.Lead(k))}, factor.Power)...)
		}
		return list
	}
	z := number.Rat(constant(ratio.Num().Lead(k), ratio.Den().Lead(k)))
	upper, lower := parameters(ratio.Num()), parameters(ratio.Den())
	value, err := number.Hypergeometric(p.ctx, upper, lower, z)
	if len(upper)+len(lower) == 0 {
		value, err = z.Exp(p.ctx)
	}
	abort.If(err)
	summand := p.space.Summand(f, names)
	upTo := func(low, high int) term.Term {
		return term.NewSum(k, term.Int(int64(low)), term.Int(int64(high)), summand)
	}
	return abort.Must(term.Add(p.ctx, upTo(low, start-1), abort.Must(term.Mul(p.ctx, upTo(start, start), term.FromNumber(value)))))
}

// undefinedWithin is how many terms of a sum without end are searched for one without a value.
const undefinedWithin = 2000

// findUndefined unwinds with the error of an early term that has no value, if there is one.
func (p *prover) findUndefined(t term.Term) {
	var cut func(term.Term) term.Term
	cut = func(t term.Term) term.Term {
		if sum, ok := t.(*term.Sum); ok && sum.High == nil {
			// Nothing is added up, since only an error matters.
			high := abort.Must(term.Add(p.ctx, sum.Low, term.Int(undefinedWithin)))
			return term.NewSum(sum.Index, sum.Low, high, abort.Must(term.Mul(p.ctx, term.Int(0), sum.Body)))
		}
		return abort.Must(term.Rebuild(p.ctx, t, cut))
	}
	if _, err := term.Eval(p.ctx, cut(t), nil); !limit.IsUndecided(err) {
		abort.If(err)
	}
}
