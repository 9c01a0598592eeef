package oeis

import (
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

var (
	hasRecords = compile(`(?m)^[\t\pZ]*%[ISN][\t\pZ]`)
	record     = compile(`^%([A-Za-z])(?: +(A\d{6,7})\b)?(?: |$)`)
	// siteLine is what the site prints around the entries that it finds.
	siteLine = compile(`^(?:#|Search:|Showing \d)`)
)

// readRecords reads the internal format, in which each line begins with its kind and,
// except on an entry's own page, the A-number.
func readRecords(source *syntax.Source) ([]*entry, error) {
	var entries []*entry
	var current *records
	for _, l := range linesOf(source) {
		head := record.parts(l.text)
		if head == nil {
			if current != nil && !siteLine.in(l.text) {
				current.fail(l.number, "this line has no %%-code, so it may be the rest of the line above: %s", brief(l.text))
			}
			continue
		}
		kind, id := head[1][0], head[2]
		if current != nil && current.unnumbered && kind != 'I' {
			head[0], id = l.text[:2], "" // a formula may begin with an A-number
		}
		if current == nil || kind == 'I' || id != "" && id != current.id {
			current.finish()
			current = &records{entry: &entry{id: id, file: source.Name, line: l.number}, seen: map[byte]line{}}
			entries = append(entries, current.entry)
		}
		if current.id == "" {
			return nil, fmt.Errorf("%s:%d: this entry has no A-number; begin it with a line such as %%I A000001", source.Name, l.number)
		}
		current.unnumbered = current.unnumbered || id == ""
		current.add(kind, line{l.number, strings.TrimSpace(l.text[len(head[0]):])})
	}
	current.finish()
	return entries, nil
}

// records gathers the lines of one entry.
type records struct {
	*entry
	seen       map[byte]line // of the kinds that occur once
	unnumbered bool
}

func (r *records) add(kind byte, l line) {
	if kind == 'F' {
		r.formulas = append(r.formulas, l)
	} else if strings.IndexByte("STUVWXNOK", kind) >= 0 {
		if _, twice := r.seen[kind]; twice {
			r.fail(l.number, "this is its second %%%c line", kind)
		}
		r.seen[kind] = l
	}
}

func (r *records) finish() {
	if r == nil {
		return
	}
	f, kinds := fields{offset: r.seen['O'], keywords: r.seen['K']}, "STU"
	if r.seen['V'].text+r.seen['W'].text+r.seen['X'].text != "" { // the old format has the signs there
		kinds = "VWX"
	}
	for i := range kinds {
		if l := r.seen[kinds[i]]; l.text != "" {
			if len(f.terms) < i {
				r.fail(l.number, "the terms of a %%%c line are missing before this one", kinds[i-1])
			}
			f.terms = append(f.terms, l)
		}
	}
	r.name = r.seen['N']
	r.fill(f)
}
