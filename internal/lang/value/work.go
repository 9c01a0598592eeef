package value

import (
	"context"
	"math"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
)

// A Meter counts the work of a search, so that how far it comes depends on no clock.
// A unit is about one operation on small numbers.
type Meter struct {
	Spent int
	// Ceiling, unless 0, is the work at which a computation is refused.
	Ceiling int
}

type meterKey struct{}

// WithMeter returns a context whose work is counted by m, or by nothing if that is nil.
func WithMeter(ctx context.Context, m *Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, m)
}

// MeterOf returns the meter of a context, or nil.
func MeterOf(ctx context.Context) *Meter {
	m, _ := ctx.Value(meterKey{}).(*Meter)
	return m
}

// ErrOverworked says that a meter has reached its ceiling.
var ErrOverworked = limit.Undecided("this is more work than a search spends")

// Spend counts work that is done or about to be. The meter may be nil.
func (m *Meter) Spend(work float64) error {
	if m == nil {
		return nil
	}
	if m.Spent += int(min(work, 1e12)); m.Ceiling > 0 && m.Spent > m.Ceiling {
		return ErrOverworked
	}
	return nil
}

// Cost estimates the work of one operation that gave v.
func Cost(v Value) float64 {
	switch v := v.(type) {
	case Ratio:
		return rational.Cost(v.Rat)
	case Formula:
		cost := 100.0
		for _, t := range v.surd {
			f := t.Series.Formula()
			size := float64(f.Num().Len()*(1+f.Num().Bits()/64) + f.Den().Len()*(1+f.Den().Bits()/64))
			if _, polynomial := f.Poly(); !polynomial || len(t.Series.Generators()) > 0 {
				size = 200 + 8*size
			}
			cost += size + float64(f.Num().Bits())/16
		}
		return cost
	case Numeric, NumericPoly:
		return 1000
	case Comparison:
	case Container:
		cost := 1.0
		for _, part := range v.Parts() {
			cost += Cost(part)
		}
		if _, ok := v.(Matrix); ok {
			cost *= 8
		}
		return cost
	}
	return 1
}

// Searches counts one more search of this claim, and returns how many it has had.
func Searches(ctx context.Context) int {
	t := taskOf(ctx)
	t.searches++
	return t.searches
}

// tableCost estimates the work for the terms of s below total degree n.
func tableCost(ctx context.Context, s *newton.Series, n int) float64 {
	size := float64(n)
	switch vars := len(s.Vars()); {
	case vars > 1:
		return math.Pow(size, float64(vars+1)) / 8
	case !s.Decidable():
		return size * size * size / 8
	case n > shortTable && !s.Exact() && MeterOf(ctx) != nil && !hasRecurrence(ctx, s):
		return size * size * size / 500
	}
	degree := 1.0 // the order of the recurrence grows with its square
	for _, g := range s.Generators() {
		if g.Relation != nil {
			degree *= float64(g.Relation.Degree(g.Symbol))
		}
	}
	return 2000 + (2*size+size*size/2000)*max(degree*degree/4, 1)
}

const (
	shortTable      = 200    // terms that cost little by any method
	derivationSteps = 50_000 // for a recurrence that makes terms cheap
)

func hasRecurrence(ctx context.Context, s *newton.Series) bool {
	ctx, cancel := limit.WithSteps(ctx, derivationSteps)
	defer cancel()
	_, err := holonomic.Derive(ctx, s)
	return err == nil
}
