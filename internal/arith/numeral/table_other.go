//go:build !amd64 || purego

package numeral

// Without vector instructions the function below is never called.
const hasTable = false

func combineRows(_, _, _ *[panelWidth]uint64, _ *uint64, _ int) {}
