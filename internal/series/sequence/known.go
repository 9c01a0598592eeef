package sequence

import "github.com/gfverify/gfverify/internal/series/term"

// HarmonicOrder returns the order of f, if it is a sequence of [Harmonic] numbers.
func HarmonicOrder(f term.Function) (int, bool) {
	h, ok := f.(harmonic)
	return h.order, ok
}
