package text

import "mindprism/internal/core/format/source"

// Cells splits a line at a separator, and strips each cell of its quotes and padding.
func Cells(line []byte, between byte) []string {
	var cells []string
	for _, cell := range separator(between).split(nil, line) {
		cells = append(cells, source.Text(cell))
	}
	return cells
}
