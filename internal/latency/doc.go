// Package latency keeps HDR histograms of durations, written on the hot path and
// read from anywhere while the load runs.
//
// It must not read a clock, lose a sample, or make a writer wait for a reader's
// arithmetic. Choosing when a duration starts, such as at the intended send, is
// the caller's job.
package latency
