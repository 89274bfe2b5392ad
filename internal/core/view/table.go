package view

import (
	"math"
	"slices"

	"mindprism/internal/core/dsp"
	"mindprism/internal/core/feature"
	"mindprism/internal/core/matrix"
)

const tableName = "table"

// tableView treats each column of a table of precomputed features as a channel.
func tableView() View {
	v := plainMean.view(tableName, "Feature table", "Averages rows of features that were computed elsewhere, on a log scale where they behave like power.")
	v.Derive = deriveTable
	return v
}

// deriveTable takes logs of the columns that are never negative in training, if that leaves them less skewed on the whole.
func deriveTable(shape Shape, coded matrix.Matrix, train, _ []int, _ int) []Part {
	logged := matrix.Matrix{Rows: coded.Rows, Cols: coded.Cols, Data: slices.Clone(coded.Data)}
	var gain float64
	for col := range coded.Cols {
		values := column(coded, col, train)
		floor, ok := logFloor(values)
		if !ok {
			continue
		}
		for at := col; at < len(logged.Data); at += logged.Cols {
			logged.Data[at] = math.Log(max(logged.Data[at], floor))
		}
		gain += lopsidedness(values) - lopsidedness(column(logged, col, train))
	}
	if gain > rounding {
		coded = logged
	}
	return []Part{{Name: tableName, Names: shape.columns(tableName, plainMean.names), X: coded}}
}

// logFloor is half the least positive value, and stands in for anything smaller. There is none if a value is negative.
func logFloor(values []float64) (floor float64, ok bool) {
	floor = math.Inf(1)
	for _, v := range values {
		if v < 0 {
			return 0, false
		}
		if v/2 > 0 {
			floor, ok = min(floor, v/2), true
		}
	}
	return floor, ok
}

func lopsidedness(values []float64) float64 {
	level := dsp.Measure(values)
	if level.Flat() {
		return 0
	}
	skewness, _ := feature.Shape(values, level)
	return math.Abs(skewness)
}
