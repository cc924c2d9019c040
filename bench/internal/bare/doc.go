// Package bare drives one order book with no risk checks, sequencer or journal:
// numbered orders go in and fixed-size reports come out. It is what `outcry bench
// book` and the C-ABI shim measure. It must add no matching logic of its own.
//
// Message and Report have the memory layout of flash1-dev/matching-engine-benchmark's
// batch interface, so the shim passes them through untouched.
package bare
