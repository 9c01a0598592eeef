package limit

import (
	"context"
	"errors"
	"testing"
)

func TestStepsAreCountedAlsoInDerivedContexts(t *testing.T) {
	outer, cancel := WithSteps(t.Context(), 5)
	defer cancel()
	inner, stop := KeepCounting(context.WithCancel(outer))
	defer stop()
	for i, ctx := range []context.Context{outer, inner, Size.With(inner, 1), inner, outer} {
		if err := ctx.Err(); err != nil {
			t.Fatalf("step %d: %v", i+1, err)
		}
	}
	if inner.Err() == nil || !errors.Is(context.Cause(outer), ErrSteps) || !IsUndecided(context.Cause(inner)) {
		t.Errorf("after the last step the cause is %v", context.Cause(inner))
	}
}
