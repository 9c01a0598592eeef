//go:build !amd64 || purego

package modular

// Without vector instructions the functions below are never called.
const hasVectors = false

func addMulVector(_, _ *uint64, _ int, _, _, _ uint64)        {}
func splitVector(_ *uint64, _, _ int, _, _ *uint64, _ uint64) {}
func joinVector(_ *uint64, _, _ int, _, _ *uint64, _ uint64)  {}
