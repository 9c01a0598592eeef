package sequence

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// Derive returns a recurrence for t, whose one index starts at from. It may hold only from a later index.
func (p *Prover) Derive(ctx context.Context, t term.Term, index string, from int) (_ *Sequence, err error) {
	defer abort.Catch(&err)
	p.name, p.work = index, 0
	return p.derive(ctx, t, index, from), nil
}

func (p *Prover) derive(ctx context.Context, t term.Term, index string, from int) *Sequence {
	classes := eachClass(ctx, t, index, func(c class, t term.Term) *Sequence { return p.deriveClass(ctx, c, t, from) })
	period := len(classes)
	// With m for index/period in every class, a common left multiple of their recurrences serves them all.
	s := &Sequence{Operator: ore.Shifts(m).New(poly.Int(1)), From: from}
	for residue, c := range classes {
		if period > 1 {
			for _, root := range abort.Must(ore.IntegerRoots(ctx, c.Lead(), m)) {
				c.From = max(c.From, root+1)
			}
		}
		s.From, s.Lines = max(s.From, period*(c.From-1)+residue+1), append(s.Lines, c.Lines...)
		s.Operator = commonMultiple(ctx, s.Operator, c.New(substituted(c.Coeffs, poly.Var(m).Sub(poly.Const(big.NewRat(int64(residue), int64(period)))))...))
	}
	coeffs := slices.Repeat([]*poly.Poly{poly.Int(0)}, s.Order()*period+1)
	for i, c := range substituted(s.Coeffs, poly.Var(index).Scale(big.NewRat(1, int64(period)))) {
		coeffs[i*period] = c
	}
	s.Operator = abort.Must(ore.Shifts(index).New(coeffs...).Primitive(ctx))
	return s
}

// deriveClass returns a recurrence in m.
func (p *Prover) deriveClass(ctx context.Context, c class, t term.Term, from int) *Sequence {
	var f form
	s := &Sequence{}
	r, err := p.survey(ctx, c, span{c.start(from), endless}, func(r *reader) { f = r.read(t) }, func(r *reader) {
		s.Operator = r.annihilator(f)
		r.checkDivisors()
		for i := range r.warmUp {
			r.evaluate(r.at(t, m, linear{0, r.low + i}))
		}
		s.From, s.Lines = r.low, r.explain(c, "a", f, s.Operator)
	})
	if errors.Is(err, errUndefined) {
		err = limit.Undecided("%s seems to have no value at %s = %d", r.show(t), term.Display(p.name), c.member(r.low))
	}
	return abort.Must(s, err)
}

func commonMultiple(ctx context.Context, a, b ore.Operator) ore.Operator {
	if a.Order() == 0 {
		return b
	}
	if b.Order() == 0 {
		return a
	}
	both := ore.Unit(a.Order())
	both.Num[0] = poly.Int(1)
	return affordableAnnihilator(ctx, a.Companion().DirectSum(b.Companion()), both)
}

// substituted returns the polynomials with the image put for m.
func substituted(coeffs []*poly.Poly, image *poly.Poly) []*poly.Poly {
	result := make([]*poly.Poly, len(coeffs))
	for i, c := range coeffs {
		result[i] = c.Subst(map[string]*poly.Poly{m: image})
	}
	return result
}
