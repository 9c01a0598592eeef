package oeis

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A jsonReader goes token by token, since each formula must keep its line in the file.
type jsonReader struct {
	*json.Decoder
	source       *syntax.Source
	at, newlines int // so many lines end before this offset
	entries      []*entry
}

// maxJSONDepth is more than any answer of the site nests.
const maxJSONDepth = 20

// readJSON reads the site's JSON: one entry, a list of them, or a search with its "results".
func readJSON(source *syntax.Source) ([]*entry, error) {
	r := &jsonReader{Decoder: json.NewDecoder(strings.NewReader(source.Text)), source: source}
	r.UseNumber()
	if err := r.all(); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("%s:%d: this JSON is cut off", source.Name, r.line())
	} else if err != nil {
		return nil, fmt.Errorf("%s:%d: this is not JSON: %w", source.Name, r.line(), err)
	}
	return r.entries, nil
}

func (r *jsonReader) all() (err error) {
	defer abort.Catch(&err)
	for r.More() {
		r.value(0)
	}
	return nil
}

func (r *jsonReader) line() int {
	end := max(int(r.InputOffset()), r.at)
	r.at, r.newlines = end, r.newlines+strings.Count(r.source.Text[r.at:end], "\n")
	return r.newlines + 1
}

// value returns the strings and numbers of the next value, but for those in objects.
func (r *jsonReader) value(depth int) (texts []line) {
	if depth > maxJSONDepth {
		abort.If(errors.New("it nests too deeply"))
	}
	switch token := abort.Must(r.Token()); token {
	case nil:
	case json.Delim('['):
		for r.More() {
			texts = append(texts, r.value(depth+1)...)
		}
		abort.Must(r.Token())
	case json.Delim('{'):
		start, members := r.line(), map[string][]line{}
		for r.More() {
			key := fmt.Sprint(abort.Must(r.Token()))
			members[key] = append(members[key], r.value(depth+1)...)
		}
		abort.Must(r.Token())
		r.object(start, members)
	default:
		return []line{{r.line(), tidy(strings.ReplaceAll(fmt.Sprint(token), "\n", " "))}}
	}
	return texts
}

var sequenceNumber = compile(`^A?(\d{1,7})$`)

func (r *jsonReader) object(start int, members map[string][]line) {
	if members["number"] == nil && members["data"] == nil {
		return
	}
	joined := func(key string) line {
		whole, texts := line{number: start}, []string{}
		for _, l := range members[key] {
			whole.number, texts = l.number, append(texts, l.text)
		}
		whole.text = strings.Join(texts, ",")
		return whole
	}
	number := sequenceNumber.parts(joined("number").text)
	e := &entry{id: "A??????", file: r.source.Name, line: start, name: joined("name"), formulas: members["formula"]}
	if number == nil {
		e.fail(start, `the entry has no "number"`)
	} else {
		e.id = "A" + strings.Repeat("0", max(6-len(number[1]), 0)) + number[1]
	}
	f := fields{offset: joined("offset"), keywords: joined("keyword")}
	if data := joined("data"); data.text != "" {
		f.terms = []line{data}
	}
	e.fill(f)
	r.entries = append(r.entries, e)
}
