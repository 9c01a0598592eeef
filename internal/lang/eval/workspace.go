// Package eval turns expressions into values. A statement becomes a value too,
// undecided, so what an expression means never depends on where it is used, and
// can be kept for every claim that needs it.
package eval

import (
	"context"
	"io"
	"slices"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/base/memo"
	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/catalytic"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/words/group"
)

// A Workspace works out each definition once, when it is first needed. It is
// safe for concurrent use.
type Workspace struct {
	// ReadFile reads the files of terms that claims name.
	ReadFile func(name string) ([]byte, error)
	// OpenFile, if set, takes its place, so that a large file is never held whole.
	OpenFile func(name string) (io.ReadCloser, error)
	// FormulaVariable, if set, is called x, whatever its name.
	FormulaVariable *syntax.Decl

	cache       value.Cache
	decls       memo.Table[*syntax.Decl, value.Value]
	exprs       memo.Table[syntax.Expr, value.Value]
	systems     memo.Table[*syntax.System, []value.Value]
	functional  memo.Table[*syntax.System, *catalytic.Solution]
	variables   memo.Table[*syntax.Decl, []string]
	caveats     memo.Table[*syntax.Builtin, string] // what a reader must know of a gf
	hasCaveats  atomic.Bool
	workings    memo.Table[*syntax.Builtin, string] // how a sum without end was found
	hasWorkings atomic.Bool
}

// Config tells the parser the built-in names and how to read included files.
func Config(readFile func(name string) ([]byte, error)) syntax.Config {
	return syntax.Config{Builtins: builtin.Names(), ReadFile: readFile, Letters: func(spec string) ([]string, error) {
		g, err := group.Parse(spec)
		if err != nil {
			return nil, err
		}
		return g.Generators(), nil
	}}
}

// A task is what one goroutine keeps while it works on one claim. None of it changes an answer.
type task struct {
	closed map[syntax.Expr]bool
	cares  map[careKey]care
	calls  map[callKey]value.Value
	active map[*syntax.Decl]int // calls of each function that are under way

	recursions map[callKey]*sequence.Recursion
	reached    map[*syntax.Decl]int // the latest term of each sequence that a search has asked for
	families   map[callKey]*family
	farMisses  int // far terms that had no recurrence
}

type taskKey struct{}

// Begin returns the context for one goroutine's work on one claim.
func (w *Workspace) Begin(ctx context.Context) context.Context {
	t := &task{map[syntax.Expr]bool{}, map[careKey]care{}, map[callKey]value.Value{}, map[*syntax.Decl]int{}, map[callKey]*sequence.Recursion{}, map[*syntax.Decl]int{}, map[callKey]*family{}, 0}
	return context.WithValue(w.cache.Attach(ctx), taskKey{}, t)
}

// An evaluator is the workspace as one task sees it.
type evaluator struct {
	*Workspace
	*task
	ctx   context.Context
	meter *value.Meter // of the context, or nil
}

func (w *Workspace) evaluator(ctx context.Context) evaluator {
	t, ok := ctx.Value(taskKey{}).(*task)
	if !ok {
		return w.evaluator(w.Begin(ctx))
	}
	return evaluator{w, t, ctx, value.MeterOf(ctx)}
}

// unmetered returns the evaluator for what all claims share. Which of them comes first
// to work that out must not change how far a search comes, or what it reports.
func (e evaluator) unmetered() evaluator {
	e.ctx = value.WithConventions(e.ctx, nil)
	if e.meter == nil {
		return e
	}
	return e.evaluator(e.Begin(value.WithMeter(e.ctx, nil)))
}

// Eval returns the value of x in a scope, which may be nil.
func (w *Workspace) Eval(ctx context.Context, x syntax.Expr, in *Scope) (value.Value, error) {
	return w.evaluator(ctx).eval(x, in)
}

// Clause returns x, to be worked out when it is needed.
func (w *Workspace) Clause(x syntax.Expr, in *Scope) value.Clause {
	return value.Clause{Expr: x, Value: func(ctx context.Context) (value.Value, error) { return w.Eval(ctx, x, in) }}
}

// As evaluates x and takes the Go value out.
func As[T any](ctx context.Context, w *Workspace, x syntax.Expr, in *Scope, coerce value.Coercion[T]) (result T, err error) {
	v, err := w.Eval(ctx, x, in)
	if err == nil {
		result, err = coerce(ctx, v)
	}
	return result, syntax.At(x, err)
}

// Known returns the value of a call, if it has been worked out outside any loop.
func (w *Workspace) Known(x syntax.Expr) (value.Value, bool) { return w.exprs.Peek(x) }

// KnownName returns the value of a name, if it has been worked out.
func (w *Workspace) KnownName(d *syntax.Decl) (value.Value, bool) { return w.decls.Peek(d) }

// Workings returns how those calls were worked out that a statement rests on and that have one value only.
func (w *Workspace) Workings(statement syntax.Expr) (texts []string) {
	if !w.hasWorkings.Load() {
		return nil
	}
	for _, call := range AncestryOf(statement).Calls {
		_, isFixed := w.Known(call)
		if text, ok := w.workings.Peek(call); ok && isFixed && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// Caveats returns the remarks on the calls that a statement rests on.
func (w *Workspace) Caveats(statement syntax.Expr) []string {
	if !w.hasCaveats.Load() {
		return nil
	}
	var remarks []string
	for _, call := range AncestryOf(statement).Calls {
		if remark, ok := w.caveats.Peek(call); ok && !slices.Contains(remarks, remark) {
			remarks = append(remarks, remark)
		}
	}
	return remarks
}
