// Package bench measures the code that ships on the machine it runs on. It is the
// engine of `outcry bench`; docs/benchmarking.md gives the method.
//
// Every measurement must check its trades against a reference, and be
// reported beside a baseline from the same run.
package bench
