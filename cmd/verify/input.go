package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// standardInput is the name that "-" has in messages.
const standardInput = "<stdin>"

func inputName(arg string) string {
	if arg == "-" {
		return standardInput
	}
	return arg
}

// open opens a file, or standard input.
func (a *app) open(name string) (io.ReadCloser, error) {
	if name == standardInput {
		return io.NopCloser(a.stdin), nil
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, cannotRead(name, err)
	}
	return file, nil
}

// reader returns a function that reads a file, or standard input, within the size limit.
func (a *app) reader(ctx context.Context) func(name string) ([]byte, error) {
	return func(name string) ([]byte, error) {
		source, err := a.open(name)
		if err != nil {
			return nil, err
		}
		defer func() { _ = source.Close() }() // it was only read
		data, err := io.ReadAll(io.LimitReader(source, int64(min(limit.Size.Of(ctx), 1<<30))<<20+1))
		if err != nil {
			return nil, cannotRead(name, err)
		}
		return data, limit.CheckBits(ctx, 8*float64(len(data)), name)
	}
}

func cannotRead(name string, err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
