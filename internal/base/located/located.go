// Package located gives an error a position in a short text, such as a group
// or a regular expression, so that the caller who knows where the text came
// from can point at it.
package located

import "fmt"

type errorAt struct {
	error
	offset int
}

// Errorf is [fmt.Errorf] for a fault that lies offset bytes into a text. The
// result has the method Offset() int.
func Errorf(offset int, format string, args ...any) error {
	return errorAt{fmt.Errorf(format, args...), offset}
}

func (e errorAt) Offset() int   { return e.offset }
func (e errorAt) Unwrap() error { return e.error }
