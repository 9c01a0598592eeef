package syntax

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Decode turns the bytes of a file into text. It knows UTF-8 and UTF-16, with or
// without a byte-order mark, and reads what is neither as Windows-1252, which
// holds the letters of Latin-1. Every kind of line end becomes "\n".
func Decode(name string, data []byte) (*Source, error) {
	text, err := decode(data)
	if err == nil && strings.ContainsRune(text, 0) {
		err = errors.New("this is not a text file in UTF-8, UTF-16 or Latin-1: it holds zero bytes")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a") // DOS ends files with Ctrl-Z
	return &Source{Name: name, Text: lineEnds.Replace(text)}, nil
}

func decode(data []byte) (string, error) {
	if order := utf16Order(data); order != nil {
		if len(data)%2 != 0 {
			return "", errors.New("this UTF-16 text is cut off in the middle of a character")
		}
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		return string(utf16.Decode(units)), nil
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	if bytes.HasPrefix(data, []byte("\ufeff")) {
		return strings.ToValidUTF8(string(data), "\ufffd"), nil
	}
	return charmap.Windows1252.NewDecoder().String(string(data))
}

// utf16Order returns nil unless data is UTF-16. Without a mark, the zero halves
// of its ASCII characters give it away.
func utf16Order(data []byte) binary.ByteOrder {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return binary.BigEndian
	case zeros[1] > len(data)/8 && zeros[1] > 4*zeros[0]:
		return binary.LittleEndian
	case zeros[0] > len(data)/8 && zeros[0] > 4*zeros[1]:
		return binary.BigEndian
	}
	return nil
}

// Text returns the span as it was written.
func (s Span) Text() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.Text[s.Start:s.End]
}

// Position returns "file:line:column" of the span's start. Columns count characters from 1.
func (s Span) Position() string {
	if s.Source == nil {
		return "?"
	}
	before := s.Source.Text[:s.Start]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	return fmt.Sprintf("%s:%d:%d", s.Source.Name, strings.Count(before, "\n")+1, column+1)
}

// Uncommented returns the span's text with spaces in place of its comments, so
// that an offset into it is an offset into the span.
func (s Span) Uncommented() string {
	text := []byte(s.Text())
	for l := newLexer(s); l.pos < l.end; {
		if start := l.pos; l.skipItem() == '#' {
			copy(text[start-s.Start:], strings.Repeat(" ", l.pos-start))
		}
	}
	return string(text)
}

// Errorf returns an [*Error] at the span. Its arguments are those of [fmt.Errorf].
func (s Span) Errorf(format string, args ...any) error {
	return &Error{Span: s, Err: fmt.Errorf(format, args...)}
}

// Locate gives err, unless it is nil, its place in the span's text: at its
// Offset() if it has that method, or else at the start.
func (s Span) Locate(err error) error {
	if err == nil {
		return nil
	}
	var placed interface{ Offset() int }
	if errors.As(err, &placed) {
		s.Start += min(max(placed.Offset(), 0), s.End-s.Start)
	}
	return &Error{Span: s, Err: err}
}

// An Error is a fault at a place in a source.
type Error struct {
	Span Span
	Err  error
}

// Error returns "file:line:column: cause".
func (e *Error) Error() string { return e.Span.Position() + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Excerpt returns two lines, the second without a line end: the line of the
// fault, cut down if it is long, and a caret under the place.
func (e *Error) Excerpt() string {
	if e.Span.Source == nil {
		return ""
	}
	const reach = 60
	text := e.Span.Source.Text
	head := text[:e.Span.Start]
	before := []rune(head[strings.LastIndexByte(head, '\n')+1:])
	if len(before) > reach {
		before = append([]rune("..."), before[len(before)-reach:]...)
	}
	after, _, _ := strings.Cut(text[e.Span.Start:], "\n")
	line := strings.Map(func(r rune) rune {
		if r < ' ' || r == 0x7f {
			return ' '
		}
		return r
	}, string(before)+Clip(after, 100-len(before)))
	return line + "\n" + strings.Repeat(" ", len(before)) + "^"
}

// Clip cuts text down to n characters and an ellipsis.
func Clip(text string, n int) string {
	for i := range text {
		if n--; n < 0 {
			return text[:i] + "..."
		}
	}
	return text
}

// brief is a piece of source made fit for a message.
func brief(text string) string { return strings.Join(strings.Fields(Clip(text, 60)), " ") }
