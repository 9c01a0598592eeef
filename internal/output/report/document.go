package report

import (
	"strings"
	"unicode"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/output/diagram"
)

// A document is a report before it is given a form. It holds no markup: each writer escapes what it writes.
type document struct {
	title  string
	blocks []block
}

// A block hands itself to the method of a writer for its kind.
type block func(writer)

// A writer gives the blocks of a document one form.
type writer interface {
	heading(heading)
	paragraph(phrase)
	bullets([]phrase)
	table(table)
	verbatim(lines []string)
	math([]formula)
	folded(title string, lines []string)
	picture(picture)
	// graph draws g, or says instead that it is too large.
	graph(g diagram.Graph, tooLarge phrase)
}

func (d *document) add(b block) { d.blocks = append(d.blocks, b) }

func (d *document) writeTo(w writer) {
	for _, b := range d.blocks {
		b(w)
	}
}

// A heading is that of a section at level 2, or of a part of one at level 3.
type heading struct {
	level int
	text  string
	step  *step // if it is about one
}

// A step is a claim as links and lists name it.
type step struct {
	id, anchor string
	verdict    checker.Verdict
}

type table struct {
	header []string
	rows   [][]phrase
}

// A formula comes with the text that stands in where it cannot be typeset.
type formula struct {
	latex []string // its lines
	plain []string
}

type picture struct {
	kind, caption string
	svg           []byte
}

// A phrase is a run of text.
type phrase []span

type span struct {
	style  style
	text   string
	anchor string // of a link
}

type style int

const (
	quoted    style = iota // any text; it is set on one line
	multiline              // any text; it keeps its line breaks
	wording                // the report's own words between those
	verdict
	link
)

func text(s string) phrase { return phrase{{style: quoted, text: s}} }

func lines(s string) phrase { return phrase{{style: multiline, text: s}} }

func verdictOf(v checker.Verdict) phrase { return phrase{{style: verdict, text: string(v)}} }

func (s *step) link() phrase { return phrase{{link, s.id, s.anchor}} }

// sentence puts a phrase for each %s.
func sentence(format string, args ...phrase) (whole phrase) {
	for i, words := range strings.Split(format, "%s") {
		if i > 0 {
			whole = append(whole, args[i-1]...)
		}
		whole = append(whole, span{style: wording, text: words})
	}
	return whole
}

// oneLine also drops control characters.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func withBreaks(text string, escape func(string) string) string {
	parts := strings.Split(text, "\n")
	for i, part := range parts {
		parts[i] = escape(part)
	}
	return strings.Join(parts, "<br>")
}

func texts(items ...string) []phrase {
	phrases := make([]phrase, len(items))
	for i, item := range items {
		phrases[i] = text(item)
	}
	return phrases
}

func (d *document) heading(level int, text string) {
	d.add(func(w writer) { w.heading(heading{level: level, text: text}) })
}

func (d *document) say(format string, args ...phrase) {
	d.add(func(w writer) { w.paragraph(sentence(format, args...)) })
}

// table adds nothing if there are no rows, and likewise the methods below.
func (d *document) table(rows [][]phrase, header ...string) {
	if len(rows) > 0 {
		d.add(func(w writer) { w.table(table{header, rows}) })
	}
}

func (d *document) verbatim(lines ...string) {
	if len(lines) > 0 {
		d.add(func(w writer) { w.verbatim(lines) })
	}
}

func (d *document) math(formulas ...formula) {
	if len(formulas) > 0 {
		d.add(func(w writer) { w.math(formulas) })
	}
}

func (d *document) folded(title string, lines []string) {
	if len(lines) > 0 {
		d.add(func(w writer) { w.folded(title, lines) })
	}
}
