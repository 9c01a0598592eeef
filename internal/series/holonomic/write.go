package holonomic

import (
	"context"
	"io"
	"math/big"
	"strconv"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
)

// WriteTerms writes the first n coefficients of s as an OEIS b-file, one
// "i a(i)" a line. Once a recurrence is known, only its last terms are in memory.
func WriteTerms(ctx context.Context, w io.Writer, s *newton.Series, n int) (err error) {
	out := &output{w: w}
	defer out.close(&err)
	defer abort.Catch(&err)
	src := newSource(ctx, s, n)
	written := 0
	if len(src.first) < n {
		written = writeIntegers(ctx, out, src)
	}
	if written < n {
		src.each(ctx, written, out.addRat)
	}
	return nil
}

const (
	batchBytes = 1 << 18 // text that is converted and written at a time
	maxBatches = 8       // under way at once
)

// An output turns lines into text on other threads, and writes them in order.
type output struct {
	w       io.Writer
	lines   []func(text []byte) []byte
	size    int
	pending []chan []byte
	spare   [][]byte
	err     error
}

// add queues a line for index i, of about the given size. Its value is appended
// by write, later and on another thread.
func (o *output) add(i, size int, write func(text []byte) []byte) {
	o.lines = append(o.lines, func(text []byte) []byte {
		return append(write(append(strconv.AppendInt(text, int64(i), 10), ' ')), '\n')
	})
	if o.size += size + 16; o.size >= batchBytes {
		o.send()
		o.receive(maxBatches)
		abort.If(o.err)
	}
}

func (o *output) addRat(i int, c *big.Rat) {
	o.add(i, (c.Num().BitLen()+c.Denom().BitLen())/3, func(text []byte) []byte {
		if text = bigint.Append(text, c.Num()); c.IsInt() {
			return text
		}
		return bigint.Append(append(text, '/'), c.Denom())
	})
}

func (o *output) send() {
	var text []byte
	if last := len(o.spare) - 1; last >= 0 {
		text, o.spare = o.spare[last], o.spare[:last]
	} else {
		text = make([]byte, 0, o.size+o.size/4)
	}
	lines, done := o.lines, make(chan []byte, 1)
	o.lines, o.size, o.pending = nil, 0, append(o.pending, done)
	go func() {
		for _, line := range lines {
			text = line(text)
		}
		done <- text
	}()
}

// receive writes the batches that are ready, and waits until at most keep are left.
func (o *output) receive(keep int) {
	for len(o.pending) > keep || len(o.pending) > 0 && len(o.pending[0]) > 0 {
		text := <-o.pending[0]
		if o.err == nil && len(text) > 0 {
			_, o.err = o.w.Write(text)
		}
		o.pending, o.spare = o.pending[1:], append(o.spare, text[:0])
	}
}

// close writes what is left, also after an error, since those terms are right.
func (o *output) close(err *error) {
	o.send()
	if o.receive(0); *err == nil {
		*err = o.err
	}
}
