package dfinite

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Field holds some algebraic series and their derivatives. Each element is a
// combination of the Basis with rational functions of the variables, so a linear
// relation between such formulas is one between the series.
//
// Its methods give up through package abort.
type Field struct {
	closure *closure
	reducer *reducer
	rules   map[string]*poly.Frac
}

// NewField returns a field that holds the series, with the derivative by v.
func NewField(ctx context.Context, v string, series ...*newton.Series) (_ *Field, err error) {
	defer abort.Catch(&err)
	var symbols []*poly.Poly
	for _, s := range series {
		if !s.Exact() {
			return nil, limit.Undecided("a series is not algebraic")
		}
		for _, g := range s.Generators() {
			symbols = append(symbols, poly.Var(g.Symbol))
		}
	}
	c := newClosure(ctx, newton.Written(poly.Sum(symbols...).Frac(), series...), v)
	f := &Field{c, newReducer(ctx, c), map[string]*poly.Frac{}}
	for symbol, rule := range c.rules {
		f.rules[symbol] = f.Element(ctx, rule)
	}
	return f, nil
}

// Symbols lists the variables that stand for roots.
func (f *Field) Symbols() []string { return slices.Clone(f.reducer.symbols) }

// Basis lists the products of roots that an element can hold.
func (f *Field) Basis() []*poly.Poly {
	basis := []*poly.Poly{poly.Int(1)}
	for i, symbol := range f.reducer.symbols {
		known := basis
		for power := 1; power < f.reducer.relations[i].Degree(symbol); power++ {
			for _, b := range known {
				basis = append(basis, b.Mul(poly.Var(symbol).Pow(power)))
			}
		}
	}
	return basis
}

// Element returns one of the field's series as a formula.
func (f *Field) Element(ctx context.Context, s *newton.Series) *poly.Frac {
	return f.reducer.rationalized(ctx, s)
}

// Mul returns a * b.
func (f *Field) Mul(ctx context.Context, a, b *poly.Frac) *poly.Frac {
	return f.reducer.reduced(ctx, abort.Must(a.Mul(ctx, b)))
}

// Diff returns the derivative of a.
func (f *Field) Diff(ctx context.Context, a *poly.Frac) *poly.Frac {
	return f.reducer.reduced(ctx, f.closure.derive(ctx, a, f.rules))
}
