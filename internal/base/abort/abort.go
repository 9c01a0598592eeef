// Package abort unwinds a deep computation that cannot go on.
//
// In a kernel or a recursive descent any step can fail and nothing can be done
// about it short of giving up, so they do not pass errors along. As in
// encoding/json, the error travels in a private panic, and each entry point
// turns it back into an error with [Catch].
package abort

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/limit"
)

type signal struct{ error }

// If gives up with err, unless it is nil.
func If(err error) {
	if err != nil {
		panic(signal{err})
	}
}

// Must returns v, or gives up with err.
func Must[T any](v T, err error) T {
	If(err)
	return v
}

// Undecided gives up with a [limit.Undecided] error.
func Undecided(format string, args ...any) { If(limit.Undecided(format, args...)) }

// Poll gives up if the context is done.
func Poll(ctx context.Context) { If(ctx.Err()) }

// Catch, when deferred, stores the reason for giving up in *err.
// Other panics pass through.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case signal:
		*err = r.error
	default:
		panic(r)
	}
}

// Do runs work, and returns the reason if it gives up.
func Do(work func()) (err error) {
	defer Catch(&err)
	work()
	return nil
}

// Try is [Do] for work with a result.
func Try[T any](work func() T) (_ T, err error) {
	defer Catch(&err)
	return work(), nil
}
