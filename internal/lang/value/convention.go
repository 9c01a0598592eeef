package value

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A Convention is a value on which authors disagree, so that a refutation which rests on it should say so.
type Convention int

// The conventions, in the order in which they are told.
const (
	NegativeBinomial Convention = iota
	ReversedRange
	ZeroToZero
	NegativeIndex
	conventions
)

// Conventions hold the first use of each, as in "0^0 as 1".
type Conventions [conventions]string

type conventionsKey struct{}

// WithConventions returns a context whose uses of conventions are recorded in c, unless that is nil.
func WithConventions(ctx context.Context, c *Conventions) context.Context {
	return context.WithValue(ctx, conventionsKey{}, c)
}

// Note records one use of the convention.
func (c Convention) Note(ctx context.Context, format string, args ...any) {
	if record, _ := ctx.Value(conventionsKey{}).(*Conventions); record != nil && record[c] == "" {
		record[c] = Brief(fmt.Sprintf(format, args...))
	}
}

// Remark returns what to add to the reason of a failure, which may be nothing.
func (c Conventions) Remark() string {
	uses := slices.DeleteFunc(c[:], func(use string) bool { return use == "" })
	if len(uses) == 0 {
		return ""
	}
	return "; this takes " + strings.Join(uses, " and ")
}
