package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// takesColour reports whether w is a terminal that shows colours, and they are wanted.
func takesColour(w io.Writer) bool {
	return isTerminal(w) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && enableEscapes(w.(*os.File))
}

// A statusLine is written over with spaces, since not every console obeys an escape sequence that erases.
type statusLine struct {
	out   io.Writer
	width int
}

func (s *statusLine) show(text string) {
	s.width = max(s.width, utf8.RuneCountInString(text))
	_, _ = fmt.Fprintf(s.out, "\r%-*s", s.width, text)
}

func (s *statusLine) clear() {
	if s.width > 0 {
		_, _ = fmt.Fprintf(s.out, "\r%*s\r", s.width, "")
	}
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
		start, status := time.Now(), statusLine{out: a.stderr}
		for wait := time.Second; ; wait = time.Second / 5 {
			select {
			case <-p.quit:
				status.clear()
				return
			case <-time.After(wait):
			}
			line := label
			if total > 0 {
				line = fmt.Sprintf("%s: %d of %d", label, p.done.Load(), total)
			}
			status.show(fmt.Sprintf("%s, %.0f s (Ctrl-C stops)", line, time.Since(start).Seconds()))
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
