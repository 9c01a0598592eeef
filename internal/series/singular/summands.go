package singular

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// The summands of a series are power series that add up to x^shift times it, one
// for each set of generators in its formula. Where one is tiny beside another, as
// in x^100*sqrt(1-4x) + sqrt(1-x), the sheets of the sum run close in groups,
// which no spread parts; but each summand alone is easy.
type summands struct {
	analyses []*Analysis // none, unless there are several and all were found
	shift    int
}

func (c *curve) newSummands(ctx context.Context) *summands {
	if c.Series == nil {
		return &summands{}
	}
	num, den := c.Series.Formula().Num(), c.Series.Formula().Den()
	groups := map[string]*poly.Poly{"": num}
	for _, symbol := range num.Vars() {
		for _, key := range slices.Sorted(maps.Keys(groups)) {
			if p := groups[key]; symbol != c.X {
				groups[key], groups[key+" "+symbol] = p.Coeff(symbol, 0), p.Sub(p.Coeff(symbol, 0))
			}
		}
		maps.DeleteFunc(groups, func(_ string, p *poly.Poly) bool { return p.IsZero() })
	}
	if len(groups) < 2 || slices.ContainsFunc(den.Vars(), func(v string) bool { return v != c.X }) {
		return &summands{}
	}
	s := &summands{}
	den, s.shift = without(den, poly.Var(c.X))
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		an, err := AnalyzeSeries(ctx, newton.Written(abort.Must(poly.NewFrac(ctx, groups[key], den)), c.Series))
		if limit.IsUndecided(err) {
			return &summands{}
		}
		abort.If(err)
		s.analyses = append(s.analyses, an)
	}
	return s
}

// bySummands decides a candidate up to whose modulus every summand converges, if at
// most one is singular there. Adding analytic terms changes no singular one.
func (v *verdict) bySummands(ctx context.Context, c *curve) bool {
	if c.summands == nil {
		c.summands = c.newSummands(ctx)
	}
	return v.byAnalyses(ctx, c, c.summands)
}

func (v *verdict) byAnalyses(ctx context.Context, c *curve, parts *summands) bool {
	found := singularity{site: v.site, cycle: 1, prec: v.prec, near: &expansions{curve: c, site: v.site, from: v.prec}}
	for _, an := range parts.analyses {
		if an.Radius != nil && abort.Must(an.dominant[0].point.CmpAbs(ctx, found.point)) < 0 {
			return false
		}
		i := slices.IndexFunc(an.dominant, func(s singularity) bool { return abort.Must(s.point.Equal(ctx, found.point)) })
		if i < 0 {
			continue
		}
		if found.constant != nil {
			return false
		}
		found.cycle, found.index = an.dominant[i].cycle, an.dominant[i].index
		found.constant = func(ctx context.Context) *number.Number {
			unit := abort.Must(found.point.Pow(ctx, big.NewRat(int64(-parts.shift), 1)))
			return abort.Must(an.constantAt(ctx, i).Mul(ctx, unit))
		}
	}
	if len(parts.analyses) > 0 {
		v.singularity, v.simple = found, false
	}
	return len(parts.analyses) > 0
}

// constantAt returns the coefficient of the first singular term at a dominant singularity in either half-plane.
func (an *Analysis) constantAt(ctx context.Context, i int) *number.Number {
	if i > 0 && abort.Must(an.dominant[i].point.Equal(ctx, an.dominant[i-1].point.Conj())) {
		return an.curve.constant(ctx, an.dominant[i-1]).Conj()
	}
	return an.curve.constant(ctx, an.dominant[i])
}
