// Package gctest paces the garbage collector for tests of exact arithmetic.
// Their heap is small and short-lived, so at the usual pace the collector takes
// up to half their time.
package gctest

import (
	"runtime/debug"
	"testing"
)

// Main is the body of a TestMain.
func Main(m *testing.M) {
	debug.SetGCPercent(1000)
	debug.SetMemoryLimit(1 << 30)
	m.Run()
}
