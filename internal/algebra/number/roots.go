package number

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// Roots returns the distinct roots of a nonzero polynomial in one variable, in
// the order of [Number.Order].
func Roots(ctx context.Context, p *poly.Poly) (roots []*Number, err error) {
	defer abort.Catch(&err)
	roots = allRoots(ctx, p)
	slices.SortFunc(roots, func(a, b *Number) int { return abort.Must(a.Order(ctx, b)) })
	return roots, nil
}

// RealRoots returns the distinct real roots, in ascending order.
func RealRoots(ctx context.Context, p *poly.Poly) (roots []*Number, err error) {
	defer abort.Catch(&err)
	roots = slices.DeleteFunc(allRoots(ctx, p), func(r *Number) bool { return !r.real })
	slices.SortFunc(roots, func(a, b *Number) int { return a.cmp(ctx, b) })
	return roots, nil
}

func allRoots(ctx context.Context, p *poly.Poly) (roots []*Number) {
	if p.IsZero() {
		abort.If(errors.New("every number is a root of the zero polynomial"))
	}
	if vars := p.Vars(); len(vars) > 1 {
		abort.If(fmt.Errorf("roots need a polynomial in one variable, not in %s", strings.Join(vars, ", ")))
	}
	abort.If(limit.Degree.Check(ctx, float64(p.TotalDegree()), "this polynomial"))
	for _, factor := range abort.Must(poly.Factorize(ctx, p)).Factors {
		conjugates, _, err := Conjugates(ctx, factor.Poly)
		abort.If(err)
		roots = append(roots, conjugates...)
	}
	return roots
}

// Conjugates returns the roots of a polynomial in one variable that the caller
// knows to be irreducible, in no particular order, and a disc around each.
func Conjugates(ctx context.Context, irreducible *poly.Poly) ([]*Number, []ball.Ball, error) {
	_, p := inGen(irreducible).Primitive()
	coeffs, _ := p.Ints()
	discs, err := ball.Isolate(ctx, coeffs)
	if err != nil {
		return nil, nil, err
	}
	roots := make([]*Number, len(discs))
	for i, disc := range discs {
		// If a disc meets the real axis, the conjugate of its root is within three
		// radii of the centre, where Isolate leaves no other root.
		isReal := disc.Im().HasZero()
		roots[i] = &Number{exact: rootIn(p, disc, isReal), real: isReal}
	}
	return roots, discs, nil
}

// Order compares two numbers exactly by modulus. Those of equal modulus go by
// their angle from the positive axis, the upper half-plane first.
func (a *Number) Order(ctx context.Context, b *Number) (_ int, err error) {
	defer abort.Catch(&err)
	if order := abort.Must(a.CmpAbs(ctx, b)); order != 0 {
		return order, nil
	}
	if order := b.enclose(ctx, ball.Fast).Sub(a.enclose(ctx, ball.Fast)).Sign(); order != 0 {
		return order, nil
	}
	if a.equal(ctx, b) {
		return 0, nil
	}
	if a.equal(ctx, b.Conj()) {
		return b.separate(ctx, a, "ordering the two numbers").Im().Sign(), nil
	}
	return mapped(b, true, ball.Ball.Re).cmp(ctx, mapped(a, true, ball.Ball.Re)), nil
}

// RootOf returns the number that enclose defines, which the caller knows to be a
// root of a nonzero polynomial with these algebraic coefficients, lowest first.
func RootOf(ctx context.Context, coeffs []*Number, enclose Enclosure) (_ *Number, err error) {
	defer abort.Catch(&err)
	var f *field
	for _, c := range coeffs {
		if !c.IsAlgebraic() {
			return nil, errors.New("a coefficient is not algebraic")
		}
		if f == nil {
			f = c.exact.field
		} else {
			f, _, _, _ = common(ctx, f.generator(), c.exact, math.MaxInt)
		}
	}
	values := make([]*poly.Poly, len(coeffs))
	for i, c := range coeffs {
		values[i], _ = f.embed(ctx, c.exact)
	}
	p := poly.FromCoeffs(aux, values)
	if p.Degree(aux) == 1 {
		root := f.element(ctx, values[0]).neg().mul(ctx, f.element(ctx, values[1]).inv(ctx))
		return newExact(ctx, root, 0), nil
	}
	if p.Has(gen) {
		checkDegree(ctx, float64(f.degree())*float64(p.Degree(aux)))
		p = abort.Must(resultant.Resultant(ctx, f.modulus, p, gen))
	}
	return newExact(ctx, identify(ctx, p, func(prec int) ball.Ball { return abort.Must(enclose(ctx, prec)) }), 0), nil
}

// CheckedMinPoly returns the minimal polynomial in v, with coprime integer
// coefficients, or says why it cannot.
func (a *Number) CheckedMinPoly(ctx context.Context, v string) (_ *poly.Poly, err error) {
	defer abort.Catch(&err)
	if a = a.settle(ctx); !a.isExact() {
		return nil, limit.Undecided("the number is known only by enclosures: no exact form was found within the limits (--%s may help)", limit.Degree.Flag())
	}
	if a.piHalves != 0 {
		return nil, errors.New("the number is transcendental, so it has no minimal polynomial")
	}
	return a.exact.minPoly(ctx).Rename(map[string]string{gen: v}), nil
}
