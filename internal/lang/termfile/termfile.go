// Package termfile reads the terms of a sequence from the files that people
// have: b-files, lists, OEIS entries, spreadsheet columns and printed series.
// What could be read in two ways is refused, with the line and the cure.
package termfile

import (
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// Terms are consecutive terms of a sequence.
type Terms struct {
	Offset int        // the index of the first; 0 if the file does not say
	Values []*big.Rat // not to be changed: equal ones may be shared
}

// Parse reads at least one term, or returns an error.
func Parse(src *syntax.Source) (*Terms, error) { return ParseColumn(src, "") }

// ParseColumn is [Parse] for a table with several columns of terms, of which
// column names one by its heading or by its number, counted from 1.
func ParseColumn(src *syntax.Source, column string) (*Terms, error) {
	cells, offset, err := termCells(src, column)
	terms := &Terms{Offset: offset}
	if err == nil {
		terms.Values, err = values(cells)
	}
	if err == nil {
		return terms, nil
	}
	if column == "" && seriesEnd.MatchString(src.Text) {
		return readSeries(src)
	}
	return nil, err
}

// termCells finds the file's format, and returns its terms and the index of the first.
func termCells(src *syntax.Source, column string) (cells []cell, offset int, err error) {
	lines := splitLines(src)
	rows, offset, err := oeisEntry(lines)
	if err != nil {
		return nil, 0, err
	}
	entry := rows != nil
	var heading row
	if !entry {
		heading, rows = dataRows(lines)
	}
	switch {
	case len(rows) == 0:
		err = fmt.Errorf("%s: found no terms; expected a b-file, a list of numbers or a column of them", src.Name)
	case !entry && isTable(heading, rows):
		return readTable(heading, rows, column)
	case len(heading.cells) > 0 && isIndexHeading(heading.cells[0].text) && len(rows[0].cells) == 1 && len(rows) > 1:
		err = onlyIndices(heading)
	case column != "":
		err = fmt.Errorf("%s: this is a list, which has no column %s", src.Name, column)
	case entry:
		cells, err = flatten(rows)
	case len(rows) == 2 && len(rows[0].cells) == len(rows[1].cells) && !rows[0].continued && counts(rows[0].cells):
		return readSideways(rows[0], rows[1])
	default:
		cells, err = readList(rows)
	}
	return cells, offset, err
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
