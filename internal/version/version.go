// Package version tells which release of lidaq is running.
package version

// String returns the release's number.
func String() string { return "0.1.0" }
