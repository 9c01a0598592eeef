package limit

import (
	"context"
	"sync/atomic"
)

// ErrSteps says that a computation has used up the steps that [WithSteps] gave it.
var ErrSteps = Undecided("the limit on its work was reached")

type stepsKey struct{}

type allowance struct {
	left atomic.Int64
	end  context.CancelCauseFunc
}

type counting struct {
	context.Context
	*allowance
}

// WithSteps returns a context that ends once it has been polled so many times. Every
// long computation polls between its steps, so this bounds work without a clock.
func WithSteps(ctx context.Context, steps int) (context.Context, context.CancelFunc) {
	ctx, end := context.WithCancelCause(ctx)
	a := &allowance{end: end}
	a.left.Store(int64(steps))
	return counting{context.WithValue(ctx, stepsKey{}, a), a}, func() { end(nil) }
}

// KeepCounting takes a context with an end of its own, which no longer polls its
// parent, and has it count the steps that the parent counts.
func KeepCounting(ctx context.Context, cancel context.CancelFunc) (context.Context, context.CancelFunc) {
	if a, ok := ctx.Value(stepsKey{}).(*allowance); ok {
		return counting{ctx, a}, cancel
	}
	return ctx, cancel
}

func (c counting) Err() error {
	if c.left.Add(-1) < 0 {
		c.end(ErrSteps)
	}
	return c.Context.Err()
}
