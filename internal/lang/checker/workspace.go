// Package checker gives the claims language its meaning: it evaluates
// expressions exactly and gives each claim a verdict with its reasons.
package checker

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/newton"
)

// A Workspace checks claims. It works out each definition once, when a claim
// first needs it, and is safe for concurrent use.
type Workspace struct {
	// ReadFile reads the files of terms that claims name.
	ReadFile func(name string) ([]byte, error)
	// Timeout bounds the time of each claim, unless it is 0.
	Timeout time.Duration
	// Explain fills in the working of each result.
	Explain bool

	formulaVariable *syntax.Decl // is called x, whatever its name

	decls       memo[*syntax.Decl, value]
	exprs       memo[syntax.Expr, value]
	systems     memo[*syntax.System, []*newton.Series]
	signatures  memo[syntax.Expr, signature]
	analyses    memo[string, *singular.Analysis]
	asymptotics memo[*singular.Analysis, *singular.Asymptotics]
	caveats     memo[*syntax.Builtin, string] // what a reader must know of a gf
	hasCaveats  atomic.Bool
}

// NewWorkspace returns a workspace with no timeout that reads no files.
func NewWorkspace() *Workspace { return &Workspace{} }

func (s *Workspace) variable(d *syntax.Decl) string {
	if d == s.formulaVariable {
		return "x"
	}
	return d.Name
}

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
				results[i] = s.checkInTime(ctx, claim)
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

func (s *Workspace) checkInTime(ctx context.Context, claim *syntax.Claim) *Result {
	r, err := InTime(ctx, s.Timeout, func(ctx context.Context) (*Result, error) {
		r := s.check(ctx, claim)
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
			result, err := work(ctx)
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
