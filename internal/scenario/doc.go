// Package scenario holds no code. Its tests use the command line and the engine from end to end, as a user does.
package scenario
