// Package limit bounds the work that one request may cause, and names the two
// honest ways of giving up: a limit was reached, or no method applies.
//
// The limits travel in the context, so that every layer sees the same ones.
package limit

import (
	"context"
	"errors"
	"fmt"
)

// A Kind is one quantity that is bounded.
type Kind int

// The bounded quantities.
const (
	Size      Kind = iota // megabytes in one value
	Degree                // degree of an algebraic function or number, or of a polynomial to factor
	Nesting               // depth of brackets and of definitions
	Terms                 // coefficients of a series, or members of a range or list
	Precision             // bits of an enclosure
	States                // states of an automaton, or unknowns of a grammar
	kinds
)

var table = [kinds]struct {
	flag, unit, meaning string
	standard            int
}{
	Size:      {"max-size", "MB", "megabytes in one number, polynomial or series", 256},
	Degree:    {"max-degree", "in degree", "degree of an algebraic series or number, or of a polynomial to factor", 2000},
	Nesting:   {"max-nesting", "levels", "depth of brackets", 1000},
	Terms:     {"max-terms", "terms", "coefficients of a series, or members of a range or list", 10_000_000},
	Precision: {"max-precision", "bits", "bits of a numerical enclosure", 1 << 17},
	States:    {"max-states", "states", "states of an automaton, or elements of a finite group", 5000},
}

// Kinds lists every bounded quantity.
func Kinds() []Kind {
	all := make([]Kind, kinds)
	for i := range all {
		all[i] = Kind(i)
	}
	return all
}

// Flag is the command-line flag, without dashes, that raises the limit.
func (k Kind) Flag() string { return table[k].flag }

// Meaning says what the limit counts.
func (k Kind) Meaning() string { return table[k].meaning }

// Default is the limit in force unless the context holds another.
func (k Kind) Default() int { return table[k].standard }

// With returns a context in which the limit is n.
func (k Kind) With(ctx context.Context, n int) context.Context {
	return context.WithValue(ctx, k, n)
}

// Of returns the limit in force.
func (k Kind) Of(ctx context.Context) int {
	if n, ok := ctx.Value(k).(int); ok {
		return n
	}
	return k.Default()
}

// Check refuses a need that is over the limit. The need is a float so that
// estimates cannot overflow; what names the thing, as in "this power".
func (k Kind) Check(ctx context.Context, need float64, what string) error {
	if need <= float64(k.Of(ctx)) {
		return nil
	}
	return k.Exceeded(ctx, what)
}

// Exceeded is the error for something that is over the limit.
func (k Kind) Exceeded(ctx context.Context, what string) error {
	return Undecided("%s is over the limit of %d %s (raise it with --%s)", what, k.Of(ctx), table[k].unit, k.Flag())
}

// CheckBits refuses a value whose estimated size in bits is over the Size limit.
func CheckBits(ctx context.Context, bits float64, what string) error {
	return Size.Check(ctx, bits/(8<<20), what)
}

type undecided struct{ error }

// Undecided makes an error which says that the question has a meaning but was
// not answered. Its arguments are those of [fmt.Errorf].
func Undecided(format string, args ...any) error {
	return undecided{fmt.Errorf(format, args...)}
}

// IsUndecided reports whether err leaves a question open, by a limit, a missing
// method or a cancelled context, rather than showing it to be meaningless.
func IsUndecided(err error) bool {
	return errors.As(err, new(undecided)) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
