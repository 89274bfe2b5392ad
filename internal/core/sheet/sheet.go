// Package sheet writes CSV in which a user's text stays text when a spreadsheet opens it.
package sheet

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// Writer builds rows cell by cell.
type Writer struct {
	csv *csv.Writer
	row []string
}

// NewWriter writes to w.
func NewWriter(w io.Writer) *Writer { return &Writer{csv: csv.NewWriter(w)} }

// Text adds cells. One that a spreadsheet would run as a formula gets an apostrophe in front.
func (w *Writer) Text(cells ...string) {
	for _, cell := range cells {
		if bare := strings.TrimLeft(cell, " "); bare != "" && strings.ContainsRune("=+-@\t\r\n", rune(bare[0])) {
			cell = "'" + cell
		}
		w.row = append(w.row, cell)
	}
}

// Numbers adds cells that read back exactly.
func (w *Writer) Numbers(values ...float64) {
	for _, value := range values {
		w.row = append(w.row, strconv.FormatFloat(value, 'g', -1, 64))
	}
}

// EndRow writes the cells added since the last row.
func (w *Writer) EndRow() {
	_ = w.csv.Write(w.row) // Flush reports it.
	w.row = w.row[:0]
}

// Flush ends the output and returns the first error of any write.
func (w *Writer) Flush() error {
	w.csv.Flush()
	return w.csv.Error()
}
