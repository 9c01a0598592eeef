package catalytic

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Integral returns that of an expression from 0 to v. It is v times a further
// unknown, which needs no start: its term of degree n counts n + 1 times in the derivative.
func (d *Draft) Integral(ctx context.Context, s *newton.Series, v string) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	params := d.Vars(s)
	if !slices.Contains(params, v) {
		return s.Mul(ctx, variable(v))
	}
	d.unknowns = append(slices.Clip(d.unknowns), Unknown{fmt.Sprintf("(integral %d)/%s", len(d.integrals)+1, v), params})
	integral := abort.Must(d.Unknown(len(d.unknowns)-1).Mul(ctx, variable(v)))
	d.integrals = append(d.integrals, abort.Must(abort.Must(d.Diff(ctx, integral, v)).Sub(ctx, s)))
	return integral, nil
}

// asked is the number of unknowns that stand for no integral.
func (d *Draft) asked() int { return len(d.unknowns) - len(d.integrals) }

// Expands reports whether an expression has only one expansion in powers of v, which
// F/(u - t) has not. Its denominator must be free of v, or a monomial times a unit.
func (d *Draft) Expands(ctx context.Context, s *newton.Series, v string) (_ bool, err error) {
	defer abort.Catch(&err)
	_, den := lower(s)
	origin := map[string]*newton.Series{}
	for _, name := range d.Vars(s) {
		den, _ = den.Div(poly.Var(name).Pow(den.Valuation(name)))
		origin[name] = newton.FromPoly(poly.Int(0))
	}
	rest := raise(ctx, den, s)
	if vars := d.Vars(rest); len(vars) == 1 || !slices.Contains(vars, v) {
		return true, nil
	}
	first := abort.Must(rest.Subst(ctx, origin))
	return !d.Holds(first) && !abort.Must(first.IsZero(ctx)), nil
}
