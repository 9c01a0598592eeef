//go:build !amd64 || purego

package modular

// Without vector instructions the functions below are never called.
const bestLanes = scalar

func mulAddWide(_, _, _ *uint64, _ int, _, _, _ uint64)       {}
func mulAddNarrow(_, _, _ *uint64, _ int, _, _, _ uint64)     {}
func splitWide(_ *uint64, _, _ int, _, _ *uint64, _ uint64)   {}
func splitNarrow(_ *uint64, _, _ int, _, _ *uint64, _ uint64) {}
func joinWide(_ *uint64, _, _ int, _, _ *uint64, _ uint64)    {}
func joinNarrow(_ *uint64, _, _ int, _, _ *uint64, _ uint64)  {}
func montgomeryNarrow(_, _ *uint64, _ int, _, _ uint64)       {}
func accumulateVector(_, _ *uint64, _ int, _ uint64)          {}
