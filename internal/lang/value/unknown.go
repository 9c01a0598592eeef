package value

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// ErrNotAlgebraic says that an equation does something to its unknown which an
// algebraic equation cannot.
var ErrNotAlgebraic = errors.New("not algebraic")

// A Draft collects the equations of one system as they are read. Each radical of
// an unknown, or series taken at one, is an auxiliary unknown with a relation.
type Draft struct {
	unknowns, auxiliary []string
	relations           []*newton.Series
	radicals            map[string]*newton.Series
	indices             map[string]int // of the auxiliary unknowns that are roots
}

// An Unknown is an expression in the unknowns of a draft.
type Unknown struct{ placeholder[*Draft] }

func (d *Draft) holding(v surd.Value) Value { return Unknown{placeholder[*Draft]{v, d}} }

// Unknown adds an unknown to the draft.
func (d *Draft) Unknown(name string) Value {
	// The mark keeps the name apart from the variable of a formula, which is always x.
	d.unknowns = append(d.unknowns, name+"?")
	return d.holding(surd.Of(newton.FromPoly(poly.Var(name + "?"))))
}

// Candidates returns series among which lies every way to make the differences zero.
func (d *Draft) Candidates(ctx context.Context, differences []Value) ([][]*newton.Series, error) {
	var equations []*newton.Series
	for _, difference := range differences {
		parts, err := surdIn(ctx, d, difference)
		if err != nil {
			return nil, err
		}
		if len(parts) > 1 && len(d.auxiliary) > 0 {
			whole, err := d.series(ctx, difference)
			if err != nil {
				return nil, err
			}
			parts = surd.Of(whole)
		}
		for _, part := range parts {
			equations = append(equations, part.Series)
		}
	}
	if err := d.checkContact(ctx, equations); err != nil {
		return nil, err
	}
	return newton.Candidates(ctx, append(equations, d.relations...), d.unknowns, d.auxiliary)
}

// Transcendental reports whether a difference or a relation holds a function such as exp.
func (d *Draft) Transcendental(ctx context.Context, differences []Value) bool {
	all := slices.Clone(d.relations)
	for _, difference := range differences {
		parts, _ := surdIn(ctx, d, difference)
		for _, part := range parts {
			all = append(all, part.Series)
		}
	}
	return slices.ContainsFunc(all, func(s *newton.Series) bool { return !s.Exact() && s.Decidable() })
}

func (u Unknown) Neg() Value { return u.of.holding(u.surd.Neg()) }

func (Unknown) Diff(context.Context, string) (Value, error) {
	return nil, fmt.Errorf("an equation that takes a derivative of its unknown is %w", ErrNotAlgebraic)
}

func (Unknown) Coefficient(context.Context, []string, []int) (Value, error) {
	return nil, fmt.Errorf("an equation that takes a coefficient of its unknown is %w", ErrNotAlgebraic)
}

func (Unknown) Raise(context.Context, Value) (Value, error) {
	return nil, fmt.Errorf("an equation with its unknown in an exponent is %w", ErrNotAlgebraic)
}

func inUnknowns(ctx context.Context, op Op, a, b Value) (Value, bool, error) {
	result, applies, err := combineIn[*Draft](ctx, op, a, b)
	return Unknown{result}, applies, err
}

func (u Unknown) Power(ctx context.Context, exponent *big.Rat) (_ Value, err error) {
	n, index, err := splitExponent(ctx, exponent)
	if err != nil {
		return nil, err
	}
	defer abort.Catch(&err)
	if index > 1 {
		u.surd = surd.Of(abort.Must(u.of.root(ctx, abort.Must(u.of.series(ctx, u)), index)))
	}
	return u.of.holding(abort.Must(u.surd.Pow(ctx, n))), nil
}

func (u Unknown) PutInto(ctx context.Context, s *newton.Series, images Images) (_ Value, err error) {
	if f, rational := s.Frac(); rational {
		return evaluateFrac(ctx, f, images) // each candidate is put in afresh
	}
	defer abort.Catch(&err)
	d, series := u.of, map[string]*newton.Series{}
	for v, image := range images {
		series[v] = abort.Must(d.series(ctx, image))
	}
	name := d.fresh()
	d.relations = append(d.relations, abort.Must(newton.FromPoly(abort.Must(s.MinPoly(ctx, name))).Subst(ctx, series)))
	return d.holding(surd.Of(newton.FromPoly(poly.Var(name)))), nil
}

func (d *Draft) fresh() string {
	d.auxiliary = append(d.auxiliary, fmt.Sprintf("?%d", len(d.auxiliary)))
	return d.auxiliary[len(d.auxiliary)-1]
}

// series writes v over Q, with an auxiliary unknown for each of its radicals.
func (d *Draft) series(ctx context.Context, v Value) (sum *newton.Series, err error) {
	defer abort.Catch(&err)
	sum = newton.FromPoly(poly.Int(0))
	for _, part := range abort.Must(surdIn(ctx, d, v)) {
		root := abort.Must(d.root(ctx, newton.FromPoly(part.Radical.Radicand()), part.Radical.Index))
		sum = abort.Must(sum.Add(ctx, abort.Must(part.Series.Mul(ctx, root))))
	}
	return sum, nil
}

// root returns the auxiliary unknown whose power with that index is radicand.
func (d *Draft) root(ctx context.Context, radicand *newton.Series, index int) (*newton.Series, error) {
	if index == 1 {
		return radicand, nil
	}
	key := fmt.Sprint(index, " ", radicand.Formula())
	if d.radicals[key] == nil {
		name := d.fresh()
		root := poly.Var(name)
		relation, err := newton.FromPoly(root.Pow(index)).Sub(ctx, radicand)
		if err != nil {
			return nil, err
		}
		if d.radicals == nil {
			d.radicals, d.indices = map[string]*newton.Series{}, map[string]int{}
		}
		d.indices[name] = index
		d.relations, d.radicals[key] = append(d.relations, relation), newton.FromPoly(root)
	}
	return d.radicals[key], nil
}
