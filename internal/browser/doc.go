// Package browser holds the tests and benchmarks that drive the built site in a real browser.
// They carry the build tag "browser", and `make test-browser` runs them.
package browser
