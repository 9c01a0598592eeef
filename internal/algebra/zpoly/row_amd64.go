//go:build !purego

package zpoly

// addRow is addRowPortable for a row that is not empty and whose places descend.
// Go has no signed 128-bit product, and the instruction halves the time.
func addRow(sums []uint64, width int, offset, c int64, row []entry) {
	if width == 1 {
		addRowPortable(sums, width, offset, c, row)
		return
	}
	_, _ = sums[offset+row[len(row)-1].place], sums[offset+row[0].place+int64(width)-1] // bounds for all
	addRowWide(&sums[0], width, offset, c, row)
}

//go:noescape
func addRowWide(sums *uint64, width int, offset, c int64, row []entry)
