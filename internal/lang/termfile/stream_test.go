package termfile

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

func TestStreamReadsWhatTheWholeTextSays(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	plain := []string{"N V\n", "N\tV\n", "  N   -V \r\n", "# note\nN V\n", "\nN V\n"}
	odd := []string{"N V/7\n", "N 012\n", "N,V\n", "N V # note\n", "N V\\\n  V\n", "N\n", "V V\n", "N V V\n", "...\n", "#N/A\n",
		"n a(n)\n", "N V\r", "# caf\xe9\nN V\n", "N 1.5E+3\n", "\x1a", "N V", "N −V\n", "# a\rN V\n"}
	for range 3000 {
		var text strings.Builder
		offset := rng.IntN(5) - 2
		for i := range rng.IntN(9) {
			line := plain[rng.IntN(len(plain))]
			if rng.IntN(6) == 0 {
				line = odd[rng.IntN(len(odd))]
			}
			text.WriteString(strings.NewReplacer("#N", "#N", "N", fmt.Sprint(offset+i), "V", fmt.Sprint(rng.IntN(2000))).Replace(line))
		}
		src, err := syntax.Decode("f", []byte(text.String()))
		if err != nil {
			t.Fatal(err)
		}
		want := fmt.Sprint(Parse(src))
		if got := fmt.Sprint(Read(t.Context(), "f", strings.NewReader(text.String()), "")); got != want {
			t.Fatalf("%q: got %s, want %s", text.String(), got, want)
		}
	}
}

// rows is a b-file of so many rows, padded to about 1 kB each, that calls a function at each.
type rows struct {
	next, count int
	each        func()
}

func (r *rows) Read(p []byte) (int, error) {
	if r.each(); r.next == r.count {
		return 0, io.EOF
	}
	r.next++
	return copy(p, fmt.Sprintf("%d %1000d\n", r.next, 7)), nil
}

func TestStreamKeepsNoTextAndObeysItsLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(limit.Size.With(t.Context(), 1))
	defer cancel()
	if terms, err := Read(ctx, "f", &rows{count: 3000, each: func() {}}, ""); err != nil || len(terms.Values) != 3000 {
		t.Errorf("3 MB of text for few digits: %v", err)
	}
	for _, each := range []func(){func() {}, cancel} {
		if _, err := Read(ctx, "f", &rows{count: -1, each: each}, ""); !limit.IsUndecided(err) {
			t.Errorf("an endless file: %v", err)
		}
	}
}
