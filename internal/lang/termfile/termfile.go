// Package termfile reads the terms of a sequence from the files that people
// have: b-files, lists, OEIS entries and spreadsheet columns. What could be
// read in two ways is refused, with the line and the cure.
package termfile

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// Terms are consecutive terms of a sequence.
type Terms struct {
	Offset int // the index of the first; 0 if the file does not say
	Values []*big.Rat
}

// Parse reads at least one term, or returns an error.
func Parse(src *syntax.Source) (*Terms, error) { return ParseColumn(src, "") }

// ParseColumn is [Parse] for a table with several columns of terms, of which
// column names one by its heading or by its number, counted from 1.
func ParseColumn(src *syntax.Source, column string) (*Terms, error) {
	lines := splitLines(src)
	rows, offset, entry, err := oeisEntry(lines)
	if err != nil {
		return nil, err
	}
	var heading row
	if !entry {
		heading, rows = dataRows(lines)
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: found no terms; expected a b-file, a list of numbers or a column of them", src.Name)
	}
	var cells []cell
	switch {
	case !entry && isTable(heading, rows):
		cells, offset, err = readTable(heading, rows, column)
	case len(heading.cells) > 0 && isIndexHeading(heading.cells[0].text) && len(rows[0].cells) == 1 && len(rows) > 1:
		err = onlyIndices(heading)
	case column != "":
		err = fmt.Errorf("%s: this is a list, which has no column %s", src.Name, column)
	case !entry && len(rows) == 2 && len(rows[0].cells) == len(rows[1].cells) && !rows[0].continued && counts(rows[0].cells):
		cells = rows[1].cells // a table on its side
		offset, _ = rows[0].cells[0].index()
	default:
		cells, err = flatten(rows)
	}
	if err != nil {
		return nil, err
	}
	terms := &Terms{Offset: offset}
	if terms.Values, err = values(cells); err != nil {
		return nil, err
	}
	return terms, nil
}

// ParseList reads nothing but a list of numbers, such as the value of a flag.
func ParseList(src *syntax.Source) ([]*big.Rat, error) {
	var cells []cell
	for _, line := range splitLines(src) {
		cells = append(cells, splitRow(line).cells...)
	}
	return values(cells)
}

func values(cells []cell) ([]*big.Rat, error) {
	values := make([]*big.Rat, len(cells))
	for i, c := range cells {
		var err error
		if values[i], err = c.value(); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// flatten reads rows as one list that runs over several lines.
func flatten(rows []row) ([]cell, error) {
	var cells []cell
	for _, r := range rows {
		tight, loose := -1, false
		for i, c := range r.cells {
			if i == 0 {
				continue
			}
			gap := c.Source.Text[r.cells[i-1].End:c.Start]
			if gap == "," && len(c.text) == 3 {
				tight = i
			}
			loose = loose || strings.HasPrefix(gap, ", ")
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

// oeisEntry reads the internal format of the OEIS: terms on the lines %S, %T and
// %U, or with their signs on %V, %W and %X, and the offset on %O.
func oeisEntry(lines []cell) (rows []row, offset int, found bool, err error) {
	var signed []row
	var id string
	for _, line := range lines {
		if len(line.text) < 3 || line.text[0] != '%' || !strings.Contains("STUVWXO", line.text[1:2]) || !strings.Contains(" \t", line.text[2:3]) {
			continue
		}
		body := line.slice(3, len(line.text))
		if name, _, _ := strings.Cut(body.text, " "); strings.HasPrefix(name, "A") {
			if id != "" && name != id {
				return nil, 0, false, body.Errorf("the file holds several sequences, %s and %s; keep one", id, name)
			}
			id, body = name, body.slice(len(name), len(body.text))
		}
		r := splitRow(body)
		switch {
		case len(r.cells) == 0:
		case line.text[1] == 'O':
			var ok bool
			if offset, ok = r.cells[0].index(); !ok {
				return nil, 0, false, body.Errorf("the offset %s is no index", body.shown())
			}
		case line.text[1] >= 'V':
			signed = append(signed, r)
		default:
			rows = append(rows, r)
		}
	}
	if signed != nil {
		rows = signed
	}
	return rows, offset, rows != nil, nil
}
