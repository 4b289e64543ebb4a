// Package targets has the benchmarks of lidaq's speed and memory targets.
//
// Each runs the real binary as a process, compares two measurements from the
// same run, and fails if their ratio misses the target. They need GNU time.
// docs/performance.md has the latest figures.
package targets
