package termfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A row is a line cut into cells. Empty cells at its end are dropped.
type row struct {
	line      cell
	cells     []cell
	continued bool // it has a bracket or ends in a comma, as the lines of a list do
	closed    bool // it ends in the bracket that ends a list
	elided    bool // it ends in dots
	labelled  bool // words before its numbers were dropped
	assigned  bool // it reads "a(3) = 5"
}

// splitLines returns the lines that hold more than a comment. A backslash joins
// a line to the next, as in the long numbers that Maple and Mathematica print.
func splitLines(src *syntax.Source) []cell {
	var lines []cell
	start, end := 0, 0
	for text := range strings.Lines(src.Text) {
		if end += len(text); strings.HasSuffix(text, "\\\n") && !strings.Contains(text, "#") && end < len(src.Text) {
			continue
		}
		line := cell{Span: syntax.Span{Source: src, Start: start, End: end}}
		pieces := strings.Split(line.Text(), "\\\n")
		for i := 1; i < len(pieces); i++ {
			pieces[i] = strings.TrimLeft(pieces[i], " ")
		}
		line.text, start = strings.Join(pieces, ""), end
		if i := strings.IndexByte(line.text, '#'); (i == 0 || i > 0 && isBlank(rune(line.text[i-1]))) && !isErrorCell(line.text[i:]) {
			line = line.cut(0, i)
		}
		if line = line.trim(isBlank); line.text != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// isErrorCell tells a spreadsheet's #N/A or #VALUE! from a comment.
func isErrorCell(text string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#VALUE!", "#NUM!", "#REF!", "#DIV/0!", "#NAME?"}, func(mark string) bool {
		return strings.HasPrefix(text, mark)
	})
}

// dataRows returns the rows of numbers, and the last line of words above them.
func dataRows(lines []cell) (heading row, rows []row) {
	for i, line := range lines {
		r := splitRow(line)
		if len(rows) == 0 || len(rows) == 1 && counts(rows[0].cells) {
			r = withoutLabel(r)
		}
		// With no index beside it, a line that is skipped would shift the later terms.
		inColumn := i+1 < len(lines) && (lines[i+1].numeric() && len(splitRow(lines[i+1]).cells) == 1 || isPlaceholder(lines[i+1].text))
		switch {
		case !strings.ContainsFunc(line.text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }):
			if len(rows) > 0 {
				last := &rows[len(rows)-1]
				last.closed, last.elided = last.closed || r.closed, last.elided || r.elided
			}
			if isPlaceholder(line.text) && inColumn && (len(rows) > 0 || len(heading.cells) == 1) {
				rows = append(rows, row{line: line, cells: []cell{line}})
			}
		case len(rows) == 0 && !r.isData() && !r.isDamagedData(heading, inColumn):
			heading = r
		default:
			rows = append(rows, r)
		}
	}
	for len(rows) > 0 && isPlaceholder(rows[len(rows)-1].line.text) {
		rows = rows[:len(rows)-1] // no term comes after it
	}
	// In a single column, separators inside a line can only part thousands.
	if len(rows) > 2 && len(rows[0].cells) == 1 && len(rows[1].cells) == 1 && !rows[0].continued {
		for i, r := range rows {
			if n := len(r.cells); n > 1 {
				rows[i].cells = []cell{r.line.slice(0, min(len(r.line.text), r.cells[n-1].End-r.line.Start))}
			}
		}
	}
	return heading, rows
}

// isPlaceholder tells a mark for an unknown term from a rule or a bracket.
func isPlaceholder(text string) bool {
	return slices.Contains([]string{`""`, "?", "??", "???", "-", "--", "−", "–", "—", "*", "_"}, text)
}

// isMissing reports whether the cell is what a program or a person puts for an unknown term.
func (c cell) isMissing() bool {
	return isErrorCell(c.text) || isPlaceholder(c.text) ||
		slices.Contains([]string{"nan", "na", "n/a", "null", "none", "inf", "infinity", "...", "…"}, strings.ToLower(c.text))
}

func (r row) isData() bool {
	numbers, words := 0, 0
	for _, c := range r.cells {
		if c.numeric() {
			numbers++
		} else if c.text != "" {
			words++
		}
	}
	return numbers > words || numbers > 0 && numbers == words && r.cells[0].numeric() && !strings.Contains(r.line.text, " ")
}

// isDamagedData reports whether a row that could pass for a heading is the first
// row of data with a bad cell, which must not be skipped in silence.
func (r row) isDamagedData(heading row, inColumn bool) bool {
	if inColumn && len(heading.cells) == 1 && len(r.cells) == 2 && r.cells[1].numeric() {
		return true
	}
	if len(r.cells) > 1 && len(r.cells) == len(heading.cells) && separatorOf(r.line.text) != ' ' && slices.ContainsFunc(r.cells, cell.numeric) {
		return true
	}
	return len(r.cells) <= 2 && slices.ContainsFunc(r.cells, cell.isMissing) && !slices.ContainsFunc(r.cells, func(c cell) bool { return isPlaceholder(c.text) })
}

