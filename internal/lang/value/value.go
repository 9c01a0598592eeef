// Package value holds what the expressions of the claims language mean.
//
// A value is immutable and carries its whole meaning: nothing about it depends
// on how it was written, on what else was loaded, or on who asked for it first.
// Each kind owns its operations, by implementing the small interfaces below,
// and the table in arithmetic.go says how two kinds combine.
package value

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Value is what an expression means.
type Value interface {
	// Kind names the value in messages, as in "a polynomial".
	Kind() string
	Print(Printer) (string, error)
}

// What a kind may be able to do.
type (
	// A Varying value is written with variables.
	Varying interface{ Vars() []string }

	// A Negatable value has a negative.
	Negatable interface{ Neg() Value }

	// A Base can be raised to a rational power.
	Base interface {
		Power(ctx context.Context, exponent *big.Rat) (Value, error)
	}

	// An Exponent is no fixed rational, and knows how to raise a base to itself.
	Exponent interface {
		Raise(ctx context.Context, base Value) (Value, error)
	}

	// A Substitutable value takes other values for its variables, all at once.
	Substitutable interface {
		Substitute(ctx context.Context, images Images) (Value, error)
	}

	// An Image knows how to be put into an algebraic series, which an
	// algebraic series does not know of it.
	Image interface {
		PutInto(ctx context.Context, s *newton.Series, images Images) (Value, error)
	}

	// A Differentiable value has derivatives.
	Differentiable interface {
		Diff(ctx context.Context, v string) (Value, error)
	}

	// An Integrable value is no series yet, but has an integral from 0.
	Integrable interface {
		Integral(ctx context.Context, v string) (Value, error)
	}

	// An Expandable value has coefficients, which may hold its other variables.
	Expandable interface {
		Coefficient(ctx context.Context, vars []string, exps []int) (Value, error)
	}

	// A SeriesLike value can be written as radicals times series, which may be
	// known only by their terms. All that works on series then works on it.
	SeriesLike interface {
		Surd(ctx context.Context) (surd.Value, error)
	}

	// A Symbolic value stands for a number at each value of some indices. A loop
	// with such an end cannot be listed.
	Symbolic interface{ Indices() []string }

	// A Container is made of other values.
	Container interface {
		Parts() []Value
		// With returns the same container around other parts.
		With(parts []Value) Value
	}

	// An ornament only affects how a value is written.
	ornament interface{ content() Value }
)

// Images gives values for variables.
type Images map[string]Value

// of returns the image of a variable, which is the variable itself if it stays.
func (m Images) of(v string) Value {
	if image := m[v]; image != nil {
		return image
	}
	return FromPoly(poly.Var(v))
}

// Plain strips what only affects how a value is written.
func Plain(v Value) Value {
	if o, ok := v.(ornament); ok {
		return Plain(o.content())
	}
	return v
}

// Vars lists the variables that a value is written with.
func Vars(v Value) []string {
	switch v := v.(type) {
	case Varying:
		return v.Vars()
	case Container:
		var vars []string
		for _, part := range v.Parts() {
			vars = union(vars, Vars(part))
		}
		return vars
	}
	return nil
}

// union appends the names that are new, and leaves known as it is.
func union(known, more []string) []string {
	for _, name := range more {
		if !slices.Contains(known, name) {
			known = append(slices.Clip(known), name)
		}
	}
	return known
}

func mapParts(c Container, change func(Value) (Value, error)) (Value, error) {
	parts := slices.Clone(c.Parts())
	for i, part := range parts {
		var err error
		if parts[i], err = change(part); err != nil {
			return nil, err
		}
	}
	return c.With(parts), nil
}

// Wrap makes a value of a function's result, unless the function failed.
func Wrap[T any](from func(T) Value) func(T, error) (Value, error) {
	return func(result T, err error) (Value, error) {
		if err != nil {
			return nil, err
		}
		return from(result), nil
	}
}

// Diff returns the derivative of f by the variable v.
func Diff(ctx context.Context, f Value, v string) (Value, error) {
	if IsNumber(Plain(f)) {
		return FromInt(0), nil
	}
	if f, ok := Plain(f).(Differentiable); ok {
		return f.Diff(ctx, v)
	}
	return nil, Needs(aScalar, f)
}
