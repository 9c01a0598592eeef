package surd

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// Invertible reports whether the radicals of v generate a field small enough to divide in.
func (v Value) Invertible(ctx context.Context) bool {
	if len(v) <= 1 {
		return true
	}
	_, err := v.fieldDegree(ctx)
	return err == nil
}

// Multipliable reports whether the radicals of v*w have indices within the limit.
func (v Value) Multipliable(ctx context.Context, w Value) bool {
	for _, s := range v {
		for _, t := range w {
			if m, n := s.Radical.Index, t.Radical.Index; m%n != 0 && n%m != 0 && m*n > limit.Degree.Of(ctx) {
				return false
			}
		}
	}
	return true
}
