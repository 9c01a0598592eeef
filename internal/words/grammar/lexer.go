package grammar

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gfverify/gfverify/internal/base/located"
)

const (
	arrow   = "->"
	nothing = "∅" // the right-hand side of a nonterminal that derives no word
)

// A token is a symbol or a sign. The last token of an item is ";".
type token struct {
	text string
	at   int
}

// An item is one transition, or the productions of one nonterminal.
type item []token

var signs = []struct{ spelling, meaning string }{
	{arrow, arrow}, {"→", arrow}, {`\rightarrow`, arrow}, {",", ","}, {"|", "|"}, {";", ";"}, {"\n", ";"},
}

func signAt(text string) (meaning string, size int) {
	for _, s := range signs {
		if strings.HasPrefix(text, s.spelling) {
			return s.meaning, len(s.spelling)
		}
	}
	return "", 0
}

// splitItems cuts a text at semicolons and line ends. An item that begins with a
// bar continues the one before it.
func splitItems(text string) []item {
	var items []item
	var current item
	text += "\n"
	for at := 0; at < len(text); {
		meaning, size := signAt(text[at:])
		if size == 0 {
			meaning, size = symbolAt(text[at:])
		}
		if meaning == "|" && len(current) == 0 && len(items) > 0 {
			last := items[len(items)-1]
			items, current = items[:len(items)-1], last[:len(last)-1]
		}
		if meaning != "" {
			current = append(current, token{meaning, at})
		}
		if at += size; meaning == ";" {
			if len(current) > 1 {
				items = append(items, current)
			}
			current = nil
		}
	}
	return items
}

// symbolAt reads one symbol, or one space, whose meaning is "". The text ends with a sign.
func symbolAt(text string) (meaning string, size int) {
	for {
		r, width := utf8.DecodeRuneInString(text[size:])
		if _, sign := signAt(text[size:]); sign > 0 || unicode.IsSpace(r) {
			if size == 0 {
				return "", width
			}
			break
		}
		size += width
	}
	if slices.Contains([]string{"ϵ", "eps", "epsilon", `\epsilon`, `\varepsilon`}, text[:size]) {
		return empty, size
	}
	return text[:size], size
}

func (t token) isSign() bool {
	_, size := signAt(t.text)
	return size > 0
}

// A field is a run of symbols with the sign that ends it.
type field struct {
	symbols []token
	end     token
}

func (it item) fields() []field {
	var fields []field
	start := 0
	for i, t := range it {
		if t.isSign() {
			fields, start = append(fields, field{it[start:i], t}), i+1
		}
	}
	return fields
}

// shape is the item's signs, such as ",->;".
func shape(fields []field) string {
	var signs strings.Builder
	for _, f := range fields {
		signs.WriteString(f.end.text)
	}
	return signs.String()
}

// word reads a list of symbols, or ε for none.
func (f field) word() ([]string, error) {
	if len(f.symbols) == 0 {
		return nil, located.Errorf(f.end.at, "something is missing here; the empty word is written %s or eps", empty)
	}
	var symbols []string
	for _, t := range f.symbols {
		if t.text != empty {
			symbols = append(symbols, t.text)
		}
	}
	return symbols, nil
}

// name reads a single symbol.
func (f field) name(what string) (string, error) {
	switch {
	case len(f.symbols) == 0:
		return "", located.Errorf(f.end.at, "expected %s here", what)
	case len(f.symbols) > 1:
		return "", located.Errorf(f.symbols[1].at, "expected only %s, but %s follows", what, f.symbols[1].text)
	case f.symbols[0].text == empty || f.symbols[0].text == nothing:
		return "", located.Errorf(f.symbols[0].at, "expected %s, not %s", what, f.symbols[0].text)
	}
	return f.symbols[0].text, nil
}
