package abort

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each does the jobs 0 to n-1, on every processor if parallel is set. Each
// thread calls newWorker once, so that a worker can own scratch space. If a
// worker gives up, no more jobs start and Each gives up in the caller's thread.
func Each(n int, parallel bool, newWorker func() func(job int)) {
	if !parallel || n < 2 || runtime.GOMAXPROCS(0) == 1 {
		work := newWorker()
		for job := range n {
			work(job)
		}
		return
	}
	var next atomic.Int64
	var running sync.WaitGroup
	errs := make([]error, min(n, runtime.GOMAXPROCS(0)))
	for i := range errs {
		running.Go(func() {
			defer next.Store(int64(n))
			defer Catch(&errs[i])
			work := newWorker()
			for job := int(next.Add(1)) - 1; job < n; job = int(next.Add(1)) - 1 {
				work(job)
			}
		})
	}
	running.Wait()
	for _, err := range errs {
		If(err)
	}
}
