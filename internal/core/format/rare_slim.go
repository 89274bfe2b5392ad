//go:build slim

package format

import (
	"mindprism/internal/core/eeg"
	"mindprism/internal/core/problem"
)

var (
	openGDF, openXDF, openFIF, openBrainVision = notLoaded, notLoaded, notLoaded, notLoaded
	openMAT, openMAT4, openHDF5                = notLoaded, notLoaded, notLoaded
	openNPY, openARFF, openZipFormat           = notLoaded, notLoaded, notLoaded
)

func notLoaded(File, Options) (*eeg.Recording, error) {
	return nil, problem.LeftOut()
}
