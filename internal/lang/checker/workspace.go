// Package checker gives each claim of some files a verdict with its reasons.
package checker

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A Workspace checks claims. It works out each definition once, when a claim
// first needs it, and is safe for concurrent use.
type Workspace struct {
	eval.Workspace
	// Timeout bounds the time of each claim, unless it is 0.
	Timeout time.Duration
	// Explain fills in the working of each result.
	Explain bool
}

// NewWorkspace returns a workspace with no timeout that reads no files.
func NewWorkspace() *Workspace { return &Workspace{} }

// Check decides the claims, several at a time, and returns their results in
// order. It calls done, unless nil, as each finishes. If ctx ends, the claims
// that are left are undecided.
func (s *Workspace) Check(ctx context.Context, claims []*syntax.Claim, done func(*Result)) []*Result {
	results := make([]*Result, len(claims))
	finished := make(chan *Result)
	// Claims often wait for a definition that another is working out, so there
	// are more workers than cores.
	slots := make(chan struct{}, 2*runtime.GOMAXPROCS(0))
	go func() {
		for i, claim := range claims {
			slots <- struct{}{}
			go func() {
				results[i] = s.CheckOne(ctx, claim)
				<-slots
				finished <- results[i]
			}()
		}
	}()
	for range claims {
		if r := <-finished; done != nil {
			done(r)
		}
	}
	return results
}

// CheckOne decides a claim within the timeout.
func (s *Workspace) CheckOne(ctx context.Context, claim *syntax.Claim) *Result {
	r, err := InTime(ctx, s.Timeout, func(ctx context.Context) (*Result, error) {
		r := s.check(s.Begin(ctx), claim)
		return r, ctx.Err() // reasons that were cut short are not shown
	})
	if err != nil {
		return failed(claim, err)
	}
	return r
}

// InTime runs work and returns when it does, or as soon as the timeout passes or
// ctx ends, even if the work is in a step that cannot be stopped. A fault in the
// work leaves the question undecided.
func InTime[T any](ctx context.Context, timeout time.Duration, work func(context.Context) (T, error)) (none T, err error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, timeout, limit.Undecided("the time limit of %v was reached (raise it with --timeout)", timeout))
		defer cancel()
	}
	type answer struct {
		result T
		err    error
	}
	answered := make(chan answer, 1)
	if ctx.Err() == nil {
		go func() {
			defer func() {
				if fault := recover(); fault != nil {
					answered <- answer{err: limit.Undecided("internal fault, please report it: %v", fault)}
				}
			}()
			result, err := work(limit.Yielding(ctx))
			answered <- answer{result, err}
		}()
	}
	select {
	case a := <-answered:
		if a.err == nil || ctx.Err() == nil {
			return a.result, a.err
		}
	case <-ctx.Done():
	}
	if err = context.Cause(ctx); errors.Is(err, context.Canceled) {
		err = limit.Undecided("interrupted")
	}
	return none, err
}
