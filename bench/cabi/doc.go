//go:build cgo

// Cabi is a shared library through which flash1-dev/matching-engine-benchmark
// drives package book. Build it with `make cabi`. It is no part of the outcry
// binary, and it must only translate: matching belongs to the book.
package main

func main() {}
