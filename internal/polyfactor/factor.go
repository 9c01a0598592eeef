// Package polyfactor factors polynomials over the integers.
package polyfactor

import (
	"context"

	"github.com/gfverify/gfverify/internal/abort"
	"github.com/gfverify/gfverify/internal/limit"
	"github.com/gfverify/gfverify/internal/zpoly"
)

// Irreducible returns the irreducible factors of f.
func Irreducible(ctx context.Context, f *zpoly.Poly) []Factor {
	factors := squarefreeParts(ctx, f)
	for _, g := range factors {
		if d := g.Poly.Degrees(); !func() bool {
			for _, e := range d {
				if e == 1 {
					return true
				}
			}
			return false
		}() {
			abort.If(limit.Undecided("no method factors this polynomial"))
		}
	}
	return factors
}
