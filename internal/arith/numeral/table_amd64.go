//go:build !purego

package numeral

import "golang.org/x/sys/cpu"

// hasTable reports whether the processor has the 52-bit vector products that make the table pay.
var hasTable = cpu.X86.HasAVX512F && cpu.X86.HasAVX512IFMA

// combineRows adds up n > 0 rows, each times its factor. The low and the high 52 bits of the products go to separate sums.
//
//go:noescape
func combineRows(low, high, rows *[panelWidth]uint64, factors *uint64, n int)
