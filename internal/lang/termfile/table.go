package termfile

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// counts reports whether cells are at least three consecutive integers.
func counts(cells []cell) bool { return len(cells) > 2 && firstGap(cells) < 0 }

// firstGap returns the first cell that is not one more than the cell before it, or -1.
func firstGap(cells []cell) int {
	first, _ := cells[0].index()
	for i, c := range cells {
		if n, ok := c.index(); !ok || n != first+i {
			return i
		}
	}
	return -1
}

var bFileName = regexp.MustCompile(`\bb\d{6}\.txt$`)

// isTable tells columns from a list that runs over several lines.
func isTable(heading row, rows []row) bool {
	first, last := rows[0], rows[len(rows)-1]
	width := len(first.cells)
	switch {
	case first.assigned, width > 1 && len(heading.cells) == width && isIndexHeading(heading.cells[0].text):
		return true
	case len(rows) == 1:
		headed := len(heading.cells) == 2 && separatorOf(heading.line.text) == separatorOf(first.line.text)
		return width == 2 && !first.continued && (headed || bFileName.MatchString(first.line.Source.Name))
	case first.continued && !last.continued && !indexed(rows[1:]):
		return false
	case indexed(rows) || indexed(rows[1:]):
		return true
	}
	even := !slices.ContainsFunc(rows[:len(rows)-1], func(r row) bool { return len(r.cells) != width })
	return width > 1 && (first.cells[0].text == "" || len(heading.cells) == width && even && len(rows) > 2 ||
		width == 2 && len(rows[1].cells) == 2 && !first.continued)
}

// indexed reports whether the first three rows begin with consecutive integers and go on.
func indexed(rows []row) bool {
	var starts []cell
	wide := false
	for _, r := range rows[:min(3, len(rows))] {
		if i := slices.IndexFunc(r.cells, func(c cell) bool { return c.text != "" }); i >= 0 {
			starts, wide = append(starts, r.cells[i]), wide || len(r.cells) > i+1
		}
	}
	return wide && counts(starts)
}

// A column holds one cell of each row.
type column struct {
	number  int // among those that are not empty, from 1
	heading string
	cells   []cell
}

func (c column) String() string {
	if c.heading == "" {
		return strconv.Itoa(c.number)
	}
	return strconv.Itoa(c.number) + " (" + c.heading + ")"
}

// holds reports whether one of the column's first cells satisfies ok.
func (c column) holds(ok func(cell) bool) bool {
	return slices.ContainsFunc(c.cells[:min(3, len(c.cells))], ok)
}

func columnsOf(heading row, rows []row) ([]column, error) {
	width := max(len(rows[0].cells), len(rows[min(1, len(rows)-1)].cells))
	if len(heading.cells) < width || len(heading.cells) > width && separatorOf(heading.line.text) == ' ' { // a title
		heading = row{}
	}
	if len(rows[0].cells) < width && len(heading.cells) == 0 {
		return nil, rows[0].line.Errorf("this row has fewer cells than the next")
	}
	width = max(width, len(heading.cells))
	for _, r := range rows {
		if len(r.cells) > width {
			return nil, r.cells[width].Errorf("this row has more cells than the first; write numbers without thousands separators")
		}
	}
	var columns []column
	for j := range width {
		c := column{number: len(columns) + 1}
		if len(heading.cells) > 0 {
			c.heading = heading.cells[j].text
		}
		for i, r := range rows {
			if j < len(r.cells) {
				c.cells = append(c.cells, r.cells[j])
			} else if c.cells = append(c.cells, r.line.cut(len(r.line.text), len(r.line.text))); i > 2 {
				break // one missing cell is enough to report
			}
		}
		if c.holds(func(c cell) bool { return c.text != "" }) {
			columns = append(columns, c)
		}
	}
	return columns, nil
}

// readTable returns the column of terms, and the first entry of the column of indices.
func readTable(heading row, rows []row, wanted string) (cells []cell, offset int, err error) {
	all, err := columnsOf(heading, rows)
	if err != nil {
		return nil, 0, err
	}
	columns := slices.DeleteFunc(slices.Clone(all), func(c column) bool { return !c.holds(cell.numeric) })
	if len(columns) == 0 {
		return nil, 0, rows[0].line.Errorf("expected numbers in this row")
	}
	index := slices.IndexFunc(columns, func(c column) bool { return isIndexHeading(c.heading) })
	if index < 0 && (len(columns) == 2 && wanted == "" || len(columns) > 1 && firstGap(columns[0].cells) < 0) {
		index = 0
	}
	if index >= 0 && len(columns) == 1 {
		return nil, 0, onlyIndices(heading)
	}
	if index >= 0 {
		indices := columns[index].cells
		if i := firstGap(indices); i >= 0 {
			return nil, 0, indices[i].Errorf("the indices must count up by one, but here is %s; if this column holds no indices, choose the terms with --column", indices[i].shown())
		}
		offset, _ = indices[0].index()
		columns = slices.Delete(columns, index, index+1)
	}
	if wanted == "" && len(columns) == 1 {
		return columns[0].cells, offset, nil
	}
	for _, c := range all {
		if wanted != "" && (strings.EqualFold(c.heading, wanted) || strconv.Itoa(c.number) == wanted) {
			return c.cells, offset, nil
		}
	}
	var names []string
	for _, c := range columns[:min(len(columns), 8)] {
		names = append(names, c.String())
	}
	return nil, 0, rows[0].line.Errorf("choose the column of terms with --column: %s", strings.Join(names, ", "))
}

// readSideways reads a row of indices over a row of terms. Without labels, and
// with numbers that go on rising, that may as well be a list on two lines.
func readSideways(indices, terms row) (cells []cell, offset int, err error) {
	offset, _ = indices.cells[0].index()
	next, err := terms.cells[0].value()
	if err == nil && !indices.labelled && !terms.labelled && next.Cmp(big.NewRat(int64(offset+len(indices.cells)-1), 1)) >= 0 {
		return nil, 0, indices.line.Errorf("this row may hold indices or the first terms; begin it with n, or write the list on one line")
	}
	return terms.cells, offset, nil
}

func isIndexHeading(text string) bool { return text == "n" || strings.EqualFold(text, "index") }

func onlyIndices(heading row) error {
	return heading.line.Errorf("this table has a column of indices but none of terms")
}
