package main

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf8"

	"github.com/gfverify/gfverify/proofs"
)

func runOn(ctx context.Context, paper fs.FS, args ...string) (status int, stdout string) {
	var out, messages bytes.Buffer
	a := &app{stdin: strings.NewReader(""), stdout: &out, stderr: &messages, paper: paper}
	return a.run(ctx, args), out.String()
}

func TestAChangedCoefficientOfTheTheoremIsRefuted(t *testing.T) {
	changed := fstest.MapFS{}
	names, _ := fs.Glob(proofs.Paper(), "*")
	for _, name := range names {
		data, _ := fs.ReadFile(proofs.Paper(), name)
		changed[name] = &fstest.MapFile{Data: bytes.Replace(data, []byte("(6x^5-3x^4"), []byte("(7x^5-3x^4"), 1)}
	}
	status, out := runOn(t.Context(), changed, "all")
	if status != 1 || !strings.Contains(out, "cubicT(T) = 0: the sides first differ at x^5: 1 on the left, 0 on") {
		t.Errorf("exit status %d:\n%s", status, out)
	}
}

func TestOutputFitsAndHasNoColour(t *testing.T) {
	for _, args := range [][]string{{"all"}, {"list"}, {"step", "phi", "symmetric", "table"}} {
		_, out := runOn(t.Context(), proofs.Paper(), args...)
		for line := range strings.Lines(out) {
			if utf8.RuneCountInString(line) > 101 || strings.Contains(line, "\x1b") {
				t.Errorf("%v prints %q", args, line)
			}
		}
	}
}

func TestAnInterruptedRunWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	t.Chdir(dir)
	status, _ := runOn(ctx, proofs.Paper(), "report")
	if written, _ := os.ReadDir(dir); status != 3 || len(written) > 0 {
		t.Errorf("exit status %d, and wrote %v", status, written)
	}
}
