package syntax

import (
	"errors"
	"strings"
)

// At gives err the position of x, unless it has one or x is nil.
func At(x Expr, err error) error {
	if err == nil || x == nil || errors.As(err, new(*Error)) {
		return err
	}
	return &Error{Span: x.Where(), Err: err}
}

// OneLine is the text of x without comments and line breaks.
func OneLine(x Expr) string {
	return strings.Join(strings.Fields(x.Where().Uncommented()), " ")
}
