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
	return nil, problem.New(ReaderNotLoaded, "the reader for this format is a separate download, which failed").
		Fix("Connect to the network, reload the page and drop the file again, or export it as EDF or CSV.")
}
