package value

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Derivatives collects what one equation does to its one unknown. The kth
// derivative is its constant term plus a variable, Symbols[k].
type Derivatives struct {
	Params    []string   // of the unknown
	Constants []*big.Rat // those beyond it are taken as 0
	Symbols   []string
	By        string // the variable of the derivatives, if there are any
	Rooted    bool   // a root was taken, whose sign holds only near the constants
	Unsigned  bool   // and not even there, as that of sqrt(A^2) where A(0) = 0
	Divided   bool   // by something that may be 0 at a solution, even if it cancels
}

// An Implicit is a series in the variables and in the derivatives of an unknown.
type Implicit struct{ placeholder[*Derivatives] }

func (d *Derivatives) holding(v surd.Value) Value { return Implicit{placeholder[*Derivatives]{v, d}} }

// Unknown returns the unknown itself.
func (d *Derivatives) Unknown() Value { return d.holding(d.derivative(0)) }

func (d *Derivatives) derivative(k int) surd.Value {
	for len(d.Symbols) <= k {
		d.Symbols = append(d.Symbols, fmt.Sprint("?D", len(d.Symbols)))
	}
	p := poly.Var(d.Symbols[k])
	if k < len(d.Constants) {
		p = p.Add(poly.Const(d.Constants[k]))
	}
	return surd.Of(newton.FromPoly(p))
}

// Series returns an expression in the unknown as a series in the variables and the symbols.
func (d *Derivatives) Series(ctx context.Context, v Value) (*newton.Series, error) {
	parts, err := surdIn(ctx, d, v)
	if err != nil {
		return nil, err
	}
	return AsSeries(ctx, Formula{surd: parts})
}

func (u Implicit) Neg() Value { return u.of.holding(u.surd.Neg()) }

func (u Implicit) Vars() []string {
	return union(u.of.Params, slices.DeleteFunc(u.surd.Vars(), func(v string) bool { return slices.Contains(u.of.Symbols, v) }))
}

func (u Implicit) Diff(ctx context.Context, v string) (_ Value, err error) {
	d := u.of
	if d.By != "" && d.By != v || len(d.Params) > 0 && !slices.Contains(d.Params, v) {
		return nil, fmt.Errorf("an equation with derivatives of its unknown by several variables is no ordinary differential equation, and is %w", ErrNotAlgebraic)
	}
	defer abort.Catch(&err)
	d.By, d.Params = v, union(d.Params, []string{v})
	sum := abort.Must(u.surd.Diff(ctx, v))
	for k, symbol := range d.Symbols {
		if slices.Contains(u.surd.Vars(), symbol) {
			sum = abort.Must(sum.Add(ctx, abort.Must(abort.Must(u.surd.Diff(ctx, symbol)).Mul(ctx, d.derivative(k+1)))))
		}
	}
	return d.holding(sum), nil
}

func (u Implicit) Raise(ctx context.Context, base Value) (Value, error) {
	return generalPower(ctx, base, u)
}

func (u Implicit) Power(ctx context.Context, exponent *big.Rat) (_ Value, err error) {
	n, index, err := splitExponent(ctx, exponent)
	if err != nil {
		return nil, err
	}
	defer abort.Catch(&err)
	u.of.Unsigned = u.of.Unsigned || index%2 == 0 && u.beginsWithUnknown(ctx)
	u.of.Divided = u.of.Divided || n < 0 && u.beginsWithUnknown(ctx)
	if index > 1 {
		u.surd, u.of.Rooted = abort.Must(u.surd.Root(ctx, index)), true
	}
	return u.of.holding(abort.Must(u.surd.Pow(ctx, n))), nil
}

// beginsWithUnknown reports whether a symbol is among the lowest terms. If none is,
// those terms are the same whatever the unknown is. It aborts on failure.
func (u Implicit) beginsWithUnknown(ctx context.Context) bool {
	isSymbol := func(v string) bool { return slices.Contains(u.of.Symbols, v) }
	return slices.ContainsFunc(u.surd, func(t surd.Term) bool {
		return slices.ContainsFunc(t.Series.Vars(), isSymbol) && slices.ContainsFunc(abort.Must(t.Series.Leading(ctx)).Vars(), isSymbol)
	})
}

func (u Implicit) PutInto(ctx context.Context, s *newton.Series, images Images) (_ Value, err error) {
	defer abort.Catch(&err)
	series := map[string]*newton.Series{}
	for v, image := range images {
		series[v] = abort.Must(u.of.Series(ctx, image))
	}
	u.of.Rooted = true
	return u.of.holding(surd.Of(abort.Must(s.Compose(ctx, series)))), nil
}

func inImplicits(ctx context.Context, op Op, a, b Value) (Value, bool, error) {
	if divisor, ok := b.(Implicit); ok && op == Over {
		divides, err := abort.Try(func() bool { return divisor.beginsWithUnknown(ctx) })
		if err != nil {
			return nil, true, err
		}
		divisor.of.Divided = divisor.of.Divided || divides
	}
	result, applies, err := combineIn[*Derivatives](ctx, op, a, b)
	return Implicit{result}, applies, err
}
