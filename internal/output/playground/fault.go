package playground

import (
	"errors"
	"unicode/utf16"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A Range is a stretch of a file, counted in UTF-16 units as a browser counts.
type Range struct {
	File string `json:"file"`
	From int    `json:"from"`
	To   int    `json:"to"`
}

func rangeOf(s syntax.Span) Range {
	from := units(s.Source.Text[:s.Start])
	return Range{s.Source.Name, from, from + units(s.Text())}
}

func units(text string) (n int) {
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}

// A Fault is an error, with its place if it has one.
type Fault struct {
	Message  string `json:"message"`
	Position string `json:"position,omitempty"`
	Range    *Range `json:"range,omitempty"`
}

func faultOf(err error) *Fault {
	var placed *syntax.Error
	if !errors.As(err, &placed) || placed.Span.Source == nil {
		return &Fault{Message: err.Error()}
	}
	fault := &Fault{Message: err.Error(), Range: new(rangeOf(placed.Span))}
	if fault.Message == placed.Error() {
		fault.Message, fault.Position = placed.Err.Error(), placed.Span.Position()
	}
	return fault
}

func complain(err error, emit func(Event)) {
	several, ok := err.(interface{ Unwrap() []error })
	if !ok {
		emit(Event{Fault: faultOf(err)})
		return
	}
	for _, err := range several.Unwrap() {
		complain(err, emit)
	}
}