// withoutLabel drops what stands before the first numbers: "a = [", "Out[1]= {", "a(n),".
func withoutLabel(r row) row {
	if i := strings.LastIndexAny(r.line.text, "=:"); i >= 0 {
		if rest := splitRow(r.line.slice(i+1, len(r.line.text))); (len(rest.cells) > 2 || rest.continued) && rest.isData() {
			rest.labelled = true
			return rest
		}
	}
	if len(r.cells) > 3 && r.cells[0].text != "" && !strings.ContainsAny(r.cells[0].text[:1], "0123456789+-") && !r.cells[0].numeric() && !r.cells[0].isMissing() && r.isData() {
		r.cells, r.labelled = r.cells[1:], true
	}
	return r
}

func splitRow(line cell) row {
	r := row{line: line}
	if index, value, ok := assignment(line); ok {
		r.cells, r.assigned = []cell{index, value}, true
		return r
	}
	body := line
	for _, dots := range []string{`\ldots`, `\dots`, `\cdots`, "…", "..."} {
		if i := strings.LastIndex(body.text, dots); i >= 0 && strings.Trim(body.text[i+len(dots):], " ])}$.;,") == "" {
			body, r.elided = body.cut(0, i), true
		}
	}
	body = body.cut(0, len(strings.TrimRight(body.text, " ])}$.;:")))
	body = body.cut(len(body.text)-len(strings.TrimLeft(body.text, " [({$")), len(body.text))
	r.continued = strings.ContainsAny(line.text[:min(1, len(line.text))], "[({") || strings.HasSuffix(line.text, ",")
	end := strings.TrimRight(line.text, " $.;:,")
	r.closed = strings.TrimRight(end, "])}") != end && !isAccounting(line.text)
	// A heading may end in a(n).
	if strings.Count(body.text, "(") > strings.Count(body.text, ")") || isAccounting(line.text) {
		body = line
	}
	r.cells = splitCells(body, separatorOf(body.text))
	for len(r.cells) > 0 && r.cells[len(r.cells)-1].text == "" {
		r.cells = r.cells[:len(r.cells)-1]
	}
	return r
}

// isAccounting reports whether text is like (2), which to a spreadsheet is -2.
func isAccounting(text string) bool {
	digits := strings.Trim(text, "()")
	return isDigits(digits) && text == "("+digits+")"
}

// assignment reads the lines "a(3) = 5" and "3: 5".
func assignment(line cell) (index, value cell, ok bool) {
	i := strings.IndexAny(line.text, "=:")
	if i < 0 {
		return cell{}, cell{}, false
	}
	index = line.slice(0, i)
	value = line.slice(i+1, len(line.text)).trim(func(r rune) bool { return strings.ContainsRune("= ,;.", r) })
	if open := strings.IndexAny(index.text, "(["); open > 0 && !strings.HasPrefix(index.text, "Out") {
		index = index.slice(open+1, len(index.text)).trim(func(r rune) bool { return r == ')' || r == ']' })
	}
	return index, value, index.numeric() && value.numeric() && !strings.Contains(value.text, ", ")
}

// separatorOf returns what parts the cells of a line; a space stands for any run of blanks.
func separatorOf(line string) byte {
	var bare strings.Builder
	for i, part := range strings.Split(line, `"`) {
		if i%2 == 1 {
			part = "q"
		}
		bare.WriteString(part)
	}
	line = bare.String()
	for _, separator := range []byte(";|") {
		if strings.IndexByte(line, separator) >= 0 {
			return separator
		}
	}
	fields := strings.Fields(line)
	hasComma := func(field string) bool { return strings.Contains(field, ",") }
	separates := func(field string) bool {
		field, _ = unsigned(field)
		return hasComma(field) && (len(fields) == 1 || !isGrouped(field, ','))
	}
	switch {
	case strings.Contains(line, "\t") && !strings.Contains(line, ",\t"):
		return '\t'
	case slices.ContainsFunc(fields, separates):
		return ','
	}
	return ' '
}

func splitCells(line cell, separator byte) []cell {
	var cells []cell
	// A no-break space parts thousands, unless nothing else parts the cells.
	blank := isBlank
	if separator == ' ' && strings.Contains(line.text, " ") {
		blank = func(r rune) bool { return r == ' ' }
	}
	start, quoted := 0, false
	for i, r := range line.text + string(separator) {
		if r == '"' {
			quoted = !quoted
		}
		if i < len(line.text) && (quoted || r != rune(separator) && (separator != ' ' || !blank(r))) {
			continue
		}
		c := line.slice(min(start, i), i)
		start = i + len(string(r))
		if len(c.text) > 1 && (strings.HasSuffix(c.text, `"`) || strings.HasSuffix(c.text, "'") || strings.HasSuffix(c.text, "”")) {
			c = c.trim(func(r rune) bool { return strings.ContainsRune(`="'“” `, r) })
			c.quoted = true
		}
		if c.text != "" || separator != ' ' {
			cells = append(cells, c)
		}
	}
	return cells
}
