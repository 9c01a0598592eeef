package builtin

import (
	"context"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// A call is one use of a built-in function.
type call struct {
	Site
	ctx  context.Context
	args []value.Value
	err  error // the first failure of arg
}

// declared lists the variables in the order of the text that holds the call.
func (c *call) declared() []string { return c.Node.Source.Variables }

// arg takes the Go value out of argument i, and leaves a failure in c.err.
func arg[T any](c *call, i int, coerce value.Coercion[T]) (result T) {
	if c.err == nil {
		var err error
		result, err = value.OrDisguised(coerce)(c.ctx, c.args[i])
		c.err = syntax.At(c.Node.Args[i], err)
	}
	return result
}

// optional is arg for an argument that may be left out.
func optional[T any](c *call, i int, coerce value.Coercion[T], absent T) T {
	if i >= len(c.args) {
		return absent
	}
	return arg(c, i, coerce)
}

// rest is arg for all arguments from i on.
func rest[T any](c *call, i int, coerce value.Coercion[T]) []T {
	var results []T
	for ; i < len(c.args); i++ {
		results = append(results, arg(c, i, coerce))
	}
	return results
}

func unary[A any](a value.Coercion[A], f func(*call, A) (value.Value, error)) func(*call) (value.Value, error) {
	return func(c *call) (value.Value, error) {
		x := arg(c, 0, a)
		if c.err != nil {
			return nil, c.err
		}
		return f(c, x)
	}
}

func binary[A, B any](a value.Coercion[A], b value.Coercion[B], f func(*call, A, B) (value.Value, error)) func(*call) (value.Value, error) {
	return unary(a, func(c *call, x A) (value.Value, error) {
		y := arg(c, 1, b)
		if c.err != nil {
			return nil, c.err
		}
		return f(c, x, y)
	})
}

func ternary[A, B, C any](a value.Coercion[A], b value.Coercion[B], third value.Coercion[C], f func(*call, A, B, C) (value.Value, error)) func(*call) (value.Value, error) {
	return binary(a, b, func(c *call, x A, y B) (value.Value, error) {
		z := arg(c, 2, third)
		if c.err != nil {
			return nil, c.err
		}
		return f(c, x, y, z)
	})
}

// method makes a built-in function of a method that takes only a context.
func method[A, R any](a value.Coercion[A], f func(A, context.Context) (R, error), from func(R) value.Value) func(*call) (value.Value, error) {
	return unary(a, func(c *call, x A) (value.Value, error) { return value.Wrap(from)(f(x, c.ctx)) })
}
