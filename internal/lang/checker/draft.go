package checker

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A draft collects what reading a system's equations adds to it: each radical
// of an unknown, or series taken at one, is an auxiliary unknown with a relation.
type draft struct {
	unknowns, auxiliary []string
	relations           []*newton.Series
	radicals            map[string]*newton.Series
}

var errConditionOnUnknown = errors.New("an equation with a condition on its unknown is not algebraic")

func (d *draft) holdsUnknown(v value) bool {
	return d != nil && slices.ContainsFunc(varsOf(v), func(name string) bool {
		return slices.Contains(d.unknowns, name) || slices.Contains(d.auxiliary, name)
	})
}

func (d *draft) fresh() string {
	d.auxiliary = append(d.auxiliary, fmt.Sprintf("?%d", len(d.auxiliary)))
	return d.auxiliary[len(d.auxiliary)-1]
}

// series writes v over Q, with an auxiliary unknown for each of its radicals.
func (d *draft) series(ctx context.Context, v value) (*newton.Series, error) {
	parts, err := asSurd(ctx, v)
	if err != nil {
		return nil, err
	}
	sum := newton.FromPoly(poly.Int(0))
	for _, part := range parts {
		root, err := d.root(ctx, newton.FromPoly(part.Radical.Radicand()), part.Radical.Index)
		if err != nil {
			return nil, err
		}
		term, err := part.Series.Mul(ctx, root)
		if err != nil {
			return nil, err
		}
		if sum, err = sum.Add(ctx, term); err != nil {
			return nil, err
		}
	}
	return sum, nil
}

// root returns the auxiliary unknown whose power with that index is radicand.
func (d *draft) root(ctx context.Context, radicand *newton.Series, index int) (*newton.Series, error) {
	if index == 1 {
		return radicand, nil
	}
	key := fmt.Sprint(index, " ", radicand.Formula())
	if d.radicals[key] == nil {
		root := poly.Var(d.fresh())
		relation, err := newton.FromPoly(root.Pow(index)).Sub(ctx, radicand)
		if err != nil {
			return nil, err
		}
		d.relations, d.radicals[key] = append(d.relations, relation), newton.FromPoly(root)
	}
	return d.radicals[key], nil
}

func (d *draft) power(ctx context.Context, base value, exponent *big.Rat) (value, error) {
	radicand, err := d.series(ctx, base)
	if err != nil {
		return nil, err
	}
	n, index, err := splitExponent(ctx, exponent)
	if err != nil {
		return nil, err
	}
	root, err := d.root(ctx, radicand, index)
	if err != nil {
		return nil, err
	}
	return wrap(fromSeries)(root.Pow(ctx, n))
}

func (d *draft) compose(ctx context.Context, s *newton.Series, images map[string]value) (value, error) {
	series := map[string]*newton.Series{}
	for v, image := range images {
		var err error
		if series[v], err = d.series(ctx, image); err != nil {
			return nil, err
		}
	}
	name := d.fresh()
	p, err := s.MinPoly(ctx, name)
	if err != nil {
		return nil, err
	}
	relation, err := newton.FromPoly(p).Subst(ctx, series)
	d.relations = append(d.relations, relation)
	return fromPoly(poly.Var(name)), err
}
