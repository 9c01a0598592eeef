//go:build !amd64 || purego

package zpoly

func addRow(sums []uint64, width int, offset, c int64, row []entry) {
	addRowPortable(sums, width, offset, c, row)
}
