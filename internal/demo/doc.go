// Package demo is the market that `outcry demo` shows: a venue file, simulated
// traders, and a terminal screen. It must use the venue only as a gateway could.
package demo
