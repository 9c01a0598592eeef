//go:build !purego

package modular

import "golang.org/x/sys/cpu"

// bestLanes says which AVX-512 twins of the inner loops can run. They work on groups of eight words.
var bestLanes = func() lanes {
	switch {
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ:
		return scalar
	case cpu.X86.HasAVX512IFMA:
		return narrow
	}
	return wide
}()

// mulAddWide is Field.mulAdd on n words, a positive multiple of 8. Those of y may be any.
//
//go:noescape
func mulAddWide(dst, x, y *uint64, n int, c, ratio, p uint64)

//go:noescape
func mulAddNarrow(dst, x, y *uint64, n int, c, ratio, p uint64)

// splitWide is transform.split on n words, a positive multiple of 16 and of
// 2h. The pointers are to the first block's root, and 8 can be read from there.
//
//go:noescape
func splitWide(a *uint64, n, h int, root, ratio *uint64, p uint64)

//go:noescape
func splitNarrow(a *uint64, n, h int, root, ratio *uint64, p uint64)

// joinWide is the same for transform.join.
//
//go:noescape
func joinWide(a *uint64, n, h int, root, ratio *uint64, p uint64)

//go:noescape
func joinNarrow(a *uint64, n, h int, root, ratio *uint64, p uint64)

// montgomeryNarrow is transform.pointwise on n words.
//
//go:noescape
func montgomeryNarrow(x, y *uint64, n int, inverse, p uint64)

// accumulateVector adds c*src to dst, for factors below 2^32.
//
//go:noescape
func accumulateVector(dst, src *uint64, n int, c uint64)
