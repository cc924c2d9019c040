// Package host examines the machine: what it is, what on it will hurt latency, and
// how to fix that. It is the engine of `outcry tune`, and `outcry bench` records what it finds.
//
// It must change nothing on the host. The one file that it writes, it removes.
package host
