// Package oeis audits entries of the On-Line Encyclopedia of Integer Sequences.
//
// It knows the formats and the wording of an entry, and no mathematics: each
// statement becomes text in the claims language, and the checker decides that,
// first with the listed terms for a(n) and then with the entry's base formula.
package oeis

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// An entry is what the audit needs of one sequence.
type entry struct {
	id, file string
	line     int // where it begins
	name     line
	formulas []line
	keywords []string
	offset   int
	terms    []string // integers in decimal
	own      int      // how many of them the entry lists itself; the rest are from a b-file
	warning  string   // on how its file was decoded
	fault    error    // why it cannot be audited
}

// A line is some text with its place in the file.
type line struct {
	number int
	text   string
}

func (e *entry) last() int { return e.offset + len(e.terms) - 1 }

func (e *entry) hasKeyword(words ...string) bool {
	return slices.ContainsFunc(e.keywords, func(word string) bool { return slices.Contains(words, word) })
}

// fail records the first fault of an entry.
func (e *entry) fail(number int, format string, args ...any) {
	if e.fault == nil {
		e.fault = fmt.Errorf("%s:%d: %s: %s", e.file, number, e.id, fmt.Sprintf(format, args...))
	}
}

// A pattern is a regular expression that is compiled when it is first used.
type pattern func() *regexp.Regexp

func compile(text string) pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

func (p pattern) in(text string) bool            { return p().MatchString(text) }
func (p pattern) parts(text string) []string     { return p().FindStringSubmatch(text) }
func (p pattern) swap(text, other string) string { return p().ReplaceAllString(text, other) }

var (
	integer    = compile(`^-?\d+$`)
	offsetPair = compile(`^(-?\d{1,9})(?: *, *\d+)?$`)
)

// fields are the texts from which every format gives the terms, the offset and the keywords.
type fields struct {
	terms            []line
	offset, keywords line
}

func (e *entry) fill(f fields) {
	for i, l := range f.terms {
		text, continued := strings.CutSuffix(strings.ReplaceAll(l.text, "−", "-"), ",")
		if !continued && i < len(f.terms)-1 {
			e.fail(l.number, "these terms go on in another line, so a comma must end this one")
		}
		for term := range strings.SplitSeq(text, ",") {
			if term = strings.TrimSpace(term); !integer.in(term) {
				e.fail(l.number, "the term %q is no integer", brief(term))
			}
			e.terms = append(e.terms, term)
		}
	}
	e.own, e.keywords = len(e.terms), strings.FieldsFunc(f.keywords.text, func(r rune) bool { return r == ',' || r == ' ' })
	offset := offsetPair.parts(strings.ReplaceAll(f.offset.text, "−", "-"))
	switch {
	case len(e.terms) == 0:
		e.fail(e.line, "the entry lists no terms")
	case f.offset.text == "":
		e.fail(e.line, "the entry has no offset, so the indices of its terms are unknown")
	case offset == nil:
		e.fail(f.offset.number, "the offset %q is no index", brief(f.offset.text))
	default:
		e.offset, _ = strconv.Atoi(offset[1]) // it has nine digits at most
	}
}

// readEntries returns the entries of a file in any format.
func readEntries(name string, data []byte) ([]*entry, error) {
	source, err := syntax.Decode(name, data)
	if err != nil {
		return nil, err
	}
	var entries []*entry
	switch text := strings.TrimSpace(source.Text); {
	case strings.HasPrefix(text, "{") || strings.HasPrefix(text, "["):
		entries, err = readJSON(source)
	case hasRecords.in(text):
		entries, err = readRecords(source)
	default:
		entries = readPages(source)
	}
	if !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 && len(entries) > 0 {
		entries[0].warning = name + ": this is not UTF-8, so it is read as Windows-1252; if its letters come out wrong, save it as UTF-8"
	}
	if err == nil && len(entries) == 0 {
		err = errors.New(name + ": found no OEIS entry; expected the internal format (%S, %N, %F, %O), the site's JSON, or the text of an entry's page")
	}
	return entries, err
}

// linesOf returns the lines that are not blank, with every kind of space made a plain one and trimmed.
func linesOf(source *syntax.Source) []line {
	var lines []line
	for i, text := range strings.Split(source.Text, "\n") {
		if text = tidy(text); text != "" {
			lines = append(lines, line{i + 1, text})
		}
	}
	return lines
}

var oddSpace = compile(`[\t\pZ]|[\x{feff}\x{200b}]`)

func tidy(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		text = oddSpace.swap(text, " ")
	}
	return strings.TrimSpace(text)
}

// brief cuts a text down for a message.
func brief(text string) string { return syntax.Clip(text, 50) }
