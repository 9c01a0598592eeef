package termfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// settlingRows is the number of rows with consecutive indices that make a file a table; see indexed.
const settlingRows = 3

// Read is [ParseColumn] for the bytes of a file. The plain rows of a b-file are
// taken a line at a time, and only their numbers are kept. From the first line of
// any other form, the rest is read whole.
func Read(ctx context.Context, name string, file io.Reader, column string) (*Terms, error) {
	s := &stream{name: name, file: bufio.NewReaderSize(file, 1<<16)}
	for column == "" {
		start := len(s.text)
		if err := s.readLine(ctx); err != nil {
			return nil, err
		}
		if s.ended && len(s.text) == start || !s.take(s.text[start:]) {
			break
		}
		if s.lines++; len(s.Values) >= settlingRows {
			s.text = s.text[:0]
		}
	}
	for !s.ended {
		if err := s.readLine(ctx); err != nil {
			return nil, err
		}
	}
	if len(s.Values) >= settlingRows {
		return s.finish()
	}
	src, err := syntax.Decode(name, s.text)
	if err != nil {
		return nil, err
	}
	return ParseColumn(src, column)
}

type stream struct {
	Terms
	name  string
	file  *bufio.Reader
	text  []byte // what has been read and may still be needed
	lines int    // that were taken
	bits  float64
	ended bool
}

// termOverhead is about the bits that a term takes beside its digits.
const termOverhead = 80 * 8

// readLine adds a line to the text.
func (s *stream) readLine(ctx context.Context) error {
	for !s.ended {
		piece, err := s.file.ReadSlice('\n')
		s.text, s.ended = append(s.text, piece...), errors.Is(err, io.EOF)
		if err != nil && !s.ended && !errors.Is(err, bufio.ErrBufferFull) {
			if named, ok := errors.AsType[*fs.PathError](err); ok {
				err = named.Err
			}
			return fmt.Errorf("cannot read %s: %w", s.name, err)
		}
		if err := limit.CheckBits(ctx, s.bits+8*float64(len(s.text)), s.name); err != nil {
			return err
		}
		if err == nil || ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// take reports whether a line is empty, a comment, or the next index and an integer.
func (s *stream) take(line []byte) bool {
	line = bytes.Trim(bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r")), " ")
	if len(line) == 0 {
		return true
	}
	if line[0] == '#' {
		// In some encoding, each of these ends a line or shows that this is no text.
		return !isErrorCell(string(line)) && !slices.ContainsFunc(line, func(b byte) bool { return strings.IndexByte("\x00\r\x85\xa8\xa9", b) >= 0 })
	}
	gap := bytes.IndexAny(line, " \t")
	if gap < 0 {
		return false
	}
	index, digits := line[:gap], bytes.TrimLeft(line[gap+1:], " ")
	n, err := strconv.ParseInt(string(index), 10, 30)
	if err != nil || !isPlainInteger(index) || !isPlainInteger(digits) || len(s.Values) > 0 && int(n) != s.Offset+len(s.Values) {
		return false
	}
	value := new(big.Rat)
	value.Num().SetString(string(digits), 10) // Num refers into value
	if len(s.Values) == 0 {
		s.Offset = int(n)
	}
	s.Values, s.bits = append(s.Values, value), s.bits+float64(rational.Bits(value))+termOverhead
	return true
}

func isPlainInteger(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("-"))
	return len(text) > 0 && (text[0] != '0' || len(text) == 1) && !slices.ContainsFunc(text, func(b byte) bool { return b < '0' || b > '9' })
}

// finish reads the remaining text below stand-ins for the last rows, which keep
// the file a table and every line at its number.
func (s *stream) finish() (*Terms, error) {
	if len(s.text) == 0 {
		return &s.Terms, nil
	}
	first := s.Offset + len(s.Values) - settlingRows
	text := bytes.Repeat([]byte("\n"), s.lines-settlingRows)
	for i := range settlingRows {
		text = fmt.Appendf(text, "%d 0\n", first+i)
	}
	src, err := syntax.Decode(s.name, append(text, s.text...))
	if err != nil {
		return nil, err
	}
	rest, err := Parse(src)
	if err != nil {
		return nil, err
	}
	if rest.Offset != first || len(rest.Values) < settlingRows || slices.ContainsFunc(rest.Values[:settlingRows], func(c *big.Rat) bool { return c.Sign() != 0 }) {
		return nil, syntax.Span{Source: src, Start: len(text), End: len(text)}.Errorf("the file begins as a b-file and goes on in another format; keep one")
	}
	s.Values = append(s.Values, rest.Values[settlingRows:]...)
	return &s.Terms, nil
}
