//go:build !slim

package problem

// Slim is a constant, so that the compiler drops whatever follows "if Slim { return }" from the page's first download.
const Slim = false
