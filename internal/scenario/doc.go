// Package scenario holds no code. Its tests use auto, the trust checks, models and merge from end to end, as a user does.
package scenario
