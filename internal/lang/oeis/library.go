package oeis

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/termfile"
)

// A Library is the entries of some files, which may refer to one another. A file that is named
// after its entry is read only when it is needed, so a copy of the whole OEIS takes little memory.
type Library struct {
	read  func(name string) ([]byte, error)
	slots []slot
	byID  map[string]int
}

// A slot holds an entry, the fault of a file, or the name of a file that is yet to be read.
type slot struct {
	id, file string
	entry    *entry
	fault    error
}

var entryFile = compile(`^(A\d{6,7})\.(?:seq|txt|json)$`)

// IsEntryFile reports whether a file in a folder is taken to hold entries.
func IsEntryFile(name string) bool {
	return filepath.Ext(name) == ".seq" || entryFile.in(filepath.Base(name))
}

// eagerFiles is the number of files up to which all are read at once.
const eagerFiles = 100

// Open lists the entries of the files. The fault of a file is reported in its place in the audit.
func Open(read func(name string) ([]byte, error), files ...string) *Library {
	l := &Library{read: read, byID: map[string]int{}}
	for _, file := range files {
		if named := entryFile.parts(filepath.Base(file)); named != nil && len(files) > eagerFiles {
			l.slots = append(l.slots, slot{id: named[1], file: file})
		} else {
			l.slots = append(l.slots, l.load(file)...)
		}
	}
	for i, s := range slices.Backward(l.slots) {
		l.byID[s.id] = i
	}
	return l
}

func (l *Library) load(file string) (slots []slot) {
	data, err := l.read(file)
	var entries []*entry
	if err == nil {
		entries, err = readEntries(file, data)
	}
	if err != nil {
		return []slot{{file: file, fault: err}}
	}
	for _, e := range entries {
		slots = append(slots, slot{id: e.id, file: file, entry: e, fault: e.fault})
	}
	return slots
}

// Len is the number of entries and faulty files.
func (l *Library) Len() int { return len(l.slots) }

// Has reports whether an A-number is among the entries.
func (l *Library) Has(id string) bool {
	_, ok := l.byID[id]
	return ok && id != ""
}

// entriesAt returns what a slot stands for, which for a file may be several entries.
func (l *Library) entriesAt(i int) []slot {
	if s := l.slots[i]; s.entry == nil && s.fault == nil {
		return l.load(s.file)
	}
	return l.slots[i : i+1]
}

// find returns the entry with an A-number, or nil if it is missing or faulty.
func (l *Library) find(id string) *entry {
	if !l.Has(id) {
		return nil
	}
	for _, s := range l.entriesAt(l.byID[id]) {
		if s.id == id && s.fault == nil {
			return s.entry
		}
	}
	return nil
}

// mostTerms is how far a b-file is used.
const mostTerms = 10_000

// withBFile returns the entry with the terms of the b-file beside it, if there is one.
func (l *Library) withBFile(e *entry) (*entry, error) {
	name := filepath.Join(filepath.Dir(e.file), "b"+e.id[1:]+".txt")
	if e.file[0] == '<' { // no file, as standard input
		return e, nil
	}
	data, err := l.read(name)
	if errors.Is(err, fs.ErrNotExist) {
		return e, nil
	} else if err != nil {
		return e, err
	}
	source, err := syntax.Decode(name, data)
	if err != nil {
		return e, err
	}
	table, err := termfile.Parse(source)
	if err != nil {
		return e, err
	}
	if table.Offset != e.offset {
		return e, fmt.Errorf("%s: it begins at index %d, and %s at %d", name, table.Offset, e.id, e.offset)
	}
	longer := *e
	longer.terms = slices.Clone(e.terms)
	for i, v := range table.Values[:min(len(table.Values), mostTerms)] {
		if i >= e.own {
			longer.terms = append(longer.terms, v.RatString())
		} else if v.RatString() != e.terms[i] {
			return e, fmt.Errorf("%s: it has a(%d) = %s, and %s lists %s", name, e.offset+i, brief(v.RatString()), e.id, brief(e.terms[i]))
		}
	}
	return &longer, nil
}
