package limit

import (
	"context"
	"runtime/metrics"
	"time"
)

// heapFactor is how many values of the greatest size may be alive at once.
const heapFactor = 16

// WatchMemory returns a context that ends if the live heap outgrows the Size
// limit many times over. It catches what the estimates made beforehand miss.
// The watch lasts until ctx ends.
func WatchMemory(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(100 * time.Millisecond):
			}
			metrics.Read(sample)
			if megabytes := float64(sample[0].Value.Uint64() >> 20); megabytes > heapFactor*float64(max(Size.Of(ctx), Size.Default())) {
				cancel(Undecided("the work holds %.0f MB, which is over the memory limit (raise it with --%s)", megabytes, Size.Flag()))
			}
		}
	}()
	return ctx
}
