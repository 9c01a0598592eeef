package limit

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	pollsPerGlance = 32 // at the clock, which is slow to read in a browser
	timeSlice      = 20 * time.Millisecond
)

// Yielding returns a context for one piece of long work. WebAssembly has one thread and
// never interrupts a goroutine, so no timer would fire and no other work go on. There the
// work gives way as it polls the context or asks it for a limit.
func Yielding(ctx context.Context) context.Context {
	if runtime.GOARCH != "wasm" {
		return ctx
	}
	return &yielding{Context: ctx, began: time.Now()}
}

type yielding struct {
	context.Context
	began    time.Time
	polls    atomic.Uint32
	sliceEnd atomic.Int64 // as a duration since began
}

func (y *yielding) Err() error {
	y.poll()
	return y.Context.Err()
}

// Value is reached from derived contexts too, which answer Err by themselves.
func (y *yielding) Value(key any) any {
	y.poll()
	return y.Context.Value(key)
}

func (y *yielding) poll() {
	if y.polls.Add(1)%pollsPerGlance == 0 && int64(time.Since(y.began)) > y.sliceEnd.Load() {
		runtime.Gosched()
		y.sliceEnd.Store(int64(time.Since(y.began) + timeSlice))
	}
}
