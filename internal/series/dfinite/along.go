package dfinite

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Along returns the coefficients of the first n powers of v in s. They are series
// in the other variables. A pole in v is [newton.ErrNotPowerSeries].
func Along(ctx context.Context, s *newton.Series, v string, n int) (_ []*newton.Series, err error) {
	defer abort.Catch(&err)
	return along(ctx, s, v, n), nil
}

func along(ctx context.Context, s *newton.Series, v string, n int) []*newton.Series {
	if n <= 0 {
		return nil
	}
	abort.If(limit.Terms.Check(ctx, float64(n), "the expansion of this series"))
	jet := jets{ctx, v, n}.of(s)
	coeffs := slices.Repeat([]*newton.Series{integer(0)}, n)
	for k, c := range jet.Formula().Num().Coeffs(v) {
		if !c.IsZero() {
			coeffs[k] = newton.Written(abort.Must(poly.NewFrac(ctx, c, jet.Formula().Den())), jet)
		}
	}
	return coeffs
}

// firstAlong returns the lowest power of v in a nonzero power series, and its coefficient.
func firstAlong(ctx context.Context, s *newton.Series, v string) (int, *newton.Series) {
	if p, ok := asPoly(s); ok {
		return p.Valuation(v), newton.FromPoly(p.Coeff(v, p.Valuation(v)))
	}
	for seen, n := 0, 1; ; seen, n = n, 2*n {
		for k, c := range along(ctx, s, v, n)[seen:] {
			if !isZero(ctx, c) {
				return seen + k, c
			}
		}
	}
}

// jets computes modulo v^n, with polynomials in v whose coefficients are series in
// the other variables.
type jets struct {
	ctx context.Context
	v   string
	n   int
}

func (j jets) of(s *newton.Series) *newton.Series {
	switch vars := s.Vars(); {
	case !slices.Contains(vars, j.v):
		return s
	case s.PolynomialIn(j.v):
		return j.cut(s)
	case len(vars) == 1:
		return newton.FromPoly(abort.Must(s.Expand(j.ctx, j.n)))
	}
	den := denominator(s)
	order, first := firstAlong(j.ctx, den, j.v)
	further := jets{j.ctx, j.v, j.n + order}
	top, bottom := further.polynomial(numerator(s)), further.polynomial(den)
	for k := range order {
		if !isZero(j.ctx, newton.Written(top.Formula().Num().Coeff(j.v, k).Frac(), top)) {
			abort.If(newton.ErrNotPowerSeries)
		}
	}
	top, bottom = j.within(top, order), j.within(bottom, order)
	inverse := quo(j.ctx, integer(1), first)
	for m := 1; m < j.n && slices.Contains(bottom.Vars(), j.v); m *= 2 {
		step := jets{j.ctx, j.v, min(2*m, j.n)}
		inverse = step.mul(inverse, sub(j.ctx, integer(2), step.mul(step.cut(bottom), inverse)))
	}
	return j.mul(top, inverse)
}

// within keeps the powers of v from v^from to below v^(from+n), and divides by the first.
func (j jets) within(s *newton.Series, from int) *newton.Series {
	num := s.Formula().Num()
	if from == 0 && num.Degree(j.v) < j.n {
		return s
	}
	coeffs := num.Coeffs(j.v)
	coeffs = coeffs[min(from, len(coeffs)):min(from+j.n, len(coeffs))]
	return newton.Written(abort.Must(poly.NewFrac(j.ctx, poly.FromCoeffs(j.v, coeffs), s.Formula().Den())), s)
}

func (j jets) cut(s *newton.Series) *newton.Series { return j.within(s, 0) }

func (j jets) mul(a, b *newton.Series) *newton.Series { return j.cut(mul(j.ctx, a, b)) }

func (j jets) add(a, b *newton.Series) *newton.Series { return add(j.ctx, a, b) }

// polynomial is of for a series without denominator.
func (j jets) polynomial(s *newton.Series) *newton.Series {
	var symbols []string
	images := map[string]*newton.Series{}
	for _, g := range s.Generators() {
		if s.Formula().Num().Has(g.Symbol) && slices.Contains(g.Root.Vars(), j.v) {
			symbols, images[g.Symbol] = append(symbols, g.Symbol), j.generator(g)
		}
	}
	var horner func(p *poly.Poly, symbols []string) *newton.Series
	horner = func(p *poly.Poly, symbols []string) *newton.Series {
		if len(symbols) == 0 || p.IsZero() {
			return j.cut(newton.Written(p.Frac(), s))
		}
		sum := integer(0)
		for _, c := range slices.Backward(p.Coeffs(symbols[0])) {
			sum = j.add(j.mul(sum, images[symbols[0]]), horner(c, symbols[1:]))
		}
		return sum
	}
	return horner(s.Formula().Num(), symbols)
}

func (j jets) generator(g newton.Generator) *newton.Series {
	a, ok := applicationOf(g)
	switch {
	case len(g.Root.Vars()) == 1:
		return j.of(g.Root)
	case !ok:
		return j.taylor(g.Root)
	case !a.closedUnder(j.v):
		jet, failure := j.tryTaylor(g.Root)
		return a.orByTwin(j.ctx, jet, failure, j.taylor)
	}
	// By Taylor's formula around the part of the argument that is free of v.
	u := j.of(a.argument)
	centre := jets{j.ctx, j.v, 1}.cut(u)
	var coeffs []*newton.Series
	if isZero(j.ctx, centre) {
		coeffs = a.coefficients(j.ctx, j.n)
	} else {
		for k := range j.n {
			coeffs = append(coeffs, quo(j.ctx, a.f.at(j.ctx, a.derivative+k, centre), fallingAt(k, k)))
		}
	}
	return evaluate(coeffs, sub(j.ctx, u, centre), j.mul, j.add)
}

func (j jets) tryTaylor(s *newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	return j.taylor(s), nil
}

// taylor differentiates a power series again and again.
func (j jets) taylor(s *newton.Series) *newton.Series {
	sum := integer(0)
	for k := range j.n {
		if k > 0 {
			s = mul(j.ctx, abort.Must(s.Diff(j.ctx, j.v)), constant(big.NewRat(1, int64(k))))
		}
		c, err := s.Subst(j.ctx, map[string]*newton.Series{j.v: integer(0)})
		if errors.Is(err, poly.ErrDivisionByZero) {
			err = limit.Undecided("no method expands this series in %s alone", j.v)
		}
		abort.If(err)
		sum = j.add(sum, mul(j.ctx, c, newton.FromPoly(poly.Var(j.v).Pow(k))))
	}
	return sum
}
