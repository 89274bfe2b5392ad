//go:build slim

package problem

// Slim says that this is the page's first download.
const Slim = true
