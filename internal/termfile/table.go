package termfile

import (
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

// isTable tells columns from a list that runs over several lines.
func isTable(heading row, rows []row) bool {
	width := len(rows[0].cells)
	if width < 2 || len(rows) < 2 {
		return width == 2 && !rows[0].continued && len(heading.cells) == 2
	}
	var starts []cell
	even := true
	for i, r := range rows {
		even = even && (len(r.cells) == width || i == len(rows)-1)
		if first := slices.IndexFunc(r.cells, func(c cell) bool { return c.text != "" }); i < 3 && first >= 0 {
			starts = append(starts, r.cells[first])
		}
	}
	if rows[0].continued && !rows[len(rows)-1].continued {
		return false
	}
	return counts(starts) || rows[0].cells[0].text == "" || len(heading.cells) == width && even && len(rows) > 2 ||
		width == 2 && len(rows[1].cells) == 2 && !rows[0].continued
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

func columnsOf(heading row, rows []row) ([]column, error) {
	width := max(len(rows[0].cells), len(heading.cells))
	if len(heading.cells) > len(rows[0].cells) && separatorOf(heading.line.text) == ' ' { // a title
		width, heading = len(rows[0].cells), row{}
	}
	for _, r := range rows {
		if len(r.cells) > width {
			return nil, r.cells[width].Errorf("this row has more cells than the first; write numbers without thousands separators")
		}
	}
	var columns []column
	for j := range len(rows[0].cells) {
		if rows[0].cells[j].text == "" {
			continue
		}
		c := column{number: len(columns) + 1}
		if len(heading.cells) >= len(rows[0].cells) {
			c.heading = heading.cells[j].text
		}
		for _, r := range rows {
			if j >= len(r.cells) {
				c.cells = append(c.cells, r.line.cut(len(r.line.text), len(r.line.text)))
				break // one missing cell is enough to report
			}
			c.cells = append(c.cells, r.cells[j])
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// readTable returns the column of terms, and the first entry of the column of indices.
func readTable(heading row, rows []row, wanted string) (cells []cell, offset int, err error) {
	all, err := columnsOf(heading, rows)
	if err != nil {
		return nil, 0, err
	}
	columns := slices.DeleteFunc(slices.Clone(all), func(c column) bool { return !c.cells[0].numeric() })
	if len(columns) == 0 {
		return nil, 0, rows[0].line.Errorf("expected numbers in this row")
	}
	index := slices.IndexFunc(columns, func(c column) bool { return c.heading == "n" || strings.EqualFold(c.heading, "index") })
	if index < 0 && (len(columns) == 2 && wanted == "" || len(columns) > 1 && firstGap(columns[0].cells) < 0) {
		index = 0
	}
	if index >= 0 && len(columns) > 1 {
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
