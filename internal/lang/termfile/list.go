package termfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// readList reads rows as the terms from index 0, unless the file also has another reading.
func readList(rows []row) ([]cell, error) {
	if err := cmp.Or(lonePair(rows), otherStart(rows), groupedColumn(rows), groupedList(rows), secondList(rows)); err != nil {
		return nil, err
	}
	return flatten(rows)
}

// lonePair refuses what may be a table of one row.
func lonePair(rows []row) error {
	r := rows[0]
	if len(rows) > 1 || len(r.cells) != 2 || r.continued || r.elided || strings.Contains(r.line.text, ", ") {
		return nil
	}
	if _, ok := r.cells[0].index(); !ok || !r.cells[1].numeric() {
		return nil
	}
	return r.line.Errorf("this line is ambiguous: write a(%s) = %s for one term, or [%[1]s, %[2]s] for two", r.cells[0].text, r.cells[1].text)
}

// statedStart matches "offset 1", "n = 1..9", "a(1..9)", and a label such as "a(1), a(2), ... =".
var statedStart = regexp.MustCompile(`(?im)offset\W{1,3}?(-?\d+)|(?:\bn ?= ?|\()(-?\d+) ?(?:\.\.|to\b|, ?\d+,)|^ *[a-z][(\[_](-?\d+)`)

// otherStart refuses a list whose title, comment or label says that it does not start at 0.
func otherStart(rows []row) error {
	first := rows[0].cells[0]
	end := first.Start
	if !rows[0].labelled {
		end = rows[0].line.Start
	}
	m := statedStart.FindStringSubmatch(first.Source.Text[:end])
	if m == nil {
		return nil
	}
	if index := cmp.Or(m[1:]...); strings.Trim(index, "0") != "" {
		return first.Errorf("this term may be a(0), as in any list, or a(%s), as the text before it says; write each term after its index, or remove that text", index)
	}
	return nil
}

// groupedColumn refuses a column in which each line may be one number with thousands separators.
func groupedColumn(rows []row) error {
	split := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) > 1 })
	several := func(r row) bool {
		text, _ := unsigned(r.line.text)
		return len(r.cells) > 1 && !isGrouped(text, ',') && !isGrouped(text, ' ')
	}
	if len(rows) == 1 || split < 0 || slices.ContainsFunc(rows, several) {
		return nil
	}
	return rows[split].line.Errorf("%s is ambiguous: write one number without separators, or several with a comma and a space between", rows[split].line.shown())
}

// groupedList refuses 1,2,5,14,42,132,429,1,430. Its commas are all alike, but
// its terms stop growing just where thousands separators would let them go on.
func groupedList(rows []row) error {
	var doubt error
	last := ""
	for _, r := range rows {
		for i := 0; i < len(r.cells); i++ {
			first := r.cells[i]
			digits, _ := unsigned(first.text)
			if !isDigits(digits) || len(digits) > 3 {
				return nil
			}
			if digits == "0" {
				continue
			}
			text := first.text
			for isLess(digits, last) && i+1 < len(r.cells) && mayContinue(r.cells[i], r.cells[i+1]) {
				i++
				digits, text = digits+r.cells[i].text, text+","+r.cells[i].text
			}
			if isLess(digits, last) && len(last) >= 3 {
				return nil
			}
			if last = digits; doubt == nil && text != first.text {
				doubt = first.Errorf("%s is ambiguous: write one number without the comma, or put a space after each comma between terms", text)
			}
		}
	}
	return doubt
}

// isLess compares numbers by their digits.
func isLess(a, b string) bool { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) < 0 }

// mayContinue reports whether the next cell may be three more digits of c.
func mayContinue(c, next cell) bool {
	return len(next.text) == 3 && isDigits(next.text) && c.Source.Text[c.End:next.Start] == ","
}

// secondList refuses rows that follow what looks like the end of the list: its
// dots, its closing bracket, or an empty line that the other rows do not have.
func secondList(rows []row) error {
	apart := func(i int) bool {
		between := rows[i].line.Source.Text[rows[i-1].line.End:rows[i].line.Start]
		return strings.Count(between, "\n") > 1
	}
	doubleSpaced := len(rows) > 2
	for i := 1; i < len(rows); i++ {
		doubleSpaced = doubleSpaced && apart(i)
	}
	for i := 1; i < len(rows); i++ {
		before := rows[i-1]
		complete := len(before.cells) > 1 && !strings.HasSuffix(before.line.text, ",")
		switch {
		case before.elided:
			return rows[i].line.Errorf("this follows dots, which may stand for missing terms or end another list; keep one list without gaps")
		case before.closed || complete && apart(i) && !doubleSpaced:
			return rows[i].line.Errorf("this may go on with the list above, or begin another; join them with a comma, or keep one")
		}
	}
	return nil
}

// flatten reads rows as one list that runs over several lines.
func flatten(rows []row) ([]cell, error) {
	var cells []cell
	for _, r := range rows {
		tight, loose := -1, false
		for i := 1; i < len(r.cells); i++ {
			before, c := r.cells[i-1], r.cells[i]
			if mayContinue(before, c) {
				tight = i
			}
			loose = loose || strings.HasPrefix(c.Source.Text[before.End:c.Start], ", ")
		}
		if tight > 0 && loose {
			return nil, r.cells[tight-1].Errorf("%s,%s is ambiguous: write one number without the comma, or two with a space after it",
				r.cells[tight-1].text, r.cells[tight].text)
		}
		for _, c := range r.cells {
			if len(r.cells) > 1 && !c.quoted && strings.Contains(c.text, " ") && isGrouped(c.text, ' ') {
				return nil, c.Errorf("%s is ambiguous: write one number without spaces, or several with separators", c.shown())
			}
		}
		cells = append(cells, r.cells...)
	}
	return cells, nil
}
