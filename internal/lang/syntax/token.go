package syntax

import "slices"

type tokenKind uint8

const (
	endToken    tokenKind = iota
	numberToken           // digits with at most one point
	wordToken             // a keyword, a name, or several names run together
	pieceToken            // one name out of a word
	stringToken
	symbolToken
)

// A token holds the standard spelling of a stretch of the source.
type token struct {
	kind       tokenKind
	spaced     bool   // white space comes before it
	layout     layout // and so does this layout
	whole      bool   // a word that a command or a sign spells, and so no run of names
	leading    bool   // a number followed by dots
	scientific bool   // a number that goes on like 1e5
	text       string
	start, end int
	ends       []int       // of a word: where each byte of text ends in the source, or nil if it is spelt as written
	subscripts []subscript // of a word
	closer     int         // of an opening bracket: the index of its partner
	loop       int         // of an opening bracket: the index of the "for" that makes it a comprehension, or 0
}

func (t token) is(text string) bool {
	return t.text == text && (t.kind == symbolToken || t.kind == wordToken)
}

func (t token) opens() bool { return t.is("(") || t.is("[") || t.is("{") }

func (t token) closes() bool {
	return t.kind == symbolToken && t.isAny(")", "]", "}", "⌋", "⌉", `\rvert`)
}

// encloses reports whether t opens any pair, also one that is a function.
func (t token) encloses() bool { return t.kind == symbolToken && partners[t.text] != "" }

func (t token) isAny(texts ...string) bool { return slices.ContainsFunc(texts, t.is) }
