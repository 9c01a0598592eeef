//go:build !purego

package modular

import "golang.org/x/sys/cpu"

// hasVectors reports whether the AVX-512 twins of the inner loops can run.
// They need a prime below 2^62, and work on groups of eight words.
var hasVectors = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

// addMulVector is addMulShoup on n words, a positive multiple of 8.
//
//go:noescape
func addMulVector(dst, src *uint64, n int, c, ratio, p uint64)

// splitVector is transform.split on n words, a positive multiple of 16 and of
// 2h. The pointers are to the first block's root, and 8 can be read from there.
//
//go:noescape
func splitVector(a *uint64, n, h int, root, ratio *uint64, p uint64)

// joinVector is the same for transform.join. It reads the roots downwards.
//
//go:noescape
func joinVector(a *uint64, n, h int, root, ratio *uint64, p uint64)
