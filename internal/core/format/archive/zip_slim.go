//go:build slim

package archive

import (
	"mindprism/internal/core/format/source"
	"mindprism/internal/core/problem"
)

// Zip is never opened here: importing archive/zip links a compressor too.
type Zip struct{ Names []string }

// OpenZip asks for the full build.
func OpenZip(source.File) (*Zip, error) {
	return nil, problem.LeftOut()
}

// Has is never reached.
func (*Zip) Has(string) bool { return false }

// Open is never reached.
func (*Zip) Open(string) (source.File, error) { return source.File{}, nil }
