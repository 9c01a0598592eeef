// Package trace lets a test see which function of an ordered list gave an answer.
package trace

import (
	"context"
	"reflect"
	"runtime"
	"strings"
)

type key struct{}

// With returns a context in which each answer is reported, by the name of its
// function. The report may be called from several goroutines.
func With(ctx context.Context, report func(name string)) context.Context {
	return context.WithValue(ctx, key{}, report)
}

// Answered says that a function gave the answer.
func Answered[Func any](ctx context.Context, f Func) {
	if report, ok := ctx.Value(key{}).(func(string)); ok {
		name := runtime.FuncForPC(reflect.ValueOf(f).Pointer()).Name()
		report(name[strings.LastIndex(name, ".")+1:])
	}
}
