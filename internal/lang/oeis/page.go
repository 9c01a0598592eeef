package oeis

import (
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

var (
	pageTitle   = compile(`^(A\d{6,7})(?: +(.*))?$`)
	pageSection = compile(`^(DATA|NAME|OFFSET|COMMENTS?|REFERENCES|LINKS|FORMULAS?|EXAMPLES?|MAPLE|MATHEMATICA|PROG|CROSSREFS|KEYWORDS?|AUTHOR|EXTENSIONS|STATUS)\b:? *(.*)$`)
	pageTerms   = compile(`^[-−]?\d+ *,[-−\d, ]*$|^[-−]?\d+$`)
	// pageLinks follows the terms.
	pageLinks = compile(` *\((?:list|constant)\b.*$`)
	// pageCount is the number of citations, or the place in a search.
	pageCount = compile(`^\+?\d+$`)
)

// readPages reads text that was copied from the pages of entries: the A-number, the
// name and the terms, and then sections under headings in capitals.
func readPages(source *syntax.Source) []*entry {
	lines := linesOf(source)
	var entries []*entry
	for {
		at := slices.IndexFunc(lines, func(l line) bool { return sectionOf(l) == "OFFSET" })
		if at < 0 {
			return entries
		}
		end := at + 1 + slices.IndexFunc(lines[at+1:], func(l line) bool { return slices.Contains([]string{"AUTHOR", "STATUS", "OFFSET"}, sectionOf(l)) })
		if end == at {
			end = len(lines)
		} else if sectionOf(lines[end]) == "OFFSET" { // the next entry has begun
			end = at + 1 + max(lastTitle(lines[at+1:end]), 0)
		}
		entries, lines = append(entries, readPage(source.Name, lines[:at], lines[at:end])), lines[end:]
	}
}

func sectionOf(l line) string {
	if found := pageSection.parts(l.text); found != nil {
		return found[1]
	}
	return ""
}

// lastTitle finds the title nearest to the end. A name may itself begin with an A-number, under the true title.
func lastTitle(lines []line) int {
	for i, l := range slices.Backward(lines) {
		if pageTitle.in(l.text) && (i == 0 || !sequenceNumber.in(lines[i-1].text) || lines[i-1].text[0] != 'A' || sequenceNumber.in(l.text)) {
			return i
		}
	}
	return -1
}

func readPage(file string, head, body []line) *entry {
	e := &entry{id: "A??????", file: file, line: body[0].number}
	var f fields
	if at := lastTitle(head); at < 0 {
		e.fail(e.line, "no line above this one begins with the entry's A-number")
	} else {
		title := pageTitle.parts(head[at].text)
		e.id, e.line = title[1], head[at].number
		e.name, f.terms = pageHead(slices.Concat([]line{{e.line, title[2]}}, head[at+1:]))
	}
	section := ""
	for _, l := range body {
		if found := pageSection.parts(l.text); found != nil {
			section, l.text = sectionOf(l), found[2]
		}
		switch {
		case l.text == "":
		case strings.HasPrefix(section, "FORMULA"):
			e.formulas = append(e.formulas, l)
		case section == "OFFSET" && f.offset.text == "":
			f.offset = l
		case strings.HasPrefix(section, "KEYWORD") && f.keywords.text == "":
			f.keywords = l
		}
	}
	e.fill(f)
	return e
}

// pageHead finds the name and the terms between the A-number and the offset.
func pageHead(lines []line) (name line, terms []line) {
	for _, l := range lines {
		if found := pageSection.parts(l.text); found != nil {
			l.text = found[2]
		}
		switch text := pageLinks.swap(l.text, ""); {
		case text == "" || pageCount.in(text) && terms == nil:
		case name.text == "":
			name = l
		case terms != nil || pageTerms.in(text):
			terms = append(terms, line{l.number, text})
		}
	}
	return name, terms
}
