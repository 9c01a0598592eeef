package extract

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// maxOrder bounds the search for a recurrence along a line.
const maxOrder = 12

// residueRecurrence is the method of Almkvist and Zeilberger. The n-th term is
// the residue at 0 of H = base^e * factor / x^(m+1), and the next H is r times
// this one. If c0 + c1*r + c2*r^2 + ... = Q' + Q*H'/H, then that times H is the
// derivative of the Laurent series QH, and has no residue. Since c and Q are
// polynomials in n, the recurrence with the coefficients c holds for every n.
func (p *powers) residueRecurrence(ctx context.Context, l line) []*poly.Poly {
	x := newton.FromPoly(poly.Var(p.x))
	mul := func(a, b *newton.Series) *newton.Series { return abort.Must(a.Mul(ctx, b)) }
	logarithmic := func(s *newton.Series) *newton.Series { return abort.Must(abort.Must(s.Diff(ctx, p.x)).Quo(ctx, s)) }
	step := mul(abort.Must(p.base.Pow(ctx, l.slopes[0])), abort.Must(x.Pow(ctx, -l.slopes[1])))
	parts := []*newton.Series{logarithmic(p.base.Series), logarithmic(p.factor.Series), logarithmic(x)}
	field := abort.Must(dfinite.NewField(ctx, p.x, append(parts, step)...))
	slope := poly.Int(0).Frac()
	for i, weight := range []*poly.Poly{l.argument(0), poly.Int(1), l.argument(1).Add(poly.Int(1)).Neg()} {
		slope = addProduct(ctx, slope, weight.Frac(), field.Element(ctx, parts[i]))
	}

	images := []*poly.Frac{poly.Int(1).Frac()}
	for len(images) <= maxOrder {
		images = append(images, field.Mul(ctx, images[len(images)-1], field.Element(ctx, step)))
		common := abort.Must(ore.NewVector(ctx, images))
		degree := 0
		for _, num := range common.Num {
			degree = max(degree, num.Degree(p.x))
		}
		var columns []*poly.Frac
		for power := range degree + 2*len(field.Basis()) {
			for _, b := range field.Basis() {
				q := abort.Must(poly.NewFrac(ctx, b.Mul(poly.Var(p.x).Pow(power)), common.Den))
				columns = append(columns, abort.Must(field.Diff(ctx, q).Add(ctx, field.Mul(ctx, q, slope))))
			}
		}
		if c := dependency(ctx, append(columns, images...), append(field.Symbols(), p.x)); len(c) > len(columns) {
			return c[len(columns):]
		}
	}
	abort.Undecided("no recurrence was found for %s", l.Format([]string{"n"}))
	return nil
}

// dependency returns the first linear relation among the elements whose coefficients are free of the variables, or nil.
func dependency(ctx context.Context, elements []*poly.Frac, vars []string) []*poly.Poly {
	rows := map[string]int{}
	var vectors []ore.Vector
	var enter func(v *ore.Vector, p *poly.Poly, vars []string, monomial string)
	enter = func(v *ore.Vector, p *poly.Poly, vars []string, monomial string) {
		if len(vars) > 0 {
			for e, c := range p.Coeffs(vars[0]) {
				enter(v, c, vars[1:], fmt.Sprint(monomial, " ", e))
			}
			return
		}
		if _, ok := rows[monomial]; !ok {
			rows[monomial] = len(rows)
		}
		v.Num = append(v.Num, slices.Repeat([]*poly.Poly{poly.Int(0)}, len(rows)-len(v.Num))...)
		v.Num[rows[monomial]] = p
	}
	for _, num := range abort.Must(ore.NewVector(ctx, elements)).Num {
		v := ore.Vector{Den: poly.Int(1)}
		enter(&v, num, vars, "")
		vectors = append(vectors, v)
	}
	errNone := errors.New("independent")
	found, err := ore.FirstDependency(ctx, func() (v ore.Vector, err error) {
		if len(vectors) == 0 {
			return v, errNone
		}
		v, vectors = vectors[0], vectors[1:]
		return v, nil
	})
	if !errors.Is(err, errNone) {
		abort.If(err)
	}
	return found
}
