//go:build !slim

package format

import (
	"mindprism/internal/core/format/arff"
	"mindprism/internal/core/format/brainvision"
	"mindprism/internal/core/format/fif"
	"mindprism/internal/core/format/gdf"
	"mindprism/internal/core/format/mat"
	"mindprism/internal/core/format/npy"
	"mindprism/internal/core/format/xdf"
)

// The readers that the page's first download leaves out. rare_slim.go stands in for them there.
var (
	openGDF, openXDF, openFIF, openBrainVision = gdf.Open, xdf.Open, fif.Open, brainvision.Open
	openMAT, openMAT4, openHDF5                = mat.Open, mat.OpenVersion4, mat.OpenHDF5
	openNPY, openARFF, openZipFormat           = npy.Open, arff.Open, openZipped
)
