package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A progress is a line on a terminal that appears once work has lasted a second.
type progress struct {
	done          atomic.Int64 // of the total, if there is one
	quit, cleared chan struct{}
}

func (a *app) startProgress(label string, total int) *progress {
	p := &progress{quit: make(chan struct{}), cleared: make(chan struct{})}
	if !isTerminal(a.stderr) {
		close(p.cleared)
		return p
	}
	go func() {
		defer close(p.cleared)
		start, erase := time.Now(), ""
		for wait := time.Second; ; wait = time.Second / 5 {
			select {
			case <-p.quit:
				_, _ = io.WriteString(a.stderr, erase)
				return
			case <-time.After(wait):
			}
			line := label
			if total > 0 {
				line = fmt.Sprintf("%s: %d of %d", label, p.done.Load(), total)
			}
			erase = "\r\x1b[K"
			_, _ = fmt.Fprintf(a.stderr, "%s%s, %.0f s (Ctrl-C stops)", erase, line, time.Since(start).Seconds())
		}
	}()
	return p
}

// stop clears the line.
func (p *progress) stop() {
	close(p.quit)
	<-p.cleared
}

func (p *progress) count(*checker.Result) { p.done.Add(1) }
